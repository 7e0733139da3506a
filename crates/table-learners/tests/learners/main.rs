//! The table learners, through their public API.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod conformance;
mod examples;
mod faults;
mod inverse;
mod slices;
mod support;
mod tables;
