//! Choosing the question that leaves the least to ask on average.
//!
//! The best plan is NP-hard to find. A greedy one takes the question with the most information for
//! its length. Each of the better questions is tried as the start of such a plan, and the cheapest
//! plan wins: Bertsekas's *rollout*. Steps are counted, not seconds, so the choice is repeatable.

use std::collections::VecDeque;

use automata_core::{Budget, Output, Result};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::candidates::{Action, Candidates, Position, outcomes};

/// The steps of all candidates together that one search for questions may take.
const STEPS_PER_SEARCH: usize = 100_000;
/// Once it has one, it looks for better ones for this many steps for each candidate beyond two.
const STEPS_FOR_BETTER: usize = 300;
/// After this many steps in all, the questions are chosen greedily.
const STEPS_FOR_ROLLOUTS: usize = 500_000;
/// The questions that are tried as the start of a plan.
const ROLLOUTS: usize = 32;

/// Actions whose last output tells some candidates apart.
struct Question {
    actions: Vec<Action>,
    /// What each possible output leaves.
    outcomes: Vec<Vec<Position>>,
}

pub(super) struct Planner<'a> {
    candidates: &'a Candidates,
    budget: Budget,
    steps: usize,
}

impl<'a> Planner<'a> {
    pub(super) fn new(candidates: &'a Candidates, budget: Budget) -> Self {
        Self { candidates, budget, steps: 0 }
    }

    /// What to do next, unless no word tells these candidates apart. With `whole_words`, a question
    /// starts with a reset and only its last output is seen.
    pub(super) fn next_question(
        &mut self,
        left: &[Position],
        whole_words: bool,
    ) -> Result<Option<Vec<Action>>> {
        let mut questions = self.questions(left, whole_words);
        let mut best = (0, f64::INFINITY);
        for (rank, question) in questions.iter().enumerate().take(ROLLOUTS) {
            let Some(cost) = self.greedy_cost(question, whole_words) else { break };
            if cost < best.1 {
                best = (rank, cost);
            }
        }
        // A search that the budget ended may have missed a question.
        self.budget.check_time()?;
        Ok((!questions.is_empty()).then(|| questions.swap_remove(best.0).actions))
    }

    /// The actions that all models together take after `first`, unless the steps run out.
    fn greedy_cost(&mut self, first: &Question, whole_words: bool) -> Option<f64> {
        let mut cost = 0.0;
        for outcome in &first.outcomes {
            if self.steps > STEPS_FOR_ROLLOUTS {
                return None;
            }
            cost += self.candidates.weight(outcome) * first.actions.len() as f64;
            if let Some(next) = self.questions(outcome, whole_words).into_iter().next() {
                cost += self.greedy_cost(&next, whole_words)?;
            }
        }
        Some(cost)
    }

    /// Short questions, the most informative for its length first.
    fn questions(&mut self, left: &[Position], whole_words: bool) -> Vec<Question> {
        if left.len() < 2 {
            return Vec::new();
        }
        let mut found = self.search(left, whole_words);
        let mut pairs = left.iter().tuple_combinations();
        while found.is_empty()
            && let Some((&first, &second)) = pairs.next()
            && self.budget.check_time().is_ok()
        {
            let actions = self.parting([first, second], whole_words);
            found.extend(actions.map(|actions| self.ask_all(left, actions)));
        }
        let rated =
            found.into_iter().map(|it| (self.information(&it) / it.actions.len() as f64, it));
        rated.sorted_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, question)| question).collect()
    }

    /// The fewest actions that tell two candidates apart. If the search runs out of steps, it is the
    /// fewest that start with a reset.
    fn parting(&mut self, pair: [Position; 2], whole_words: bool) -> Option<Vec<Action>> {
        if let Some(question) = self.search(&pair, whole_words).into_iter().next() {
            return Some(question.actions);
        }
        let word = self.candidates.difference(pair)?;
        Some([Action::Reset].into_iter().chain(word.into_iter().map(Action::Give)).collect())
    }

    /// Searches breadth-first, for a limited number of steps.
    fn search(&mut self, left: &[Position], whole_words: bool) -> Vec<Question> {
        let mut start = left.to_vec();
        if whole_words {
            start.iter_mut().for_each(|position| position.state = None);
        }
        let actions = self.candidates.inputs.iter().map(Action::Give).chain([Action::Reset]);
        let mut seen = FxHashSet::from_iter([start.clone()]);
        let mut queue = VecDeque::from([(start, None)]);
        // Each entry is an action and the entry before it, so that long paths are not copied.
        let mut paths = Vec::new();
        let (mut found, mut steps, mut most_steps) = (Vec::new(), 0, STEPS_PER_SEARCH);
        while let Some((positions, before)) = queue.pop_front()
            && steps < most_steps
        {
            for action in actions.clone() {
                steps += positions.len();
                let mut positions = positions.clone();
                let predictions = self.candidates.advance(&mut positions, action);
                let splits = differ(&predictions);
                if splits {
                    most_steps = most_steps.min(steps + STEPS_FOR_BETTER * (left.len() - 2));
                    found.push(Question {
                        actions: spell(&paths, (action, before)),
                        outcomes: outcomes(&positions, &predictions),
                    });
                }
                if (whole_words || !splits) && seen.insert(positions.clone()) {
                    queue.push_back((positions, Some(paths.len())));
                    paths.push((action, before));
                }
            }
        }
        self.steps += steps;
        found
    }

    /// A question that was found for two candidates, as one for all.
    fn ask_all(&self, left: &[Position], actions: Vec<Action>) -> Question {
        let (mut positions, mut predictions) = (left.to_vec(), Vec::new());
        for &action in &actions {
            predictions = self.candidates.advance(&mut positions, action);
        }
        Question { actions, outcomes: outcomes(&positions, &predictions) }
    }

    /// The entropy of the answer.
    fn information(&self, question: &Question) -> f64 {
        let weights = question.outcomes.iter().map(|it| self.candidates.weight(it)).collect_vec();
        let total: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / total * (total / weight).log2()).sum()
    }
}

/// The actions of the path that ends with `last`.
fn spell(paths: &[(Action, Option<usize>)], last: (Action, Option<usize>)) -> Vec<Action> {
    let entries = std::iter::successors(Some(last), |&(_, before)| Some(paths[before?]));
    let mut actions = entries.map(|(action, _)| action).collect_vec();
    actions.reverse();
    actions
}

fn differ(predictions: &[Option<Output>]) -> bool {
    !predictions.iter().flatten().all_equal()
}
