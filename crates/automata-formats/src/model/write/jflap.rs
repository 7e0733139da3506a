//! Writes a machine for JFLAP 7.

use std::fmt::Write;

use automata_core::{Kind, Machine, Output};
use itertools::Itertools;

use super::joining::check_unambiguous;
use crate::error::{Error, ErrorKind, Result, cite};
use crate::model::dot::escape::numeric_entity;
use crate::model::jflap::range;
use crate::text::escape_unless_nfc;

/// A machine as a file for JFLAP 7, with its states in columns by their distance from the start.
///
/// JFLAP reads a label a character at a time. The attribute `inputs`, which it does not look at,
/// tells our reader that each label is one input.
///
/// # Errors
/// [`ErrorKind::Unsupported`] if JFLAP would give the file another meaning: if two words have the
/// same text, an input looks like the range `[a-z]`, or an output is undefined. Likewise if a name
/// holds a character that XML forbids.
pub fn to_jflap(machine: &Machine) -> Result<String> {
    check_unambiguous(machine.inputs(), "JFLAP")?;
    if let Some(name) = machine.inputs().names().find(|name| range(name).is_some()) {
        return Err(refusal(format!("it would read the input {} as a range", cite(name))));
    }
    let output = |tag: &str, output| match machine.outputs().contains(output) {
        true => Ok(format!("<{tag}>{}</{tag}>", escape(machine.outputs().name(output))?)),
        false => Err(refusal("it has no way to say that an output is undefined".into())),
    };
    let kind = match machine.kind() {
        Kind::Dfa => "fa",
        Kind::Moore => "moore",
        Kind::Mealy => "mealy",
    };
    let inputs = serde_json::Value::from_iter(machine.inputs().names()).to_string();
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
    _ = writeln!(xml, "<structure inputs=\"{}\">", escape(&inputs)?);
    _ = writeln!(xml, "\t<type>{kind}</type>\n\t<automaton>");
    for (state, [x, y]) in machine.states().zip(positions(machine)) {
        let (id, name) = (state.index(), escape(&machine.state_name(state))?);
        let initial = if state == machine.initial() { "<initial/>" } else { "" };
        let shown = match (machine.kind(), machine.state_output(state)) {
            (Kind::Dfa, Output::ACCEPT) => "<final/>".into(),
            (Kind::Moore, shown) => output("output", shown)?,
            _ => String::new(),
        };
        let contents = format!("<x>{x}.0</x><y>{y}.0</y>{initial}{shown}");
        _ = writeln!(xml, "\t\t<state id=\"{id}\" name=\"{name}\">{contents}</state>");
    }
    for transition in machine.transitions() {
        let (from, to) = (transition.from.index(), transition.to.index());
        let read = escape(machine.inputs().name(transition.input))?;
        let mut contents = format!("<from>{from}</from><to>{to}</to><read>{read}</read>");
        if machine.kind() != Kind::Dfa {
            contents.push_str(&output("transout", transition.output)?);
        }
        _ = writeln!(xml, "\t\t<transition>{contents}</transition>");
    }
    Ok(escape_unless_nfc(xml + "\t</automaton>\n</structure>\n", numeric_entity))
}

/// The place of each state. Columns are staggered, so that few arrows run through a state.
fn positions(machine: &Machine) -> Vec<[usize; 2]> {
    let access = machine.access_words();
    let mut heights = vec![0; machine.state_count()];
    let place = |column: usize| {
        heights[column] += 1;
        [80 + 160 * column, 140 * heights[column] + [0, 70, 70, 0][column % 4] - 40]
    };
    machine.states().map(|state| access.depth(state)).map(place).collect_vec()
}

fn escape(name: &str) -> Result<String> {
    let mut escaped = String::new();
    for character in name.chars() {
        match character {
            '&' | '<' | '>' | '"' => {
                escaped.push_str(&quick_xml::escape::escape(character.to_string()))
            }
            '\t' | '\n' | '\r' | '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}' => {
                escaped.push_str(&numeric_entity(character));
            }
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => {
                return Err(refusal(format!("XML forbids a character in {}", cite(name))));
            }
            _ => escaped.push(character),
        }
    }
    Ok(escaped)
}

fn refusal(reason: String) -> Error {
    Error::new(ErrorKind::Unsupported, format!("JFLAP cannot hold this model: {reason}"))
}
