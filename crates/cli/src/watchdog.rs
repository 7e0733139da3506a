//! Holds work to the budget that cannot check it itself, such as reading a file.

use std::process;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use automata_core::{Budget, Error, Limit};

use crate::status::Status;

/// How often the budget is checked.
const PAUSE: Duration = Duration::from_millis(50);
/// How long the work may go on after that, so that a run which is nearly ready ends as usual.
const GRACE: Duration = Duration::from_millis(400);

/// Ends the process if the time is up or Ctrl-C was pressed, unless it is dropped soon after. Keep
/// it only while nothing would be lost: no model is unwritten, and no system is running.
#[derive(Debug)]
pub(crate) struct Watchdog(Option<(Sender<()>, JoinHandle<()>)>);

impl Watchdog {
    /// `give_up` says what was left undone, and returns the exit status.
    pub(crate) fn start(
        budget: Budget,
        give_up: impl FnOnce(Limit) -> Status + Send + 'static,
    ) -> Self {
        let (alive, dropped) = mpsc::channel();
        let watch = move || {
            let is_alive_after =
                |time| dropped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            while is_alive_after(PAUSE) {
                if let Err(Error::Stopped(limit)) = budget.check_time()
                    && is_alive_after(GRACE)
                {
                    process::exit(give_up(limit) as i32);
                }
            }
        };
        // Without the thread, the work only ends later.
        Self(thread::Builder::new().spawn(watch).ok().map(|thread| (alive, thread)))
    }
}

impl Drop for Watchdog {
    /// Waits for the thread, so that nothing is begun while it ends the process.
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.0.take() {
            drop(alive);
            _ = thread.join();
        }
    }
}
