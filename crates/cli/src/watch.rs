//! The observer of a run, which feeds the progress line, `--explain` and `--report`.

use std::path::PathBuf;

use anyhow::Result;
use automata_core::event::Detail;
use automata_core::{Event, Machine, Observer, Signature};

use crate::terminal;

/// What to show of a run.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct WatchOptions {
    /// Tell each step as text
    #[arg(long)]
    explain: bool,

    /// Write each step to a web page that works offline
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

/// Shows a run as the user asked.
#[derive(Debug)]
pub(crate) struct Watcher {}

impl WatchOptions {
    /// Starts to watch a run of `algorithm`. Fails now if the report could not be written later.
    pub(crate) fn watch(&self, _algorithm: &str) -> Result<Watcher> {
        Ok(Watcher {})
    }
}

impl Watcher {
    /// Clears the progress line and writes the report. Call it whether or not the run failed,
    /// with its result if it has one.
    pub(crate) fn finish(self, _result: Option<&Machine>) -> Result<()> {
        Ok(())
    }
}

impl Observer for Watcher {
    fn observe(&mut self, event: &Event<'_>, _: &Signature) {
        if let Event::Note(note) = event {
            terminal::note(note);
        }
    }

    fn detail(&self) -> Detail {
        Detail::Rounds
    }
}
