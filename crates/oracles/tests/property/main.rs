//! Properties and learning-based testing.

#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod learning;
mod matching;
mod syntax;

use oracles::{Kind, Machine, Signature};

/// A machine from lines `from input output to`. A state's output is that of the steps into it.
fn machine(kind: Kind, initial_output: &str, edges: &[(usize, &str, &str, usize)]) -> Machine {
    use automata_core::StateId;
    let mut signature =
        Signature::new(kind, edges.iter().map(|edge| edge.1).collect::<oracles::Alphabet>());
    let initial = signature.intern_output(initial_output).unwrap();
    let outputs: Vec<_> =
        edges.iter().map(|edge| signature.intern_output(edge.2).unwrap()).collect();
    let mut machine = Machine::new(signature.clone(), initial);
    for (&(from, input, _, to), output) in edges.iter().zip(outputs) {
        if to == machine.state_count() {
            machine.add_state(output);
        }
        let input = signature.inputs().get(input).unwrap();
        machine.set_transition(StateId::new(from), input, StateId::new(to), output).unwrap();
    }
    machine
}
