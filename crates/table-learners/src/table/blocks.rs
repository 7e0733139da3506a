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

    /// Adds a member with one cell for each column.
    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.update_index();
        let start = self.packed.len();
        self.packed.resize(start + self.stride, 0);
        let mask = self.mask();
        let (known, new) = self.packed.split_at_mut(start);
        let mut hash = 0;
        for (cell, position) in cells.into_iter().zip((0..).step_by(self.bits)) {
            new[position / 64] |= u64::from(cell & mask) << (position % 64);
            hash = mix(hash, cell & mask);
        }
        let is_same = |&block: &u32| known[block as usize * self.stride..][..self.stride] == *new;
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
        for (member, cell) in cells.iter().map(|cell| cell & mask).enumerate() {
            let block = self.of(member);
            if block_cells[block] == cell {
                continue;
            }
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

    fn copy_block(&mut self, block: usize, first_member: usize) {
        self.packed.extend_from_within(block * self.stride..(block + 1) * self.stride);
        self.hashes.push(self.hashes[block]);
        self.first_members.push(first_member as u32);
    }

    /// Writes one more cell for each block.
    fn append(&mut self, cells: &[Cell]) {
        let position = self.width * self.bits;
        let blocks = self.packed.chunks_exact_mut(self.stride).zip(&mut self.hashes);
        for ((packed, hash), &cell) in blocks.zip(cells) {
            packed[position / 64] |= u64::from(cell) << (position % 64);
            *hash = mix(*hash, cell);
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

/// Extends a hash by one cell, so that a new column does not read the old ones again.
#[inline]
fn mix(hash: u64, cell: Cell) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    (hash ^ u64::from(cell)).wrapping_mul(GOLDEN_RATIO).rotate_left(29)
}
