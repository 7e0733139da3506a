//! How well a model answers the labelled examples of a sample.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use automata_core::{Kind, Machine, Origin, Sample};
use itertools::Itertools;

/// The confusion table lists this many pairs of a label and a wrong answer, and as many right.
const MOST_PAIRS: usize = 12;

#[derive(Debug)]
pub(super) struct Score<'a> {
    kind: Kind,
    examples: Tally,
    outputs: Tally,
    /// How often each label met each answer.
    confusion: BTreeMap<[&'a str; 2], u64>,
    first_mistake: Option<Origin>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    right: u64,
    all: u64,
}

impl<'a> Score<'a> {
    /// Scores a machine that has the sample's inputs. A trace is right if all its outputs are.
    pub(super) fn of(machine: &'a Machine, sample: &'a Sample) -> Self {
        let (examples, outputs, confusion) = Default::default();
        let mut score =
            Self { kind: machine.kind(), examples, outputs, confusion, first_mistake: None };
        for (index, example) in sample.iter().enumerate().filter(|(_, it)| it.label().is_some()) {
            let unlabelled = example.word.len() + 1 - example.outputs.len();
            let mut is_right = true;
            for (&label, answer) in
                example.outputs.iter().zip(machine.trace(example.word).skip(unlabelled))
            {
                let pair =
                    [sample.signature().outputs().name(label), machine.outputs().name(answer)];
                *score.confusion.entry(pair).or_default() += 1;
                score.outputs.add(pair[0] == pair[1]);
                is_right &= pair[0] == pair[1];
            }
            score.examples.add(is_right);
            if !is_right {
                score.first_mistake.get_or_insert_with(|| sample.origin(index));
            }
        }
        score
    }

    fn write_verdicts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells = [
            ("true positives", ["1", "1"]),
            ("false negatives", ["1", "0"]),
            ("false positives", ["0", "1"]),
            ("true negatives", ["0", "0"]),
        ];
        cells.iter().try_for_each(|(name, pair)| {
            write!(f, "\n{name:<16} {}", self.confusion.get(pair).unwrap_or(&0))
        })
    }

    fn write_classes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (heading, are_right) in [("right", true), ("wrong", false)] {
            let pairs =
                self.confusion.iter().filter(|([label, answer], _)| (label == answer) == are_right);
            let mut pairs = pairs.sorted_by_key(|&(_, count)| Reverse(count));
            for ([label, answer], count) in pairs.by_ref().take(MOST_PAIRS) {
                write!(f, "\n{heading:<16} {count} labelled {label}")?;
                if !are_right {
                    write!(f, ", answered {answer}")?;
                }
            }
            if pairs.len() > 0 {
                write!(f, "\n{heading:<16} {} others", pairs.map(|(_, count)| count).sum::<u64>())?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Score<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<16} {}", "accuracy", self.examples)?;
        if self.outputs.all != self.examples.all {
            write!(f, "\n{:<16} {}", "of single steps", self.outputs)?;
        }
        if self.kind == Kind::Dfa { self.write_verdicts(f) } else { self.write_classes(f) }?;
        self.first_mistake
            .iter()
            .try_for_each(|origin| write!(f, "\n{:<16} {origin}", "first mistake"))
    }
}

impl Tally {
    fn add(&mut self, is_right: bool) {
        self.right += u64::from(is_right);
        self.all += 1;
    }
}

/// Rounded down, so that 100% means no mistake.
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hundredths = self.right * 10_000 / self.all.max(1);
        write!(f, "{}.{:02}% ({} of {})", hundredths / 100, hundredths % 100, self.right, self.all)
    }
}
