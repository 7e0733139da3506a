//! What a running job shares with its caller: progress, messages, and the exception that ends it.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use autolearn::automata_core::{self, event::Detail};
use autolearn::{Cancel, Cost, Event, Limit, Notice, Observer, Signature};
use pyo3::prelude::*;

use crate::background::POLL_INTERVAL;

#[derive(Debug)]
pub(crate) struct Control {
    pub(crate) cancel: Cancel,
    /// Whether the job runs on the caller's thread, and so has to poll by itself.
    pub(crate) is_inline: bool,
    /// An `autolearn._progress.Watcher`.
    watcher: Py<PyAny>,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    exception: Option<PyErr>,
    /// Each is a method of the watcher, with its text.
    messages: Vec<(&'static str, String)>,
    states: usize,
    cost: Cost,
    tested: Option<f64>,
    rounds: u64,

    polled: Option<Instant>,
}

impl Control {
    pub(crate) fn new(watcher: Py<PyAny>, is_inline: bool) -> Arc<Self> {
        Arc::new(Self { cancel: Cancel::default(), is_inline, watcher, state: Mutex::default() })
    }

    /// No Python code may run while this is held, since that could wait for another thread.
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends the job as a budget would, so that it returns its best model and no layer retries.
    pub(crate) fn abort(&self, exception: PyErr) -> automata_core::Error {
        let mut state = self.state();
        if state.exception.is_none() {
            state.exception = Some(exception);
        }
        self.cancel.cancel();
        automata_core::Error::Stopped(Limit::Cancelled)
    }

    /// The first exception that aborted the job.
    pub(crate) fn take_exception(&self) -> Option<PyErr> {
        self.state().exception.take()
    }

    pub(crate) fn warn(&self, text: impl ToString) {
        self.state().messages.push(("warn", text.to_string()));
    }

    fn note(&self, text: impl ToString) {
        self.state().messages.push(("note", text.to_string()));
    }

    pub(crate) fn hear(&self, notice: Notice) {
        match notice {
            Notice::Doubt(_) | Notice::Outvoted(_) => self.warn(notice),
            Notice::OneOutput(..) => self.warn(format_args!(
                "{notice}; give examples= with a few words on which it answers otherwise"
            )),
            _ => self.note(notice),
        }
    }

    /// Handles signals, and hands the messages and the progress to the watcher.
    pub(crate) fn poll_or_abort(&self, py: Python<'_>) {
        if let Err(exception) = self.poll(py) {
            self.abort(exception);
        }
    }

    fn poll(&self, py: Python<'_>) -> PyResult<()> {
        py.check_signals()?;
        let mut state = self.state();
        let messages = mem::take(&mut state.messages);
        let progress = (state.states, state.cost.resets, state.cost.symbols, state.tested);
        drop(state);
        for (method, text) in messages {
            self.watcher.call_method1(py, method, (text,))?;
        }
        self.watcher.call_method1(py, "update", progress).map(drop)
    }

    /// Lets an inline job poll now and then, and gives other threads a turn.
    ///
    /// Such a job keeps the interpreter's lock in between. Taking it anew for each call of the
    /// system would cost a whole switch interval whenever another thread is busy.
    pub(crate) fn poll_if_due(&self) {
        if !self.is_inline || self.state().polled.is_some_and(|it| it.elapsed() < POLL_INTERVAL) {
            return;
        }
        Python::attach(|py| {
            py.detach(|| ());
            self.poll_or_abort(py);
        });
        self.state().polled = Some(Instant::now());
    }
}

impl Observer for &Control {
    fn observe(&mut self, event: &Event<'_>, _: &Signature) {
        match *event {
            Event::Progress { states, statistics } => {
                let mut state = self.state();
                (state.states, state.cost) = (states, statistics.cost());
            }
            Event::Testing { done, planned } => {
                self.state().tested = Some(done as f64 / planned.max(done).max(1) as f64);
            }
            Event::Hypothesis { statistics, .. } => self.state().rounds = statistics.rounds,
            Event::Counterexample { .. } => self.state().tested = None,
            Event::Note(note) => self.note(note),
            _ => {}
        }
        self.poll_if_due();
    }

    fn detail(&self) -> Detail {
        Detail::Rounds
    }
}
