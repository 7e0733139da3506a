//! Learners that are given examples.
//!
//! They all merge the states of a prefix tree, and differ in which merge they try next. Start with
//! [`rpni`], which explains the method.
//!
//! The [`prefix_tree`] holds the sample. The [`merger`] makes merges and undoes them, using
//! [`fold`]. The [`reporter`] checks the budget and tells the observer, and [`unfinished`] makes
//! the machine of a stopped run. [`candidates`], [`compatibility`], [`refutation_cache`] and
//! [`workers`] only make RPNI and EDSM faster.

mod blue_queue;
mod candidates;
mod compatibility;
mod edsm;
mod fit;
mod fold;
mod labels;
mod merger;
mod prefix_tree;
mod prefixes;
mod quotient;
mod refutation_cache;
mod reporter;
mod rpni;
mod rpnii;
mod search;
mod unfinished;
mod workers;

pub use edsm::Edsm;
pub use fit::description_ratio;
pub use quotient::Quotient;
pub use rpni::Rpni;
pub use rpnii::{IncrementalRpni, Rpnii};
pub use search::Search;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/learning-from-examples.md")]
struct Manual;
