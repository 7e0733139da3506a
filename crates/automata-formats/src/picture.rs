//! Pictures of machines, laid out by Graphviz's `dot`.

mod graphviz;

use std::collections::BTreeMap;
use std::fmt::Write;

use automata_core::{Kind, Machine, Output, StateId};
use itertools::Itertools;

use crate::dot::escape::{escape, quote};
use crate::error::printable;
use crate::{Error, ErrorKind, Result, limits};

const STYLE: &str = r##"rankdir=LR; nodesep=0.35; ranksep=0.45; pad=0.15;
node [fontname="Helvetica", fontsize=13, shape=circle, style="filled,rounded", fillcolor="#eef3fb", color="#33527a", margin="0.1,0.05"];
edge [fontname="Helvetica", fontsize=12, color="#5b6675", arrowsize=0.8];
start [shape=point, width=0.08, fillcolor="#5b6675", color="#5b6675"];
start -> s0;
"##;

/// A list of inputs wraps after this many characters.
const LINE_WIDTH: usize = 44;
/// A label is cut after this many lines, and a name after this many characters.
const MOST_LINES: usize = 24;
const LONGEST_NAME: usize = 160;

/// Draws a machine as an `<svg>` element, with parallel edges merged. State `n` is named `sn`.
///
/// # Errors
/// [`ErrorKind::GraphvizMissing`] if `dot` is not on the `PATH`, and [`ErrorKind::TooLarge`] for a
/// machine that it cannot lay out.
pub fn to_svg(machine: &Machine) -> Result<String> {
    let svg = draw(machine, &machine.states().collect_vec(), "svg")?;
    let svg = String::from_utf8_lossy(&svg);
    Ok(svg[svg.find("<svg").unwrap_or(0)..].to_owned())
}

/// Checks that Graphviz is there and can write this format.
pub(crate) fn check_graphviz(format: &str) -> Result<()> {
    graphviz::run("digraph {}", format).map(drop)
}

/// Draws a machine, with its states numbered in this `order`.
pub(crate) fn draw(machine: &Machine, order: &[StateId], format: &str) -> Result<Vec<u8>> {
    check_size(order.len(), limits::PICTURE_STATES, "states")?;
    let numbers: BTreeMap<_, _> = order.iter().zip(0_usize..).collect();
    let mut arrows = BTreeMap::<_, BTreeMap<Output, Vec<&str>>>::new();
    for transition in machine.transitions() {
        let arrow = arrows.entry((numbers[&transition.from], numbers[&transition.to])).or_default();
        arrow.entry(transition.output).or_default().push(machine.inputs().name(transition.input));
    }
    check_size(arrows.len(), limits::PICTURE_ARROWS, "arrows")?;

    let mut dot = format!("digraph machine {{\n{STYLE}");
    for (number, &state) in order.iter().enumerate() {
        let output = machine.state_output(state);
        _ = match machine.kind() {
            Kind::Moore => {
                let label = format!("s{number}\\n{}", shown(machine.outputs().name(output)));
                writeln!(dot, "s{number} [shape=box, label={}];", quote(&label))
            }
            _ if output == Output::ACCEPT => writeln!(dot, "s{number} [shape=doublecircle];"),
            _ => writeln!(dot, "s{number};"),
        };
    }
    for ((from, to), steps) in &arrows {
        _ = writeln!(dot, "s{from} -> s{to} [label={}];", quote(&arrow_label(machine, steps)));
    }
    graphviz::run(&(dot + "}\n"), format)
}

fn check_size(size: usize, limit: usize, what: &str) -> Result<()> {
    let message = format!(
        "the machine is too large to lay out: it has {size} {what}, and a picture holds {limit}; \
         save it as .dot, which Graphviz's sfdp may still draw"
    );
    if size > limit { Err(Error::new(ErrorKind::TooLarge, message)) } else { Ok(()) }
}

/// The inputs of parallel edges as one label, with a line for each Mealy output.
fn arrow_label(machine: &Machine, steps: &BTreeMap<Output, Vec<&str>>) -> String {
    let mut lines = Vec::new();
    for (&output, inputs) in steps {
        let mut line = String::new();
        for input in inputs {
            if line.chars().count() + input.chars().count() > LINE_WIDTH && !line.is_empty() {
                lines.push(std::mem::take(&mut line) + ",");
            }
            line.extend([if line.is_empty() { "" } else { ", " }, &shown(input)]);
        }
        if machine.kind() == Kind::Mealy {
            line.extend([" / ", &shown(machine.outputs().name(output))]);
        }
        lines.push(line);
    }
    if lines.len() > MOST_LINES {
        let cut = lines.split_off(MOST_LINES - 1).len();
        lines.push(format!("… {cut} more lines"));
    }
    lines.iter().map(|line| format!(" {line} ")).join("\\n")
}

/// A name as text that no part of Graphviz takes for markup.
fn shown(name: &str) -> String {
    let mut visible =
        printable(name).replace('\t', "\\t").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    if let Some((end, _)) = visible.char_indices().nth(LONGEST_NAME) {
        visible.replace_range(end.., "…");
    }
    if visible.is_empty() || visible.contains(", ") || visible.trim() != visible || visible == "," {
        visible = format!("\"{visible}\"");
    }
    escape(&visible, "&")
}
