//! The comparison of printed values with computed ones.

use std::collections::BTreeSet;
use std::fmt;
use std::iter::Sum;

use super::fixture::Erratum;
use super::{Chapter, Section};

/// A computed value, with the word or cell that proves it where there is one.
pub(super) struct Computed {
    pub(super) value: String,
    pub(super) proof: Option<String>,
}

impl Computed {
    pub(super) fn value(value: impl ToString) -> Self {
        Self { value: value.to_string(), proof: None }
    }

    pub(super) fn yes_if(holds: bool) -> Self {
        Self::value(if holds { "yes" } else { "no" })
    }

    pub(super) fn yes_unless(proof: Option<String>) -> Self {
        Self { value: Self::yes_if(proof.is_none()).value, proof }
    }
}

impl fmt::Display for Computed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.value)?;
        self.proof.iter().try_for_each(|proof| write!(f, " ({proof})"))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Sort {
    Cell,
    Verdict,
}

/// One value of the paper, beside ours.
pub(super) struct Comparison<'a> {
    pub(super) sort: Sort,
    pub(super) subject: &'a str,
    pub(super) printed: &'a str,
    pub(super) computed: &'a Computed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Counts {
    cells: usize,
    verdicts: usize,
    matching: usize,
    listed: usize,
    errata: usize,
    problems: usize,
}

/// Counts the comparisons of one section, and holds them against its errata.
pub(super) struct Ledger<'a> {
    errata: &'a [Erratum],
    occurred: BTreeSet<String>,
    counts: Counts,
    problems: Vec<String>,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(errata: &'a [Erratum]) -> Self {
        let counts = Counts { errata: errata.len(), ..Counts::default() };
        Self { errata, occurred: BTreeSet::new(), counts, problems: Vec::new() }
    }

    /// Books a comparison, and returns a remark if the values differ.
    pub(super) fn compare(&mut self, place: &str, comparison: &Comparison<'_>) -> Option<String> {
        let Comparison { sort, subject, printed, computed } = *comparison;
        *match sort {
            Sort::Cell => &mut self.counts.cells,
            Sort::Verdict => &mut self.counts.verdicts,
        } += 1;
        if printed == computed.value {
            self.counts.matching += 1;
            return None;
        }
        let key = format!("{place}: {subject}");
        let difference = format!("{subject}: the paper has {printed}, the run gives {computed}.");
        let lists_it = |erratum: &&Erratum| erratum.right.get(&key) == Some(&computed.value);
        let Some(erratum) = self.errata.iter().find(lists_it) else {
            return Some(self.complain(format!("{place}: {difference} No erratum lists that.")));
        };
        let explained = erratum.right.keys().any(|key| self.occurred.contains(key));
        self.counts.listed += 1;
        self.occurred.insert(key);
        let why = if explained { "It is the same mistake as before." } else { &erratum.why };
        Some(format!("Erratum. {} {why}", capitalised(&difference)))
    }

    /// Books something that makes the command fail, and returns it as a remark.
    pub(super) fn complain(&mut self, problem: String) -> String {
        let remark = format!("FAILED. {problem}");
        self.problems.push(problem);
        remark
    }

    pub(super) fn close(mut self, chapters: Vec<Chapter>) -> Section {
        let listed = self.errata.iter().flat_map(|erratum| erratum.right.keys());
        let stale = listed.filter(|&key| !self.occurred.contains(key));
        self.problems.extend(stale.map(|key| format!("{key}: this erratum does not occur.")));
        let counts = Counts { problems: self.problems.len(), ..self.counts };
        Section { chapters, counts, problems: self.problems }
    }
}

impl Counts {
    pub(super) const HEADER: [&str; 7] =
        ["example", "cells", "verdicts", "match", "listed as wrong", "errata", "failures"];

    pub(super) fn row(self, name: &str) -> Vec<String> {
        let Self { cells, verdicts, matching, listed, errata, problems } = self;
        let numbers = [cells, verdicts, matching, listed, errata, problems];
        std::iter::once(name.into()).chain(numbers.map(|number| number.to_string())).collect()
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, next| Self {
            cells: sum.cells + next.cells,
            verdicts: sum.verdicts + next.verdicts,
            matching: sum.matching + next.matching,
            listed: sum.listed + next.listed,
            errata: sum.errata + next.errata,
            problems: sum.problems + next.problems,
        })
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cells, verdicts, matching, listed, .. } = self;
        write!(f, "Of {cells} cells and {verdicts} verdicts, {matching} match, ")?;
        write!(f, "and the errata list {listed}.")
    }
}

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}
