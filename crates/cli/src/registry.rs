//! Every learner that the command line knows. One entry puts a learner in `--algorithm`,
//! `algorithms`, `--explain` and the benchmarks.

mod active;
mod passive;

pub(crate) use active::Given;
use anyhow::Result;
use automata_core::{ActiveLearner, IncrementalLearner, Kind, PassiveLearner, Teacher};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use itertools::Itertools;
pub(crate) use passive::PassiveSettings;

use crate::failure::problem;

/// One learner.
#[derive(Debug)]
pub(crate) struct Algorithm {
    /// What follows `--algorithm`.
    pub(crate) name: &'static str,
    /// What it is, in a line.
    pub(crate) about: &'static str,
    pub(crate) kinds: &'static [Kind],
    /// The kinds of query that it asks.
    pub(crate) queries: &'static str,
    /// In the letters that `autolearn algorithms` explains.
    pub(crate) complexity: &'static str,
    pub(crate) learner: Learner,
    pub(crate) needs: Needs,
}

type Start<L> = fn(&mut Teacher<'_>, &Given) -> automata_core::Result<Box<L>>;

/// How to make a learner of each family.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Learner {
    Active(Start<dyn ActiveLearner>),
    Incremental(Start<dyn IncrementalLearner>),
    Passive(fn(&PassiveSettings) -> Box<dyn PassiveLearner>),
}

/// What a learner needs besides a system or a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Needs {
    /// A teacher who sees the target's states.
    pub(crate) target: bool,
    /// A word for each live state.
    pub(crate) live_complete_set: bool,
}

impl Needs {
    pub(crate) const NOTHING: Self = Self { target: false, live_complete_set: false };
}

/// The learners that ask a system.
pub(crate) const ACTIVE: &[Algorithm] = active::ALGORITHMS;
/// The learners that are given a sample.
pub(crate) const PASSIVE: &[Algorithm] = passive::ALGORITHMS;

pub(crate) fn all() -> impl Iterator<Item = &'static Algorithm> {
    ACTIVE.iter().chain(PASSIVE)
}

/// Parses `--algorithm`, and lists `offered` in the help. It lets the other learners through, so
/// that the error can name the command that runs them.
pub(crate) fn parser(
    offered: &'static [Algorithm],
) -> impl TypedValueParser<Value = &'static Algorithm> {
    let values = all().map(|algorithm| {
        let hidden = !offered.iter().any(|offer| offer.name == algorithm.name);
        PossibleValue::new(algorithm.name).help(algorithm.about).hide(hidden)
    });
    PossibleValuesParser::new(values)
        .try_map(|name| all().find(|algorithm| algorithm.name == name).ok_or("no such learner"))
}

/// Advice that names every learner of `kind`.
pub(crate) fn learners_of(kind: Kind) -> String {
    let (active, passive) = (names_for(kind, ACTIVE), names_for(kind, PASSIVE));
    format!("these can: {active} with `learn`, and {passive} with `infer`")
}

fn names_for(kind: Kind, algorithms: &[Algorithm]) -> String {
    let able = algorithms.iter().filter(|algorithm| algorithm.kinds.contains(&kind));
    able.map(|algorithm| algorithm.name).join(", ")
}

impl Algorithm {
    pub(crate) fn family(&self) -> &'static str {
        match self.learner {
            Learner::Active(_) => "active",
            Learner::Incremental(_) => "incremental",
            Learner::Passive(_) => "passive",
        }
    }

    /// Fails unless this learner learns `kind`, and names those of `peers` that do.
    pub(crate) fn require_kind(&self, kind: Kind, peers: &[Self]) -> Result<()> {
        if self.kinds.contains(&kind) {
            return Ok(());
        }
        Err(problem(
            format!("{} cannot learn a {kind}", self.name),
            format!("give --algorithm one that can: {}", names_for(kind, peers)),
        ))
    }

    /// The learner, if it infers a machine of `kind` from a sample.
    pub(crate) fn passive(
        &self,
        kind: Kind,
        settings: &PassiveSettings,
    ) -> Result<Box<dyn PassiveLearner>> {
        let Learner::Passive(make) = self.learner else {
            return Err(problem(
                format!("{} asks a system, and cannot learn from a sample alone", self.name),
                format!("run it with `autolearn learn`, or use {}", names_for(kind, PASSIVE)),
            ));
        };
        self.require_kind(kind, PASSIVE)?;
        Ok(make(settings))
    }
}
