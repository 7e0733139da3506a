//! Outputs after which nothing happens, so that nothing needs to be asked.
//!
//! In many controllers nearly every transition shows one error and enters one sink. Once an output
//! has often led to a sink and never elsewhere, the learner takes that for granted. One exception
//! ends this, and every transition that was taken for granted gets a second look.

use automata_core::{Output, StateId};
use rustc_hash::FxHashMap;

use crate::active::basis::Edge;

/// How many transitions must have shown an output before it can count as an error.
const FEWEST_TRANSITIONS: u32 = 20;

#[derive(Debug, Default)]
struct OutputRecord {
    /// How many transitions show the output, by their target.
    targets: FxHashMap<StateId, u32>,
    /// Those that were connected without a question.
    assumed: Vec<Edge>,
}

#[derive(Debug, Default)]
pub(super) struct ErrorOutputs {
    records: FxHashMap<Output, OutputRecord>,
    /// For each state, how many of its transitions lead to another.
    exits: Vec<u32>,
}

impl ErrorOutputs {
    /// The sink that has always followed `output`, if that counts as an error.
    pub(super) fn sink_after(&self, output: Output) -> Option<StateId> {
        let targets = &self.records.get(&output)?.targets;
        if targets.len() != 1 {
            return None;
        }
        let (&target, &count) = targets.iter().next()?;
        let is_sink = self.exits.get(target.index()).is_none_or(|&exits| exits == 0);
        let is_error = count >= FEWEST_TRANSITIONS && target != StateId::INITIAL && is_sink;
        is_error.then_some(target)
    }

    pub(super) fn note_assumed(&mut self, output: Output, edge: Edge) {
        self.records.entry(output).or_default().assumed.push(edge);
    }

    /// Notes that a transition of `from` with `output` leads to `to` instead of `before`. Returns the
    /// transitions that now need a second look.
    pub(super) fn note_target(
        &mut self,
        (from, output): (StateId, Output),
        before: StateId,
        to: StateId,
    ) -> Vec<Edge> {
        let leaves = |target| u32::from(target != from && target != StateId::SINK);
        self.exits.resize(self.exits.len().max(from.index() + 1), 0);
        self.exits[from.index()] = self.exits[from.index()] + leaves(to) - leaves(before);
        let OutputRecord { targets, assumed } = self.records.entry(output).or_default();
        if let Some(count) = targets.get_mut(&before) {
            *count -= 1;
            if *count == 0 {
                targets.remove(&before);
            }
        }
        *targets.entry(to).or_default() += 1;
        if targets.len() > 1 { std::mem::take(assumed) } else { Vec::new() }
    }
}
