//! IDLIQ: each accepted example adds the live states on its way, with all their transitions to
//! and from the known ones.

use automata_core::{
    ActiveLearner, Counterexample, Event, IncrementalLearner, Machine, Output, Result, StateId,
    Symbol, Teacher, Word,
};

use super::{InverseOracle, Roster};
use crate::draft::Draft;
use crate::table::wrong_example;

/// IDLIQ, the incremental form of [`Dliq`](crate::Dliq), fed one labelled example at a time.
///
/// This is a reconstruction from the abstract of Haneef and Sindhu's paper. Each hypothesis is a
/// part of the minimal DFA, with the rest dead. So it never accepts a word outside the language,
/// and agrees with every example so far. Each state costs one membership query, and two inverse
/// queries for each input.
///
/// ```
/// use table_learners::automata_core::{Kind, random::RandomMachine};
/// use table_learners::{ExactOracle, Idliq, KnownTarget, Simulator, learn};
///
/// let target = RandomMachine::new(Kind::Dfa, 50, 3).generate(1);
/// let (system, oracle) = (Simulator::new(target.clone()), ExactOracle::new(target.clone()));
/// let dfa = learn(|teacher| Idliq::start(teacher, KnownTarget::new(&target)), system, oracle)?;
/// assert_eq!(dfa, target.minimize());
/// # Ok::<(), table_learners::Error>(())
/// ```
#[derive(Debug)]
pub struct Idliq<O = super::KnownTarget> {
    /// One word for each known state.
    roster: Roster<O>,
    states: Vec<StateId>,
    /// How many transitions lead from one known state to another.
    live_transitions: usize,
    draft: Draft,
}

impl<O: InverseOracle> Idliq<O> {
    /// Starts with the hypothesis that rejects every word, and asks nothing.
    ///
    /// # Errors
    /// [`UnsupportedKind`](automata_core::Error::UnsupportedKind) unless the system is a DFA, and
    /// whatever the oracle fails with.
    pub fn start(teacher: &mut Teacher<'_>, oracle: O) -> Result<Self> {
        let roster = Roster::new(teacher, "IDLIQ", oracle)?;
        let draft = Draft::constant(teacher.signature(), Output::REJECT)?;
        Ok(Self { roster, states: Vec::new(), live_transitions: 0, draft })
    }

    /// Adds the states on the way of an accepted word. All of them are live.
    fn add_path(&mut self, teacher: &mut Teacher<'_>, word: &[Symbol]) -> Result<()> {
        if self.states.is_empty() {
            self.add_state(teacher, Word::new())?;
        }
        let mut state = StateId::INITIAL;
        for (position, &input) in word.iter().enumerate() {
            if self.draft.successor(state, input) == self.draft.dead() {
                self.add_state(teacher, word[..=position].to_vec())?;
            }
            state = self.draft.successor(state, input);
        }
        self.draft.finish(teacher.signature());
        Ok(())
    }

    /// Adds the state of `word`. After a failure it is left out, and made up for by the next call.
    fn add_state(&mut self, teacher: &mut Teacher<'_>, word: Word) -> Result<()> {
        if self.roster.words.last() != Some(&word) {
            self.roster.enrol(teacher, vec![word])?;
        }
        while self.states.len() < self.roster.words.len() {
            self.join(teacher, self.states.len())?;
        }
        Ok(())
    }

    /// Gives an enrolled word its state, and the transitions between that and the earlier ones.
    fn join(&mut self, teacher: &mut Teacher<'_>, new: usize) -> Result<()> {
        let (word, output) = (self.roster.words[new].clone(), self.roster.outputs[new]);
        if teacher.wants_steps().is_some() {
            teacher.tell(&Event::Promoted { word: &word });
        }
        let mut transitions = Vec::new();
        for input in teacher.signature().inputs().iter() {
            let sources = self.roster.predecessors(teacher, &[new], input)?;
            transitions.extend(sources.into_iter().map(|from| (from, input, new)));
            let to = self.roster.identify(teacher, &[&word[..], &[input]].concat())?;
            transitions.extend(to.filter(|&to| to != new).map(|to| (new, input, to)));
        }
        transitions.retain(|&(from, _, to)| from.max(to) <= new);
        let known = self.live_transitions + transitions.len();
        let needs_dead_state = known < (new + 1) * teacher.signature().inputs().len();
        teacher.allow_states(new + 1 + usize::from(needs_dead_state))?;
        self.live_transitions = known;
        if new == 0 {
            self.draft = Draft::new(teacher.signature(), output)?;
            self.draft.track_changes();
            self.states.push(StateId::INITIAL);
        } else {
            self.states.push(self.draft.add_state(output)?);
        }
        for (from, input, to) in transitions {
            self.draft.connect(self.states[from], input, self.states[to])?;
        }
        Ok(())
    }
}

impl<O: InverseOracle> ActiveLearner for Idliq<O> {
    fn hypothesis(&self) -> &Machine {
        self.draft.machine()
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        self.add_example(teacher, &counterexample.word, counterexample.output)
    }
}

impl<O: InverseOracle> IncrementalLearner for Idliq<O> {
    fn add_example(
        &mut self,
        teacher: &mut Teacher<'_>,
        word: &[Symbol],
        label: Output,
    ) -> Result<()> {
        self.hypothesis().signature().check_word(word)?;
        if label == Output::ACCEPT && !self.hypothesis().accepts(word) {
            self.add_path(teacher, word)?;
        }
        match self.hypothesis().output(word) {
            answer if answer == label => Ok(()),
            answer => Err(wrong_example(teacher.signature(), word, label, answer)),
        }
    }
}
