use automata_core::random::RandomMachine;
use automata_core::{
    Budget, Cost, Error, Fan, Kind, Limit, Machine, Query, Simulator, StateId, Supervisor, Symbol,
    Teacher, Word,
};
use fastrand::Rng;
use itertools::{Itertools, iproduct};

fn with_gaps(kind: Kind, seed: u64) -> Machine {
    let mut machine = RandomMachine::new(kind, 30, 3).generate(seed);
    for state in machine.states().step_by(7).skip(1) {
        machine.set_successor(state, Symbol::new(1), StateId::SINK).unwrap();
    }
    machine
}

/// Some are empty, and some hold a symbol that is not in the alphabet.
fn words(count: usize, rng: &mut Rng) -> Vec<Word> {
    let word = |_| (0..rng.usize(..4)).map(|_| Symbol::new(rng.usize(..16) / 5)).collect();
    (0..count).map(word).collect()
}

#[test]
fn fans_are_answered_and_counted_as_their_words_are() {
    for (&kind, seed) in iproduct!(Kind::ALL, 0..20) {
        let (machine, mut rng) = (with_gaps(kind, seed), Rng::with_seed(seed));
        let (prefixes, suffixes) = (words(60, &mut rng), words(9, &mut rng));
        let suffixes = suffixes.iter().map(Vec::as_slice).collect_vec();
        let mut shared = &suffixes[..];
        let fans = prefixes.iter().map(|prefix| {
            if rng.usize(..8) == 0 {
                shared = &suffixes[rng.usize(..=suffixes.len())..];
            }
            Fan::new(prefix, shared)
        });
        let fans = fans.collect_vec();
        let queries = fans.iter().flat_map(Fan::queries).collect_vec();
        let expected = queries.iter().map(|query| machine.output(&query.to_word())).collect_vec();
        let symbols = queries.iter().map(Query::len).sum::<usize>() as u64;

        let (mut system, mut answers) = (Simulator::new(machine), Vec::new());
        let mut teacher = Teacher::new(&mut system);
        teacher.answer_fans(&fans, &mut answers).unwrap();
        assert_eq!(teacher.statistics().cost(), Cost { resets: queries.len() as u64, symbols });
        teacher.answer(&queries, &mut answers).unwrap();
        assert_eq!(answers, expected.repeat(2));
    }
}

#[test]
fn a_budget_ends_the_run_even_inside_a_fan() {
    let input: &[Symbol] = &[Symbol::new(0)];
    let (mut system, mut answers) = (Simulator::new(with_gaps(Kind::Dfa, 1)), Vec::new());
    let supervisor = Supervisor::default().with_budget(Budget::default().max_queries(7));
    let mut teacher = Teacher::supervised(&mut system, supervisor);
    let asked = teacher.answer_fans(&[Fan::new(input, &[input; 5]); 2], &mut answers);
    assert!(matches!(asked, Err(Error::Stopped(Limit::Queries))), "{asked:?}");
    assert_eq!((answers.len(), teacher.statistics().cost()), (7, Cost { resets: 7, symbols: 14 }));
}
