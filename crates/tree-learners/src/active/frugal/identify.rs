//! Finding out where one transition leads.

use automata_core::{NodeId, Output, Result, StateId, Teacher, Word};

use super::Frugal;
use super::hints::Pointers;
use super::planner::{self, Cursor, Suspect};
use crate::active::basis::{Basis, Edge};
use crate::active::notebook::suffix_between;
use crate::active::tune;

/// A transition that is being identified.
struct Case {
    edge: Edge,
    node: NodeId,
    output: Output,
    pointers: Pointers,
    /// The symbols that it takes to come back to `node`, the reset included.
    fare: f64,
}

impl Frugal {
    /// Points a transition at a state that it is not apart from, or else makes it a new state.
    pub(super) fn identify(&mut self, teacher: &mut Teacher<'_>, edge: Edge) -> Result<()> {
        let (node, output) = self.basis.explore(teacher, edge)?;
        let pointers = self.hints.pointers(&self.basis.hypothesis, edge, output);
        let case =
            Case { edge, node, output, pointers, fare: (self.basis.depth(edge.0) + 2) as f64 };
        if let Some((to, doubt)) = self.safe_bet(&case) {
            return self.connect(&case, to, doubt);
        }
        let bucket = self.index.sift(&mut self.basis, teacher, node)?;
        let mut candidates = self.weighed(&case, self.index.states(bucket).iter().copied());
        let mut twin = self.basis.hypothesis.successor(edge.0, edge.1);
        let was_known = twin != StateId::SINK;
        loop {
            candidates.retain(|candidate| !self.basis.is_apart(node, candidate.state));
            let Some(&likeliest) = candidates.first() else { break };
            if !was_known {
                twin = likeliest.state;
            }
            let mut suspects = candidates.clone();
            suspects.retain(|suspect| surprise(&self.basis, node, suspect.cursor).is_none());
            if suspects.is_empty() {
                // Only predictions speak against this one, and a new state needs proof.
                let end = surprise(&self.basis, node, likeliest.cursor).unwrap_or(node);
                let suffix = suffix_between(self.basis.tree(), node, end);
                self.basis.notebook.ask(teacher, self.basis.node(likeliest.state), &suffix)?;
                if !self.basis.is_apart(node, likeliest.state) {
                    return self.connect(&case, likeliest.state, tune("ODDDOUBT", 0.3));
                }
            } else if let Some(inputs) = self.next_question(&case, &suspects) {
                self.basis.notebook.ask(teacher, node, &inputs)?;
            } else {
                return self.connect(&case, suspects[0].state, doubt(&suspects));
            }
        }
        let state = StateId::new(self.basis.hypothesis.state_count());
        self.hints.decide(&self.basis.hypothesis, edge, (state, output), 0.0);
        self.basis.promote(teacher, edge)?;
        self.hints.add_state(twin);
        self.index.insert(bucket, state);
        self.unexplored.extend(self.basis.edges(state));
        Ok(())
    }

    fn connect(&mut self, case: &Case, to: StateId, doubt: f64) -> Result<()> {
        self.hints.decide(&self.basis.hypothesis, case.edge, (to, case.output), doubt);
        self.basis.connect(case.edge, to, case.output)
    }

    /// The states as suspects, heaviest first.
    fn weighed(&self, case: &Case, states: impl Iterator<Item = StateId>) -> Vec<Suspect> {
        let state_count = self.basis.hypothesis.state_count();
        let suspect = |state| Suspect {
            state,
            weight: self.hints.odds(&case.pointers, state, state_count),
            cursor: Cursor::at(&self.basis, state),
        };
        let mut suspects: Vec<_> = states.map(suspect).collect();
        suspects.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        suspects
    }

    /// A target whose hints are so reliable that the index is not worth asking.
    fn safe_bet(&mut self, case: &Case) -> Option<(StateId, f64)> {
        if self.index.is_flat() || !self.options.guessing {
            return None;
        }
        let best = *self.weighed(case, case.pointers.states()).first()?;
        let is_safe =
            best.weight > tune("SAFE", 8.0) && !self.basis.is_apart(case.node, best.state);
        is_safe.then_some((best.state, 1.0 / (1.0 + best.weight)))
    }

    /// The next suffix to ask, unless living with the doubt is cheaper.
    fn next_question(&mut self, case: &Case, suspects: &[Suspect]) -> Option<Word> {
        if suspects.len() < 2 {
            return None;
        }
        let price_of_error = tune("KAPPA", 4.0) * (case.fare + tune("KAPPA0", 4.0));
        let stake =
            if self.options.guessing { doubt(suspects) * price_of_error } else { f64::INFINITY };
        let basis = &mut self.basis;
        let position = basis.notebook.position();
        let going_on = position.and_then(|at| path_below(basis, case.node, at));
        let afresh = going_on.as_ref().is_none_or(|given| !given.is_empty());
        let starts = going_on.map(|given| (given, 0.0)).into_iter();
        let starts = starts.chain(afresh.then(|| (Word::new(), case.fare)));
        let mut best: Option<(Word, f64)> = None;
        for (given, fare) in starts.filter(|&(_, fare)| fare + 1.0 < stake) {
            if best
                .as_ref()
                .is_some_and(|(_, value)| value * (fare + 1.0) > (suspects.len() as f64).log2())
            {
                break;
            }
            let mut moved = suspects.to_vec();
            for suspect in &mut moved {
                given.iter().for_each(|&input| _ = suspect.cursor.step(basis, input));
            }
            let Some(plan) = planner::plan(basis, &moved, fare, case.fare) else { continue };
            let suffix = [given, plan.inputs.clone()].concat();
            let is_new = basis
                .tree()
                .find(case.node, &suffix)
                .and_then(|n| basis.tree().output(n))
                .is_none();
            if is_new
                && fare + (plan.inputs.len() as f64) < stake
                && best.as_ref().is_none_or(|(_, value)| plan.value > *value)
            {
                best = Some((suffix, plan.value));
            }
        }
        best.map(|(suffix, _)| suffix)
    }
}

/// The chance that the heaviest suspect is not the one.
fn doubt(suspects: &[Suspect]) -> f64 {
    1.0 - suspects[0].weight / suspects.iter().map(|suspect| suspect.weight).sum::<f64>()
}

/// The inputs from `ancestor` down to `node`, if it is one.
fn path_below(basis: &Basis, ancestor: NodeId, node: NodeId) -> Option<Word> {
    let tree = basis.tree();
    let mut line = std::iter::successors(Some(node), |&at| Some(tree.parent(at)?.0));
    (line.find(|&at| at <= ancestor) == Some(ancestor))
        .then(|| suffix_between(tree, ancestor, node))
}

/// The shallowest node below `root` whose output is not what `cursor` leads one to expect.
fn surprise(basis: &Basis, root: NodeId, cursor: Cursor) -> Option<NodeId> {
    let mut queue = vec![(root, cursor)];
    let mut visited = 0;
    while let Some(&(node, cursor)) = queue.get(visited) {
        visited += 1;
        for (input, child) in basis.tree().children(node) {
            let mut cursor = cursor;
            let expected = cursor.step(basis, input);
            if expected.zip(basis.tree().output(child)).is_some_and(|(a, b)| a != b) {
                return Some(child);
            }
            if !cursor.is_lost() {
                queue.push((child, cursor));
            }
        }
    }
    None
}
