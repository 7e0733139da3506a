//! Learners that are given examples.
