//! The observation tree of a learner, and the only place where it asks the system.

use automata_core::{
    Error, Example, Kind, NodeId, ObservationTree, Output, Query, Result, Symbol, Teacher, Word,
};

/// Everything that the learner has seen. Nothing in it is asked again.
#[derive(Debug)]
pub(super) struct QueryTree {
    pub(super) tree: ObservationTree,
    /// The word that the system was last given, which a query can go on from.
    position: Option<NodeId>,
    /// The nodes that got an output since the fold last caught up.
    pub(super) newly_answered: Vec<NodeId>,
    /// How many queries have started from a reset.
    pub(super) resets: usize,
    steps: Steps,
}

/// Scratch: the steps of one query.
#[derive(Debug, Default)]
struct Steps {
    inputs: Word,
    nodes: Vec<NodeId>,
    outputs: Vec<Output>,
}

impl QueryTree {
    pub(super) fn open(teacher: &mut Teacher<'_>) -> Result<Self> {
        let mut tree = ObservationTree::new(teacher.signature().inputs().len());
        let asks_root = teacher.signature().kind() != Kind::Mealy;
        let output = if asks_root { teacher.run(&[])? } else { Output::UNDEFINED };
        tree.set_output(NodeId::ROOT, output);
        let position = (asks_root && can_go_on(teacher)).then_some(NodeId::ROOT);
        Ok(Self { tree, position, newly_answered: Vec::new(), resets: 0, steps: Steps::default() })
    }

    /// The node where the system stands.
    pub(super) fn position(&self) -> Option<NodeId> {
        self.position
    }

    /// Notes that the tester has used the system, so that the next query needs a reset.
    pub(super) fn lose_position(&mut self) {
        self.position = None;
    }

    /// The node of `start` followed by `suffix`, with its output.
    pub(super) fn ask(
        &mut self,
        teacher: &mut Teacher<'_>,
        start: NodeId,
        suffix: &[Symbol],
    ) -> Result<(NodeId, Output)> {
        let node = self.tree.insert(start, suffix);
        if let Some(output) = self.tree.output(node) {
            return Ok((node, output));
        }
        let position = self.position.take();
        let profile = teacher.profile();
        let output = if profile.whole_words {
            teacher.run(&self.tree.word(node))?
        } else if profile.repeats > 1 {
            self.trace(teacher, node)?
        } else {
            self.walk(teacher, position, node)?
        };
        self.store(teacher, node, output)?;
        self.position = can_go_on(teacher).then_some(node);
        Ok((node, output))
    }

    /// Takes the system to `end`, without a reset if it stands on the way there.
    fn walk(
        &mut self,
        teacher: &mut Teacher<'_>,
        position: Option<NodeId>,
        end: NodeId,
    ) -> Result<Output> {
        let Steps { mut inputs, mut nodes, mut outputs } = std::mem::take(&mut self.steps);
        inputs.clear();
        nodes.clear();
        outputs.clear();
        let mut node = end;
        while Some(node) != position
            && let Some((parent, input)) = self.tree.parent(node)
        {
            inputs.push(input);
            nodes.push(node);
            node = parent;
        }
        let goes_on = Some(node) == position;
        self.resets += usize::from(!goes_on);
        let initial = if goes_on { Output::UNDEFINED } else { teacher.run(&[])? };
        inputs.reverse();
        teacher.steps(&inputs, &mut outputs)?;
        for (&node, &output) in nodes.iter().rev().zip(&outputs) {
            self.store(teacher, node, output)?;
        }
        let last = outputs.last().copied().unwrap_or(initial);
        self.steps = Steps { inputs, nodes, outputs };
        Ok(last)
    }

    fn trace(&mut self, teacher: &mut Teacher<'_>, end: NodeId) -> Result<Output> {
        let (word, mut outputs) = (self.tree.word(end), Vec::new());
        teacher.trace(&[Query::new(&word, &[])], &mut outputs)?;
        let mut node = NodeId::ROOT;
        for (&input, &output) in word.iter().zip(&outputs[1..]) {
            node = self.tree.extend(node, input);
            self.store(teacher, node, output)?;
        }
        Ok(outputs[word.len()])
    }

    /// Enters a test that the tester ran.
    pub(super) fn record_test(&mut self, example: Example<'_>) {
        let (mut node, mut depth) = (NodeId::ROOT, 0);
        for (prefix, output) in example.labelled_prefixes() {
            (node, depth) = (self.tree.insert(node, &prefix[depth..]), prefix.len());
            if self.tree.output(node).is_none() {
                self.tree.set_output(node, output);
                self.newly_answered.push(node);
            }
        }
    }

    #[inline]
    fn store(&mut self, teacher: &Teacher<'_>, node: NodeId, output: Output) -> Result<()> {
        match self.tree.set_output(node, output) {
            None => self.newly_answered.push(node),
            Some(known) if known == output => {}
            Some(known) => {
                let word = self.tree.word(node);
                return Err(Error::nondeterministic(teacher.signature(), &word, [known, output]));
            }
        }
        Ok(())
    }
}

/// Whether one more input costs one more symbol, and not a whole query.
pub(super) fn can_go_on(teacher: &Teacher<'_>) -> bool {
    let profile = teacher.profile();
    !profile.whole_words && profile.repeats <= 1
}
