//! `autolearn infer`.

mod mistakes;
mod trust;

use std::path::PathBuf;

use anyhow::Result;
use autolearn::{Doubt, Error, Inference, Kind, Limit, Sample, registry};

use crate::failure::advised;
use crate::input::SampleArgs;
use crate::output::{self, ModelOutput, Stats, StatsOutput};
use crate::run_options::{RunOptions, parse_fraction};
use crate::status::Status;
use crate::watch::WatchOptions;
use crate::{algorithm, summary, terminal};

const EXAMPLES: &str = "\
Examples:
  autolearn infer words.csv -o words.dot
  autolearn infer --positive good.txt --negative bad.txt --holdout 0.2
  autolearn infer traces.txt --kind mealy -o broker.svg
  autolearn infer log.xes -o usual.svg --hide-below 0.01
  autolearn infer sloppy.csv --noise --mistakes wrong.csv -o clean.dot
  autolearn infer sparse.csv --algorithm search --max-seconds 300 -o best.dot";

/// Find a machine from labelled examples, or from a log with no labels
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, mut_args = output::for_probabilistic)]
pub(crate) struct Args {
    /// Words, traces or an event log, or - for standard input
    sample: Option<PathBuf>,
    /// The learner [default: edsm, or likelihood if no word is rejected]
    #[arg(long, short, value_name = "NAME")]
    #[arg(value_parser = algorithm::parser(&[registry::PASSIVE, registry::PROBABILISTIC]))]
    algorithm: Option<String>,
    /// Some labels are wrong: find the machine that best explains the sample, and list them
    #[arg(long, conflicts_with = "algorithm")]
    noise: bool,
    /// Write the labels that --noise takes for mistakes here
    #[arg(long, value_name = "FILE.csv", requires = "noise")]
    mistakes: Option<PathBuf>,
    /// Infer a dfa, a moore or a mealy machine [default: detected]
    #[arg(long)]
    kind: Option<Kind>,
    /// Measure accuracy or bits, by learning once more without this share of the examples, such as 0.2
    #[arg(long, value_name = "FRACTION", value_parser = parse_fraction)]
    holdout: Option<f64>,
    /// Give a word with several labels its most frequent one, and none in a tie
    #[arg(long)]
    majority: bool,
    /// End `search` or --noise after N steps, however long they take [default: by the sample's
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
    args.mistakes.iter().try_for_each(|path| output::check_text(path, "--mistakes"))?;
    let run = args.run.begin()?;
    let sample = args.reading.load(args.sample.as_deref(), args.kind, None)?;
    let mut options = run.options().noise(args.noise).max_steps(args.max_steps);
    options = options.holdout(args.holdout).majority(args.majority);
    if let Some(name) = &args.algorithm {
        options = options.algorithm(name);
    }

    let mut watcher = args.watch.watch(options.learner_for(&sample)?)?.beside(&args.model);
    let reading_time = run.elapsed();
    let inferred = options.observer(&mut watcher).infer(&sample);
    let reported = watcher.finish(inferred.as_ref().ok().map(|inferred| &inferred.machine));
    let inference = inferred.map_err(advise_majority)?;
    let (Inference { machine, algorithm, stopped, .. }, time) =
        (&inference, reading_time + inference.time);
    let sample = inference.majority.as_ref().unwrap_or(&sample);

    // One file that cannot be written must not cost the user the others.
    let written = args.model.write(machine);
    let states = machine.state_count();
    let counted = args.stats.write(&Stats { algorithm, states, time, statistics: None });
    let listed = args.mistakes.iter().try_for_each(|path| {
        output::write_text(path, &mistakes::to_csv(&inference.mistakes, sample)?)
    });
    summary::headline("Inferred", machine, algorithm, time);
    summarize(args, &inference, sample);
    written.and(counted).and(listed).and(reported).map(|()| Status::of_run(*stopped))
}

fn summarize(args: &Args, inference: &Inference, sample: &Sample) {
    trust::describe(sample, &inference.machine);
    if args.algorithm.is_none() && inference.machine.frequencies().is_some() {
        summary::line(
            "labels",
            "no negative words, so the model counts what happens; `score` uses it",
        );
    }
    match (inference.holdout, inference.holdout_bits) {
        (Some(holdout), _) => trust::describe_holdout(holdout),
        (_, Some(bits)) => trust::describe_bits(bits),
        _ if args.holdout.is_some() => {
            summary::line("holdout", "not measured: the run was interrupted or out of time")
        }
        _ => {}
    }
    if args.noise && inference.doubt != Some(Doubt::NoPattern) {
        mistakes::list(&inference.mistakes, sample);
    }
    if let Some(doubt) = &inference.doubt {
        trust::warn(doubt, inference);
    }
    if let Some(simpler) = inference.simpler {
        mistakes::suggest_noise(simpler);
    }
    match inference.stopped {
        Some(Limit::States) if !args.noise && inference.machine.frequencies().is_none() => {
            tell_excess()
        }
        Some(Limit::States) if inference.machine.state_count() == sample.most_states() => {
            tell_size_limit(sample)
        }
        Some(limit) => summary::stopped(limit),
        None => {}
    }
}

fn advise_majority(error: Error) -> anyhow::Error {
    if !matches!(error, Error::Learning(automata_core::Error::Contradiction { .. })) {
        return error.into();
    }
    advised(
        error,
        "correct or remove one of the two, let --majority take the commoner label, or use --noise",
    )
}

fn tell_size_limit(sample: &Sample) {
    let states = summary::count(sample.most_states() as u64, "state");
    let inputs = summary::count(sample.signature().inputs().len() as u64, "input");
    terminal::warn(format_args!(
        "{states} are the limit for {inputs}, so this model is coarser than it could be"
    ));
    terminal::help("use fewer different inputs, for example by taking ids out of their names");
}

fn tell_excess() {
    let limit = Limit::States;
    terminal::warn(format_args!("{limit}; to fit the examples, the model written exceeds it"));
    terminal::help("raise --max-states, or try --algorithm search for a smaller model");
}
