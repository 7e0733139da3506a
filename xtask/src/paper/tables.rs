//! Tables in the paper's notation, so that printed and computed ones compare as text.

use anyhow::{Context, Result, ensure};
use automata_core::event::{Row, Table, TableStyle};
use automata_core::{Alphabet, Machine, Output};
use itertools::Itertools;

const DEAD_ROW: &str = "d0";

pub(super) struct TextTable {
    pub(super) columns: Vec<String>,
    rows: Vec<(String, Vec<String>)>,
}

impl TextTable {
    pub(super) fn parse(grid: &[String]) -> Result<Self> {
        let mut lines = grid.iter().map(|line| {
            let mut cells = line.split('|').map(normalised);
            (cells.next().unwrap_or_default(), cells.collect_vec())
        });
        let (_, columns) = lines.next().context("a table needs a header")?;
        let rows = lines.collect_vec();
        for (name, cells) in &rows {
            ensure!(cells.len() == columns.len(), "the row {name} needs one cell for each column");
        }
        Ok(Self { columns, rows })
    }

    pub(super) fn of_table(table: &Table, inputs: &Alphabet) -> Self {
        let columns = table.columns.iter().map(|column| inputs.spell(column)).collect_vec();
        let cell = |row: &Row, column: usize| match table.style {
            TableStyle::Sets => set(&row.cells[..=column], &columns),
            _ => row.cells[column].index().to_string(),
        };
        let cells = |row| (0..columns.len()).map(|column| cell(row, column)).collect();
        let rows = table.rows.iter().map(|row| (row_name(row, inputs), cells(row))).collect();
        Self { columns, rows }
    }

    /// The transitions, with states numbered breadth-first.
    pub(super) fn of_machine(machine: &Machine) -> Self {
        let machine = machine.canonical();
        let rows = machine.states().map(|state| {
            let successors = machine.inputs().iter().map(|input| machine.successor(state, input));
            (
                format!("q{}", state.index()),
                successors.map(|to| format!("q{}", to.index())).collect(),
            )
        });
        Self { columns: machine.inputs().names().map(String::from).collect(), rows: rows.collect() }
    }

    /// The columns in their order, and the rows in any.
    pub(super) fn headings(&self) -> [(&'static str, String); 2] {
        [("columns", self.columns.join(" ")), ("rows", sorted(self.rows.iter().map(|row| &row.0)))]
    }

    /// Each cell, after the names of its row and column.
    pub(super) fn cells(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        self.rows.iter().flat_map(|(row, cells)| {
            self.columns.iter().zip(cells).map(move |(column, cell)| (&**row, &**column, &**cell))
        })
    }

    pub(super) fn cell(&self, row: &str, column: &str) -> Option<&str> {
        self.cells().find(|cell| (cell.0, cell.1) == (row, column)).map(|cell| cell.2)
    }
}

/// The paper writes the empty word in two ways.
pub(super) fn normalised(text: &str) -> String {
    text.trim().replace('ε', "λ")
}

/// Names of rows as one list: the dead row, and then shortlex order.
pub(super) fn sorted(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let names = names.into_iter().map(|name| normalised(name.as_ref()));
    names.sorted_by_key(|name| (name != DEAD_ROW, name != "λ", name.len(), name.clone())).join(" ")
}

pub(super) fn row_name(row: &Row, inputs: &Alphabet) -> String {
    row.word.as_ref().map_or(DEAD_ROW.into(), |word| inputs.spell(word))
}

pub(super) fn upper_rows(table: &Table, inputs: &Alphabet) -> String {
    sorted(table.rows.iter().filter(|row| row.upper).map(|row| row_name(row, inputs)))
}

pub(super) fn first_columns(mut table: Table, columns: usize) -> Table {
    table.columns.truncate(columns);
    table.rows.iter_mut().for_each(|row| row.cells.truncate(columns));
    table
}

fn set(cells: &[Output], columns: &[String]) -> String {
    let accepted = cells.iter().zip(columns).filter(|(cell, _)| **cell == Output::ACCEPT);
    let members = accepted.map(|(_, column)| column).join(", ");
    if members.is_empty() { "φ".into() } else { format!("{{{members}}}") }
}
