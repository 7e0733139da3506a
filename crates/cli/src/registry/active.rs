//! The learners that ask a system.

use std::sync::Arc;

use automata_core::{Machine, Word};

use super::Algorithm;

/// What a learner may start from, besides its teacher.
#[derive(Debug, Default)]
pub(crate) struct Given {
    /// The target, for a learner that needs it.
    pub(crate) target: Option<Arc<Machine>>,
    /// A word for each live state, for a learner that needs them.
    pub(crate) live_complete_set: Vec<Word>,
}

/// The first is the default.
pub(super) const ALGORITHMS: &[Algorithm] = &[];
