use automata_core::random::RandomMachine;
use automata_core::{ChangeKind, Kind, Machine, Output, Signature, StateId, Symbol};
use fastrand::Rng;
use itertools::Itertools;

use crate::machines::machines;

/// A Mealy machine that answers `ok` to these inputs in turn, and then starts again.
fn cycle(steps: &[&str]) -> Machine {
    let mut signature = Signature::new(Kind::Mealy, automata_core::Alphabet::from_iter(steps));
    let ok = signature.intern_output("ok").unwrap();
    let mut machine = Machine::new(signature, Output::UNDEFINED);
    for step in 0..steps.len() {
        let to = if step + 1 < steps.len() { machine.add_state(ok) } else { StateId::INITIAL };
        machine.set_transition(StateId::new(step), Symbol::new(step), to, ok).unwrap();
    }
    machine
}

#[test]
fn there_are_changes_exactly_if_there_is_a_difference() {
    for (first, second) in machines().tuple_windows() {
        assert_eq!(first.compare(&first.complete()).unwrap().changes, []);
        match first.difference(&second) {
            Ok(found) => {
                let changes = first.compare(&second).unwrap().changes;
                assert_eq!(changes.is_empty(), found.is_none());
                assert!(first.estimate_changes(&second).unwrap() >= changes.len());
                assert!(changes.iter().map(|change| (change.from, change.input)).all_unique());
            }
            Err(_) => assert!(first.compare(&second).is_err()),
        }
    }
}

#[test]
fn each_edited_transition_is_listed_once_with_a_word_that_shows_it() {
    for (&kind, seed) in Kind::ALL.iter().cartesian_product(0..60) {
        let mut rng = Rng::with_seed(seed);
        let old = RandomMachine::new(kind, rng.usize(15..60), 3).generate(seed).minimize();
        let mut new = old.clone();
        for edited in rng.choose_multiple(old.transitions(), 2) {
            let other = StateId::new((edited.to.index() + rng.usize(1..9)) % old.state_count());
            let (to, output) = match kind {
                Kind::Mealy if rng.bool() => (edited.to, Output::new(edited.output.index() ^ 1)),
                _ => (other, edited.output),
            };
            new.set_transition(edited.from, edited.input, to, output).unwrap();
        }
        if new.minimize().state_count() < old.state_count() {
            continue;
        }
        let changes = old.compare(&new).unwrap().changes;
        assert_eq!(changes.len(), 2, "{kind} {seed}");
        for change in changes {
            let outputs = [&old, &new].map(|m| *m.run(&change.word).unwrap().last().unwrap());
            assert_eq!(change.outputs, outputs);
            assert_ne!(outputs[0], outputs[1]);
        }
    }
}

#[test]
fn the_states_after_an_inserted_step_keep_their_partners() {
    let old = cycle(&["hello", "key", "finish", "data", "bye"]);
    let new = cycle(&["hello", "cookie", "key", "finish", "data", "bye"]);
    let listed = |first: &Machine, second| {
        let changes = first.compare(second).unwrap().changes;
        changes.into_iter().map(|change| (change.kind, change.word.join(" "))).collect_vec()
    };
    let redirected = (ChangeKind::Changed, "hello key".into());
    assert_eq!(listed(&old, &new), [redirected, (ChangeKind::Added, "hello cookie".into())]);
    assert_eq!(listed(&new, &old)[1], (ChangeKind::Removed, "hello cookie".into()));
}

#[test]
fn a_state_that_now_accepts_is_one_change() {
    let counter = |accepting: &[usize]| {
        let mut machine = Machine::new(Signature::dfa(["a"]), Output::ACCEPT);
        for count in 1..5 {
            let to = machine.add_state(accepting.contains(&count).into());
            machine.set_successor(StateId::new(count - 1), Symbol::new(0), to).unwrap();
        }
        machine
    };
    let changes = counter(&[4]).compare(&counter(&[2, 4])).unwrap().changes;
    assert_eq!(changes.iter().map(|c| (c.input, c.word.len())).collect_vec(), [(None, 2)]);
}

#[test]
fn too_many_long_words_are_refused() {
    let chain = |states: usize| {
        let mut machine = Machine::new(Signature::dfa(["a"]), Output::ACCEPT);
        for from in (0..states - 1).map(StateId::new) {
            let to = machine.add_state(Output::ACCEPT);
            machine.set_successor(from, Symbol::new(0), to).unwrap();
        }
        machine
    };
    assert!(chain(2).compare(&chain(7000)).unwrap_err().to_string().contains("6998 changes"));
}
