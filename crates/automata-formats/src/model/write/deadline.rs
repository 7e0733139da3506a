//! When the slow forms of a model are given up: pictures and regular expressions.

use std::time::{Duration, Instant};

use automata_core::Budget;

use crate::error::{Error, ErrorKind, Result};

/// How long the work may take whatever the budget says, so that a stopped run still gets its file.
const GRACE: Duration = Duration::from_millis(700);

pub(super) struct Deadline {
    budget: Budget,
    started: Instant,
}

impl Deadline {
    pub(super) fn start(budget: &Budget) -> Self {
        Self { budget: budget.clone(), started: Instant::now() }
    }

    pub(super) fn none() -> Self {
        Self::start(&Budget::default())
    }

    /// Fails if the work on `what` must end.
    pub(super) fn check(&self, what: &str) -> Result<()> {
        match self.budget.check_time() {
            Err(stopped) if self.started.elapsed() > GRACE => {
                Err(Error::new(ErrorKind::Stopped, format!("{stopped} before {what} was ready")))
            }
            _ => Ok(()),
        }
    }
}
