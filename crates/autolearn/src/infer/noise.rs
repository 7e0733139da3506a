//! Inferring a machine from a sample with wrong labels, and noticing that one may have them.

use automata_core::{
    Frequencies, Inferred, Machine, PassiveLearner, Result, Sample, StateId, Supervisor,
};
use itertools::Itertools;
use noisy_learners::{Fit, NoisySearch, mistakes};
use tree_learners::{Edsm, description_ratio};

/// Beyond this many states, EDSM is slow and has most likely memorised the noise.
const MOST_EXACT_STATES: usize = 1500;

/// A look for a simpler machine must take only a fraction of a second. So it gets few steps, and is
/// left out for a large sample.
const STEPS_FOR_A_LABEL: usize = 3;
const MOST_STEPS: usize = 20_000;
const MOST_LABELS: usize = 30_000;

/// With fewer labels for each input, no machine has a pattern that is worth its transitions.
const LABELS_FOR_AN_INPUT: usize = 4;

/// One wrong label in a hundred makes a machine at least this long beside its labels.
const LONG_DESCRIPTION: f64 = 0.3;

/// Fewer wrong labels are looked for only in a small machine. To set them apart from all other
/// words, it needs a state or a transition that few words use.
const FEW_STATES: usize = 50;
const SELDOM: u32 = 20;

/// The search for the best explanation, with EDSM's exact machine as the one to beat. So a sample
/// with no wrong labels loses nothing by it.
pub(super) struct Noisy(pub(super) NoisySearch);

impl Noisy {
    pub(super) fn fit(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Fit> {
        let mut budget =
            supervisor.budget().clone().max_states(MOST_EXACT_STATES.min(sample.most_states()));
        if let Some(time) = budget.time_left() {
            budget = budget.max_time(time / 4);
        }
        let exact =
            Edsm.infer_with(&sample.majority(), &mut Supervisor::default().with_budget(budget))?;
        let start = exact.stopped.is_none().then_some(exact.machine);
        self.0.clone().start_from(start).infer_with(sample, supervisor)
    }
}

impl PassiveLearner for Noisy {
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred> {
        self.fit(sample, supervisor).map(|fit| Inferred::new(fit.machine, fit.stopped))
    }
}

/// A much smaller machine than the exact one, which takes a few labels to be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Simpler {
    /// Its states.
    pub states: usize,
    /// The labels that it disagrees with.
    pub mistakes: usize,
}

impl Simpler {
    pub(super) fn than(
        exact: &Machine,
        sample: &Sample,
        supervisor: &mut Supervisor<'_>,
    ) -> Result<Option<Self>> {
        let labels = sample.label_count();
        if !(LABELS_FOR_AN_INPUT * exact.inputs().len()..=MOST_LABELS).contains(&labels)
            || !may_hold_mistakes(exact, sample)
        {
            return Ok(None);
        }
        let steps = MOST_STEPS.min(labels * STEPS_FOR_A_LABEL) as u64;
        let search = NoisySearch::default().max_steps(steps).start_from(exact.clone());
        let fit = search.infer_with(sample, supervisor)?;
        let (states, mistakes) = (fit.machine.state_count(), mistakes(&fit.machine, sample).len());
        let is_simpler = fit.has_pattern && mistakes > 0 && 4 * states <= 3 * exact.state_count();
        Ok(is_simpler.then_some(Self { states, mistakes }))
    }
}

fn may_hold_mistakes(exact: &Machine, sample: &Sample) -> bool {
    match exact.state_count() {
        1 => false,
        ..=FEW_STATES if has_rare_part(exact, sample) => true,
        _ => description_ratio(exact, sample) >= LONG_DESCRIPTION,
    }
}

/// Whether words seldom take some transition, or seldom end in some state. Repeats count once.
fn has_rare_part(machine: &Machine, sample: &Sample) -> bool {
    let mut counts = Frequencies::zeros(machine);
    let labelled = sample.iter().filter(|example| example.label().is_some());
    'words: for word in labelled.map(|example| example.word).sorted_unstable().dedup() {
        let mut state = machine.initial();
        for &input in word {
            counts.transitions[machine.transition_index(state, input)] += 1;
            state = machine.successor(state, input);
            if state == StateId::SINK {
                continue 'words;
            }
        }
        counts.ends[state.index()] += 1;
    }
    counts.transitions.iter().chain(&counts.ends).any(|count| (1..SELDOM).contains(count))
}
