//! Writes a model in the format that the name of the file asks for.

mod deadline;
mod graphviz;
mod jflap;
mod joining;
mod layout;
mod regex;

use std::borrow::Cow;
use std::path::Path;

use automata_core::{Budget, Machine};
pub use diagrams::Diagram;

use super::dot;
pub use super::dot::to_dot;
use crate::error::{Error, ErrorKind, Result};
use crate::notation::Notation;
use crate::{file, source};
use deadline::Deadline;
pub use jflap::to_jflap;
pub use regex::to_regex;

enum Destination {
    Dot,
    Stored(Notation),
    Jflap,
    Regex,
    Drawing(Drawing),
}

enum Drawing {
    Page,
    Mermaid,
    Graphviz(String),
}

impl Destination {
    fn of(path: &Path) -> Result<Self> {
        match file::extension(path).as_str() {
            "dot" | "gv" => Ok(Self::Dot),
            "json" => Ok(Self::Stored(Notation::Json)),
            "ron" => Ok(Self::Stored(Notation::Ron)),
            "jff" => Ok(Self::Jflap),
            "regex" => Ok(Self::Regex),
            _ => match Drawing::of(path) {
                Ok(drawing) => Ok(Self::Drawing(drawing)),
                Err(_) if file::is_stream(path) => Ok(Self::Dot),
                Err(_) => Err(unknown_format(path, ".dot, .ron, .json, .jff, .regex, ")),
            },
        }
    }
}

impl Drawing {
    fn of(path: &Path) -> Result<Self> {
        match file::extension(path).as_str() {
            "html" | "htm" => Ok(Self::Page),
            "mmd" => Ok(Self::Mermaid),
            format @ ("svg" | "png" | "pdf") => Ok(Self::Graphviz(format.into())),
            _ => Err(unknown_format(path, "")),
        }
    }

    fn draw(&self, diagram: &Diagram<'_>, deadline: &Deadline) -> Result<Vec<u8>> {
        let too_large = |why: diagrams::TooLarge| Error::new(ErrorKind::TooLarge, why.to_string());
        match self {
            Self::Page => Ok(diagram.to_html().into_bytes()),
            Self::Mermaid => Ok(diagram.to_mermaid().map_err(too_large)?.into_bytes()),
            Self::Graphviz(format) => {
                graphviz::run(&diagram.to_graphviz().map_err(too_large)?, format, deadline)
            }
        }
    }
}

fn unknown_format(path: &Path, others: &str) -> Error {
    let message =
        format!("end the name in {others}.html, .mmd, .svg, .png or .pdf to choose a format");
    Error::new(ErrorKind::Unsupported, message).in_file(&source::name_of(path))
}

/// Writes a model atomically, in the format that the extension names: `.dot`, `.ron`, `.json`,
/// `.jff`, `.regex`, or one of [`write_diagram`].
///
/// # Errors
/// As for [`check_output_path`], [`to_jflap`], [`to_regex`] and [`write_diagram`].
pub fn write_model(path: impl AsRef<Path>, machine: &Machine) -> Result<()> {
    write_model_with(path, machine, |diagram| diagram)
}

/// Like [`write_model`], but if the format is a picture or a page, `adjust` chooses how it looks.
///
/// # Errors
/// As for [`write_model`].
pub fn write_model_with(
    path: impl AsRef<Path>,
    machine: &Machine,
    adjust: impl FnOnce(Diagram<'_>) -> Diagram<'_>,
) -> Result<()> {
    write_model_within(path, machine, &Budget::default(), adjust)
}

/// Like [`write_model_with`], but a picture or a regular expression gets less than a second once
/// the budget's time is up.
///
/// # Errors
/// [`ErrorKind::Stopped`] if that is too little, and as for [`write_model`].
pub fn write_model_within(
    path: impl AsRef<Path>,
    machine: &Machine,
    budget: &Budget,
    adjust: impl FnOnce(Diagram<'_>) -> Diagram<'_>,
) -> Result<()> {
    let deadline = Deadline::start(budget);
    let contents = match Destination::of(path.as_ref())? {
        Destination::Dot => dot::to_dot(machine).into_bytes(),
        Destination::Stored(notation) => layout::write(machine, notation)?.into_bytes(),
        Destination::Jflap => to_jflap(machine)?.into_bytes(),
        Destination::Regex => (regex::write(machine, &deadline)? + "\n").into_bytes(),
        Destination::Drawing(drawing) => {
            let (machine, title) = (named_as_in_dot(machine), path.as_ref().file_stem());
            let diagram = Diagram::new(&machine).title(title.unwrap_or_default().to_string_lossy());
            drawing.draw(&adjust(diagram), &deadline)?
        }
    };
    file::write_file(path, contents)
}

/// Gives states that have no names the numbers that they have in DOT.
fn named_as_in_dot(machine: &Machine) -> Cow<'_, Machine> {
    let mut named = Cow::Borrowed(machine);
    if !machine.has_state_names() {
        _ = named.to_mut().set_state_names(dot::node_names(&dot::breadth_first(machine)));
    }
    named
}

/// Writes a diagram atomically: as a page for `.html`, as Mermaid for `.mmd`, or through Graphviz
/// for `.svg`, `.png` and `.pdf`.
///
/// # Errors
/// If the extension is none of these or the place is not writable, and as for [`to_svg`].
pub fn write_diagram(path: impl AsRef<Path>, diagram: &Diagram<'_>) -> Result<()> {
    file::write_file(&path, Drawing::of(path.as_ref())?.draw(diagram, &Deadline::none())?)
}

/// Whether the extension is one that [`write_diagram`] takes.
pub fn is_diagram_path(path: impl AsRef<Path>) -> bool {
    Drawing::of(path.as_ref()).is_ok()
}

/// Draws a machine, folded, as an `<svg>` element. State `n` has the title `sn`.
///
/// # Errors
/// [`ErrorKind::GraphvizMissing`] if `dot` is not on the `PATH`, and [`ErrorKind::TooLarge`] for a
/// machine that it cannot lay out.
pub fn to_svg(machine: &Machine) -> Result<String> {
    let svg = Drawing::Graphviz("svg".into()).draw(&Diagram::new(machine), &Deadline::none())?;
    let svg = String::from_utf8_lossy(&svg);
    Ok(svg[svg.find("<svg").unwrap_or(0)..].to_owned())
}

/// Checks that [`write_model`] could write here, and changes nothing. Call it before a long run.
///
/// # Errors
/// If the extension names no format, the place is not writable, or a picture is asked for and
/// Graphviz is missing.
pub fn check_output_path(path: impl AsRef<Path>) -> Result<()> {
    file::check_writable(&path)?;
    if let Destination::Drawing(Drawing::Graphviz(format)) = Destination::of(path.as_ref())? {
        graphviz::run("digraph {}", &format, &Deadline::none())?;
    }
    Ok(())
}
