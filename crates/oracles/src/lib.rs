//! Systems to learn, caches, and equivalence testing.

pub mod property;
pub mod testing;
