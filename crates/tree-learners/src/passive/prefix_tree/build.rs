//! Building the prefix tree of a whole sample.
//!
//! The words are inserted in sorted order. So each shares a path with the word before it, and its
//! new nodes go at the end. Reading the sample in that order would miss the processor's cache, so
//! each sorted [`Entry`] carries a copy of its word's first digits and its label.

use automata_core::{Budget, Kind, Result, Sample, Symbol};

use super::{LABEL, NodeId, PrefixTree, ROOT};
use crate::passive::labels::{Label, NO_LABEL, label};

/// How many digits of a word fit in its [`Entry`].
const HEAD: usize = u64::BITS as usize;

/// A tree of this many nodes takes about a quarter of a second. It is built even if the time is up,
/// so that the run can still give a machine that agrees with the sample.
const NODES_WITHOUT_BUDGET: usize = 16_000_000;

/// One labelled example.
#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    /// Its first digits, from the highest bit down.
    head: u64,
    index: u32,
    inputs: u32,
    /// Its label, or [`NO_LABEL`] if it is a trace with several.
    only_label: Label,
}

impl Entry {
    fn word<'a>(&self, sample: &'a Sample) -> &'a [Symbol] {
        sample.get(self.index as usize).map_or(&[], |example| example.word)
    }
}

impl PrefixTree {
    /// The tree of the labelled examples. Its nodes are numbered in dictionary order, so a parent
    /// comes before its children, and the order of the examples does not matter.
    pub(in crate::passive) fn of(sample: &Sample, budget: &Budget) -> Result<Self> {
        let mut tree = Self::empty(sample.signature());
        let stride = usize::from(tree.stride);
        let (mut path, mut previous) = (vec![ROOT], Entry::default());
        for entry in tree.sorted_entries(sample) {
            let mut shared = (entry.head ^ previous.head).leading_zeros() as usize;
            if shared == HEAD {
                let both = entry.word(sample).iter().zip(previous.word(sample));
                shared = tree.shared_digits(both);
            }
            if tree.len() > NODES_WITHOUT_BUDGET {
                budget.check_time()?;
            }
            tree.require_room(entry.inputs as usize)?;
            let digits = entry.inputs as usize * stride;
            path.truncate(shared.min(digits) + 1);
            tree.extend(&mut path, entry, sample);
            if !tree.set_labels(&path, entry, sample) {
                sample.check_consistent()?;
            }
            previous = entry;
        }
        Ok(tree)
    }

    fn sorted_entries(&self, sample: &Sample) -> Vec<Entry> {
        let mut entries = Vec::with_capacity(sample.len());
        for (example, index) in sample.iter().zip(0..) {
            let only_label = match example.outputs {
                [] => continue,
                [only] => label(*only),
                _ => NO_LABEL,
            };
            let (head, inputs) = (self.head(example.word), example.word.len() as u32);
            entries.push(Entry { head, index, inputs, only_label });
        }
        entries.sort_unstable_by_key(|entry| entry.head);
        for alike in entries.chunk_by_mut(|first, second| first.head == second.head) {
            alike.sort_unstable_by_key(|entry| entry.word(sample));
        }
        entries
    }

    #[inline]
    fn head(&self, word: &[Symbol]) -> u64 {
        let stride = usize::from(self.stride);
        let (whole, rest) = word.split_at(word.len().min(HEAD / stride));
        let digits = whole.iter().fold(0, |all, &input| all << stride | self.code(input));
        let room = HEAD - whole.len() * stride;
        let cut = rest.first().map_or(0, |&input| self.code(input) >> (stride - room));
        digits.unbounded_shl(room as u32) | cut
    }

    /// The number of leading digits that two words share, given their inputs in pairs.
    fn shared_digits<'a>(&self, both: impl Iterator<Item = (&'a Symbol, &'a Symbol)>) -> usize {
        let (stride, mut shared) = (usize::from(self.stride), 0);
        for (&first, &second) in both {
            match (self.code(first) ^ self.code(second)).checked_ilog2() {
                None => shared += stride,
                Some(place) => return shared + stride - 1 - place as usize,
            }
        }
        shared
    }

    /// Adds the nodes from the end of `path` to the end of the entry's word.
    #[inline]
    fn extend(&mut self, path: &mut Vec<NodeId>, entry: Entry, sample: &Sample) {
        let stride = usize::from(self.stride);
        let mut parent = path[path.len() - 1];
        for depth in path.len() - 1..entry.inputs as usize * stride {
            let digits = if depth < HEAD {
                entry.head >> (HEAD - 1 - depth)
            } else {
                self.code(entry.word(sample)[depth / stride]) >> (stride - 1 - depth % stride)
            };
            let child = self.nodes.len() as NodeId;
            self.nodes[parent as usize][digits as usize & 1] = child;
            self.nodes.push([0; 3]);
            path.push(child);
            parent = child;
        }
    }

    /// Labels the nodes on the entry's path. Returns `false` if one already has another label.
    #[inline]
    fn set_labels(&mut self, path: &[NodeId], entry: Entry, sample: &Sample) -> bool {
        let after_the_label = usize::from(self.signature.kind() == Kind::Mealy);
        let mut set = |inputs: usize, new: Label| {
            let node = path[inputs * usize::from(self.stride) - after_the_label];
            let old = std::mem::replace(&mut self.nodes[node as usize][LABEL], new);
            (old == NO_LABEL) | (old == new)
        };
        if entry.only_label != NO_LABEL {
            return set(entry.inputs as usize, entry.only_label);
        }
        let Some(trace) = sample.get(entry.index as usize) else { return true };
        trace.labelled_prefixes().all(|(word, output)| set(word.len(), label(output)))
    }
}
