//! TTT (Isberner, Howar and Steffen, 2014).
//!
//! States are the leaves of a discrimination tree, whose inner nodes are suffixes. A counterexample
//! splits a leaf with one of its own suffixes, which may be long, so that suffix is *temporary*.
//! It is replaced as soon as possible by a *final* one: an input followed by another final suffix.
//! Transitions are sifted past temporary suffixes only when there is no other way.

mod finalize;
mod tree;

use automata_core::{
    ActiveLearner, Counterexample, Event, Kind, Machine, Output, Query, Result, StateId, Symbol,
    Teacher, Word,
};

use tree::{Edge, Node, ROOT, Tree};

/// The TTT learner, for every kind of machine. It keeps no answers, so it is the fastest on a
/// large simulated target and needs little memory.
///
/// ```
/// use tree_learners::{ClosureSystem, RandomWords, Ttt, learn};
///
/// let system = ClosureSystem::dfa(["a", "b"], |word| word.ends_with(&["a", "b", "b"]));
/// assert_eq!(learn(Ttt::start, system, RandomWords::default())?.state_count(), 4);
/// # Ok::<(), tree_learners::Error>(())
/// ```
#[derive(Debug)]
pub struct Ttt {
    hypothesis: Machine,
    access: Vec<Word>,
    tree: Tree,
    /// The roots of the subtrees whose suffixes are temporary.
    blocks: Vec<Node>,
    /// Transitions that are still to be sifted down from where they stand.
    open: Vec<(Edge, Node)>,
    spare: Batch,
}

/// Room for one level's queries.
#[derive(Debug, Default)]
struct Batch {
    edges: Vec<(Edge, Node)>,
    suffixes: Word,
    answers: Vec<Output>,
}

impl Ttt {
    /// Asks enough for a first hypothesis.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    pub fn start(teacher: &mut Teacher<'_>) -> Result<Self> {
        let output = match teacher.signature().kind() {
            Kind::Mealy => None,
            _ => Some(teacher.ask(&[], &[])?),
        };
        let signature = teacher.signature().clone();
        let mut learner = Self {
            tree: Tree::new(signature.inputs().len(), output),
            hypothesis: Machine::new(signature, output.unwrap_or(Output::UNDEFINED)),
            access: vec![Word::new()],
            blocks: Vec::new(),
            open: Vec::new(),
            spare: Batch::default(),
        };
        learner.hypothesis.track_changes();
        learner.open_transitions(teacher, StateId::INITIAL)?;
        learner.close_transitions(teacher)?;
        Ok(learner)
    }

    /// Makes the target of `edge` a new state, with the leaf that `place` makes for it.
    fn add_state(
        &mut self,
        teacher: &mut Teacher<'_>,
        edge: Edge,
        output: Output,
        place: impl FnOnce(&mut Tree, StateId),
    ) -> Result<StateId> {
        teacher.allow_states(self.access.len() + 1)?;
        let state = self.hypothesis.add_state(output);
        self.access.push([&self.access[edge.from.index()][..], &[edge.input]].concat());
        place(&mut self.tree, state);
        self.tree.pin(edge, state);
        self.hypothesis.set_successor(edge.from, edge.input, state)?;
        self.open_transitions(teacher, state)?;
        Ok(state)
    }

    fn open_transitions(&mut self, teacher: &mut Teacher<'_>, from: StateId) -> Result<()> {
        let inputs = self.hypothesis.inputs().iter();
        self.open.extend(inputs.clone().map(|input| (Edge { from, input }, ROOT)));
        if self.hypothesis.kind() == Kind::Mealy {
            let (inputs, mut outputs) = (inputs.collect::<Word>(), Vec::new());
            let ask = |input| Query::new(&self.access[from.index()], std::slice::from_ref(input));
            teacher.answer(&inputs.iter().map(ask).collect::<Vec<_>>(), &mut outputs)?;
            for (input, output) in inputs.into_iter().zip(outputs) {
                self.hypothesis.set_transition(from, input, from, output)?;
            }
        }
        Ok(())
    }

    /// Sifts every open transition down to a leaf or a block, a level at a time.
    fn close_transitions(&mut self, teacher: &mut Teacher<'_>) -> Result<()> {
        let mut batch = std::mem::take(&mut self.spare);
        while !self.open.is_empty() {
            for (edge, node) in self.open.drain(..) {
                if self.tree.is_final(node) {
                    batch.edges.push((edge, node));
                } else if let Some(state) = self.tree.settle(edge, node) {
                    self.hypothesis.set_successor(edge.from, edge.input, state)?;
                }
            }
            self.sift_once(teacher, &mut batch)?;
        }
        self.spare = batch;
        self.hypothesis.adopt_outputs(teacher.signature());
        Ok(())
    }

    /// Moves each edge of the batch down a level and reopens it, unless it turns out to reach a new
    /// state.
    fn sift_once(&mut self, teacher: &mut Teacher<'_>, batch: &mut Batch) -> Result<()> {
        let Batch { edges, suffixes, answers } = batch;
        suffixes.clear();
        answers.clear();
        for &(edge, node) in &*edges {
            suffixes.push(edge.input);
            suffixes.extend(self.tree.suffix(node).iter().copied());
        }
        let mut rest = &suffixes[..];
        let queries = edges.iter().map(|&(edge, node)| {
            let suffix;
            (suffix, rest) = rest.split_at(1 + self.tree.suffix(node).len());
            Query::new(&self.access[edge.from.index()], suffix)
        });
        teacher.answer(&queries.collect::<Vec<_>>(), answers)?;
        for ((edge, node), &answer) in edges.drain(..).zip(&*answers) {
            if let Some(child) = self.tree.child(node, answer) {
                self.open.push((edge, child));
            } else {
                let output = self.tree.label_below_root(node).unwrap_or(answer);
                let place = |tree: &mut Tree, state| tree.add_leaf(node, answer, state);
                let state = self.add_state(teacher, edge, output, place)?;
                teacher.tell(&Event::Promoted { word: &self.access[state.index()] });
            }
        }
        Ok(())
    }

    /// The states that `word` passes from `start`, sifting past temporary suffixes where needed.
    fn path(
        &mut self,
        teacher: &mut Teacher<'_>,
        start: StateId,
        word: &[Symbol],
    ) -> Result<Vec<StateId>> {
        let mut path = Vec::with_capacity(word.len() + 1);
        let mut from = start;
        for &input in word {
            let edge = Edge { from, input };
            while !self.tree.is_leaf(self.tree.position(edge)) {
                self.tree.unsettle(edge);
                let edges = vec![(edge, self.tree.position(edge))];
                self.sift_once(teacher, &mut Batch { edges, ..Batch::default() })?;
                self.close_transitions(teacher)?;
            }
            path.push(from);
            from = self.hypothesis.successor(from, input);
        }
        path.push(from);
        Ok(path)
    }

    /// Splits a state if `word` from `start` does not show `output`, and says whether it did.
    ///
    /// Rivest and Schapire's search: replacing ever longer prefixes of the word by their states'
    /// words turns the right output into the wrong one at some transition.
    fn split_on(
        &mut self,
        teacher: &mut Teacher<'_>,
        start: StateId,
        word: &[Symbol],
        output: Output,
    ) -> Result<bool> {
        let path = self.path(teacher, start, word)?;
        let mut wrong_output = self.hypothesis.output_from(start, word);
        let last = word.len().saturating_sub(usize::from(self.hypothesis.kind() == Kind::Mealy));
        if wrong_output == output || last == 0 {
            return Ok(false);
        }
        let (mut right, mut wrong) = (0, last);
        while right + 1 < wrong {
            let middle = right.midpoint(wrong);
            match teacher.ask(&self.access[path[middle].index()], &word[middle..])? {
                answer if answer == output => right = middle,
                answer => (wrong, wrong_output) = (middle, answer),
            }
        }
        let (edge, old) = (Edge { from: path[right], input: word[right] }, path[wrong]);
        let suffix = &word[wrong..];
        // Only a system that is not deterministic can blame the word of a state itself.
        if !self.tree.unsettle(edge) {
            return Ok(false);
        }
        let shown = self.hypothesis.state_output(old);
        let inner = self.tree.leaf(old);
        let new = self.add_state(teacher, edge, shown, |tree, new| {
            tree.split(old, suffix, wrong_output);
            tree.add_leaf(inner, output, new);
        })?;
        if self.tree.is_block_root(inner) {
            self.blocks.push(inner);
        }
        let words = [old, new].map(|state| &self.access[state.index()][..]);
        teacher.tell(&Event::Split { words, suffix: Some(suffix) });
        self.close_transitions(teacher)?;
        Ok(true)
    }

    /// Finds a state that the hypothesis runs wrongly on its block's suffix, and splits on that.
    /// There always is one while no suffix can be made final.
    fn split_unstable(&mut self, teacher: &mut Teacher<'_>) -> Result<bool> {
        let states_before = self.access.len();
        for block in self.blocks.clone() {
            let suffix = self.tree.suffix(block).to_vec();
            for (output, child) in self.tree.children(block).to_vec() {
                for state in self.tree.states_below(child) {
                    if self.split_on(teacher, state, &suffix, output)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(self.access.len() > states_before)
    }
}

impl ActiveLearner for Ttt {
    fn hypothesis(&self) -> &Machine {
        &self.hypothesis
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        let Counterexample { word, output, .. } = counterexample;
        teacher.signature().check_word(word)?;
        self.split_on(teacher, StateId::INITIAL, word, *output)?;
        while !self.blocks.is_empty() {
            if !self.finalize_any(teacher)? && !self.split_unstable(teacher)? {
                let word = teacher.signature().inputs().spell(word);
                return Err(automata_core::Error::Stuck { word });
            }
        }
        Ok(())
    }
}
