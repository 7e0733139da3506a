//! Systems to learn, caches, and equivalence testing.

mod cache;
mod counter;
pub mod property;
#[cfg(feature = "regex")]
mod regex;
mod tally;
pub mod testing;

pub use automata_core::{
    Alphabet, Budget, Cancel, ClosureSystem, Cost, Counterexample, EquivalenceOracle, Error,
    ExactOracle, Kind, Limit, Machine, NoEquivalence, ObservationTree, Output, Profile, Query,
    RandomWords, Result, Signature, Simulator, Symbol, System, Word,
};
pub use cache::Cache;
pub use counter::Counter;
#[cfg(feature = "regex")]
pub use regex::regex_machine;
