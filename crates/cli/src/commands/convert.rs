//! `autolearn convert`.

use anyhow::{Result, bail};

use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  autolearn convert model.dot -o model.svg";

/// Write a model in another format
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args) -> Result<Status> {
    bail!("this command is not built yet")
}
