//! `autolearn info`.

use anyhow::{Result, bail};

use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  autolearn info words.csv";

/// Show what a model or a sample was read as
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args) -> Result<Status> {
    bail!("this command is not built yet")
}
