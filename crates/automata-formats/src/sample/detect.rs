//! Tells a sample's format from its name and its first lines.

use super::{SampleFormat, SampleOptions, lines, traces};
use crate::notation::Notation;
use crate::text::Text;
use crate::{ErrorKind, Result, file, model};

/// How many lines or rows are looked at to tell a format.
pub(super) const PROBE: usize = 200;

pub(super) fn format(text: &Text<'_>, options: &SampleOptions) -> Result<SampleFormat> {
    if model::is_model(text) {
        return Err(text.error("this is a model, not a sample").with_kind(ErrorKind::Unsupported));
    }
    let probe: Vec<_> = lines::content(text).take(PROBE).map(|(_, line)| line).collect();
    let describes_table =
        options.delimiter.is_some() || options.columns().iter().any(Option::is_some);
    Ok(match (file::extension(text.name).as_str(), notation(text)) {
        ("csv" | "tsv", _) if describes_table || !traces::are_step_cells(&probe) => {
            SampleFormat::Csv
        }
        _ if probe.is_empty() => SampleFormat::Words,
        ("ron", _) | (_, Some(Notation::Ron)) => SampleFormat::Ron,
        ("json" | "jsonl" | "ndjson", _) | (_, Some(Notation::Json)) => SampleFormat::Json,
        _ if describes_table => SampleFormat::Csv,
        _ if lines::is_abbadingo(&probe) => SampleFormat::Abbadingo,
        _ if lines::is_stamina(&probe) => SampleFormat::Stamina,
        _ if traces::are_traces(&probe) => SampleFormat::Traces,
        _ => SampleFormat::Csv,
    })
}

/// Words can be made of brackets too, so a notation needs more than its first character.
fn notation(text: &Text<'_>) -> Option<Notation> {
    let is_whole = text.body().trim_end().ends_with([']', '}', ')']) && text.body().contains('"');
    Notation::of(text).filter(|_| is_whole || text.body().contains("\":"))
}

/// Whether more than half of the items pass the test.
pub(super) fn most<T>(items: impl IntoIterator<Item = T>, test: impl FnMut(T) -> bool) -> bool {
    items.into_iter().map(test).map(|passes| if passes { 1 } else { -1 }).sum::<i64>() > 0
}
