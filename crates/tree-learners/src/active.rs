//! Learners that ask a system.
