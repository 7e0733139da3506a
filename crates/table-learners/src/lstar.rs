//! L*: close the table, make it consistent, and read a hypothesis from it.

use automata_core::{
    ActiveLearner, Counterexample, Event, Kind, Machine, Output, Result, StateId, Symbol, Teacher,
};

use crate::table::{Consistency, Table, output};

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
    table: Table,
    consistency: Consistency,
    hypothesis: Machine,
    /// The upper row of each state of the hypothesis.
    state_rows: Vec<usize>,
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
        let mut learner = Self {
            variant,
            table: Table::new(signature),
            consistency: Consistency::default(),
            hypothesis: Machine::new(signature.clone(), signature.sink_output()),
            state_rows: Vec::new(),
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
                && let Some(conflict) = self.table.conflict(&mut self.consistency)
            {
                self.table.resolve(teacher, conflict)?;
            } else {
                self.hypothesis = self.machine(teacher)?;
                self.state_rows = state_rows;
                return Ok(());
            }
        }
    }

    /// Moves rows up until each block has an upper row, and returns the first of each.
    fn close(&mut self, teacher: &mut Teacher<'_>) -> Result<Vec<usize>> {
        let (mut upper_rows, mut seen) = (Vec::new(), 0);
        while seen < self.table.rows.len() {
            if self.table.fill(teacher)? {
                self.table.show(teacher);
            }
            let Table { rows, blocks, .. } = &mut self.table;
            teacher.allow_states(blocks.len())?;
            upper_rows.resize(blocks.len(), None);
            let unseen = std::mem::replace(&mut seen, rows.len())..rows.len();
            for row in unseen.clone().filter(|&row| rows.is_upper(row)) {
                upper_rows[blocks.of(row)].get_or_insert(row);
            }
            for row in unseen {
                upper_rows[blocks.of(row)].get_or_insert_with(|| {
                    if teacher.wants_steps().is_some() {
                        teacher.tell(&Event::NotClosed { row: &rows.word(row) });
                    }
                    rows.promote(row);
                    row
                });
            }
        }
        Ok(upper_rows.into_iter().flatten().collect())
    }

    /// The machine with a state for each block.
    fn machine(&self, teacher: &Teacher<'_>) -> Result<Machine> {
        let Table { rows, blocks, .. } = &self.table;
        let mealy = teacher.signature().kind() == Kind::Mealy;
        let cell = |block, column| output(blocks.cell(block, column));
        let shown = |block| if mealy { Output::UNDEFINED } else { cell(block, 0) };
        let mut machine = Machine::new(teacher.signature().clone(), shown(0));
        for block in 1..blocks.len() {
            machine.add_state(shown(block));
        }
        for edge in rows.edges() {
            let (from, to) = (blocks.of(edge.from()), blocks.of(edge.to()));
            let output = if mealy { cell(from, edge.input.index()) } else { Output::UNDEFINED };
            machine.set_transition(StateId::new(from), edge.input, StateId::new(to), output)?;
        }
        Ok(machine)
    }

    /// The suffix at which a counterexample goes wrong.
    ///
    /// Replace a prefix by the upper row of the state that it reaches. With nothing replaced the
    /// system disagrees with the hypothesis, and with everything replaced it agrees. Where that
    /// changes, the rest of the word parts two rows of one block.
    fn breaking_suffix<'w>(
        &self,
        teacher: &mut Teacher<'_>,
        word: &'w [Symbol],
    ) -> Result<&'w [Symbol]> {
        let predicted = self.hypothesis.output(word);
        // A Mealy machine needs the last input to show anything.
        let replaceable = word.len().saturating_sub((self.hypothesis.kind() == Kind::Mealy).into());
        let (mut disagrees, mut agrees) = (0, replaceable);
        while disagrees + 1 < agrees {
            let middle = disagrees.midpoint(agrees);
            let state = self.hypothesis.walk(StateId::INITIAL, &word[..middle]);
            let access = self.table.rows.word(self.state_rows[state.index()]);
            if teacher.ask(&access, &word[middle..])? == predicted {
                agrees = middle;
            } else {
                disagrees = middle;
            }
        }
        Ok(&word[agrees..])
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
