//! ALERGIA, from Carrasco and Oncina, "Learning stochastic regular grammars by means of a state
//! merging method" (1994).

use automata_core::{Inferred, PassiveLearner, Result, Sample, Supervisor};

use crate::merging::{self, Criterion};
use crate::tree::{Node, Pairs, Tree};

/// Merges each blue state, in shortlex order, into the first red one that Hoeffding's test cannot
/// tell from it. It learns from every word of the sample, whatever its label.
#[derive(Clone, Copy, Debug)]
pub struct Alergia {
    alpha: f64,
}

impl Default for Alergia {
    fn default() -> Self {
        Self { alpha: 0.05 }
    }
}

impl Alergia {
    /// The significance level of the test, between 0 and 1. A smaller one gives fewer states. The
    /// default is 0.05.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha }
    }

    fn differ(&self, red: &Node, blue: &Node) -> bool {
        let visits = [red.visits, blue.visits].map(f64::from);
        let bound = (0.5 * (2.0 / self.alpha).ln()).sqrt()
            * (1.0 / visits[0].sqrt() + 1.0 / visits[1].sqrt());
        let count = |node: &Node, input| node.edge(input).map_or(0, |edge| edge.count);
        let is_apart = |one: u32, other: u32| {
            (f64::from(one) / visits[0] - f64::from(other) / visits[1]).abs() > bound
        };
        // A red state can have thousands of edges. Only a frequent one can differ from none at all.
        let mut frequent = red.edges.iter().filter(|it| is_apart(it.count, 0));
        is_apart(red.ends, blue.ends)
            || blue.edges.iter().any(|it| is_apart(count(red, it.input), it.count))
            || is_apart(red.highest_count, 0) && frequent.any(|it| blue.edge(it.input).is_none())
    }
}

impl Criterion for Alergia {
    const IS_BEST_FIRST: bool = false;

    fn evidence(&self, tree: &Tree, pairs: &mut Pairs) -> Option<f64> {
        // With fewer words than this, the bound is above one and no test can fail.
        let least = (0.5 * (2.0 / self.alpha).ln()).ceil() as u32;
        while let Some(pair) = pairs.next(tree, least) {
            if self.differ(&tree[pair.red], &tree[pair.blue]) {
                return None;
            }
        }
        Some(0.0)
    }
}

impl PassiveLearner for Alergia {
    fn infer_with(&self, sample: &Sample, supervisor: &mut Supervisor<'_>) -> Result<Inferred> {
        merging::learn(self, sample, supervisor)
    }
}
