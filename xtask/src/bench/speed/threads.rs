//! What a second thread gains on large inputs, and costs on small ones.

use anyhow::{Result, ensure};

use super::Args;
use super::contestant::Contestant::Ours;
use super::report::{Report, figure, usage, verdict};
use super::stopwatch::Stopwatch;
use super::workload::Workload::{self, Abba, Kripke};

const ON_LARGE_INPUTS: f64 = 1.5;
/// At most 5% slower.
const ON_SMALL_INPUTS: f64 = 1.0 / 1.05;

pub(super) fn run(args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let ikl = ("ikl", ["ikl --jobs 1", "ikl --jobs 2"]);
    let rpni = ("rpni", ["rpni --jobs 1", "rpni --jobs 2"]);
    let edsm = ("edsm", ["edsm --jobs 1", "edsm --jobs 2"]);
    let columns = ["Work", "One thread", "Two threads", "Times as fast", "Goal", "Verdict"];
    let mut report = Report::new("Two threads against one", &columns);
    for ((name, options), workload, goal) in [
        (ikl, Kripke(1000, 16), ON_LARGE_INPUTS),
        (rpni, Abba(512, 60_000), ON_LARGE_INPUTS),
        (edsm, Workload::abbadingo('s', 512, 60_000, args), ON_LARGE_INPUTS),
        (ikl, Kripke(100, 8), ON_SMALL_INPUTS),
        (rpni, Abba(64, 4456), ON_SMALL_INPUTS),
        (edsm, Abba(64, 4456), ON_SMALL_INPUTS),
    ] {
        let work = format!("`{name}` on {workload}");
        if !args.picks(&work) {
            continue;
        }
        let [one, two] = stopwatch.race(options.map(Ours), workload)?;
        let mut gain = None;
        if let (Some(one), Some(two)) = (one.measured(), two.measured()) {
            ensure!(
                one.fingerprint == two.fingerprint,
                "{work}: a second thread changes the result"
            );
            gain = Some(one.seconds / two.seconds);
        }
        let met = verdict(gain.is_some_and(|gain| gain >= goal));
        let gain = gain.map(figure).unwrap_or_default();
        report.row(&[&work, &usage(&one), &usage(&two), &gain, &format!("{goal:.2}"), met]);
    }
    Ok(())
}
