//! Time and memory, beside the peers. Every result is checked.

pub(super) mod abbadingo;
mod comparisons;
mod contestant;
mod growth;
mod in_process;
mod job;
mod own;
mod reading;
mod report;
mod stopwatch;
mod threads;
mod workload;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use contestant::Peers;
use stopwatch::Stopwatch;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    peers: Peers,

    /// The folder that holds `abbadingo/train.c`, `train.r` and `train.s` [default: generated
    /// problems of their sizes]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,

    /// Only these tables [default: all]
    #[arg(long, value_delimiter = ',', value_name = "TABLE,...")]
    tables: Vec<Table>,

    /// Only the rows whose first cell holds this text, such as `ttt` or `abba-256`
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,

    /// More active learners for the table of growth, by their names in `autolearn algorithms`
    #[arg(long, value_delimiter = ',', value_name = "NAME,...")]
    also: Vec<String>,

    /// Take the median of this many runs: of more if a run is very short, of one if it is long
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,

    /// End a process, ours or a peer's, after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,

    /// The seed of the workloads; the default is the first on which RPNI solves both its samples
    #[arg(long, value_name = "N", default_value_t = 3)]
    seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Table {
    /// The defaults and unusual shapes, beside our fastest learner
    Own,
    /// Active learners beside LearnLib and AALpy
    Active,
    /// Passive learners beside LearnLib, FlexFringe and AALpy
    Passive,
    /// RPNII beside a fresh RPNI after each disagreeing example
    Rpnii,
    /// Two threads beside one
    Threads,
    /// One test of a long counter
    Testing,
    /// Parsing DOT and samples
    Reading,
    /// Ten and a hundred times the states, and ten times the sample
    Growth,
}

impl Args {
    fn picks(&self, row: &str) -> bool {
        row.contains(&self.only)
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let tables = if args.tables.is_empty() { Table::value_variants() } else { &args.tables };
    let mut stopwatch = Stopwatch::new(args)?;
    for table in tables {
        match table {
            Table::Own => own::run(args, &mut stopwatch),
            Table::Active => comparisons::active(args, &mut stopwatch),
            Table::Passive => comparisons::passive(args, &mut stopwatch),
            Table::Rpnii => in_process::rpnii(args),
            Table::Threads => threads::run(args, &mut stopwatch),
            Table::Testing => in_process::testing(args),
            Table::Reading => reading::run(args),
            Table::Growth => growth::run(args, &mut stopwatch),
        }?;
    }
    ensure!(!stopwatch.saw_a_failure(), "a run failed or gave a wrong machine; see above");
    Ok(())
}
