//! A trie whose nodes have vectors, each the product of its parent's with the matrix of its input.

use std::collections::BTreeMap;

use automata_core::Symbol;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView3, ArrayViewMut3, Axis};
use rustc_hash::FxHashMap;

/// The nodes of one depth and one input, which take one product of matrices together.
#[derive(Default)]
struct Batch {
    parents: Vec<usize>,
    children: Vec<usize>,
}

pub(super) struct Trie {
    depths: Vec<usize>,
    children: FxHashMap<(usize, Symbol), usize>,
    batches: BTreeMap<(usize, Symbol), Batch>,
}

impl Trie {
    /// The first nodes are the roots.
    pub(super) fn new(roots: usize) -> Self {
        Self { depths: vec![0; roots], children: FxHashMap::default(), batches: BTreeMap::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.depths.len()
    }

    pub(super) fn batch_count(&self) -> usize {
        self.batches.len()
    }

    /// The node that `inputs` lead to from `node`, added if it is new.
    pub(super) fn insert<'a>(
        &mut self,
        node: usize,
        inputs: impl Iterator<Item = &'a Symbol>,
    ) -> usize {
        inputs.fold(node, |parent, &input| {
            *self.children.entry((parent, input)).or_insert_with(|| {
                let (child, depth) = (self.depths.len(), self.depths[parent] + 1);
                let batch = self.batches.entry((depth, input)).or_default();
                batch.parents.push(parent);
                batch.children.push(child);
                self.depths.push(depth);
                child
            })
        })
    }

    /// Fills in the row of each node, given those of the roots.
    pub(super) fn forward(&self, matrices: ArrayView3<'_, f32>, values: &mut Array2<f32>) {
        for (&(_, input), batch) in &self.batches {
            let products =
                rows(values, &batch.parents).dot(&matrices.index_axis(Axis(0), input.index()));
            for (&child, product) in batch.children.iter().zip(products.rows()) {
                values.row_mut(child).assign(&product);
            }
        }
    }

    /// Backpropagation: passes the gradient of each node's row on to its parent and its matrix.
    pub(super) fn backward(
        &self,
        matrices: ArrayView3<'_, f32>,
        values: &Array2<f32>,
        gradients: &mut Array2<f32>,
        mut matrix_gradients: ArrayViewMut3<'_, f32>,
    ) {
        for (&(_, input), batch) in self.batches.iter().rev() {
            let of_children = rows(gradients, &batch.children);
            let mut of_matrix = matrix_gradients.index_axis_mut(Axis(0), input.index());
            general_mat_mul(
                1.0,
                &rows(values, &batch.parents).t(),
                &of_children,
                1.0,
                &mut of_matrix,
            );
            let of_parents = of_children.dot(&matrices.index_axis(Axis(0), input.index()).t());
            for (&parent, gradient) in batch.parents.iter().zip(of_parents.rows()) {
                gradients.row_mut(parent).scaled_add(1.0, &gradient);
            }
        }
    }
}

fn rows(matrix: &Array2<f32>, indices: &[usize]) -> Array2<f32> {
    let mut rows = Array2::zeros((indices.len(), matrix.ncols()));
    for (mut row, &index) in rows.rows_mut().into_iter().zip(indices) {
        row.assign(&matrix.row(index));
    }
    rows
}
