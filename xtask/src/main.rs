//! Project tasks, run as `cargo xtask TASK`.

#![allow(clippy::print_stdout, clippy::print_stderr, reason = "tasks report to the terminal")]

mod bench;
mod dist;
mod paper;
mod project;

use clap::Parser;

/// Project tasks.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the paper's worked examples and compare every cell and verdict
    ReproducePaper(paper::Args),
    /// Measure the learners
    #[command(subcommand)]
    Bench(bench::Benchmark),
    /// Build an archive with the binary, completions, a manual page and the licences
    Dist(dist::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::ReproducePaper(args) => paper::run(&args),
        Task::Bench(benchmark) => benchmark.run(),
        Task::Dist(args) => dist::run(&args),
    }
}
