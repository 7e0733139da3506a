//! A prefix tree in which a word gets all its successors at once.

use std::ops::Range;

use automata_core::Symbol;

/// The node of the empty word.
pub(super) const ROOT: u32 = 0;

const NONE: u32 = u32::MAX;

/// The successors of one word, which are numbered one after another. Spelling a word reads only
/// these, and they are few enough to stay in the processor's cache.
#[derive(Clone, Copy, Debug)]
struct Family {
    parent: u32,
    /// The parent's own family and last input, unless it is the root.
    parents_family: u32,
    parents_input: Symbol,
}

#[derive(Debug)]
pub(super) struct Prefixes {
    inputs: u32,
    families: Vec<Family>,
    /// For each node, the family of its successors.
    successors: Vec<u32>,
}

impl Prefixes {
    pub(super) fn new(inputs: usize) -> Self {
        Self { inputs: inputs as u32, families: Vec::new(), successors: vec![NONE] }
    }

    pub(super) fn len(&self) -> usize {
        self.successors.len()
    }

    /// The family of a node and its last input, unless it is the root.
    #[inline]
    pub(super) fn place(&self, node: u32) -> Option<(u32, Symbol)> {
        let position = node.checked_sub(1)?;
        Some((position / self.inputs, Symbol::new((position % self.inputs) as usize)))
    }

    pub(super) fn parent_of(&self, family: u32) -> u32 {
        self.families[family as usize].parent
    }

    /// The successors of a node in the order of the inputs, or none if it was never expanded.
    #[inline]
    pub(super) fn children(&self, node: u32) -> Range<u32> {
        match self.successors[node as usize] {
            NONE => 0..0,
            family => 1 + family * self.inputs..1 + (family + 1) * self.inputs,
        }
    }

    /// The successors of a node, added if they are new.
    pub(super) fn expand(&mut self, parent: u32) -> Range<u32> {
        if self.successors[parent as usize] == NONE {
            let (parents_family, parents_input) =
                self.place(parent).unwrap_or((NONE, Symbol::new(0)));
            self.successors[parent as usize] = self.families.len() as u32;
            self.families.push(Family { parent, parents_family, parents_input });
            self.successors.resize(self.len() + self.inputs as usize, NONE);
        }
        self.children(parent)
    }

    /// Appends the word of a family's parent.
    #[inline]
    pub(super) fn spell_parent(&self, family: u32, symbols: &mut Vec<Symbol>) {
        let start = symbols.len();
        let mut family = self.families[family as usize];
        while let Some(&older) = self.families.get(family.parents_family as usize) {
            symbols.push(family.parents_input);
            family = older;
        }
        symbols[start..].reverse();
    }
}
