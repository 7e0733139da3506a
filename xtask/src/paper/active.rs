//! Acts out a script with a learner that asks a teacher.

use std::cell::RefCell;

use anyhow::{Context, Result, bail, ensure};
use automata_core::{
    ActiveLearner, Counterexample, EquivalenceOracle, Event, ExactOracle, IncrementalLearner,
    Machine, Sample, Signature, Simulator, Supervisor, Teacher,
};
use explain::Step;
use table_learners::{Id, Ids, Iid, Ikl, LStar};

use super::fixture::{self, Action, Learner, Run};
use super::ledger::Ledger;
use super::story::Story;

enum Started {
    LStar(Box<LStar>),
    Id(Box<Id>),
    Incremental(Box<dyn IncrementalLearner>),
}

pub(super) fn act_out(run: &Run, ledger: &mut Ledger<'_>) -> Result<Vec<Step>> {
    let (story, target) = (RefCell::new(Story::new(run)?), run.target()?);
    let mut observer = |event: &Event<'_>, names: &Signature| story.borrow_mut().hear(event, names);
    let mut system = Simulator::new(target.clone());
    let mut teacher =
        Teacher::supervised(&mut system, Supervisor::default().with_observer(&mut observer));
    let mut started = None;
    for line in &run.script {
        let action = story.borrow_mut().follow(line, ledger)?;
        match (action, &mut started) {
            (None, _) => {}
            (Some(Action::Start), _) => started = Some(Started::new(&run.learner, &mut teacher)?),
            (Some(action), Some(learner)) => learner.act(action, &target, &mut teacher)?,
            (Some(action), None) => bail!("{action:?} comes before Start"),
        }
    }
    Ok(story.into_inner().into_steps())
}

impl Started {
    fn new(learner: &Learner, teacher: &mut Teacher<'_>) -> Result<Self> {
        let mut started = match learner {
            Learner::LStar => Self::LStar(Box::new(LStar::angluin(teacher)?)),
            Learner::Id(live) => {
                let live = fixture::words(teacher.signature().inputs(), live)?;
                Self::Id(Box::new(Id::start(teacher, live)?))
            }
            Learner::Iid => Self::Incremental(Box::new(Iid::start(teacher)?)),
            Learner::IdsPrefixClosed => Self::Incremental(Box::new(Ids::prefix_closed(teacher)?)),
            Learner::IdsPrefixFree => Self::Incremental(Box::new(Ids::prefix_free(teacher)?)),
            Learner::Ikl => Self::Incremental(Box::new(Ikl::start(teacher)?)),
            Learner::Rpni(_) | Learner::Rpnii(_) => bail!("{learner:?} asks no teacher"),
        };
        teacher.offer(started.learner().hypothesis());
        Ok(started)
    }

    fn learner(&mut self) -> &mut dyn ActiveLearner {
        match self {
            Self::LStar(learner) => &mut **learner,
            Self::Id(learner) => &mut **learner,
            Self::Incremental(learner) => &mut **learner,
        }
    }

    fn act(&mut self, action: &Action, target: &Machine, teacher: &mut Teacher<'_>) -> Result<()> {
        let word = |text| fixture::word(target.inputs(), text);
        match (action, &mut *self) {
            (Action::Example(text, label), Self::Incremental(learner)) => {
                let label = target.outputs().get(fixture::output_name(label));
                let mut sample = Sample::new(target.signature().clone());
                sample.push(&word(text)?, &[label.context("the target has no such output")?])?;
                learner.add_examples(teacher, &sample)?;
            }
            (Action::AddColumn(text), Self::Id(learner)) => {
                learner.add_suffix(teacher, &word(text)?)?;
                teacher.offer(learner.hypothesis());
            }
            (Action::Counterexample(text), _) => {
                let output = target.output(&word(text)?);
                self.refine(&Counterexample::new(word(text)?, output), teacher)?;
            }
            (Action::Converge, _) => {
                let mut oracle = ExactOracle::new(target.clone());
                while let Some(found) =
                    oracle.find_counterexample(self.learner().hypothesis(), teacher)?
                {
                    self.refine(&found, teacher)?;
                }
            }
            _ => bail!("this learner cannot do {action:?}"),
        }
        Ok(())
    }

    fn refine(&mut self, counterexample: &Counterexample, teacher: &mut Teacher<'_>) -> Result<()> {
        let (word, output) = (&counterexample.word, counterexample.output);
        let predicted = self.learner().hypothesis().output(word);
        ensure!(
            predicted != output,
            "{} is no counterexample",
            teacher.signature().inputs().spell(word)
        );
        teacher.tell(&Event::Counterexample { word, output, predicted });
        self.learner().refine(teacher, counterexample)?;
        teacher.offer(self.learner().hypothesis());
        Ok(())
    }
}
