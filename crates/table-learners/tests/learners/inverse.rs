//! Live-complete sets, the inverse oracle, and what its learners ask.

use itertools::{Itertools, iproduct};
use table_learners::*;

use crate::support::{INFORMED, dfa, run, words};

type FromWords = fn(&mut Teacher<'_>, &Machine, &[Word]) -> Result<Box<dyn ActiveLearner>>;

const FROM_WORDS: [(&str, FromWords); 3] = [
    ("id", |t, _, words| Ok(Box::new(Id::start(t, words)?))),
    ("dliq", |t, dfa, words| Ok(Box::new(Dliq::start(t, KnownTarget::new(dfa), words)?))),
    ("bdliq", |t, dfa, words| Ok(Box::new(Bdliq::start(t, KnownTarget::new(dfa), words)?))),
];

#[test]
fn the_oracle_names_exactly_the_words_that_lead_to_the_same_state() {
    for seed in 0..30 {
        let (target, minimal) = (dfa(seed), dfa(seed).minimize());
        let state = |word: &[Symbol]| minimal.walk(StateId::INITIAL, word);
        let (mut oracle, enrolled) = (KnownTarget::new(&target), words(&target, 30, seed));
        enrolled.iter().try_for_each(|word| oracle.enrol(word)).unwrap();
        let inputs = target.inputs().iter().map(Some).chain([None]);
        for (pair, input) in iproduct!(words(&target, 10, seed + 1).chunks(2), inputs) {
            let leads_there = |word: &Word| {
                pair.iter().any(|end| state(end) == state(&[word, input.as_slice()].concat()))
            };
            let found = oracle.predecessors(&[&pair[0], &pair[1]], input).unwrap();
            itertools::assert_equal(
                found.into_iter().sorted(),
                enrolled.iter().positions(leads_there),
            );
        }
    }
}

#[test]
fn a_live_complete_set_may_have_dead_and_repeated_words_and_lack_prefixes() {
    for (seed, (name, start)) in iproduct!(0..100, FROM_WORDS) {
        let (target, minimal) = (dfa(seed), dfa(seed).minimize());
        let state = |word: &Word| minimal.walk(StateId::INITIAL, word);
        let mut given = words(&target, 20, seed);
        let reached = given.iter().map(state).collect_vec();
        given.extend(
            live_complete_set(&minimal).into_iter().filter(|w| !reached.contains(&state(w))),
        );
        let learned = run(&target, Budget::default(), |t| start(t, &target, &given)).unwrap();
        assert_eq!((learned.machine, learned.statistics.rounds), (minimal, 1), "{name}, {seed}");
    }
}

#[test]
fn a_set_that_misses_a_live_state_is_reported() {
    let only_aaa = ClosureSystem::dfa(["a", "b"], |word| word == ["a"; 3]);
    let target = learn(LStar::angluin, only_aaa, RandomWords::default()).unwrap();
    for (name, start) in FROM_WORDS {
        let ended = run(&target, Budget::default(), |t| start(t, &target, &[vec![Symbol::new(0)]]));
        assert!(matches!(ended, Err(Error::NotLiveComplete { word }) if word == "aaa"), "{name}");
    }
}

#[test]
fn inverse_queries_replace_all_but_one_membership_query_for_each_state() {
    for (seed, (learner, per_transition)) in iproduct!(0..40, [(1, 1), (2, 1), (3, 2)]) {
        let (target, (name, start)) = (dfa(seed).minimize(), INFORMED[learner]);
        let live = live_complete_set(&target).len() as u64;
        let counts = run(&target, Budget::default(), |t| start(t, &target)).unwrap().statistics;
        let expected = (live, per_transition * live * target.inputs().len() as u64);
        if live > 0 {
            assert_eq!((counts.membership_queries, counts.inverse_queries), expected, "{name}");
        }
    }
}

#[test]
fn the_oracle_matches_inputs_by_name() {
    let target = automata_core::random::RandomMachine::new(Kind::Dfa, 12, 2).generate(5);
    let reversed = target.with_inputs(&Alphabet::from(["i1", "i0"]));
    let learned = run(&target, Budget::default(), |t| Idliq::start(t, KnownTarget::new(&reversed)));
    assert_eq!(learned.unwrap().machine, target.minimize());
}

/// Answers with a word that nobody enrolled.
struct Inventive;

impl InverseOracle for Inventive {
    fn begin(&mut self, _: &Alphabet) -> Result<()> {
        Ok(())
    }

    fn enrol(&mut self, _: &[Symbol]) -> Result<()> {
        Ok(())
    }

    fn predecessors(&mut self, _: &[&[Symbol]], _: Option<Symbol>) -> Result<Vec<usize>> {
        Ok(vec![1000])
    }
}

#[test]
fn an_oracle_that_invents_words_is_an_error() {
    let ended = run(&dfa(2), Budget::default(), |teacher| Idliq::start(teacher, Inventive));
    assert!(matches!(ended, Err(Error::System(_))));
}
