//! Errors as the user sees them: what went wrong, what to do next, and the exit status.

use anyhow::anyhow;
use autolearn::registry::{ACTIVE, PASSIVE, PROBABILISTIC};
use automata_core::Error;
use automata_formats::ErrorKind;
use itertools::Itertools;
use oracles::real::{Failure, FailureKind};

use crate::algorithm::names_for;
use crate::failure::{Advised, advised};
use crate::status::Status;
use crate::{summary, terminal};

/// Prints the error and returns its exit status.
pub(crate) fn present(error: anyhow::Error) -> Status {
    let error = &error.downcast().map_or_else(|other| other, in_terms_of_flags);
    terminal::error(error.chain().filter(|cause| !cause.is::<Advised>()).join(": "));
    let given = causes::<Advised>(error).last().map(|given| given.to_string());
    let cause = causes::<Error>(error).next();
    if let Some(advice) = given.or_else(|| advice_for(cause?)).or_else(|| advice_for_file(error)) {
        terminal::help(advice);
    }
    if has_file_error(error, ErrorKind::Stopped) {
        return Status::Stopped;
    }
    cause.map_or(Status::BadInput, status_of)
}

/// The library's error, with the flags that caused it or would mend it.
fn in_terms_of_flags(error: autolearn::Error) -> anyhow::Error {
    use autolearn::Error::*;
    let advice = match error {
        Learning(cause) => return cause.into(),
        Unfinished { cause, .. } => return (*cause).into(),
        File(cause) => return cause.into(),
        UnsupportedKind(name, kind) if PROBABILISTIC.iter().any(|it| it.name == name) => {
            format!("give --algorithm one that can: {}", names_for(kind, PASSIVE))
        }
        UnsupportedKind(_, kind) => {
            format!("give --algorithm one that can: {}", names_for(kind, ACTIVE))
        }
        NeedsSample(name) => {
            format!("run `autolearn infer SAMPLE --algorithm {name}`, or leave --algorithm out")
        }
        NeedsSystem(_, kind) => {
            format!("run it with `autolearn learn`, or use {}", names_for(kind, PASSIVE))
        }
        NeedsTarget(_) => {
            "give it a --target or a --regex, whose states it can see, or leave --algorithm out"
                .into()
        }
        NeedsLiveCompleteSet(_) => {
            "give such words with --examples FILE, or use --algorithm iid, which needs none".into()
        }
        ExactNeedsTarget => "use auto, or wp for a guarantee up to --extra-states".into(),
        UnusedExtraStates => "leave it out, or use --equivalence wp".into(),
        UnusedTests => "leave it out, or use --equivalence auto".into(),
        UnusedEffort => "leave it out, or use --equivalence auto".into(),
        InputNotInModel(_) => "leave it out of the alphabet".into(),
        NoSharedInput => "inputs are matched by name; `autolearn info FILE` lists a model's".into(),
        NoModels(_) => {
            "the models in a folder are its .dot, .gv, .ron, .json and .jff files".into()
        }
        NoLabels => {
            "see how it was read with `autolearn info`, or give --positive and --negative".into()
        }
        TooFewForHoldout => "give more examples, or leave out --holdout".into(),
        _ => return error.into(),
    };
    let reworded = match error {
        ExactNeedsTarget => {
            anyhow!("--equivalence exact needs a known target, and this system is a black box")
        }
        UnusedExtraStates => anyhow!("--extra-states sets only the W and Wp methods"),
        UnusedEffort => anyhow!("--effort sets only the tester auto"),
        UnusedTests => anyhow!("--tests sets only the random testers"),
        TooFewForHoldout => {
            anyhow!("--holdout needs two different examples, one to learn and one to test")
        }
        _ => error.into(),
    };
    advised(reworded, advice)
}

fn causes<E: std::error::Error + 'static>(error: &anyhow::Error) -> impl Iterator<Item = &E> {
    error.chain().filter_map(|cause| cause.downcast_ref())
}

fn has_file_error(error: &anyhow::Error, kind: ErrorKind) -> bool {
    causes::<automata_formats::Error>(error).any(|error| error.kind() == kind)
}

/// The other errors about files say themselves what to do.
fn advice_for_file(error: &anyhow::Error) -> Option<String> {
    has_file_error(error, ErrorKind::Io).then(|| {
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
        Error::System(cause) => advice_for_system(cause.as_ref())?,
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
            "see that a reset clears all its state, and that its outputs hold no times or counters; \
             if it is only very noisy, --repeat 3 takes the majority of every answer"
        }
        _ => return None,
    };
    Some(advice.into())
}

/// What to do about the cause of an [`Error::System`].
fn advice_for_system(cause: &(dyn std::error::Error + 'static)) -> Option<&'static str> {
    Some(match cause.downcast_ref::<Failure>()?.kind() {
        FailureKind::Unreachable => {
            "check the command or the address, and that a server is running"
        }
        FailureKind::Ended => {
            "give it that word by hand to see why; in a system file, `closed` makes this an output"
        }
        FailureKind::TimedOut => {
            "if it never answers a reset, give --silent-reset; otherwise see that it flushes each \
             answer, or raise --timeout; in a system file, check `reply_end` and `replies`, or make \
             this an output with `silence`"
        }
        FailureKind::WrongKind => "for other outputs, use --kind mealy or --kind moore",
        _ => {
            "it must send one answer to each line, with any debug or log lines on standard error; in \
             a system file, check `greeting`, `reply_end` and `replies`, or drop notices with \
             `ignore`; `autolearn probe` shows the bytes"
        }
    })
}
