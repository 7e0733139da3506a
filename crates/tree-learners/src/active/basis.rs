//! What L# and the frugal learner share: a hypothesis whose states are nodes of an observation
//! tree.
//!
//! The *basis* holds nodes that are pairwise apart, so they are distinct states of the system. A
//! child of a basis node that is not in the basis is in the *frontier*, and stands for a transition
//! to some state that it is not apart from.

use automata_core::{
    Counterexample, Error, Event, Machine, NodeId, ObservationTree, Output, Result, StateId,
    Symbol, Teacher, Word,
};

use super::apartness::Apartness;
use super::conflicts::Conflicts;
use super::fold::Fold;
use super::query_tree::{QueryTree, can_go_on};

/// A transition of the hypothesis.
pub(super) type Edge = (StateId, Symbol);

/// The states that a transition is not apart from, among the first `compared` states.
#[derive(Clone, Debug, Default)]
struct Candidates {
    states: Vec<StateId>,
    compared: usize,
}

#[derive(Debug)]
pub(super) struct Basis {
    pub(super) hypothesis: Machine,
    pub(super) queries: QueryTree,
    /// A learner may drop it for speed. Then only the `conflicts` that were looked for are known.
    pub(super) fold: Option<Fold>,
    conflicts: Conflicts,
    nodes: Vec<NodeId>,
    depths: Vec<usize>,
    apartness: Apartness,
    candidates: Vec<Candidates>,
}

impl Basis {
    /// The basis of the empty word, with no transitions yet.
    pub(super) fn start(teacher: &mut Teacher<'_>) -> Result<Self> {
        let mut queries = QueryTree::open(teacher)?;
        let (root, output) = queries.ask(teacher, NodeId::ROOT, &[])?;
        let mut hypothesis = Machine::new(teacher.signature().clone(), output);
        hypothesis.track_changes();
        let (nodes, depths) = (vec![root], vec![0]);
        Ok(Self {
            hypothesis,
            queries,
            fold: Some(Fold::new()),
            conflicts: Conflicts::default(),
            nodes,
            depths,
            apartness: Apartness::default(),
            candidates: Vec::new(),
        })
    }

    pub(super) fn tree(&self) -> &ObservationTree {
        &self.queries.tree
    }

    pub(super) fn node(&self, state: StateId) -> NodeId {
        self.nodes[state.index()]
    }

    /// The length of the state's word.
    pub(super) fn depth(&self, state: StateId) -> usize {
        self.depths[state.index()]
    }

    /// The transitions that leave a state.
    pub(super) fn edges(&self, state: StateId) -> impl Iterator<Item = Edge> + use<> {
        self.hypothesis.inputs().iter().map(move |input| (state, input))
    }

    /// The node and the output of a transition.
    pub(super) fn explore(
        &mut self,
        teacher: &mut Teacher<'_>,
        (from, input): Edge,
    ) -> Result<(NodeId, Output)> {
        self.queries.ask(teacher, self.node(from), &[input])
    }

    pub(super) fn is_apart(&mut self, node: NodeId, state: StateId) -> bool {
        let pair = [node, self.node(state)];
        self.apartness.holds(&self.queries.tree, self.hypothesis.kind(), pair)
    }

    /// The states that the transition, whose node is `node`, is not apart from. It checks the earlier
    /// candidates again, and those of `among`, in ascending order, that are newer than the last call.
    pub(super) fn candidates(
        &mut self,
        (from, input): Edge,
        node: NodeId,
        among: impl DoubleEndedIterator<Item = StateId>,
    ) -> Vec<StateId> {
        let slot = self.hypothesis.transition_index(from, input);
        self.candidates.resize(self.candidates.len().max(slot + 1), Candidates::default());
        let Candidates { mut states, compared } = std::mem::take(&mut self.candidates[slot]);
        let known = states.len();
        states.extend(among.rev().take_while(|state| state.index() >= compared));
        states[known..].reverse();
        states.retain(|&state| !self.is_apart(node, state));
        self.candidates[slot] = Candidates { states: states.clone(), compared: self.nodes.len() };
        states
    }

    /// Whether there are states that [`candidates`](Self::candidates) has not compared it with.
    pub(super) fn is_outdated(&self, (from, input): Edge) -> bool {
        let known = self.candidates.get(self.hypothesis.transition_index(from, input));
        known.is_none_or(|known| known.compared < self.nodes.len())
    }

    /// A shortest suffix on which two nodes are apart.
    pub(super) fn witness(&mut self, pair: [NodeId; 2]) -> Option<Word> {
        self.apartness.witness(&self.queries.tree, self.hypothesis.kind(), pair)
    }

    /// Whether the transition's own node is in the basis, so that it cannot be wrong.
    pub(super) fn is_certain(&self, (from, input): Edge) -> bool {
        let to = self.hypothesis.successor(from, input);
        to != StateId::SINK && self.tree().parent(self.node(to)) == Some((self.node(from), input))
    }

    pub(super) fn connect(
        &mut self,
        (from, input): Edge,
        to: StateId,
        output: Output,
    ) -> Result<()> {
        if self.hypothesis.step(from, input) != (to, output) {
            self.catch_up();
            self.hypothesis.set_transition(from, input, to, output)?;
            if let Some(fold) = &mut self.fold {
                fold.redirect(&self.queries.tree, &self.hypothesis, from, input);
            }
        }
        Ok(())
    }

    /// Makes a state of a frontier node that is apart from the whole basis.
    pub(super) fn promote(&mut self, teacher: &mut Teacher<'_>, edge: Edge) -> Result<StateId> {
        teacher.allow_states(self.nodes.len() + 1)?;

        let (node, output) = self.explore(teacher, edge)?;
        if teacher.wants_steps().is_some() {
            self.tell_promotion(teacher, node, self.hypothesis.successor(edge.0, edge.1));
        }
        let state = self.hypothesis.add_state(output);
        self.nodes.push(node);
        self.depths.push(self.depth(edge.0) + 1);
        self.connect(edge, state, output)?;
        Ok(state)
    }

    fn tell_promotion(&mut self, teacher: &mut Teacher<'_>, node: NodeId, taken_for: StateId) {
        let word = self.tree().word(node);
        match self.nodes.get(taken_for.index()).copied() {
            Some(old) => {
                let (suffix, old) = (self.witness([node, old]), self.tree().word(old));
                teacher.tell(&Event::Split { words: [&old, &word], suffix: suffix.as_deref() });
            }
            None => teacher.tell(&Event::Promoted { word: &word }),
        }
    }

    /// Enters a counterexample in the tree, by asking it unless it is there.
    pub(super) fn receive(
        &mut self,
        teacher: &mut Teacher<'_>,
        counterexample: &Counterexample,
    ) -> Result<()> {
        teacher.signature().check_word(&counterexample.word)?;
        self.queries.lose_position();
        let (node, _) = self.queries.ask(teacher, NodeId::ROOT, &counterexample.word)?;
        if self.fold.is_none() {
            self.conflicts.add(node);
        }
        Ok(())
    }

    /// A word in the tree on which the hypothesis is wrong: the shortest, while there is a fold.
    pub(super) fn conflict(&mut self) -> Option<Word> {
        self.catch_up();
        let (tree, machine) = (&self.queries.tree, &self.hypothesis);
        match &mut self.fold {
            Some(fold) => fold.conflict(tree, machine).map(|node| tree.word(node)),
            None => self.conflicts.next(tree, machine),
        }
    }

    /// Finds the conflicts that are unknown for want of a fold, and says whether there are any.
    pub(super) fn scan_for_conflicts(&mut self) -> bool {
        self.conflicts.scan(&self.queries.tree, &self.hypothesis);
        self.conflict().is_some()
    }

    pub(super) fn catch_up(&mut self) {
        if let Some(fold) = &mut self.fold {
            fold.catch_up(&self.queries.tree, &self.hypothesis, &self.queries.newly_answered);
        }
        self.queries.newly_answered.clear();
    }

    /// Finds a transition that makes the hypothesis wrong on `word`, and leaves its node apart
    /// from its target, or at least leaves it with the wrong output.
    ///
    /// The word is cut after a transition, and the rest is asked from that transition's target. If
    /// the hypothesis is still wrong there, the fault comes later. `choose` picks the next cut from
    /// the positions still in doubt. This is Rivest and Schapire's search with two changes: it skips
    /// transitions that are certain, and shortens the word whenever an earlier output is wrong.
    pub(super) fn analyze_counterexample(
        &mut self,
        teacher: &mut Teacher<'_>,
        word: &[Symbol],
        mut choose: impl FnMut(&Self, &[(usize, Edge)]) -> usize,
    ) -> Result<Edge> {
        let mut states = vec![StateId::INITIAL];
        for (position, &input) in word.iter().enumerate() {
            states.push(self.hypothesis.successor(states[position], input));
        }
        let steps = word.iter().enumerate().map(|(at, &input)| (at, (states[at], input)));
        let uncertain: Vec<_> = steps.filter(|&(_, edge)| !self.is_certain(edge)).collect();
        let (mut uncertain, mut end) = (&uncertain[..], word.len());
        while uncertain.len() > 1 {
            // Nothing follows the last transition in doubt, so a cut there would tell nothing.
            let cut = choose(self, uncertain).min(uncertain.len() - 2);
            let start = uncertain[cut].0 + 1;
            match self.first_misprediction(teacher, states[start], &word[start..end])? {
                Some(length) => {
                    end = start + length;
                    uncertain = &uncertain[cut + 1..];
                    uncertain = &uncertain[..uncertain.partition_point(|&(at, _)| at < end)];
                }
                None => uncertain = &uncertain[..=cut],
            }
        }
        let stuck = || Error::Stuck { word: teacher.signature().inputs().spell(word) };
        uncertain.first().map(|&(_, edge)| edge).ok_or_else(stuck)
    }

    /// Runs `suffix` from a state up to the first output that the hypothesis does not predict, and
    /// returns the length of that much.
    pub(super) fn first_misprediction(
        &mut self,
        teacher: &mut Teacher<'_>,
        mut state: StateId,
        suffix: &[Symbol],
    ) -> Result<Option<usize>> {
        let mut node = self.node(state);
        let stride = if can_go_on(teacher) { 1 } else { suffix.len().max(1) };
        for (done, piece) in suffix.chunks(stride).enumerate() {
            let output;
            (node, output) = self.queries.ask(teacher, node, piece)?;
            if output != self.hypothesis.output_from(state, piece) {
                return Ok(Some((done + 1) * stride));
            }
            state = self.hypothesis.walk(state, piece);
        }
        Ok(None)
    }
}
