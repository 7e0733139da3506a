//! Tables as observers see them.

use automata_core::event::{self, TableStyle};
use automata_core::{Event, Output, Teacher};

use super::{Cell, Table, output};

impl Table {
    /// Shows the table to an observer that wants every step.
    pub(crate) fn show(&self, teacher: &mut Teacher<'_>) {
        self.show_part(teacher, None, 0..self.width(), output);
    }

    /// Shows some of the columns, with each cell as `read` gives it.
    pub(crate) fn show_part(
        &self,
        teacher: &mut Teacher<'_>,
        slice: Option<usize>,
        columns: impl ExactSizeIterator<Item = usize>,
        read: impl Fn(Cell) -> Output,
    ) {
        let Some((most_rows, most_columns)) = teacher.wants_steps() else { return };
        let mut view = event::Table::default();
        view.style = if self.rows.root() > 0 { TableStyle::Sets } else { TableStyle::Outputs };
        view.slice = slice;
        view.hidden_columns = columns.len().saturating_sub(most_columns);
        let columns: Vec<_> = columns.take(most_columns).collect();
        view.columns = columns.iter().map(|&column| self.suffix(column).to_vec()).collect();
        for row in self.rows_as_printed(view.style).take(most_rows) {
            let cell = |&column: &usize| read(self.blocks.cell(self.blocks.of(row), column));
            let (name, cells) = (self.rows.name(row), columns.iter().map(cell).collect());
            view.rows.push(event::Row::new(name.as_deref(), self.rows.is_upper(row), cells));
        }
        view.hidden_rows = self.rows.len() - view.rows.len();
        teacher.tell(&Event::Table(&view));
    }

    /// L* prints its upper rows first, and ID all its rows in one order.
    fn rows_as_printed(&self, style: TableStyle) -> impl Iterator<Item = usize> {
        let comes_first = move |&row: &usize| style == TableStyle::Sets || self.rows.is_upper(row);
        let rest = self.rows.in_order().filter(move |row| !comes_first(row));
        self.rows.in_order().filter(comes_first).chain(rest)
    }
}
