//! Measuring contestants on a workload, once each however many rows need them.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fs;

use anyhow::Result;
use automata_core::Statistics;
use automata_formats::{ModelOptions, parse_model};
use itertools::Itertools;
use tempfile::TempDir;

use super::Args;
use super::contestant::{Contestant, Programs, STATISTICS, STDOUT};
use super::job::Job;
use super::report::{figure, median};
use super::workload::{Prepared, Workload};

/// A run this long is counted as it is, and not repeated.
const LONG_RUN_SECONDS: f64 = 10.0;
/// Short runs are repeated until they add up to this, or to the most runs, so that they span
/// about as many of the machine's slow spells as a peer's do.
const LEAST_TOTAL_SECONDS: f64 = 4.0;
const MOST_RUNS: usize = 301;
/// A slow contestant takes no further turns beside a quick one once its runs add up to this.
const MOST_TOTAL_SECONDS: f64 = 3.0 * LEAST_TOTAL_SECONDS;

/// A run whose result was right.
#[derive(Clone, Debug)]
pub(super) struct Measured {
    /// The median.
    pub(super) seconds: f64,
    pub(super) megabytes: f64,
    /// What was learned, in a few words.
    pub(super) result: String,
    /// The symbols that `autolearn` asked, or those of the sample.
    pub(super) symbols: u64,
    /// The machine and the counts, as written.
    pub(super) fingerprint: (String, Option<Statistics>),
}

#[derive(Clone, Debug)]
pub(super) enum Outcome {
    Measured(Measured),
    /// It ran out of this many seconds.
    TimedOut(f64),
    /// It crashed, or its machine is wrong.
    Failed,
    /// It is a peer that was not given.
    Absent,
}

impl Outcome {
    pub(super) fn measured(&self) -> Option<&Measured> {
        if let Self::Measured(measured) = self { Some(measured) } else { None }
    }

    /// Its time and memory as multiples of another's. A run that ran out of time gives none, since a
    /// peer's driver may have used that time.
    pub(super) fn against(&self, other: &Self) -> [String; 2] {
        let (Some(run), Some(other)) = (self.measured(), other.measured()) else {
            return Default::default();
        };
        [run.seconds / other.seconds, run.megabytes / other.megabytes].map(figure)
    }
}

#[derive(Debug)]
pub(super) struct Stopwatch<'a> {
    args: &'a Args,
    folder: TempDir,
    programs: Programs,
    workloads: HashMap<Workload, Prepared>,
    outcomes: HashMap<(Contestant<'a>, Workload), Outcome>,
}

impl<'a> Stopwatch<'a> {
    pub(super) fn new(args: &'a Args) -> Result<Self> {
        let folder = TempDir::new()?;
        let programs = Programs::build(&args.peers, folder.path())?;
        Ok(Self { args, folder, programs, workloads: HashMap::new(), outcomes: HashMap::new() })
    }

    pub(super) fn saw_a_failure(&self) -> bool {
        self.outcomes.values().any(|outcome| matches!(outcome, Outcome::Failed))
    }

    /// Measures the contestants in turns, so that a slow spell of the machine hits them alike.
    pub(super) fn race<const N: usize>(
        &mut self,
        contestants: [Contestant<'a>; N],
        workload: Workload,
    ) -> Result<[Outcome; N]> {
        if let Entry::Vacant(entry) = self.workloads.entry(workload) {
            entry.insert(workload.prepare(self.args, self.folder.path())?);
        }
        let mut to_repeat = Vec::new();
        for contestant in contestants {
            if self.outcomes.contains_key(&(contestant, workload)) {
                continue;
            }
            let job = self.job(contestant, workload)?;
            let outcome = job.as_ref().map(|job| self.first_run(job, contestant, workload));
            let outcome = outcome.unwrap_or(Ok(Outcome::Absent)).unwrap_or_else(|error| {
                eprintln!("{contestant} on {workload}: {error:#}");
                Outcome::Failed
            });
            let is_short = outcome.measured().is_some_and(|run| run.seconds < LONG_RUN_SECONDS);
            if is_short && !contestant.times_itself() {
                to_repeat.extend(job.map(|job| (contestant, job, Vec::new())));
            }
            self.outcomes.insert((contestant, workload), outcome);
        }
        while to_repeat.iter().any(|(.., times)| self.wants_more(times)) {
            for (_, job, times) in &mut to_repeat {
                if times.len() < self.args.runs.into()
                    || times.iter().sum::<f64>() < MOST_TOTAL_SECONDS
                {
                    times.push(job.time()?);
                }
            }
        }
        for (contestant, _, times) in to_repeat {
            if let Some(Outcome::Measured(run)) = self.outcomes.get_mut(&(contestant, workload)) {
                run.seconds = median(times);
            }
        }
        Ok(contestants.map(|contestant| self.outcomes[&(contestant, workload)].clone()))
    }

    fn wants_more(&self, times: &[f64]) -> bool {
        let is_brief = times.iter().sum::<f64>() < LEAST_TOTAL_SECONDS && times.len() < MOST_RUNS;
        times.len() < self.args.runs.into() || is_brief && self.args.runs > 1
    }

    fn job(&self, contestant: Contestant<'_>, workload: Workload) -> Result<Option<Job>> {
        let folder = self.folder.path().join(self.outcomes.len().to_string());
        fs::create_dir_all(&folder)?;
        let file = &self.workloads[&workload].path;
        let line = self.programs.command_line(contestant, workload, file, self.args.runs);
        Ok(line.map(|line| Job { line, folder }))
    }

    /// The run that is checked, and whose memory is measured.
    fn first_run(
        &self,
        job: &Job,
        contestant: Contestant<'_>,
        workload: Workload,
    ) -> Result<Outcome> {
        let counts = matches!(contestant, Contestant::Ours(_)) && !workload.is_sample();
        let more: &[_] = if counts { &["--stats", STATISTICS] } else { &[] };
        let Some(mut usage) = job.watch(more, self.args.timeout)? else {
            return Ok(Outcome::TimedOut(self.args.timeout.into()));
        };
        if contestant.times_itself() {
            usage.seconds = median(job.read(STDOUT)?.lines().map(str::parse).try_collect()?);
        }
        let statistics: Option<Statistics> =
            if counts { Some(serde_json::from_str(&job.read(STATISTICS)?)?) } else { None };
        let (prepared, dot) = (&self.workloads[&workload], job.read(contestant.result_file())?);
        let learned = parse_model("result.dot", &dot, &ModelOptions::default())?.value;
        let asked = statistics.map(|statistics| statistics.cost().symbols);
        Ok(Outcome::Measured(Measured {
            seconds: usage.seconds,
            megabytes: usage.megabytes,
            result: prepared.judge(&learned)?,
            symbols: asked.or(prepared.sample_symbols()).unwrap_or_default(),
            fingerprint: (dot, statistics),
        }))
    }
}
