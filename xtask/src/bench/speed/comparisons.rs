//! The goals that set a learner beside a peer, or beside another of ours.

use anyhow::Result;

use super::Args;
use super::contestant::Contestant::{self, Aalpy, FlexFringe, LearnLib, Ours};
use super::report::{Report, figure, usage, verdict};
use super::stopwatch::{Outcome, Stopwatch};
use super::workload::Workload::{self, Abba, Dfa, Mealy};

/// How many times as fast as its rival a learner must be, and how many times smaller.
#[derive(Clone, Copy, Debug)]
enum Goal {
    Speed(f64),
    SpeedAndMemory(f64, f64),
}
use Goal::{Speed, SpeedAndMemory};

type Row = (&'static str, Workload, Contestant<'static>, Goal);

pub(super) fn active(args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let (lstar, ttt) = ("lstar-rs --no-cache", "ttt --no-cache");
    let rows = [
        (lstar, Dfa(10_000), LearnLib("lstar-rs"), SpeedAndMemory(10.0, 5.0)),
        (lstar, Mealy(10_000), LearnLib("lstar-rs"), SpeedAndMemory(10.0, 5.0)),
        (lstar, Dfa(1000), Aalpy("lstar-rs"), Speed(10.0)),
        ("id --no-cache", Dfa(10_000), LearnLib("lstar-rs"), Speed(5.0)),
        (ttt, Dfa(10_000), LearnLib("kv"), Speed(1.0)),
        ("", Dfa(10_000), Ours(ttt), Speed(0.1)),
        ("", Dfa(10_000), Ours("ttt"), Speed(0.1)),
        ("iid", Dfa(1000), LearnLib("lstar-rs"), Speed(0.5)),
        ("ids", Dfa(1000), LearnLib("lstar-rs"), Speed(0.5)),
        ("iid --no-cache", Dfa(1000), LearnLib("lstar-rs"), Speed(0.5)),
        ("ids --no-cache", Dfa(1000), LearnLib("lstar-rs"), Speed(0.5)),
    ];
    compare("Active learners", &rows, args, stopwatch)
}

pub(super) fn passive(args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let goal = SpeedAndMemory(20.0, 20.0);
    let rows = [
        ("rpni", Abba(256, 36_992), LearnLib("rpni"), goal),
        ("rpni", Abba(512, 115_000), LearnLib("rpni"), goal),
        ("rpni", Abba(256, 36_992), Aalpy("rpni"), Speed(20.0)),
        ("edsm", Workload::abbadingo('c', 256, 36_992, args), FlexFringe, goal),
        ("edsm", Workload::abbadingo('r', 512, 87_500, args), FlexFringe, goal),
    ];
    compare("Passive learners", &rows, args, stopwatch)
}

fn compare(title: &str, rows: &[Row], args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let columns =
        ["Work", "Ours", "Beside", "Theirs", "Times as fast", "Times smaller", "Learned (theirs)"];
    let mut report = Report::new(title, &columns);
    for &(options, workload, rival, goal) in rows {
        let work = format!("{} on {workload}", Ours(options));
        if !args.picks(&work) {
            continue;
        }
        let [ours, theirs] = stopwatch.race([Ours(options), rival], workload)?;
        let [speed, memory] = ratios(&ours, &theirs, goal);
        let learned = match [&ours, &theirs].map(|it| it.measured().map(|run| &run.result)) {
            [Some(ours), Some(theirs)] if ours != theirs => format!("{ours} ({theirs})"),
            [ours, _] => ours.cloned().unwrap_or_default(),
        };
        let (ours, theirs) = (usage(&ours), usage(&theirs));
        report.row(&[&work, &ours, &rival.to_string(), &theirs, &speed, &memory, &learned]);
    }
    Ok(())
}

/// The two ratios with their verdicts. A peer that ran out of time gives none, since its driver
/// may have used that time.
fn ratios(ours: &Outcome, theirs: &Outcome, goal: Goal) -> [String; 2] {
    let (Some(ours), Some(theirs)) = (ours.measured(), theirs.measured()) else {
        return ["no verdict".into(), String::new()];
    };
    let (speed, memory) = (theirs.seconds / ours.seconds, theirs.megabytes / ours.megabytes);
    let judged =
        |ratio, goal| format!("{} (goal {goal}: {})", figure(ratio), verdict(ratio >= goal));
    match goal {
        Speed(goal) => [judged(speed, goal), figure(memory)],
        SpeedAndMemory(faster, smaller) => [judged(speed, faster), judged(memory, smaller)],
    }
}
