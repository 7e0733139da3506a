//! Learning from earlier models, and telling which of several models a system is.

use autolearn::automata_core::random::RandomMachine;
use autolearn::{
    Alphabet, Budget, ClosureSystem, Equivalence, Error, Kind, Limit, Machine, Options, Output,
    Signature, Simulator, StateId, StatefulSystem, System, Verdict, closest, identify,
};
use fastrand::Rng;
use itertools::{Itertools, iproduct};

fn random(kind: Kind, states: usize, seed: u64) -> Machine {
    RandomMachine::new(kind, states, 4).outputs(3).generate(seed).minimize()
}

/// The machine with this many transitions redirected, and so unlike it.
fn mutant(machine: &Machine, changes: usize, seed: u64) -> Machine {
    let (mut rng, mut mutant) = (Rng::with_seed(seed), machine.clone());
    let transitions = machine.transitions().collect_vec();
    for _ in 0..changes {
        let changed = transitions[rng.usize(..transitions.len())];
        let to = (changed.to.index() + rng.usize(1..machine.state_count())) % machine.state_count();
        mutant.set_successor(changed.from, changed.input, StateId::new(to)).unwrap();
    }
    assert!(mutant.difference(machine).unwrap().is_some());
    mutant.minimize()
}

fn with_renamed_outputs(machine: &Machine) -> Machine {
    let mut signature = Signature::new(machine.kind(), machine.inputs().clone());
    for name in machine.outputs().names() {
        signature.intern_output(&format!("old {name}")).unwrap();
    }
    let mut renamed = machine.clone();
    renamed.adopt_outputs(&signature);
    renamed
}

/// The cost of the first right model.
fn cost(target: &Machine, earlier: impl IntoIterator<Item = Machine>) -> u64 {
    let options = Options::new().equivalence(Equivalence::Auto).stop_at(target.clone());
    let learned = options.start_from(earlier).learn(Simulator::new(target.clone())).unwrap();
    assert_eq!(learned.machine.difference(target).unwrap(), None);
    learned.statistics.cost().total()
}

/// A black box that answers only whole words.
fn whole_words(machine: &Machine) -> Box<dyn System + '_> {
    let last = |word: &[&str]| {
        machine.outputs().name(machine.output(&machine.inputs().word(word).unwrap()))
    };
    let inputs = machine.inputs().clone();
    match machine.kind() {
        Kind::Dfa => Box::new(ClosureSystem::dfa(inputs, move |word| last(word) == "1")),
        Kind::Moore => Box::new(ClosureSystem::moore(inputs, move |word| last(word).to_owned())),
        Kind::Mealy => Box::new(ClosureSystem::mealy(inputs, move |word| last(word).to_owned())),
    }
}

#[test]
fn a_close_model_saves_much_and_an_unrelated_one_costs_little() {
    for &kind in Kind::ALL {
        let mut totals = [0; 4];
        for seed in 1..=3 {
            let (earlier, unrelated) = (random(kind, 40, seed), random(kind, 40, seed + 10));
            let starts = [
                vec![],
                vec![earlier.clone()],
                vec![unrelated.clone(), earlier.clone()],
                vec![unrelated],
            ];
            for (total, start) in totals.iter_mut().zip(starts) {
                *total += cost(&mutant(&earlier, 2, seed), start);
            }
        }
        let [afresh, close, chosen, unrelated] = totals;
        assert!(2 * close < afresh && 2 * chosen < afresh, "{kind}: {totals:?}");
        assert!(10 * unrelated < 13 * afresh, "{kind}: {totals:?}");
    }
}

#[test]
fn inputs_may_be_added_removed_and_reordered_and_outputs_renamed() {
    let whole = RandomMachine::new(Kind::Mealy, 30, 8).outputs(4).generate(1);
    let part = |names: &[&str]| whole.with_inputs(&names.iter().collect::<Alphabet>());
    let target = part(&["i0", "i1", "i2", "i3", "i4", "i5", "i6"]);
    let earlier = with_renamed_outputs(&part(&["i7", "i5", "i4", "i3", "i2", "i1", "i0"]));
    let (afresh, advised) = (cost(&target, None), cost(&target, [earlier]));
    assert!(2 * advised < afresh, "{advised} beside {afresh}");
}

/// With no tester, only the learner's own checks can notice a redirected transition. The largest
/// size has more wrong targets than one pass of those checks covers.
#[test]
fn no_transition_is_taken_on_trust_even_without_tests() {
    for (seed, (&kind, states)) in (1..).zip(iproduct!(Kind::ALL, [10, 20, 30, 80])) {
        let earlier = random(kind, states, seed);
        let target = mutant(&earlier, 1, seed);
        let systems: [Box<dyn System>; 2] =
            [Box::new(Simulator::new(target.clone())), whole_words(&target)];
        for system in systems {
            let options =
                Options::new().equivalence(Equivalence::None).start_from([earlier.clone()]);
            let learned = options.learn(system).unwrap();
            assert_eq!(learned.machine.difference(&target).unwrap(), None, "seed {seed}");
        }
    }
}

#[test]
fn any_advice_leads_to_the_right_model() {
    for (seed, (&kind, changes)) in (1..).zip(iproduct!(Kind::ALL, 1..40)) {
        let target = random(kind, 5 + seed as usize % 20, seed);
        let mut earlier = mutant(&target, changes, seed);
        if seed % 3 == 0 {
            let missing = earlier.transitions().step_by(3).collect_vec();
            for it in missing {
                earlier
                    .set_transition(it.from, it.input, StateId::SINK, Output::UNDEFINED)
                    .unwrap();
            }
        }
        cost(&target, [earlier.clone()]);
        let exactly = Options::new().start_from([earlier]).learn(Simulator::new(target.clone()));
        assert_eq!(exactly.unwrap().machine, target, "seed {seed}");
    }
}

/// A lock that says nothing until it has had its whole code.
fn lock(code: &'static str) -> impl System {
    StatefulSystem::mealy(["1", "2", "3", "4"], String::new, move |given: &mut String, input| {
        *given += input;
        if given == code { "open" } else { "silent" }
    })
}

#[test]
fn earlier_states_lead_every_learner_to_what_tests_would_not_find() {
    const CODE: &str = "314221343124";
    let states = |options: Options<'_>| options.tests(500).learn(lock(CODE)).unwrap().machine;
    assert_eq!(states(Options::new()).state_count(), 1);
    // All that a log shows of the lock.
    let mut log_model = Machine::new(Signature::dfa(["1", "2", "3", "4"]), Output::REJECT);
    let mut state = StateId::INITIAL;
    for (position, input) in
        log_model.inputs().word(CODE.chars().map(String::from)).unwrap().into_iter().enumerate()
    {
        let next = log_model.add_state((position + 1 == CODE.len()).into());
        log_model.set_successor(std::mem::replace(&mut state, next), input, next).unwrap();
    }
    let earlier = states(Options::new().start_from([log_model]));
    assert_eq!(earlier.state_count(), CODE.len() + 1);
    for algorithm in ["frugal", "ttt", "lstar"] {
        assert_eq!(
            states(Options::new().algorithm(algorithm).start_from([earlier.clone()])),
            earlier
        );
    }
}

#[test]
fn the_closest_model_has_the_fewest_changes() {
    let model = random(Kind::Mealy, 20, 1);
    let earlier = [random(Kind::Dfa, 20, 1), mutant(&model, 6, 1), mutant(&model, 1, 2)];
    let (position, comparison) = closest(&model, &earlier).unwrap();
    assert_eq!((position, comparison.changes.len()), (2, 1));
    let many = (0..40).map(|seed| mutant(&model, if seed == 30 { 1 } else { 6 }, seed));
    assert_eq!(closest(&model, &many.collect_vec()).unwrap().0, 30);
}

fn family(kind: Kind) -> Vec<Machine> {
    let original = random(kind, 12, 1);
    let mutants = (1..=7).map(|seed| mutant(&original, 2, seed));
    mutants.chain([original.clone()]).collect()
}

#[test]
fn each_model_is_identified_and_one_that_is_left_out_is_noticed() {
    for &kind in Kind::ALL {
        let models = family(kind);
        for (position, model) in models.iter().enumerate() {
            let systems: [Box<dyn System>; 2] =
                [Box::new(Simulator::new(model.clone())), whole_words(model)];
            for system in systems {
                let found = Options::new()
                    .equivalence(Equivalence::None)
                    .identify(&models, system)
                    .unwrap();
                assert_eq!(found.fitting, [position]);
                assert!(found.statistics.cost().total() < 60, "{:?}", found.statistics);
            }
            let others = [&models[..position], &models[position + 1..]].concat();
            let found = Options::new().tests(1000).identify(&others, whole_words(model)).unwrap();
            let Verdict::Failed(difference) = found.verdict else { panic!("{found:?}") };
            let last = |machine: &Machine| {
                let word = machine.inputs().word(&difference.word).unwrap();
                machine.outputs().name(machine.output(&word)).to_owned()
            };
            assert_eq!(difference.outputs, [last(&others[found.survivor.unwrap()]), last(model)]);
            assert_ne!(difference.outputs[0], difference.outputs[1]);
            assert!(found.fitting.is_empty());
        }
    }
}

#[test]
fn equivalent_models_all_fit_and_one_with_fewer_inputs_comes_second() {
    let new = random(Kind::Mealy, 10, 1);
    let old = new.with_inputs(&["i2", "i1", "i0"].into());
    let reordered = new.with_inputs(&["i3", "i2", "i1", "i0"].into());
    let foreign = Machine::new(Signature::new(Kind::Mealy, ["other"]), Output::UNDEFINED);
    let models = [old, new.clone(), foreign, reordered];
    assert_eq!(identify(&models, whole_words(&new)).unwrap(), [1, 3]);
    assert_eq!(identify(&models[..1], Simulator::new(new.clone())).unwrap(), [0]);
    assert!(identify(&models[1..], whole_words(&random(Kind::Mealy, 10, 2))).unwrap().is_empty());
    assert!(matches!(identify(&models[2..3], whole_words(&new)), Err(Error::NoSharedInput)));
}

#[test]
fn no_model_fits_if_the_budget_ends_the_search() {
    let models = family(Kind::Mealy);
    let options = Options::new().budget(Budget::default().max_queries(20));
    let found = options.identify(&models, whole_words(&models[0])).unwrap();
    assert_eq!((found.fitting, found.verdict), (vec![], Verdict::Stopped(Limit::Queries)));
}
