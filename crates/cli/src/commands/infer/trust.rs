//! What the summary says about a sample, and about how far to trust its machine.

use automata_core::{Kind, Machine, Output, Sample};
use itertools::Itertools;
use tree_learners::description_ratio;

use crate::registry::Algorithm;
use crate::summary::{self, count, grouped};
use crate::terminal;

/// From this [`description_ratio`] on, machines predict little better than chance.
const MEMORISED: f64 = 0.6;

/// A smaller machine stores next to nothing, and can be judged at a glance.
const FEWEST_STATES_TO_MEMORISE: usize = 5;

/// This many examples for each state usually suffice to show that a machine is no memory of them.
const EXAMPLES_FOR_A_STATE: usize = 24;

pub(super) fn outputs_given(sample: &Sample) -> usize {
    sample.iter().map(|example| example.outputs.len()).sum()
}

/// Says what the machine was learned from.
pub(super) fn describe(sample: &Sample) {
    let labelled = sample.iter().filter(|example| example.label().is_some()).count();
    let mut parts = vec![count(labelled as u64, "example")];
    if sample.kind() == Kind::Dfa {
        let positive = sample.iter().filter(|it| it.label() == Some(Output::ACCEPT)).count();
        let [positive, negative] = [positive, labelled - positive].map(|n| grouped(n as u64));
        parts[0] += &format!(" ({positive} positive, {negative} negative)");
    }
    parts.push(count(sample.signature().inputs().len() as u64, "input"));
    if labelled < sample.len() {
        parts.push(count((sample.len() - labelled) as u64, "unlabelled word") + " left out");
    }
    summary::line("sample", parts.join(", "));
}

/// Warns if the machine is trivial, or too large to have learned much.
pub(super) fn warn_about(machine: &Machine, sample: &Sample, learner: &Algorithm, finished: bool) {
    if let Ok(only) = sample.iter().flat_map(|example| example.outputs).all_equal_value() {
        warn_of_one_label(*only, sample);
    } else if has_memorised(machine, sample) {
        terminal::warn(format_args!(
            "{} states are so many for this sample that the model has probably only memorised it",
            grouped(machine.state_count() as u64)
        ));
        let stronger = match learner.name {
            _ if !finished => "",
            "search" => ", or search for longer with --max-seconds",
            "edsm" => ", or try --algorithm search",
            _ => ", or try --algorithm edsm",
        };
        terminal::help(format!("measure it with --holdout 0.2; give more examples{stronger}"));
    }
}

fn has_memorised(machine: &Machine, sample: &Sample) -> bool {
    // A machine that is short beside a part of a large sample is short beside all of it.
    let part = machine.state_count() * EXAMPLES_FOR_A_STATE;
    let is_long_beside = |sample: &Sample| description_ratio(machine, sample) >= MEMORISED;
    machine.state_count() >= FEWEST_STATES_TO_MEMORISE
        && (sample.len() < 2 * part || is_long_beside(&sample.select(|index| index < part)))
        && is_long_beside(sample)
}

fn warn_of_one_label(label: Output, sample: &Sample) {
    if sample.kind() != Kind::Dfa {
        let label = sample.signature().outputs().name(label);
        terminal::warn(format_args!(
            "every output in the sample is `{label}`, so nothing tells two states apart and the \
             model is trivial"
        ));
        return terminal::help("add examples with other outputs");
    }
    let (missing, verb) =
        if label == Output::ACCEPT { ("negative", "accepts") } else { ("positive", "rejects") };
    terminal::warn(format_args!(
        "the sample has no {missing} words, so nothing refuses a merge and the model is trivial: \
         one state that {verb} everything"
    ));
    terminal::help(format!("add {missing} words, labelled in the sample or with --{missing} FILE"));
}
