//! The checks that every automata learner must pass.
