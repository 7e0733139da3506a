//! Reading the models and samples that the user names.

use std::path::Path;

use anyhow::{Result, bail};
use automata_core::{Alphabet, Kind, Machine, Sample};

pub(crate) fn load_model(_path: &Path, _kind: Option<Kind>) -> Result<Machine> {
    bail!("reading models is not built yet")
}

/// How to read a sample.
#[derive(Debug, clap::Args)]
pub(crate) struct SampleArgs {}

impl SampleArgs {
    pub(crate) fn load(
        &self,
        _path: Option<&Path>,
        _kind: Option<Kind>,
        _inputs: Option<&Alphabet>,
    ) -> Result<Sample> {
        bail!("reading samples is not built yet")
    }

    pub(crate) fn has_word_lists(&self) -> bool {
        false
    }
}
