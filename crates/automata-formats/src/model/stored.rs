//! Models in RON and JSON, which hold the serialised form of [`Machine`].

use std::io;

use automata_core::{Kind, Machine, Output, Signature};
use serde::{Deserialize, Serialize};
use serde_json::ser::Formatter;

use crate::error::cite;
use crate::labels::verdict;
use crate::loaded::Remarks;
use crate::notation::Notation;
use crate::text::{Text, shield_accents};
use crate::{Error, ErrorKind, ModelOptions, Result, file};

const VERSION: u64 = 1;

/// The notation of a stored model, or `None` for DOT.
pub(super) fn notation(text: &Text<'_>) -> Option<Notation> {
    let by_name = (file::extension(text.name) == "ron").then_some(Notation::Ron);
    Notation::of(text).or(by_name.filter(|_| !text.body().contains("digraph")))
}

pub(super) fn read(
    text: &Text<'_>,
    notation: Notation,
    options: &ModelOptions,
    remarks: &mut Remarks,
) -> Result<Machine> {
    if options.initial.is_some() {
        return Err(text.error("--initial is for DOT and JFLAP; edit this file's `initial` field"));
    }
    let machine = notation.parse::<Machine>(text, text.body());
    let machine = machine.map_err(|error| newer_version(text, notation).unwrap_or(error))?;
    remarks.note(format!("format: {}, version {VERSION}", notation.name()));
    match options.kind {
        Some(kind) if kind != machine.kind() => recast(text, &machine, kind),
        _ => Ok(machine),
    }
}

/// A newer file may fail on any field, so its version is looked up apart from the rest.
fn newer_version(text: &Text<'_>, notation: Notation) -> Option<Error> {
    #[derive(Deserialize)]
    #[serde(rename = "Machine")]
    struct Header {
        version: u64,
    }
    let Header { version } = notation.parse(text, text.body()).ok()?;
    let message = format!(
        "this model has format version {version}, but this release reads version {VERSION}; \
         upgrade to open it"
    );
    (version > VERSION).then(|| text.error(message).with_kind(ErrorKind::Unsupported))
}

/// A DFA as a Moore machine, or the other way round.
pub(super) fn recast(text: &Text<'_>, machine: &Machine, kind: Kind) -> Result<Machine> {
    let refusal = |reason: String| {
        let held = machine.kind();
        text.error(format!("the file holds a {held}, not a {kind}{reason}; leave out --kind"))
    };
    if kind == Kind::Mealy || machine.kind() == Kind::Mealy {
        return Err(refusal(String::new()));
    }
    let mut signature = Signature::new(kind, machine.inputs().clone());
    let outputs = machine.states().map(|state| {
        let name = machine.outputs().name(machine.state_output(state));
        let output = match kind {
            Kind::Dfa => verdict(name).map(Output::from),
            _ => signature.intern_output(name).ok(),
        };
        output.ok_or_else(|| refusal(format!(", as it has the output {}", cite(name))))
    });
    let outputs: Vec<_> = outputs.collect::<Result<_>>()?;
    let mut recast = Machine::new(signature, outputs[0]);
    outputs[1..].iter().for_each(|&output| _ = recast.add_state(output));
    for transition in machine.transitions() {
        let added = recast.set_successor(transition.from, transition.input, transition.to);
        added.map_err(|error| text.error(error.to_string()))?;
    }
    Ok(recast)
}

/// The model with one state or transition on each line.
pub(super) fn write(machine: &Machine, notation: Notation) -> Result<String> {
    let written = match notation {
        Notation::Json => write_json(machine).map_err(|error| error.to_string()),
        Notation::Ron => write_ron(machine).map_err(|error| error.to_string()),
    };
    Ok(written.map_err(|message| Error::new(ErrorKind::Io, message))? + "\n")
}

fn write_ron(machine: &Machine) -> ron::Result<String> {
    let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
    let text = ron::ser::to_string_pretty(machine, layout)?;
    Ok(shield_accents(text, |character| character.escape_unicode().to_string()))
}

fn write_json(machine: &Machine) -> serde_json::Result<String> {
    let mut bytes = Vec::new();
    machine
        .serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, Layout::default()))?;
    Ok(shield_accents(String::from_utf8_lossy(&bytes).into_owned(), |character| {
        character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect()
    }))
}

/// Breaks lines in the outer object and in its lists, and nowhere deeper.
#[derive(Default)]
struct Layout {
    depth: usize,
}

impl Layout {
    fn separate<W: io::Write + ?Sized>(&self, writer: &mut W, first: bool) -> io::Result<()> {
        let separator = [",\n  ", ",\n    "].get(self.depth - 1).unwrap_or(&", ");
        let opening = if self.depth > 2 { "" } else { &separator[1..] };
        writer.write_all(if first { opening } else { separator }.as_bytes())
    }
}

impl Formatter for Layout {
    fn begin_object<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(b"{")
    }

    fn begin_object_key<W: io::Write + ?Sized>(
        &mut self,
        to: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.separate(to, first)
    }

    fn begin_object_value<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(b": ")
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth -= 1;
        writer.write_all(if self.depth == 0 { b"\n}" } else { b"}" })
    }

    fn begin_array<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(b"[")
    }

    fn begin_array_value<W: io::Write + ?Sized>(
        &mut self,
        to: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.separate(to, first)
    }

    fn end_array<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth -= 1;
        writer.write_all(b"\n  ]")
    }
}
