//! The machine of a run that its budget has stopped.
//!
//! The red states with all their subtrees agree with the whole sample. But a machine has a cell for
//! each state and input, so a large tree is first shrunk by merges that take no time to choose.

use std::time::Duration;

use automata_core::{Budget, Error, Inferred, Machine, Result, Sample, Supervisor};

use super::labels::{NO_LABEL, output};
use super::merger::Merger;
use super::prefix_tree::PrefixTree;

/// For each second of a time limit, the merges may take this long, and the machine may have
/// this many cells. So a run with a limit of one second ends within two.
const TIME_FOR_A_SECOND: Duration = Duration::from_millis(400);
const CELLS_FOR_A_SECOND: usize = 12_000_000;

/// A longer limit gets no more, and a run with no time limit gets this many cells.
const MOST_SECONDS: u64 = 16;

/// The merges compare this many pairs of nodes at most. It bounds them where no clock does.
const MOST_PAIRS: usize = 200_000_000;

/// To build and write a state takes as long as this many cells do.
const CELLS_IN_A_STATE: usize = 48;
/// To minimise a machine takes this many times as long as to build it.
const COST_OF_MINIMISING: usize = 8;

/// A blue state is tried with this many of the newest red ones, which have the most room.
const TRIES: usize = 8;

/// Runs `learn` on the sample's prefix tree. If the time is up before a huge tree is built, the
/// result has one state.
pub(super) fn with_tree(
    sample: &Sample,
    supervisor: &mut Supervisor<'_>,
    learn: impl FnOnce(PrefixTree, &mut Supervisor<'_>) -> Result<Inferred>,
) -> Result<Inferred> {
    match PrefixTree::of(sample, supervisor.budget()) {
        Err(Error::Stopped(limit)) => {
            let signature = sample.signature();
            let machine = Machine::new(signature.clone(), output(NO_LABEL, signature));
            Ok(Inferred::new(machine, Some(limit)))
        }
        tree => learn(tree?, supervisor),
    }
}

/// A machine for a stopped run that had this `time_limit`. It agrees with the whole sample, unless
/// that takes too many states. Then it has those nearest to the root.
pub(super) fn machine(
    merger: &mut Merger,
    sample: &Sample,
    time_limit: Option<Duration>,
) -> Result<Machine> {
    let seconds =
        time_limit.map_or(MOST_SECONDS, |time| time.as_secs().clamp(1, MOST_SECONDS)) as usize;
    let cells_of_a_state = sample.signature().inputs().len() + CELLS_IN_A_STATE;
    let most_states = sample.most_states().min(seconds * CELLS_FOR_A_SECOND / cells_of_a_state);

    let few_states = most_states / COST_OF_MINIMISING;
    let whole = merger.tree().machine(|_| true, few_states)?;
    if whole.state_count() < few_states {
        return Ok(whole.minimize());
    }
    let mut budget = Budget::default();
    if time_limit.is_some() {
        budget = budget.max_time(TIME_FOR_A_SECOND * seconds as u32);
    }
    // RPNII can go on after a stop, so these merges are taken back.
    let before = merger.mark();
    merge_quickly(merger, most_states, &budget);
    let machine = merger.tree().machine(|_| true, most_states);
    merger.undo(before);
    machine
}

/// Merges each blue state into the first of a few red ones that takes it, or else promotes it.
fn merge_quickly(merger: &mut Merger, most_states: usize, budget: &Budget) {
    let (mut next, mut pairs) = (0, 0);
    while pairs < MOST_PAIRS
        && budget.check_time().is_ok()
        && merger.reds().len() < most_states
        && let Some(&edge) = merger.edges().get(next)
    {
        next += 1;
        let is_decided = merger.is_red(merger.tree()[edge])
            || (0..merger.reds().len()).rev().take(TRIES).any(|position| {
                let evidence = merger.merge(merger.reds()[position], edge);
                pairs += merger.joined().len();
                evidence.is_some()
            });
        if !is_decided {
            merger.promote(edge);
        }
    }
}
