//! Ctrl-C: the first asks the run to stop, and the second quits.

use std::process;

use anyhow::{Context, Result};
use automata_core::Cancel;

use crate::terminal;

/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// A switch that Ctrl-C throws, as do SIGTERM and SIGHUP.
pub(crate) fn listen() -> Result<Cancel> {
    let cancel = Cancel::default();
    let switch = cancel.clone();
    ctrlc::set_handler(move || {
        if switch.is_cancelled() {
            terminal::show_progress("");
            process::exit(INTERRUPTED);
        }
        switch.cancel();
        terminal::note("stopping; press Ctrl-C again to quit at once");
    })
    .context("cannot listen for Ctrl-C")?;
    Ok(cancel)
}
