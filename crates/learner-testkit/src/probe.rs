//! A black box that plays a target, notes what it is asked, and fails on cue.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use automata_core::{
    Error, Machine, NodeId, ObservationTree, Output, Profile, Query, Result, Signature, StateId,
    Symbol, System,
};

/// The failure that a learner must pass on.
#[derive(Debug, thiserror::Error)]
#[error("the system failed on cue")]
pub(crate) struct Breakdown;

/// What a system looks like to its learner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Manner {
    /// It is stepped, and nothing is remembered.
    Plain,
    /// It is stepped, behind a cache.
    Cached,
    /// It answers whole words, behind a cache that so has gaps.
    WholeWords,
}

impl fmt::Display for Manner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plain => "no cache",
            Self::Cached => "a cache",
            Self::WholeWords => "a system that answers whole words",
        })
    }
}

/// As with a real system, its outputs get their numbers only as they are shown.
pub(crate) struct Probe {
    target: Arc<Machine>,
    manner: Manner,
    signature: Signature,
    observations: ObservationTree,
    /// Where it is, unless a batch or a failure has left that open.
    position: Option<(StateId, NodeId)>,
    answers: u64,
    breaks_at: Option<u64>,
    asked: DefaultHasher,
}

impl Probe {
    pub(crate) fn new(target: &Arc<Machine>, manner: Manner) -> Self {
        Self {
            target: Arc::clone(target),
            manner,
            signature: Signature::new(target.kind(), target.inputs().clone()),
            observations: ObservationTree::new(target.inputs().len()),
            position: None,
            answers: 0,
            breaks_at: None,
            asked: DefaultHasher::new(),
        }
    }

    /// Fails once only, so that a learner that swallows the failure gets to the end.
    pub(crate) fn breaking_at(self, answer: u64) -> Self {
        Self { breaks_at: Some(answer), ..self }
    }

    /// How many outputs it has shown.
    pub(crate) fn answers(&self) -> u64 {
        self.answers
    }

    /// A digest of every reset and input, in order.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.asked.finish()
    }

    fn restart(&mut self) -> Output {
        None::<Symbol>.hash(&mut self.asked);
        self.position = Some((StateId::INITIAL, NodeId::ROOT));
        self.target.state_output(StateId::INITIAL)
    }

    fn advance(&mut self, input: Symbol) -> Result<Output> {
        self.signature.check_word(&[input])?;
        Some(input).hash(&mut self.asked);
        let no_query = || Error::system("a step must follow a reset, a run or another step");
        let (state, mut node) = self.position.ok_or_else(no_query)?;
        let (state, output) = self.target.step(state, input);
        if self.manner != Manner::Plain {
            node = self.observations.extend(node, input);
        }
        self.position = Some((state, node));
        Ok(output)
    }

    /// Lets the learner see an output of the target.
    fn show(&mut self, output: Output) -> Result<Output> {
        self.answers += 1;
        if self.breaks_at == Some(self.answers - 1) {
            self.position = None;
            return Err(Error::system(Breakdown));
        }
        let output = match output {
            Output::UNDEFINED => output,
            _ => self.signature.intern_output(self.target.outputs().name(output))?,
        };
        if let Some((_, node)) = self.position {
            self.observations.set_output(node, output);
        }
        Ok(output)
    }

    fn run_query(&mut self, query: Query<'_>) -> Result<Output> {
        if self.manner == Manner::Cached {
            return query.symbols().try_fold(self.reset()?, |_, input| self.step(input));
        }
        let last = query.symbols().try_fold(self.restart(), |_, input| self.advance(input))?;
        self.show(last)
    }
}

impl System for Probe {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn reset(&mut self) -> Result<Output> {
        let output = self.restart();
        self.show(output)
    }

    fn step(&mut self, input: Symbol) -> Result<Output> {
        let output = self.advance(input)?;
        self.show(output)
    }

    fn run(&mut self, word: &[Symbol]) -> Result<Output> {
        self.run_query(Query::new(word, &[]))
    }

    fn answer(&mut self, queries: &[Query<'_>], answers: &mut Vec<Output>) -> Result<()> {
        for &query in queries {
            answers.push(self.run_query(query)?);
        }
        self.position = None;
        Ok(())
    }

    fn profile(&self) -> Profile {
        let mut profile = Profile::default();
        profile.whole_words = self.manner == Manner::WholeWords;
        profile
    }

    fn observations(&self) -> Option<&ObservationTree> {
        (self.manner != Manner::Plain).then_some(&self.observations)
    }
}
