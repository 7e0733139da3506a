//! `autolearn learn`.

use anyhow::Result;
use automata_core::Learned;

use crate::equivalence::EquivalenceOptions;
use crate::learner::LearnerOptions;
use crate::output::{ModelOutput, Stats, StatsOutput};
use crate::run_options::RunOptions;
use crate::status::Status;
use crate::system::SystemOptions;
use crate::watch::WatchOptions;
use crate::{summary, terminal};

const EXAMPLES: &str = "\
Examples:
  autolearn learn --regex '(a|b)*abb' --algorithm lstar --explain
  autolearn learn --target model.dot --report run.html -o learned.svg
  autolearn learn --accepts \"grep -Eqx '(a|b)*abb'\" --alphabet a,b
  autolearn learn --command ./server --alphabet login,read,logout --cache answers -o server.dot
  autolearn learn --system redis.ron --max-seconds 600 -o redis.dot";

/// Learn a model of a system by asking it
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    system: SystemOptions,
    #[command(flatten)]
    model: ModelOutput,
    #[command(flatten)]
    stats: StatsOutput,
    #[command(flatten)]
    watch: WatchOptions,
    #[command(flatten)]
    learner: LearnerOptions,
    #[command(flatten)]
    equivalence: EquivalenceOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    args.model.check()?;
    args.stats.check()?;
    let run = args.run.begin()?;
    let mut system = args.system.open(&run)?;
    let learner = args.learner.choose(&system, &run)?;
    let mut oracle = args.equivalence.oracle(&system, &run)?;
    let algorithm = learner.algorithm.name;

    let mut watcher = args.watch.watch(algorithm)?.beside(&args.model);
    let learned = learner.learn(&mut system, &mut oracle, &mut watcher);
    let (time, assurance) = (run.elapsed(), oracle.assurance());
    if let Ok(learned) = &learned {
        watcher.conclude(learned, &assurance);
    }
    let reported = watcher.finish(learned.as_ref().ok().map(|learned| &learned.machine));
    let Learned { machine, statistics, stopped, .. } = learned?;

    // One file that cannot be written must not cost the user the others.
    let written = args.model.write(&machine);
    let states = machine.state_count();
    let counted =
        args.stats.write(&Stats { algorithm, states, time, statistics: Some(statistics) });
    summary::headline("Learned", &machine, algorithm, time);
    summary::costs(&statistics);
    match stopped {
        Some(limit) => summary::stopped(limit),
        None => terminal::say(assurance),
    }
    written.and(counted).and(reported).map(|()| Status::of_run(stopped))
}
