//! Equivalence by testing.
