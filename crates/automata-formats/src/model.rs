//! Reading and writing models, with one module for each format.

mod builder;
mod determinize;
mod dot;
mod jflap;
mod options;
mod shorthand;
mod stored;
mod transition;
pub(crate) mod write;

use std::path::Path;

use automata_core::Machine;

pub use options::{Commas, ModelOptions, Shorthand};

use crate::decode::decode;
use crate::error::{ErrorKind, Result};
use crate::loaded::{Loaded, Remarks};
use crate::notation::Notation;
use crate::text::{self, Text};
use crate::{foreign, source, xml};

/// Reads a model from a DOT, RON, JSON or JFLAP file, or from standard input if the path is `-`.
///
/// # Errors
/// If the file cannot be read, and as for [`parse_model`].
pub fn read_model(path: impl AsRef<Path>, options: &ModelOptions) -> Result<Loaded<Machine>> {
    parse_model(&source::name_of(path.as_ref()), source::read_bytes(path)?, options)
}

/// Reads a model from the contents of a file. Messages call it `name`.
///
/// The inputs and the states keep the order in which the file first mentions them, except that the
/// initial state comes first.
///
/// # Errors
/// If the contents are malformed, ambiguous or too large, or the machine is not deterministic.
pub fn parse_model(
    name: &str,
    contents: impl AsRef<[u8]>,
    options: &ModelOptions,
) -> Result<Loaded<Machine>> {
    let mut remarks = Remarks::default();
    let text = decode(
        name,
        contents.as_ref(),
        options.encoding.as_deref(),
        options.spelling,
        &mut remarks,
    )?;
    foreign::refuse(&text)?;
    let machine = if text.lines().next().is_none() {
        Err(text.error("the file is empty"))
    } else if xml::root(&text).is_some_and(|root| root == "log") {
        Err(text
            .error("this is an event log in XES, not a model")
            .with_kind(ErrorKind::Unsupported))
    } else if text.body().trim_start().starts_with('<') {
        jflap::read(&text, options, &mut remarks)
    } else if let Some(notation) = stored::notation(&text) {
        stored::read(&text, notation, options, &mut remarks)
    } else {
        dot::read(&text, options, &mut remarks)
    };
    Ok(remarks.into_loaded(machine?))
}

/// Whether a file holds a model rather than a sample, judged by its name and its first lines.
pub fn looks_like_model(name: &str, contents: impl AsRef<[u8]>) -> bool {
    let text = decode(name, contents.as_ref(), None, None, &mut Remarks::default());
    text.map_or_else(|_| has_model_extension(name), |text| is_model(&text))
}

pub(crate) fn is_model(text: &Text<'_>) -> bool {
    let body = text.body().trim_start();
    let has_key = |key| body.contains(&format!("\"{key}\"")) || body.contains(&format!("{key}:"));
    has_model_extension(text.name)
        || xml::root(text)
            .is_some_and(|root| root == "structure" || root != "log" && body.starts_with("<?xml"))
        || dot::has_header(text)
        || (Notation::of(text).is_some() && has_key("transitions") && has_key("states"))
}

/// Whether a file name ends in an extension that only models have: those of DOT and JFLAP.
pub fn has_model_extension(name: &str) -> bool {
    matches!(text::extension(name).as_str(), "dot" | "gv" | "jff" | "jflap")
}
