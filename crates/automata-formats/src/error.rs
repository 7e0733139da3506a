//! Why a file could not be read or written.

use std::fmt;
use std::path::Path;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system could not read or write the file.
    Io,
    /// The file breaks the rules of its format, or does not describe a deterministic machine.
    Malformed,
    /// The file can be read in more than one way. The message names the option that settles it.
    Ambiguous,
    /// The file or the machine exceeds a size limit.
    TooLarge,
    /// The format, its version or the encoding is not one that this release knows.
    Unsupported,
    /// A picture was asked for, but Graphviz's `dot` is not installed.
    GraphvizMissing,
    /// Graphviz's `dot` drew nothing.
    GraphvizFailed,
    /// The time of a run was up, or it was cancelled, before a slow format was ready.
    Stopped,
}

/// Why a file could not be read or written. It prints the file, the line and the text at fault.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    /// The number and the text of each line at fault. The main line comes last.
    lines: Vec<(usize, String)>,
}

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line at fault, counted from one, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.0.lines.last().map(|&(number, _)| number)
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), file: None, lines: Vec::new() }))
    }

    pub(crate) fn io(verb: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {verb} {}: {cause}", path.display()))
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file = Some(name.into());
        self
    }

    pub(crate) fn with_excerpt(mut self, line: (usize, String)) -> Self {
        if self.0.lines.last() != Some(&line) {
            self.0.lines.push(line);
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.file, self.line()) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, _) => {}
        }
        f.write_str(&printable(&self.0.message))?;
        let mut shown = self.0.lines.iter().filter(|(_, text)| !text.is_empty());
        shown.try_for_each(|(n, text)| write!(f, "\n{n:>6} | {}", printable(text)))
    }
}

impl std::error::Error for Error {}

/// The text with its control characters spelled out, so that a terminal shows them.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() && character != '\t' {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Quotes a piece of a file for a message. It is put in backticks, and shortened if it is long.
pub(crate) fn cite(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}
