//! Learners that are given examples.
//!
//! Each is a policy over one engine. The [`tree`] holds the sample, the [`merger`] merges its
//! states and takes merges back, [`fold`] and [`sieve`] say which merges are possible, and the
//! [`narrator`] tells the observer. RPNI and RPNII find each merge through the [`placer`].

mod agenda;
mod crew;
mod dossier;
mod edsm;
mod fit;
mod fold;
mod labels;
mod merger;
mod narrator;
mod placer;
mod prefixes;
mod quotient;
mod rpni;
mod rpnii;
mod search;
mod sieve;
mod tree;

pub use edsm::Edsm;
pub use fit::description_ratio;
pub use quotient::Quotient;
pub use rpni::Rpni;
pub use rpnii::{IncrementalRpni, Rpnii};
pub use search::Search;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/learning-from-examples.md")]
struct Manual;
