//! Finite automata, and the traits and the loop that learn them.
//!
//! Use this crate alone to work with machines, or to write a learner or an oracle. To learn, take
//! `autolearn`, or the smaller `table-learners` or `tree-learners`. Each re-exports this crate.
//!
//! | To | See |
//! |---|---|
//! | build, run, minimise or compare a DFA, Moore or Mealy machine | [`Machine`] |
//! | hold labelled words and traces | [`Sample`] |
//! | answer a learner's queries | [`System`], [`ClosureSystem`], [`StatefulSystem`], [`Simulator`] |
//! | judge a hypothesis | [`EquivalenceOracle`], [`ExactOracle`], [`RandomWords`] |
//! | write a learner | [`ActiveLearner`], [`IncrementalLearner`], [`PassiveLearner`], [`Teacher`] |
//! | run one | [`learn`], or a [`Session`] for a [`Budget`] and an [`Observer`] |
//!
//! ```
//! use automata_core::{Alphabet, Machine, Output, Signature};
//!
//! // Words with an odd number of a's.
//! let inputs = Alphabet::from_iter(["a"]);
//! let a = inputs.word(["a"])?[0];
//! let mut odd = Machine::new(Signature::dfa(inputs), Output::REJECT);
//! let (even_state, odd_state) = (odd.initial(), odd.add_state(Output::ACCEPT));
//! odd.set_successor(even_state, a, odd_state)?;
//! odd.set_successor(odd_state, a, even_state)?;
//!
//! assert!(odd.accepts(&[a, a, a]));
//! assert_eq!(odd.difference(&odd.minimize())?, None);
//! # Ok::<(), automata_core::Error>(())
//! ```

mod alphabet;
mod budget;
mod equivalence;
mod error;
pub mod event;
mod learning;
mod machine;
mod observations;
mod partition;
pub mod random;
mod sample;
mod signature;
mod system;

pub use alphabet::{Alphabet, Letter, Output, Symbol, Word, shortlex};
pub use budget::{Budget, Cancel, Cost, Limit};
pub use equivalence::{Counterexample, EquivalenceOracle, ExactOracle, NoEquivalence, RandomWords};
pub use error::{Error, Result};
pub use event::{Event, Observer};
pub use learning::{
    ActiveLearner, Failed, IncrementalLearner, Inferred, Learned, PassiveLearner, Session,
    Statistics, Supervisor, Teacher, learn, rivest_schapire_search,
};
pub use machine::{
    AccessWords, Change, ChangeKind, Comparison, Difference, Frequencies, Machine, Norms,
    Predecessors, Revision, StateId, Transition,
};
pub use observations::{NodeId, ObservationTree};
pub use partition::RefinablePartition;
pub use sample::{Example, Origin, Sample};
pub use signature::{Kind, Signature};
pub use system::{ClosureSystem, Fan, Noise, Profile, Query, Simulator, StatefulSystem, System};
