//! `autolearn run`.

use anyhow::{Result, bail};

use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  autolearn run abb.dot abb ba";

/// Give words to a model, or measure it on a sample
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args) -> Result<Status> {
    bail!("this command is not built yet")
}
