//! A hypothesis that grows in place, with a default for the transitions not known yet.

use automata_core::{Kind, Machine, Output, Result, Signature, StateId, Symbol};

/// In a DFA an unknown transition leads to the dead state. In a Moore machine, where no output
/// means "dead", it is missing.
#[derive(Debug)]
pub(crate) struct Draft {
    machine: Machine,
    dead: StateId,
    /// How many transitions lead to the dead state from the others.
    ways_to_die: usize,
    /// A DFA without its dead state, while nothing leads there.
    trimmed: Option<Machine>,
}

impl Draft {
    /// A machine whose initial state shows `output`.
    pub(crate) fn new(signature: &Signature, output: Output) -> Result<Self> {
        let mut machine = Machine::new(signature.clone(), output);
        let mut dead = StateId::SINK;
        if signature.kind() == Kind::Dfa {
            dead = machine.add_state(Output::REJECT);
            send_all(&mut machine, dead, dead)?;
            send_all(&mut machine, StateId::INITIAL, dead)?;
        }
        Ok(Self { machine, dead, ways_to_die: signature.inputs().len(), trimmed: None })
    }

    /// A machine that shows `output` on every word, and has nothing to learn in place.
    pub(crate) fn constant(signature: &Signature, output: Output) -> Result<Self> {
        let mut machine = Machine::new(signature.clone(), output);
        send_all(&mut machine, StateId::INITIAL, StateId::INITIAL)?;
        Ok(Self { machine, dead: StateId::INITIAL, ways_to_die: 0, trimmed: None })
    }

    pub(crate) fn machine(&self) -> &Machine {
        self.trimmed.as_ref().unwrap_or(&self.machine)
    }

    pub(crate) fn dead(&self) -> StateId {
        self.dead
    }

    /// The successor of a state, as [`add_state`](Self::add_state) numbers them.
    pub(crate) fn successor(&self, state: StateId, input: Symbol) -> StateId {
        self.machine.successor(state, input)
    }

    pub(crate) fn add_state(&mut self, output: Output) -> Result<StateId> {
        let state = self.machine.add_state(output);
        send_all(&mut self.machine, state, self.dead)?;
        self.ways_to_die += self.machine.inputs().len();
        self.trimmed = None;
        Ok(state)
    }

    /// Sets a transition, unless it is known.
    #[inline]
    pub(crate) fn connect(&mut self, from: StateId, input: Symbol, to: StateId) -> Result<()> {
        if to != self.dead && from != self.dead && self.successor(from, input) == self.dead {
            self.machine.set_successor(from, input, to)?;
            self.ways_to_die -= 1;
        }
        Ok(())
    }

    /// Ends a series of changes, after which the machine is ready to be offered.
    pub(crate) fn finish(&mut self, signature: &Signature) {
        self.machine.adopt_outputs(signature);
        if self.ways_to_die == 0 && self.trimmed.is_none() && signature.kind() == Kind::Dfa {
            self.trimmed = Some(self.machine.canonical());
        }
    }

    /// Lets an oracle follow the changes from now on.
    pub(crate) fn track_changes(&mut self) {
        self.machine.track_changes();
    }
}

fn send_all(machine: &mut Machine, from: StateId, to: StateId) -> Result<()> {
    machine.inputs().iter().try_for_each(|input| machine.set_successor(from, input, to))
}
