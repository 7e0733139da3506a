//! A regular expression over steps, as it was written.

use std::sync::Arc;

use super::step::StepTest;

#[derive(Debug)]
pub(super) enum Expression {
    /// Shared, since a counted repetition copies it.
    Step(Arc<StepTest>),
    Sequence(Vec<Self>),
    Either(Vec<Self>),
    Repeat {
        repeated: Box<Self>,
        least: usize,
        most: Option<usize>,
    },
}

impl Expression {
    /// The same as one test, if it is a step or a choice among steps.
    pub(super) fn into_step(self) -> Option<StepTest> {
        match self {
            Self::Step(test) => Some(Arc::unwrap_or_clone(test)),
            Self::Sequence(mut parts) if parts.len() == 1 => parts.pop()?.into_step(),
            Self::Either(choices) => {
                choices.into_iter().map(Self::into_step).collect::<Option<_>>().map(StepTest::AnyOf)
            }
            Self::Sequence(_) | Self::Repeat { .. } => None,
        }
    }
}

impl From<StepTest> for Expression {
    fn from(test: StepTest) -> Self {
        Self::Step(Arc::new(test))
    }
}
