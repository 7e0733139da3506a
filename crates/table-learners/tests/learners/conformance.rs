//! Every learner ends on the minimal machine: through the testkit, and on larger targets.

use automata_core::random::RandomMachine;
use learner_testkit::{Checks, Failure, check_active, check_incremental};
use table_learners::*;

use crate::support::{BLACK_BOX, INFORMED, dfa, run};

const DFA: &[Kind] = &[Kind::Dfa];

#[test]
fn lstar() -> Result<(), Failure> {
    check_active(Kind::ALL, LStar::angluin)?;
    check_active(Kind::ALL, LStar::rivest_schapire)
}

#[test]
fn iid() -> Result<(), Failure> {
    check_incremental(DFA, Iid::start)
}

#[test]
fn ids() -> Result<(), Failure> {
    check_incremental(DFA, Ids::prefix_closed)?;
    check_incremental(DFA, Ids::prefix_free)
}

#[test]
fn ikl() -> Result<(), Failure> {
    check_incremental(&[Kind::Dfa, Kind::Moore], Ikl::start)
}

#[test]
fn learners_that_look_at_the_target() -> Result<(), Failure> {
    INFORMED.into_iter().try_for_each(|(_, start)| Checks::new(DFA).active(start))?;
    Checks::new(DFA).incremental(|teacher, dfa| Idliq::start(teacher, KnownTarget::new(dfa)))
}

#[test]
fn random_dfas_are_learned() {
    let large = [(400, 2), (150, 9)].map(|(n, k)| RandomMachine::new(Kind::Dfa, n, k).generate(1));
    for (seed, target) in (0..150).map(dfa).chain(large).enumerate() {
        for (name, start) in BLACK_BOX.into_iter().chain(INFORMED) {
            let learned = run(&target, Budget::default(), |teacher| start(teacher, &target));
            assert_eq!(learned.unwrap().machine, target.minimize(), "{name}, target {seed}");
        }
    }
}

#[test]
fn a_table_may_have_more_columns_than_a_machine_word_has_bits() {
    for (name, start) in BLACK_BOX {
        let cycle = ClosureSystem::dfa(["a"], |word| word.len() % 70 == 69);
        let oracle = RandomWords::default().words(200).max_length(150);
        let learned = learn(|teacher| start(teacher, &dfa(0)), cycle, oracle).unwrap();
        assert_eq!(learned.state_count(), 70, "{name}");
    }
}

#[test]
fn an_empty_alphabet_gives_one_state() {
    let target = Machine::new(Signature::dfa(Alphabet::new()), Output::ACCEPT);
    for (name, start) in BLACK_BOX.into_iter().chain(INFORMED) {
        let learned = run(&target, Budget::default(), |teacher| start(teacher, &target));
        assert_eq!(learned.unwrap().machine, target, "{name}");
    }
    let mealy = Machine::new(Signature::new(Kind::Mealy, Alphabet::new()), Output::UNDEFINED);
    assert_eq!(run(&mealy, Budget::default(), LStar::angluin).unwrap().machine, mealy);
}
