//! The files that a command writes. Each is tried before the run, and replaced whole after it.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use anyhow::Result;
use automata_core::{Budget, Machine, Statistics};
use serde::Serialize;

use crate::failure::{Advise, problem};
use crate::run_options::parse_fraction;
use crate::terminal;

/// The budget of the run, if the command has one.
static BUDGET: OnceLock<Budget> = OnceLock::new();

/// Holds the work on pictures and regular expressions to this budget.
pub(crate) fn draw_within(budget: Budget) {
    _ = BUDGET.set(budget);
}

/// Where the model goes.
#[derive(Debug, clap::Args)]
pub(crate) struct ModelOutput {
    /// Write the model here, as .dot, .ron, .json, .jff or .regex, or draw it as .html, .mmd,
    /// .svg, .png or .pdf [default: DOT on standard output]
    #[arg(long, short, value_name = "MODEL", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Draw everything: fold no transitions away, and shorten no names
    #[arg(long, requires = "output", help_heading = "Output")]
    no_fold: bool,
    /// In a picture of a probabilistic DFA, hide transitions whose count is below this share of the
    /// traces, such as 0.01
    #[arg(long, value_name = "FRACTION", value_parser = parse_fraction, requires = "output")]
    #[arg(hide = true, help_heading = "Output")]
    hide_below: Option<f64>,
}

impl ModelOutput {
    /// The file, unless the model goes to standard output.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdout(path))
    }

    /// Fails now if [`write`](Self::write) would fail later.
    pub(crate) fn check(&self) -> Result<()> {
        let Some(path) = self.path() else { return Ok(()) };
        automata_formats::check_output_path(path)?;
        claim(path, "--output")
    }

    /// Writes a model that has not passed its tests. A comment says so, in the formats that have one.
    pub(crate) fn write_unfinished(&self, machine: &Machine) -> Result<()> {
        const COMMENT: &str =
            "// Unfinished: the run failed, so this model is only the best so far.\n";
        let Some(path) = self.path() else {
            return terminal::print(
                COMMENT.to_owned() + automata_formats::to_dot(machine).trim_end(),
            );
        };
        self.write(machine)?;
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if path.is_file() && ["dot", "gv", "ron"].iter().any(|it| extension == *it) {
            write_text(path, &(COMMENT.to_owned() + &std::fs::read_to_string(path)?))?;
        }
        Ok(())
    }

    /// Writes a model that can be had again.
    pub(crate) fn write_copy(&self, machine: &Machine) -> Result<()> {
        let Some(path) = self.path() else { return print_dot(machine) };
        let least_share = self.hide_below.unwrap_or(0.0);
        let budget = BUDGET.get_or_init(Budget::default);
        Ok(automata_formats::write_model_within(path, machine, budget, |it| {
            it.folded(!self.no_fold).hide_below(least_share)
        })?)
    }

    /// Writes the model. It may have taken hours, so if that fails it is kept somewhere else.
    pub(crate) fn write(&self, machine: &Machine) -> Result<()> {
        self.write_copy(machine).or_else(|error| {
            let Some(path) = self.path() else { return Err(error) };
            let place = write_elsewhere(machine, path)?;
            Err(error).advise(format!("the model is not lost: it was written as DOT to {place}"))
        })
    }
}

/// Lists `--hide-below` in the help of a command that can have a probabilistic DFA.
pub(crate) fn for_probabilistic(option: clap::Arg) -> clap::Arg {
    let is_hidden = option.is_hide_set() && option.get_id() != "hide_below";
    option.hide(is_hidden)
}

/// Writes DOT beside `path`, over no other file, or else to standard output. Says where.
fn write_elsewhere(machine: &Machine, path: &Path) -> Result<String> {
    let extensions =
        ["dot".into()].into_iter().chain((2..100).map(|number| format!("{number}.dot")));
    let free = extensions
        .map(|extension: String| path.with_extension(extension))
        .find(|path| !path.exists());
    match free.filter(|path| automata_formats::write_model(path, machine).is_ok()) {
        Some(path) => Ok(path.display().to_string()),
        None => print_dot(machine).map(|()| "standard output".into()),
    }
}

fn print_dot(machine: &Machine) -> Result<()> {
    terminal::print(automata_formats::to_dot(machine).trim_end())
}

/// Where the counts go.
#[derive(Debug, clap::Args)]
pub(crate) struct StatsOutput {
    /// Write the counts here
    #[arg(long, value_name = "FILE.json", help_heading = "Output")]
    stats: Option<PathBuf>,
}

/// The contents of `--stats`.
#[derive(Debug, Serialize)]
pub(crate) struct Stats<'a> {
    pub(crate) algorithm: &'a str,
    pub(crate) states: usize,
    #[serde(rename = "seconds", serialize_with = "as_seconds")]
    pub(crate) time: Duration,
    /// What was asked, if there was a system to ask.
    #[serde(flatten)]
    pub(crate) statistics: Option<Statistics>,
}

fn as_seconds<S: serde::Serializer>(time: &Duration, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(time.as_micros() as f64 / 1e6)
}

impl StatsOutput {
    /// Fails now if [`write`](Self::write) would fail later.
    pub(crate) fn check(&self) -> Result<()> {
        self.stats.as_deref().map_or(Ok(()), |path| check_text(path, "--stats"))
    }

    /// Writes [`Stats`], or a struct that flattens them among more fields.
    pub(crate) fn write(&self, stats: &impl Serialize) -> Result<()> {
        let Some(path) = &self.stats else { return Ok(()) };
        write_text(path, &serde_json::to_string_pretty(stats)?)
    }
}

/// Fails now if [`write_text`] would fail later.
pub(crate) fn check_text(path: &Path, option: &'static str) -> Result<()> {
    if is_stdout(path) {
        return Ok(());
    }
    automata_formats::check_writable(path)?;
    claim(path, option)
}

/// Writes a file that ends in a newline, or standard output for `-`.
pub(crate) fn write_text(path: &Path, text: &str) -> Result<()> {
    let text = text.trim_end();
    if is_stdout(path) {
        return terminal::print(text);
    }
    Ok(automata_formats::write_file(path, format!("{text}\n").as_bytes())?)
}

/// Fails if another option writes to the same file, since one would replace the other.
pub(crate) fn claim(path: &Path, option: &'static str) -> Result<()> {
    static CLAIMS: Mutex<Vec<(PathBuf, &str)>> = Mutex::new(Vec::new());
    let file = resolve(path)?;
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, other)) = claims.iter().find(|(claimed, by)| *claimed == file && *by != option)
    {
        let what = format!("{other} and {option} would both write {}", path.display());
        return Err(problem(what, "give each its own file"));
    }
    claims.push((file, option));
    Ok(())
}

/// One spelling of the path to a file, which need not exist yet.
fn resolve(path: &Path) -> std::io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    // A link may point at a file that is yet to be made. The limit ends a circle of links.
    for _ in 0..40 {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
        match folder.join(name).read_link() {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    Ok(path)
}

fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}
