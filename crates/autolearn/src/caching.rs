//! What stands between a learner and its system: the cache, the majority and the counter.

use std::path::PathBuf;
use std::sync::Arc;

use automata_core::{Budget, System};
use oracles::{Cache, Counter, Majority, SimulatedCache};

use crate::error::Result;
use crate::notice::{Listener, Notice};

#[derive(Clone, Debug, Default)]
pub(crate) struct Caching {
    pub(crate) is_off: bool,
    pub(crate) file: Option<PathBuf>,
    /// How many times each word is asked, if that is more than once.
    pub(crate) repeat: usize,
    /// A verdict is about the system as it is now, so it takes no answer from an earlier run.
    pub(crate) is_for_verdict: bool,
    /// Only the learner asks, and nothing reads the answers again.
    pub(crate) has_no_tester: bool,
}

impl Caching {
    pub(crate) fn wrap<'s>(
        &self,
        system: impl System + 's,
        budget: &Budget,
        listener: &Listener,
    ) -> Result<Box<dyn System + 's>> {
        if self.repeat <= 1 && system.profile().simulated {
            // With no cache and no repeats, the teacher counts every query itself.
            if self.is_off {
                return Ok(Box::new(system));
            } else if self.has_no_tester && self.file.is_none() {
                return Ok(Box::new(SimulatedCache::new(system)));
            }
        }
        let counted = Counter::new(system).with_budget(budget.clone());
        if self.repeat > 1 {
            self.add_cache(Majority::new(counted, self.repeat), listener)
        } else {
            self.add_cache(counted, listener)
        }
    }

    fn add_cache<'s>(
        &self,
        system: impl System + 's,
        listener: &Listener,
    ) -> Result<Box<dyn System + 's>> {
        if self.is_off {
            return Ok(Box::new(system));
        }
        let cache = match &self.file {
            None => Cache::new(system),
            Some(path) if self.is_for_verdict => {
                Cache::open(system, path)?.without_earlier_answers()
            }
            Some(path) => {
                let cache = Cache::open(system, path)?.with_recheck();
                if let answers @ 1.. = cache.earlier_answers() {
                    listener(Notice::Resuming(answers, path.clone()));
                }
                cache
            }
        };
        let listener = Arc::clone(listener);
        let warn = move |sentence: &str| listener(Notice::Doubt(sentence.into()));
        Ok(Box::new(cache.with_spot_checks().on_warning(warn)))
    }
}
