//! Ctrl-C: the first asks the run to stop, and the second quits.

use std::process;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use automata_core::Cancel;

use crate::terminal;

/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

type Cleanup = Box<dyn FnOnce() + Send>;

static CLEANUPS: Mutex<Vec<Cleanup>> = Mutex::new(Vec::new());

/// A switch that Ctrl-C throws, as do SIGTERM and SIGHUP.
pub(crate) fn listen() -> Result<Cancel> {
    let cancel = Cancel::default();
    let switch = cancel.clone();
    ctrlc::set_handler(move || {
        if switch.is_cancelled() {
            quit();
        }
        switch.cancel();
        terminal::note("stopping; press Ctrl-C again to quit at once");
    })
    .context("cannot listen for Ctrl-C")?;
    Ok(cancel)
}

/// Has `cleanup` run if a second Ctrl-C quits, which runs no destructors.
pub(crate) fn before_quitting(cleanup: impl FnOnce() + Send + 'static) {
    CLEANUPS.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(cleanup));
}

fn quit() -> ! {
    for cleanup in CLEANUPS.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
        cleanup();
    }
    process::exit(INTERRUPTED)
}
