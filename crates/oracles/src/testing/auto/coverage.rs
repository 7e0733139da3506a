//! How often each transition has been followed by each probe.

use std::fmt;

/// Counters are shared once there are more pairs than this, which only blurs the ranking.
const COUNTERS: usize = 1 << 20;
/// Counts are fixed-point numbers, so that taking one back is exact.
const ONE: f32 = 64.0;

#[derive(Clone)]
pub(super) struct Coverage {
    counts: Vec<u32>,
    /// What has been added of late and can still be taken back.
    log: Vec<(u32, u32)>,
    forgotten: usize,
}

impl Coverage {
    pub(super) fn new() -> Self {
        Self { counts: vec![0; COUNTERS], log: Vec::new(), forgotten: 0 }
    }

    #[inline]
    fn counter(transition: usize, probe: usize) -> usize {
        let scattered = (transition as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
        (scattered as usize).wrapping_add(probe) % COUNTERS
    }

    #[inline]
    pub(super) fn count(&self, transition: usize, probe: usize) -> f32 {
        self.counts[Self::counter(transition, probe)] as f32 / ONE
    }

    /// Adds to a pair's count, and returns what it was.
    #[inline]
    pub(super) fn add(&mut self, transition: usize, probe: usize, amount: f32) -> f32 {
        let (counter, amount) = (Self::counter(transition, probe), (amount * ONE) as u32);
        let before = self.counts[counter];
        self.counts[counter] = before.wrapping_add(amount);
        self.log.push((counter as u32, amount));
        before as f32 / ONE
    }

    /// A point to [`rewind`](Self::rewind) to.
    pub(super) fn mark(&self) -> usize {
        self.forgotten + self.log.len()
    }

    pub(super) fn rewind(&mut self, mark: usize) {
        for (counter, amount) in self.log.drain(mark - self.forgotten..) {
            self.counts[counter as usize] = self.counts[counter as usize].wrapping_sub(amount);
        }
    }

    /// Gives up the means to rewind to before `mark`.
    pub(super) fn commit(&mut self, mark: usize) {
        self.log.drain(..mark - self.forgotten);
        self.forgotten = mark;
    }
}

impl fmt::Debug for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coverage").finish_non_exhaustive()
    }
}
