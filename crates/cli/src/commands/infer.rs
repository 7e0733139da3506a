//! `autolearn infer`.

mod holdout;
mod trust;

use std::path::PathBuf;

use anyhow::Result;
use automata_core::{Budget, Error, Inferred, Kind, Limit, Sample, Supervisor};

use crate::failure::{Advise, problem};
use crate::input::SampleArgs;
use crate::output::{ModelOutput, Stats, StatsOutput};
use crate::registry::{self, Algorithm, PassiveSettings};
use crate::run_options::{Run, RunOptions};
use crate::status::Status;
use crate::watch::WatchOptions;
use crate::{summary, terminal};
use holdout::Holdout;

const EXAMPLES: &str = "\
Examples:
  autolearn infer words.csv -o words.dot
  autolearn infer --positive good.txt --negative bad.txt --holdout 0.2
  autolearn infer traces.txt --kind mealy -o broker.svg
  autolearn infer sparse.csv --algorithm search --max-seconds 300 -o best.dot";

/// Find a machine that agrees with labelled examples
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Labelled words, traces or an event log, or - for standard input
    sample: Option<PathBuf>,
    /// The learner
    #[arg(long, short, value_name = "NAME", default_value = registry::PASSIVE[0].name)]
    #[arg(value_parser = registry::parser(registry::PASSIVE))]
    algorithm: &'static Algorithm,
    /// Infer a dfa, a moore or a mealy machine [default: detected]
    #[arg(long)]
    kind: Option<Kind>,
    /// Measure accuracy, by learning once more without this share of the examples, such as 0.2
    #[arg(long, value_name = "FRACTION", value_parser = holdout::parse_fraction)]
    holdout: Option<f64>,
    /// Give a word with several labels its most frequent one, and none in a tie
    #[arg(long)]
    majority: bool,
    /// End `search` after N steps, with the same result on any computer [default: by the sample's
    /// size, or none with --max-seconds]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    #[command(flatten)]
    model: ModelOutput,
    #[command(flatten)]
    stats: StatsOutput,
    #[command(flatten)]
    watch: WatchOptions,
    #[command(flatten)]
    reading: SampleArgs,
    #[command(flatten)]
    run: RunOptions,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    args.model.check()?;
    args.stats.check()?;
    let run = args.run.begin()?;
    let sample = args.load()?;
    let max_steps = args.max_steps.or(run.max_time.map(|_| u64::MAX));
    let settings = PassiveSettings { seed: run.seed, max_steps };
    let learner = args.algorithm.passive(sample.kind(), &settings)?;
    let holdout = args.holdout.map(|share| Holdout::split(&sample, share, run.seed)).transpose()?;
    let algorithm = args.algorithm.name;

    let mut watcher = args.watch.watch(algorithm)?.beside(&args.model);
    let supervisor = Supervisor::default().with_budget(args.first_budget(&run));
    let inferred = learner.infer_with(&sample, &mut supervisor.with_observer(&mut watcher));
    let time = run.elapsed();
    let reported = watcher.finish(inferred.as_ref().ok().map(|inferred| &inferred.machine));
    let Inferred { machine, stopped, .. } = advise_majority(inferred)?;

    // One file that cannot be written must not cost the user the others.
    let written = args.model.write(&machine);
    let states = machine.state_count();
    let counted = args.stats.write(&Stats { algorithm, states, time, statistics: None });
    summary::headline("Inferred", &machine, algorithm, time);
    trust::describe(&sample);
    if let Some(holdout) = holdout {
        holdout.report(&*learner, run.budget())?;
    }
    trust::warn_about(&machine, &sample, args.algorithm, stopped.is_none());
    stopped.into_iter().for_each(tell_stop);
    written.and(counted).and(reported).map(|()| Status::of_run(stopped))
}

impl Args {
    fn load(&self) -> Result<Sample> {
        let sample = self.reading.load(self.sample.as_deref(), self.kind, None)?;
        if trust::outputs_given(&sample) == 0 {
            return Err(problem(
                "the sample has no labelled examples to learn from",
                "see how it was read with `autolearn info`, or give --positive and --negative",
            ));
        }
        if !self.majority {
            return Ok(sample);
        }
        let agreed = sample.majority();
        let dropped = trust::outputs_given(&sample) - trust::outputs_given(&agreed);
        if dropped > 0 {
            let dropped = summary::count(dropped as u64, "label");
            terminal::note(format_args!("--majority left out {dropped}, outvoted or tied"));
        }
        Ok(agreed)
    }

    /// The budget of the run on the whole sample, which leaves half the time to a holdout.
    fn first_budget(&self, run: &Run) -> Budget {
        match run.max_time.filter(|_| self.holdout.is_some()) {
            Some(time) => run.budget().max_time(time.saturating_sub(run.elapsed()) / 2),
            None => run.budget(),
        }
    }
}

fn advise_majority(inferred: automata_core::Result<Inferred>) -> Result<Inferred> {
    if matches!(inferred, Err(Error::Contradiction { .. })) {
        inferred
            .advise("correct or remove one of the two, or let --majority take the commoner label")
    } else {
        Ok(inferred?)
    }
}

fn tell_stop(limit: Limit) {
    if limit == Limit::States {
        terminal::warn(format_args!("{limit}; to fit every example, the model written exceeds it"));
        terminal::help("raise --max-states, or try --algorithm search for a smaller model");
    } else {
        summary::stopped(limit);
    }
}
