//! The testers, alone and with the learners.

mod chains;
mod completeness;
mod convergence;
mod shortening;

use automata_core::{Counterexample, EquivalenceOracle, Machine, Simulator, Teacher};

/// Tests `system` against `model`.
fn test(
    mut tester: impl EquivalenceOracle,
    model: &Machine,
    system: &Machine,
) -> Option<Counterexample> {
    let mut system = Simulator::new(system.clone());
    tester.find_counterexample(model, &mut Teacher::new(&mut system)).unwrap()
}
