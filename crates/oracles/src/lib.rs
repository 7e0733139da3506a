//! Systems to learn, caches, and equivalence testing.

mod cache;
mod counter;
mod majority;
mod numbering;
mod pool;
pub mod property;
pub mod real;
#[cfg(feature = "regex")]
mod regex;
pub mod testing;
mod warning;

pub use automata_core::{
    Alphabet, Budget, Cancel, ClosureSystem, Cost, Counterexample, EquivalenceOracle, Error,
    ExactOracle, Kind, Limit, Machine, NoEquivalence, ObservationTree, Output, Profile, Query,
    RandomWords, Result, Signature, Simulator, Symbol, System, Word,
};
pub use cache::{Cache, CacheFileError, CacheFileErrorKind};
pub use counter::Counter;
pub use majority::Majority;
pub use pool::Pool;
#[cfg(feature = "regex")]
pub use regex::regex_machine;
