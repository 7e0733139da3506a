//! Runs through `autolearn` itself, so that every learner in its registry is measured.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use automata_core::{Cost, Kind};
use automata_formats::{ModelOptions, read_model};
use serde::Deserialize;

use super::models::Model;
use super::table::{Column, Run};
use super::{Args, Table};
use crate::project;

const BUDGET_RAN_OUT: i32 = 4;

#[derive(Deserialize)]
struct Algorithm {
    name: String,
    family: String,
    kinds: Vec<Kind>,
    needs_target: bool,
}

#[derive(Deserialize)]
struct Stats {
    learning: Cost,
    testing: Cost,
}

pub(super) struct CommandLine<'a> {
    binary: PathBuf,
    args: &'a Args,
}

impl<'a> CommandLine<'a> {
    pub(super) fn new(args: &'a Args) -> Result<Self> {
        Ok(Self { binary: project::release_binary()?, args })
    }

    pub(super) fn columns(&self, table: Table, models: &[Model]) -> Result<Vec<Column>> {
        let mut learners = self.learners(models)?;
        if table == Table::Unaided && self.args.learners.is_empty() {
            learners.truncate(1);
        }
        let seeds = if table == Table::Exact { 1 } else { self.args.seeds };
        let column = |name: &String| {
            Column::measure(name, models, seeds, |model, seed| self.learn(table, name, model, seed))
        };
        learners.iter().map(column).collect()
    }

    /// The default comes first.
    fn learners(&self, models: &[Model]) -> Result<Vec<String>> {
        if !self.args.learners.is_empty() {
            return Ok(self.args.learners.clone());
        }
        let listing = Command::new(&self.binary).args(["algorithms", "--json"]).output()?;
        let mut algorithms: Vec<Algorithm> = serde_json::from_slice(&listing.stdout)?;
        algorithms.retain(|algorithm| {
            let learns = |model: &Model| algorithm.kinds.contains(&model.machine.kind());
            algorithm.family != "passive" && !algorithm.needs_target && models.iter().all(learns)
        });
        Ok(algorithms.into_iter().map(|algorithm| algorithm.name).collect())
    }

    fn learn(&self, table: Table, learner: &str, model: &Model, seed: u64) -> Result<Run> {
        let scratch = tempfile::tempdir()?;
        let (learned, stats) =
            (scratch.path().join("model.dot"), scratch.path().join("stats.json"));
        let mut command = Command::new(&self.binary);
        command.args(["learn", "--algorithm", learner, "--seed", &seed.to_string()]);
        command.args(["--max-seconds", &self.args.max_seconds.to_string()]);
        command.arg("--target").arg(&model.path).arg("-o").arg(&learned).arg("--stats").arg(&stats);
        command.args(["--equivalence", if table == Table::Exact { "exact" } else { "auto" }]);
        if table == Table::BlackBox {
            command.arg("--stop-at").arg(&model.path);
        }
        let output = command.output()?;
        ensure!(
            matches!(output.status.code(), Some(0 | BUDGET_RAN_OUT)),
            "{learner} failed on {}: {}",
            model.name,
            String::from_utf8_lossy(&output.stderr)
        );
        let Stats { learning, testing } = serde_json::from_slice(&fs::read(stats)?)?;
        let learned = read_model(learned, &ModelOptions::default())?.value;
        let is_right = learned.difference(&model.machine)?.is_none();
        Ok(Run { cost: (learning + testing).total(), is_right })
    }
}
