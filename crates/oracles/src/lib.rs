//! Systems to learn, caches, and equivalence testing.
