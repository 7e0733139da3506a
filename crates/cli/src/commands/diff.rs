//! `autolearn diff`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use automata_core::{Kind, Machine};
use automata_formats::spell_word;
use itertools::Itertools;

use super::run::answer;
use crate::status::Status;
use crate::{input, terminal};

const EXAMPLES: &str = "\
Examples:
  autolearn diff old.dot new.dot
  autolearn learn --regex '(a|b)*abb' | autolearn diff - homework.jff

Exit status: 0 if the models are equivalent, 1 if they differ.";

/// Find a shortest word on which two models differ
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
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let first = input::load_model(&args.first, args.kind)?;
    let second = input::load_model(&args.second, args.kind)?;
    let difference = first.difference(&second)?;
    note_own_inputs(&args.first, &first, &second);
    note_own_inputs(&args.second, &second, &first);
    let Some(difference) = difference else {
        terminal::print("The models are equivalent.")?;
        return Ok(Status::Done);
    };
    terminal::print(format_args!("The models differ on: {}", spell_word(&difference.word)))?;
    let names = [&args.first, &args.second].map(|path| format!("{}:", path.display()));
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    for (name, machine) in names.iter().zip([&first, &second]) {
        let answer = answer(machine, &input::word_by_names(machine, &difference.word));
        terminal::print(format_args!("  {name:width$} {answer}"))?;
    }
    Ok(Status::Found)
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
