//! RPNI: each blue state, in shortlex order, joins the first red state that it can.

use std::num::NonZeroU32;

use automata_core::{Inferred, Kind, Output, PassiveLearner, Result, Sample, Supervisor};

use super::agenda::Agenda;
use super::labels::label;
use super::merger::Merger;
use super::narrator::Narrator;
use super::placer::Placer;
use super::prefixes::Scope;
use super::tree::{LABEL, NONE, ROOT, Tree};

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
        let tree = Tree::of(sample)?;
        let mut agenda = Agenda::new(shortlex_ranks(&tree));
        let mut merger = Merger::new(tree);
        let mut narrator = Narrator::new(sample, Scope::Positive, supervisor);
        narrator.show_partition(&merger);
        let ending = run(&mut merger, &mut agenda, &mut narrator);
        narrator.conclude(&merger, ending)
    }
}

fn run(
    merger: &mut Merger,
    agenda: &mut Agenda<NonZeroU32>,
    narrator: &mut Narrator<'_, '_>,
) -> Result<()> {
    let mut placer = Placer::default();
    while let Some((_, edge)) = agenda.pop(merger) {
        placer.look_ahead(merger, agenda, edge);
        if placer.place(merger, edge, narrator)? {
            agenda.follow(merger, |_, _| {});
        }
    }
    Ok(())
}

/// Each node's place in shortlex order, if it is the prefix of a positive word.
fn shortlex_ranks(tree: &Tree) -> Vec<Option<NonZeroU32>> {
    // Nodes of one depth are in dictionary order already, so counting them is enough.
    let mut ranks = vec![0_u32; tree.nodes.len()];
    let mut next_at_depth = vec![0_u32];
    for (position, &[zero, one, _]) in tree.nodes.iter().enumerate().skip(ROOT as usize) {
        let depth = ranks[position];
        (ranks[zero as usize], ranks[one as usize]) = (depth + 1, depth + 1);
        next_at_depth.resize(next_at_depth.len().max(depth as usize + 1), 0);
        next_at_depth[depth as usize] += 1;
    }
    for depth in 1..next_at_depth.len() {
        next_at_depth[depth] += next_at_depth[depth - 1];
    }
    ranks[NONE as usize] = 0;
    let all_count = tree.signature().kind() != Kind::Dfa;
    for (position, node) in tree.nodes.iter().enumerate().skip(ROOT as usize).rev() {
        let leads_on = ranks[node[0] as usize] | ranks[node[1] as usize] != 0;
        let positive = all_count | leads_on | (node[LABEL] == label(Output::ACCEPT));
        let next = &mut next_at_depth[ranks[position] as usize];
        ranks[position] = *next * u32::from(positive);
        *next -= 1;
    }
    ranks.into_iter().map(NonZeroU32::new).collect()
}
