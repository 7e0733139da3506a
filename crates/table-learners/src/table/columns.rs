//! Columns, and the batches of queries that fill them.

use std::ops::Range;

use automata_core::{Alphabet, Output, Query, Result, Symbol, Teacher, Word};

use super::Rows;

/// A batch for a simulator fits the processor's cache.
const SIMULATED_BATCH: usize = 2048;
/// A batch for a real system keeps many instances busy, and ends in time for the budget. It does
/// not grow with the instances, because what a cache saves depends on the batch.
const REAL_BATCH: usize = 512;
/// A batch of very long words ends early, at this many symbols of prefixes.
const BATCH_SYMBOLS: usize = 1 << 16;

/// A suffix, kept once after each input. A row is asked as its parent's word followed by one of
/// these, so all successors of a row share one prefix, which a simulator or a cache walks once.
#[derive(Debug)]
pub(super) struct Column {
    suffix: Word,
    after_each_input: Word,
}

impl Column {
    pub(super) fn new(suffix: &[Symbol], inputs: &Alphabet) -> Self {
        let after = |input| std::iter::once(input).chain(suffix.iter().copied());
        Self { suffix: suffix.to_vec(), after_each_input: inputs.iter().flat_map(after).collect() }
    }

    pub(super) fn suffix(&self) -> &[Symbol] {
        &self.suffix
    }

    #[inline]
    fn after(&self, input: Option<Symbol>) -> &[Symbol] {
        let length = self.suffix.len() + 1;
        input.map_or(&self.suffix, |input| {
            &self.after_each_input[input.index() * length..][..length]
        })
    }
}

/// Asks for these cells, and gives `take` the answers of each row in turn.
pub(super) fn ask(
    teacher: &mut Teacher<'_>,
    rows: &Rows,
    mut wanted: Range<usize>,
    columns: &[Column],
    mut take: impl FnMut(&[Output]),
) -> Result<()> {
    let queries = if teacher.profile().simulated { SIMULATED_BATCH } else { REAL_BATCH };
    let rows_per_batch = queries.div_ceil(columns.len().max(1));
    let (mut batch, mut answers) = (Batch::default(), Vec::new());
    while !wanted.is_empty() {
        batch.gather(rows, wanted.clone().take(rows_per_batch));
        answers.clear();
        teacher.answer(&batch.queries(columns), &mut answers)?;
        for row in 0..batch.rows.len() {
            take(&answers[row * columns.len()..][..columns.len()]);
        }
        wanted.start += batch.rows.len();
    }
    Ok(())
}

#[derive(Default)]
struct Batch {
    prefixes: Word,
    /// For each row, where its parent's word is, and its last input.
    rows: Vec<(Range<usize>, Option<Symbol>)>,
}

impl Batch {
    fn gather(&mut self, rows: &Rows, wanted: impl Iterator<Item = usize>) {
        self.prefixes.clear();
        self.rows.clear();
        let (mut spelled, mut start) = (None, 0);
        for row in wanted {
            let Some((parent, input)) = rows.last_step(row) else {
                self.rows.push((0..0, None));
                continue;
            };
            if spelled.replace(parent) != Some(parent) {
                start = self.prefixes.len();
                if start > BATCH_SYMBOLS {
                    return;
                }
                rows.spell(parent, &mut self.prefixes);
            }
            self.rows.push((start..self.prefixes.len(), Some(input)));
        }
    }

    fn queries<'a>(&'a self, columns: &'a [Column]) -> Vec<Query<'a>> {
        let mut queries = Vec::with_capacity(self.rows.len() * columns.len());
        for (prefix, input) in &self.rows {
            let prefix = &self.prefixes[prefix.clone()];
            for column in columns {
                queries.push(Query::new(prefix, column.after(*input)));
            }
        }
        queries
    }
}
