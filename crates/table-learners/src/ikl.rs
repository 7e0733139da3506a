//! IKL: one ID partition for each output bit, over shared rows, and their product as hypothesis.
//!
//! Source: Meinke and Sindhu, *Incremental Learning-Based Testing for Reactive Systems*, 2011.
//! Section 2.5 of Haneef's *Review of Automaton Learning Algorithms with Polynomial Complexity* has
//! an example.

mod bits;
mod product;
mod slice;
mod threads;

use automata_core::{
    ActiveLearner, Counterexample, Event, IncrementalLearner, Kind, Machine, Output, Result,
    Symbol, Teacher, shortlex,
};
use bits::Bits;
use product::Product;

use slice::Slice;
use threads::Threads;

use crate::table::{ColumnId, Inconsistency, Numbered, ObservationTable, view};

/// IKL, by Meinke and Sindhu: IDS for Moore machines, with each output bit learned as a DFA of its
/// own, a *slice*.
///
/// Outputs that are strings of `0` and `1`, as in a Kripke structure, give a slice for each
/// position. Other outputs are numbered, and give a slice for each bit of that number. One query
/// answers every slice, and many slices are refined in parallel on rayon's current pool. That
/// gains most if the learner itself runs on a thread of that pool.
///
/// The product of unfinished slices can be exponentially larger than the target. So unless it is
/// small, the hypothesis keeps only the states and transitions that rows of the table show.
///
/// ```
/// use table_learners::{ClosureSystem, Ikl, RandomWords, learn};
///
/// let counter = ClosureSystem::moore(["tick"], |word| format!("{:03b}", word.len() % 6));
/// let kripke = learn(Ikl::start, counter, RandomWords::default())?;
/// assert_eq!(kripke.state_count(), 6);
/// # Ok::<(), table_learners::Error>(())
/// ```
#[derive(Debug)]
pub struct Ikl {
    /// The table of whole outputs. It has a column for every string that any slice uses.
    table: ObservationTable,
    bits: Bits,
    slices: Vec<Slice>,
    product: Product,
    threads: Threads,
}

impl Ikl {
    /// Starts with the hypothesis that shows the empty word's output on every word.
    ///
    /// # Errors
    /// [`UnsupportedKind`](automata_core::Error::UnsupportedKind) for a Mealy machine, and
    /// whatever the teacher fails with.
    pub fn start(teacher: &mut Teacher<'_>) -> Result<Self> {
        teacher.signature().require_kind("IKL", &[Kind::Dfa, Kind::Moore])?;
        let output = teacher.ask(&[], &[])?;
        let signature = teacher.signature();
        Ok(Self {
            table: ObservationTable::with_dead_row(signature),
            bits: Bits::like(signature.outputs().name(output)),
            slices: Vec::new(),
            product: Product::null(signature, output)?,
            threads: Threads::default(),
        })
    }

    /// Adds a word and its prefixes to P, and refines the slices until all are consistent.
    fn add_prefixes(&mut self, teacher: &mut Teacher<'_>, word: &[Symbol]) -> Result<()> {
        self.hypothesis().signature().check_word(word)?;
        let known_edges = self.table.rows.edges().len();
        self.table.rows.add_prefixes(word);
        let grew = self.table.fill(teacher)?;
        self.update_slices(teacher, self.table.rows.edges().len() - known_edges, None);
        if grew {
            for slice in &self.slices {
                self.show(teacher, slice);
            }
        }
        while let Some((bit, inconsistency)) = self.least_inconsistency() {
            self.resolve(teacher, bit, inconsistency)?;
        }
        self.product.update(teacher, &self.table, &self.slices, &self.bits)
    }

    /// Asks the string that one slice needs, and gives it to each slice in which it splits a block.
    fn resolve(
        &mut self,
        teacher: &mut Teacher<'_>,
        bit: usize,
        inconsistency: Inconsistency,
    ) -> Result<()> {
        teacher.allow_states(self.table.blocks.len() - 1)?;
        let suffix = self.table.report(teacher, inconsistency, self.slice_name(bit));
        let column = self.table.column_of(&suffix).unwrap_or(ColumnId::new(self.table.width()));
        if column.index() == self.table.width() {
            self.table.add_column(teacher, &suffix)?;
        }
        self.update_slices(teacher, self.table.rows.edges().len(), Some(column));
        if !self.slices[bit].was_split() {
            return Err(self.table.contradiction(teacher.signature(), inconsistency, column));
        }
        if teacher.wants_steps().is_some() {
            self.show(teacher, &self.slices[bit]);
            for other in self.slices.iter().filter(|it| it.was_split() && it.bit() != bit) {
                teacher.tell(&Event::ColumnAdded {
                    suffix: &suffix,
                    slice: self.slice_name(other.bit()),
                });
                self.show(teacher, other);
            }
        }
        Ok(())
    }

    fn update_slices(&mut self, teacher: &Teacher<'_>, edges: usize, offered: Option<ColumnId>) {
        self.bits.encode_new_outputs(&self.table.blocks, teacher.signature());
        self.slices.extend((self.slices.len()..self.bits.count()).map(Slice::new));
        let update = |slice: &mut Slice| slice.update(&self.table, &self.bits, offered);
        self.threads.for_each(&mut self.slices, edges, update);
    }

    /// The first slice among those that need the shortlex-least string, with its inconsistency.
    fn least_inconsistency(&self) -> Option<(usize, Inconsistency)> {
        let inconsistencies =
            self.slices.iter().filter_map(|it| Some((it.bit(), it.inconsistency()?)));
        let suffix = |inconsistency| self.table.suffix_for(inconsistency);
        inconsistencies.min_by(|first, second| shortlex(&suffix(first.1), &suffix(second.1)))
    }

    fn show(&self, teacher: &mut Teacher<'_>, slice: &Slice) {
        let read = |cell| self.bits.get(cell, slice.bit()).into();
        let ObservationTable { rows, blocks, .. } = &self.table;
        view::show(
            teacher,
            rows,
            blocks,
            self.slice_name(slice.bit()),
            slice.columns(&self.table),
            read,
        );
    }

    /// The number by which events name a slice. A DFA has only one slice, which gets no number.
    fn slice_name(&self, bit: usize) -> Option<usize> {
        if self.hypothesis().kind() == Kind::Dfa { None } else { Some(bit) }
    }
}

impl ActiveLearner for Ikl {
    fn hypothesis(&self) -> &Machine {
        self.product.machine()
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        self.hypothesis().signature().check_word(&counterexample.word)?;
        if self.hypothesis().output(&counterexample.word) == counterexample.output {
            return Ok(());
        }
        self.add_prefixes(teacher, &counterexample.word)
    }
}

impl IncrementalLearner for Ikl {
    fn add_example(
        &mut self,
        teacher: &mut Teacher<'_>,
        word: &[Symbol],
        label: Output,
    ) -> Result<()> {
        self.add_prefixes(teacher, word)?;
        self.table.check_label(teacher.signature(), word, label)
    }
}
