//! Measuring a learner on examples that it was not given.

use anyhow::Result;
use automata_core::{Budget, Example, Limit, Machine, PassiveLearner, Sample, Supervisor};
use itertools::Itertools;

use crate::failure::problem;
use crate::summary::{self, count};

/// A sample in two parts that share no word.
#[derive(Debug)]
pub(super) struct Holdout {
    training: Sample,
    aside: Sample,
}

impl Holdout {
    /// Keeps aside a share of the different words, whatever the order of the lines.
    pub(super) fn split(sample: &Sample, share: f64, seed: u64) -> Result<Self> {
        let labelled = sample.iter().filter(|example| example.label().is_some());
        let mut words =
            labelled.map(|example| example.word).sorted_unstable().dedup().collect_vec();
        if words.len() < 2 {
            let what = "--holdout needs two different labelled words, one to learn and one to test";
            return Err(problem(what, "give more examples, or leave out --holdout"));
        }
        fastrand::Rng::with_seed(seed).shuffle(&mut words);
        words.truncate(((words.len() as f64 * share).round() as usize).clamp(1, words.len() - 1));
        words.sort_unstable();
        let part = |aside: bool| {
            let belongs = |example: Example<'_>| {
                example.label().is_some() && words.binary_search(&example.word).is_ok() == aside
            };
            sample.select(|index| sample.get(index).is_some_and(belongs))
        };
        Ok(Self { training: part(false), aside: part(true) })
    }

    /// Learns from one part, and adds the accuracy on the other to the summary.
    pub(super) fn report(&self, learner: &dyn PassiveLearner, budget: Budget) -> Result<()> {
        let mut supervisor = Supervisor::default().with_budget(budget);
        let inferred = learner.infer_with(&self.training, &mut supervisor)?;
        if inferred.stopped == Some(Limit::Cancelled) {
            summary::line("holdout", format_args!("not measured: {}", Limit::Cancelled));
            return Ok(());
        }
        let machine = inferred.machine.with_inputs(self.aside.signature().inputs());
        let right = self.aside.iter().filter(|&example| self.is_right(&machine, example)).count();
        let (accuracy, aside) = (self.percent(right), count(self.aside.len() as u64, "example"));
        let states = count(machine.state_count() as u64, "state");
        summary::line(
            "holdout",
            format_args!("{accuracy} right on {aside} kept aside ({states} from the others)"),
        );
        if self.aside.iter().all(|example| example.outputs.len() == 1) {
            let commonest =
                self.aside.iter().counts_by(|example| example.label()).into_values().max();
            let guessing = self.percent(commonest.unwrap_or(0));
            summary::line("baseline", format_args!("{guessing} for the commonest label alone"));
        }
        Ok(())
    }

    /// A trace is right if all its outputs are.
    fn is_right(&self, machine: &Machine, Example { word, outputs, .. }: Example<'_>) -> bool {
        let answers = machine.trace(word).skip(word.len() + 1 - outputs.len());
        let labels = outputs.iter().map(|&label| self.aside.signature().outputs().name(label));
        labels.eq(answers.map(|answer| machine.outputs().name(answer)))
    }

    /// Rounded down, so that 100% means no mistake.
    fn percent(&self, examples: usize) -> String {
        format!("{:.1}%", (examples * 1000 / self.aside.len()) as f64 / 10.0)
    }
}

pub(super) fn parse_fraction(text: &str) -> Result<f64, &'static str> {
    let fraction = text.parse().ok().filter(|&fraction| 0.0 < fraction && fraction < 1.0);
    fraction.ok_or("give a fraction between 0 and 1, such as 0.2")
}
