//! The rows that are timed in this process: RPNII's gain over a fresh RPNI, and testing.

use std::time::Instant;

use anyhow::{Result, ensure};
use autolearn::{Options, Verdict};
use automata_core::{Machine, PassiveLearner, Sample, Simulator};
use tree_learners::{IncrementalRpni, Rpni};

use super::Args;
use super::abbadingo::Problem;
use super::report::{Report, figure, median};
use super::workload::Workload::{Abba, Counter};
use super::workload::counter;

/// One test is so little work that this shows how long the tester prepares.
pub(super) fn testing(args: &Args) -> Result<()> {
    let mut report = Report::new("Testing", &["Work", "Takes", "µs for each state"]);
    for states in [2000, 10_000, 200_000] {
        let work = format!("`test --tests 1` on {}", Counter(states));
        if !args.picks(&work) {
            continue;
        }
        let model = counter(states)?;
        let test = || Ok(Options::new().tests(1).test(&model, Simulator::new(model.clone()))?);
        let (seconds, tested) = timed(args.runs, test)?;
        ensure!(matches!(tested.verdict, Verdict::Passed { .. }), "{work}: the model failed");
        let each = figure(seconds * 1e6 / states as f64);
        report.row(&[&work, &format!("{} s", figure(seconds)), &each]);
    }
    Ok(())
}

pub(super) fn rpnii(args: &Args) -> Result<()> {
    let (size, words) = (64, 10_000);
    let work = format!("`rpnii` on {}, one example at a time", Abba(size, words));
    if !args.picks(&work) {
        return Ok(());
    }
    let sample = Problem::generate(size, words, args.seed)?.training;
    let mut times = (Vec::new(), Vec::new());
    for _ in 0..args.runs {
        let (incremental, ours) = timed(1, || one_at_a_time(&sample))?;
        let (fresh, theirs) = timed(1, || from_scratch_each_time(&sample))?;
        ensure!(ours.difference(&theirs)?.is_none(), "RPNII and RPNI end on different machines");
        times.extend([(incremental, fresh)]);
    }
    let (incremental, fresh) = (median(times.0), median(times.1));
    let gain = fresh / incremental;
    let columns = ["Work", "RPNII", "A fresh RPNI each time", "Times as fast"];
    let [incremental, fresh] = [incremental, fresh].map(|seconds| format!("{} s", figure(seconds)));
    Report::new("RPNII", &columns).row(&[&work, &incremental, &fresh, &figure(gain)]);
    Ok(())
}

fn one_at_a_time(sample: &Sample) -> Result<Machine> {
    let mut learner = IncrementalRpni::new(sample.signature().clone());
    for example in sample.iter() {
        learner.add_example(example.word, example.outputs)?;
    }
    Ok(learner.hypothesis().clone())
}

fn from_scratch_each_time(sample: &Sample) -> Result<Machine> {
    let mut so_far = Sample::new(sample.signature().clone());
    let mut hypothesis = Rpni.infer(&so_far)?;
    for example in sample.iter() {
        so_far.push(example.word, example.outputs)?;
        if example.label() != Some(hypothesis.output(example.word)) {
            hypothesis = Rpni.infer(&so_far)?;
        }
    }
    Ok(hypothesis)
}

/// The median seconds of `runs` runs, and the last result.
pub(super) fn timed<T>(runs: u16, work: impl Fn() -> Result<T>) -> Result<(f64, T)> {
    let mut times = Vec::new();
    loop {
        let started = Instant::now();
        let result = work()?;
        times.push(started.elapsed().as_secs_f64());
        if times.len() >= runs.into() {
            return Ok((median(times), result));
        }
    }
}
