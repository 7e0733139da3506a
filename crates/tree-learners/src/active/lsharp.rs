//! L# (Vaandrager, Garhewal, Rot and Wißmann, 2022), with adaptive distinguishing sequences.
//!
//! Each frontier node keeps the states that it is not apart from, its *candidates*. With none it
//! is promoted to the basis, with several it is asked a sequence that tells them apart, and with
//! one it is a transition of the hypothesis.

mod adaptive;

use std::collections::VecDeque;

use automata_core::{ActiveLearner, Counterexample, Machine, NodeId, Result, StateId, Teacher};

use super::basis::{Basis, Edge};
use super::fold::slot;

/// The L# learner, for every kind of machine. It asks little, but compares each transition with
/// each state, so its time grows with the square of the states.
///
/// ```
/// use tree_learners::{ClosureSystem, LSharp, RandomWords, learn};
///
/// let counter = ClosureSystem::moore(["tick"], |word| word.len() % 5);
/// assert_eq!(learn(LSharp::start, counter, RandomWords::default())?.state_count(), 5);
/// # Ok::<(), tree_learners::Error>(())
/// ```
#[derive(Debug)]
pub struct LSharp {
    basis: Basis,
    /// For each transition, its candidates among the states that it has been compared with.
    frontier: Vec<Candidates>,
    unidentified: VecDeque<Edge>,
}

#[derive(Debug, Default)]
struct Candidates {
    states: Vec<StateId>,
    compared: usize,
}

impl LSharp {
    /// Asks enough for a first hypothesis.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    pub fn start(teacher: &mut Teacher<'_>) -> Result<Self> {
        let basis = Basis::start(teacher)?;
        let mut learner = Self { basis, frontier: Vec::new(), unidentified: VecDeque::new() };
        learner.extend_frontier(StateId::INITIAL);
        learner.stabilize(teacher)?;
        Ok(learner)
    }

    fn extend_frontier(&mut self, state: StateId) {
        self.frontier.extend(self.basis.edges(state).map(|_| Candidates::default()));
        self.unidentified.extend(self.basis.edges(state));
    }

    /// Goes on until each transition has one candidate and the hypothesis agrees with the tree.
    fn stabilize(&mut self, teacher: &mut Teacher<'_>) -> Result<()> {
        loop {
            while let Some(edge) = self.unidentified.pop_front() {
                self.identify(teacher, edge)?;
            }
            let machine = &self.basis.hypothesis;
            let edges = machine.states().flat_map(|state| self.basis.edges(state));
            self.unidentified.extend(edges.filter(|&edge @ (from, input)| {
                self.frontier[slot(machine, from, input)].compared < machine.state_count()
                    && !self.basis.is_certain(edge)
            }));
            if self.unidentified.is_empty() {
                let Some(word) = self.basis.conflict() else { break };
                let edge =
                    self.basis.blame(teacher, &word, |_, doubtful| (doubtful.len() - 1) / 2)?;
                self.unidentified.push_back(edge);
            }
            teacher.budget().check_time()?;
        }
        self.basis.hypothesis.adopt_outputs(teacher.signature());
        Ok(())
    }

    fn identify(&mut self, teacher: &mut Teacher<'_>, edge: Edge) -> Result<()> {
        let (node, output) = self.basis.explore(teacher, edge)?;
        let slot = slot(&self.basis.hypothesis, edge.0, edge.1);
        let Candidates { mut states, compared } = std::mem::take(&mut self.frontier[slot]);
        let state_count = self.basis.hypothesis.state_count();
        states.extend((compared..state_count).map(StateId::new));
        loop {
            states.retain(|&state| !self.basis.is_apart(node, state));
            match states[..] {
                [] => {
                    let state = self.basis.promote(teacher, edge)?;
                    self.extend_frontier(state);
                    return Ok(());
                }
                [to] => {
                    self.frontier[slot] = Candidates { states: vec![to], compared: state_count };
                    return self.basis.connect(edge, to, output);
                }
                _ => self.separate(teacher, node, &states)?,
            }
        }
    }

    /// Asks one query that leaves `node` apart from at least one of its candidates.
    fn separate(
        &mut self,
        teacher: &mut Teacher<'_>,
        node: NodeId,
        states: &[StateId],
    ) -> Result<()> {
        let mut cursors: Vec<_> = states.iter().map(|&state| self.basis.node(state)).collect();
        let pair = [cursors[1], cursors[0]];
        let effort = adaptive::Effort::for_transitions(self.frontier.len());
        let mut at = node;
        while let Some(inputs) = adaptive::next_inputs(self.basis.tree(), &cursors, effort) {
            let output;
            (at, output) = self.basis.notebook.ask(teacher, at, &inputs)?;
            let tree = self.basis.tree();
            let moved = cursors.iter().filter_map(|&cursor| tree.find(cursor, &inputs));
            cursors = moved.filter(|&cursor| tree.output(cursor) == Some(output)).collect();
        }
        // The sequence looks only so far ahead, but two states of the basis always have a witness.
        if !states.iter().any(|&state| self.basis.is_apart(node, state)) {
            let witness = self.basis.witness(pair).unwrap_or_default();
            self.basis.notebook.ask(teacher, node, &witness)?;
        }
        Ok(())
    }
}

impl ActiveLearner for LSharp {
    fn hypothesis(&self) -> &Machine {
        &self.basis.hypothesis
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        self.basis.receive(teacher, counterexample)?;
        self.stabilize(teacher)
    }
}
