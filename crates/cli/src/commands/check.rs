//! `autolearn check`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use automata_core::{Alphabet, Kind, Learned, Limit, Output};
use itertools::Itertools;
use oracles::property::{Checked, Property, PropertyOracle};
use serde::Serialize;

use crate::equivalence::EquivalenceOptions;
use crate::learner::LearnerOptions;
use crate::output::{ModelOutput, Stats, StatsOutput};
use crate::run_options::RunOptions;
use crate::status::Status;
use crate::system::SystemOptions;
use crate::watch::WatchOptions;
use crate::{input, summary, terminal};

const OUTPUTS_LISTED: usize = 20;

const EXAMPLES: &str = r#"Steps, which are separated by spaces and matched from the start of a trace:
  .                  any step
  in/out  in  /out   that input with that output; the input alone; the output alone
  in/!out            that input with any other output
  !in/out  !(a | b)  any step but these
  "SYN+ACK"  ~Ack    a name with punctuation or spaces; any name that holds Ack
  /[2]  /[0=1,3=0]   outputs with these bits, counted from zero at the left
  | * + ? {2,5} ( )  as in any regular expression

Examples:
  autolearn check --target server.dot --never '.* login/denied .* read/ok'
  autolearn check --command ./server --alphabet login,read --never '!login/ok* read/ok'
  autolearn check --target lights.dot --algorithm ikl --never '.* /[0=1,3=1]'
  autolearn check --system redis.ron --property bad-traces.dot"#;

/// Search a system for a forbidden trace, learning it on the way
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("output", |arg| arg.help("Write the last model here, as .dot, .ron, .json, .svg, .png or .pdf")))]
pub(crate) struct Args {
    #[command(flatten)]
    property: PropertyOptions,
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

/// What the system must never do.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Property")]
#[group(required = true, multiple = false)]
struct PropertyOptions {
    /// The forbidden traces, as a regular expression over steps
    #[arg(long, value_name = "REGEX")]
    never: Option<String>,

    /// The forbidden traces, as a DFA whose symbols are steps
    #[arg(long, value_name = "MODEL")]
    property: Option<PathBuf>,
}

impl PropertyOptions {
    fn read(&self, inputs: &Alphabet) -> Result<Property> {
        let Some(path) = &self.property else {
            let expression = self.never.as_deref().unwrap_or_default();
            return Property::never(expression, inputs).context("cannot use --never");
        };
        Property::from_dfa(&input::load_model(path, Some(Kind::Dfa))?, inputs)
            .with_context(|| format!("cannot use {} as a property", path.display()))
    }
}

#[derive(Debug, Serialize)]
struct CheckStats<'a> {
    #[serde(flatten)]
    run: Stats<'a>,
    violated: bool,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    args.model.check()?;
    args.stats.check()?;
    let run = args.run.begin()?;
    let mut system = args.system.open(&run)?;
    let property = args.property.read(system.system.signature().inputs())?;
    let learner = args.learner.choose(&system, &run)?;
    let mut oracle = PropertyOracle::new(&property, args.equivalence.oracle(&system, &run)?);
    let algorithm = learner.algorithm.name;

    let mut watcher = args.watch.watch(algorithm)?;
    let learned = learner.learn(&mut system, &mut oracle, &mut watcher);
    let time = run.elapsed();
    let ended = learned.and_then(|learned| Ok((learned, oracle.conclude(&system.system)?)));
    if let Ok((learned, checked)) = &ended {
        watcher.conclude(learned, &conclusion(checked));
    }
    let reported = watcher.finish(ended.as_ref().ok().map(|(learned, _)| &learned.machine));
    let (Learned { machine, statistics, stopped, .. }, checked) = ended?;

    let printed =
        checked.violation.iter().try_for_each(|it| terminal::print(format_args!("{it:#}")));
    summary::headline(verdict(&checked, stopped), &machine, algorithm, time);
    summary::costs(&statistics);
    terminal::say(&checked.assurance);
    warn_of_unseen_outputs(&checked, system.system.signature().outputs());
    let violated = checked.violation.is_some();
    if let Some(limit) = stopped.filter(|_| !violated) {
        summary::stopped(limit);
    }

    let written = args.model.path().map_or(Ok(()), |_| args.model.write(&machine));
    let states = machine.state_count();
    let run = Stats { algorithm, states, time, statistics: Some(statistics) };
    let counted = args.stats.write(&CheckStats { run, violated });
    printed.and(written).and(counted).and(reported)?;
    Ok(if violated { Status::Found } else { Status::of_run(stopped) })
}

/// The last step of an explanation or a report.
fn conclusion(checked: &Checked) -> String {
    match &checked.violation {
        Some(violation) => format!("The property is broken by {violation}. {}", checked.assurance),
        None => checked.assurance.clone(),
    }
}

fn verdict(checked: &Checked, stopped: Option<Limit>) -> &'static str {
    match (&checked.violation, stopped) {
        (Some(_), _) => "Found a violation after learning",
        (None, Some(_)) => "Stopped with no verdict after learning",
        (None, None) => "Found no violation in",
    }
}

fn warn_of_unseen_outputs(checked: &Checked, seen: &Alphabet<Output>) {
    if checked.unseen_outputs.is_empty() {
        return;
    }
    let unseen = checked.unseen_outputs.iter().map(|name| format!("`{name}`")).join(" or ");
    terminal::warn(format_args!("the system showed no output that matches {unseen}"));
    let more = if seen.len() > OUTPUTS_LISTED { ", …" } else { "" };
    let seen = seen.names().take(OUTPUTS_LISTED).join(", ");
    terminal::help(format_args!(
        "if that is a surprise, check the spelling; it showed {seen}{more}"
    ));
}
