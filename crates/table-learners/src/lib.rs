//! Automata learners built on tables: L*, ID, IID, IDS, IKL and the inverse-query learners.
