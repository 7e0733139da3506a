//! The rows that set a learner beside a peer.

use anyhow::Result;

use super::Args;
use super::contestant::Contestant::{self, Aalpy, FlexFringe, LearnLib, Ours};
use super::report::{Report, usage};
use super::stopwatch::Stopwatch;
use super::workload::Workload::{self, Abba, Dfa, Mealy};

type Row = (&'static str, Workload, Contestant<'static>);

pub(super) fn active(args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let (lstar, ttt) = ("lstar-rs --no-cache", "ttt --no-cache");
    let rows = [
        (lstar, Dfa(10_000), LearnLib("lstar-rs")),
        (lstar, Mealy(10_000), LearnLib("lstar-rs")),
        (lstar, Dfa(1000), Aalpy("lstar-rs")),
        ("id --no-cache", Dfa(10_000), LearnLib("lstar-rs")),
        (ttt, Dfa(10_000), LearnLib("kv")),
        ("lstar-rs", Dfa(10_000), LearnLib("lstar-rs")),
        ("", Dfa(10_000), LearnLib("lstar-rs")),
        ("iid", Dfa(1000), LearnLib("lstar-rs")),
        ("ids", Dfa(1000), LearnLib("lstar-rs")),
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
        let [speed, memory] = theirs.against(&ours);
        let learned = match [&ours, &theirs].map(|it| it.measured().map(|run| &run.result)) {
            [Some(ours), Some(theirs)] if ours != theirs => format!("{ours} ({theirs})"),
            [ours, _] => ours.cloned().unwrap_or_default(),
        };
        let (ours, theirs) = (usage(&ours), usage(&theirs));
        report.row(&[&work, &ours, &rival.to_string(), &theirs, &speed, &memory, &learned]);
    }
    Ok(())
}
