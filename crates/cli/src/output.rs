//! The files that a command writes. Each is tried before the run, and replaced whole after it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use automata_core::{Machine, Statistics};
use serde::Serialize;

/// Where the model goes.
#[derive(Debug, clap::Args)]
pub(crate) struct ModelOutput {
    /// Write the model here, as .dot, .ron, .json, .svg, .png or .pdf [default: DOT on standard
    /// output]
    #[arg(long, short, value_name = "MODEL", help_heading = "Output")]
    output: Option<PathBuf>,
}

impl ModelOutput {
    /// The file, unless the model goes to standard output.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// Fails now if [`write`](Self::write) would fail later.
    pub(crate) fn check(&self) -> Result<()> {
        Ok(())
    }

    pub(crate) fn write(&self, _machine: &Machine) -> Result<()> {
        bail!("writing models is not built yet")
    }
}

/// Where the counts go.
#[derive(Debug, clap::Args)]
pub(crate) struct StatsOutput {
    /// Write the counts here
    #[arg(long, value_name = "FILE.json", help_heading = "Output")]
    stats: Option<PathBuf>,
}

/// The contents of `--stats`.
#[derive(Debug, Serialize)]
pub(crate) struct Stats<'a> {
    pub(crate) algorithm: &'a str,
    pub(crate) states: usize,
    #[serde(rename = "seconds", serialize_with = "as_seconds")]
    pub(crate) time: Duration,
    /// What was asked, if there was a system to ask.
    #[serde(flatten)]
    pub(crate) statistics: Option<Statistics>,
}

fn as_seconds<S: serde::Serializer>(time: &Duration, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(time.as_micros() as f64 / 1e6)
}

impl StatsOutput {
    /// Fails now if [`write`](Self::write) would fail later.
    pub(crate) fn check(&self) -> Result<()> {
        Ok(())
    }

    /// Writes [`Stats`], or a struct that flattens them among more fields.
    pub(crate) fn write(&self, stats: &impl Serialize) -> Result<()> {
        let Some(path) = &self.stats else { return Ok(()) };
        Ok(std::fs::write(path, serde_json::to_string_pretty(stats)? + "\n")?)
    }
}
