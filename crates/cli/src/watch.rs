//! The observer of a run, which feeds the progress line, `--explain` and `--report`.

mod progress;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use automata_core::event::Detail;
use automata_core::{Event, Learned, Machine, Observer, Signature};
use explain::{Figure, Limits, Report, Step, Transcript};

use self::progress::Progress;
use crate::output::{self, ModelOutput};
use crate::run_options::parse_count;
use crate::watchdog::Watchdog;
use crate::{summary, terminal};

/// What to show of a run.
#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct WatchOptions {
    /// Tell each step as text: on standard output with -o, and on standard error without
    #[arg(long)]
    explain: bool,

    /// Write each step to a web page that works offline
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,

    /// How many steps --explain and --report tell in full [default: 1000]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    explain_steps: Option<usize>,
}

/// Shows a run as the user asked.
pub(crate) struct Watcher {
    progress: Progress,
    limits: Limits,
    transcript: Option<Transcript<Box<dyn Write>>>,
    report: Option<(Report, PathBuf)>,
    /// The last event was a hypothesis.
    just_offered: bool,
    /// The run has sent an event, so it got past its checks of the options.
    has_begun: bool,
    /// Watches the preparation, which ends with the first event.
    watchdog: Option<Watchdog>,
    conclusion: Option<Step>,
}

impl WatchOptions {
    /// Starts to watch a run of `algorithm`. Fails now if the report could not be written later.
    pub(crate) fn watch(&self, algorithm: &str) -> Result<Watcher> {
        self.report.iter().try_for_each(|path| output::check_text(path, "--report"))?;
        let mut limits = Limits::default();
        limits.steps = self.explain_steps.unwrap_or(limits.steps);
        let report = || Report::new(format!("Learning with {algorithm}")).with_limits(limits);
        // An explanation on the same screen would tear the progress line.
        let redraw = terminal::can_redraw() && !self.explain;
        Ok(Watcher {
            progress: Progress::start(redraw),
            limits,
            transcript: self.explain.then(|| transcript(terminal::Stderr, limits)),
            report: self.report.clone().map(|path| (report(), path)),
            just_offered: false,
            has_begun: false,
            watchdog: None,
            conclusion: None,
        })
    }
}

impl Watcher {
    /// Keeps `watchdog` until the run begins, since from then on the run checks its budget itself.
    pub(crate) fn after(self, watchdog: Watchdog) -> Self {
        Self { watchdog: Some(watchdog), ..self }
    }

    /// Moves the explanation to standard output if the model does not need it.
    pub(crate) fn beside(mut self, model: &ModelOutput) -> Self {
        if self.transcript.is_some() && model.path().is_some() {
            self.transcript = Some(transcript(terminal::Stdout, self.limits));
        }
        self
    }

    /// Has the last step tell the final counts, and how far the result can be trusted.
    pub(crate) fn conclude(&mut self, learned: &Learned, assurance: &str) {
        let text = if learned.stopped.is_some() { &learned.assurance } else { assurance };
        let step = result_step(&learned.machine).text(text);
        self.conclusion = Some(step.statistics(&learned.statistics));
    }

    /// Clears the progress line and writes the report. Call it whether or not the run failed,
    /// with its result if it has one.
    pub(crate) fn finish(self, result: Option<&Machine>) -> Result<()> {
        let Self { progress, transcript, report, conclusion, has_begun, watchdog, .. } = self;
        drop((watchdog, progress));
        if result.is_none() && !has_begun {
            return Ok(());
        }
        let last_step = || match result {
            Some(machine) => conclusion
                .clone()
                .unwrap_or_else(|| result_step(machine))
                .figure(Figure::machine(machine)),
            None => Step::new("No result").text("The run ended here with an error."),
        };
        let told = transcript.map_or(Ok(()), |mut transcript| {
            transcript.push(&last_step());
            transcript.finish().map(drop).context("cannot write the explanation")
        });
        if let Some((mut report, path)) = report {
            report.push(last_step());
            output::write_text(&path, &report.to_page())?;
        }
        told
    }

    fn explainers(&mut self) -> impl Iterator<Item = &mut dyn Observer> {
        let transcript = self.transcript.iter_mut().map(|transcript| transcript as _);
        transcript.chain(self.report.iter_mut().map(|(report, _)| report as _))
    }
}

impl Observer for Watcher {
    fn observe(&mut self, event: &Event<'_>, signature: &Signature) {
        (self.has_begun, self.watchdog) = (true, None);
        match *event {
            Event::Progress { states, statistics } => {
                return self.progress.update(states, statistics);
            }
            Event::Testing { done, planned } => return self.progress.update_testing(done, planned),
            Event::Hypothesis { machine, statistics } => {
                self.progress.update(machine.state_count(), statistics)
            }
            Event::Counterexample { .. } => self.progress.end_testing(),
            Event::Note(note) if self.transcript.is_none() => terminal::note(note),
            _ => {}
        }
        // The hypothesis after the last example is offered again for the first round.
        let offered = matches!(event, Event::Hypothesis { .. });
        if !(std::mem::replace(&mut self.just_offered, offered) && offered) {
            self.explainers().for_each(|explainer| explainer.observe(event, signature));
        }
    }

    fn detail(&self) -> Detail {
        match (&self.transcript, &self.report) {
            (Some(transcript), _) => transcript.detail(),
            (None, Some((report, _))) => report.detail(),
            (None, None) => Detail::Rounds,
        }
    }
}

fn transcript(writer: impl Write + 'static, limits: Limits) -> Transcript<Box<dyn Write>> {
    Transcript::<Box<dyn Write>>::new(Box::new(writer)).with_limits(limits)
}

fn result_step(machine: &Machine) -> Step {
    let states = summary::count(machine.state_count() as u64, "state");
    Step::new("Result")
        .text(format!("The model is a {} with {states}, numbered breadth-first.", machine.kind()))
}
