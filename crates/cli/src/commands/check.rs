//! `autolearn check`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use autolearn::{Alphabet, CheckReport, Checked, Kind, Limit, Output, Property};
use itertools::Itertools;
use serde::Serialize;

use crate::learning::LearningArgs;
use crate::output::Stats;
use crate::status::Status;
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
#[command(mut_arg("output", |arg| arg.help("Write the last model here, in any format that learn writes")))]
pub(crate) struct Args {
    #[command(flatten)]
    property: PropertyOptions,
    #[command(flatten)]
    learning: LearningArgs,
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

pub(crate) fn run(Args { property, learning }: &Args) -> Result<Status> {
    let (run, watchdog, system, earlier) = learning.begin()?;
    let property = property.read(system.signature().inputs())?;
    let options = learning.options(&run, system.signature(), &earlier)?;
    let mut watcher = learning.watcher()?.after(watchdog);
    let report = options.observer(&mut watcher).check(system, &property);
    let time = run.elapsed();
    if let Ok(report) = &report {
        watcher.conclude(&report.learned, &conclusion(&report.checked));
    }
    let reported = watcher.finish(report.as_ref().ok().map(|report| &report.learned.machine));
    let CheckReport { checked, learned, seen_outputs, .. } =
        report.map_err(|error| learning.fail(error, learning.model.path().is_some(), time))?;
    let stopped = learned.stopped;

    let printed =
        checked.violation.iter().try_for_each(|it| terminal::print(format_args!("{it:#}")));
    learning.summarise(verdict(&checked, stopped), &learned, time);
    terminal::say(&checked.assurance);
    warn_of_unseen_outputs(&checked, &seen_outputs);
    let violated = checked.violation.is_some();
    if !violated && let Some(limit) = stopped {
        summary::stopped(limit);
    }

    let written = match learning.model.path() {
        Some(_) => learning.write_model(&learned.machine, !violated && stopped.is_none()),
        None => Ok(()),
    };
    let counted =
        learning.stats.write(&CheckStats { run: learning.counts(&learned, time), violated });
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
