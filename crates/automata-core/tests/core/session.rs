use automata_core::random::RandomMachine;
use automata_core::{
    ActiveLearner, Budget, Cancel, Cost, Counterexample, Error, ExactOracle, Kind, Learned, Limit,
    Machine, Output, Query, RandomWords, Result, Session, Simulator, Symbol, Teacher,
};

/// Offers the same machine whatever it is told.
struct Stubborn(Machine);

impl ActiveLearner for Stubborn {
    fn hypothesis(&self) -> &Machine {
        &self.0
    }

    fn refine(&mut self, _: &mut Teacher<'_>, _: &Counterexample) -> Result<()> {
        Ok(())
    }
}

fn target() -> Machine {
    RandomMachine::new(Kind::Dfa, 10, 2).generate(1)
}

/// Asks ten words of two symbols, and then offers the target.
fn ask_ten(teacher: &mut Teacher<'_>) -> Result<Stubborn> {
    let input = [Symbol::new(0)];
    teacher.answer(&[Query::new(&input, &input); 10], &mut Vec::new())?;
    Ok(Stubborn(target()))
}

fn run(budget: Budget) -> Learned {
    let mut oracle = RandomWords::default().words(5);
    Session::new(&mut Simulator::new(target()), &mut oracle)
        .with_budget(budget)
        .run(ask_ten)
        .unwrap()
}

#[test]
fn learning_and_testing_are_counted_apart() {
    let Learned { statistics, stopped, .. } = run(Budget::default());
    assert_eq!(statistics.learning, Cost { resets: 10, symbols: 20 });
    assert_eq!((statistics.testing.resets, statistics.membership_queries), (5, 10));
    assert_eq!((statistics.rounds, stopped), (1, None));
}

#[test]
fn a_budget_ends_the_run_even_inside_a_batch() {
    for (queries, states) in [(7, 1), (12, target().minimize().state_count())] {
        let learned = run(Budget::default().max_queries(queries));
        assert_eq!(learned.stopped, Some(Limit::Queries));
        assert_eq!(learned.statistics.cost().resets, queries);
        assert_eq!(learned.machine.state_count(), states);
    }
}

#[test]
fn a_cancelled_run_asks_nothing() {
    let cancel = Cancel::default();
    cancel.cancel();
    let learned = run(Budget::default().cancelled_by(cancel));
    assert_eq!((learned.stopped, learned.statistics.cost().total()), (Some(Limit::Cancelled), 0));
}

#[test]
fn a_learner_that_makes_no_progress_is_an_error_and_no_endless_loop() {
    let start =
        |t: &mut Teacher<'_>| Ok(Stubborn(Machine::new(t.signature().clone(), Output::REJECT)));
    let result = automata_core::learn(start, Simulator::new(target()), ExactOracle::new(target()));
    assert!(matches!(result, Err(Error::Stuck { .. })), "{result:?}");
}

#[test]
fn a_corrected_answer_starts_the_learner_again() {
    let mut starts = 0;
    let start = |teacher: &mut Teacher<'_>| {
        starts += 1;
        if starts < 3 { Err(Error::AnswerCorrected) } else { ask_ten(teacher) }
    };
    let learned = automata_core::learn(start, Simulator::new(target()), ExactOracle::new(target()));
    assert_eq!((learned.unwrap(), starts), (target().minimize(), 3));
}
