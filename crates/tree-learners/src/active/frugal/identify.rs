//! Finding out where one transition leads.

use automata_core::{NodeId, Output, Result, StateId, Teacher};

use super::Frugal;
use super::evidence::{self, Cursor};
use super::hints::Pointers;
use super::index::Bucket;
use super::planner::{Suspect, doubt};
use super::question::{self, Stake};
use crate::active::basis::Edge;
use crate::active::notebook::suffix_between;

/// What it takes to mend a wrong guess and all that it misled: so many queries, so long each.
const REPAIR_QUERIES: f64 = 8.0;
const REPAIR_SUFFIX: f64 = 8.0;
/// The least odds at which a hint is followed without asking the index, and what asking it takes.
const SAFE_ODDS: f64 = 8.0;
const SIFT_QUERIES: f64 = 10.0;
/// The least weight of all candidates together at a second look, where hints are never right.
const RIVALS_WEIGHT: f64 = 4.0;
/// What is left of a candidate's weight after each objection by a witness.
const OBJECTION: f64 = 0.1;
/// What is left of it if the hypothesis predicts other outputs than were seen.
const MISPREDICTION: f64 = 0.02;
/// The doubt about a target that is taken against such a prediction.
const SURPRISING_DOUBT: f64 = 0.3;

/// A transition that is being identified.
struct Case {
    edge: Edge,
    node: NodeId,
    output: Output,
    /// Its target so far, or the sink.
    present: StateId,
    pointers: Pointers,
    /// The symbols that it takes to come back to `node`, the reset included.
    fare: f64,
}

/// Where to point a transition.
struct Choice {
    to: StateId,
    /// The chance that this is wrong.
    doubt: f64,
}

impl Frugal {
    /// Points a transition at a state that it is not apart from, or else makes it a new state.
    pub(super) fn identify(&mut self, teacher: &mut Teacher<'_>, edge: Edge) -> Result<()> {
        let (node, output) = self.basis.explore(teacher, edge)?;
        let present = self.basis.hypothesis.successor(edge.0, edge.1);
        let standing = present != StateId::SINK && !self.basis.is_apart(node, present);
        let pointers = self.hints.pointers(&self.basis.hypothesis, edge, output, standing);
        let fare = (self.basis.depth(edge.0) + 2) as f64;
        let case = Case { edge, node, output, present, pointers, fare };
        if let Some(choice) = self.safe_bet(&case) {
            return self.connect(&case, choice);
        }
        let bucket = self.index.sift(&mut self.basis, teacher, edge, node)?;
        let mut candidates = self.candidates(&case, bucket);
        if let [only] = candidates[..]
            && !self.index.is_flat()
        {
            // Checking predictions would take time, and a conflict will show if they are wrong.
            return self.connect(&case, Choice { to: only.state, doubt: 0.0 });
        }
        let mut twin = present;
        while let Some(likeliest) = candidates.first() {
            if present == StateId::SINK {
                twin = likeliest.state;
            }
            if let Some(choice) = self.decide_or_ask(teacher, &case, &candidates)? {
                return self.connect(&case, choice);
            }
            candidates.retain(|candidate| !self.basis.is_apart(node, candidate.state));
        }
        self.promote(teacher, &case, bucket, twin)
    }

    /// A target whose hints are so reliable that the index is not worth asking.
    fn safe_bet(&mut self, case: &Case) -> Option<Choice> {
        if self.index.is_flat() || !self.options.guessing {
            return None;
        }
        let hinted = case.pointers.states().map(|state| self.suspect(case, state));
        let best = hinted.max_by(|a, b| a.weight.total_cmp(&b.weight))?;
        let safe_odds = SAFE_ODDS + self.agenda.search_price() / (SIFT_QUERIES * case.fare);
        let is_safe = best.weight > safe_odds && !self.basis.is_apart(case.node, best.state);
        is_safe.then(|| Choice { to: best.state, doubt: 1.0 / (1.0 + best.weight) })
    }

    fn suspect(&self, case: &Case, state: StateId) -> Suspect {
        let weight = self.hints.odds(&case.pointers, state, self.basis.hypothesis.state_count());
        Suspect { state, weight, cursor: Cursor::at(&self.basis, state) }
    }

    /// The states that the transition is not apart from, heaviest first.
    fn candidates(&mut self, case: &Case, bucket: Bucket) -> Vec<Suspect> {
        let in_bucket = self.index.states(bucket).iter().copied();
        let states = self.basis.candidates(case.edge, case.node, in_bucket);
        let mut candidates: Vec<_> =
            states.iter().map(|&state| self.suspect(case, state)).collect();
        if case.present != StateId::SINK {
            // Hints about the present target were counted after questions like those that these
            // rivals have survived, so the rivals are far likelier than a state at random.
            let floor =
                RIVALS_WEIGHT * self.hints.unhinted_share().powi(2) / candidates.len() as f64;
            candidates
                .iter_mut()
                .for_each(|candidate| candidate.weight = candidate.weight.max(floor));
        }
        if candidates.len() > 1 {
            let witnesses = evidence::witnesses(&mut self.basis, case.edge, case.node);
            for Suspect { state, weight, .. } in &mut candidates {
                let objections =
                    evidence::objections(&self.basis, &witnesses, *state, case.present);
                *weight *= OBJECTION.powi(objections as i32);
            }
            candidates.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        }
        candidates
    }

    /// Settles on a candidate, or asks something new and returns nothing.
    fn decide_or_ask(
        &mut self,
        teacher: &mut Teacher<'_>,
        case: &Case,
        candidates: &[Suspect],
    ) -> Result<Option<Choice>> {
        let surprise =
            |suspect: &Suspect| evidence::surprise(&self.basis, case.node, suspect.cursor);
        let (suspects, unlikely): (Vec<_>, Vec<_>) =
            candidates.iter().partition(|c| surprise(c).is_none());
        if let Some(likeliest) = suspects.first() {
            if self.ask_if_worthwhile(teacher, case, &suspects)? {
                return Ok(None);
            }
            // Predictions can be wrong, so those that they rule out keep a little weight.
            let discounted =
                unlikely.iter().map(|c| Suspect { weight: c.weight * MISPREDICTION, ..*c });
            let all: Vec<_> =
                suspects.iter().copied().chain(discounted).map(Suspect::tree_only).collect();
            let asked = !unlikely.is_empty() && self.ask_if_worthwhile(teacher, case, &all)?;
            return Ok((!asked).then(|| Choice { to: likeliest.state, doubt: doubt(&all) }));
        }
        // Only predictions speak against the candidates, and a new state needs proof. One question
        // to the transition may give it for many of them; otherwise each is asked in turn.
        let likeliest = candidates[0].state;
        let surprising = surprise(&candidates[0]).unwrap_or(case.node);
        let unproven = |c: &Suspect| Suspect { weight: 1.0, ..c.tree_only() };
        if self.ask_if_worthwhile(
            teacher,
            case,
            &candidates.iter().map(unproven).collect::<Vec<_>>(),
        )? {
            return Ok(None);
        }
        let suffix = suffix_between(self.basis.tree(), case.node, surprising);
        self.basis.notebook.ask(teacher, self.basis.node(likeliest), &suffix)?;
        let choice = Choice { to: likeliest, doubt: SURPRISING_DOUBT };
        Ok((!self.basis.is_apart(case.node, likeliest)).then_some(choice))
    }

    /// Asks one question, unless living with the doubt is cheaper, and says whether it did.
    fn ask_if_worthwhile(
        &mut self,
        teacher: &mut Teacher<'_>,
        case: &Case,
        suspects: &[Suspect],
    ) -> Result<bool> {
        let repair_price = REPAIR_QUERIES * (case.fare + REPAIR_SUFFIX);
        let stake = match self.options.guessing {
            true => Stake {
                fixed: doubt(suspects) * repair_price,
                per_doubt: self.agenda.search_price(),
            },
            false => Stake { fixed: f64::INFINITY, per_doubt: 0.0 },
        };
        match question::choose(&mut self.basis, case.node, suspects, case.fare, stake) {
            Some(suffix) => self.basis.notebook.ask(teacher, case.node, &suffix).map(|_| true),
            None => Ok(false),
        }
    }

    fn connect(&mut self, case: &Case, Choice { to, doubt }: Choice) -> Result<()> {
        self.hints.decide(
            &self.basis.hypothesis,
            case.edge,
            case.pointers,
            (to, case.output),
            doubt,
        );
        if doubt > 0.0 {
            self.agenda.note_guess(case.edge, doubt, case.fare + 2.0);
        }
        if to != case.present {
            self.agenda.note_target(case.edge, to);
        }
        self.basis.connect(case.edge, to, case.output)
    }

    fn promote(
        &mut self,
        teacher: &mut Teacher<'_>,
        case: &Case,
        bucket: Bucket,
        twin: StateId,
    ) -> Result<()> {
        let target = (StateId::new(self.basis.hypothesis.state_count()), case.output);
        self.hints.decide(&self.basis.hypothesis, case.edge, case.pointers, target, 0.0);
        let state = self.basis.promote(teacher, case.edge)?;
        self.hints.add_state(twin);
        self.agenda.note_state(&self.basis, state, self.index.states(bucket));
        self.index.insert(bucket, state);
        Ok(())
    }
}
