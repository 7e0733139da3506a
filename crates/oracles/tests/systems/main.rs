//! Systems, and what stands between them and a learner.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod cache;
mod cache_file;
#[cfg(unix)]
mod children;
#[cfg(feature = "regex")]
mod described;
mod noise;
mod pool;
#[cfg(feature = "regex")]
mod regex;
mod simulated_cache;
mod support;
