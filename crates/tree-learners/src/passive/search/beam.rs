//! A beam search over the first, doubtful merges.
//!
//! Those merges rest on a few labels each, and one wrong merge spoils all that follow. So the beam
//! keeps many lines of decisions, ranked by how probable the sample makes them. Each label that a
//! merge finds in agreement doubles the odds of a line, or more if the label is rare, while the
//! merge itself is a guess at one state of many and divides the odds by their number. Right merges
//! gather labels, which makes the next ones easier to see, so a right line at last pulls away.

use std::cmp::Reverse;

use automata_core::Result;
use fastrand::Rng;

use super::Problem;
use super::explorer::{Decision, Explorer};
use crate::passive::crew::Crew;
use crate::passive::labels::{BIT, Evidence, bits};
use crate::passive::merger::Merger;
use crate::passive::tree::{NONE, NodeId};

/// The most decisions that the lines hold together, which bounds the memory.
const MOST_DECISIONS: usize = 1 << 24;

/// A line that is this probable needs no more company, and EDSM finishes it.
const ESCAPED: Evidence = 1000 * BIT;

/// Chance seldom makes a line this probable.
const PROMISING: Evidence = 15 * BIT;

/// A line this far behind the best is dropped even if there is room.
const HOPELESS: Evidence = 100 * BIT;

/// The worst score in a full beam seldom falls by more from one decision to the next.
const STEEPEST_FALL: Evidence = 3 * BIT;

/// The settings of one pass. They vary, since no setting suits every sample.
#[derive(Debug)]
pub(super) struct Plan {
    width: usize,
    /// The number of states among which a merge is taken to guess. More makes a pass cautious.
    states: f64,
    /// The decisions within which a right line is at its least probable.
    depth: usize,
}

impl Plan {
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

/// Decisions from the prefix tree on.
#[derive(Clone, Debug, Default)]
struct Line {
    decisions: Vec<Decision>,
    /// The probability of these decisions before any label is seen.
    prior: Evidence,
}

/// One more decision for a line.
#[derive(Clone, Copy, Debug)]
struct Branch {
    score: Evidence,
    prior: Evidence,
    line: usize,
    decision: Decision,
}

impl Branch {
    /// Lines in this order share most of their decisions with their neighbours.
    fn place(&self) -> (usize, NodeId) {
        (self.line, self.decision.red)
    }

    fn rank(&self) -> impl Ord + use<> {
        (Reverse(self.score), self.place())
    }
}

/// What some lines can become.
#[derive(Debug, Default)]
struct Outlook {
    branches: Vec<Branch>,
    /// The first line that has no blue state left.
    finished: Option<usize>,
}

/// The best line of a pass.
pub(super) struct Lead {
    pub(super) merger: Merger,
    /// Whether it has found some of the target, if perhaps with a wrong merge among the right ones.
    pub(super) is_promising: bool,
}

pub(super) struct Beam<'a> {
    problem: &'a Problem<'a>,
    crew: Crew<Option<Explorer>>,
}

impl<'a> Beam<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        Self { problem, crew: Crew::default() }
    }

    /// Follows the most probable lines until one escapes or all have failed, and returns the best.
    pub(super) fn pass(&mut self, plan: &Plan) -> Result<Lead> {
        let (mut lines, mut floor, mut peak) = (vec![Line::default()], Evidence::MIN, 0);
        let mut width = plan.width;
        loop {
            let Outlook { mut branches, finished } = self.branch_out(&lines, floor, plan)?;
            // The sieve can overlook a conflict, but a promotion is always possible.
            let promotions = branches.iter().filter(|branch| branch.decision.red == NONE);
            let safest = promotions.min_by_key(|branch| branch.rank()).copied();
            let Some(safest) = safest.filter(|_| finished.is_none()) else {
                return Ok(self.lead(&lines[finished.unwrap_or(0)], peak));
            };
            let decisions = lines[0].decisions.len() + 1;
            peak = safest.score.max(peak);
            width = width.min(MOST_DECISIONS / decisions);
            // Past that depth a right line climbs through the ranks, so the beam can narrow.
            if decisions > plan.depth && safest.score < PROMISING.max(peak - PROMISING) {
                width -= width.div_ceil(8);
            }
            if width == 0 || safest.score > ESCAPED || !self.problem.has_steps_left() {
                return Ok(self.lead(&lines[safest.line], peak));
            }
            floor = keep_best(&mut branches, safest, width);
            let extend = |branch: &Branch| Line {
                decisions: [&lines[branch.line].decisions[..], &[branch.decision]].concat(),
                prior: branch.prior,
            };
            lines = branches.iter().map(extend).collect();
        }
    }

    /// Every promotion, and every merge that scores above `floor`.
    fn branch_out(&mut self, lines: &[Line], floor: Evidence, plan: &Plan) -> Result<Outlook> {
        let (problem, share) = (self.problem, (lines.len() / 32).clamp(1, 128));
        let mut outlooks: Vec<_> = lines.chunks(share).map(|_| Outlook::default()).collect();
        let jobs = outlooks.iter_mut().zip((0..).step_by(share));
        let pairs = 8 * lines.len() * lines[0].decisions.len();
        self.crew.share(jobs, pairs, |explorer, (outlook, first)| {
            let explorer = explorer.get_or_insert_with(|| Explorer::new(problem.start.clone()));
            if problem.budget.check_time().is_ok() {
                for line in (first..).zip(&lines[first..]).take(share) {
                    outlook.add(explorer, line, floor, plan);
                }
            }
            problem.count_work(std::mem::take(&mut explorer.sieve.work));
        });
        problem.budget.check_time()?;
        Ok(Outlook {
            finished: outlooks.iter().find_map(|outlook| outlook.finished),
            branches: outlooks.into_iter().flat_map(|outlook| outlook.branches).collect(),
        })
    }

    fn lead(&mut self, line: &Line, peak: Evidence) -> Lead {
        let start = &self.problem.start;
        let explorer = self.crew.own().get_or_insert_with(|| Explorer::new(start.clone()));
        explorer.go_to(&line.decisions);
        Lead { merger: explorer.merger.clone(), is_promising: peak >= PROMISING }
    }
}

impl Outlook {
    /// Adds what can become of the line's busiest blue state.
    fn add(
        &mut self,
        explorer: &mut Explorer,
        (line, so_far): (usize, &Line),
        floor: Evidence,
        plan: &Plan,
    ) {
        let Some(evidence) = explorer.go_to(&so_far.decisions) else { return };
        let Some(edge) = explorer.busiest_blue() else {
            self.finished.get_or_insert(line);
            return;
        };
        let Explorer { merger, sieve, .. } = explorer;
        let (tree, reds) = (merger.tree(), merger.reds());
        sieve.work += merger.edges().len() as u64;
        let branch = |red, prior, gain| Branch {
            score: prior + evidence + gain,
            prior,
            line,
            decision: Decision { edge, red },
        };
        let merging = so_far.prior - bits(plan.states + reds.len() as f64);
        self.branches.push(branch(NONE, merging + bits(plan.states), 0));
        let merges = sieve.estimates(tree, reds, tree[edge], merger.weights());
        let merges = merges.map(|(position, gain)| branch(reds[position], merging, gain));
        self.branches.extend(merges.filter(|merge| merge.score > floor));
    }
}

/// Keeps `safest` and the `width` best branches, and returns a floor for the next ones.
fn keep_best(branches: &mut Vec<Branch>, safest: Branch, width: usize) -> Evidence {
    let mut floor = safest.score - HOPELESS;
    branches.retain(|branch| branch.score > floor && branch.place() != safest.place());
    if branches.len() > width {
        floor = branches.select_nth_unstable_by_key(width, Branch::rank).1.score;
        branches.truncate(width);
    }
    branches.push(safest);
    branches.sort_unstable_by_key(Branch::place);
    floor - STEEPEST_FALL
}
