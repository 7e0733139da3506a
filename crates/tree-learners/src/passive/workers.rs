//! Sharing jobs with rayon's threads, each of which keeps its scratch space from batch to batch.

use std::sync::{Mutex, PoisonError};

/// A batch that compares fewer pairs of states than this is not worth waking other threads for.
const PARALLEL_PAIRS: usize = 3000;

/// A batch is cut into this many parts for each thread, so that all end at about the same time.
const PARTS_FOR_A_THREAD: usize = 32;

/// Whether to compare so many pairs of states in parallel. Small jobs never start the thread pool.
pub(super) fn is_worth_threads(pairs: usize) -> bool {
    pairs >= PARALLEL_PAIRS && rayon::current_num_threads() > 1
}

/// One thread's scratch space, aligned so that it shares no cache line with another's.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Slot<S>(S);

/// A scratch space `S` for each thread. It is too large to be allocated again for each batch.
#[derive(Debug)]
pub(super) struct Workers<S>(Vec<Slot<S>>);

impl<S: Default> Default for Workers<S> {
    fn default() -> Self {
        Self(vec![Slot::default()])
    }
}

impl<S: Send + Default> Workers<S> {
    pub(super) fn all_scratch(&mut self) -> impl Iterator<Item = &mut S> {
        self.0.iter_mut().map(|Slot(scratch)| scratch)
    }

    /// The scratch space for work on the calling thread.
    pub(super) fn scratch(&mut self) -> &mut S {
        &mut self.0[0].0
    }

    /// Does `work` on each job. The calling thread starts at once, and the others join it as they
    /// wake. So a thread that is slow to wake costs next to nothing.
    pub(super) fn for_each<'j, J: Send + 'j>(
        &mut self,
        jobs: impl Iterator<Item = &'j mut J>,
        in_parallel: bool,
        work: impl Fn(&mut S, &mut J) + Sync,
    ) {
        if !in_parallel {
            return jobs.for_each(|job| work(self.scratch(), job));
        }
        let mut jobs: Vec<_> = jobs.collect();
        let threads = rayon::current_num_threads().min(jobs.len()).max(1);
        self.0.resize_with(self.0.len().max(threads), Slot::default);
        let part_size = (jobs.len() / (threads * PARTS_FOR_A_THREAD)).max(1);
        let parts = Mutex::new(jobs.chunks_mut(part_size));
        let next_part = || parts.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work_on = |Slot(scratch): &mut Slot<S>| {
            std::iter::from_fn(next_part).flatten().for_each(|job| work(scratch, job));
        };
        let (own, others) = self.0[..threads].split_at_mut(1);
        rayon::in_place_scope(|scope| {
            others.iter_mut().for_each(|slot| scope.spawn(|_| work_on(slot)));
            work_on(&mut own[0]);
        });
    }
}
