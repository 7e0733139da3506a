//! The gain from asking several instances of a system whose reset is slow.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use automata_core::random::RandomMachine;
use automata_core::{Cost, Kind, Machine, Statistics};
use automata_formats::{ModelOptions, read_model, write_model};
use itertools::Itertools;

use crate::project;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The model that the system plays [default: a random Mealy machine of 20 states and 5 inputs]
    #[arg(long)]
    model: Option<PathBuf>,

    /// A command that plays the model over the line protocol [default: autolearn serve]
    #[arg(long, requires = "model")]
    command: Option<String>,

    /// The seconds that a reset of `autolearn serve` takes
    #[arg(long, default_value_t = 0.01, conflicts_with = "command")]
    delay: f64,

    /// The instances to compare with one
    #[arg(long, default_value_t = 8)]
    instances: usize,

    /// The learners to run
    #[arg(long, value_delimiter = ',', default_value = "lstar")]
    algorithms: Vec<String>,

    /// More options for `autolearn learn`
    #[arg(last = true)]
    options: Vec<String>,
}

/// What every run shares.
struct Bench<'a> {
    args: &'a Args,
    autolearn: PathBuf,
    folder: &'a Path,
    model_path: PathBuf,
    target: Machine,
}

#[allow(clippy::print_stdout, reason = "the table is the result")]
pub(crate) fn run(args: &Args) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let bench = Bench::prepare(args, scratch.path())?;
    println!("| Learner | Instances | Resets | Symbols | Seconds | Speed-up |");
    println!("|---|--:|--:|--:|--:|--:|");
    for algorithm in &args.algorithms {
        let mut alone = None;
        for instances in [1, args.instances] {
            let (Cost { resets, symbols }, seconds) = bench.learn(algorithm, instances)?;
            let gain = *alone.get_or_insert(seconds) / seconds;
            println!(
                "| {algorithm} | {instances} | {resets} | {symbols} | {seconds:.1} | {gain:.1} |"
            );
        }
    }
    Ok(())
}

impl<'a> Bench<'a> {
    fn prepare(args: &'a Args, folder: &'a Path) -> Result<Self> {
        let model_path = args.model.clone().unwrap_or_else(|| folder.join("target.dot"));
        if args.model.is_none() {
            write_model(
                &model_path,
                &RandomMachine::new(Kind::Mealy, 20, 5).outputs(4).generate(1),
            )?;
        }
        let target = load(&model_path)?;
        fs::write(folder.join("inputs"), target.inputs().names().join("\n"))?;
        Ok(Self { args, autolearn: project::release_binary()?, folder, model_path, target })
    }

    /// The cost and the seconds of a whole run, whose model must be right.
    fn learn(&self, algorithm: &str, instances: usize) -> Result<(Cost, f64)> {
        // The paths reach the shell as variables, so they need no quoting.
        let serve = format!(r#""$AUTOLEARN" serve "$MODEL" --delay {}"#, self.args.delay);
        let [inputs, learned, stats] =
            ["inputs", "learned.dot", "stats.json"].map(|name| self.folder.join(name));
        let mut command = Command::new(&self.autolearn);
        command.env("AUTOLEARN", &self.autolearn).env("MODEL", &self.model_path);
        command.args(["learn", "--algorithm", algorithm, "--jobs", &instances.to_string()]);
        command.args(["--command", self.args.command.as_ref().unwrap_or(&serve)]);
        command.args(["--kind", serde_json::to_string(&self.target.kind())?.trim_matches('"')]);
        command
            .arg("--alphabet-file")
            .arg(inputs)
            .arg("-o")
            .arg(&learned)
            .arg("--stats")
            .arg(&stats);

        let started = Instant::now();
        let output = command.args(&self.args.options).output().context("cannot run autolearn")?;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        ensure!(
            load(&learned)?.difference(&self.target)?.is_none(),
            "{algorithm}'s model is wrong"
        );
        let statistics: Statistics = serde_json::from_slice(&fs::read(stats)?)?;
        Ok((statistics.cost(), seconds))
    }
}

fn load(path: &Path) -> Result<Machine> {
    Ok(read_model(path, &ModelOptions::default())?.value)
}
