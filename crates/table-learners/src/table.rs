//! The table under every learner here: words for rows, suffixes for columns, and in each cell the
//! system's output on the two joined.
//!
//! | In L* | In ID | Here |
//! |---|---|---|
//! | S | P | the upper rows |
//! | S ∪ S·Σ | T | all [`Rows`] |
//! | E | V | the [`Column`]s |
//! | row(s) | E(α) | a row's block among the [`Blocks`] |

mod blocks;
mod columns;
mod consistency;
mod prefixes;
mod rows;
mod view;

use automata_core::{Error, Event, Kind, Output, Result, Signature, Symbol, Teacher, Word};
pub(crate) use blocks::{Blocks, Cell, CellSize};
use columns::Column;
pub(crate) use consistency::{Conflict, Consistency};
pub(crate) use rows::{DEAD, Rows};

/// What the dead row holds outside a DFA's table, where any output could be a real one.
pub(crate) const DEAD_CELL: Cell = Cell::MAX - 1;

/// Rows are added first and filled later, so that one batch asks for many. A failed query leaves
/// the table as it was, but for the rows filled until then.
#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) rows: Rows,
    pub(crate) blocks: Blocks,
    columns: Vec<Column>,
    dead_cell: Cell,
}

impl Table {
    /// L*'s table, with the empty word as its upper row. A Mealy machine shows nothing on the
    /// empty suffix, so it starts with a column for each input.
    pub(crate) fn new(signature: &Signature) -> Self {
        Self::of(Rows::new(signature.inputs().len()), signature)
    }

    /// ID's table, which also has a row for the dead state.
    pub(crate) fn with_dead_row(signature: &Signature) -> Self {
        let mut table = Self::of(Rows::with_dead_row(signature.inputs().len()), signature);
        table.blocks.push(&[table.dead_cell], |&cell| cell);
        table
    }

    fn of(rows: Rows, signature: &Signature) -> Self {
        let inputs = signature.inputs();
        let columns: Vec<_> = match signature.kind() {
            Kind::Mealy => inputs.iter().map(|input| Column::new(&[input], inputs)).collect(),
            Kind::Dfa | Kind::Moore => vec![Column::new(&[], inputs)],
        };
        let (size, dead_cell) = match signature.kind() {
            Kind::Dfa => (CellSize::Bit, cell(Output::REJECT)),
            Kind::Moore | Kind::Mealy => (CellSize::Full, DEAD_CELL),
        };
        Self { rows, blocks: Blocks::new(size, columns.len()), columns, dead_cell }
    }

    /// Asks for the cells of the rows that have none yet, and tells whether there were any.
    pub(crate) fn fill(&mut self, teacher: &mut Teacher<'_>) -> Result<bool> {
        let unfilled = self.blocks.members()..self.rows.len();
        let width = self.width();
        columns::ask(teacher, &self.rows, unfilled.clone(), &self.columns, |rows, answers| {
            for row in 0..rows {
                self.blocks.push(&answers[row * width..][..width], |&answer| cell(answer));
            }
        })?;
        Ok(!unfilled.is_empty())
    }

    /// Adds a column, and splits the blocks by it.
    pub(crate) fn add_column(
        &mut self,
        teacher: &mut Teacher<'_>,
        suffix: &[Symbol],
    ) -> Result<()> {
        let column = [Column::new(suffix, teacher.signature().inputs())];
        let mut cells = Vec::with_capacity(self.blocks.members());
        cells.resize(self.rows.root(), self.dead_cell);
        let filled = self.rows.root()..self.blocks.members();
        columns::ask(teacher, &self.rows, filled, &column, |_, answers| {
            cells.extend(answers.iter().copied().map(cell));
        })?;
        self.blocks.add_column(&cells);
        self.columns.extend(column);
        Ok(())
    }

    /// Adds a column that no conflict called for, unless it is there, and tells of it.
    pub(crate) fn add_suffix(
        &mut self,
        teacher: &mut Teacher<'_>,
        suffix: &[Symbol],
    ) -> Result<()> {
        if self.column_of(suffix).is_none() {
            self.fill(teacher)?;
            if teacher.wants_steps().is_some() {
                teacher.tell(&Event::ColumnAdded { suffix, slice: None });
            }
            self.add_column(teacher, suffix)?;
            self.show(teacher);
        }
        Ok(())
    }

    /// Adds the column that parts the two rows of a conflict.
    pub(crate) fn resolve(&mut self, teacher: &mut Teacher<'_>, conflict: Conflict) -> Result<()> {
        let suffix = self.announce(teacher, conflict, None);
        if let Some(column) = self.column_of(&suffix) {
            return Err(self.contradiction(teacher.signature(), conflict, column));
        }
        self.add_column(teacher, &suffix)?;
        self.show(teacher);
        Ok(())
    }

    /// The suffix that parts the two rows of a conflict.
    pub(crate) fn suffix_for(&self, conflict: Conflict) -> Word {
        [&[conflict.edges[0].input], self.suffix(conflict.column)].concat()
    }

    /// Tells of a conflict, and returns the suffix that parts its rows.
    pub(crate) fn announce(
        &self,
        teacher: &mut Teacher<'_>,
        conflict: Conflict,
        slice: Option<usize>,
    ) -> Word {
        let suffix = self.suffix_for(conflict);
        if teacher.wants_steps().is_some() {
            let [first, second] = conflict.edges.map(|edge| self.rows.name(edge.from()));
            let rows = [first.as_deref(), second.as_deref()];
            teacher.tell(&Event::NotConsistent { rows, suffix: &suffix, slice });
        }
        suffix
    }

    /// The error for a conflict that its own column does not resolve. The table then holds one
    /// word twice, under `column` and in a successor's row, with two answers.
    pub(crate) fn contradiction(
        &self,
        signature: &Signature,
        conflict: Conflict,
        column: usize,
    ) -> Error {
        let [first, second] = conflict.edges.map(|edge| {
            (
                edge.from(),
                [self.output(edge.from(), column), self.output(edge.to(), conflict.column)],
            )
        });
        let (row, answers) = if first.1[0] == first.1[1] { second } else { first };
        let word = [&self.rows.word(row), self.suffix(column)].concat();
        Error::Nondeterministic {
            word: signature.inputs().spell(&word),
            answers: answers.map(|answer| signature.outputs().name(answer).into()),
        }
    }

    /// Checks a label against the first cell of the word's row.
    pub(crate) fn confirm(
        &self,
        signature: &Signature,
        word: &[Symbol],
        label: Output,
    ) -> Result<()> {
        match self.rows.find(word).map(|row| self.output(row, 0)) {
            Some(answer) if answer != label => Err(wrong_example(signature, word, label, answer)),
            _ => Ok(()),
        }
    }

    /// The conflict with the least suffix, given that `consistency` has seen no other table.
    pub(crate) fn conflict(&self, consistency: &mut Consistency) -> Option<Conflict> {
        let columns = (0..self.width()).map(|column| (column, self.suffix(column)));
        consistency.check(&self.rows, &self.blocks, columns, |row| self.blocks.of(row))
    }

    pub(crate) fn output(&self, row: usize, column: usize) -> Output {
        output(self.blocks.cell(self.blocks.of(row), column))
    }

    pub(crate) fn width(&self) -> usize {
        self.columns.len()
    }

    pub(crate) fn suffix(&self, column: usize) -> &[Symbol] {
        self.columns[column].suffix()
    }

    pub(crate) fn column_of(&self, suffix: &[Symbol]) -> Option<usize> {
        self.columns.iter().position(|column| column.suffix() == suffix)
    }
}

#[inline]
fn cell(output: Output) -> Cell {
    output.index() as Cell
}

/// The output that a cell holds.
#[inline]
pub(crate) fn output(cell: Cell) -> Output {
    Output::new(cell as usize)
}

/// The error for an example whose label is not the system's answer.
pub(crate) fn wrong_example(
    signature: &Signature,
    word: &[Symbol],
    label: Output,
    answer: Output,
) -> Error {
    let [label, answer] = [label, answer].map(|output| signature.outputs().name(output).into());
    Error::WrongExample { word: signature.inputs().spell(word), label, answer }
}
