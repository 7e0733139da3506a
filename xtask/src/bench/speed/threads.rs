//! What a second thread gains on large inputs, and costs on small ones.

use anyhow::{Result, ensure};

use super::Args;
use super::contestant::Contestant::Ours;
use super::report::{Report, figure, usage};
use super::stopwatch::Stopwatch;
use super::workload::Workload::{self, Abba, Kripke};

pub(super) fn run(args: &Args, stopwatch: &mut Stopwatch<'_>) -> Result<()> {
    let ikl = ("ikl", ["ikl --jobs 1", "ikl --jobs 2"]);
    let rpni = ("rpni", ["rpni --jobs 1", "rpni --jobs 2"]);
    let edsm = ("edsm", ["edsm --jobs 1", "edsm --jobs 2"]);
    let columns = ["Work", "One thread", "Two threads", "Times as fast"];
    let mut report = Report::new("Two threads against one", &columns);
    for ((name, options), workload) in [
        (ikl, Kripke(1000, 128)),
        (ikl, Kripke(1000, 16)),
        (rpni, Abba(2048, 200_000)),
        (rpni, Abba(512, 60_000)),
        (edsm, Workload::abbadingo('s', 512, 60_000, args)),
        (ikl, Kripke(100, 8)),
        (rpni, Abba(64, 4456)),
        (edsm, Abba(64, 4456)),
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
        let gain = gain.map(figure).unwrap_or_default();
        report.row(&[&work, &usage(&one), &usage(&two), &gain]);
    }
    Ok(())
}
