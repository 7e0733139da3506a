//! Finding out where one transition leads.

use automata_core::{NodeId, Output, Result, StateId, Teacher};

use super::Frugal;
use super::evidence::{self, Cursor};
use super::follow::AdvisedTarget;
use super::hints::HintedTargets;
use super::index::Bucket;
use super::planner::{Candidate, doubt};
use super::question::{self, Allowance};
use super::shape::Shape;
use crate::active::basis::Edge;

/// Mending a wrong guess and its consequences takes about this many queries, with suffixes this long.
const REPAIR_QUERIES: f64 = 8.0;
const REPAIR_SUFFIX: f64 = 8.0;
/// The least odds at which a hint is followed without sifting, and the queries that sifting takes.
const SAFE_ODDS: f64 = 8.0;
const SIFT_QUERIES: f64 = 10.0;
/// A chain repeats itself, and sifting takes long words there.
const SAFE_ODDS_IN_CHAIN: f64 = 2.5;
/// The least total weight of the candidates at a second look, on a system whose hints all fail.
const RIVALS_WEIGHT: f64 = 4.0;
/// What is left of a candidate's weight for each visit that contradicts it.
const CONTRADICTION: f64 = 0.1;
/// What is left of it if the hypothesis predicts other outputs than were seen.
const MISPREDICTION: f64 = 0.02;
/// The chance that a target is wrong if it was chosen despite such a prediction.
const DOUBT_AGAINST_PREDICTION: f64 = 0.3;

/// A transition that is being identified.
struct OpenTransition {
    edge: Edge,
    node: NodeId,
    output: Output,
    /// Its target so far, or the sink.
    present: StateId,
    /// Whether nothing is known to speak against that target.
    still_possible: bool,
    hinted_targets: HintedTargets,
    /// The symbols that it takes to come back to `node`, the reset included.
    access_cost: f64,
}

/// Where to point a transition.
struct Choice {
    to: StateId,
    /// The chance that this is wrong.
    doubt: f64,
}

impl Frugal {
    /// Points a transition at a state that it is not apart from, or else makes it a new state.
    /// It `is_refuted` if a conflict has shown that its present target is wrong.
    pub(super) fn identify(
        &mut self,
        teacher: &mut Teacher<'_>,
        edge: Edge,
        is_refuted: bool,
    ) -> Result<()> {
        if let Some((to, output)) = self.unchanged_step(teacher, edge)? {
            let hinted = self.hints.hinted_targets(&self.basis.hypothesis, edge, output, false);
            return self.connect((edge, output, hinted), Choice { to, doubt: 0.0 });
        }
        let (node, output) = self.basis.explore(teacher, edge)?;
        let present = self.basis.hypothesis.successor(edge.0, edge.1);
        let still_possible = match self.index.is_by_traces() {
            _ if present == StateId::SINK => false,
            true => !is_refuted,
            false => !self.basis.is_apart(node, present),
        };
        let hinted_targets =
            self.hints.hinted_targets(&self.basis.hypothesis, edge, output, still_possible);
        let (access_cost, step) = (self.access_cost(edge), (edge, output, hinted_targets));
        let open = OpenTransition {
            edge,
            node,
            output,
            present,
            still_possible,
            hinted_targets,
            access_cost,
        };
        match self.advised_target(teacher, (edge, node), still_possible)? {
            Some(AdvisedTarget::Known(to)) => return self.connect(step, Choice { to, doubt: 0.0 }),
            Some(AdvisedTarget::New(bucket)) => {
                return self.promote(teacher, &open, bucket, present);
            }
            None => {}
        }
        if let Some(choice) = self.guess(&open) {
            return self.connect(step, choice);
        }
        let bucket = self.index.sift(&mut self.basis, teacher, edge, node)?;
        if self.index.is_by_traces() {
            return match self.index.states(bucket).first() {
                Some(&to) if to != present || still_possible => {
                    self.connect(step, Choice { to, doubt: 0.0 })
                }
                _ => self.promote(teacher, &open, bucket, present),
            };
        }
        let mut candidates = self.candidates(&open, bucket);
        if let [only] = candidates[..]
            && !self.index.is_flat()
        {
            // Checking predictions would take time, and a conflict will show if they are wrong.
            return self.connect(step, Choice { to: only.state, doubt: 0.0 });
        }
        let mut similar_state = present;
        while let Some(likeliest) = candidates.first() {
            if present == StateId::SINK {
                similar_state = likeliest.state;
            }
            if let Some(choice) = self.decide_or_ask(teacher, &open, &candidates)? {
                return self.connect(step, choice);
            }
            candidates.retain(|candidate| !self.basis.is_apart(node, candidate.state));
        }
        self.promote(teacher, &open, bucket, similar_state)
    }

    /// The sink after an error, or a target whose hints are so reliable that the index is not worth
    /// asking.
    fn guess(&mut self, open: &OpenTransition) -> Option<Choice> {
        let slot = self.basis.hypothesis.transition_index(open.edge.0, open.edge.1);
        if !self.options.guessing || self.index.has_traced(slot) {
            return None;
        }
        if let Some(to) = self.errors.sink_after(open.output)
            && self.is_possible(open, to)
        {
            if open.present != to {
                self.errors.note_assumed(open.output, open.edge);
            }
            return Some(Choice { to, doubt: 0.0 });
        }
        if self.index.is_flat() {
            return None;
        }
        let hinted = open.hinted_targets.states().map(|state| self.candidate(open, state));
        let best = hinted.max_by(|a, b| a.weight.total_cmp(&b.weight))?;
        let least_odds = if self.shape == Shape::Chain { SAFE_ODDS_IN_CHAIN } else { SAFE_ODDS };
        let safe_odds =
            least_odds + self.work_queue.search_price() / (SIFT_QUERIES * open.access_cost);
        let is_safe = best.weight > safe_odds && self.is_possible(open, best.state);
        is_safe.then(|| Choice { to: best.state, doubt: 1.0 / (1.0 + best.weight) })
    }

    fn is_possible(&mut self, open: &OpenTransition, state: StateId) -> bool {
        if state == open.present {
            open.still_possible
        } else {
            !self.basis.is_apart(open.node, state)
        }
    }

    fn candidate(&self, open: &OpenTransition, state: StateId) -> Candidate {
        let weight =
            self.hints.odds(&open.hinted_targets, state, self.basis.hypothesis.state_count());
        Candidate { state, weight, cursor: Cursor::at(&self.basis, state) }
    }

    /// The states that the transition is not apart from, heaviest first.
    fn candidates(&mut self, open: &OpenTransition, bucket: Bucket) -> Vec<Candidate> {
        let in_bucket = self.index.states(bucket).iter().copied();
        let states = self.basis.candidates(open.edge, open.node, in_bucket);
        let mut candidates: Vec<_> =
            states.iter().map(|&state| self.candidate(open, state)).collect();
        if open.present != StateId::SINK {
            // Earlier queries did not rule these candidates out, so each is far likelier than a
            // random state, and gets a minimum weight.
            let floor =
                RIVALS_WEIGHT * self.hints.unhinted_share().powi(2) / candidates.len() as f64;
            candidates
                .iter_mut()
                .for_each(|candidate| candidate.weight = candidate.weight.max(floor));
        }
        if candidates.len() > 1 {
            let visits = evidence::other_visits(&mut self.basis, open.edge, open.node);
            for Candidate { state, weight, .. } in &mut candidates {
                let contradictions =
                    evidence::contradictions(&self.basis, &visits, *state, open.present);
                *weight *= CONTRADICTION.powi(contradictions as i32);
            }
            candidates.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        }
        candidates
    }

    /// Settles on a candidate, or asks something new and returns nothing.
    fn decide_or_ask(
        &mut self,
        teacher: &mut Teacher<'_>,
        open: &OpenTransition,
        candidates: &[Candidate],
    ) -> Result<Option<Choice>> {
        let misprediction = |candidate: &Candidate| {
            evidence::misprediction(&self.basis, open.node, candidate.cursor)
        };
        let (likely, unlikely): (Vec<_>, Vec<_>) =
            candidates.iter().partition(|c| misprediction(c).is_none());
        if let Some(likeliest) = likely.first() {
            if self.ask_if_worthwhile(teacher, open, &likely)? {
                return Ok(None);
            }
            // Predictions can be wrong, so those that they rule out keep a little weight.
            let discounted =
                unlikely.iter().map(|c| Candidate { weight: c.weight * MISPREDICTION, ..*c });
            let all: Vec<_> =
                likely.iter().copied().chain(discounted).map(Candidate::tree_only).collect();
            let asked = !unlikely.is_empty() && self.ask_if_worthwhile(teacher, open, &all)?;
            return Ok((!asked).then(|| Choice { to: likeliest.state, doubt: doubt(&all) }));
        }
        // Only predictions speak against the candidates, and a new state needs proof. One question
        // to the transition may give it for many of them; otherwise each is asked in turn.
        let likeliest = candidates[0].state;
        let mispredicted = misprediction(&candidates[0]).unwrap_or(open.node);
        let unproven = |c: &Candidate| Candidate { weight: 1.0, ..c.tree_only() };
        if self.ask_if_worthwhile(
            teacher,
            open,
            &candidates.iter().map(unproven).collect::<Vec<_>>(),
        )? {
            return Ok(None);
        }
        let suffix = self.basis.tree().word_between(open.node, mispredicted);
        self.basis.queries.ask(teacher, self.basis.node(likeliest), &suffix)?;
        let choice = Choice { to: likeliest, doubt: DOUBT_AGAINST_PREDICTION };
        Ok((!self.basis.is_apart(open.node, likeliest)).then_some(choice))
    }

    /// Asks one question, unless a wrong guess is expected to cost less, and says whether it did.
    fn ask_if_worthwhile(
        &mut self,
        teacher: &mut Teacher<'_>,
        open: &OpenTransition,
        candidates: &[Candidate],
    ) -> Result<bool> {
        let repair_price = REPAIR_QUERIES * (open.access_cost + REPAIR_SUFFIX);
        let allowance = if self.options.guessing {
            Allowance {
                fixed: doubt(candidates) * repair_price,
                per_doubt: self.work_queue.search_price(),
            }
        } else {
            Allowance { fixed: f64::INFINITY, per_doubt: 0.0 }
        };
        match question::choose(&mut self.basis, open.node, candidates, open.access_cost, allowance)
        {
            Some(suffix) => self.basis.queries.ask(teacher, open.node, &suffix).map(|_| true),
            None => Ok(false),
        }
    }

    fn connect(
        &mut self,
        (edge, output, hinted_targets): (Edge, Output, HintedTargets),
        Choice { to, doubt }: Choice,
    ) -> Result<()> {
        let present = self.basis.hypothesis.successor(edge.0, edge.1);
        self.hints.decide(&self.basis.hypothesis, edge, hinted_targets, (to, output), doubt);
        if doubt > 0.0 {
            self.work_queue.note_guess(edge, doubt, self.access_cost(edge) + 2.0);
        }
        if to != present {
            self.work_queue.look_again(self.errors.note_target((edge.0, output), present, to));
            self.work_queue.note_target(edge, to);
        }
        self.basis.connect(edge, to, output)
    }

    fn access_cost(&self, (from, _): Edge) -> f64 {
        (self.basis.depth(from) + 2) as f64
    }

    fn promote(
        &mut self,
        teacher: &mut Teacher<'_>,
        open: &OpenTransition,
        bucket: Bucket,
        similar_state: StateId,
    ) -> Result<()> {
        let target = (StateId::new(self.basis.hypothesis.state_count()), open.output);
        // The counterexample has refuted the hints for a chain's own transitions, so they do not count.
        let hinted =
            if self.shape == Shape::Chain { HintedTargets::NONE } else { open.hinted_targets };
        self.hints.decide(&self.basis.hypothesis, open.edge, hinted, target, 0.0);
        let state = self.basis.promote(teacher, open.edge)?;
        self.hints.add_state(similar_state);
        self.work_queue.look_again(self.errors.note_target(
            (open.edge.0, open.output),
            open.present,
            state,
        ));
        self.work_queue.note_state(&self.basis, state, self.index.states(bucket));
        self.index.insert(bucket, state);
        self.update_shape(teacher, open.edge.0, state)
    }
}
