//! Updating the slices on several threads, in batches that take only about 100 µs.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// So many slices are taken at a time.
const PART: usize = 4;

/// Calls `work` on each item. Unlike a parallel iterator, it never puts the calling thread to sleep,
/// which would take as long as the work.
pub(super) fn for_each<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    let helpers = rayon::current_num_threads().min(items.len().div_ceil(PART)).saturating_sub(1);
    let (parts, running) = (Mutex::new(items.chunks_mut(PART)), AtomicUsize::new(0));
    let lock = || parts.lock().unwrap_or_else(PoisonError::into_inner);
    rayon::in_place_scope(|scope| {
        // The helpers start from the other end, so that most items stay in one processor's cache.
        for _ in 0..helpers {
            scope.spawn(|_| {
                running.fetch_add(1, Ordering::Relaxed);
                std::iter::from_fn(|| lock().next_back()).flatten().for_each(&work);
                running.fetch_sub(1, Ordering::Relaxed);
            });
        }
        std::iter::from_fn(|| lock().next()).flatten().for_each(&work);
        while running.load(Ordering::Relaxed) > 0 {
            std::thread::yield_now();
        }
    });
}
