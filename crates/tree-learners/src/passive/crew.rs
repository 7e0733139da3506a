//! Sharing short jobs among rayon's threads, each with working space of its own.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The comparisons of two states that make it worth waking one more thread.
const PAIRS_FOR_A_THREAD: usize = 1500;
/// A batch that has lasted this long is likely to last as long again.
const LONG_BATCH: Duration = Duration::from_micros(400);
const THREADS_FOR_A_LONG_BATCH: usize = 4;
/// How long the calling thread stays awake for the others to finish.
const LAST_JOB: Duration = Duration::from_millis(1);

/// The working space of each thread.
#[derive(Debug)]
pub(super) struct Crew<S> {
    spaces: Vec<S>,
    alone: bool,
}

impl<S: Send + Default> Default for Crew<S> {
    fn default() -> Self {
        Self { spaces: vec![S::default()], alone: false }
    }
}

impl<S: Send + Default> Crew<S> {
    /// A crew of the calling thread only, for a job that is itself one of many.
    pub(super) fn alone() -> Self {
        Self { alone: true, ..Self::default() }
    }

    pub(super) fn spaces(&self) -> &[S] {
        &self.spaces
    }

    pub(super) fn spaces_mut(&mut self) -> &mut [S] {
        &mut self.spaces
    }

    /// The working space of the calling thread.
    pub(super) fn own(&mut self) -> &mut S {
        &mut self.spaces[0]
    }

    /// Does `work` on each of the `jobs`, which compare about so many `pairs` of states in all.
    ///
    /// The calling thread starts at once and the others join in as they wake. A parallel iterator
    /// would put the caller to sleep, which costs more than most of these batches. If the pairs are
    /// few, the others are woken only when those turn out to be slow.
    pub(super) fn share<J>(
        &mut self,
        mut jobs: impl Iterator<Item = J> + Send,
        pairs: usize,
        work: impl Fn(&mut S, J) + Sync,
    ) {
        let (started, useful) = (Instant::now(), if self.alone { 1 } else { threads_for(pairs) });
        while self.alone || (useful == 1 && started.elapsed() < LONG_BATCH) {
            let Some(job) = jobs.next() else { return };
            work(self.own(), job);
        }
        let threads = match useful {
            1 => THREADS_FOR_A_LONG_BATCH.min(rayon::current_num_threads()),
            several => several,
        };
        if threads == 1 {
            return jobs.for_each(|job| work(self.own(), job));
        }
        self.spaces.resize_with(threads.max(self.spaces.len()), S::default);
        let jobs = Mutex::new(jobs);
        let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = |space: &mut S| {
            // On the thread's own stack, the space shares no cache line with its neighbours.
            let mut local = std::mem::take(space);
            std::iter::from_fn(next).for_each(|job| work(&mut local, job));
            *space = local;
        };
        let (own, others) = self.spaces[..threads].split_at_mut(1);
        let busy = AtomicUsize::new(others.len());
        rayon::in_place_scope(|scope| {
            for space in others {
                scope.spawn(|_| {
                    drain(space);
                    busy.fetch_sub(1, Ordering::Relaxed);
                });
            }
            drain(&mut own[0]);
            // The scope would wait asleep, and waking takes about as long as a job.
            let deadline = Instant::now() + LAST_JOB;
            while busy.load(Ordering::Relaxed) > 0 && Instant::now() < deadline {
                // In a busy pool, nobody else will take up the tasks that were spawned here.
                if rayon::yield_local() != Some(rayon::Yield::Executed) {
                    std::thread::yield_now();
                }
            }
        });
    }
}

/// How many threads to use for comparing so many pairs of states. Few pairs start no thread pool.
pub(super) fn threads_for(pairs: usize) -> usize {
    match pairs / PAIRS_FOR_A_THREAD {
        0 | 1 => 1,
        useful => useful.min(rayon::current_num_threads()),
    }
}
