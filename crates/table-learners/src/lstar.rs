//! L*: close the table, make it consistent, and read a hypothesis from it.
//!
//! Sources: Angluin, *Learning Regular Sets from Queries and Counterexamples*, 1987, and Rivest and
//! Schapire, *Inference of Finite Automata Using Homing Sequences*, 1993. Section 2.1 of Haneef's
//! *Review of Automaton Learning Algorithms with Polynomial Complexity* has an example.

use automata_core::{
    ActiveLearner, Counterexample, Error, Event, Kind, Machine, Output, Result, Signature, StateId,
    Symbol, Teacher, rivest_schapire_search,
};

use crate::table::{BlockId, Consistency, Numbered, ObservationTable, RowId, output};

/// With this many, the first state alone takes 25 million queries and most of a gigabyte.
const MOST_MEALY_INPUTS: usize = 5000;

/// Angluin's L*, for DFAs, Moore machines and Mealy machines.
///
/// The two constructors differ in what they do with a counterexample.
///
/// ```
/// use table_learners::{ClosureSystem, LStar, RandomWords, learn};
///
/// let turnstile = ClosureSystem::mealy(["coin", "push"], |word| match word {
///     [.., "coin", "push"] => "open",
///     [.., "push"] => "locked",
///     _ => "thanks",
/// });
/// let mealy = learn(LStar::angluin, turnstile, RandomWords::default())?;
/// assert_eq!(mealy.state_count(), 2);
/// # Ok::<(), table_learners::Error>(())
/// ```
#[derive(Debug)]
pub struct LStar {
    variant: Variant,
    table: ObservationTable,
    consistency: Consistency,
    hypothesis: Machine,
    /// The upper row of each state of the hypothesis.
    state_rows: Vec<RowId>,
    /// How many of the table's edges the hypothesis has.
    edges_read: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Variant {
    Angluin,
    RivestSchapire,
}

impl LStar {
    /// Starts the original L*, which makes every prefix of a counterexample an upper row.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    pub fn angluin(teacher: &mut Teacher<'_>) -> Result<Self> {
        Self::start(teacher, Variant::Angluin)
    }

    /// Starts Rivest and Schapire's L*, which makes one suffix of a counterexample a column. It
    /// finds that suffix by binary search, so long counterexamples cost little.
    ///
    /// # Errors
    /// Whatever the teacher fails with.
    pub fn rivest_schapire(teacher: &mut Teacher<'_>) -> Result<Self> {
        Self::start(teacher, Variant::RivestSchapire)
    }

    fn start(teacher: &mut Teacher<'_>, variant: Variant) -> Result<Self> {
        let signature = teacher.signature();
        if signature.kind() == Kind::Mealy && signature.inputs().len() > MOST_MEALY_INPUTS {
            return Err(Error::Invalid(format!(
                "L* asks each pair of inputs in each state of a Mealy machine, so it takes at most \
                 {MOST_MEALY_INPUTS} inputs; choose another learner, such as TTT"
            )));
        }
        let mut learner = Self {
            variant,
            table: ObservationTable::new(signature),
            consistency: Consistency::default(),
            hypothesis: Machine::new(signature.clone(), signature.sink_output()),
            state_rows: Vec::new(),
            edges_read: 0,
        };
        learner.conjecture(teacher)?;
        Ok(learner)
    }

    /// Extends the table until it is closed and consistent, and builds the hypothesis.
    fn conjecture(&mut self, teacher: &mut Teacher<'_>) -> Result<()> {
        loop {
            let state_rows = self.close(teacher)?;
            // Rivest and Schapire's upper rows all differ, so they are always consistent.
            if self.variant == Variant::Angluin
                && let Some(inconsistency) = self.table.find_inconsistency(&mut self.consistency)
            {
                self.table.resolve(teacher, inconsistency)?;
            } else {
                return self.update_hypothesis(teacher.signature(), state_rows);
            }
        }
    }

    /// Promotes rows until each block has an upper row, and returns that row for each block.
    fn close(&mut self, teacher: &mut Teacher<'_>) -> Result<Vec<RowId>> {
        let (mut upper_rows, mut seen) = (Vec::new(), 0);
        loop {
            if self.table.fill(teacher)? {
                self.table.show(teacher);
            }
            let ObservationTable { rows, blocks, .. } = &mut self.table;
            if upper_rows.len() == blocks.len() {
                return Ok(upper_rows.into_iter().flatten().collect());
            }
            teacher.allow_states(blocks.len())?;
            let new_blocks = upper_rows.len()..blocks.len();
            upper_rows.resize(blocks.len(), None);
            for &row in &rows.promoted()[seen..] {
                upper_rows[blocks.of(row).index()].get_or_insert(row);
            }
            for block in new_blocks {
                let row =
                    *upper_rows[block].get_or_insert(blocks.first_member(BlockId::new(block)));
                if !rows.is_upper(row) && teacher.wants_steps().is_some() {
                    teacher.tell(&Event::NotClosed { row: &rows.word(row) });
                }
                rows.promote(row);
            }
            seen = rows.promoted().len();
        }
    }

    /// Gives each block a state, and sets the transitions that have changed. A row can only move to
    /// a new block, so an old edge between old blocks is still right.
    fn update_hypothesis(&mut self, signature: &Signature, state_rows: Vec<RowId>) -> Result<()> {
        let ObservationTable { rows, blocks, .. } = &self.table;
        let mealy = signature.kind() == Kind::Mealy;
        let cell = |block, column| output(blocks.cell(block, column));
        let shown = |block| if mealy { Output::UNDEFINED } else { cell(block, 0) };
        let old_blocks = std::mem::replace(&mut self.state_rows, state_rows).len();
        if old_blocks == 0 {
            self.hypothesis = Machine::new(signature.clone(), shown(BlockId::new(0)));
        }
        self.hypothesis.adopt_outputs(signature);
        for block in self.hypothesis.state_count()..blocks.len() {
            self.hypothesis.add_state(shown(BlockId::new(block)));
        }
        let (old_edges, new_edges) = rows.edges().split_at(self.edges_read);
        self.edges_read = rows.edges().len();
        let has_moved = |row: RowId| blocks.of(row).index() >= old_blocks;
        let moved = old_edges.iter().filter(|edge| has_moved(edge.from) || has_moved(edge.to));
        for edge in moved.chain(new_edges) {
            let (from, to) = (blocks.of(edge.from), blocks.of(edge.to));
            let output = if mealy { cell(from, edge.input.index()) } else { Output::UNDEFINED };
            let (from, to) = (StateId::new(from.index()), StateId::new(to.index()));
            self.hypothesis.set_transition(from, edge.input, to, output)?;
        }
        Ok(())
    }

    /// The suffix at which a counterexample goes wrong. It distinguishes two rows of one block.
    fn breaking_suffix<'w>(
        &self,
        teacher: &mut Teacher<'_>,
        word: &'w [Symbol],
    ) -> Result<&'w [Symbol]> {
        let predicted = self.hypothesis.output(word);
        let cut = rivest_schapire_search(self.hypothesis.kind(), word, |cut| {
            let state = self.hypothesis.walk(StateId::INITIAL, &word[..cut]);
            let access = self.table.rows.word(self.state_rows[state.index()]);
            Ok(teacher.ask(&access, &word[cut..])? != predicted)
        })?;
        Ok(&word[cut..])
    }
}

impl ActiveLearner for LStar {
    fn hypothesis(&self) -> &Machine {
        &self.hypothesis
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        let word = &counterexample.word;
        self.hypothesis.signature().check_word(word)?;
        if self.hypothesis.output(word) == counterexample.output {
            return Ok(());
        }
        match self.variant {
            Variant::Angluin => self.table.rows.add_prefixes(word),
            Variant::RivestSchapire => {
                let suffix = self.breaking_suffix(teacher, word)?;
                self.table.add_suffix(teacher, suffix)?;
            }
        }
        self.conjecture(teacher)
    }
}
