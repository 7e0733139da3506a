//! The `autolearn` command line: arguments and presentation. The crate `autolearn` does the work.

mod advice;
mod algorithm;
mod commands;
mod equivalence;
mod failure;
mod file_advice;
mod input;
mod interrupt;
mod learning;
mod models;
mod notices;
mod output;
mod run_options;
mod status;
mod summary;
mod system;
mod terminal;
mod watch;
mod watchdog;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    commands::Cli::parse().run().unwrap_or_else(advice::present).into()
}
