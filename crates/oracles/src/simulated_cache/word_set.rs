//! A set of words with all their prefixes, as a trie in one array.

use automata_core::Symbol;

/// A symbol is read as digits of this many bits, so that rows stay short for any alphabet.
const DIGIT_BITS: u32 = 4;
/// This is 2 GB, and leaves room for one more batch before the array would double.
const MOST_SLOTS: usize = 500_000_000;

/// A slot holds one of these tags in its two low bits, and a number in the others.
const ABSENT: u32 = 0;
/// No word extends this one. The number is its mark.
const LEAF: u32 = 1;
/// The number is the index of two slots: the only child's digit, and that child.
const ONE_CHILD: u32 = 2;
/// The number is the index of a slot for each digit.
const ROW: u32 = 3;

/// The slot of a word. It is valid until a word is added that does not extend this one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position(usize);

impl Position {
    pub(super) const ROOT: Self = Self(0);
}

#[derive(Debug)]
pub(super) struct WordSet {
    slots: Vec<u32>,
    digits_per_symbol: u32,
    /// It has room for one more digit, which stands for the symbols that are not in the alphabet.
    row_length: usize,
    inputs: usize,
    /// The mark of the leaf that the newest word has extended.
    extended: Option<usize>,
}

impl WordSet {
    pub(super) fn new(inputs: usize) -> Self {
        let digits_per_symbol = inputs.max(1).ilog2() / DIGIT_BITS + 1;
        let row_length = (inputs + 1).min(1 << DIGIT_BITS);
        Self { slots: vec![ABSENT], digits_per_symbol, row_length, inputs, extended: None }
    }

    pub(super) fn is_full(&self) -> bool {
        self.slots.len() > MOST_SLOTS
    }

    /// Makes room for the word at `start` followed by `suffix`, which must then be marked.
    #[inline]
    pub(super) fn add(&mut self, start: Position, suffix: &[Symbol]) -> Position {
        let mut slot = start.0;
        for &symbol in suffix {
            for digit in self.digits(symbol) {
                slot = self.child(slot, digit).unwrap_or_else(|| self.add_child(slot, digit));
            }
        }
        Position(slot)
    }

    /// Marks a new word with what `mark` makes of the mark of the leaf that it extends.
    #[inline]
    pub(super) fn mark_if_new(&mut self, end: Position, mark: impl FnOnce(Option<usize>) -> usize) {
        if self.slots[end.0] == ABSENT {
            self.slots[end.0] = pack(LEAF, mark(self.extended.take()));
        }
    }

    /// The word at `start` followed by `suffix`, if that is in the set.
    pub(super) fn find(&self, start: Position, suffix: &[Symbol]) -> Option<Position> {
        let mut digits = suffix.iter().flat_map(|&symbol| self.digits(symbol));
        let slot = digits.try_fold(start.0, |slot, digit| self.child(slot, digit))?;
        (self.slots[slot] != ABSENT).then_some(Position(slot))
    }

    #[inline]
    fn digits(&self, symbol: Symbol) -> impl Iterator<Item = usize> + use<> {
        let index = symbol.index().min(self.inputs);
        let digit = move |place: u32| (index >> (place * DIGIT_BITS)) % (1 << DIGIT_BITS);
        (0..self.digits_per_symbol).rev().map(digit)
    }

    #[inline]
    fn child(&self, slot: usize, digit: usize) -> Option<usize> {
        match unpack(self.slots[slot]) {
            (ROW, start) => Some(start + digit),
            (ONE_CHILD, start) if self.slots[start] as usize == digit => Some(start + 1),
            _ => None,
        }
    }

    fn add_child(&mut self, slot: usize, digit: usize) -> usize {
        let ((tag, number), start) = (unpack(self.slots[slot]), self.slots.len());
        if tag == ONE_CHILD {
            let (older_digit, older_child) = (self.slots[number] as usize, self.slots[number + 1]);
            self.slots.resize(start + self.row_length, ABSENT);
            self.slots[start + older_digit] = older_child;
            self.slots[slot] = pack(ROW, start);
            return start + digit;
        }
        if tag == LEAF {
            self.extended = Some(number);
        }
        self.slots.extend([digit as u32, ABSENT]);
        self.slots[slot] = pack(ONE_CHILD, start);
        start + 1
    }
}

#[inline]
fn pack(tag: u32, number: usize) -> u32 {
    (number as u32) << 2 | tag
}

#[inline]
fn unpack(slot: u32) -> (u32, usize) {
    (slot & 3, (slot >> 2) as usize)
}
