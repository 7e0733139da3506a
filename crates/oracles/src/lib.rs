//! Systems to learn, caches, and equivalence testing.
//!
//! Use this crate when a closure is not enough: to learn a running program or a server, to spend
//! few queries on it, to survive its slips, or to test a model against it. The learners are in
//! `table-learners` and `tree-learners`.
//!
//! | To | See |
//! |---|---|
//! | ask a program or a server | [`real`] |
//! | simulate a machine, a closure or a regular expression | [`Simulator`], [`ClosureSystem`], `regex_machine` |
//! | ask no word twice, outvote noise where it matters, and resume after a crash | [`Cache`] |
//! | count resets and symbols | [`Counter`]; for a simulator as if behind a cache, [`SimulatedCache`] |
//! | ask every word several times | [`Majority`] |
//! | ask several instances at once | [`Pool`] |
//! | find counterexamples | [`testing`], [`ExactOracle`] |
//! | find a violation of a property | [`property`] |
//!
//! Each wrapper is a [`System`] itself, and takes a system or a `&mut` to one. They stack in this
//! order, and any can be left out: `Cache`, `Majority`, `Counter`, `Pool`, the instances.
//!
//! ```
//! # #[cfg(unix)] {
//! use oracles::real::Acceptor;
//! use oracles::testing::Conformance;
//! use oracles::{Cache, System};
//! use tree_learners::{Frugal, learn};
//!
//! let mut grep = Cache::new(Acceptor::new("grep -Eqx '(a|b)*ab'", ["a", "b"]));
//! let machine = learn(Frugal::start, &mut grep, Conformance::wp(2))?;
//! assert_eq!(machine.state_count(), 3);
//! println!("that took {:?}", grep.cost());
//! # }
//! # Ok::<(), oracles::Error>(())
//! ```
//!
//! The default feature `regex` adds `regex_machine` and system files, and with them a regular
//! expression engine.

mod cache;
mod counter;
mod fingerprint;
mod majority;
mod numbering;
mod pool;
pub mod property;
pub mod real;
#[cfg(feature = "regex")]
mod regex;
mod simulated_cache;
mod tally;
pub mod testing;
mod warning;

pub use automata_core;
#[doc(no_inline)]
pub use automata_core::{
    ActiveLearner, Alphabet, Budget, Cancel, ClosureSystem, Cost, Counterexample,
    EquivalenceOracle, Error, ExactOracle, Fan, Kind, Learned, Limit, Machine, NoEquivalence,
    NodeId, Noise, ObservationTree, Output, Profile, Query, RandomWords, Result, Session,
    Signature, Simulator, StateId, StatefulSystem, Statistics, Supervisor, Symbol, System, Teacher,
    Word, learn,
};
pub use cache::{Cache, CacheFileError, CacheFileErrorKind};
pub use counter::Counter;
pub use fingerprint::{Fingerprint, fingerprint};
pub use majority::Majority;
pub use pool::Pool;
#[cfg(feature = "regex")]
pub use regex::regex_machine;
pub use simulated_cache::SimulatedCache;
