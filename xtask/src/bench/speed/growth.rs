//! How time and memory rise with the work: the symbols asked, or those of the sample.

use anyhow::Result;

use super::Args;
use super::contestant::Contestant::Ours;
use super::report::{Report, figure, usage};
use super::stopwatch::{Measured, Stopwatch};
use super::workload::Workload::{Abba, Chain, Dfa};

pub(super) fn run<'a>(args: &'a Args, stopwatch: &mut Stopwatch<'a>) -> Result<()> {
    let targets = [Dfa(1000), Dfa(10_000), Dfa(100_000)];
    let samples = [Abba(256, 36_992), Abba(256, 369_920)];
    let columns = ["Work", "Ours", "Symbols", "× symbols", "× time", "× memory"];
    let mut report = Report::new("Growth", &columns);
    let also = args.also.iter().map(|name| (name.as_str(), &targets[..]));
    let learners = [
        ("lstar-rs --no-cache", &targets[..]),
        ("ttt --no-cache", &targets),
        ("", &targets),
        ("", &[Chain(300), Chain(1000)]),
        ("lsharp", &[Chain(100), Chain(300)]),
        ("ttt", &[Chain(100), Chain(300)]),
        ("rpni", &samples),
        ("edsm", &samples),
    ];
    for (options, workloads) in also.chain(learners) {
        let mut smaller = None;
        for &workload in workloads {
            let work = format!("{} on {workload}", Ours(options));
            if !args.picks(&work) {
                continue;
            }
            let [outcome] = stopwatch.race([Ours(options)], workload)?;
            let run = outcome.measured().cloned();
            let symbols = run.as_ref().map(|run| run.symbols.to_string()).unwrap_or_default();
            let [work_rise, time, memory] = match (&smaller, &run) {
                (Some(smaller), Some(run)) => rises(smaller, run),
                _ => Default::default(),
            };
            report.row(&[&work, &usage(&outcome), &symbols, &work_rise, &time, &memory]);
            smaller = run;
        }
    }
    Ok(())
}

fn rises(smaller: &Measured, larger: &Measured) -> [String; 3] {
    let work = larger.symbols as f64 / smaller.symbols as f64;
    let (time, memory) = (larger.seconds / smaller.seconds, larger.megabytes / smaller.megabytes);
    [work, time, memory].map(figure)
}
