//! The options that name a system, and the wiring that opens it.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use automata_core::{Alphabet, Kind, Machine, Simulator, System};
use oracles::{Cache, Counter};

use crate::input;
use crate::run_options::Run;

/// The system to ask.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "System")]
pub(crate) struct SystemOptions {
    /// A model file, simulated
    #[arg(long, value_name = "MODEL", required_unless_present = "regex")]
    target: Option<PathBuf>,

    /// A regular language; the whole word must match
    #[arg(long, value_name = "RE", conflicts_with = "target")]
    regex: Option<String>,

    /// The inputs
    #[arg(long, value_name = "a,b,c", value_delimiter = ',')]
    alphabet: Option<Vec<String>>,

    /// dfa, moore or mealy
    #[arg(long, value_name = "KIND")]
    kind: Option<Kind>,

    /// Do not remember answers; for a simulated target, asking again is cheaper
    #[arg(long)]
    no_cache: bool,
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
        let inputs = self.alphabet.as_ref().map(Alphabet::from_iter);
        let target = Arc::new(match &self.target {
            Some(path) => input::load_model(path, self.kind)?,
            None => oracles::regex_machine(self.regex.as_deref().unwrap_or(""), inputs.as_ref())?,
        });
        let simulator = Simulator::new(Arc::clone(&target));
        let system: Box<dyn System> = match self.no_cache {
            true => Box::new(simulator),
            false => Box::new(Cache::new(Counter::new(simulator))),
        };
        Ok(OpenSystem { system, target: Some(target) })
    }
}
