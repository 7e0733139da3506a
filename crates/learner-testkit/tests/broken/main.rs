//! The testkit passes sound learners, and names the fault of each broken one.

mod active;
mod passive;
