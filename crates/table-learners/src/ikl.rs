//! IKL: one ID partition for each output bit, over shared rows, and their product as hypothesis.

mod bits;
mod product;
mod slice;

use automata_core::{
    ActiveLearner, Counterexample, Event, IncrementalLearner, Kind, Machine, Output, Result,
    Symbol, Teacher, shortlex,
};
use bits::Bits;
use product::Product;
use slice::Slice;

use crate::table::{Conflict, Table};

/// With fewer edges than this to check over all slices, waking a thread and handing it the table
/// cost more than it saves.
const PARALLEL_WORK: usize = 100_000;

/// IKL, by Meinke and Sindhu: IDS for Moore machines, with each output bit learned as a DFA of its
/// own, a *slice*.
///
/// Outputs that are strings of `0` and `1`, as in a Kripke structure, give a slice for each
/// position. Other outputs are numbered, and give a slice for each bit of that number. One query
/// answers every slice, and large slices are refined in parallel on rayon's current pool.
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
    /// Whole outputs, under every string that any slice uses.
    table: Table,
    bits: Bits,
    slices: Vec<Slice>,
    product: Product,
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
            table: Table::with_dead_row(signature),
            bits: Bits::like(signature.outputs().name(output)),
            slices: Vec::new(),
            product: Product::null(signature, output)?,
        })
    }

    /// Adds a word and its prefixes to P, and refines the slices until all are consistent.
    fn add_prefixes(&mut self, teacher: &mut Teacher<'_>, word: &[Symbol]) -> Result<()> {
        self.hypothesis().signature().check_word(word)?;
        let known_edges = self.table.rows.edges().len();
        self.table.rows.add_prefixes(word);
        let grew = self.table.fill(teacher)?;
        self.update_slices(teacher, self.table.rows.edges().len() - known_edges, None);
        for slice in self.slices.iter().filter(|_| grew) {
            self.show(teacher, slice);
        }
        while let Some((bit, conflict)) = self.least_conflict() {
            self.resolve(teacher, bit, conflict)?;
        }
        self.product.update(teacher, &self.table, &self.slices, &self.bits)
    }

    /// Asks the string that one slice needs, and gives it to each slice in which it splits a block.
    fn resolve(&mut self, teacher: &mut Teacher<'_>, bit: usize, conflict: Conflict) -> Result<()> {
        teacher.allow_states(self.table.blocks.len() - 1)?;
        let suffix = self.table.announce(teacher, conflict, self.label(bit));
        let column = self.table.column_of(&suffix).unwrap_or(self.table.width());
        if column == self.table.width() {
            self.table.add_column(teacher, &suffix)?;
        }
        self.update_slices(teacher, self.table.rows.edges().len(), Some(column));
        if !self.slices[bit].was_split() {
            return Err(self.table.contradiction(teacher.signature(), conflict, column));
        }
        if teacher.wants_steps().is_some() {
            self.show(teacher, &self.slices[bit]);
            for other in self.slices.iter().filter(|it| it.was_split() && it.bit() != bit) {
                teacher
                    .tell(&Event::ColumnAdded { suffix: &suffix, slice: self.label(other.bit()) });
                self.show(teacher, other);
            }
        }
        Ok(())
    }

    fn update_slices(&mut self, teacher: &Teacher<'_>, edges: usize, offered: Option<usize>) {
        self.bits.encode_new_outputs(&self.table.blocks, teacher.signature());
        self.slices.extend((self.slices.len()..self.bits.count()).map(Slice::new));
        let update = |slice: &mut Slice| slice.update(&self.table, &self.bits, offered);
        if self.slices.len() > 1 && edges * self.slices.len() >= PARALLEL_WORK {
            // This thread takes a share itself: going to sleep would cost more than most shares.
            let share = self.slices.len().div_ceil(rayon::current_num_threads());
            let (own, others) = self.slices.split_at_mut(share);
            rayon::in_place_scope(|scope| {
                for others in others.chunks_mut(share) {
                    scope.spawn(|_| others.iter_mut().for_each(update));
                }
                own.iter_mut().for_each(update);
            });
        } else {
            self.slices.iter_mut().for_each(update);
        }
    }

    /// The first slice among those that need the shortlex-least string, with its conflict.
    fn least_conflict(&self) -> Option<(usize, Conflict)> {
        let conflicts = self.slices.iter().filter_map(|it| Some((it.bit(), it.conflict()?)));
        let suffix = |conflict| self.table.suffix_for(conflict);
        conflicts.min_by(|first, second| shortlex(&suffix(first.1), &suffix(second.1)))
    }

    fn show(&self, teacher: &mut Teacher<'_>, slice: &Slice) {
        let read = |cell| self.bits.get(cell, slice.bit()).into();
        self.table.show_part(teacher, self.label(slice.bit()), slice.columns(), read);
    }

    /// How events name a slice. A DFA's only one needs no name.
    fn label(&self, bit: usize) -> Option<usize> {
        (self.hypothesis().kind() != Kind::Dfa).then_some(bit)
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
        self.table.confirm(teacher.signature(), word, label)
    }
}
