//! One deterministic machine for all three kinds.

mod access;
mod canonical;
mod comparison;
mod description;
mod difference;
mod frequencies;
mod journal;
mod matching;
mod minimize;
mod names;
mod predecessors;
mod product;
mod serialized;
mod state_names;

pub use access::AccessWords;
pub use comparison::{Change, ChangeKind, Comparison};
pub use difference::Difference;
pub(crate) use difference::Pairing;
pub use frequencies::{Frequencies, Norms};
use journal::Journal;
pub use journal::Revision;
pub use predecessors::Predecessors;
use state_names::StateNames;

use crate::alphabet::index_type;
use crate::{Alphabet, Error, Kind, Output, Result, Signature, Symbol};

index_type! {
    /// One state of a [`Machine`].
    StateId
}

impl StateId {
    /// The state that every machine starts in.
    pub const INITIAL: Self = Self(0);
    /// Where missing transitions lead. It is not counted among a machine's states, is never left,
    /// and shows [`Signature::sink_output`].
    pub const SINK: Self = Self(u32::MAX);

    /// The number of this state's transition on `input`, in a table with a row of `inputs`
    /// transitions for each state.
    #[inline]
    pub const fn transition_index(self, input: Symbol, inputs: usize) -> usize {
        self.index() * inputs + input.index()
    }
}

/// One transition of a [`Machine`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    /// The state that it leaves.
    pub from: StateId,
    /// The input that it reads.
    pub input: Symbol,
    /// The state that it enters.
    pub to: StateId,
    /// Its own output in a Mealy machine, and that of `to` otherwise.
    pub output: Output,
}

/// A DFA, a Moore machine or a Mealy machine, complete or partial.
///
/// A missing transition leads to [`StateId::SINK`], so every word has an output. `==` compares
/// structure and numbering; [`difference`](Self::difference) compares behaviour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    signature: Signature,
    /// The number of inputs, which is the length of a row of `successors`.
    width: usize,
    states: usize,
    successors: Vec<StateId>,
    frequencies: Option<Box<Frequencies>>,
    /// One for each transition of a Mealy machine, and for each state otherwise.
    outputs: Vec<Output>,
    names: StateNames,
    journal: Journal,
}

impl Machine {
    /// A machine with only its initial state, which shows `output`, and no transitions.
    pub fn new(signature: Signature, output: Output) -> Self {
        let mut machine = Self {
            width: signature.inputs().len(),
            signature,
            states: 0,
            successors: Vec::new(),
            frequencies: None,
            outputs: Vec::new(),
            names: StateNames::default(),
            journal: Journal::default(),
        };
        machine.add_state(output);
        machine
    }

    /// Adds a state with no transitions. A Mealy machine ignores `output`, and a DFA rejects
    /// unless it is [`Output::ACCEPT`].
    pub fn add_state(&mut self, output: Output) -> StateId {
        self.states += 1;
        self.names.add();
        self.frequencies = None;
        self.successors.resize(self.states * self.width, StateId::SINK);
        match self.kind() {
            Kind::Dfa => self.outputs.push((output == Output::ACCEPT).into()),
            Kind::Moore => self.outputs.push(output),
            Kind::Mealy => self.outputs.resize(self.successors.len(), Output::UNDEFINED),
        }
        StateId::new(self.states - 1)
    }

    /// Points a transition at `to`, or removes it if that is [`StateId::SINK`].
    ///
    /// # Errors
    /// [`Error::Invalid`] if a state or the input is not this machine's.
    #[inline]
    pub fn set_successor(&mut self, from: StateId, input: Symbol, to: StateId) -> Result<()> {
        let slot = match self.slot(from, input) {
            Some(slot) if to == StateId::SINK || self.has(to) => slot,
            _ => return Err(no_such_transition(from, input, to)),
        };
        if self.successors[slot] != to {
            if self.frequencies.is_some() && [self.successors[slot], to].contains(&StateId::SINK) {
                self.frequencies = None;
            }
            self.successors[slot] = to;
            self.journal.record(from, input);
        }
        Ok(())
    }

    /// Like [`set_successor`](Self::set_successor), and gives the transition of a Mealy machine
    /// its output. The other kinds ignore `output`, since theirs is that of `to`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a state or the input is not this machine's.
    #[inline(always)]
    pub fn set_transition(
        &mut self,
        from: StateId,
        input: Symbol,
        to: StateId,
        output: Output,
    ) -> Result<()> {
        self.set_successor(from, input, to)?;
        if self.kind() == Kind::Mealy {
            let known = &mut self.outputs[from.transition_index(input, self.width)];
            if std::mem::replace(known, output) != output {
                self.journal.record(from, input);
            }
        }
        Ok(())
    }

    /// Takes the names of the outputs from `signature`. A learner calls this when the system may
    /// have shown new outputs since the machine was made.
    pub fn adopt_outputs(&mut self, signature: &Signature) {
        self.signature = self.signature.clone().with_outputs(signature.outputs().clone());
    }

    /// The kind, and the names of the inputs and outputs.
    #[inline]
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The kind of machine.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.signature.kind()
    }

    /// The names of the inputs.
    #[inline]
    pub fn inputs(&self) -> &Alphabet {
        self.signature.inputs()
    }

    /// The names of the outputs.
    #[inline]
    pub fn outputs(&self) -> &Alphabet<Output> {
        self.signature.outputs()
    }

    /// The state that the machine starts in, which is always the first.
    #[inline]
    pub fn initial(&self) -> StateId {
        StateId::INITIAL
    }

    /// The number of states: at least one.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.states
    }

    /// Every state, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.states).map(StateId::new)
    }

    /// Every transition that is not missing, by state and then by input.
    pub fn transitions(&self) -> impl Iterator<Item = Transition> {
        itertools::iproduct!(self.states(), self.inputs().iter()).filter_map(|(from, input)| {
            let (to, output) = self.step(from, input);
            (to != StateId::SINK).then_some(Transition { from, input, to, output })
        })
    }

    /// The number of a transition, counted by state and then by input, for tables beside the machine.
    #[inline]
    pub fn transition_index(&self, state: StateId, input: Symbol) -> usize {
        state.transition_index(input, self.width)
    }

    /// Whether no transition is missing.
    pub fn is_complete(&self) -> bool {
        !self.successors.contains(&StateId::SINK)
    }

    /// What a state shows; always [`Output::UNDEFINED`] in a Mealy machine.
    #[inline]
    pub fn state_output(&self, state: StateId) -> Output {
        match self.outputs.get(state.index()) {
            Some(&output) if self.kind() != Kind::Mealy => output,
            _ => self.signature.sink_output(),
        }
    }

    /// The state after one input.
    #[inline]
    pub fn successor(&self, state: StateId, input: Symbol) -> StateId {
        self.slot(state, input).map_or(StateId::SINK, |slot| self.successors[slot])
    }

    /// The state after one input, and the output shown on the way or on arrival.
    #[inline]
    pub fn step(&self, state: StateId, input: Symbol) -> (StateId, Output) {
        let to = self.successor(state, input);
        if self.kind() == Kind::Mealy && to != StateId::SINK {
            (to, self.outputs[self.transition_index(state, input)])
        } else {
            (to, self.state_output(to))
        }
    }

    /// The state after reading `word` from `state`.
    #[inline]
    pub fn walk(&self, state: StateId, word: &[Symbol]) -> StateId {
        word.iter().fold(state, |state, &input| self.successor(state, input))
    }

    /// The last output shown while reading `word` from `state`.
    #[inline]
    pub fn output_from(&self, state: StateId, word: &[Symbol]) -> Output {
        match word.split_last() {
            Some((&last, rest)) => self.step(self.walk(state, rest), last).1,
            None => self.state_output(state),
        }
    }

    /// The last output shown while reading `word`.
    #[inline]
    pub fn output(&self, word: &[Symbol]) -> Output {
        self.output_from(StateId::INITIAL, word)
    }

    /// Whether this is a DFA with `word` in its language.
    pub fn accepts(&self, word: &[Symbol]) -> bool {
        self.kind() == Kind::Dfa && self.output(word) == Output::ACCEPT
    }

    /// The output of every prefix of `word`, from the empty one on.
    pub fn trace(&self, word: &[Symbol]) -> impl Iterator<Item = Output> {
        let steps = word.iter().scan(StateId::INITIAL, |state, &input| {
            let (to, output) = self.step(*state, input);
            *state = to;
            Some(output)
        });
        std::iter::once(self.state_output(StateId::INITIAL)).chain(steps)
    }

    /// The successors of any state but the sink, by input.
    #[inline]
    fn row(&self, state: StateId) -> Option<&[StateId]> {
        self.has(state).then(|| &self.successors[state.index() * self.width..][..self.width])
    }

    #[inline]
    fn has(&self, state: StateId) -> bool {
        state.index() < self.states
    }

    #[inline]
    fn slot(&self, state: StateId, input: Symbol) -> Option<usize> {
        (self.has(state) && input.index() < self.width).then(|| self.transition_index(state, input))
    }
}

#[cold]
fn no_such_transition(from: StateId, input: Symbol, to: StateId) -> Error {
    let (from, input, to) = (from.index(), input.index(), to.index());
    Error::Invalid(format!("the machine lacks state {from}, state {to} or input {input}"))
}
