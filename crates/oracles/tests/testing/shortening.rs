use automata_core::random::RandomMachine;
use automata_core::{Kind, Simulator, StateId, Symbol, Teacher};
use oracles::testing::{RandomWalk, shorten};

use crate::test;

#[test]
fn no_single_input_can_be_left_out_of_a_shortened_word() {
    let mut shortened = 0;
    for seed in 0..30 {
        let model = RandomMachine::new(Kind::Mealy, 20, 3).generate(seed);
        let mut system = model.clone();
        system.set_successor(StateId::new(19), Symbol::new(0), StateId::INITIAL).unwrap();
        let Some(long) = test(RandomWalk::new(seed), &model, &system) else { continue };
        let mut simulator = Simulator::new(system.clone());
        let short = shorten(&model, &mut Teacher::new(&mut simulator), long.clone()).unwrap();
        assert_eq!(system.output(&short.word), short.output);
        assert_ne!(model.output(&short.word), short.output);
        for gap in 0..short.word.len() {
            let word = [&short.word[..gap], &short.word[gap + 1..]].concat();
            assert_eq!(model.output(&word), system.output(&word));
        }
        shortened += usize::from(short.word.len() < long.word.len());
    }
    assert!(shortened > 10);
}
