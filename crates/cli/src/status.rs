//! How a command ended.

use std::process::ExitCode;

use automata_core::Limit;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Done = 0,
    /// A difference or a violation was found.
    Found = 1,
    BadInput = 2,
    /// The system failed or is not deterministic.
    SystemFailed = 3,
    /// A budget ran out, or the user interrupted.
    Stopped = 4,
}

impl Status {
    /// The status of a run that `stopped` may have ended early.
    pub(crate) fn of_run(stopped: Option<Limit>) -> Self {
        if stopped.is_some() { Self::Stopped } else { Self::Done }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
