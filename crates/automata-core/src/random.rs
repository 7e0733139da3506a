//! Seeded random machines, for tests and benchmarks.

use fastrand::Rng;

use crate::{Alphabet, Kind, Machine, Output, Signature, StateId, Symbol};

/// The shape of a complete random machine whose states are all reachable. Its inputs are named
/// `i0`, `i1`, … and its outputs `o0`, `o1`, …. It need not be minimal.
///
/// ```
/// use automata_core::{Kind, random::RandomMachine};
///
/// let machine = RandomMachine::new(Kind::Mealy, 100, 5).outputs(4).generate(1);
/// assert_eq!(machine.canonical().state_count(), 100);
/// ```
#[derive(Clone, Debug)]
pub struct RandomMachine {
    kind: Kind,
    states: usize,
    inputs: usize,
    outputs: Outputs,
}

#[derive(Clone, Copy, Debug)]
enum Outputs {
    Named(usize),
    Bits(usize),
}

impl RandomMachine {
    /// A shape with two outputs. Each count is taken to be at least one.
    pub fn new(kind: Kind, states: usize, inputs: usize) -> Self {
        Self { kind, states: states.max(1), inputs: inputs.max(1), outputs: Outputs::Named(2) }
    }

    /// Draws the outputs of a Moore or Mealy machine from this many.
    pub fn outputs(self, count: usize) -> Self {
        Self { outputs: Outputs::Named(count.max(1)), ..self }
    }

    /// Draws the outputs from the strings of this many bits, as in a Kripke structure.
    pub fn output_bits(self, bits: usize) -> Self {
        Self { outputs: Outputs::Bits(bits.max(1)), ..self }
    }

    /// The machine for this seed.
    pub fn generate(&self, seed: u64) -> Machine {
        let mut rng = Rng::with_seed(seed);
        let mut names = Alphabet::new();
        let inputs: Alphabet = (0..self.inputs).map(|input| format!("i{input}")).collect();
        let signature = Signature::new(self.kind, inputs);
        let mut machine = Machine::new(signature.clone(), self.output(&mut rng, &mut names));
        for _ in 1..self.states {
            machine.add_state(self.output(&mut rng, &mut names));
        }
        for (slot, to) in self.successors(&mut rng).into_iter().enumerate() {
            let (from, input) = (StateId::new(slot / self.inputs), Symbol::new(slot % self.inputs));
            let output = match self.kind {
                Kind::Mealy => self.output(&mut rng, &mut names),
                Kind::Dfa | Kind::Moore => Output::UNDEFINED,
            };
            machine.set_transition(from, input, to, output).expect("all three are in range");
        }
        machine.adopt_outputs(&signature.with_outputs(names));
        machine
    }

    /// A random table, overwritten by a random spanning tree so that every state is reached.
    fn successors(&self, rng: &mut Rng) -> Vec<StateId> {
        let mut table: Vec<_> = (0..self.states * self.inputs)
            .map(|_| StateId::new(rng.usize(..self.states)))
            .collect();
        let mut free_slots: Vec<_> = (0..self.inputs).collect();
        for state in 1..self.states {
            table[free_slots.swap_remove(rng.usize(..free_slots.len()))] = StateId::new(state);
            free_slots.extend(state * self.inputs..(state + 1) * self.inputs);
        }
        table
    }

    fn output(&self, rng: &mut Rng, names: &mut Alphabet<Output>) -> Output {
        match (self.kind, self.outputs) {
            (Kind::Dfa, _) => rng.bool().into(),
            (_, Outputs::Named(count)) => names.intern(&format!("o{}", rng.usize(..count))),
            (_, Outputs::Bits(bits)) => {
                names.intern(&(0..bits).map(|_| rng.digit(2)).collect::<String>())
            }
        }
    }
}
