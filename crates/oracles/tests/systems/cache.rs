//! The cache in memory, and the counter.

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use oracles::{
    Budget, Cache, Cancel, ClosureSystem, Counter, Error, ExactOracle, Kind, Limit, Machine,
    Majority, Output, Pool, Signature, Symbol, System, Word,
};

use crate::support::{Log, MockSystem, machine, queries, word, words};

fn cached(whole_words: bool) -> (Cache<MockSystem>, Log) {
    let log = Log::default();
    (Cache::new(MockSystem::new(&machine(Kind::Mealy, 1), &log).whole_words(whole_words)), log)
}

#[test]
fn goes_on_from_where_the_system_stands() {
    let (mut cache, log) = cached(false);
    cache.reset().unwrap();
    assert_eq!(log.words(), words([]));
    for digits in ["01", "0", "012", "1", "01", "10"] {
        cache.run(&word(digits)).unwrap();
    }
    cache.run(&word("01")).unwrap();
    cache.step(Symbol::new(2)).unwrap();
    assert_eq!(log.words(), words(["012", "10"]));
    cache.step(Symbol::new(2)).unwrap();
    assert_eq!(log.words(), words(["012", "10", "0122"]));
}

#[test]
fn a_batch_asks_only_its_longest_unknown_words() {
    let (mut cache, log) = cached(false);
    cache.run(&word("22")).unwrap();
    let batch = words(["0", "012", "01", "2", "012", "11", "221", "1"]);
    cache.answer(&queries(&batch), &mut Vec::new()).unwrap();
    assert_eq!(log.words(), words(["221", "012", "11"]));
}

#[test]
fn whole_words_are_asked_once_and_without_their_prefixes() {
    let (mut cache, log) = cached(true);
    cache.answer(&queries(&words(["012", "0", "012"])), &mut Vec::new()).unwrap();
    cache.run(&word("0")).unwrap();
    cache.step(Symbol::new(2)).unwrap();
    assert_eq!(log.words(), words(["0", "012", "02"]));
}

#[test]
fn a_full_cache_stops_the_run() {
    let mut cache = cached(false).0.max_words(4);
    cache.run(&word("012")).unwrap();
    assert!(matches!(cache.run(&word("1")), Err(Error::Stopped(Limit::Memory))));
    assert!(cache.run(&word("01")).is_ok());
}

#[test]
fn a_budget_ends_a_batch_in_the_middle() {
    let (target, log, cancel) = (machine(Kind::Mealy, 1), Log::default(), Cancel::default());
    let batch = words(["00", "11", "22", "01"]);
    let budget = Budget::default().max_queries(2);
    let mut counter = Counter::new(MockSystem::new(&target, &log)).with_budget(budget);
    let stopped = counter.answer(&queries(&batch), &mut Vec::new());
    assert!(matches!(stopped, Err(Error::Stopped(Limit::Queries))));
    assert_eq!(log.words(), batch[..2]);

    let (log, budget) = (Log::default(), Budget::default().cancelled_by(cancel.clone()));
    let interrupts = MockSystem::new(&target, &log).tampered(move |_, output| {
        cancel.cancel();
        Ok(output)
    });
    let stopped = Counter::new(interrupts).with_budget(budget).trace(&queries(&batch), &mut vec![]);
    assert!(matches!(stopped, Err(Error::Stopped(Limit::Cancelled))));
    assert_eq!(log.words(), batch[..1]);
}

/// Makes a random call, and returns what it gave beside what it should have.
fn random_call(system: &mut dyn System, target: &Machine, rng: &mut Rng) -> [Vec<Output>; 2] {
    let mut random_word = || (0..rng.usize(..6)).map(|_| Symbol::new(rng.usize(..3))).collect();
    let mut batch: Vec<Word> = (0..5).map(|_| random_word()).collect();
    batch.truncate(rng.usize(1..=5));
    let (first, mut got) = (&batch[0], Vec::new());
    let expected = match rng.usize(..3) {
        0 => {
            system.answer(&queries(&batch), &mut got).unwrap();
            batch.iter().map(|word| target.output(word)).collect()
        }
        1 => {
            system.trace(&queries(&batch), &mut got).unwrap();
            batch.iter().flat_map(|word| target.trace(word)).collect()
        }
        _ => {
            let start = rng.usize(..=first.len());
            got.push(system.run(&first[..start]).unwrap());
            got.extend(first[start..].iter().map(|&input| system.step(input).unwrap()));
            target.trace(first).skip(start).collect()
        }
    };
    [got, expected]
}

#[test]
fn every_stack_answers_as_its_machine_and_counts_as_its_system() {
    let shapes = iproduct!(Kind::ALL, [false, true], [1, 3], [1, 2], [false, true]);
    for (seed, (&kind, whole, instances, repeats, is_cached)) in (0..).zip(shapes) {
        if whole && kind == Kind::Mealy {
            // The mock logs the empty word, which a real one of these is never asked.
            continue;
        }
        let (target, log, mut rng) = (machine(kind, seed), Log::default(), Rng::with_seed(seed));
        let mocks =
            (0..instances).map(|_| MockSystem::new(&target, &log).whole_words(whole)).collect();
        let voted = Majority::new(Counter::new(Pool::new(mocks).unwrap()), repeats);
        let mut system: Box<dyn System> =
            if is_cached { Box::new(Cache::new(voted)) } else { Box::new(voted) };
        for _ in 0..60 {
            let [got, expected] = random_call(&mut system, &target, &mut rng);
            let got = got.iter().map(|&output| system.signature().outputs().name(output));
            itertools::assert_equal(got, expected.iter().map(|&one| target.outputs().name(one)));
        }
        assert_eq!(system.cost(), Some(log.cost()), "seed {seed}");
        if is_cached {
            let most = log.words().into_iter().counts().into_values().max();
            assert_eq!(most, Some(repeats), "seed {seed}");
        }
    }
}

#[test]
fn an_oracle_for_another_machine_is_an_error_and_no_endless_loop() {
    let system = Cache::new(ClosureSystem::dfa(["a"], |_| false));
    let oracle = ExactOracle::new(Machine::new(Signature::dfa(["a"]), Output::ACCEPT));
    let result = automata_core::learn(table_learners::LStar::angluin, system, oracle);
    assert!(matches!(&result, Err(Error::Invalid(it)) if it.contains("disagree")), "{result:?}");
}
