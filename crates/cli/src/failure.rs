//! Errors as the user sees them: what went wrong, what to do next, and the exit status.

use std::fmt;

use automata_core::Error;
use itertools::Itertools;

use crate::status::Status;
use crate::{registry, summary, system, terminal};

/// An error with what to do about it.
#[derive(Debug)]
struct Advised {
    error: anyhow::Error,
    advice: String,
}

impl fmt::Display for Advised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.advice)
    }
}

impl std::error::Error for Advised {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.error.as_ref())
    }
}

/// An error that says what is wrong and, on a `help:` line, what to do next.
pub(crate) fn problem(what: impl Into<String>, advice: impl Into<String>) -> anyhow::Error {
    Advised { error: anyhow::Error::msg(what.into()), advice: advice.into() }.into()
}

/// Adds a `help:` line to any error. The exit status stays that of the error.
pub(crate) trait Advise<T> {
    fn advise(self, advice: impl Into<String>) -> anyhow::Result<T>;
}

impl<T, E: Into<anyhow::Error>> Advise<T> for Result<T, E> {
    fn advise(self, advice: impl Into<String>) -> anyhow::Result<T> {
        self.map_err(|error| Advised { error: error.into(), advice: advice.into() }.into())
    }
}

/// Prints the error and returns its exit status.
pub(crate) fn present(error: &anyhow::Error) -> Status {
    terminal::error(error.chain().filter(|cause| !cause.is::<Advised>()).join(": "));
    let given = causes::<Advised>(error).last().map(|given| given.advice.clone());
    let cause = causes::<Error>(error).next();
    if let Some(advice) = given.or_else(|| advice_for(cause?)).or_else(|| advice_for_file(error)) {
        terminal::help(advice);
    }
    cause.map_or(Status::BadInput, status_of)
}

fn causes<E: std::error::Error + 'static>(error: &anyhow::Error) -> impl Iterator<Item = &E> {
    error.chain().filter_map(|cause| cause.downcast_ref())
}

/// The other errors about files say themselves what to do.
fn advice_for_file(error: &anyhow::Error) -> Option<String> {
    causes::<automata_formats::Error>(error)
        .any(|error| error.kind() == automata_formats::ErrorKind::Io)
        .then(|| {
            "check the path and its permissions, and for an output that the disk has room".into()
        })
}

fn status_of(error: &Error) -> Status {
    match error {
        Error::System(cause) if cause.is::<oracles::CacheFileError>() => Status::BadInput,
        Error::System(_)
        | Error::Nondeterministic { .. }
        | Error::Stuck { .. }
        | Error::AnswerCorrected => Status::SystemFailed,
        Error::Stopped(_) => Status::Stopped,
        _ => Status::BadInput,
    }
}

fn advice_for(error: &Error) -> Option<String> {
    let advice = match error {
        Error::UnsupportedKind { kind, .. } => return Some(registry::learners_of(*kind)),
        Error::System(cause) => system::advice_for(cause.as_ref())?,
        Error::Stopped(limit) => summary::advice_for(*limit),
        Error::UnknownSymbol(_) => {
            "check its spelling; `autolearn info FILE` lists a file's inputs"
        }
        Error::KindMismatch(..) => {
            "if a file was read as the wrong kind, name its kind with --kind"
        }
        Error::Contradiction { .. } => "correct or remove one of the two examples",
        Error::WrongExample { .. } => "correct or remove that example",
        Error::NotLiveComplete { .. } => {
            "give --examples a word that reaches each live state, or use --algorithm iid, \
             which needs no such words"
        }
        Error::Nondeterministic { .. } | Error::Stuck { .. } => {
            "if the system is only noisy, --repeat 3 takes the majority; otherwise see that a \
             reset clears all its state, and that its outputs hold no times or counters"
        }
        _ => return None,
    };
    Some(advice.into())
}
