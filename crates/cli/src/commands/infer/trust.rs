//! What the summary says about a sample, and about how far to trust its machine.

use autolearn::{Doubt, Holdout, HoldoutBits, Inference, Kind, Machine, Output, Sample};

use crate::summary::{self, count, grouped, percent};
use crate::terminal;

/// Says what the machine was learned from.
pub(super) fn describe(sample: &Sample, machine: &Machine) {
    let inputs = count(sample.signature().inputs().len() as u64, "input");
    if let Some(frequencies) = machine.frequencies() {
        let sum = |counts: &[u32]| counts.iter().copied().map(u64::from).sum::<u64>();
        let (traces, events) =
            (sum(&frequencies.ends), count(sum(&frequencies.transitions), "event"));
        let left_out = match sample.len() as u64 - traces {
            0 => String::new(),
            others => {
                format!(", {} left out that the sample does not accept", count(others, "word"))
            }
        };
        return summary::line(
            "sample",
            format_args!("{}, {events}, {inputs}{left_out}", count(traces, "trace")),
        );
    }
    let labelled = sample.iter().filter(|example| example.label().is_some()).count();
    let mut parts = vec![count(labelled as u64, "example")];
    if sample.kind() == Kind::Dfa {
        let positive = sample.iter().filter(|it| it.label() == Some(Output::ACCEPT)).count();
        let [positive, negative] = [positive, labelled - positive].map(|n| grouped(n as u64));
        parts[0] += &format!(" ({positive} positive, {negative} negative)");
    }
    parts.push(inputs);
    if labelled < sample.len() {
        parts.push(count((sample.len() - labelled) as u64, "unlabelled word") + " left out");
    }
    summary::line("sample", parts.join(", "));
}

pub(super) fn describe_holdout(Holdout { examples, baseline, states, .. }: Holdout) {
    let (accuracy, aside) = (percent(examples, 1), count(examples.all, "example"));
    let states = count(states as u64, "state");
    let text = format!("{accuracy} right on {aside} kept aside ({states} from the others)");
    summary::line("holdout", text);
    if let Some(baseline) = baseline {
        summary::line("baseline", percent(baseline, 1) + " for the commonest label alone");
    }
}

pub(super) fn describe_bits(
    HoldoutBits { words, bits, bigram_bits, false_alarms, states, .. }: HoldoutBits,
) {
    let (aside, states) = (count(words as u64, "trace"), count(states as u64, "state"));
    summary::line(
        "holdout",
        format_args!("{bits:.2} bits each for {aside} kept aside ({states} from the others)"),
    );
    if let Some(bits) = bigram_bits {
        summary::line("baseline", format_args!("{bits:.2} bits with a bigram model"));
    }
    summary::line(
        "alarms",
        format_args!("{} of those taken for anomalous", grouped(false_alarms as u64)),
    );
}

/// Warns that the machine is trivial, or too large to have learned much.
pub(super) fn warn(doubt: &Doubt, inference: &Inference) {
    let (machine, algorithm, finished) =
        (&inference.machine, inference.algorithm, inference.stopped.is_none());
    if let Doubt::OneLabel(label) = doubt {
        return warn_of_one_label(label, machine.kind());
    } else if let Doubt::UniqueInputs(unique) = *doubt {
        let events = count(unique as u64, "event");
        terminal::warn(format_args!(
            "{events} occur only once, so many normal traces will seem anomalous"
        ));
        return terminal::help("take ids and times out of the events' names, or give more traces");
    } else if let Doubt::Disagrees(examples) = *doubt {
        let examples = count(examples as u64, "example");
        return terminal::warn(format_args!(
            "the model disagrees with {examples}, since one for the whole sample was too large for \
             a stopped run to build"
        ));
    } else if *doubt == Doubt::NoPattern {
        let labels = count(inference.mistakes.len() as u64, "label");
        terminal::warn(format_args!(
            "the model disagrees with {labels}, not far fewer than a single state would, so it has \
             probably missed the pattern"
        ));
        return terminal::help(
            "measure it with --holdout 0.2; give more examples, or search for longer with --max-seconds",
        );
    }
    terminal::warn(format_args!(
        "{} states are so many for this sample that the model has probably only memorised it",
        grouped(machine.state_count() as u64)
    ));
    let stronger = match algorithm {
        _ if !finished => "",
        "search" | "noise" => ", or search for longer with --max-seconds",
        "edsm" => ", or try --algorithm search",
        _ => ", or try --algorithm edsm",
    };
    let is_said = algorithm == "noise" || inference.simpler.is_some();
    let noise = if is_said { "" } else { "; if labels may be wrong, use --noise" };
    terminal::help(format!("measure it with --holdout 0.2; give more examples{stronger}{noise}"));
}

fn warn_of_one_label(label: &str, kind: Kind) {
    if kind != Kind::Dfa {
        terminal::warn(format_args!(
            "every output in the sample is `{label}`, so nothing tells two states apart and the \
             model is trivial"
        ));
        return terminal::help("add examples with other outputs");
    }
    let (missing, verb) =
        if label == "1" { ("negative", "accepts") } else { ("positive", "rejects") };
    terminal::warn(format_args!(
        "the sample has no {missing} words, so nothing refuses a merge and the model is trivial: \
         one state that {verb} everything"
    ));
    let other = if label == "1" { ", or leave out --algorithm and --noise" } else { "" };
    terminal::help(format!(
        "add {missing} words, labelled in the sample or with --{missing} FILE{other}"
    ));
}
