//! The formats of the Abbadingo and StaMinA competitions, with a label and symbols on each line.

use automata_core::{Kind, Sample};

use super::classes::Classes;
use super::collector::Collector;
use super::detect::{PROBE, most};
use super::header::is_known_name;
use super::records::{self, Cell, Record};
use super::{Context, Split};
use crate::Result;
use crate::error::cite;
use crate::labels::{is_empty_word, is_unknown, verdict};
use crate::text::{Text, trim};

/// A title may take up this many lines.
pub(super) const TITLE_LINES: usize = 10;

/// The lines that are neither blank nor comments, trimmed.
pub(super) fn content<'a>(text: &'a Text<'_>) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    let is_comment = |line: &str| line.starts_with('#') || line.starts_with("//");
    text.lines().filter(move |(_, line)| !is_comment(line))
}

/// The first field of a trimmed line, and the rest.
#[inline]
fn first_field(line: &str) -> (&str, &str) {
    match line.as_bytes() {
        [_, b' ', b'!'..=b'~', ..] => (&line[..1], &line[2..]),
        [_, b'!'..=b'~', b' ', b'!'..=b'~', ..] => (&line[..2], &line[3..]),
        _ => line.split_once(char::is_whitespace).map_or((line, ""), |(it, rest)| (it, trim(rest))),
    }
}

/// A number, without the attributes that FlexFringe appends after a colon.
fn number(field: &str) -> Option<u64> {
    field.parse().ok().or_else(|| field.split_once(':')?.0.parse().ok())
}

/// The count of words and the size of the alphabet, if this line is a header. `1 0` is not: it is
/// the empty word.
fn header(line: &str) -> Option<(u64, u64)> {
    let (count, size) = first_field(line);
    let header =
        (count.parse().ok()?, number(size).filter(|_| !size.contains(char::is_whitespace))?);
    (header.1 > 0 || header.0 > 1).then_some(header)
}

fn stated_length(line: &str) -> Option<u64> {
    number(first_field(first_field(line).1).0)
}

fn has_its_length(line: &str) -> bool {
    stated_length(line)
        .is_some_and(|length| length.checked_add(2) == Some(line.split_whitespace().count() as u64))
}

fn has_symbols(line: &&str) -> bool {
    line.split_whitespace().nth(2).is_some()
}

pub(super) fn is_abbadingo(probe: &[&str]) -> bool {
    let body = &probe
        [probe.iter().take(TITLE_LINES).take_while(|line| stated_length(line).is_none()).count()..];
    match body.split_first().and_then(|(first, rest)| Some((header(first)?, rest))) {
        Some((_, words)) if words.iter().any(has_symbols) => {
            most(words, |line| stated_length(line).is_some())
        }
        Some(((count, size), words)) => {
            (size > 1 || count == words.len() as u64)
                && words.iter().all(|line| has_its_length(line))
        }
        None => {
            body.iter().any(has_symbols)
                && most(body, |line| has_its_length(line) && !is_signed(line))
        }
    }
}

fn is_signed(line: &str) -> bool {
    let (label, rest) = first_field(line);
    matches!(label, "+" | "-" | "?" | "−" | "–") && !rest.starts_with([',', ';', '|'])
}

/// With one field after each sign, that field is more likely a word of characters than a symbol.
pub(super) fn is_stamina(probe: &[&str]) -> bool {
    let (title, body) =
        probe.split_at(probe.iter().take(TITLE_LINES).take_while(|line| !is_signed(line)).count());
    let is_header = |line: &&str| line.contains('\t') || line.split_whitespace().all(is_known_name);
    !title.iter().any(is_header)
        && title.len() <= body.len()
        && most(body, |line| is_signed(line))
        && body.iter().any(|line| is_signed(line) && has_symbols(line))
}

pub(super) fn read_abbadingo(context: &mut Context<'_>) -> Result<Sample> {
    context.remarks.note("format: Abbadingo");
    let text = context.text;
    let mut lines = skip_title(context, |line| stated_length(line).is_some()).peekable();
    let stated = lines.peek().and_then(|(_, line)| header(line));
    let lines = lines.skip(usize::from(stated.is_some()));
    let split = |(number, line)| {
        let (label, rest) = first_field(line);
        let (length, symbols) = first_field(rest);
        let missing = || {
            text.error_on_line(number, "expected a label, then the word's length, then its symbols")
        };
        Ok(Line { number, label, length: Some(self::number(length).ok_or_else(missing)?), symbols })
    };
    let sample = collect(context, lines, split)?;
    let (words, inputs) = (sample.len() as u64, sample.signature().inputs().len() as u64);
    match stated {
        Some((count, _)) if count != words => {
            context.warn(format!("the header announces {count} words, but the file has {words}"));
        }
        Some((_, size)) if size < inputs => {
            context
                .warn(format!("the header announces {size} symbols, but the words have {inputs}"));
        }
        Some(_) => {}
        None => context
            .remarks
            .note("there is no header; the second field of a line is the word's length"),
    }
    Ok(sample)
}

pub(super) fn read_stamina(context: &mut Context<'_>) -> Result<Sample> {
    context.remarks.note("format: StaMinA");
    let text = context.text;
    let is_label = |label| is_unknown(label) || verdict(label).is_some();
    let has_classes = context.options.kind.is_some_and(|kind| kind != Kind::Dfa);
    let lines = skip_title(context, |line| has_classes || is_label(first_field(line).0));
    collect(context, lines, |(number, line)| match first_field(line) {
        (label, symbols) if has_classes || is_label(label) => {
            Ok(Line { number, label, length: None, symbols })
        }
        (label, _) => {
            Err(text
                .error_on_line(number, format!("expected +, - or ?, but found {}", cite(label))))
        }
    })
}

/// The [`content`] from the first line that `is_data`.
pub(super) fn skip_title<'a, F: Fn(&'a str) -> bool>(
    context: &mut Context<'a>,
    is_data: F,
) -> impl Iterator<Item = (usize, &'a str)> + Clone + use<'a, F> {
    let title =
        content(context.text).take(TITLE_LINES).position(|(_, line)| is_data(line)).unwrap_or(0);
    for (number, line) in content(context.text).take(title) {
        context.warn(format!("line {number}, {}, was skipped as a title", cite(line)));
    }
    content(context.text).skip(title)
}

struct Line<'a> {
    number: usize,
    label: &'a str,
    length: Option<u64>,
    symbols: &'a str,
}

impl Line<'_> {
    fn check_length(&self, text: &Text<'_>, found: usize) -> Result<()> {
        match self.length {
            Some(stated) if stated != found as u64 => {
                let message =
                    format!("the word's length is given as {stated}, but it has {found} symbols");
                Err(text.error_on_line(self.number, message))
            }
            _ => Ok(()),
        }
    }
}

fn collect<'a>(
    context: &mut Context<'a>,
    lines: impl Iterator<Item = (usize, &'a str)> + Clone,
    split: impl Fn((usize, &'a str)) -> Result<Line<'a>>,
) -> Result<Sample> {
    let text = context.text;
    if holds_traces(context, lines.clone().take(PROBE).flat_map(&split)) {
        let records = lines.map(split).map(|line| {
            let line = line?;
            let steps: Vec<_> = line.symbols.split_whitespace().map(Into::into).collect();
            line.check_length(text, steps.len())?;
            Ok(Record { line: line.number, word: Cell::List(steps), answer: Cell::from("") })
        });
        return records::assemble(context, records.collect::<Result<_>>()?);
    }
    // Most files have only yes and no, and need not be read twice to see that.
    let usual = Classes::of(context, std::iter::empty(), true);
    collect_words(text, lines.clone().map(&split), usual).or_else(|error| {
        let labels = lines.clone().map(|(number, line)| (number, first_field(line).0));
        match Classes::of(context, labels, true) {
            classes if classes.kind == usual.kind => Err(error),
            classes => collect_words(text, lines.map(split), classes),
        }
    })
}

fn collect_words<'a>(
    text: &Text<'_>,
    lines: impl Iterator<Item = Result<Line<'a>>>,
    classes: Classes,
) -> Result<Sample> {
    let mut collector = Collector::new(classes.kind);
    collector.begin_file(text);
    for line in lines {
        let line = line?;
        if line.length == Some(1) && !line.symbols.is_empty() && is_empty_word(line.symbols) {
            collector.input(line.symbols);
        } else {
            collector.inputs(line.symbols, &Split::Spaces);
        }
        line.check_length(text, collector.word_length())?;
        collector.example(text, line.number, classes.output(line.label))?;
    }
    Ok(collector.finish())
}

/// FlexFringe writes a Mealy machine's traces as words of `in/out`, all with one label.
fn holds_traces<'a>(context: &Context<'a>, probe: impl Iterator<Item = Line<'a>>) -> bool {
    let probe: Vec<_> = probe.collect();
    let mut symbols = probe.iter().flat_map(|line| line.symbols.split_whitespace()).peekable();
    let is_step = |symbol: &str| symbol.split_once('/').is_some_and(|(input, _)| !input.is_empty());
    let has_one_label = || {
        let mut labels = content(context.text).skip(1).map(|(_, line)| first_field(line).0);
        labels.all(|label| label == probe[0].label)
    };
    symbols.peek().is_some()
        && symbols.all(is_step)
        && context.options.kind.map_or_else(has_one_label, |kind| kind == Kind::Mealy)
}
