//! Replacing a block's temporary suffix by a final one.

use automata_core::{Event, Kind, Output, Result, StateId, Symbol, Teacher, Word};
use itertools::Itertools;

use super::Ttt;
use super::tree::{Edge, Node};

/// A final suffix that parts the states of a block, with what each of them shows on it.
struct Splitter {
    suffix: Word,
    labels: Vec<(StateId, Output)>,
}

impl Ttt {
    /// Gives one block a final suffix, if any block can have one.
    pub(super) fn finalize_any(&mut self, teacher: &mut Teacher<'_>) -> Result<bool> {
        let splitters = self.blocks.iter().enumerate().filter_map(|(position, &block)| {
            Some((position, self.splitter(&self.tree.states_below(block))?))
        });
        let Some((position, splitter)) = splitters.min_by_key(|(_, found)| found.suffix.len())
        else {
            return Ok(false);
        };
        teacher.tell(&Event::ColumnAdded { suffix: &splitter.suffix, slice: None });
        let block = self.blocks.swap_remove(position);
        let edges = self.tree.finalize(block, &splitter.suffix, &splitter.labels);
        self.open.extend(edges.into_iter().map(|edge| (edge, block)));
        let parts = self.tree.children(block).iter().map(|&(_, part)| part);
        self.blocks.extend(parts.filter(|&part| !self.tree.is_leaf(part)));
        self.close_transitions(teacher)?;
        Ok(true)
    }

    /// The shortest splitter. It asks nothing: the outputs follow from where transitions lead.
    fn splitter(&self, states: &[StateId]) -> Option<Splitter> {
        let inputs = self.hypothesis.inputs().iter();
        if self.hypothesis.kind() == Kind::Mealy {
            for input in inputs.clone() {
                let labels = states.iter().map(|&s| (s, self.hypothesis.step(s, input).1));
                if !labels.clone().map(|(_, output)| output).all_equal() {
                    return Some(Splitter { suffix: vec![input], labels: labels.collect() });
                }
            }
        }
        let target = |from, input| self.tree.position(Edge { from, input });
        let fork = |input: Symbol| -> Option<(Symbol, Node)> {
            let targets = states.iter().map(|&state| target(state, input));
            let fork = targets.reduce(|a, b| self.tree.common_ancestor(a, b))?;
            self.tree.is_final(fork).then_some((input, fork))
        };
        let (input, fork) =
            inputs.filter_map(fork).min_by_key(|&(_, n)| self.tree.suffix(n).len())?;
        let label = |&state| Some((state, self.tree.label_towards(fork, target(state, input))?));
        Some(Splitter {
            suffix: [&[input], self.tree.suffix(fork)].concat(),
            labels: states.iter().map(label).collect::<Option<_>>()?,
        })
    }
}
