//! Equal rows grouped into blocks, with the cells of each block packed and stored once.

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

/// The content of one cell.
pub(crate) type Cell = u32;

/// How many bits a cell takes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CellSize {
    Bit = 1,
    Full = 32,
}

/// Members and blocks are numbered as they come. When a block splits, the part with its first
/// member keeps its number.
#[derive(Debug)]
pub(crate) struct Blocks {
    bits: usize,
    width: usize,
    /// The length of one block in `packed`, with room for more columns.
    stride: usize,
    packed: Vec<u64>,
    hashes: Vec<u64>,
    first_members: Vec<u32>,
    /// The first blocks, by hash. A new column empties it, and a new member brings it up to date.
    index: HashTable<u32>,
    block_of_member: Vec<u32>,
}

impl Blocks {
    pub(crate) fn new(size: CellSize, width: usize) -> Self {
        let bits = size as usize;
        let (packed, hashes, first_members, index, block_of_member) = Default::default();
        let stride = (width * bits).div_ceil(64).max(1);
        Self { bits, width, stride, packed, hashes, first_members, index, block_of_member }
    }

    /// The number of blocks.
    pub(crate) fn len(&self) -> usize {
        self.hashes.len()
    }

    /// The number of members.
    pub(crate) fn members(&self) -> usize {
        self.block_of_member.len()
    }

    /// The number of columns.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// The block of a member.
    #[inline]
    pub(crate) fn of(&self, member: usize) -> usize {
        self.block_of_member[member] as usize
    }

    pub(crate) fn first_member(&self, block: usize) -> usize {
        self.first_members[block] as usize
    }

    #[inline]
    pub(crate) fn cell(&self, block: usize, column: usize) -> Cell {
        let position = column * self.bits;
        (self.packed[block * self.stride + position / 64] >> (position % 64)) as Cell & self.mask()
    }

    /// Adds a member with a cell for each column, which `cell` reads from the column's item.
    #[inline]
    pub(crate) fn push<T>(&mut self, columns: &[T], cell: impl Fn(&T) -> Cell) {
        let start = self.packed.len();
        let (bits, mask) = (self.bits, self.mask());
        let append = |word: u64, column| word << bits | u64::from(cell(column) & mask);
        let words = columns.chunks(64 >> bits.ilog2());
        self.packed.extend(words.map(|columns| columns.iter().rfold(0, append)));
        self.packed.resize(start + self.stride, 0);
        self.file_last_member(start);
    }

    /// Gives the cells from `start` on to a new member, and drops them if a block has the same.
    fn file_last_member(&mut self, start: usize) {
        self.update_index();
        let (known, new) = self.packed.split_at(start);
        let hash = new.iter().enumerate().fold(0, |hash, (place, &word)| hash ^ mix(word, place));
        let is_same = |&block: &u32| {
            new.iter().zip(&known[block as usize * self.stride..]).all(|(new, old)| new == old)
        };
        if let Some(&block) = self.index.find(hash, is_same) {
            self.packed.truncate(start);
            self.block_of_member.push(block);
        } else {
            self.first_members.push(self.members() as u32);
            self.block_of_member.push(self.len() as u32);
            self.hashes.push(hash);
        }
    }

    /// Whether a column with one cell for each member would split a block.
    pub(crate) fn would_split(&self, cells: &[Cell]) -> bool {
        let mut members = self.block_of_member.iter().zip(cells);
        members.any(|(&block, &cell)| cells[self.first_member(block as usize)] != cell)
    }

    /// Adds a column with one cell for each member.
    pub(crate) fn add_column(&mut self, cells: &[Cell]) {
        self.make_room();
        let mask = self.mask();
        let mut block_cells: Vec<_> =
            self.first_members.iter().map(|&member| cells[member as usize] & mask).collect();
        // Most blocks split in two at most, so only their later parts are hashed.
        let mut second_parts = vec![None; self.len()];
        let mut later_parts = FxHashMap::default();
        for member in self.leavers(cells, &block_cells) {
            let (block, cell) = (self.of(member), cells[member] & mask);
            let unused = self.len() as u32;
            let mut part = *second_parts[block].get_or_insert(unused);
            if block_cells.get(part as usize).is_some_and(|&second| second != cell) {
                part = *later_parts.entry((block, cell)).or_insert(unused);
            }
            if part == unused {
                self.copy_block(block, member);
                block_cells.push(cell);
            }
            self.block_of_member[member] = part;
        }
        self.append(&block_cells);
    }

    /// The members whose new cell is not their block's. They are sorted out without a branch, which
    /// would be mispredicted for every other one.
    fn leavers(&self, cells: &[Cell], block_cells: &[Cell]) -> impl Iterator<Item = usize> + use<> {
        let (mut leavers, mut count, mask) = (vec![0_u32; cells.len()], 0, self.mask());
        for ((&cell, &block), member) in cells.iter().zip(&self.block_of_member).zip(0..) {
            leavers[count] = member;
            count += usize::from(block_cells[block as usize] != cell & mask);
        }
        leavers.into_iter().take(count).map(|member| member as usize)
    }

    fn copy_block(&mut self, block: usize, first_member: usize) {
        self.packed.extend_from_within(block * self.stride..(block + 1) * self.stride);
        self.hashes.push(self.hashes[block]);
        self.first_members.push(first_member as u32);
    }

    /// Writes one more cell for each block.
    fn append(&mut self, cells: &[Cell]) {
        let (place, shift) = (self.width * self.bits / 64, self.width * self.bits % 64);
        let blocks = self.packed.chunks_exact_mut(self.stride).zip(&mut self.hashes);
        for ((packed, hash), &cell) in blocks.zip(cells) {
            *hash ^= mix(packed[place], place);
            packed[place] |= u64::from(cell) << shift;
            *hash ^= mix(packed[place], place);
        }
        self.width += 1;
        self.index.clear();
    }

    fn make_room(&mut self) {
        if self.width * self.bits == self.stride * 64 {
            let stride = self.stride + self.stride.div_ceil(2);
            let mut packed = vec![0; self.len() * stride];
            for (new, old) in packed.chunks_mut(stride).zip(self.packed.chunks(self.stride)) {
                new[..old.len()].copy_from_slice(old);
            }
            (self.stride, self.packed) = (stride, packed);
        }
    }

    fn update_index(&mut self) {
        for block in self.index.len()..self.len() {
            let hash = |&block: &u32| self.hashes[block as usize];
            self.index.insert_unique(self.hashes[block], block as u32, hash);
        }
    }

    #[inline]
    fn mask(&self) -> Cell {
        Cell::MAX >> (32 - self.bits)
    }
}

/// One packed word's share of a hash. The shares are independent, and an empty word has none, so a
/// new column does not read the old ones again.
#[inline]
fn mix(word: u64, place: usize) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = u128::from(word) * u128::from(GOLDEN_RATIO.wrapping_mul(2 * place as u64 + 1));
    (product >> 64) as u64 ^ product as u64
}
