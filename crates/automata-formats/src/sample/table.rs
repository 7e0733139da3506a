//! Rows of cells, from delimited text or from the records of JSON and RON.

use super::records::Cell;
use crate::labels::verdict;

/// Rows that are not blank, stored flat.
#[derive(Debug, Default)]
pub(super) struct Table<'a> {
    cells: Vec<Cell<'a>>,
    /// The line of each row, and where in `cells` it ends.
    rows: Vec<(u32, u32)>,
    /// The rows before this one are a title or a header.
    first: usize,
    /// The names of the columns, once they are known.
    pub(super) header: Option<Vec<String>>,
    /// Whether it is settled that the rows hold no header.
    pub(super) is_all_data: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row<'t, 'a> {
    pub(super) line: usize,
    pub(super) cells: &'t [Cell<'a>],
}

impl<'t> Row<'t, '_> {
    /// The text in a column, which is empty if the row ends before it, or it holds a list.
    #[inline]
    pub(super) fn text(self, column: usize) -> &'t str {
        self.cells.get(column).and_then(Cell::text).unwrap_or_default()
    }

    pub(super) fn texts(self) -> impl Iterator<Item = &'t str> + Clone {
        (0..self.cells.len()).map(move |column| self.text(column))
    }

    pub(super) fn has_verdict(self) -> bool {
        self.texts().any(|text| verdict(text).is_some())
    }

    /// The number of cells up to the last that is not blank.
    pub(super) fn width(self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1)
    }
}

impl<'a> Table<'a> {
    #[inline]
    pub(super) fn push_cell(&mut self, cell: Cell<'a>) {
        self.cells.push(cell);
    }

    /// Makes a row of the cells pushed since the last, unless they are blank or a comment.
    #[inline]
    pub(super) fn end_row(&mut self, line: usize) {
        let start = self.start(self.rows.len());
        let row = Row { line, cells: &self.cells[start..] };
        let is_comment = row.cells.len() == 1 && row.text(0).starts_with("# ");
        if !self.is_all_data && (row.width() == 0 || is_comment) {
            self.cells.truncate(start);
        } else {
            self.rows.push((line as u32, self.cells.len() as u32));
        }
    }

    pub(super) fn push_row(&mut self, line: usize, cells: impl IntoIterator<Item = Cell<'a>>) {
        self.cells.extend(cells);
        self.end_row(line);
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len() - self.first
    }

    #[inline]
    pub(super) fn row(&self, index: usize) -> Row<'_, 'a> {
        let (line, end) = self.rows[self.first + index];
        Row {
            line: line as usize,
            cells: &self.cells[self.start(self.first + index)..end as usize],
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'_, 'a>> + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    pub(super) fn skip_rows(&mut self, count: usize) {
        self.first += count;
    }

    /// Takes the first row as the header.
    pub(super) fn promote_header(&mut self) {
        let row = self.row(0);
        self.header = Some(row.texts().take(row.width()).map(String::from).collect());
        self.skip_rows(1);
    }

    /// Moves a cell out. One that the row lacks is blank.
    #[inline]
    pub(super) fn take(&mut self, index: usize, column: usize) -> Cell<'a> {
        let cells = self.start(self.first + index)..self.rows[self.first + index].1 as usize;
        self.cells[cells].get_mut(column).map(std::mem::take).unwrap_or_default()
    }

    /// A column as messages name it.
    pub(super) fn describe(&self, column: usize) -> String {
        match self
            .header
            .as_ref()
            .and_then(|names| names.get(column))
            .filter(|name| !name.is_empty())
        {
            Some(name) => format!("column {}", crate::error::cite(name)),
            None => format!("column {}", column + 1),
        }
    }

    #[inline]
    fn start(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before].1 as usize)
    }
}
