//! The checks of an active learner on one target.

use automata_core::{
    ActiveLearner, Budget, Counterexample, Error, Learned, Limit, Machine, Result, Session,
    Simulator, System, Teacher,
};
use fastrand::Rng;

use crate::Checks;
use crate::examiner::{Counterexamples, Examiner};
use crate::failure::{Check, Finding};
use crate::probe::{Breakdown, Manner, Probe};
use crate::targets::Target;

/// Many times what classic L* asks of any target here.
const MOST_QUERIES: u64 = 2_000_000;

/// Makes a learner, which may look at the target.
pub(crate) type Start<'a, L> = dyn FnMut(&mut Teacher<'_>, &Machine) -> Result<L> + 'a;

/// One learner on one target.
pub(crate) struct Trial<'a, L> {
    pub(crate) checks: &'a Checks,
    pub(crate) target: &'a Target,
    pub(crate) start: &'a mut Start<'a, L>,
}

pub(crate) fn check<L: ActiveLearner>(
    checks: &Checks,
    target: &Target,
    start: &mut Start<'_, L>,
) -> Finding {
    let mut trial = Trial { checks, target, start };
    if !checks.learns(target) {
        return checks.unless_waived(trial.refuses_or_learns());
    }
    trial.learns(&mut Simulator::new(target.machine.clone()), Counterexamples::Shortest)?;
    trial.learns_from_probe(Manner::WholeWords, Counterexamples::Shortest)?;
    trial.learns_repeatably_and_passes_on_failures(Manner::Cached, Counterexamples::Long)?;
    trial.learns_repeatably_and_passes_on_failures(Manner::Plain, Counterexamples::Shortest)?;
    survives_a_word_that_is_no_counterexample(trial)
}

impl<L: ActiveLearner> Trial<'_, L> {
    pub(crate) fn learns_repeatably_and_passes_on_failures(
        &mut self,
        manner: Manner,
        counterexamples: Counterexamples,
    ) -> Finding {
        let (probe, learned) = self.learns_from_probe(manner, counterexamples)?;
        let (again, relearned) = self.learns_from_probe(manner, counterexamples)?;
        let same =
            probe.fingerprint() == again.fingerprint() && learned.machine == relearned.machine;
        let detail = || "a second run asks other queries or finds another machine".into();
        self.checks.unless_waived(Check::Deterministic.require(same, detail))?;
        let answers = probe.answers();
        for answer in [0, answers / 3, answers * 2 / 3, answers.saturating_sub(1)] {
            if answer < answers {
                let probe = Probe::new(&self.target.machine, manner).breaking_at(answer);
                let finding = self.passes_on_breakdown(probe, answer, counterexamples);
                self.checks.unless_waived(finding)?;
            }
        }
        let finding = self.stops_halfway(&learned, manner, counterexamples);
        self.checks.unless_waived(finding)
    }

    fn passes_on_breakdown(
        &mut self,
        mut probe: Probe,
        answer: u64,
        counterexamples: Counterexamples,
    ) -> Finding {
        let ended = match self.run(&mut probe, counterexamples, MOST_QUERIES).0 {
            Err(Error::System(cause)) if cause.is::<Breakdown>() => return Ok(()),
            Err(error) => format!("fails with \"{error}\" instead"),
            Ok(_) => "goes on".into(),
        };
        let detail = || format!("the system fails after {answer} answers, and the learner {ended}");
        Check::PassesOnFailures.require(probe.answers() <= answer, detail)
    }

    fn stops_halfway(
        &mut self,
        whole_run: &Learned,
        manner: Manner,
        counterexamples: Counterexamples,
    ) -> Finding {
        let needed = whole_run.statistics.cost().resets;
        let mut probe = Probe::new(&self.target.machine, manner);
        let stopped = self.run(&mut probe, counterexamples, needed / 2).0.map(|run| run.stopped);
        let holds = needed == 0 || matches!(stopped, Ok(Some(Limit::Queries)));
        Check::PassesOnFailures
            .require(holds, || format!("half of its {needed} queries end in {stopped:?}"))
    }

    fn refuses_or_learns(&mut self) -> Finding {
        let mut system = Simulator::new(self.target.machine.clone());
        match self.run(&mut system, Counterexamples::Shortest, MOST_QUERIES) {
            (Err(Error::UnsupportedKind { .. }), _) | (Ok(_), Some(_)) => Ok(()),
            _ => Err(Check::RefusesOtherKinds.fault("it neither learns nor refuses this kind")),
        }
    }

    fn learns_from_probe(
        &mut self,
        manner: Manner,
        counterexamples: Counterexamples,
    ) -> Finding<(Probe, Learned)> {
        let mut probe = Probe::new(&self.target.machine, manner);
        let learned = self.learns(&mut probe, counterexamples);
        let conditions = format_args!("{manner} and {counterexamples}");
        Ok((probe, learned.map_err(|fault| fault.with(conditions))?))
    }

    fn learns(
        &mut self,
        system: &mut dyn System,
        counterexamples: Counterexamples,
    ) -> Finding<Learned> {
        let (learned, accepted) = self.run(system, counterexamples, MOST_QUERIES);
        let learned = learned.map_err(|error| match error {
            Error::Stuck { word } => Check::UsesCounterexamples
                .fault(format_args!("it stays wrong on the counterexample `{word}`")),
            error => Check::Runs.fault(error),
        })?;
        let accepted = accepted.ok_or_else(|| {
            let (rounds, queries) = (learned.statistics.rounds, learned.statistics.cost().resets);
            Check::Ends
                .fault(format_args!("it goes on after {rounds} rounds and {queries} queries"))
        })?;
        self.checks.unless_waived(self.target.require_equivalent(&learned.machine))?;
        self.checks.unless_waived(self.target.require_minimal(&accepted))?;
        Ok(learned)
    }

    /// What a session returns, and the hypothesis that passed if one did.
    fn run(
        &mut self,
        system: &mut dyn System,
        counterexamples: Counterexamples,
        queries: u64,
    ) -> (Result<Learned>, Option<Machine>) {
        let mut examiner = Examiner::new(self.target, counterexamples);
        let learned = Session::new(system, &mut examiner)
            .with_budget(Budget::default().max_queries(queries))
            .run(|teacher| (self.start)(teacher, &self.target.machine));
        (learned, examiner.accepted)
    }
}

fn survives_a_word_that_is_no_counterexample<L: ActiveLearner>(trial: Trial<'_, L>) -> Finding {
    let Trial { checks, target, start } = trial;
    let mut rng = Rng::with_seed(target.seed);
    let start = &mut |teacher: &mut Teacher<'_>, machine: &Machine| {
        let mut learner = start(teacher, machine)?;
        for max_length in [0, 2, 6] {
            let word = target.random_word(&mut rng, max_length);
            let output = teacher.ask(&word, &[])?;
            if learner.hypothesis().output(&word) == output {
                learner.refine(teacher, &Counterexample::new(word, output))?;
            }
        }
        Ok(learner)
    };
    let learned =
        Trial { checks, target, start }.learns_from_probe(Manner::Plain, Counterexamples::Long);
    learned.map(drop).map_err(|fault| fault.with("words that are no counterexamples"))
}
