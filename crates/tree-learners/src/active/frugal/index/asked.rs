//! Asking a suffix after a node, and reducing the answers to the label of a child in the index.

use automata_core::{NodeId, Output, Result, Symbol, Teacher};

use crate::active::basis::Basis;

/// A suffix that has been asked after some node.
#[derive(Clone, Copy)]
pub(super) struct Asked {
    end: NodeId,
    length: usize,
    /// Whether the label is a hash of all outputs, where the system shows them, or only the last.
    is_by_traces: bool,
    pub(super) label: Output,
}

impl Asked {
    pub(super) fn nothing(node: NodeId, is_by_traces: bool) -> Self {
        Self { end: node, length: 0, is_by_traces, label: Output::UNDEFINED }
    }

    /// Asks the rest of `suffix`, which starts with what has been asked.
    pub(super) fn extend(
        self,
        basis: &mut Basis,
        teacher: &mut Teacher<'_>,
        suffix: &[Symbol],
    ) -> Result<Self> {
        let (end, mut label) = basis.queries.ask(teacher, self.end, &suffix[self.length..])?;
        if self.is_by_traces && !suffix.is_empty() && !teacher.profile().whole_words {
            // The hash is a sum, so that it can go on from that of a shorter suffix.
            let mut sum = if self.length == 0 { 0 } else { self.label.index() as u32 };
            let mut node = end;
            for place in (self.length..suffix.len()).rev() {
                let output = match basis.tree().output(node) {
                    Some(output) => output,
                    None => basis.queries.ask(teacher, node, &[])?.1,
                };
                sum = sum.wrapping_add(mix(place, output));
                node = basis.tree().parent(node).map_or(node, |(parent, _)| parent);
            }
            label = Output::new(sum as usize);
        }
        Ok(Self { end, length: suffix.len(), label, ..self })
    }
}

/// What one output of a trace adds to its hash. A collision only leaves two states in one leaf.
pub(super) fn mix(place: usize, output: Output) -> u32 {
    let spread = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread(spread((place as u64) << 32 | output.index() as u64)) >> 32) as u32
}
