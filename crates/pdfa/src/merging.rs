//! The red-blue loop of both learners.
//!
//! Red states are settled, and their other successors are blue. A blue state is merged into a red
//! one from which the words go on alike, or becomes red if there is none.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use automata_core::event::Verdict;
use automata_core::{
    Budget, Error, Event, Inferred, Limit, Machine, Result, Sample, Signature, StateId, Statistics,
    Supervisor, Symbol, Word,
};
use rustc_hash::FxHashMap;

use crate::counts;
use crate::tree::{Edge, NodeId, Pairs, ROOT, Tree};

/// For each second of a time limit, the machine's table may have this many cells. A larger one could
/// not be built and written in time.
const CELLS_FOR_A_SECOND: f64 = 12e6;

/// What sets one learner apart from another.
pub(crate) trait Criterion {
    /// Whether the most frequent blue state joins the red one with the most evidence. Otherwise
    /// the one with the shortest word joins the first that is not refused.
    const IS_BEST_FIRST: bool;

    /// The bits in favour of the merge whose `pairs` these are, unless it is refused.
    fn evidence(&self, tree: &Tree, pairs: &mut Pairs) -> Option<f64>;
}

pub(crate) fn learn<C: Criterion>(
    criterion: &C,
    sample: &Sample,
    supervisor: &mut Supervisor<'_>,
) -> Result<Inferred> {
    if sample.is_empty() {
        return Err(Error::Invalid("a probabilistic DFA needs at least one word".into()));
    }
    let signature = Signature::dfa(sample.signature().inputs().clone());
    let (most_states, limit_of_states) = most_states(sample, supervisor.budget());
    let (reds, states, blues, pairs) = Default::default();
    let mut run = Run {
        criterion,
        supervisor,
        signature,
        tree: Tree::of(sample),
        reds,
        states,
        blues,
        pairs,
    };
    run.promote(ROOT, None);
    let mut stopped = None;
    while let Some((from, edge)) = run.next_blue() {
        if let Err(Error::Stopped(limit)) = run.supervisor.budget().check_time() {
            stopped = Some(limit);
            // A loop takes no time to choose, and the machine still accepts every word.
            run.merge(from, edge, from);
        } else if let Some(red) = run.choose_red(from, edge) {
            run.merge(from, edge, red);
        } else if run.reds.len() < most_states {
            run.promote(edge.target, Some((from, edge.input)));
        } else {
            stopped = Some(limit_of_states);
            run.merge(from, edge, from);
        }
    }
    let mut machine = run.machine()?;
    drop(run.tree);
    counts::attach(&mut machine, sample)?;
    run.supervisor.tell(
        &Event::Hypothesis { machine: &machine, statistics: &Statistics::default() },
        &run.signature,
    );
    Ok(Inferred::new(machine, stopped))
}

/// The most states that the machine may have, and the limit that sets them.
fn most_states(sample: &Sample, budget: &Budget) -> (usize, Limit) {
    let allowed = sample.most_states().min(budget.states().unwrap_or(usize::MAX));
    let seconds = budget.time_left().map_or(f64::INFINITY, |time| time.as_secs_f64().max(1.0));
    let in_time =
        (seconds * CELLS_FOR_A_SECOND / sample.signature().inputs().len() as f64) as usize;
    if in_time < allowed { (in_time, Limit::Time) } else { (allowed, Limit::States) }
}

struct Red {
    node: NodeId,
    /// The transition that first led here, and the length of the word that ends in it.
    parent: Option<(StateId, Symbol)>,
    depth: u32,
}

/// The count of a blue state's edge if that matters, then its word in reversed shortlex order.
type Priority = (u32, Reverse<(u32, StateId, Symbol)>);

struct Run<'a, 's, C> {
    criterion: &'a C,
    supervisor: &'a mut Supervisor<'s>,
    signature: Signature,
    tree: Tree,
    reds: Vec<Red>,
    states: FxHashMap<NodeId, StateId>,
    /// An edge is added again whenever its count has doubled.
    blues: BinaryHeap<Priority>,
    pairs: Pairs,
}

impl<C: Criterion> Run<'_, '_, C> {
    fn priority(reds: &[Red], from: StateId, edge: Edge) -> Priority {
        (
            if C::IS_BEST_FIRST { edge.count } else { 0 },
            Reverse((reds[from.index()].depth, from, edge.input)),
        )
    }

    fn next_blue(&mut self) -> Option<(StateId, Edge)> {
        loop {
            let (_, Reverse((_, from, input))) = self.blues.pop()?;
            let edge = *self.tree[self.reds[from.index()].node].edge(input)?;
            if !self.states.contains_key(&edge.target) {
                return Some((from, edge));
            }
        }
    }

    fn choose_red(&mut self, from: StateId, edge: Edge) -> Option<StateId> {
        let mut best: Option<(f64, StateId)> = None;
        for red in (0..self.reds.len()).map(StateId::new) {
            self.pairs.restart(self.reds[red.index()].node, edge.target);
            let evidence = self.criterion.evidence(&self.tree, &mut self.pairs);
            match evidence {
                Some(_) if !C::IS_BEST_FIRST => return Some(red),
                Some(bits) => {
                    self.tell_merge(from, edge, red, Verdict::Scored(bits.round() as u64));
                    if best.is_none_or(|(most, _)| bits > most) {
                        best = Some((bits, red));
                    }
                }
                None if self.supervisor.wants_steps().is_some() => {
                    self.tell_merge(from, edge, red, Verdict::Unlike(&self.pairs.suffix()));
                }
                None => {}
            }
        }
        best.map(|(_, red)| red)
    }

    fn merge(&mut self, from: StateId, edge: Edge, red: StateId) {
        self.tell_merge(from, edge, red, Verdict::Alike);
        let [from, red] = [from, red].map(|state| self.reds[state.index()].node);
        self.tree.merge(from, edge.input, red, |node, grown| {
            self.blues.extend(
                self.states.get(&node).map(|&from| Self::priority(&self.reds, from, grown)),
            );
        });
    }

    fn promote(&mut self, node: NodeId, parent: Option<(StateId, Symbol)>) {
        let (state, depth) = (
            StateId::new(self.reds.len()),
            parent.map_or(0, |(from, _)| self.reds[from.index()].depth + 1),
        );
        self.reds.push(Red { node, parent, depth });
        self.states.insert(node, state);
        self.blues.extend(
            self.tree[node].edges.iter().map(|&edge| Self::priority(&self.reds, state, edge)),
        );
        if parent.is_some() && self.supervisor.wants_steps().is_some() {
            self.supervisor.tell(&Event::Promoted { word: &self.word(parent) }, &self.signature);
        }
        self.supervisor.tell(
            &Event::Progress { states: self.reds.len(), statistics: &Statistics::default() },
            &self.signature,
        );
    }

    fn tell_merge(&mut self, from: StateId, edge: Edge, red: StateId, verdict: Verdict<'_>) {
        if self.supervisor.wants_steps().is_some() {
            let (red, blue) =
                (self.word(self.reds[red.index()].parent), self.word(Some((from, edge.input))));
            self.supervisor
                .tell(&Event::Merge { red: &red, blue: &blue, verdict }, &self.signature);
        }
    }

    /// The word that ends in this transition.
    fn word(&self, last: Option<(StateId, Symbol)>) -> Word {
        let path = std::iter::successors(last, |(from, _)| self.reds[from.index()].parent);
        let mut word: Word = path.map(|(_, input)| input).collect();
        word.reverse();
        word
    }

    fn machine(&self) -> Result<Machine> {
        let accepts = |red: &Red| (self.tree[red.node].ends > 0).into();
        let mut machine = Machine::new(self.signature.clone(), accepts(&self.reds[0]));
        self.reds[1..].iter().for_each(|red| _ = machine.add_state(accepts(red)));
        for (from, red) in machine.states().zip(&self.reds) {
            for edge in &self.tree[red.node].edges {
                machine.set_successor(from, edge.input, self.states[&edge.target])?;
            }
        }
        Ok(machine.canonical())
    }
}
