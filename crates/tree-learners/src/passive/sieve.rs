//! Comparing one blue state with many red ones at once.
//!
//! Nearly every merge is refused because some word has one label after the blue state and another
//! after the red one. The sieve finds those refusals in one walk down the blue subtree, on which a
//! walker from each red state keeps pace for as long as the graph lets it. The walkers' steps do
//! not depend on each other and have no branches, so they cost a fraction of a fold's.
//!
//! The sieve does not see labels that only meet through the merge itself. What it refuses is
//! impossible, but what passes must still be folded.

use super::dossier::Suffix;
use super::labels::{Evidence, Label};
use super::tree::{LABEL, NONE, Node, NodeId, Tree};

/// The sign bit, which marks a sum of evidence as refused for good.
const REFUSAL: Evidence = Evidence::MIN;

/// A sieve that has refused nothing on this many labels in a row is unlikely to refuse more.
const PATIENCE: usize = 48;
/// Two states that agree on this many labels seldom differ on another.
const CONVINCING: Evidence = 32;

#[derive(Clone, Copy, Debug, Default)]
struct Walker {
    node: NodeId,
    /// The position of the red state that it set out from.
    origin: u32,
}

/// A node of the blue subtree, with the walkers that have come as far.
#[derive(Clone, Copy, Debug)]
struct Visit {
    node: NodeId,
    suffix: Suffix,
    start: usize,
    end: usize,
}

/// Somebody who wants to know the labels that walkers come to.
pub(super) trait Scribe {
    /// Takes each walker's origin and its label, or zero, after this suffix.
    fn after(&mut self, suffix: Suffix) -> impl FnMut(usize, Label);
}

impl Scribe for () {
    fn after(&mut self, _: Suffix) -> impl FnMut(usize, Label) {
        |_, _| {}
    }
}

/// One thread's space for sieving.
#[derive(Debug, Default)]
pub(super) struct Sieve {
    /// The walkers of each waiting visit, as a stack.
    walkers: Vec<Walker>,
    waiting: Vec<Visit>,
    evidence: Vec<Evidence>,
    /// The pairs of nodes compared so far.
    pub(super) work: u64,
}

impl Sieve {
    /// The positions in `reds` of the states that `blue` may be able to merge with.
    pub(super) fn survivors(
        &mut self,
        tree: &Tree,
        reds: &[NodeId],
        blue: NodeId,
    ) -> impl Iterator<Item = usize> + use<'_> {
        self.walk(tree, reds, blue, |_| 0, |_, labels_in_vain| labels_in_vain == PATIENCE, &mut ());
        self.passed().map(|(position, _)| position)
    }

    /// The first of the [`survivors`](Self::survivors). The scribe hears of all that is seen.
    ///
    /// It ends as soon as the first agrees on many labels. Until then it is more patient, since a
    /// merge that fails means sieving the rest again.
    pub(super) fn first_survivor(
        &mut self,
        tree: &Tree,
        reds: &[NodeId],
        blue: NodeId,
        scribe: &mut impl Scribe,
    ) -> Option<usize> {
        let mut first = 0;
        let is_done = |evidence: &[Evidence], labels_in_vain| {
            first += evidence[first..].iter().take_while(|&&sum| sum < 0).count();
            labels_in_vain == 3 * PATIENCE
                || evidence.get(first).is_none_or(|&sum| sum >= CONVINCING)
        };
        self.walk(tree, reds, blue, |_| 1, is_done, scribe);
        self.passed().next().map(|(position, _)| position)
    }

    /// Like [`survivors`](Self::survivors), with the evidence that the sieve sees for each.
    pub(super) fn estimates(
        &mut self,
        tree: &Tree,
        reds: &[NodeId],
        blue: NodeId,
        weights: &[Evidence],
    ) -> impl Iterator<Item = (usize, Evidence)> + use<'_> {
        self.walk(tree, reds, blue, |label| weights[label as usize], |_, _| false, &mut ());
        self.passed()
    }

    fn passed(&self) -> impl Iterator<Item = (usize, Evidence)> {
        self.evidence.iter().copied().enumerate().filter(|&(_, evidence)| evidence >= 0)
    }

    /// After each label, `is_done` sees the evidence, and how many labels in a row refused nothing.
    fn walk(
        &mut self,
        tree: &Tree,
        reds: &[NodeId],
        blue: NodeId,
        weight: impl Fn(Label) -> Evidence,
        mut is_done: impl FnMut(&[Evidence], usize) -> bool,
        scribe: &mut impl Scribe,
    ) {
        let nodes = &tree.nodes[..];
        self.begin(reds, blue);
        let mut labels_in_vain = 0;
        while let Some(Visit { mut node, mut suffix, start, end }) = self.waiting.pop() {
            let mut walkers = &mut self.walkers[start..end];
            // Down to the next fork, the walkers stay where they are on the stack.
            while !walkers.is_empty() {
                self.work += walkers.len() as u64;
                let [zero, one, label] = nodes[node as usize];
                if label != 0 {
                    let (evidence, note) = (&mut self.evidence, scribe.after(suffix));
                    let left = compare(nodes, walkers, label, weight(label), evidence, note);
                    labels_in_vain = if left == walkers.len() { labels_in_vain + 1 } else { 0 };
                    if is_done(&self.evidence, labels_in_vain) {
                        return;
                    }
                    walkers = &mut walkers[..left];
                }
                if zero != NONE && one != NONE {
                    let end = start + walkers.len();
                    self.fork(nodes, Visit { node, suffix, start, end });
                    break;
                } else if zero | one == NONE {
                    break;
                }
                let digit = usize::from(one != NONE);
                let left = advance(nodes, walkers, digit);
                (node, suffix, walkers) = (zero | one, suffix.then(digit), &mut walkers[..left]);
            }
        }
    }

    fn begin(&mut self, reds: &[NodeId], blue: NodeId) {
        self.evidence.clear();
        self.evidence.resize(reds.len(), 0);
        self.make_room(reds.len());
        for ((walker, &node), origin) in self.walkers.iter_mut().zip(reds).zip(0..) {
            *walker = Walker { node, origin };
        }
        self.waiting.clear();
        self.wait(blue, Suffix::EMPTY, 0, reds.len());
    }

    /// Sends the walkers that are not refused down both branches.
    #[inline(always)]
    fn fork(&mut self, nodes: &[Node], Visit { node, suffix, start, end }: Visit) {
        let [zero, one, _] = nodes[node as usize];
        self.make_room(2 * end - start);
        let (ones, zeros) = self.walkers[start..].split_at_mut(end - start);
        let (mut to_zero, mut to_one) = (0, 0);
        for position in 0..ones.len() {
            let Walker { node, origin } = ones[position];
            let alive = self.evidence[origin as usize] >= 0;
            let [zero, one, _] = nodes[node as usize];
            zeros[to_zero] = Walker { node: zero, origin };
            to_zero += usize::from(alive & (zero != NONE));
            ones[to_one] = Walker { node: one, origin };
            to_one += usize::from(alive & (one != NONE));
        }
        self.wait(one, suffix.then(1), start, to_one);
        self.wait(zero, suffix.then(0), end, to_zero);
    }

    #[inline]
    fn wait(&mut self, node: NodeId, suffix: Suffix, start: usize, walkers: usize) {
        if walkers > 0 {
            self.waiting.push(Visit { node, suffix, start, end: start + walkers });
        }
    }

    #[inline]
    fn make_room(&mut self, walkers: usize) {
        if self.walkers.len() < walkers {
            self.walkers.resize(walkers, Walker::default());
        }
    }
}

/// Holds each walker's label against the blue one, and keeps those that are not refused.
#[inline]
fn compare(
    nodes: &[Node],
    walkers: &mut [Walker],
    label: Label,
    weight: Evidence,
    evidence: &mut [Evidence],
    mut note: impl FnMut(usize, Label),
) -> usize {
    keep(walkers, |walker| {
        let seen = nodes[walker.node as usize][LABEL];
        note(walker.origin as usize, seen);
        let (agrees, differs) = (seen == label, (seen != label) & (seen != 0));
        let sum = &mut evidence[walker.origin as usize];
        *sum = (*sum + Evidence::from(agrees) * weight) | (Evidence::from(differs) * REFUSAL);
        *sum >= 0
    })
}

/// Moves each walker one step, and keeps those that can take it.
#[inline]
fn advance(nodes: &[Node], walkers: &mut [Walker], digit: usize) -> usize {
    keep(walkers, |walker| {
        walker.node = nodes[walker.node as usize][digit];
        walker.node != NONE
    })
}

/// Moves the walkers that pass to the front, without a branch, and counts them.
#[inline]
fn keep(walkers: &mut [Walker], mut passes: impl FnMut(&mut Walker) -> bool) -> usize {
    let mut kept = 0;
    for position in 0..walkers.len() {
        let mut walker = walkers[position];
        let passed = passes(&mut walker);
        walkers[kept] = walker;
        kept += usize::from(passed);
    }
    kept
}
