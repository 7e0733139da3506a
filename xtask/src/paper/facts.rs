//! The paper's statements, computed from what a run has shown.

use anyhow::{Context, Result};
use automata_core::event::{Row, Table};
use automata_core::{Event, Machine, Output, StateId, Symbol, Word};
use itertools::{Itertools, iproduct};
use tree_learners::Quotient;

use super::fixture::{self, Fact};
use super::ledger::Computed;
use super::tables::{self, row_name};

/// What a run has shown so far.
pub(super) struct Evidence {
    pub(super) target: Machine,
    /// The learner's side of the table that the paper printed last.
    pub(super) table: Option<Table>,
    pub(super) hypothesis: Option<Machine>,
    pub(super) quotient: Option<Quotient>,
    pub(super) agreed: Option<bool>,
    counterexamples: Vec<Word>,
    added_columns: Vec<Word>,
    /// Each merge tried since the last example, as the settled word and the other.
    tries: Vec<(Word, Word)>,
}

impl Evidence {
    pub(super) fn new(target: Machine) -> Self {
        let (table, hypothesis, quotient, agreed) = Default::default();
        let (counterexamples, added_columns, tries) = Default::default();
        Self { target, table, hypothesis, quotient, agreed, counterexamples, added_columns, tries }
    }

    pub(super) fn hear(&mut self, event: &Event<'_>) {
        match *event {
            Event::Hypothesis { machine, .. } => self.hypothesis = Some(machine.clone()),
            Event::Example { agrees, .. } => (self.agreed, self.tries) = (Some(agrees), Vec::new()),
            Event::Counterexample { word, .. } => self.counterexamples.push(word.to_vec()),
            Event::NotConsistent { suffix, .. } => self.added_columns.push(suffix.to_vec()),
            Event::Merge { red, blue, .. } => self.tries.push((red.to_vec(), blue.to_vec())),
            _ => {}
        }
    }

    /// What a fact is about, in words, and its value.
    pub(super) fn compute(&self, fact: &Fact) -> Result<(String, Computed)> {
        let (subject, computed): (&str, _) = match fact {
            Fact::Closed => ("closed", self.closed()?),
            Fact::Consistent => ("consistent", self.consistent(|_| true)?),
            Fact::ConsistentInUpperRows => {
                ("consistent if only P′ is compared", self.consistent(|row| row.upper)?)
            }
            Fact::EqualRows(first, second) => {
                let equal = self.row(first)?.cells == self.row(second)?.cells;
                (&format!("rows {first} and {second} equal"), Computed::yes_if(equal))
            }
            Fact::IsUpperRow(row) => {
                (&format!("row {row} in P′"), Computed::yes_if(self.row(row)?.upper))
            }
            Fact::DistinctRows => {
                let rows = self.table()?.rows.iter().unique_by(|row| &row.cells);
                ("distinct rows", Computed::value(rows.count()))
            }
            Fact::AnsweredYes => ("answered yes", self.answered_yes()?),
            Fact::StateOfRow(cells) => {
                (&format!("state of the row {cells}"), self.state_of(cells)?)
            }
            Fact::ColumnsAreSingleInputs => {
                let longer = self.added_columns.iter().find(|column| column.len() > 1);
                let proof = longer.map(|column| format!("{} is one", self.spell(column)));
                ("new columns are single inputs", Computed::yes_unless(proof))
            }
            Fact::AgreedWithExample => (
                "agrees with the example",
                Computed::yes_if(self.agreed.context("there is no example yet")?),
            ),
            Fact::Equivalent => ("equivalent to the target", self.target_is(self.hypothesis()?)?),
            Fact::States => ("states", Computed::value(self.hypothesis()?.state_count())),
            Fact::FirstCounterexample => {
                ("first counterexample", self.list(self.counterexamples.first()))
            }
            Fact::TargetIs(pattern) => {
                let stated = oracles::regex_machine(pattern, Some(self.target.inputs()))?;
                (&format!("the language is {pattern}"), self.target_is(&stated)?)
            }
            Fact::Deterministic => {
                ("deterministic", Computed::yes_if(self.quotient()?.is_deterministic()))
            }
            Fact::FitsSample => ("fits the sample", self.fits_sample()?),
            Fact::Accepts(word) => {
                let accepted = self.quotient()?.refusing_words().contains(&self.word(word)?);
                (&format!("accepts the negative word {word}"), Computed::yes_if(accepted))
            }
            Fact::Blocks => ("blocks", self.blocks()?),
            Fact::Order => {
                ("order", self.list(self.quotient()?.blocks().iter().map(|block| &block[0])))
            }
            Fact::TriesFor(word) => {
                let blue = self.word(word)?;
                let reds = self.tries.iter().filter(|tried| tried.1 == blue).map(|tried| &tried.0);
                (&format!("states tried for {word}"), self.list(reds))
            }
        };
        Ok((subject.into(), computed))
    }

    pub(super) fn hypothesis(&self) -> Result<&Machine> {
        self.hypothesis.as_ref().context("there is no deterministic hypothesis here")
    }

    fn table(&self) -> Result<&Table> {
        self.table.as_ref().context("no table is printed yet")
    }

    fn quotient(&self) -> Result<&Quotient> {
        self.quotient.as_ref().context("there is no quotient yet")
    }

    fn row(&self, name: &str) -> Result<&Row> {
        let is_named = |row: &&Row| self.name(row) == tables::normalised(name);
        self.table()?.rows.iter().find(is_named).with_context(|| format!("there is no row {name}"))
    }

    fn closed(&self) -> Result<Computed> {
        let rows = &self.table()?.rows;
        let open = rows.iter().find(|row| !rows.iter().any(|it| it.upper && it.cells == row.cells));
        Ok(Computed::yes_unless(open.map(|row| format!("row {}", self.name(row)))))
    }

    /// Follows the definition over all pairs, so it also checks the learners' faster search.
    fn consistent(&self, compared: impl Fn(&Row) -> bool) -> Result<Computed> {
        let rows = &self.table()?.rows;
        let after = |row: &Row, input: Symbol| {
            let word = row.word.as_ref().map(|word| [word, &[input][..]].concat());
            rows.iter().find(|row| row.word == word).map(|row| &row.cells)
        };
        let pairs = rows.iter().filter(|row| compared(row)).tuple_combinations::<(_, _)>();
        let equal = pairs.filter(|(first, second)| first.cells == second.cells);
        let proof = iproduct!(self.target.inputs().iter(), equal).find_map(|(input, pair)| {
            let (names, letter) =
                ([pair.0, pair.1].map(|row| self.name(row)), self.spell(&[input]));
            (after(pair.0, input)? != after(pair.1, input)?)
                .then(|| format!("{} and {} part on {letter}", names[0], names[1]))
        });
        Ok(Computed::yes_unless(proof))
    }

    fn answered_yes(&self) -> Result<Computed> {
        let rows =
            self.table()?.rows.iter().filter(|row| row.cells.last() == Some(&Output::ACCEPT));
        Ok(Computed::value(tables::sorted(rows.map(|row| self.name(row)))))
    }

    fn state_of(&self, cells: &str) -> Result<Computed> {
        let has_cells = |row: &&Row| row.cells.iter().map(|cell| cell.index()).join("") == cells;
        let row = self.table()?.rows.iter().find(has_cells).and_then(|row| row.word.as_ref());
        let state =
            self.hypothesis()?.canonical().walk(StateId::INITIAL, row.context("no such row")?);
        Ok(Computed::value(format!("q{}", state.index())))
    }

    fn target_is(&self, machine: &Machine) -> Result<Computed> {
        let word = self.target.difference(machine)?.map(|difference| difference.word.concat());
        let spelled = word.map(|word| if word.is_empty() { "λ".into() } else { word });
        Ok(Computed::yes_unless(spelled.map(|word| format!("they differ on {word}"))))
    }

    fn fits_sample(&self) -> Result<Computed> {
        let accepted = self.quotient()?.refusing_words();
        let proof = (!accepted.is_empty()).then(|| format!("it accepts {}", self.list(&accepted)));
        Ok(Computed::yes_unless(proof))
    }

    fn blocks(&self) -> Result<Computed> {
        let block = |words: &Vec<Word>| format!("{{{}}}", self.list(words));
        Ok(Computed::value(self.quotient()?.blocks().iter().map(block).join(" ")))
    }

    fn list<'w>(&self, words: impl IntoIterator<Item = &'w Word>) -> Computed {
        Computed::value(words.into_iter().map(|word| self.spell(word)).join(" "))
    }

    fn name(&self, row: &Row) -> String {
        row_name(row, self.target.inputs())
    }

    fn spell(&self, word: &[Symbol]) -> String {
        self.target.inputs().spell(word)
    }

    fn word(&self, text: &str) -> Result<Word> {
        fixture::word(self.target.inputs(), text)
    }
}
