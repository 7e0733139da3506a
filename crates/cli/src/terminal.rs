//! Standard output and standard error. Results go to the first, and everything else to the second.

use std::env;
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};
use console::Style;

const CLEAR_LINE: &str = "\r\x1b[2K";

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

/// Standard error, likewise.
#[derive(Debug)]
pub(crate) struct Stderr;

impl Write for Stderr {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(io::stderr().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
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
    write_over_progress(&format!("{text}\n"), false);
}

/// Whether standard error is a terminal on which a line can be redrawn.
pub(crate) fn can_redraw() -> bool {
    io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Shows a line until something else is written. An empty one clears it.
pub(crate) fn show_progress(line: &str) {
    write_over_progress(line, !line.is_empty());
}

fn write_over_progress(text: &str, is_progress: bool) {
    static SHOWS_PROGRESS: AtomicBool = AtomicBool::new(false);
    let mut stderr = io::stderr().lock();
    let clear = if SHOWS_PROGRESS.swap(is_progress, Ordering::Relaxed) { CLEAR_LINE } else { "" };
    // A failure to write there has nowhere to be reported.
    let _ = stderr.write_all(format!("{clear}{text}").as_bytes());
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
