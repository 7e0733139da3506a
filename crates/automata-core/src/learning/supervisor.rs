//! The budget and the observer of a run.

use std::fmt;

use crate::event::Detail;
use crate::{Budget, Event, Observer, Signature};

/// A run's budget and its observer. The default has no limits and tells nobody.
#[derive(Default)]
pub struct Supervisor<'a> {
    budget: Budget,
    observer: Option<&'a mut dyn Observer>,
}

impl<'a> Supervisor<'a> {
    /// Limits the run.
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Lets `observer` watch the run.
    pub fn with_observer(self, observer: &'a mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// The limits.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The most rows and columns to show, if somebody wants every step. A learner builds the
    /// events of single steps only then.
    #[inline]
    pub fn wants_steps(&self) -> Option<(usize, usize)> {
        match self.observer.as_ref()?.detail() {
            Detail::Rounds => None,
            Detail::Steps { rows, columns } => Some((rows, columns)),
        }
    }

    /// Passes an event on to the observer, if there is one.
    #[inline]
    pub fn tell(&mut self, event: &Event<'_>, signature: &Signature) {
        if let Some(observer) = &mut self.observer {
            observer.observe(event, signature);
        }
    }
}

impl fmt::Debug for Supervisor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Supervisor").field("budget", &self.budget).finish_non_exhaustive()
    }
}
