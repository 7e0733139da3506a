//! What the sieve has seen of some red states, kept so that it need not walk the same way again.
//!
//! In a sparse sample, thousands of blue states have their labels after the same few hundred short
//! suffixes. So for each suffix a dossier notes which red states have an odd label there, and which
//! an even one. That holds whatever is merged later, and lets one label of a blue state refuse many
//! red states in a few operations on bits.

use std::ops::Range;

use super::labels::Label;
use super::tree::{NONE, NodeId, Tree};

/// The red states in one volume of a dossier, which are sieved at once.
pub(super) const REDS: usize = 256;

/// The most digits in a suffix that is noted.
const LONGEST_SUFFIX: usize = 12;
/// The most nodes of a blue subtree that are searched for clues.
const MOST_NODES: usize = 256;
/// Bounds the memory for rewinding, at 5 MB.
const MOST_REVISIONS: usize = 1 << 16;

/// A bit for each red state.
type Reds = [u64; REDS / 64];

/// The red states with an even label after one suffix, and those with an odd one.
type Page = [Reds; 2];

/// The digits that lead down from a state, after a leading one. One too long to note is zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Suffix(u16);

impl Suffix {
    pub(super) const EMPTY: Self = Self(1);

    #[inline]
    pub(super) fn then(self, digit: usize) -> Self {
        let fits = (1..1 << LONGEST_SUFFIX).contains(&self.0);
        Self((2 * self.0 + digit as u16) * u16::from(fits))
    }
}

/// The labels near a blue state, each as its suffix and the parity that refuses it.
#[derive(Debug, Default)]
pub(super) struct Clues(Vec<(Suffix, u8)>);

impl Clues {
    /// Searches in the sieve's order, and with no branch that depends on the labels.
    pub(super) fn of(tree: &Tree, blue: NodeId) -> Self {
        let mut clues = [(Suffix::EMPTY, 0); MOST_NODES];
        let mut stack = [(blue, Suffix::EMPTY); LONGEST_SUFFIX + 2];
        let (mut found, mut waiting) = (0, 1_usize);
        for _ in 0..MOST_NODES {
            let Some(top) = waiting.checked_sub(1) else { break };
            let (node, Suffix(digits)) = stack[top];
            let [zero, one, label] = tree.nodes[node as usize];
            clues[found] = (Suffix(digits), parity(label) as u8 ^ 1);
            found += usize::from(label != 0);
            let goes_on = digits >> LONGEST_SUFFIX == 0;
            stack[top] = (one, Suffix(2 * digits + 1));
            waiting = top + usize::from(goes_on & (one != NONE));
            stack[waiting] = (zero, Suffix(2 * digits));
            waiting += usize::from(goes_on & (zero != NONE));
        }
        Self(clues[..found].to_vec())
    }
}

/// What some red states of one volume show after one suffix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Note {
    volume: u32,
    suffix: Suffix,
    page: Page,
}

impl Note {
    /// An empty note for the volume of the red state at this position.
    #[inline]
    pub(super) fn new(position: usize, suffix: Suffix) -> Self {
        Self { volume: (position / REDS) as u32, suffix, page: Page::default() }
    }

    /// Adds the label, or zero, of the red state at this position.
    #[inline]
    pub(super) fn add(&mut self, position: usize, label: Label) {
        self.page[parity(label)][position % REDS / 64] |= u64::from(label != 0) << (position % 64);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Dossier {
    /// For each [`REDS`] red states, a page for each suffix: at most 2 KB for a state.
    volumes: Vec<Vec<Page>>,
    /// If merges may be undone, each page as it was before a change, with the graph's age then.
    revisions: Option<Vec<(usize, Note)>>,
    /// The revisions up to this age have been dropped.
    dropped_until: usize,
}

impl Dossier {
    /// A dossier that can [`rewind`](Self::rewind).
    pub(super) fn revocable() -> Self {
        Self { revisions: Some(Vec::new()), ..Self::default() }
    }

    /// Appends the positions `among` those of one volume that are not known to differ on a clue.
    #[inline]
    pub(super) fn unrefuted(&self, clues: &Clues, among: Range<usize>, positions: &mut Vec<usize>) {
        let volume = among.start / REDS;
        let pages = self.volumes.get(volume).map_or(&[][..], Vec::as_slice);
        let mut refuted = Reds::default();
        for &(Suffix(digits), parity) in &clues.0 {
            if let Some(page) = pages.get(usize::from(digits)) {
                let others = page[usize::from(parity) % 2];
                refuted.iter_mut().zip(others).for_each(|(refuted, bits)| *refuted |= bits);
            }
        }
        for (refuted, offset) in refuted.into_iter().zip((volume * REDS..).step_by(64)) {
            let from = |at: usize| u64::MAX.unbounded_shl(at.saturating_sub(offset) as u32);
            let mut left = !refuted & from(among.start) & !from(among.end);
            positions.extend((0..left.count_ones()).map(|_| {
                let position = offset + left.trailing_zeros() as usize;
                left &= left - 1;
                position
            }));
        }
    }

    /// Files notes that were taken when the graph had this age.
    pub(super) fn file(&mut self, notes: &[Note], age: usize) {
        for note in notes.iter().filter(|note| note.suffix.0 != 0) {
            let page = self.page(note);
            let before = *page;
            let words = page.as_flattened_mut().iter_mut().zip(note.page.as_flattened());
            words.for_each(|(known, bits)| *known |= bits);
            let has_changed = *page != before;
            if let Some(revisions) = self.revisions.as_mut().filter(|_| has_changed) {
                if revisions.len() == MOST_REVISIONS {
                    let dropped = revisions.drain(..MOST_REVISIONS / 2).next_back();
                    self.dropped_until = dropped.map_or(age, |(filed_at, _)| filed_at);
                }
                revisions.push((age, Note { page: before, ..*note }));
            }
        }
    }

    /// Takes back what was filed while the graph was older than this. If those revisions were
    /// dropped, it forgets everything.
    pub(super) fn rewind(&mut self, age: usize) {
        if age < self.dropped_until {
            *self = Self::revocable();
        }
        let is_later = |(filed_at, _): &mut (usize, Note)| *filed_at > age;
        while let Some((_, before)) = self.revisions.as_mut().and_then(|it| it.pop_if(is_later)) {
            *self.page(&before) = before.page;
        }
    }

    #[inline]
    fn page(&mut self, note: &Note) -> &mut Page {
        let (volume, number) = (note.volume as usize, usize::from(note.suffix.0));
        if self.volumes.len() <= volume {
            self.volumes.resize(volume + 1, Vec::new());
        }
        let pages = &mut self.volumes[volume];
        if pages.len() <= number {
            pages.resize((number + 1).next_power_of_two(), Page::default());
        }
        &mut pages[number]
    }
}

#[inline]
fn parity(label: Label) -> usize {
    label as usize % 2
}

#[cfg(test)]
mod tests {
    use super::*;

    fn note(position: usize) -> Note {
        let mut note = Note::new(position, Suffix::EMPTY);
        note.add(position, 1);
        note
    }

    fn unrefuted(dossier: &Dossier) -> Vec<usize> {
        let mut positions = Vec::new();
        dossier.unrefuted(&Clues(vec![(Suffix::EMPTY, 1)]), 0..3, &mut positions);
        positions
    }

    #[test]
    fn rewinding_beyond_the_oldest_revision_forgets_everything() {
        let mut dossier = Dossier::revocable();
        dossier.file(&[note(0)], 1);
        let in_other_volumes = (1..MOST_REVISIONS).map(|volume| note(volume * REDS));
        dossier.file(&in_other_volumes.chain([note(1)]).collect::<Vec<_>>(), 2);
        dossier.file(&[note(2)], 3);
        assert_eq!(unrefuted(&dossier), []);
        dossier.rewind(2);
        assert_eq!(unrefuted(&dossier), [2]);
        dossier.rewind(1);
        assert_eq!(unrefuted(&dossier), [0, 1, 2]);
    }
}
