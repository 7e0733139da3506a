//! `autolearn test`.

use std::path::PathBuf;

use anyhow::Result;
use autolearn::{TestReport, Verdict};

use crate::equivalence::EquivalenceOptions;
use crate::run_options::RunOptions;
use crate::status::Status;
use crate::system::SystemOptions;
use crate::watch::WatchOptions;
use crate::{input, summary, terminal};

const EXAMPLES: &str = "\
Examples:
  autolearn test server.dot --command ./server
  autolearn test redis.dot --system redis.ron --equivalence wp --extra-states 2

The inputs and the kind are the model's, unless --alphabet or --kind says otherwise.
Exit status 1 means that the system differs from the model.";

/// Test whether a system behaves as a model says
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The model file
    model: PathBuf,
    #[command(flatten)]
    system: SystemOptions,
    #[command(flatten)]
    equivalence: EquivalenceOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let (run, watchdog) = args.run.begin_asking()?;
    let model = input::load_model(&args.model, args.system.kind())?;
    let system = args.system.open(Some(model.signature()), &run)?;
    let inputs = system.signature().inputs().clone();
    let options = args.equivalence.apply(args.system.apply(run.options())?)?;

    let mut progress = WatchOptions::default().watch("test")?.after(watchdog);
    let report = options.observer(&mut progress).test(&model, system);
    progress.finish(None)?;
    let TestReport { verdict, cost, noise, .. } =
        report.map_err(|error| args.equivalence.name_file(error))?;
    let (cost, time) = (summary::cost(cost), summary::duration(run.elapsed()));
    let summarise = || {
        terminal::say(format_args!("Testing took {cost} in {time}."));
        if let Some(noise) = noise {
            summary::noise(noise);
        }
    };
    match verdict {
        Verdict::Passed { assurance } => {
            terminal::print("The system behaved as the model says in every test.")?;
            summarise();
            terminal::say(assurance);
            Ok(Status::Done)
        }
        Verdict::Failed(difference) => {
            terminal::print(summary::difference(&model.with_inputs(&inputs), &difference)?)?;
            summarise();
            Ok(Status::Found)
        }
        Verdict::Stopped(limit) => {
            summarise();
            terminal::warn(format_args!("{limit} before the tests ended; none had failed"));
            terminal::help(summary::advice_for(limit));
            Ok(Status::Stopped)
        }
    }
}
