//! The options that choose how a hypothesis is judged.

use std::path::PathBuf;

use anyhow::{Context, Result};
use automata_core::{EquivalenceOracle, ExactOracle, Machine, NoEquivalence};
use itertools::Itertools;
use oracles::testing::{Auto, Conformance, RandomWalk, RandomWp, StopAt};

use crate::failure::problem;
use crate::input;
use crate::run_options::Run;
use crate::system::OpenSystem;

const DEFAULT_EXTRA_STATES: usize = 2;

/// How to judge a model.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Testing")]
pub(crate) struct EquivalenceOptions {
    /// How to look for a word on which the model is wrong [default: exact for a model or a regex,
    /// auto for a black box]
    #[arg(long, short, value_name = "NAME")]
    equivalence: Option<Method>,

    /// For w and wp: how many more states than the model the system may have [default: 2]
    #[arg(long, value_name = "N", conflicts_with = "tests")]
    extra_states: Option<usize>,

    /// For auto, random-wp and random-walk: accept a model that passes N tests in a row
    #[arg(long, value_name = "N", conflicts_with = "stop_at", value_parser = clap::value_parser!(u64).range(1..))]
    tests: Option<u64>,

    /// For benchmarks: end at the first hypothesis equal to this model, and test without end
    /// until then
    #[arg(long, value_name = "MODEL")]
    stop_at: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    /// Compare with the known target, for a shortest counterexample at no cost
    Exact,
    /// Random walks, guided to what has been tested least
    Auto,
    /// The W method: complete up to --extra-states
    W,
    /// The Wp method: as complete as W, with fewer tests
    Wp,
    /// Random tests of the shape of Wp's
    RandomWp,
    /// Random words
    RandomWalk,
    /// Accept the first hypothesis untested
    None,
}

/// The random testers share these settings, but no trait.
macro_rules! random_tester {
    ($options:expr, $tester:expr) => {
        Box::new(match $options.tests {
            Some(tests) => $tester.tests(tests),
            None if $options.stop_at.is_some() => $tester.endless(),
            None => $tester,
        })
    };
}

impl EquivalenceOptions {
    /// The oracle that the user chose, or the best one for this system.
    pub(crate) fn oracle(
        &self,
        system: &OpenSystem,
        run: &Run,
    ) -> Result<Box<dyn EquivalenceOracle>> {
        let extra_states = self.extra_states.unwrap_or(DEFAULT_EXTRA_STATES);
        let oracle: Box<dyn EquivalenceOracle> = match self.method(system)? {
            Method::Exact => Box::new(exact(system)?),
            Method::Auto => random_tester!(self, Auto::new(run.seed)),
            Method::W => Box::new(Conformance::w(extra_states)),
            Method::Wp => Box::new(Conformance::wp(extra_states)),
            Method::RandomWp => random_tester!(self, RandomWp::new(run.seed)),
            Method::RandomWalk => random_tester!(self, RandomWalk::new(run.seed)),
            Method::None => Box::new(NoEquivalence),
        };
        let Some(path) = &self.stop_at else { return Ok(oracle) };
        let goal = input::load_model(path, None)?;
        require_reachable(&goal, system)
            .with_context(|| format!("cannot stop at {}", path.display()))?;
        Ok(Box::new(StopAt::new(goal, oracle)))
    }

    /// A setting of a method implies that method, and is refused beside another.
    fn method(&self, system: &OpenSystem) -> Result<Method> {
        let method = self.equivalence.unwrap_or(match (self.extra_states, self.tests) {
            (Some(_), _) => Method::Wp,
            (None, None) if system.target.is_some() => Method::Exact,
            (None, _) => Method::Auto,
        });
        if self.extra_states.is_some() && !matches!(method, Method::W | Method::Wp) {
            let what = "--extra-states sets only the W and Wp methods";
            return Err(problem(what, "leave it out, or use --equivalence wp"));
        }
        if self.tests.is_some()
            && !matches!(method, Method::Auto | Method::RandomWp | Method::RandomWalk)
        {
            let what = "--tests sets only the random testers";
            return Err(problem(what, "leave it out, or use --equivalence auto"));
        }
        Ok(method)
    }
}

fn exact(system: &OpenSystem) -> Result<ExactOracle> {
    system.target.clone().map(ExactOracle::new).ok_or_else(|| {
        problem(
            "--equivalence exact needs a known target, and this system is a black box",
            "use auto, or wp for a guarantee up to --extra-states",
        )
    })
}

/// The tests would never end if no hypothesis could equal `goal`.
fn require_reachable(goal: &Machine, system: &OpenSystem) -> Result<()> {
    let advice = "give --stop-at a model of this very system";
    if !goal.inputs().names().sorted().eq(system.system.signature().inputs().names().sorted()) {
        return Err(problem("its inputs are not those of the system", advice));
    }
    match &system.target {
        Some(target) if goal.difference(target)?.is_some() => {
            Err(problem("it differs from the target", advice))
        }
        _ => Ok(()),
    }
}
