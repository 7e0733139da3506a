//! Reading a system file.

use std::time::Duration;

use automata_core::{Alphabet, Error, Result};
use itertools::Itertools;
use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use ron::extensions::Extensions;
use serde::Deserialize;

use super::Endpoint;
use super::failure::excerpt;

const VERSION: u32 = 1;

/// A text protocol, described by what each input sends and how replies end and are named.
///
/// ```
/// let description = oracles::real::Description::from_ron(
///     r#"(
///         version: 1,
///         connect: "127.0.0.1:2525",
///         line_end: "\r\n",
///         greeting: true,
///         inputs: [("hello", "HELO example.org"), ("quit", "QUIT")],
///         outputs: [("$1", r"^(\d{3})")],
///         closed: "closed",
///     )"#,
/// )?;
/// assert_eq!(description.inputs().len(), 2);
/// # Ok::<(), oracles::Error>(())
/// ```
///
/// The manual's page on real systems lists every field.
#[derive(Clone, Debug)]
pub struct Description {
    endpoint: Option<Endpoint>,
    inputs: Alphabet,
    /// What each input sends, with its line end.
    pub(super) messages: Vec<String>,
    pub(super) reply_end: ReplyEnd,
    pub(super) outputs: Vec<(String, Regex)>,
    pub(super) greeting: bool,
    pub(super) reconnect: bool,
    pub(super) reset_messages: Vec<String>,
    pub(super) closed: Option<String>,
    pub(super) silence: Option<String>,
    pub(super) timeout: Option<Duration>,
}

#[derive(Clone, Debug)]
pub(super) enum ReplyEnd {
    Line,
    Pattern(Regex),
    Pause(Duration),
}

#[derive(Deserialize)]
#[serde(rename = "System", deny_unknown_fields)]
struct File {
    version: u32,
    connect: Option<String>,
    command: Option<String>,
    inputs: Vec<(String, String)>,
    line_end: Option<String>,
    reply_end: Option<WrittenReplyEnd>,
    #[serde(default)]
    outputs: Vec<(String, String)>,
    #[serde(default)]
    greeting: bool,
    reset: Option<Reset>,
    closed: Option<String>,
    silence: Option<String>,
    timeout: Option<f64>,
}

/// The part of a file that every version has.
#[derive(Deserialize)]
#[serde(rename = "System")]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
#[serde(rename = "reply_end")]
enum WrittenReplyEnd {
    Line,
    Text(String),
    Pattern(String),
    Pause(f64),
}

#[derive(Deserialize)]
enum Reset {
    Reconnect,
    ReconnectAndSend(Vec<String>),
    Send(Vec<String>),
}

impl Description {
    /// Reads the text of a system file.
    ///
    /// # Errors
    /// [`Error::Invalid`], which names the line or the field at fault.
    pub fn from_ron(text: &str) -> Result<Self> {
        let reader = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        let file = reader.from_str::<File>(text);
        let version = match &file {
            Ok(file) => file.version,
            Err(_) => reader.from_str::<Versioned>(text).map_or(VERSION, |file| file.version),
        };
        if version != VERSION {
            return Err(Error::Invalid(format!(
                "this is a system file of version {version}, but this release reads version {VERSION}"
            )));
        }
        Self::from_file(file.map_err(|error| malformed(text, &error))?)
    }

    /// Where the file says that the system is, if it does.
    pub fn endpoint(&self) -> Option<&Endpoint> {
        self.endpoint.as_ref()
    }

    /// The names of the inputs.
    pub fn inputs(&self) -> &Alphabet {
        &self.inputs
    }

    /// The same protocol with only these inputs, in this order.
    ///
    /// # Errors
    /// [`Error::UnknownSymbol`] for an input that is not described.
    pub fn with_inputs(self, inputs: &Alphabet) -> Result<Self> {
        let chosen = self.inputs.word(inputs.names())?;
        let messages = chosen.iter().map(|input| self.messages[input.index()].clone()).collect();
        Ok(Self { inputs: inputs.clone(), messages, ..self })
    }

    fn from_file(file: File) -> Result<Self> {
        let line_end = file.line_end.as_deref().unwrap_or("\n");
        let (reconnect, reset_messages) = match file.reset.unwrap_or(Reset::Reconnect) {
            Reset::Reconnect => (true, Vec::new()),
            Reset::Send(messages) if messages.is_empty() => {
                return Err(invalid("`reset: Send([])` resets nothing; list what to send"));
            }
            Reset::ReconnectAndSend(messages) => (true, messages),
            Reset::Send(messages) => (false, messages),
        };
        let named = |(name, pattern): (String, String)| Ok((name, compile(&pattern)?));
        Ok(Self {
            endpoint: match (file.connect, file.command) {
                (Some(_), Some(_)) => return Err(invalid("give `connect` or `command`, not both")),
                (address, command) => address.map(Endpoint::Tcp).or(command.map(Endpoint::Command)),
            },
            inputs: input_names(&file.inputs)?,
            messages: file.inputs.into_iter().map(|(_, message)| message + line_end).collect(),
            reply_end: file.reply_end.map_or(Ok(ReplyEnd::Line), reply_end)?,
            outputs: file.outputs.into_iter().map(named).collect::<Result<_>>()?,
            greeting: file.greeting,
            reconnect,
            reset_messages: reset_messages.into_iter().map(|message| message + line_end).collect(),
            closed: file.closed,
            silence: file.silence,
            timeout: file.timeout.map(|timeout| seconds("timeout", timeout)).transpose()?,
        })
    }
}

fn input_names(inputs: &[(String, String)]) -> Result<Alphabet> {
    let names = inputs.iter().map(|(name, _)| name);
    match names.clone().duplicates().next() {
        Some(name) => Err(invalid(format!("`inputs` lists `{name}` twice; rename one"))),
        None if inputs.is_empty() => Err(invalid("`inputs` is empty; list (name, message) pairs")),
        None => Ok(names.collect()),
    }
}

fn reply_end(written: WrittenReplyEnd) -> Result<ReplyEnd> {
    let pattern = match written {
        WrittenReplyEnd::Line => return Ok(ReplyEnd::Line),
        WrittenReplyEnd::Pause(pause) => return seconds("Pause", pause).map(ReplyEnd::Pause),
        WrittenReplyEnd::Text(text) => compile(&regex_syntax::escape(&text))?,
        WrittenReplyEnd::Pattern(pattern) => compile(&pattern)?,
    };
    if pattern.is_match("") {
        return Err(invalid("`reply_end` matches the empty text, so no reply would be waited for"));
    }
    Ok(ReplyEnd::Pattern(pattern))
}

fn compile(pattern: &str) -> Result<Regex> {
    let mut builder = Regex::builder();
    builder.syntax(syntax::Config::new().utf8(false)).configure(Regex::config().utf8_empty(false));
    builder.build(pattern).map_err(|error| match error.syntax_error() {
        Some(error) => crate::regex::malformed(error),
        None => invalid(format!("the pattern `{pattern}` is too large")),
    })
}

fn seconds(field: &str, seconds: f64) -> Result<Duration> {
    let time = Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero());
    time.ok_or_else(|| invalid(format!("`{field}` must be a positive number of seconds")))
}

fn malformed(text: &str, error: &ron::error::SpannedError) -> Error {
    let number = error.span.end.line;
    let line = text.lines().nth(number.saturating_sub(1)).unwrap_or_default().trim();
    let quote = if line.is_empty() { "" } else { "\n  | " };
    invalid(format!("line {number}: {}{quote}{}", error.code, excerpt(line)))
}

fn invalid(problem: impl Into<String>) -> Error {
    Error::Invalid(problem.into())
}
