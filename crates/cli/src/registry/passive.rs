//! The learners that are given a sample.

use super::Algorithm;

/// What the command line tells a passive learner.
#[derive(Debug)]
pub(crate) struct PassiveSettings {
    pub(crate) seed: u64,
}

/// The first is the default.
pub(super) const ALGORITHMS: &[Algorithm] = &[];
