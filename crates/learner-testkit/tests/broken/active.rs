//! A plain L*, with one flaw at a time.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use automata_core::{
    ActiveLearner, Counterexample, IncrementalLearner, Kind, Machine, Output, Result, StateId,
    Symbol, Teacher, Word,
};
use learner_testkit::{Check, Checks, check_active, check_incremental};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    None,
    IgnoresCounterexamples,
    IgnoresLongCounterexamples,
    IgnoresExamples,
    AsksForever,
    KeepsASpareState,
    AsksByChance,
    SwallowsFailures,
    NeverNamesOutputs,
    PanicsOnOneSymbol,
    PanicsOnARightWord,
    StepsAfterABatch,
    SeesOnlyAcceptance,
}

struct Table {
    flaw: Flaw,
    columns: Vec<Word>,
    machine: Machine,
}

impl Table {
    fn start(flaw: Flaw, teacher: &mut Teacher<'_>) -> Result<Self> {
        static RUNS: AtomicUsize = AtomicUsize::new(0);
        let machine = Machine::new(teacher.signature().clone(), Output::UNDEFINED);
        let mut table = Self { flaw, columns: vec![Word::new()], machine };
        if table.machine.kind() == Kind::Mealy {
            table.columns.clear();
        }
        let first = Symbol::new(0);
        match flaw {
            Flaw::AsksForever => loop {
                teacher.ask(&[], &[])?;
            },
            Flaw::AsksByChance => {
                teacher.ask(&vec![first; RUNS.fetch_add(1, Ordering::Relaxed)], &[])?;
            }
            Flaw::PanicsOnOneSymbol => assert!(table.machine.inputs().len() > 1),
            Flaw::StepsAfterABatch => _ = (teacher.ask(&[], &[])?, teacher.step(first)?),
            _ => {}
        }
        table.close(teacher)?;
        Ok(table)
    }

    fn ask(
        &self,
        teacher: &mut Teacher<'_>,
        prefix: &[Symbol],
        suffix: &[Symbol],
    ) -> Result<Output> {
        match (self.flaw, teacher.ask(prefix, suffix)) {
            (Flaw::SwallowsFailures, Err(_)) => teacher.ask(prefix, suffix),
            (Flaw::SeesOnlyAcceptance, Ok(output)) => Ok((output == Output::ACCEPT).into()),
            (_, answer) => answer,
        }
    }

    fn row(&self, teacher: &mut Teacher<'_>, word: &[Symbol]) -> Result<Vec<Output>> {
        self.columns.iter().map(|column| self.ask(teacher, word, column)).collect()
    }

    fn close(&mut self, teacher: &mut Teacher<'_>) -> Result<()> {
        let mut machine =
            Machine::new(self.machine.signature().clone(), self.ask(teacher, &[], &[])?);
        let mut rows = vec![(Word::new(), self.row(teacher, &[])?)];
        let mut from = 0;
        while from < rows.len() {
            for input in machine.inputs().iter() {
                let word = [&rows[from].0[..], &[input]].concat();
                let (row, output) = (self.row(teacher, &word)?, self.ask(teacher, &word, &[])?);
                let to = rows.iter().position(|known| known.1 == row).map(StateId::new);
                let to = to.unwrap_or_else(|| {
                    rows.push((word, row));
                    machine.add_state(output)
                });
                machine.set_transition(StateId::new(from), input, to, output)?;
            }
            from += 1;
        }
        if self.flaw == Flaw::KeepsASpareState {
            machine.add_state(Output::REJECT);
        }
        if self.flaw != Flaw::NeverNamesOutputs {
            machine.adopt_outputs(teacher.signature());
        }
        self.machine = machine;
        Ok(())
    }
}

impl ActiveLearner for Table {
    fn hypothesis(&self) -> &Machine {
        &self.machine
    }

    fn refine(&mut self, teacher: &mut Teacher<'_>, counterexample: &Counterexample) -> Result<()> {
        let word = &counterexample.word;
        let is_right = self.machine.output(word) == counterexample.output;
        match self.flaw {
            Flaw::IgnoresCounterexamples => return Ok(()),
            Flaw::IgnoresLongCounterexamples if word.len() > 20 => return Ok(()),
            Flaw::PanicsOnARightWord => assert!(!is_right),
            _ if is_right => return Ok(()),
            _ => {}
        }
        for start in 0..word.len() {
            if !self.columns.iter().any(|column| *column == word[start..]) {
                self.columns.push(word[start..].to_vec());
            }
        }
        self.close(teacher)
    }
}

impl IncrementalLearner for Table {
    fn add_example(
        &mut self,
        teacher: &mut Teacher<'_>,
        word: &[Symbol],
        label: Output,
    ) -> Result<()> {
        if self.flaw == Flaw::IgnoresExamples {
            return Ok(());
        }
        self.refine(teacher, &Counterexample::new(word.to_vec(), label))
    }
}

/// This L* asks its whole table again in each round, which is slow for many symbols.
fn quick(kinds: &[Kind]) -> Checks {
    Checks::new(kinds).random_targets(5).only_targets(|target| target.inputs().len() < 10)
}

#[test]
fn a_sound_learner_passes() {
    quick(Kind::ALL).incremental(|teacher, _| Table::start(Flaw::None, teacher)).unwrap();
}

#[test]
fn each_flaw_fails_its_check() {
    for (flaw, kind, check) in [
        (Flaw::IgnoresCounterexamples, Kind::Dfa, Check::UsesCounterexamples),
        (Flaw::IgnoresLongCounterexamples, Kind::Dfa, Check::UsesCounterexamples),
        (Flaw::AsksForever, Kind::Dfa, Check::Ends),
        (Flaw::KeepsASpareState, Kind::Moore, Check::Minimal),
        (Flaw::AsksByChance, Kind::Mealy, Check::Deterministic),
        (Flaw::SwallowsFailures, Kind::Dfa, Check::PassesOnFailures),
        (Flaw::NeverNamesOutputs, Kind::Mealy, Check::Runs),
        (Flaw::PanicsOnOneSymbol, Kind::Dfa, Check::Runs),
        (Flaw::PanicsOnARightWord, Kind::Dfa, Check::Runs),
        (Flaw::StepsAfterABatch, Kind::Dfa, Check::Runs),
    ] {
        let failure =
            check_active(&[kind], move |teacher| Table::start(flaw, teacher)).unwrap_err();
        assert_eq!(failure.check(), check, "{flaw:?}: {failure}");
        assert_eq!(failure.target().kind(), kind);
    }
}

#[test]
fn a_learner_that_ignores_examples_fails() {
    let start = |teacher: &mut Teacher<'_>| Table::start(Flaw::IgnoresExamples, teacher);
    let failure = check_incremental(&[Kind::Dfa], start).unwrap_err();
    assert_eq!(failure.check(), Check::AgreesWithExamples, "{failure}");
}

#[test]
fn a_dfa_learner_must_refuse_other_kinds() {
    let checks = Checks::new(&[Kind::Dfa]).only_targets(|target| target.kind() != Kind::Dfa);
    let failure = checks.active(|teacher, _| Table::start(Flaw::SeesOnlyAcceptance, teacher));
    assert_eq!(failure.unwrap_err().check(), Check::RefusesOtherKinds);
    let refusing = checks.active(|teacher, _| {
        teacher.signature().require_kind("this", &[Kind::Dfa])?;
        Table::start(Flaw::SeesOnlyAcceptance, teacher)
    });
    refusing.unwrap();
}

#[test]
fn a_learner_that_hangs_without_asking_fails() {
    let checks = Checks::new(Kind::ALL).patience(Duration::from_millis(10));
    let failure = checks.active(|_, _| -> Result<Table> {
        loop {
            std::thread::park();
        }
    });
    assert_eq!(
        failure.unwrap_err().to_string(),
        "the check `Ends` fails on the DFA \"the empty language\": it is still busy after 10ms"
    );
}

#[test]
fn a_waiver_excuses_its_own_check_only() {
    let checks = quick(Kind::ALL).only_targets(|target| target.state_count() == 1);
    let checks = checks.waive(Check::Minimal);
    checks.active(|teacher, _| Table::start(Flaw::KeepsASpareState, teacher)).unwrap();
    let failure = checks.active(|teacher, _| Table::start(Flaw::SwallowsFailures, teacher));
    assert_eq!(failure.unwrap_err().check(), Check::PassesOnFailures);
}
