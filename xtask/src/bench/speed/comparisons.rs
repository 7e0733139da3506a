//! The rows that set a learner beside a peer, or beside another of ours.

use anyhow::Result;

use super::Args;
use super::contestant::Contestant::{self, Aalpy, FlexFringe, LearnLib, Ours};
use super::report::{Report, figure, usage};
use super::stopwatch::{Outcome, Stopwatch};
use super::workload::Workload::{self, Abba, Dfa, Mealy, Pairs};

type Row = (&'static str, Workload, Contestant<'static>);

pub(super) fn active(args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let (lstar, ttt) = ("lstar-rs --no-cache", "ttt --no-cache");
    let rows = [
        (lstar, Dfa(10_000), LearnLib("lstar-rs")),
        (lstar, Mealy(10_000), LearnLib("lstar-rs")),
        (lstar, Dfa(1000), Aalpy("lstar-rs")),
        ("id --no-cache", Dfa(10_000), LearnLib("lstar-rs")),
        (ttt, Dfa(10_000), LearnLib("kv")),
        ("", Dfa(10_000), Ours(ttt)),
        ("", Dfa(10_000), Ours("ttt")),
        ("iid", Dfa(1000), LearnLib("lstar-rs")),
        ("ids", Dfa(1000), LearnLib("lstar-rs")),
        ("iid --no-cache", Dfa(1000), LearnLib("lstar-rs")),
        ("ids --no-cache", Dfa(1000), LearnLib("lstar-rs")),
    ];
    compare("Active learners", &rows, args, stopwatch)
}

pub(super) fn passive(args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let rows = [
        ("rpni", Abba(256, 36_992), LearnLib("rpni")),
        ("rpni", Abba(512, 115_000), LearnLib("rpni")),
        ("rpni", Abba(256, 36_992), Aalpy("rpni")),
        ("edsm", Workload::abbadingo('c', 256, 36_992, args), FlexFringe),
        ("edsm", Workload::abbadingo('r', 512, 87_500, args), FlexFringe),
        ("edsm", Pairs(10_000), Ours("rpni")),
    ];
    compare("Passive learners", &rows, args, stopwatch)
}

fn compare(title: &str, rows: &[Row], args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let columns =
        ["Work", "Ours", "Beside", "Theirs", "Times as fast", "Times smaller", "Learned (theirs)"];
    let mut report = Report::new(title, &columns);
    for &(options, workload, rival) in rows {
        let work = format!("{} on {workload}", Ours(options));
        if !args.picks(&work) {
            continue;
        }
        let [ours, theirs] = stopwatch.race([Ours(options), rival], workload)?;
        let [speed, memory] = ratios(&ours, &theirs);
        let learned = match [&ours, &theirs].map(|it| it.measured().map(|run| &run.result)) {
            [Some(ours), Some(theirs)] if ours != theirs => format!("{ours} ({theirs})"),
            [ours, _] => ours.cloned().unwrap_or_default(),
        };
        let (ours, theirs) = (usage(&ours), usage(&theirs));
        report.row(&[&work, &ours, &rival.to_string(), &theirs, &speed, &memory, &learned]);
    }
    Ok(())
}

/// The ratios of time and memory. A peer that ran out of time gives none, since its driver may
/// have used that time.
fn ratios(ours: &Outcome, theirs: &Outcome) -> [String; 2] {
    let (Some(ours), Some(theirs)) = (ours.measured(), theirs.measured()) else {
        return Default::default();
    };
    [theirs.seconds / ours.seconds, theirs.megabytes / ours.megabytes].map(figure)
}
