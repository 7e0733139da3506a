//! `autolearn identify`.

use std::path::PathBuf;

use anyhow::Result;
use autolearn::{Alphabet, Identification, Kind, Machine, Verdict};
use clap::parser::ValueSource;

use crate::equivalence::EquivalenceOptions;
use crate::failure::problem;
use crate::models::Models;
use crate::output::{Stats, StatsOutput};
use crate::run_options::RunOptions;
use crate::status::Status;
use crate::system::SystemOptions;
use crate::watch::WatchOptions;
use crate::{summary, terminal};

const EXAMPLES: &str = "\
Examples:
  autolearn identify --command ./server --among releases/
  autolearn identify --system tls.ron --among 1.0.dot --among 1.1.dot --equivalence none

Each file that fits is printed, one a line. Exit status 1 means that none does.
With --equivalence none, the system is known to be one of the models, and is not tested.";

/// The options that are not passed on to `learn`, since they bound or record this run alone.
const NOT_FOR_LEARN: &[&str] =
    &["stats", "equivalence", "tests", "extra-states", "max-queries", "max-seconds"];

/// Tell which of several models a system is
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("stop_at", |arg| arg.hide(true)), mut_arg("max_states", |arg| arg.hide(true)))]
pub(crate) struct Args {
    /// A model that the system may be, or a folder of them; can be repeated
    #[arg(long, value_name = "PATH", required = true, num_args = 1..)]
    among: Vec<PathBuf>,
    #[command(flatten)]
    system: SystemOptions,
    #[command(flatten)]
    stats: StatsOutput,
    #[command(flatten)]
    equivalence: EquivalenceOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub(crate) fn run(args: &Args, cli: clap::Command) -> Result<Status> {
    args.stats.check()?;
    let (run, watchdog) = args.run.begin_asking()?;
    let models = Models::load(&args.among, args.system.kind())?;
    let system = models.open(&args.system, &run)?;
    require_kind(&models, system.signature().kind())?;
    let inputs = system.signature().inputs().clone();
    let options = args.equivalence.apply(args.system.apply(run.options())?)?;

    let mut progress = WatchOptions::default().watch("identify")?.after(watchdog);
    let found = options.observer(&mut progress).identify(&models.machines, system);
    progress.finish(None)?;
    let Identification { fitting, survivor, verdict, statistics, .. } =
        found.map_err(|error| args.equivalence.name_file(error))?;
    let time = run.elapsed();
    for &position in &fitting {
        terminal::print(models.files[position].display())?;
    }
    let summarise = |headline: &str| {
        let among = summary::count(models.files.len() as u64, "model");
        terminal::say(format_args!("{headline} among {among} in {}.", summary::duration(time)));
        summary::line("asking", summary::cost(statistics.learning));
        summary::testing_and_noise(&statistics);
    };
    let status = match (verdict, survivor) {
        (Verdict::Passed { assurance }, _) => {
            summarise("Identified the system");
            terminal::say(assurance);
            warn_of_other_inputs(&models, &fitting, &inputs);
            Status::Done
        }
        (Verdict::Failed(difference), Some(survivor)) => {
            summarise("Found no fit");
            let model = models.machines[survivor].with_inputs(&inputs);
            terminal::say(format_args!(
                "The last model left was {}.",
                models.files[survivor].display()
            ));
            terminal::say(summary::difference(&model, &difference)?);
            terminal::help(format_args!("to learn its model, run: {}", learn_command(cli)));
            Status::Found
        }
        (verdict, _) => {
            summarise("Stopped searching");
            if let Verdict::Stopped(limit) = verdict {
                terminal::warn(format_args!("{limit} before a model was known to fit"));
                terminal::help(summary::advice_for(limit));
            }
            Status::Stopped
        }
    };
    let states = survivor.map_or(0, |survivor| models.machines[survivor].state_count());
    args.stats.write(&Stats {
        algorithm: "identify",
        states,
        time,
        statistics: Some(statistics),
    })?;
    Ok(status)
}

/// Names the file that the library would refuse.
fn require_kind(models: &Models, kind: Kind) -> Result<()> {
    let is_unlike = |model: &Machine| model.kind().require_comparable(kind).is_err();
    let Some(position) = models.machines.iter().position(is_unlike) else { return Ok(()) };
    let (file, other) = (models.files[position].display(), models.machines[position].kind());
    Err(problem(
        format!("{file} holds a {other}, but the system is a {kind}"),
        "leave that file out, or name the system's kind with --kind",
    ))
}

/// Says which inputs a fit does not cover.
fn warn_of_other_inputs(models: &Models, fitting: &[usize], system: &Alphabet) {
    let warn = crate::notices::first_warnings("warnings about inputs");
    for &position in fitting {
        let own = models.machines[position].inputs();
        let unshared = own.names().chain(system.names());
        let unshared = unshared.filter(|name| own.get(name).and(system.get(name)).is_none());
        if let Some(shown) = summary::first_names(unshared, 5) {
            let file = models.files[position].display();
            warn(&format!("{file} fits, but only one of it and the system has the input {shown}"));
        }
    }
}

/// The user's own command as one of `learn`, with `--from` in place of `--among`.
fn learn_command(mut cli: clap::Command) -> String {
    let matches = cli.get_matches_mut();
    let mut words = vec!["autolearn".to_owned(), "learn".into()];
    if let Some((name, given)) = matches.subcommand()
        && let Some(command) = cli.find_subcommand(name)
    {
        for option in command.get_arguments() {
            let (id, long) = (option.get_id().as_str(), option.get_long().unwrap_or("help"));
            let is_given = given.ids().any(|it| it == id)
                && given.value_source(id) == Some(ValueSource::CommandLine);
            if !is_given || NOT_FOR_LEARN.contains(&long) {
                continue;
            }
            for value in given.get_raw(id).into_iter().flatten() {
                words.push(format!("--{}", if long == "among" { "from" } else { long }));
                if option.get_action().takes_values() {
                    let value = value.to_string_lossy();
                    words.push(
                        shlex::try_quote(&value).map_or_else(|_| value.to_string(), String::from),
                    );
                }
            }
        }
    }
    words.join(" ")
}
