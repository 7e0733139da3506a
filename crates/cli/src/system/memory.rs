//! The options that say where answers are kept.

use std::path::PathBuf;

use anyhow::Result;
use automata_core::System;
use oracles::Cache;

use super::first_warnings;
use crate::{output, summary, terminal};

#[derive(Debug, clap::Args)]
pub(super) struct MemoryOptions {
    /// Keep every answer on disk, and resume from it
    #[arg(long, value_name = "FILE")]
    cache: Option<PathBuf>,

    /// Do not remember answers; for a simulated target, asking again is cheaper
    #[arg(long, conflicts_with = "cache")]
    no_cache: bool,
}

impl MemoryOptions {
    pub(super) const NONE: Self = Self { cache: None, no_cache: true };

    pub(super) fn is_off(&self) -> bool {
        self.no_cache
    }

    /// Puts the cache, if there is to be one, in front of `system`.
    pub(super) fn wrap(&self, system: impl System + 'static) -> Result<Box<dyn System>> {
        let cache = match &self.cache {
            _ if self.no_cache => return Ok(Box::new(system)),
            None => Cache::new(system),
            Some(path) => {
                output::claim(path, "--cache")?;
                let cache = Cache::open(system, path)?;
                if let answers @ 1.. = cache.earlier_answers() {
                    let answers = summary::count(answers as u64, "answer");
                    terminal::note(format_args!("resuming with {answers} from {}", path.display()));
                }
                cache
            }
        };
        Ok(Box::new(cache.with_spot_checks().on_warning(first_warnings("wrong answers"))))
    }
}
