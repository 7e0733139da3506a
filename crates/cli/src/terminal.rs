//! Standard output and standard error. Results go to the first, and everything else to the second.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};
use console::{Style, Term};

/// Standard output, which drops what it is given once its reader has gone. So `| head` changes
/// neither the exit status nor the files that are written.
#[derive(Debug)]
pub(crate) struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(io::stdout().flush(), ())
    }
}

fn unless_closed<T>(result: io::Result<T>, dropped: T) -> io::Result<T> {
    result.or_else(|error| match error.kind() {
        ErrorKind::BrokenPipe => Ok(dropped),
        _ => Err(error),
    })
}

/// Writes a result and a newline to standard output.
pub(crate) fn print(text: impl Display) -> Result<()> {
    Stdout.write_all(format!("{text}\n").as_bytes()).context("cannot write to standard output")
}

/// Writes a line to standard error, over the progress line if there is one.
pub(crate) fn say(text: impl Display) {
    let terminal = Term::stderr();
    // A failure to write there has nowhere to be reported.
    if terminal.is_term() && console::colors_enabled_stderr() {
        let _ = terminal.clear_line();
    }
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

pub(crate) fn note(text: impl Display) {
    labelled("note:", Style::new().cyan(), text);
}

pub(crate) fn warn(text: impl Display) {
    labelled("warning:", Style::new().yellow(), text);
}

pub(crate) fn error(text: impl Display) {
    labelled("error:", Style::new().red(), text);
}

/// Says what to do next.
pub(crate) fn help(text: impl Display) {
    labelled("help:", Style::new().green(), text);
}

fn labelled(label: &str, style: Style, text: impl Display) {
    say(format_args!("{} {text}", style.bold().for_stderr().apply_to(label)));
}
