//! One entry of the registry.

use std::fmt;
use std::sync::Arc;

use automata_core::{
    ActiveLearner, IncrementalLearner, Kind, Machine, PassiveLearner, Teacher, Word,
};

use crate::error::{Error, Result};

/// One learner.
#[derive(Debug)]
pub struct Algorithm {
    /// The name that chooses it.
    pub name: &'static str,
    /// What it is, in a line.
    pub about: &'static str,
    /// The kinds of machine that it learns.
    pub kinds: &'static [Kind],
    /// The kinds of query that it asks.
    pub queries: &'static str,
    /// Its cost, for n states, k inputs, counterexamples of length m, p prefixes of the given words
    /// and b output bits.
    pub complexity: &'static str,
    /// What it needs besides a system or a sample.
    pub needs: Needs,
    pub(crate) constructor: Constructor,
}

/// What a learner learns from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// A system.
    Active,
    /// A system, and examples one at a time.
    Incremental,
    /// A sample.
    Passive,
}

/// What a learner needs besides a system or a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Needs {
    /// A teacher who sees the target's states.
    pub target: bool,
    /// A word for each live state.
    pub live_complete_set: bool,
}

impl Needs {
    pub(super) const NOTHING: Self = Self { target: false, live_complete_set: false };
}

type Start<L> = fn(&mut Teacher<'_>, &Given) -> automata_core::Result<Box<L>>;

/// How to make a learner of each family.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Constructor {
    Active(Start<dyn ActiveLearner>),
    Incremental(Start<dyn IncrementalLearner>),
    Passive(fn(&PassiveSettings) -> Box<dyn PassiveLearner>),
}

/// What an active learner may start from, besides its teacher.
#[derive(Debug, Default)]
pub(crate) struct Given {
    pub(crate) target: Option<Arc<Machine>>,
    pub(crate) live_complete_set: Vec<Word>,
    /// The earlier models whose transitions can be followed.
    pub(crate) earlier: Arc<[Machine]>,
}

/// What a passive learner is told.
#[derive(Debug)]
pub(crate) struct PassiveSettings {
    pub(crate) seed: u64,
    /// The bound of a search, unless it is to choose its own.
    pub(crate) max_steps: Option<u64>,
}

impl Algorithm {
    /// What it learns from.
    pub fn family(&self) -> Family {
        match self.constructor {
            Constructor::Active(_) => Family::Active,
            Constructor::Incremental(_) => Family::Incremental,
            Constructor::Passive(_) => Family::Passive,
        }
    }

    pub(crate) fn require_kind(&self, kind: Kind) -> Result<()> {
        if self.kinds.contains(&kind) {
            Ok(())
        } else {
            Err(Error::UnsupportedKind(self.name, kind))
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Active => "active",
            Self::Incremental => "incremental",
            Self::Passive => "passive",
        })
    }
}
