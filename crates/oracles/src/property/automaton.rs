//! The nondeterministic automaton of a property. It is never determinised, so a search costs the
//! product of two sizes at most.

use std::sync::Arc;

use automata_core::{Kind, Machine, Output, Signature, StateId, Symbol};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::PropertyError;
use super::expression::Expression;
use super::step::{Pattern, StepTest};

const MOST_NODES: usize = 10_000;

/// A node's index.
pub(super) type Place = usize;

/// The node that ends a bad trace.
pub(super) const ACCEPT: Place = 0;

#[derive(Clone, Debug)]
enum Node {
    Accept,
    /// Reads a step that passes the test.
    Step(Arc<StepTest>, Place),
    /// Goes to each of these without reading.
    Fork(Vec<Place>),
}

#[derive(Clone, Debug)]
pub(super) struct Automaton {
    nodes: Vec<Node>,
    start: Place,
}

impl Automaton {
    pub(super) fn of_expression(expression: &Expression) -> Result<Self, PropertyError> {
        let mut automaton = Self { nodes: vec![Node::Accept], start: ACCEPT };
        automaton.start = automaton.compile(expression, ACCEPT).ok_or_else(|| {
            PropertyError::new(format!(
                "the expression has more than {MOST_NODES} parts once its counts are written out; \
                 use smaller counts, or `*`"
            ))
        })?;
        Ok(automaton)
    }

    /// State q becomes node q + 1. `steps` has the test for each symbol of the DFA.
    pub(super) fn of_dfa(dfa: &Machine, steps: &[StepTest]) -> Self {
        let place = |state: StateId| state.index() + 1;
        let mut nodes = vec![Node::Accept; dfa.state_count() + 1];
        for state in dfa.states() {
            let edges = dfa.inputs().iter().zip(steps);
            let edges = edges.map(|(symbol, test)| (test, dfa.successor(state, symbol)));
            let edges = edges.filter(|&(_, to)| to != StateId::SINK).collect_vec();
            let mut choices =
                Vec::from_iter((dfa.state_output(state) == Output::ACCEPT).then_some(ACCEPT));
            for &(test, to) in &edges {
                let test = if *test == StepTest::Any && edges.len() > 1 {
                    let others = edges.iter().map(|edge| edge.0).filter(|&other| other != test);
                    StepTest::AnyOf(others.cloned().collect()).negated()
                } else {
                    test.clone()
                };
                choices.push(nodes.len());
                nodes.push(Node::Step(Arc::new(test), place(to)));
            }
            nodes[place(state)] = Node::Fork(choices);
        }
        Self { nodes, start: place(StateId::INITIAL) }
    }

    /// Adds the nodes that match `expression` and go on to `next`, unless there are too many.
    fn compile(&mut self, expression: &Expression, next: Place) -> Option<Place> {
        match expression {
            Expression::Step(test) => self.add(Node::Step(Arc::clone(test), next)),
            Expression::Sequence(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next))
            }
            Expression::Either(choices) => {
                let starts = choices.iter().map(|choice| self.compile(choice, next));
                let starts = starts.collect::<Option<_>>()?;
                self.add(Node::Fork(starts))
            }
            Expression::Repeat { repeated, least, most } => {
                let optional = match *most {
                    Some(most) => (*least..most).try_fold(next, |rest, _| {
                        let once_more = self.compile(repeated, rest)?;
                        self.add(Node::Fork(vec![next, once_more]))
                    })?,
                    None => {
                        let fork = self.add(Node::Fork(Vec::new()))?;
                        self.nodes[fork] = Node::Fork(vec![next, self.compile(repeated, fork)?]);
                        fork
                    }
                };
                (0..*least).try_fold(optional, |rest, _| self.compile(repeated, rest))
            }
        }
    }

    fn add(&mut self, node: Node) -> Option<Place> {
        self.nodes.push(node);
        (self.nodes.len() <= MOST_NODES).then(|| self.nodes.len() - 1)
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn accepts_empty_trace(&self) -> bool {
        self.settle(vec![self.start]).contains(&ACCEPT)
    }

    /// Every pattern that outputs are tested with, once.
    pub(super) fn output_patterns(&self) -> impl Iterator<Item = &Pattern> {
        let tests = (0..self.len()).rev().filter_map(|place| self.test(place));
        tests.flat_map(StepTest::output_patterns).unique()
    }

    /// Where it is after a reset that shows `output`.
    pub(super) fn begin(&self, signature: &Signature, output: Output) -> Vec<Place> {
        let first = self.settle(vec![self.start]);
        if signature.kind() == Kind::Mealy {
            return first;
        }
        let reads_initial_output =
            |&place: &Place| self.test(place).is_some_and(StepTest::is_about_outputs_alone);
        let output = signature.outputs().name(output);
        let readers = first.iter().copied().filter(reads_initial_output);
        let mut places = readers.filter_map(|place| self.read(place, None, output)).collect_vec();
        if !first.iter().all(reads_initial_output) {
            places.push(self.start);
        }
        self.settle(places)
    }

    /// Where it is after one more step.
    pub(super) fn advance(&self, places: &[Place], input: Symbol, output: &str) -> Vec<Place> {
        self.settle(
            places.iter().filter_map(|&place| self.read(place, Some(input), output)).collect(),
        )
    }

    /// Where this node goes on a step, if it reads that step.
    #[inline]
    pub(super) fn read(&self, place: Place, input: Option<Symbol>, output: &str) -> Option<Place> {
        match &self.nodes[place] {
            Node::Step(test, next) if test.passes(input, output) => Some(*next),
            _ => None,
        }
    }

    /// Empties `pending`, following forks, and hands on each other node that `is_new`.
    #[inline]
    pub(super) fn follow_forks(
        &self,
        pending: &mut Vec<Place>,
        mut is_new: impl FnMut(Place) -> bool,
        mut reached: impl FnMut(Place),
    ) {
        while let Some(place) = pending.pop() {
            match &self.nodes[place] {
                _ if !is_new(place) => {}
                Node::Fork(choices) => pending.extend(choices.iter().rev()),
                Node::Accept | Node::Step(..) => reached(place),
            }
        }
    }

    fn settle(&self, mut pending: Vec<Place>) -> Vec<Place> {
        let (mut seen, mut settled) = (FxHashSet::default(), Vec::new());
        self.follow_forks(&mut pending, |place| seen.insert(place), |place| settled.push(place));
        settled
    }

    fn test(&self, place: Place) -> Option<&StepTest> {
        match &self.nodes[place] {
            Node::Step(test, _) => Some(test),
            Node::Accept | Node::Fork(_) => None,
        }
    }
}
