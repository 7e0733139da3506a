//! Automata learners built on trees: RPNI, RPNII, EDSM, TTT and L#.

mod active;
mod passive;

pub use active::*;
pub use automata_core;
pub use passive::*;
