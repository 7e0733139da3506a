//! What every long run has: budgets, a seed, threads and a clock.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use autolearn::{Budget, Options};
use rayon::ThreadPoolBuilder;

use crate::status::Status;
use crate::watchdog::Watchdog;
use crate::{interrupt, notices, output, summary, terminal};

/// The budgets, the seed and the threads.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Budgets and threads")]
pub(crate) struct RunOptions {
    /// Stop before the model grows beyond N states [default for a black box: 1000]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_states: Option<usize>,

    /// Stop when N queries have reached the system
    #[arg(long, value_name = "N")]
    max_queries: Option<u64>,

    /// Stop after N seconds
    #[arg(long, value_name = "N", value_parser = parse_seconds, allow_negative_numbers = true)]
    max_seconds: Option<Duration>,

    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Threads, and instances of a command [default: a thread for each core, and one instance]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

/// A run that has begun.
#[derive(Debug)]
pub(crate) struct Run {
    seed: u64,
    /// `--jobs`, if it was given.
    pub(crate) jobs: Option<usize>,
    budget: Budget,
    started: Instant,
}

impl RunOptions {
    /// Starts the thread pool now, with this thread in it. That suits a learner whose jobs take less
    /// time than handing them over. Call it before [`begin`](Self::begin).
    pub(crate) fn join_pool(&self) -> Result<()> {
        self.start_pool(ThreadPoolBuilder::new().use_current_thread())
    }

    fn start_pool(&self, pool: ThreadPoolBuilder) -> Result<()> {
        let pool = pool.num_threads(self.jobs.map_or(0, usize::from));
        pool.build_global().context("cannot start the threads")
    }

    /// Starts the clock, sizes the thread pool and listens for Ctrl-C. Call it once.
    pub(crate) fn begin(&self) -> Result<Run> {
        let jobs = self.jobs.map(usize::from);
        if jobs.is_some() && rayon::current_thread_index().is_none() {
            self.start_pool(ThreadPoolBuilder::new())?;
        }
        let mut budget = Budget::default().cancelled_by(interrupt::listen()?);
        if let Some(states) = self.max_states {
            budget = budget.max_states(states);
        }
        if let Some(queries) = self.max_queries {
            budget = budget.max_queries(queries);
        }
        if let Some(time) = self.max_seconds {
            budget = budget.max_time(time);
        }
        output::draw_within(budget.clone());
        Ok(Run { seed: self.seed, jobs, budget, started: Instant::now() })
    }

    /// Like [`begin`](Self::begin), for a run that asks a system. The watchdog holds its preparation
    /// to the budget, so give it to the watcher.
    pub(crate) fn begin_asking(&self) -> Result<(Run, Watchdog)> {
        let run = self.begin()?;
        let watchdog = Watchdog::start(run.budget(), |limit| {
            terminal::warn(format_args!(
                "{limit} before the system was asked, so there is no result"
            ));
            terminal::help(summary::advice_for(limit));
            Status::Stopped
        });
        Ok((run, watchdog))
    }
}

impl Run {
    /// The limits that the user set, and Ctrl-C.
    pub(crate) fn budget(&self) -> Budget {
        self.budget.clone()
    }

    /// The options that every job has.
    pub(crate) fn options<'a>(&self) -> Options<'a> {
        Options::new().seed(self.seed).budget(self.budget()).on_notice(notices::listener())
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }
}

/// Reads a whole number above zero.
pub(crate) fn parse_count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("give a whole number of 1 or more")
}

/// Reads a positive number of seconds, which may have a fraction.
pub(crate) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or("give a positive number of seconds, such as 0.5 or 60")
}

pub(crate) fn parse_fraction(text: &str) -> Result<f64, &'static str> {
    let fraction = text.parse().ok().filter(|&fraction| 0.0 < fraction && fraction < 1.0);
    fraction.ok_or("give a fraction between 0 and 1, such as 0.2")
}
