//! `autolearn test`.

use std::path::PathBuf;

use anyhow::Result;
use automata_core::{
    Cost, Counterexample, EquivalenceOracle, Error, Kind, Machine, Signature, Supervisor, Symbol,
    Teacher,
};
use itertools::Itertools;
use oracles::testing::shorten;

use crate::equivalence::EquivalenceOptions;
use crate::failure::problem;
use crate::run_options::{Run, RunOptions};
use crate::status::Status;
use crate::system::SystemOptions;
use crate::watch::WatchOptions;
use crate::{input, summary, terminal};

const EXAMPLES: &str = "\
Examples:
  autolearn test server.dot --command ./server
  autolearn test redis.dot --system redis.ron --equivalence wp --extra-states 2

The inputs and the kind are the model's, unless --alphabet or --kind says otherwise.
Exit status 1 means that the system differs from the model.";

/// Test whether a system behaves as a model says
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The model file
    model: PathBuf,
    #[command(flatten)]
    system: SystemOptions,
    #[command(flatten)]
    equivalence: EquivalenceOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub(crate) fn run(args: &Args) -> Result<Status> {
    let run = args.run.begin()?;
    let model = input::load_model(&args.model, args.system.kind())?;
    let mut system = args.system.open_like(model.signature(), &run)?;
    let model = fit(&model, system.system.signature())?;
    let mut oracle = args.equivalence.oracle(&system, &run)?;

    let mut progress = WatchOptions::default().watch("test")?;
    let supervisor = Supervisor::default().with_budget(run.budget()).with_observer(&mut progress);
    let mut teacher = Teacher::supervised(&mut system.system, supervisor);
    let found = find_failure(&model, &mut oracle, &mut teacher);
    let cost = teacher.statistics().cost();
    progress.finish(None)?;
    match found {
        Ok(None) => {
            terminal::print("The system behaved as the model says in every test.")?;
            summarise(cost, &run);
            terminal::say(oracle.assurance());
            Ok(Status::Done)
        }
        Ok(Some(Counterexample { word, output, .. })) => {
            let answer = system.system.signature().outputs().name(output).to_owned();
            let is_black_box = system.target.is_none();
            // A server may take only one connection at a time.
            drop(system);
            let confirming = if is_black_box {
                confirm(args, &run, &model, &word, &answer)?
            } else {
                Cost::default()
            };
            terminal::print(describe(&model, &word, &answer))?;
            summarise(cost + confirming, &run);
            Ok(Status::Found)
        }
        Err(Error::Stopped(limit)) => {
            summarise(cost, &run);
            terminal::warn(format_args!("{limit} before the tests ended; none had failed"));
            terminal::help(summary::advice_for(limit));
            Ok(Status::Stopped)
        }
        Err(error) => Err(error.into()),
    }
}

/// The minimal model over the system's inputs.
fn fit(model: &Machine, system: &Signature) -> Result<Machine> {
    if (model.kind() == Kind::Mealy) != (system.kind() == Kind::Mealy) {
        return Err(Error::KindMismatch(model.kind(), system.kind()).into());
    }
    // A DFA rejects the words with an input that it lacks; the others say nothing about them.
    let unknown = system.inputs().names().find(|name| model.inputs().get(name).is_none());
    if let Some(name) = unknown.filter(|_| model.kind() != Kind::Dfa) {
        return Err(problem(
            format!("the model has no input `{name}`"),
            "leave it out of the alphabet",
        ));
    }
    Ok(model.with_inputs(system.inputs()).minimize())
}

/// A failing word, as short as the budget lets it be made.
fn find_failure(
    model: &Machine,
    oracle: &mut dyn EquivalenceOracle,
    teacher: &mut Teacher<'_>,
) -> automata_core::Result<Option<Counterexample>> {
    loop {
        let found = oracle.find_counterexample(model, teacher).and_then(|failure| {
            let Some(failure) = failure else { return Ok(None) };
            match shorten(model, teacher, failure.clone()) {
                Err(Error::Stopped(_)) => Ok(Some(failure)),
                shortened => shortened.map(Some),
            }
        });
        if !matches!(found, Err(Error::AnswerCorrected)) {
            return found;
        }
    }
}

/// Asks the failing word once more, past the cache, so that one slip is not reported as a fault.
fn confirm(args: &Args, run: &Run, model: &Machine, word: &[Symbol], answer: &str) -> Result<Cost> {
    let mut system = args.system.open_uncached(model.signature(), run)?.system;
    let output = match system.run(word) {
        Err(Error::Stopped(_)) => return Ok(Cost::default()),
        output => output?,
    };
    let again = system.signature().outputs().name(output);
    if again != answer {
        let (word, answers) = (model.inputs().spell(word), [answer.into(), again.into()]);
        return Err(Error::Nondeterministic { word, answers }.into());
    }
    Ok(system.cost().unwrap_or_default())
}

fn describe(model: &Machine, word: &[Symbol], answer: &str) -> String {
    let name = |output| model.outputs().name(output);
    let mut lines =
        vec![format!("The system differs from the model on: {}", model.inputs().spell(word))];
    if model.kind() != Kind::Dfa && word.len() > 1 {
        let agreed = word.iter().zip(model.trace(word).skip(1)).take(word.len() - 1);
        let mut steps = agreed
            .map(|(&input, output)| format!("{}/{}", model.inputs().name(input), name(output)));
        lines.push(format!("  after   {}", steps.join(" ")));
    }
    lines.push(format!("  model   {}", name(model.output(word))));
    lines.push(format!("  system  {answer}"));
    lines.join("\n")
}

fn summarise(cost: Cost, run: &Run) {
    let (cost, time) = (summary::cost(cost), summary::duration(run.elapsed()));
    terminal::say(format_args!("Testing took {cost} in {time}."));
}
