//! `autolearn diff`.

use anyhow::{Result, bail};

use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  autolearn diff old.dot new.dot";

/// Find a shortest word on which two models differ
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args) -> Result<Status> {
    bail!("this command is not built yet")
}
