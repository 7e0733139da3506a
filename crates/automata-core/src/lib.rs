//! Finite automata, and the traits and the loop that learn them.
