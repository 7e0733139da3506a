//! Acts out a script on a sample: with RPNI or RPNII, or by hand with their splits and joins.

use anyhow::{Context, Result, bail};
use automata_core::{Event, Machine, Output, PassiveLearner, Sample, Signature, Supervisor, Word};
use explain::Step;
use tree_learners::{IncrementalRpni, Quotient, Rpni};

use super::fixture::{self, Action, Learner, Run, Words};
use super::ledger::Ledger;
use super::picture;
use super::story::Story;

struct Stage<'r> {
    learner: &'r Learner,
    story: Story,
    sample: Sample,
    incremental: Option<IncrementalRpni>,
    /// The quotient without the last join, if that was refused.
    kept: Quotient,
}

pub(super) fn act_out(run: &Run, ledger: &mut Ledger<'_>) -> Result<Vec<Step>> {
    let (Learner::Rpni(words) | Learner::Rpnii(words)) = &run.learner else {
        bail!("{:?} takes no sample", run.learner);
    };
    let story = Story::new(run)?;
    let sample = sample(story.evidence.target.signature(), words)?;
    let kept = Quotient::new(&sample)?;
    let mut stage = Stage { learner: &run.learner, story, sample, incremental: None, kept };
    for line in &run.script {
        if let Some(action) = stage.story.follow(line, ledger)? {
            stage.act(action)?;
        }
    }
    Ok(stage.story.into_steps())
}

fn sample(signature: &Signature, words: &Words) -> Result<Sample> {
    let mut sample = Sample::new(signature.clone());
    for (words, label) in [(&words.positive, Output::ACCEPT), (&words.negative, Output::REJECT)] {
        for word in fixture::words(signature.inputs(), words)? {
            sample.push(&word, &[label])?;
        }
    }
    Ok(sample)
}

impl Stage<'_> {
    fn act(&mut self, action: &Action) -> Result<()> {
        let mut quotient = self.kept.clone();
        let step = match action {
            Action::PrefixTree => {
                quotient = Quotient::new(&self.sample)?;
                Step::new("Prefix tree").text("Each prefix of a positive word is a state.")
            }
            Action::Start => {
                let machine = self.start()?;
                quotient = Quotient::of_machine(&self.sample, &machine)?;
                Step::new("Result").text("This is RPNI's quotient of the prefix tree.")
            }
            Action::Example(word, label) => {
                let machine = self.learn_from(word, label)?;
                quotient = Quotient::of_machine(&self.sample, &machine)?;
                Step::new("Result").text("This is RPNII's quotient of the prefix tree.")
            }
            Action::Receive(text, label) => {
                let (word, output) = self.add_to_sample(text, label)?;
                let machine = quotient.machine().context("the quotient is not deterministic")?;
                self.story.evidence.agreed = Some(machine.output(&word) == output);
                quotient = Quotient::of_machine(&self.sample, &machine)?;
                Step::new("Example").text(format!("({text}, {label}) joins the sample."))
            }
            Action::Join(first, second) => {
                quotient.join(&self.word(first)?, &self.word(second)?)?;
                Step::new("Join").text(format!("J joins the blocks of {first} and {second}."))
            }
            Action::Split(word) => {
                quotient.split(&self.word(word)?)?;
                Step::new("Split").text(format!("The word {word} leaves its block."))
            }
            _ => bail!("this learner cannot do {action:?}"),
        };
        if quotient.is_consistent() || !matches!(action, Action::Join(..)) {
            self.kept = quotient.clone();
        }
        self.story.draw(picture::with_quotient(step, &quotient, &self.sample));
        self.story.evidence.hypothesis = quotient.machine();
        self.story.evidence.quotient = Some(quotient);
        Ok(())
    }

    fn start(&mut self) -> Result<Machine> {
        if let Learner::Rpnii(_) = self.learner {
            let learner = self.incremental.insert(IncrementalRpni::from_sample(&self.sample)?);
            return Ok(learner.hypothesis().clone());
        }
        Ok(watched(&mut self.story, |supervisor| Rpni.infer_with(&self.sample, supervisor))?
            .machine)
    }

    fn learn_from(&mut self, word: &str, label: &str) -> Result<Machine> {
        let (word, label) = self.add_to_sample(word, label)?;
        let learner = self.incremental.as_mut().context("only a started RPNII takes examples")?;
        watched(&mut self.story, |supervisor| {
            learner.add_example_with(&word, &[label], supervisor)
        })?;
        Ok(learner.hypothesis().clone())
    }

    fn add_to_sample(&mut self, word: &str, label: &str) -> Result<(Word, Output)> {
        let (word, label) =
            (self.word(word)?, self.sample.intern_output(fixture::output_name(label))?);
        self.sample.push(&word, &[label])?;
        Ok((word, label))
    }

    fn word(&self, text: &str) -> Result<Word> {
        fixture::word(self.sample.signature().inputs(), text)
    }
}

fn watched<T>(story: &mut Story, run: impl FnOnce(&mut Supervisor<'_>) -> T) -> T {
    let mut observer = |event: &Event<'_>, signature: &Signature| story.hear(event, signature);
    run(&mut Supervisor::default().with_observer(&mut observer))
}
