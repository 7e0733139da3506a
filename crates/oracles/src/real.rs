//! Running programs and servers as systems.
//!
//! | The system | Use |
//! |---|---|
//! | speaks the line protocol, as [`serve`] does | [`BlackBox::new`] |
//! | speaks a text protocol of its own | [`BlackBox::described`] |
//! | is run once for each word, and accepts by its exit status | [`Acceptor`] |
//!
//! A command is a line of `sh`, and so needs Unix. It starts when it is first asked. It ends, with
//! every process that it started in its process group, when its system is dropped or this process
//! dies in any way.
//!
//! ```
//! # #[cfg(unix)] {
//! use oracles::real::{BlackBox, Endpoint};
//! use oracles::{Kind, Signature, System};
//!
//! let signature = Signature::new(Kind::Mealy, ["ping", "pong"]);
//! let mut echo = BlackBox::new(Endpoint::Command("cat".into()), signature, "RESET")?;
//! let word = echo.signature().inputs().word(["ping", "pong"])?;
//! let output = echo.run(&word)?;
//! assert_eq!(echo.signature().outputs().name(output), "pong");
//! # }
//! # Ok::<(), oracles::Error>(())
//! ```

mod acceptor;
mod black_box;
#[cfg(feature = "regex")]
mod described;
#[cfg(feature = "regex")]
mod description;
mod failure;
mod lines;
mod link;
#[cfg_attr(not(unix), path = "real/no_process.rs")]
mod process;
mod restarts;

use std::fmt;
use std::time::{Duration, Instant};

use automata_core::Budget;

pub use acceptor::Acceptor;
pub use black_box::BlackBox;
#[cfg(feature = "regex")]
pub use description::Description;
pub use failure::{Failure, FailureKind};
pub use lines::serve;

use crate::warning::Warnings;
use failure::{Attempt, Fault};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// The longest wait between two looks at the budget.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Where a system is found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Endpoint {
    /// The standard input and output of a line of `sh`.
    Command(String),
    /// A TCP server, as `host:port`.
    Tcp(String),
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Command(command) => write!(f, "`{command}`"),
            Self::Tcp(address) => write!(f, "the server at {address}"),
        }
    }
}

/// How long to wait for a system, and whom to tell when it is restarted.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    timeout: Option<Duration>,
    budget: Budget,
    warnings: Warnings,
}

impl Settings {
    /// How long one answer may take. The default is what a description says, or else ten seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops asking, and waiting for an answer, when this budget's time is up or it is cancelled.
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Calls `listener` with a sentence whenever the system is started again, or looks misnamed.
    pub fn on_warning(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { warnings: Warnings::to(listener), ..self }
    }

    fn answer_time(&self) -> Duration {
        self.timeout.unwrap_or(DEFAULT_TIMEOUT)
    }

    /// Calls `poll`, with the time that it may block, until it has a result or `limit` has passed.
    fn wait<T>(
        &self,
        limit: Duration,
        mut poll: impl FnMut(Duration) -> Attempt<Option<T>>,
    ) -> Attempt<Option<T>> {
        let started = Instant::now();
        let mut left = limit;
        loop {
            let result = poll(left.min(POLL_INTERVAL))?;
            if result.is_some() || left.is_zero() {
                return Ok(result);
            }
            self.budget.check_time().map_err(Fault::Fatal)?;
            left = limit.saturating_sub(started.elapsed());
        }
    }

    fn timed_out(&self) -> Fault {
        let seconds = self.answer_time().as_secs_f64();
        Fault::Failed(FailureKind::TimedOut, format!("gave no answer within {seconds} s"))
    }
}
