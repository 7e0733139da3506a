//! One run as steps: the learner's events, renamed and annotated by the paper's lines.

use anyhow::{Context, Result, bail};
use automata_core::event::Table;
use automata_core::{Event, Machine, Output, Signature};
use explain::{Figure, Narrator, Step};

use super::facts::Evidence;
use super::fixture::{Action, Fact, Line, PrintedTable, Run, Whose};
use super::ledger::{Comparison, Computed, Ledger, Sort, capitalised};
use super::tables::{self, TextTable};

pub(super) struct Story {
    pub(super) evidence: Evidence,
    narrator: Narrator,
    steps: Vec<Step>,
    /// Every table so far, with its step.
    tables: Vec<(usize, Table)>,
    /// The first step of the last action.
    action_step: usize,
    /// The last step with a hypothesis or a quotient.
    drawing_step: Option<usize>,
    /// The step that the paper's next statement is about, and what the errata call it.
    focus: (usize, String),
}

impl Story {
    pub(super) fn new(run: &Run) -> Result<Self> {
        let target = run.target()?;
        let opening = Step::new("Target").text(&run.about).figure(Figure::machine(&target));
        Ok(Self {
            evidence: Evidence::new(target),
            narrator: Narrator::default(),
            steps: vec![opening],
            tables: Vec::new(),
            action_step: 0,
            drawing_step: None,
            focus: (0, "Target".into()),
        })
    }

    pub(super) fn into_steps(self) -> Vec<Step> {
        self.steps
    }

    pub(super) fn hear(&mut self, event: &Event<'_>, signature: &Signature) {
        self.evidence.hear(event);
        let step = match *event {
            // The paper numbers its states breadth-first.
            Event::Hypothesis { machine, statistics } => {
                let machine = &machine.canonical();
                self.narrator.step(&Event::Hypothesis { machine, statistics }, signature)
            }
            _ => self.narrator.step(event, signature),
        };
        let Some(step) = step else { return };
        match *event {
            Event::Table(table) => self.tables.push((self.steps.len(), table.clone())),
            Event::Hypothesis { .. } => self.drawing_step = Some(self.steps.len()),
            _ => {}
        }
        self.steps.push(step);
    }

    /// Adds a step that a later [`Line::Figure`] can name.
    pub(super) fn draw(&mut self, step: Step) {
        self.drawing_step = Some(self.steps.len());
        self.steps.push(step);
    }

    /// Follows one line of the script, and returns its action if it has one to carry out.
    pub(super) fn follow<'l>(
        &mut self,
        line: &'l Line,
        ledger: &mut Ledger<'_>,
    ) -> Result<Option<&'l Action>> {
        match line {
            Line::Do(action) => {
                self.action_step = self.steps.len();
                self.focus = (self.action_step, format!("{action:?}").replace('"', ""));
                return Ok(Some(action));
            }
            Line::Table(printed) => self.compare_table(printed, ledger)?,
            Line::Conjecture(label, grid) => {
                self.name(self.drawing_step.context("there is no hypothesis yet")?, label);
                let computed = TextTable::of_machine(self.evidence.hypothesis()?);
                self.compare_cells(&TextTable::parse(grid)?, &computed, ledger);
            }
            Line::Figure(label) => self.name(self.drawing_step.context("nothing is drawn")?, label),
            Line::TargetFigure(label) => self.name(0, label),
            Line::SliceFigures(label, whose) => self.draw_slices(label, *whose)?,
            Line::Says(fact, printed) => self.compare_fact(fact, printed, ledger)?,
            Line::Finds(fact, expected) => self.confirm_fact(fact, expected, ledger)?,
        }
        Ok(None)
    }

    fn compare_fact(&mut self, fact: &Fact, printed: &str, ledger: &mut Ledger<'_>) -> Result<()> {
        let (subject, computed) = self.evidence.compute(fact)?;
        if self.compare(Sort::Verdict, &subject, printed, &computed, ledger) {
            self.edit(|step| step.text(format!("{}: {computed} ✓.", capitalised(&subject))));
        }
        Ok(())
    }

    fn confirm_fact(&mut self, fact: &Fact, expected: &str, ledger: &mut Ledger<'_>) -> Result<()> {
        let (subject, computed) = self.evidence.compute(fact)?;
        self.edit(|step| step.text(format!("{}: {computed}.", capitalised(&subject))));
        if computed.value != expected {
            let place = &self.focus.1;
            let remark = ledger.complain(format!("{place}: {subject}: {expected} was expected."));
            self.edit(|step| step.note(remark));
        }
        Ok(())
    }

    /// Compares with the last action's first table that is wide enough, or else the last table.
    fn compare_table(&mut self, printed: &PrintedTable, ledger: &mut Ledger<'_>) -> Result<()> {
        let text = TextTable::parse(&printed.grid)?;
        let mut of_slice =
            self.tables.iter().filter(|(_, table)| table.slice.map(|bit| bit + 1) == printed.bit);
        let fitting = of_slice.clone().find(|(step, table)| {
            *step >= self.action_step && table.columns.len() >= text.columns.len()
        });
        let Some((step, table)) = fitting.or(of_slice.next_back()).cloned() else {
            bail!("the learner has made no table for {}", printed.label);
        };
        let bit = printed.bit.map_or(String::new(), |bit| format!(" (bit {bit})"));
        self.name(step, &format!("{}{bit}", printed.label));
        self.focus.1.clone_from(&printed.label);
        let inputs = self.evidence.target.inputs().clone();
        let upper = Computed::value(tables::upper_rows(&table, &inputs));
        let printed_upper = tables::sorted(printed.upper.split_whitespace());
        self.compare(Sort::Verdict, "upper rows", &printed_upper, &upper, ledger);
        self.compare_cells(&text, &TextTable::of_table(&table, &inputs), ledger);
        self.evidence.table = Some(tables::first_columns(table, text.columns.len()));
        Ok(())
    }

    fn compare_cells(&mut self, printed: &TextTable, ours: &TextTable, ledger: &mut Ledger<'_>) {
        for ((subject, printed), (_, ours)) in printed.headings().into_iter().zip(ours.headings()) {
            self.compare(Sort::Verdict, subject, &printed, &Computed::value(ours), ledger);
        }
        let (mut cells, mut matching) = (0, 0);
        for (row, column, cell) in printed.cells() {
            let computed = Computed::value(ours.cell(row, column).unwrap_or("no such cell"));
            let subject = format!("row {row}, column {column}");
            matching += usize::from(self.compare(Sort::Cell, &subject, cell, &computed, ledger));
            cells += 1;
        }
        let mark = if matching == cells { " ✓" } else { "" };
        self.edit(|step| {
            step.text(format!("Printed cells that match: {matching} of {cells}{mark}."))
        });
    }

    /// Whether the two values match. If not, the step says so.
    fn compare(
        &mut self,
        sort: Sort,
        subject: &str,
        printed: &str,
        computed: &Computed,
        ledger: &mut Ledger<'_>,
    ) -> bool {
        let remark =
            ledger.compare(&self.focus.1, &Comparison { sort, subject, printed, computed });
        remark.map(|remark| self.edit(|step| step.note(remark))).is_none()
    }

    fn draw_slices(&mut self, label: &str, whose: Whose) -> Result<()> {
        let (machine, name) = match whose {
            Whose::Target => (&self.evidence.target, "target"),
            Whose::Hypothesis => (self.evidence.hypothesis()?, "hypothesis"),
        };
        let bits = machine.outputs().name(machine.output(&[])).len();
        for (bit, number) in (0..bits).zip(1..) {
            let step = Step::new(format!("{label}, B{number}"))
                .text(format!("Bit {number} of the {name}, as a DFA."))
                .figure(Figure::machine(&slice(machine, bit)?));
            self.steps.push(step);
        }
        Ok(())
    }

    /// Gives a step the paper's number, and turns to it.
    fn name(&mut self, step: usize, label: &str) {
        self.focus = (step, label.into());
        self.edit(|step| step.title(label));
    }

    fn edit(&mut self, change: impl FnOnce(Step) -> Step) {
        if let Some(step) = self.steps.get_mut(self.focus.0) {
            *step = change(step.clone());
        }
    }
}

/// The minimal DFA of the words on which one output bit is set.
fn slice(machine: &Machine, bit: usize) -> Result<Machine> {
    let is_set =
        |output, _| Output::from(machine.outputs().name(output).get(bit..=bit) == Some("1"));
    Ok(machine.product(machine, Signature::dfa(machine.inputs().clone()), is_set)?.minimize())
}
