//! Telling the user of trouble that did not end the run.

use std::fmt;
use std::sync::Arc;

type Listener = Arc<dyn Fn(&str) + Send + Sync>;

/// Where warnings go: nowhere by default.
#[derive(Clone, Default)]
pub(crate) struct Warnings(Option<Listener>);

impl Warnings {
    pub(crate) fn to(listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(listener)))
    }

    pub(crate) fn give(&self, warning: fmt::Arguments<'_>) {
        if let Some(listener) = &self.0 {
            listener(&warning.to_string());
        }
    }
}

impl fmt::Debug for Warnings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Warnings").finish_non_exhaustive()
    }
}
