//! Our learners beside each other: what the defaults cost, and unusual shapes of input.

use anyhow::Result;

use super::Args;
use super::contestant::Contestant::Ours;
use super::report::{Report, usage};
use super::stopwatch::Stopwatch;
use super::workload::Workload::{self, Chain, Counter, Dfa, Pairs};

pub(super) fn run(args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let columns = ["Work", "Takes", "Beside", "Which takes", "× time", "× memory"];
    let report = &mut Report::new("Beside our own", &columns);
    compare(["lstar-rs --no-cache", "lstar-rs", "ttt", ""], Dfa(10_000), args, stopwatch, report)?;
    for workload in [Chain(300), Counter(600)] {
        compare(["lstar-rs", "", "lsharp", "ttt"], workload, args, stopwatch, report)?;
    }
    compare(["rpni", "edsm"], Pairs(10_000), args, stopwatch, report)
}

/// Runs them all in turns, and sets each against the first.
fn compare<const N: usize>(
    options: [&'static str; N],
    workload: Workload,
    args: &Args,
    stopwatch: &mut Stopwatch<'_>,
    report: &mut Report,
) -> Result<()> {
    let works = options.map(|options| format!("{} on {workload}", Ours(options)));
    if !works[1..].iter().any(|work| args.picks(work)) {
        return Ok(());
    }
    let outcomes = stopwatch.race(options.map(Ours), workload)?;
    let (name, base) = (Ours(options[0]).to_string(), &outcomes[0]);
    for (work, outcome) in works.iter().zip(&outcomes).skip(1).filter(|it| args.picks(it.0)) {
        let [time, memory] = outcome.against(base);
        report.row(&[work, &usage(outcome), &name, &usage(base), &time, &memory]);
    }
    Ok(())
}
