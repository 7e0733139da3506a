//! Remembering answers, so that no word is asked twice.

mod batch;
mod dispute;
mod numbering;

use automata_core::{
    Cost, Error, Kind, Limit, NodeId, ObservationTree, Output, Profile, Query, Result, Signature,
    Symbol, System,
};

use dispute::Disputes;
use numbering::Numbering;

const DEFAULT_MAX_WORDS: usize = 100_000_000;

/// Keeps every answer of a system in a prefix tree, and asks the system only what is new.
///
/// - Nothing reaches the system until an unknown output is needed. If the system then stands at a
///   prefix of the word, it goes on from there without a reset.
/// - Of a batch, only the unknown words that are no prefix of another are asked.
/// - Every output on the way is compared with the one stored. If they differ, the word is asked
///   again. A stored answer that loses is replaced, and the call fails with
///   [`Error::AnswerCorrected`], on which a `Session` starts its learner again. If no answer wins,
///   or the system slips too often, the call fails with [`Error::Nondeterministic`].
///
/// ```
/// use automata_core::{Kind, random::RandomMachine};
/// use oracles::{Cache, Cost, Counter, Simulator, Symbol, System};
///
/// let target = RandomMachine::new(Kind::Mealy, 10, 2).generate(1);
/// let mut system = Cache::new(Counter::new(Simulator::new(target)));
/// let a = Symbol::new(0);
/// system.run(&[a, a])?;
/// system.run(&[a])?;
/// system.run(&[a, a, a])?;
/// assert_eq!(system.cost(), Some(Cost { resets: 1, symbols: 3 }));
/// # Ok::<(), oracles::Error>(())
/// ```
#[derive(Debug)]
pub struct Cache<S> {
    system: S,
    profile: Profile,
    numbering: Numbering,
    tree: ObservationTree,
    max_words: usize,
    /// The word that the caller has given since its last reset.
    asked: NodeId,
    /// The word that the system has been given since its last reset, if that is known.
    reached: Option<NodeId>,
    disputes: Disputes,
    /// Scratch: the steps that the system has yet to take, last first.
    path: Vec<(Symbol, NodeId)>,
    /// Scratch: a word for a system that takes only whole ones.
    word: Vec<Symbol>,
    /// Scratch: whether a node is answered by a word already chosen from the batch.
    covered: Vec<bool>,
}

impl<S: System> Cache<S> {
    /// An empty cache in memory.
    pub fn new(system: S) -> Self {
        let signature = system.signature();
        let mut tree = ObservationTree::new(signature.inputs().len());
        if signature.kind() == Kind::Mealy {
            tree.set_output(NodeId::ROOT, Output::UNDEFINED);
        }
        Self {
            profile: system.profile(),
            numbering: Numbering::new(signature),
            system,
            tree,
            max_words: DEFAULT_MAX_WORDS,
            asked: NodeId::ROOT,
            reached: None,
            disputes: Disputes::default(),
            path: Vec::new(),
            word: Vec::new(),
            covered: Vec::new(),
        }
    }

    /// Stops the run with [`Limit::Memory`] once the tree holds more words than this, prefixes
    /// included. The default is 100 million, at about 20 bytes each.
    pub fn max_words(self, max_words: usize) -> Self {
        Self { max_words, ..self }
    }

    /// The system behind the cache.
    pub fn into_inner(self) -> S {
        self.system
    }

    #[inline]
    fn output(&mut self, node: NodeId) -> Result<Output> {
        match self.tree.output(node) {
            Some(output) => Ok(output),
            None => self.fetch(node),
        }
    }

    #[inline]
    fn insert(&mut self, query: &Query<'_>) -> NodeId {
        let middle = self.tree.insert(NodeId::ROOT, query.prefix);
        self.tree.insert(middle, query.suffix)
    }

    #[inline]
    fn check_room(&self) -> Result<()> {
        if self.tree.node_count() > self.max_words {
            return Err(Error::Stopped(Limit::Memory));
        }
        Ok(())
    }

    /// Asks the system for an unknown output.
    fn fetch(&mut self, node: NodeId) -> Result<Output> {
        self.check_room()?;
        if self.profile.whole_words { self.ask_whole(node) } else { self.walk_to(node) }
    }

    fn ask_whole(&mut self, node: NodeId) -> Result<Output> {
        self.word.clear();
        push_word(&self.tree, node, &mut self.word);
        let answer = self.system.run(&self.word)?;
        self.observe(node, answer)
    }

    /// Steps the system to `goal`, from where it stands if that is on the way.
    fn walk_to(&mut self, goal: NodeId) -> Result<Output> {
        // After a failure the system is at no known word.
        let reached = self.reached.take();
        self.path.clear();
        let mut node = goal;
        while let Some((parent, input)) = self.tree.parent(node).filter(|_| Some(node) != reached) {
            self.path.push((input, node));
            node = parent;
        }
        let mut output = Output::UNDEFINED;
        if Some(node) != reached || self.path.is_empty() {
            let answer = self.system.reset()?;
            output = self.observe(NodeId::ROOT, answer)?;
        }
        while let Some((input, node)) = self.path.pop() {
            let answer = self.system.step(input)?;
            output = self.observe(node, answer)?;
        }
        self.reached = Some(goal);
        Ok(output)
    }

    /// Takes in one answer of the system, and leaves the system at that word.
    #[inline]
    fn observe(&mut self, node: NodeId, answer: Output) -> Result<Output> {
        let output = self.numbering.adopt(answer, &self.system)?;
        match self.tree.output(node) {
            None => self.store(node, output).map(|()| output),
            Some(stored) if stored == output => Ok(output),
            Some(stored) => self.settle(node, stored, output),
        }
    }

    #[inline]
    fn store(&mut self, node: NodeId, output: Output) -> Result<()> {
        self.tree.set_output(node, output);
        Ok(())
    }
}

/// Appends a node's word to `symbols`.
fn push_word(tree: &ObservationTree, mut node: NodeId, symbols: &mut Vec<Symbol>) {
    let start = symbols.len();
    while let Some((parent, input)) = tree.parent(node) {
        symbols.push(input);
        node = parent;
    }
    symbols[start..].reverse();
}

impl<S: System> System for Cache<S> {
    fn signature(&self) -> &Signature {
        self.numbering.signature()
    }

    fn reset(&mut self) -> Result<Output> {
        self.run(&[])
    }

    #[inline]
    fn step(&mut self, input: Symbol) -> Result<Output> {
        self.asked = self.tree.extend(self.asked, input);
        self.output(self.asked)
    }

    fn run(&mut self, word: &[Symbol]) -> Result<Output> {
        self.asked = self.tree.insert(NodeId::ROOT, word);
        self.output(self.asked)
    }

    fn answer(&mut self, queries: &[Query<'_>], answers: &mut Vec<Output>) -> Result<()> {
        if let [query] = queries {
            let node = self.insert(query);
            answers.push(self.output(node)?);
            return Ok(());
        }
        let nodes = self.insert_all(queries)?;
        self.fetch_all(&nodes)?;
        nodes.into_iter().try_for_each(|node| self.output(node).map(|output| answers.push(output)))
    }

    fn trace(&mut self, queries: &[Query<'_>], traces: &mut Vec<Output>) -> Result<()> {
        let nodes = self.insert_prefixes(queries)?;
        self.fetch_all(&nodes)?;
        nodes.into_iter().try_for_each(|node| self.output(node).map(|output| traces.push(output)))
    }

    fn profile(&self) -> Profile {
        self.profile
    }

    fn cost(&self) -> Option<Cost> {
        self.system.cost()
    }

    fn observations(&self) -> Option<&ObservationTree> {
        Some(&self.tree)
    }
}
