//! `autolearn diff`.

mod changes;

use std::path::{Path, PathBuf};

use anyhow::Result;
use automata_core::{Kind, Machine};
use automata_formats::{Diagram, spell_word};
use itertools::Itertools;

use super::run::answer;
use crate::failure::{Advise, problem};
use crate::status::Status;
use crate::{input, terminal};

const EXAMPLES: &str = "\
Examples:
  autolearn diff old.dot new.dot
  autolearn diff old.dot new.dot --all -o changes.html
  autolearn learn --regex '(a|b)*abb' | autolearn diff - homework.jff

Exit status: 0 if the models are equivalent, 1 if they differ.";

/// Find a shortest word on which two models differ, or list every change
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A model, or - for standard input
    first: PathBuf,
    /// The model to compare it with
    second: PathBuf,
    /// Read both as dfa, moore or mealy machines [default: detected]
    #[arg(long)]
    kind: Option<Kind>,
    /// Pair the states, and list each changed, added and removed transition
    #[arg(long)]
    all: bool,
    /// Draw both models in one, with their differences coloured, as .html, .mmd, .svg, .png or .pdf
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw everything: fold no transitions away, and shorten no names
    #[arg(long, requires = "output")]
    no_fold: bool,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    if let Some(path) = &args.output {
        if !automata_formats::is_diagram_path(path) {
            let what = format!("two models cannot be drawn as {}", path.display());
            return Err(problem(what, "end the name in .html, .mmd, .svg, .png or .pdf"));
        }
        automata_formats::check_output_path(path)?;
    }
    let needs_pairs = args.all || args.output.is_some();
    let load = if needs_pairs { input::load_named_model } else { input::load_model };
    let (first, second) = (load(&args.first, args.kind)?, load(&args.second, args.kind)?);
    first.kind().require_comparable(second.kind())?;
    note_own_inputs(&args.first, &first, &second);
    note_own_inputs(&args.second, &second, &first);
    let comparison = needs_pairs.then(|| first.compare(&second)).transpose();
    let comparison = comparison.advise("without --all and -o, diff shows one shortest word")?;
    let names = [&args.first, &args.second].map(|path| path.display().to_string());
    let report = match &comparison {
        Some(comparison) if comparison.changes.is_empty() => None,
        Some(comparison) if args.all => Some(changes::list(comparison, &names)),
        _ => first.difference(&second)?.map(|it| show_word(&it.word, &names, [&first, &second])),
    };
    terminal::print(report.as_deref().unwrap_or("The models are equivalent."))?;
    if let (Some(path), Some(comparison)) = (&args.output, &comparison) {
        // Folders are left out of the picture, unless they tell the two files apart.
        let files = [&args.first, &args.second].map(|path| path.file_name().unwrap_or_default());
        let names =
            if files[0] == files[1] { names } else { files.map(|it| it.display().to_string()) };
        let diagram = Diagram::of_changes(comparison, names).folded(!args.no_fold);
        automata_formats::write_diagram(path, &diagram)?;
    }
    Ok(if report.is_some() { Status::Found } else { Status::Done })
}

fn show_word(word: &[String], names: &[String; 2], machines: [&Machine; 2]) -> String {
    let names = names.each_ref().map(|name| format!("{name}:"));
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let mut answers = names.iter().zip(machines).map(|(name, machine)| {
        format!("  {name:width$} {}", answer(machine, &input::word_by_names(machine, word)))
    });
    format!("The models differ on: {}\n{}", spell_word(word), answers.join("\n"))
}

fn note_own_inputs(path: &Path, machine: &Machine, other: &Machine) {
    let mut own = machine.inputs().names().filter(|name| other.inputs().get(name).is_none());
    let shown = own.by_ref().take(5).map(|name| format!("`{}`", name.escape_debug())).join(", ");
    if !shown.is_empty() {
        let more = if own.next().is_some() { " and more" } else { "" };
        terminal::note(format_args!(
            "only {} has {shown}{more} among its inputs; in the other model those transitions are missing",
            path.display(),
        ));
    }
}
