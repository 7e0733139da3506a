//! A beam search over the first, doubtful merges.
//!
//! Those merges rest on a few labels each, and one wrong merge spoils all that follow. So the beam
//! keeps many *paths*, which are sequences of decisions, ranked by how probable the sample makes
//! them. Each label that agrees in a merge doubles the odds of a path, or more if the label is
//! rare. The merge itself picks one state of many, and so divides the odds by their number. Right
//! merges bring labels together, which gives later merges more evidence, so a right path ends up
//! far ahead.

use std::cmp::Reverse;

use automata_core::Result;
use fastrand::Rng;

use super::problem::Problem;
use super::replayer::{Decision, Replayer};
use crate::passive::labels::{BIT, Evidence, bits};
use crate::passive::merger::Merger;
use crate::passive::prefix_tree::{NONE, NodeId};
use crate::passive::workers::{Workers, is_worth_threads};

/// The most decisions that the paths hold together, which bounds the memory.
const MOST_DECISIONS: usize = 1 << 24;

/// A path with this score ends the pass, and EDSM finishes it.
const DECISIVE: Evidence = 1000 * BIT;

/// A path seldom reaches this score by chance.
const PROMISING: Evidence = 15 * BIT;

/// A path this far behind the best is dropped even if there is room.
const WIDEST_GAP: Evidence = 100 * BIT;

/// The worst score in a full beam seldom falls by more from one decision to the next.
const STEEPEST_FALL: Evidence = 3 * BIT;

/// The settings of one pass. They vary, since no setting suits every sample.
#[derive(Debug)]
pub(super) struct PassSettings {
    width: usize,
    /// The assumed number of states of the target. A higher number makes merges score less.
    states: f64,
    /// A right path is expected to reach its lowest score within this many decisions.
    depth: usize,
}

impl PassSettings {
    /// `greedy_states` is the size of EDSM's result, which is a few times the target's if it
    /// failed. The factors were fitted to random targets of 64 to 512 states.
    pub(super) fn draw(round: u32, greedy_states: usize, rng: &mut Rng) -> Self {
        let states = greedy_states as f64;
        Self {
            width: 2_usize.saturating_pow(round + 2),
            states: (states * (2.5 * rng.f64() - 2.0).exp2()).max(2.0),
            depth: (3.0 * states.sqrt()) as usize,
        }
    }
}

/// A sequence of decisions, starting from the prefix tree.
#[derive(Clone, Debug, Default)]
struct Path {
    decisions: Vec<Decision>,
    /// The logarithm of the probability of these decisions before any label is seen.
    prior: Evidence,
}

/// One more decision for a path.
#[derive(Clone, Copy, Debug)]
struct Branch {
    score: Evidence,
    prior: Evidence,
    path: usize,
    decision: Decision,
}

impl Branch {
    /// In this order, neighbouring paths share most of their decisions, so little is replayed.
    fn tree_order(&self) -> (usize, NodeId) {
        (self.path, self.decision.red)
    }

    fn rank(&self) -> impl Ord + use<> {
        (Reverse(self.score), self.tree_order())
    }
}

/// The ways to extend some paths by one decision.
#[derive(Debug, Default)]
struct Expansion {
    branches: Vec<Branch>,
    /// The first path that has no blue state left.
    finished: Option<usize>,
}

/// The best path of a pass.
pub(super) struct PassOutcome {
    pub(super) merger: Merger,
    /// Whether it has found some of the target, if perhaps with a wrong merge among the right ones.
    pub(super) is_promising: bool,
}

pub(super) struct Beam<'a> {
    problem: &'a Problem<'a>,
    workers: Workers<Option<Replayer>>,
}

impl<'a> Beam<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        Self { problem, workers: Workers::default() }
    }

    /// Extends the best paths until one is decisive or all have failed, and returns the best.
    pub(super) fn pass(&mut self, settings: &PassSettings) -> Result<PassOutcome> {
        let (mut paths, mut floor, mut peak) = (vec![Path::default()], Evidence::MIN, 0);
        let mut width = settings.width;
        loop {
            let Expansion { mut branches, finished } = self.expand(&paths, floor, settings)?;
            if let Some(finished) = finished {
                return Ok(self.outcome(&paths[finished], peak));
            }
            // The best promotion is always kept: a merge that the filter passes can still fail.
            let promotions = branches.iter().filter(|branch| branch.decision.red == NONE);
            let Some(&promotion) = promotions.min_by_key(|branch| branch.rank()) else {
                return Ok(self.outcome(&paths[0], peak));
            };
            let decisions = paths[0].decisions.len() + 1;
            peak = promotion.score.max(peak);
            width = width.min(MOST_DECISIONS / decisions);
            // Past that depth a right path rises in rank, so the beam can narrow.
            if decisions > settings.depth && promotion.score < PROMISING.max(peak - PROMISING) {
                width -= width.div_ceil(8);
            }
            if width == 0 || promotion.score > DECISIVE || !self.problem.has_steps_left() {
                return Ok(self.outcome(&paths[promotion.path], peak));
            }
            floor = keep_best(&mut branches, promotion, width);
            let extend = |branch: &Branch| Path {
                decisions: [&paths[branch.path].decisions[..], &[branch.decision]].concat(),
                prior: branch.prior,
            };
            paths = branches.iter().map(extend).collect();
        }
    }

    /// Every promotion, and every merge that scores above `floor`.
    fn expand(
        &mut self,
        paths: &[Path],
        floor: Evidence,
        settings: &PassSettings,
    ) -> Result<Expansion> {
        let (problem, chunk) = (self.problem, (paths.len() / 32).clamp(1, 128));
        let firsts = (0..paths.len()).step_by(chunk);
        let mut expansions: Vec<_> = firsts.map(|first| (Expansion::default(), first)).collect();
        let pairs = 8 * paths.len() * paths[0].decisions.len();
        self.workers.for_each(
            expansions.iter_mut(),
            is_worth_threads(pairs),
            |replayer, (expansion, first)| {
                let replayer = replayer.get_or_insert_with(|| Replayer::new(problem.start.clone()));
                if problem.budget.check_time().is_ok() {
                    for path in (*first..).zip(&paths[*first..]).take(chunk) {
                        expansion.add(replayer, path, floor, settings);
                    }
                }
                problem.count_work(std::mem::take(&mut replayer.filter.work));
            },
        );
        problem.budget.check_time()?;
        Ok(Expansion {
            finished: expansions.iter().find_map(|(expansion, _)| expansion.finished),
            branches: expansions
                .into_iter()
                .flat_map(|(expansion, _)| expansion.branches)
                .collect(),
        })
    }

    fn outcome(&mut self, path: &Path, peak: Evidence) -> PassOutcome {
        let start = &self.problem.start;
        let replayer = self.workers.scratch().get_or_insert_with(|| Replayer::new(start.clone()));
        replayer.go_to(&path.decisions);
        PassOutcome { merger: replayer.merger.clone(), is_promising: peak >= PROMISING }
    }
}

impl Expansion {
    /// Adds the possible decisions about the path's most visited blue state.
    fn add(
        &mut self,
        replayer: &mut Replayer,
        (path, so_far): (usize, &Path),
        floor: Evidence,
        settings: &PassSettings,
    ) {
        let Some(evidence) = replayer.go_to(&so_far.decisions) else { return };
        let Some(edge) = replayer.most_visited_blue() else {
            self.finished.get_or_insert(path);
            return;
        };
        let Replayer { merger, filter, .. } = replayer;
        let (tree, reds) = (merger.tree(), merger.reds());
        filter.work += merger.edges().len() as u64;
        let branch = |red, prior, gain| Branch {
            score: prior + evidence + gain,
            prior,
            path,
            decision: Decision { edge, red },
        };
        let merging = so_far.prior - bits(settings.states + reds.len() as f64);
        self.branches.push(branch(NONE, merging + bits(settings.states), 0));
        let merges = filter.estimates(tree, reds, tree[edge], merger.weights());
        let merges = merges.map(|(position, gain)| branch(reds[position], merging, gain));
        self.branches.extend(merges.filter(|merge| merge.score > floor));
    }
}

/// Keeps `promotion` and the `width` best branches, and returns a floor for the next ones.
fn keep_best(branches: &mut Vec<Branch>, promotion: Branch, width: usize) -> Evidence {
    let mut floor = promotion.score - WIDEST_GAP;
    branches.retain(|branch| branch.score > floor && branch.tree_order() != promotion.tree_order());
    if branches.len() > width {
        floor = branches.select_nth_unstable_by_key(width, Branch::rank).1.score;
        branches.truncate(width);
    }
    branches.push(promotion);
    branches.sort_unstable_by_key(Branch::tree_order);
    floor - STEEPEST_FALL
}
