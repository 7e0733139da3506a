//! Choosing an active learner, and running it.

use std::cell::Cell;
use std::sync::Arc;

use automata_core::{
    ActiveLearner, EquivalenceOracle, Failed, Kind, Learned, Limit, Machine, Sample, Session,
    System, Teacher, Word,
};
use itertools::Itertools;
use oracles::{CacheFileError, CacheFileErrorKind};

use crate::earlier::can_follow;
use crate::equivalence::Equivalence;
use crate::error::{Error, Result};
use crate::examples::ExamplesFirst;
use crate::notice::Notice;
use crate::options::Options;
use crate::registry::{self, Algorithm, Constructor, Family, Given};

/// A black box may have no finite model. A mere counter takes n² inputs to show n states, so a
/// higher limit would take hours to reach.
const BLACK_BOX_STATES: usize = 1000;
/// The words of a target's states are spelled out, which takes n² inputs for a chain of n states.
const MOST_DERIVED_SYMBOLS: usize = 100_000_000;

/// A learner that suits its system, with all that it needs.
#[derive(Debug)]
pub(crate) struct Learner {
    algorithm: &'static Algorithm,
    given: Given,
    /// The examples, over the system's alphabets.
    pub(crate) examples: Option<Sample>,
    /// The limit that was reached while the examples were added.
    stopped: Cell<Option<Limit>>,
}

impl Learner {
    pub(crate) fn choose(options: &Options<'_>, system: &dyn System) -> Result<Self> {
        let algorithm =
            options.algorithm.as_deref().map_or(Ok(&registry::ACTIVE[0]), registry::find)?;
        let mut given = Given { target: system.known_machine().cloned(), ..Given::default() };
        if algorithm.family() == Family::Passive {
            return Err(Error::NeedsSample(algorithm.name));
        }
        if algorithm.needs.target && given.target.is_none() {
            return Err(Error::NeedsTarget(algorithm.name));
        }
        algorithm.require_kind(system.signature().kind())?;
        let examples = options.examples.as_ref().map(|it| adapt(it, system)).transpose()?;
        if algorithm.needs.live_complete_set {
            given.live_complete_set = live_complete_set(algorithm, &examples, &given, options)?;
        } else if examples.is_some() && algorithm.family() == Family::Active {
            (options.listener)(Notice::ExamplesAsTests(algorithm.name));
        }
        if !options.testing.earlier.is_empty() {
            given.earlier = models_to_follow(algorithm, system, options)?;
        }
        Ok(Self { algorithm, given, examples, stopped: Cell::new(None) })
    }

    /// Learns `system` within the budget, until `oracle` finds no counterexample.
    pub(crate) fn run(
        &self,
        options: Options<'_>,
        system: &mut dyn System,
        oracle: &mut dyn EquivalenceOracle,
    ) -> Result<Learned> {
        let mut budget = options.budget;
        if self.given.target.is_none() && budget.states().is_none() {
            budget = budget.max_states(BLACK_BOX_STATES);
        }
        let mut oracle =
            ExamplesFirst { examples: self.examples.as_ref(), stopped: &self.stopped, oracle };
        let mut session = Session::new(system, &mut oracle).with_budget(budget);
        if let Some(observer) = options.observer {
            session = session.with_observer(observer);
        }
        let mut learned =
            session.run_keeping_best(|teacher| self.start(teacher)).map_err(with_best)?;
        if learned.stopped.is_some() && !self.given.earlier.is_empty() {
            learned.assurance += " It may hold unchecked transitions of an earlier model.";
        }
        let is_proven = options.testing.method(self.given.target.is_some())? == Equivalence::Exact;
        if !is_proven
            && learned.stopped.is_none()
            && let Some(notice) = if_trivial(&learned.machine)
        {
            (options.listener)(notice);
        }
        Ok(learned)
    }

    /// Starts the learner, and gives an incremental one the examples.
    fn start(&self, teacher: &mut Teacher<'_>) -> automata_core::Result<Box<dyn ActiveLearner>> {
        match self.algorithm.constructor {
            Constructor::Active(start) => start(teacher, &self.given),
            Constructor::Incremental(start) => {
                let mut learner = start(teacher, &self.given)?;
                if let Some(examples) = &self.examples {
                    teacher.offer(learner.hypothesis());
                    match learner.add_examples(teacher, examples) {
                        // An error from here would lose the hypothesis, which is the best so far.
                        Err(automata_core::Error::Stopped(limit)) => self.stopped.set(Some(limit)),
                        added => added?,
                    }
                }
                Ok(learner)
            }
            Constructor::Passive(_) => unreachable!("`choose` refuses a passive learner"),
        }
    }
}

/// Keeps the best model with a failure of the system, but not with a mistake of the caller.
fn with_best(Failed { error, best, .. }: Failed) -> Error {
    use automata_core::Error::{Nondeterministic, Stuck, System};
    let keeps_best = match &*error {
        System(cause) => cause
            .downcast_ref()
            .is_none_or(|it: &CacheFileError| it.kind() == CacheFileErrorKind::Io),
        Nondeterministic { .. } | Stuck { .. } => true,
        _ => false,
    };
    match best {
        Some(best) if keeps_best => Error::Unfinished { cause: error, best },
        _ => Error::Learning(*error),
    }
}

/// A notice if the model shows one output only, which usually means that the tests found nothing.
fn if_trivial(model: &Machine) -> Option<Notice> {
    let initial = (model.kind() != Kind::Mealy).then(|| model.output(&[]));
    let mut outputs = model.transitions().map(|transition| transition.output).chain(initial);
    let output = outputs.all_equal_value().ok()?;
    Some(Notice::OneOutput(model.kind(), model.outputs().name(output).into()))
}

/// The examples over the system's alphabets.
fn adapt(examples: &Sample, system: &dyn System) -> Result<Sample> {
    examples.check_consistent()?;
    examples.translate(system.signature()).map_err(Error::UnsuitableExamples)
}

/// The earlier models that the learner can start from, with a notice if there are none.
fn models_to_follow(
    algorithm: &Algorithm,
    system: &dyn System,
    options: &Options<'_>,
) -> Result<Arc<[Machine]>> {
    options.testing.require_usable_earlier(system.signature())?;
    if algorithm.name != registry::ACTIVE[0].name {
        (options.listener)(Notice::EarlierModelsAsTests(algorithm.name));
        return Ok(Arc::default());
    }
    let earlier = &options.testing.earlier;
    let is_followed = |model: &&Machine| can_follow(model, system.signature());
    if earlier.iter().all(|model| is_followed(&model)) {
        return Ok(Arc::clone(earlier));
    }
    let models: Arc<[_]> = earlier.iter().filter(is_followed).cloned().collect();
    if models.is_empty() {
        (options.listener)(Notice::EarlierModelsOfOtherKind(system.signature().kind()));
    }
    Ok(models)
}

fn live_complete_set(
    algorithm: &Algorithm,
    examples: &Option<Sample>,
    given: &Given,
    options: &Options<'_>,
) -> Result<Vec<Word>> {
    match (examples, &given.target) {
        (Some(examples), _) => Ok(examples.iter().map(|example| example.word.to_vec()).collect()),
        (None, Some(target)) => {
            let access = target.access_words();
            let symbols: usize = target.states().map(|state| access.depth(state)).sum();
            if symbols > MOST_DERIVED_SYMBOLS {
                return Err(Error::Learning(automata_core::Error::Invalid(format!(
                    "{} needs a word for each state, and this target's have over {} million \
                     inputs together",
                    algorithm.name,
                    MOST_DERIVED_SYMBOLS / 1_000_000
                ))));
            }
            (options.listener)(Notice::DerivedLiveCompleteSet(algorithm.name));
            Ok(table_learners::live_complete_set(target))
        }
        (None, None) => Err(Error::NeedsLiveCompleteSet(algorithm.name)),
    }
}
