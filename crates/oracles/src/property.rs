//! Learning-based testing: searching a system for a forbidden trace while learning it.
//!
//! Each hypothesis is searched for a shortest trace that the [`Property`] forbids, and that trace
//! is run on the system. If the system does it too, that is a [`Violation`]. If not, it is a
//! counterexample to learn from. A hypothesis with no such trace goes on to equivalence testing.
//!
//! [`check`] does this with any active or incremental learner. For a budget or an observer, give
//! a [`PropertyOracle`] to a [`Session`].

mod automaton;
mod error;
mod expression;
mod oracle;
mod search;
mod step;
mod syntax;
mod violation;

use automata_core::{
    ActiveLearner, Alphabet, Budget, EquivalenceOracle, Error, Kind, Machine, Output, Result,
    Session, Signature, Symbol, System, Teacher,
};
use itertools::Itertools;

use automaton::Automaton;
pub use error::PropertyError;
pub use oracle::{Checked, PropertyOracle};
pub use violation::Violation;

/// Learns `system` with the learner that `start` makes, until it shows a trace that `property`
/// forbids or `oracle` finds no counterexample.
///
/// ```
/// use oracles::property::{Property, check};
/// use oracles::{ClosureSystem, RandomWords, System};
/// use table_learners::LStar;
///
/// // Any attempt to log in unlocks this door, even one that is denied.
/// let door = ClosureSystem::mealy(["login", "read"], |word| match word {
///     [.., "login"] => "denied",
///     _ if word.contains(&"login") => "ok",
///     _ => "locked",
/// });
/// let property = Property::never(".* login/denied .* read/ok", door.signature().inputs())?;
/// let checked = check(LStar::rivest_schapire, door, RandomWords::default(), &property)?;
/// assert_eq!(checked.violation.unwrap().to_string(), "login/denied read/ok");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Whatever the system, the oracle or the learner fails with.
pub fn check<L: ActiveLearner>(
    start: impl FnMut(&mut Teacher<'_>) -> Result<L>,
    mut system: impl System,
    oracle: impl EquivalenceOracle,
    property: &Property,
) -> Result<Checked> {
    let mut oracle = PropertyOracle::new(property, oracle);
    let learned = Session::new(&mut system, &mut oracle).run(start)?;
    let (checked, _) = oracle.conclude_within(&mut system, &Budget::default())?;
    match learned.stopped {
        Some(limit) if checked.violation.is_none() => Err(Error::Stopped(limit)),
        _ => Ok(checked),
    }
}

/// The traces that a system must never show.
///
/// A trace is the sequence of steps from a reset on, and a step is an input with its output.
#[derive(Clone, Debug)]
pub struct Property {
    inputs: Alphabet,
    automaton: Automaton,
}

impl Property {
    /// Forbids the traces that `expression` matches from their first step, for a system with
    /// these inputs. Steps are separated by spaces.
    ///
    /// | Written | Matches |
    /// |---|---|
    /// | `.` | any step |
    /// | `in/out`, `in`, `/out` | that input with that output; the input alone; the output alone |
    /// | `in/!out` | that input with any other output |
    /// | `!in/out`, `!(a \| b/x)` | any step but these |
    /// | `"SYN+ACK(1)"`, `~Ack` | a name with punctuation or spaces; any name that holds `Ack` |
    /// | `/[2]`, `/[0=1,3=0]` | outputs with these bits, counted from zero at the left |
    /// | `\|`, `*`, `+`, `?`, `{2,5}`, `( )` | as in any regular expression |
    ///
    /// A DFA or a Moore machine shows an output before any input. If every alternative starts
    /// with an output alone, that step matches this initial output. Otherwise matching starts either
    /// there or at the first input, so `.* /alarm` covers the initial output too.
    ///
    /// # Errors
    /// If the expression is malformed or too large, names no input of the system, or matches the
    /// empty trace.
    pub fn never(expression: &str, inputs: &Alphabet) -> Result<Self, PropertyError> {
        let automaton = Automaton::of_expression(&syntax::parse(expression, inputs)?)?;
        if automaton.accepts_empty_trace() {
            return Err(PropertyError::new(
                "the expression matches the empty trace, which every system shows; end it with \
                 the step that is forbidden, as in `.* read/ok`",
            ));
        }
        Ok(Self { inputs: inputs.clone(), automaton })
    }

    /// Forbids the traces that a DFA accepts, for a system with these inputs.
    ///
    /// Each symbol of the DFA is one step: `in/out` with the names as they are, or anything that
    /// [`never`](Self::never) reads as one step. `.` stands for the steps that no other transition
    /// of its state matches. A step that matches several transitions takes them all.
    ///
    /// # Errors
    /// If the machine is no DFA, a symbol is no step, or it accepts nothing or the empty trace.
    pub fn from_dfa(bad_traces: &Machine, inputs: &Alphabet) -> Result<Self, PropertyError> {
        let accepts = |&state: &_| bad_traces.state_output(state) == Output::ACCEPT;
        let problem = if bad_traces.kind() != Kind::Dfa {
            format!("a property is a DFA of bad traces, but this is a {}", bad_traces.kind())
        } else if bad_traces.accepts(&[]) {
            "the property's initial state accepts, so every system would break it; only the \
             states that end a bad trace must accept"
                .into()
        } else if !bad_traces.access_words().states().iter().any(accepts) {
            "the property accepts no trace, so no system could break it; the states that end a \
             bad trace must accept"
                .into()
        } else {
            let steps = bad_traces.inputs().names().map(|name| syntax::parse_label(name, inputs));
            let automaton = Automaton::of_dfa(bad_traces, &steps.collect::<Result<Vec<_>, _>>()?);
            return Ok(Self { inputs: inputs.clone(), automaton });
        };
        Err(PropertyError::new(problem))
    }

    /// A shortest forbidden trace of a machine. A trace ends before an output that is undefined.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the machine has other inputs than the property was made for, and
    /// [`Error::Stopped`] if the two are too large to search.
    pub fn shortest_violation(&self, machine: &Machine) -> Result<Option<Violation>> {
        self.require_inputs(machine.signature())?;
        Ok(search::in_machine(&self.automaton, machine, &Budget::default())?.map(|word| {
            Violation::new(machine.signature(), &word, &machine.trace(&word).collect_vec())
        }))
    }

    /// The shortest forbidden prefix of one trace: `word`, with the `outputs` of its prefixes
    /// from the empty one on, as [`System::trace`] gives them.
    ///
    /// # Errors
    /// [`Error::Invalid`] if `signature` has other inputs than the property was made for.
    pub fn violation_in(
        &self,
        signature: &Signature,
        word: &[Symbol],
        outputs: &[Output],
    ) -> Result<Option<Violation>> {
        self.require_inputs(signature)?;
        let length = search::in_trace(&self.automaton, signature, word, outputs);
        Ok(length.map(|length| Violation::new(signature, &word[..length], outputs)))
    }

    fn require_inputs(&self, signature: &Signature) -> Result<()> {
        let (ours, theirs) = (&self.inputs, signature.inputs());
        if ours == theirs {
            return Ok(());
        }
        Err(Error::Invalid(format!("the property is for the inputs {ours:?}, not {theirs:?}")))
    }
}
