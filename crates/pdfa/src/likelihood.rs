//! State merging by marginal likelihood.
//!
//! Each node's next event has an unknown distribution with a Dirichlet prior. For two nodes, the
//! Bayes factor says how much likelier their counts are with one distribution than with two. Unlike
//! Hoeffding's bound it notices differences in rare events, and it ranks the merges that it allows.

use std::f64::consts::LN_2;

use automata_core::{Inferred, PassiveLearner, Result, Sample, Supervisor, Symbol};
use rustc_hash::FxHashMap;

use crate::merging::{self, Criterion};
use crate::tree::{Node, Pairs, Tree};

/// The weight of the prior is estimated from this many events at most.
const MOST_EVENTS: usize = 1_000_000;

/// A merge is refused if the evidence against it is above this, in all or in one pair of nodes.
const TOLERANCE: f64 = 3.0;

/// Deeper down there are more pairs to differ by chance, so each step tolerates this much more.
const TOLERANCE_OF_A_STEP: f64 = 4.0;

/// A merge is judged on this many pairs of nodes at most.
const MOST_PAIRS: usize = 100;

/// Larger counts are too rare to be worth a place in a table.
const MOST_TABULATED: usize = 20_000;

/// Merges the most frequent blue state into the red one that predicts its words best. It learns from
/// every word of the sample, whatever its label, and has nothing to tune.
#[derive(Clone, Copy, Debug, Default)]
pub struct Likelihood;

impl PassiveLearner for Likelihood {
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred> {
        merging::learn(&Prior::of(sample), sample, supervisor)
    }
}

/// The Dirichlet prior, whose mean is each event's share of the sample.
struct Prior {
    inputs: Vec<f64>,
    end: Weight,
    /// The sum of those weights.
    concentration: Weight,
    /// [`TOLERANCE`], raised where rare events abound: a state with many counts still lacks most.
    tolerance: f64,
}

/// A weight that every pair of nodes needs, with a table that spares it the logarithms.
struct Weight {
    prior: f64,
    /// ln [Γ(prior + n) / Γ(prior)] for each small count n.
    ln_rises: Vec<f64>,
}

impl Weight {
    fn new(prior: f64, most_count: usize) -> Self {
        let ln_rise = |count| libm::lgamma(prior + count as f64) - libm::lgamma(prior);
        Self { prior, ln_rises: (0..=most_count.min(MOST_TABULATED)).map(ln_rise).collect() }
    }

    #[inline]
    fn ln_gain(&self, one: u32, other: u32) -> f64 {
        match self.ln_rises.get(one as usize + other as usize) {
            Some(both) => both - (self.ln_rises[one as usize] + self.ln_rises[other as usize]),
            None => ln_gain(self.prior, one, other),
        }
    }
}

impl Prior {
    fn of(sample: &Sample) -> Self {
        let mut inputs = vec![0.0; sample.signature().inputs().len()];
        sample.iter().flat_map(|example| example.word).for_each(|it| inputs[it.index()] += 1.0);
        let concentration = concentration(sample);
        let scale = concentration / (inputs.iter().sum::<f64>() + sample.len() as f64);
        inputs.iter_mut().for_each(|weight| *weight *= scale);
        Self {
            inputs,
            end: Weight::new(sample.len() as f64 * scale, sample.len()),
            concentration: Weight::new(concentration, sample.len()),
            tolerance: TOLERANCE + concentration.ln(),
        }
    }

    /// The natural logarithm of the Bayes factor.
    fn evidence_of_pair(&self, red: &Node, blue: &Node) -> f64 {
        let mut evidence = self.end.ln_gain(red.ends, blue.ends)
            - self.concentration.ln_gain(red.visits, blue.visits);
        for edge in &blue.edges {
            if let Some(twin) = red.edge(edge.input) {
                evidence += ln_gain(self.inputs[edge.input.index()], twin.count, edge.count);
            }
        }
        evidence
    }
}

impl Criterion for Prior {
    const IS_BEST_FIRST: bool = true;

    fn evidence(&self, tree: &Tree, pairs: &mut Pairs) -> Option<f64> {
        let mut total = 0.0;
        for pair in std::iter::from_fn(|| pairs.next(tree, 1)).take(MOST_PAIRS) {
            let evidence = self.evidence_of_pair(&tree[pair.red], &tree[pair.blue]);
            total += evidence;
            if total.min(evidence + TOLERANCE_OF_A_STEP * f64::from(pair.depth)) < -self.tolerance {
                return None;
            }
        }
        Some(total / LN_2)
    }
}

/// The weight of the prior, in words. Under a Dirichlet prior it is about the number of events that
/// a state sees once. So this is the geometric mean of that number after each symbol, plus one.
fn concentration(sample: &Sample) -> f64 {
    let mut counts = FxHashMap::<[Symbol; 2], u32>::default();
    for &pair in sample.iter().flat_map(|example| example.word.array_windows()).take(MOST_EVENTS) {
        *counts.entry(pair).or_default() += 1;
    }
    let mut contexts = vec![(0.0, 0.0_f64); sample.signature().inputs().len()];
    for ([first, _], count) in counts {
        let (visits, singletons) = &mut contexts[first.index()];
        (*visits, *singletons) = (*visits + f64::from(count), *singletons + f64::from(count == 1));
    }
    let logarithms: f64 =
        contexts.iter().map(|(visits, singletons)| visits * singletons.ln_1p()).sum();
    (logarithms / contexts.iter().map(|it| it.0).sum::<f64>().max(1.0)).exp()
}

/// ln [Γ(p + a + b) Γ(p) / (Γ(p + a) Γ(p + b))], for the prior weight p and the counts a and b.
#[inline]
fn ln_gain(prior: f64, one: u32, other: u32) -> f64 {
    let (fewer, more) = (one.min(other), f64::from(one.max(other)));
    match fewer {
        0 => 0.0,
        1..16 => {
            (0..fewer).map(|step| 1.0 + more / (prior + f64::from(step))).product::<f64>().ln()
        }
        _ => {
            let ln_rise = |from: f64| libm::lgamma(from + f64::from(fewer)) - libm::lgamma(from);
            ln_rise(prior + more) - ln_rise(prior)
        }
    }
}
