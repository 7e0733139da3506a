//! `autolearn serve`.

use anyhow::{Result, bail};

use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  autolearn serve model.dot --listen 127.0.0.1:7000";

/// Play a model over the line protocol
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args) -> Result<Status> {
    bail!("this command is not built yet")
}
