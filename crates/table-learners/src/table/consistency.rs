//! The search for equal rows whose successors differ.
//!
//! Each edge is compared only with the first that left its block on its input, and only once
//! until a column is added. No pair of rows is ever enumerated.

use automata_core::{Symbol, shortlex};

use super::rows::Edge;
use super::{Blocks, Rows};

/// Two edges on one input from equal rows to rows that differ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict {
    pub(crate) edges: [Edge; 2],
    /// A column of the table in which they differ.
    pub(crate) column: usize,
}

/// The first edge that left a block on an input, and the block that it entered.
#[derive(Clone, Copy, Debug)]
struct Witness {
    edge: u32,
    block: u32,
}

const UNKNOWN: Witness = Witness { edge: u32::MAX, block: u32::MAX };

#[derive(Clone, Copy, Debug)]
struct RankedColumn {
    in_blocks: usize,
    in_table: usize,
    length: usize,
}

/// The place of σγ in shortlex order: the length of γ, σ, and the rank of γ.
type Order = (usize, Symbol, usize);

/// What is known about the edges between one set of blocks.
#[derive(Debug, Default)]
pub(crate) struct Consistency {
    /// In shortlex order.
    columns: Vec<RankedColumn>,
    inputs: usize,
    witnesses: Vec<Witness>,
    checked: usize,
    least: Option<(Order, Conflict)>,
}

impl Consistency {
    /// The conflict whose input σ and column γ make the shortlex-least σγ, if there is one.
    ///
    /// `columns` gives the table's number and the suffix for each column of `blocks`.
    pub(crate) fn check<'a>(
        &mut self,
        rows: &Rows,
        blocks: &Blocks,
        columns: impl Iterator<Item = (usize, &'a [Symbol])>,
        block_of_row: impl Fn(usize) -> usize,
    ) -> Option<Conflict> {
        if self.columns.len() != blocks.width() {
            self.restart(columns);
        }
        self.inputs = rows.inputs();
        self.witnesses.resize(blocks.len() * self.inputs, UNKNOWN);
        for (&edge, number) in rows.edges()[self.checked..].iter().zip(self.checked as u32..) {
            let slot = block_of_row(edge.from()) * self.inputs + edge.input.index();
            let (witness, block) = (self.witnesses[slot], block_of_row(edge.to()) as u32);
            if witness.block == UNKNOWN.block {
                self.witnesses[slot] = Witness { edge: number, block };
            } else if witness.block != block
                && let Some((order, column)) =
                    self.lesser(blocks, edge.input, [witness.block, block])
            {
                let edges = [rows.edges()[witness.edge as usize], edge];
                self.least = Some((order, Conflict { edges, column }));
            }
        }
        self.checked = rows.edges().len();
        self.conflict()
    }

    /// What the last check found.
    pub(crate) fn conflict(&self) -> Option<Conflict> {
        self.least.map(|(_, conflict)| conflict)
    }

    /// The block that an input leads to, if any row shows it.
    pub(crate) fn successor(&self, block: usize, input: Symbol) -> Option<usize> {
        let to = self.witnesses[block * self.inputs + input.index()].block;
        (to != UNKNOWN.block).then_some(to as usize)
    }

    /// The least column that parts two blocks, if it beats the best conflict so far.
    #[inline]
    fn lesser(&self, blocks: &Blocks, input: Symbol, pair: [u32; 2]) -> Option<(Order, usize)> {
        let [first, second] = pair.map(|block| block as usize);
        for (rank, column) in self.columns.iter().enumerate() {
            let order = (column.length, input, rank);
            if self.least.is_some_and(|(least, _)| least <= order) {
                break;
            }
            if blocks.cell(first, column.in_blocks) != blocks.cell(second, column.in_blocks) {
                return Some((order, column.in_table));
            }
        }
        None
    }

    fn restart<'a>(&mut self, columns: impl Iterator<Item = (usize, &'a [Symbol])>) {
        let mut columns: Vec<_> = columns.enumerate().collect();
        columns.sort_by(|(_, (_, first)), (_, (_, second))| shortlex(first, second));
        self.columns.clear();
        self.columns.extend(columns.into_iter().map(|(in_blocks, (in_table, suffix))| {
            RankedColumn { in_blocks, in_table, length: suffix.len() }
        }));
        self.witnesses.clear();
        (self.checked, self.least) = (0, None);
    }
}
