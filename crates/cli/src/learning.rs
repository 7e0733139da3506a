//! The options and the steps that `learn` and `check` share.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use autolearn::{Error, Learned, Machine, Options, Signature, System, registry};

use crate::equivalence::EquivalenceOptions;
use crate::input::SampleArgs;
use crate::models::Models;
use crate::output::{ModelOutput, Stats, StatsOutput};
use crate::run_options::{Run, RunOptions};
use crate::system::SystemOptions;
use crate::watch::{WatchOptions, Watcher};
use crate::watchdog::Watchdog;
use crate::{algorithm, output, summary, terminal};

#[derive(Debug, clap::Args)]
pub(crate) struct LearningArgs {
    #[command(flatten)]
    system: SystemOptions,
    #[command(flatten)]
    pub(crate) model: ModelOutput,
    #[command(flatten)]
    pub(crate) stats: StatsOutput,
    #[command(flatten)]
    watch: WatchOptions,
    #[command(flatten)]
    learner: LearnerOptions,
    #[command(flatten)]
    equivalence: EquivalenceOptions,
    #[command(flatten)]
    run: RunOptions,
}

/// Which learner to run, and what to start it from.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Learner")]
struct LearnerOptions {
    /// The learner [default: frugal, which asks least]
    #[arg(long, short, value_name = "NAME", value_parser = algorithm::parser(&[registry::ACTIVE]))]
    algorithm: Option<String>,

    /// Start from an earlier model, or a folder of them, as advice; can be repeated
    #[arg(long, value_name = "PATH", num_args = 1..)]
    from: Vec<PathBuf>,

    /// Labelled words to learn from first; for id, dliq and bdliq, a word for each live state
    #[arg(long, value_name = "FILE")]
    examples: Option<PathBuf>,

    #[command(flatten)]
    sample: SampleArgs,
}

impl LearningArgs {
    /// Checks the paths to write, starts the clock, reads the earlier models and opens the system.
    pub(crate) fn begin(&self) -> Result<(Run, Watchdog, Box<dyn System>, Models)> {
        self.model.check()?;
        self.stats.check()?;
        if self.learner.algorithm.as_deref() == Some("ikl") {
            self.run.join_pool()?;
        }
        let (run, watchdog) = self.run.begin_asking()?;
        let earlier = Models::load(&self.learner.from, None)?;
        let system = earlier.open(&self.system, &run)?;
        if !earlier.files.is_empty() && self.system.needs_inputs() && !self.system.names_inputs() {
            terminal::note(
                "the inputs are those of --from; if there are new ones, give --alphabet",
            );
        }
        Ok((run, watchdog, system, earlier))
    }

    /// The library's options for a system of this signature.
    pub(crate) fn options<'a>(
        &self,
        run: &Run,
        system: &Signature,
        earlier: &Models,
    ) -> Result<Options<'a>> {
        let mut options = self.system.apply(run.options())?.algorithm(self.algorithm());
        options = options.start_from(earlier.machines.clone());
        let LearnerOptions { examples, sample, .. } = &self.learner;
        if examples.is_some() || sample.has_word_lists() {
            let (kind, inputs) = (Some(system.kind()), Some(system.inputs()));
            options = options.examples(sample.load(examples.as_deref(), kind, inputs)?);
        }
        self.equivalence.apply(options)
    }

    pub(crate) fn watcher(&self) -> Result<Watcher> {
        self.watch.watch(self.algorithm())
    }

    /// Prints the headline and the costs.
    pub(crate) fn summarise(&self, verb: &str, learned: &Learned, time: Duration) {
        summary::headline(verb, &learned.machine, self.algorithm(), time);
        summary::costs(&learned.statistics);
    }

    /// Keeps what a failed run has learned, and returns its error.
    pub(crate) fn fail(&self, error: Error, writes_model: bool, time: Duration) -> anyhow::Error {
        if let Error::Unfinished { best, .. } = &error {
            self.summarise("Failed after learning", best, time);
            let write = |model: &Machine| self.write_best(model, ModelOutput::write_unfinished);
            let written = if writes_model { write(&best.machine) } else { Ok(()) };
            if let Err(error) = written.and(self.stats.write(&self.counts(best, time))) {
                terminal::warn(format_args!("{error:#}"));
            }
            terminal::warn("the run failed, so this model is only the best so far");
        }
        self.equivalence.name_file(error)
    }

    /// Writes the model of a run that did not fail, though it may have ended early.
    pub(crate) fn write_model(&self, model: &Machine, is_finished: bool) -> Result<()> {
        if is_finished {
            self.model.write(model)
        } else {
            self.write_best(model, ModelOutput::write)
        }
    }

    /// Writes an unfinished model by `write`, unless that would replace an earlier model.
    fn write_best(
        &self,
        model: &Machine,
        write: fn(&ModelOutput, &Machine) -> Result<()>,
    ) -> Result<()> {
        let is_earlier = |path: &&Path| {
            let mut sources = self.learner.from.iter().flat_map(fs::canonicalize);
            path.canonicalize().is_ok_and(|file| sources.any(|source| file.starts_with(source)))
        };
        let Some(path) = self.model.path().filter(is_earlier) else {
            return write(&self.model, model);
        };
        // With this extension, a later run does not take it for one of a folder's models.
        let beside = path.with_added_extension("unfinished");
        output::write_text(&beside, &automata_formats::to_dot(model))?;
        let (path, beside) = (path.display(), beside.display());
        terminal::note(format_args!("{path} was kept, and the new model is in {beside}"));
        Ok(())
    }

    /// What `--stats` writes.
    pub(crate) fn counts(&self, learned: &Learned, time: Duration) -> Stats<'_> {
        let (states, statistics) = (learned.machine.state_count(), Some(learned.statistics));
        Stats { algorithm: self.algorithm(), states, time, statistics }
    }

    fn algorithm(&self) -> &str {
        self.learner.algorithm.as_deref().unwrap_or(registry::ACTIVE[0].name)
    }
}
