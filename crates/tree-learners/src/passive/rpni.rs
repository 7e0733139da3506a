//! RPNI: merge the states of the prefix tree in shortlex order, wherever the sample allows it.
//!
//! Source: Oncina and García, *Inferring Regular Languages in Polynomial Updated Time*, 1992. The
//! notation is that of section 2.6 of Haneef's *Review of Automaton Learning Algorithms with
//! Polynomial Complexity*.
//!
//! The prefix tree PT(S₊) has a state for each prefix u₀, u₁, … of the positive words S₊, in
//! shortlex order: shorter words first, and then by the alphabet. It accepts S₊ and nothing else.
//! RPNI generalises it by grouping its states into the blocks of a partition π. The hypothesis is
//! the quotient PT(S₊)/π, which has one state for each block.
//!
//! In π₀ each prefix is a block of its own. Step n tries J(π, B, uₙ), the join of uₙ's block with
//! an earlier block B, for each B in order. It keeps the first join whose quotient accepts none of
//! the negative words S₋. If there is none, π stays as it is.
//!
//! | In the review | Here |
//! |---|---|
//! | PT(S₊)/π | the [`Merger`] |
//! | the earlier blocks B | its *red* states, which are the states of the result |
//! | uₙ | the least *blue* state: a successor of a red state that is not red itself |
//! | J(π, B, uₙ), and the test against S₋ | [`Merger::merge`] |
//! | πₙ = πₙ₋₁ | [`Merger::promote`], which makes uₙ red |
//!
//! Two things differ from the review, and neither changes the result. A merge also *folds*: it joins
//! the two states' successors on each input, then theirs, and so on. So the quotient stays
//! deterministic, and a prefix that was joined by folding needs no step of its own. And the tree
//! holds S₋ too, so a merge is refused as soon as it puts two different labels in one block. A
//! refused merge undoes itself. Prefixes of negative words alone never turn blue, and get no step.

use automata_core::{Inferred, PassiveLearner, Result, Sample, Supervisor};

use super::blue_queue::BlueQueue;
use super::candidates::CandidateFinder;
use super::merger::Merger;
use super::prefix_tree::Cell;
use super::prefixes::Scope;
use super::reporter::MergeReporter;
use super::unfinished::with_tree;

/// Regular positive and negative inference, by Oncina and García.
///
/// It goes through the prefixes of the positive words in shortlex order, and joins each to the
/// first earlier block with which the quotient still rejects every negative word. For Moore and
/// Mealy machines, the prefixes are those of all words. It is the fastest learner here, and finds
/// the target if the sample is rich in short words. On sparse samples, use [`Edsm`](super::Edsm).
///
/// ```
/// use tree_learners::{PassiveLearner, Rpni, Sample};
///
/// let sample = Sample::from_strings(["a", "ab", "bab", "abaa"], ["b", "baba", "baa"]);
/// let odd_number_of_a = Rpni.infer(&sample)?;
/// assert_eq!(odd_number_of_a.state_count(), 2);
/// # Ok::<(), tree_learners::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Rpni;

impl PassiveLearner for Rpni {
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred> {
        with_tree(sample, supervisor, |tree, supervisor| {
            let mut run = RpniRun {
                blues: BlueQueue::in_shortlex_order(&tree),
                // This is π₀, in which only the empty word is red.
                merger: Merger::new(tree),
                candidates: CandidateFinder::default(),
            };
            let mut reporter = MergeReporter::new(sample, Scope::Positive, supervisor);
            reporter.show_partition(&run.merger);
            let ending = run.finish(&mut reporter);
            reporter.conclude(&mut run.merger, ending)
        })
    }
}

/// A run of RPNI between two steps. `K` is a key that sorts prefixes in shortlex order.
#[derive(Clone, Debug)]
pub(super) struct RpniRun<K> {
    pub(super) merger: Merger,
    pub(super) blues: BlueQueue<K>,
    pub(super) candidates: CandidateFinder,
}

impl<K: Ord + Clone> RpniRun<K> {
    /// Takes a step for the least blue state until none is left, or the budget is used up.
    fn finish(&mut self, reporter: &mut MergeReporter<'_, '_>) -> Result<()> {
        while let Some((_, blue)) = self.blues.pop(&self.merger) {
            self.merge_or_promote(blue, reporter)?;
        }
        Ok(())
    }

    /// Takes the step from πₙ₋₁ to πₙ. The blue state uₙ is given as the edge that leads to it,
    /// which is a [`Cell`] of the tree's table of transitions.
    ///
    /// The `reporter` only checks the budget and tells the observer what happens.
    pub(super) fn merge_or_promote(
        &mut self,
        blue: Cell,
        reporter: &mut MergeReporter<'_, '_>,
    ) -> Result<()> {
        let Self { merger, blues, candidates } = self;
        reporter.check_time(merger)?;

        // Try the red states, oldest first. `candidates.next` is only a speed-up: it skips the red
        // states with which the merge is sure to be refused.
        let mut first_untried = 0;
        while let Some(position) = candidates.next(merger, blues, blue, first_untried) {
            reporter.show_tries(merger, &merger.reds()[first_untried..=position], blue);
            let red = merger.reds()[position];
            if merger.merge(red, blue).is_some() {
                // The quotient still rejects all of S₋, so πₙ = J(πₙ₋₁, red, blue).
                blues.update_after_merge(merger);
                reporter.show_partition(merger);
                return Ok(());
            }
            first_untried = position + 1;
        }
        reporter.show_tries(merger, &merger.reds()[first_untried..], blue);

        // Every join was refused, so πₙ = πₙ₋₁. The state turns red, and its successors blue.
        // `blues` finds those at its next `pop`.
        reporter.check_states(merger.reds().len() + 1)?;
        reporter.show_promotion(merger, blue);
        merger.promote(blue);
        Ok(())
    }
}
