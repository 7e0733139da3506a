//! Why a property cannot be read.

use std::fmt;

/// How many characters of a long expression are shown on each side of the fault.
const CONTEXT: usize = 60;

/// A property that makes no sense. Its text points at the fault, and says what to write instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PropertyError {
    problem: String,
    /// The text before the fault, and from it on.
    place: Option<[String; 2]>,
}

impl PropertyError {
    pub(super) fn new(problem: impl Into<String>) -> Self {
        Self { problem: problem.into(), place: None }
    }

    pub(super) fn at(text: &str, offset: usize, problem: impl Into<String>) -> Self {
        let (before, after) = text.split_at(offset);
        let on_one_line = |c: char| if c.is_whitespace() { ' ' } else { c };
        let skipped = before.chars().count().saturating_sub(CONTEXT);
        let before = before.chars().skip(skipped).map(on_one_line).collect();
        let after = after.chars().take(CONTEXT).map(on_one_line).collect();
        Self { problem: problem.into(), place: Some([before, after]) }
    }
}

impl fmt::Display for PropertyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problem)?;
        let Some([before, after]) = &self.place else { return Ok(()) };
        write!(f, "\n  {before}{after}\n  {}^", " ".repeat(before.chars().count()))
    }
}

impl std::error::Error for PropertyError {}
