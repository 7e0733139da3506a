//! L#, with adaptive distinguishing sequences.
//!
//! Vaandrager, Garhewal, Rot and Wißmann, *A new approach for active automata learning based on
//! apartness*, 2022.
//!
//! Each frontier node keeps the states that it is not apart from, its *candidates*. With none it
//! is promoted to the basis, with several it is asked a sequence that tells them apart, and with
//! one it is a transition of the hypothesis.

mod adaptive;

use std::collections::VecDeque;

use automata_core::{
    ActiveLearner, Counterexample, Machine, NodeId, Result, StateId, Teacher, Word,
};
use rustc_hash::FxHashMap;

use super::apartness::LONG_WITNESS;
use super::basis::{Basis, Edge};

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
    unidentified: VecDeque<Edge>,
    /// For pairs of states. Each takes a search of much of the tree to find.
    long_witnesses: FxHashMap<[NodeId; 2], Word>,
}

impl LSharp {
    /// Asks enough for a first hypothesis.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    pub fn start(teacher: &mut Teacher<'_>) -> Result<Self> {
        let mut basis = Basis::start(teacher)?;
        // L# looks for conflicts too seldom to gain by a fold.
        basis.fold = None;
        let unidentified = basis.edges(StateId::INITIAL).collect();
        let mut learner = Self { basis, unidentified, long_witnesses: FxHashMap::default() };
        learner.stabilize(teacher)?;
        Ok(learner)
    }

    /// Goes on until each transition has one candidate and the hypothesis agrees with the tree.
    fn stabilize(&mut self, teacher: &mut Teacher<'_>) -> Result<()> {
        loop {
            while let Some(edge) = self.unidentified.pop_front() {
                teacher.budget().check_time()?;
                self.identify(teacher, edge)?;
            }
            let basis = &self.basis;
            let edges = basis.hypothesis.states().flat_map(|state| basis.edges(state));
            self.unidentified
                .extend(edges.filter(|&edge| basis.is_outdated(edge) && !basis.is_certain(edge)));
            if self.unidentified.is_empty() {
                let Some(word) = self.conflict() else { break };
                let edge = self.basis.analyze_counterexample(teacher, &word, |_, uncertain| {
                    (uncertain.len() - 1) / 2
                })?;
                self.unidentified.push_back(edge);
            }
        }
        self.basis.hypothesis.adopt_outputs(teacher.signature());
        Ok(())
    }

    /// The shortest word in the tree on which the hypothesis is wrong, or a long one that is known.
    fn conflict(&mut self) -> Option<Word> {
        self.basis.conflict().filter(|word| word.len() >= LONG_WITNESS).or_else(|| {
            self.basis.scan_for_conflicts();
            self.basis.conflict()
        })
    }

    fn identify(&mut self, teacher: &mut Teacher<'_>, edge: Edge) -> Result<()> {
        let (node, output) = self.basis.explore(teacher, edge)?;
        loop {
            let states = (0..self.basis.hypothesis.state_count()).map(StateId::new);
            match self.basis.candidates(edge, node, states)[..] {
                [] => {
                    let state = self.basis.promote(teacher, edge)?;
                    self.unidentified.extend(self.basis.edges(state));
                    return Ok(());
                }
                [to] => return self.basis.connect(edge, to, output),
                ref several => self.separate(teacher, node, several)?,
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
        let known = self.long_witnesses.get(&pair).cloned();
        let witness = known.or_else(|| self.basis.witness(pair)).unwrap_or_default();
        // An adaptive sequence does not look that far ahead, so none is planned.
        if witness.len() >= LONG_WITNESS {
            self.long_witnesses.insert(pair, witness.clone());
            cursors.clear();
        }
        let machine = &self.basis.hypothesis;
        let effort =
            adaptive::Effort::for_transitions(machine.state_count() * machine.inputs().len());
        let mut at = node;
        while let Some(inputs) = adaptive::next_inputs(self.basis.tree(), &cursors, effort) {
            let output;
            (at, output) = self.basis.queries.ask(teacher, at, &inputs)?;
            let tree = self.basis.tree();
            let moved = cursors.iter().filter_map(|&cursor| tree.find(cursor, &inputs));
            cursors = moved.filter(|&cursor| tree.output(cursor) == Some(output)).collect();
        }
        // The sequence looks only so far ahead, but two states of the basis always have a witness.
        if !states.iter().any(|&state| self.basis.is_apart(node, state)) {
            self.basis.queries.ask(teacher, node, &witness)?;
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
