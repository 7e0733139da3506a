//! The options that name a system, and the wiring that opens it.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use automata_core::{Machine, Simulator, System};

use crate::input;
use crate::run_options::Run;

/// The system to ask.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "System")]
pub(crate) struct SystemOptions {
    /// A model file, simulated
    #[arg(long, value_name = "MODEL")]
    target: PathBuf,
}

/// A system that is ready to be asked.
pub(crate) struct OpenSystem {
    /// The system, behind its counter and cache.
    pub(crate) system: Box<dyn System>,
    /// The machine that it plays, unless it is a black box.
    pub(crate) target: Option<Arc<Machine>>,
}

impl SystemOptions {
    pub(crate) fn open(&self, _run: &Run) -> Result<OpenSystem> {
        let target = Arc::new(input::load_model(&self.target, None)?);
        let system = Box::new(Simulator::new(Arc::clone(&target)));
        Ok(OpenSystem { system, target: Some(target) })
    }
}
