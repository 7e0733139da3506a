//! The options that choose how a hypothesis is judged.

use anyhow::{Result, bail};
use automata_core::{EquivalenceOracle, ExactOracle};

use crate::run_options::Run;
use crate::system::OpenSystem;

/// How to judge a model.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Testing")]
pub(crate) struct EquivalenceOptions {}

impl EquivalenceOptions {
    /// The oracle that the user chose, or the best one for this system.
    pub(crate) fn oracle(
        &self,
        system: &OpenSystem,
        _run: &Run,
    ) -> Result<Box<dyn EquivalenceOracle>> {
        match &system.target {
            Some(target) => Ok(Box::new(ExactOracle::new(target.clone()))),
            None => bail!("testing is not built yet"),
        }
    }
}
