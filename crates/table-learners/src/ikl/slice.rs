//! The ID partition of one output bit.

use automata_core::Symbol;

use super::Bits;
use crate::table::{Blocks, Cell, CellSize, Conflict, Consistency, DEAD, Table};

/// One bit of some of the shared table's columns. Rows that are equal there are equal here, so the
/// members of its blocks are that table's blocks, and it stores nothing for each row.
#[derive(Debug)]
pub(super) struct Slice {
    bit: usize,
    /// Its own V, as columns of the shared table.
    columns: Vec<usize>,
    pub(super) blocks: Blocks,
    consistency: Consistency,
    was_split: bool,
}

impl Slice {
    pub(super) fn new(bit: usize) -> Self {
        let (blocks, consistency) = (Blocks::new(CellSize::Bit, 1), Consistency::default());
        Self { bit, columns: vec![0], blocks, consistency, was_split: false }
    }

    pub(super) fn bit(&self) -> usize {
        self.bit
    }

    pub(super) fn columns(&self) -> impl ExactSizeIterator<Item = usize> {
        self.columns.iter().copied()
    }

    /// Whether the last update took the column that it was offered.
    pub(super) fn was_split(&self) -> bool {
        self.was_split
    }

    pub(super) fn conflict(&self) -> Option<Conflict> {
        self.consistency.conflict()
    }

    /// The next state of this slice's DFA: the dead one, unless a row shows another.
    pub(super) fn successor(&self, block: usize, input: Symbol) -> usize {
        self.consistency.successor(block, input).unwrap_or(DEAD)
    }

    /// Catches up with the table, takes the offered column only if it splits a block, and looks
    /// for a conflict.
    pub(super) fn update(&mut self, table: &Table, bits: &Bits, offered: Option<usize>) {
        let shared = &table.blocks;
        let cell = |member, column| Cell::from(bits.get(shared.cell(member, column), self.bit));
        for member in self.blocks.members()..shared.len() {
            self.blocks.push(&self.columns, |&column| cell(member, column));
        }
        self.was_split = false;
        if let Some(column) = offered {
            let cells: Vec<_> = (0..shared.len()).map(|member| cell(member, column)).collect();
            self.was_split = self.blocks.would_split(&cells);
            if self.was_split {
                self.blocks.add_column(&cells);
                self.columns.push(column);
            }
        }
        let columns = self.columns.iter().map(|&column| (column, table.suffix(column)));
        let block_of_row = |row| self.blocks.of(shared.of(row));
        self.consistency.check(&table.rows, &self.blocks, columns, block_of_row);
    }
}
