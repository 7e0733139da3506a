//! Updating the slices on rayon's threads, even in batches that take less time than waking a thread.

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use rayon::Yield;
use rayon::prelude::*;

/// A caller outside the pool sleeps during a batch, which pays from this many edges on, over all slices.
const EDGES_FOR_SLEEP: usize = 100_000;
/// A caller in the pool takes part, and never waits for a thread that is asleep. So it shares any batch
/// of this many slices, each of which must be fetched into the processor's cache.
const SLICES_TO_SHARE: usize = 32;
/// A thread that has had no work for this long may go to sleep.
const PATIENCE: Duration = Duration::from_micros(500);
/// A small batch takes this long only if the threads compete for a processor. Then the next small ones
/// are not shared, for so many times as long.
const STALL: Duration = Duration::from_millis(3);
const PAUSE_FACTOR: u32 = 30;

#[derive(Debug, Default)]
pub(super) struct Threads {
    /// The job that keeps a second thread awake holds a clone of this.
    awake: Arc<()>,
    paused_until: Option<Instant>,
}

impl Threads {
    /// Calls `update` on each slice, which has so many `edges` to check.
    pub(super) fn for_each<T: Send>(
        &mut self,
        slices: &mut [T],
        edges: usize,
        update: impl Fn(&mut T) + Send + Sync,
    ) {
        let started = Instant::now();
        let is_shared = slices.len() >= SLICES_TO_SHARE
            && rayon::current_thread_index().is_some()
            && self.paused_until.is_none_or(|end| end < started);
        let is_large = slices.len() > 1 && edges * slices.len() >= EDGES_FOR_SLEEP;
        if !(is_shared || is_large) || rayon::current_num_threads() == 1 {
            return slices.iter_mut().for_each(update);
        } else if is_shared && Arc::strong_count(&self.awake) == 1 {
            self.keep_one_awake();
        }
        slices.par_iter_mut().for_each(update);
        if !is_large && started.elapsed() > STALL {
            self.paused_until = Some(started + started.elapsed() * PAUSE_FACTOR);
        }
    }

    fn keep_one_awake(&self) {
        let (awake, caller) = (Arc::clone(&self.awake), thread::current().id());
        rayon::spawn(move || {
            let mut last_work = Instant::now();
            while thread::current().id() != caller && last_work.elapsed() < PATIENCE {
                if rayon::yield_now() == Some(Yield::Executed) {
                    last_work = Instant::now();
                }
            }
            drop(awake);
        });
    }
}
