//! IKL's slices and their product.

use automata_core::random::RandomMachine;
use table_learners::*;

use crate::support::{run, watch};

fn kripke(states: usize, bits: usize, seed: u64) -> Machine {
    RandomMachine::new(Kind::Moore, states, 4).output_bits(bits).generate(seed)
}

#[test]
fn the_number_of_threads_changes_neither_the_machine_nor_the_counts() {
    let target = kripke(600, 64, 1);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| run(&target, Budget::default(), Ikl::start).unwrap())
    });
    assert_eq!(one.machine, target.minimize());
    assert_eq!((one.machine, one.statistics), (three.machine, three.statistics));
}

#[test]
fn no_large_hypothesis_has_more_states_than_the_target() {
    let target = kripke(60, 16, 2);
    let mut most = 0;
    watch(&target, Ikl::start, |event| {
        if let Event::Hypothesis { machine, .. } = event {
            most = machine.state_count().max(most);
        }
    });
    assert_eq!(most, 60);
}

#[test]
fn one_query_answers_every_slice() {
    let target = kripke(12, 6, 3);
    let (mut rows, mut columns, mut cells_of_slices) = (0, Vec::new(), [0; 6]);
    let learned = watch(&target, Ikl::start, |event| {
        if let Event::Table(table) = event {
            rows = table.rows.len() - 1;
            columns.extend(table.columns.clone());
            cells_of_slices[table.slice.unwrap()] = rows * table.columns.len();
        }
    });
    columns.sort();
    columns.dedup();
    // The first hypothesis costs one query more.
    assert_eq!(learned.statistics.membership_queries, 1 + (rows * columns.len()) as u64);
    assert!(cells_of_slices.iter().sum::<usize>() > 3 * rows * columns.len());
}

#[test]
fn a_slice_takes_only_the_strings_that_split_its_blocks() {
    // The first bit counts to five, and the second never changes.
    let mut system =
        ClosureSystem::moore(["a"], |word| if word.len() % 5 == 4 { "10" } else { "00" });
    let mut widths = [0; 2];
    let mut observer = |event: &Event<'_>, _: &Signature| {
        if let Event::Table(table) = event {
            widths[table.slice.unwrap()] = table.columns.len();
        }
    };
    let mut oracle = RandomWords::default().words(50);
    Session::new(&mut system, &mut oracle).with_observer(&mut observer).run(Ikl::start).unwrap();
    assert_eq!(widths, [5, 1]);
}

#[test]
fn outputs_may_have_any_names() {
    let mixed = ["01", "idle", "1", "10", "", "010", "00", "2", "busy"];
    for first in 0..mixed.len() {
        let system = ClosureSystem::moore(["a"], |word| mixed[(first + word.len()) % mixed.len()]);
        let learned = learn(Ikl::start, system, RandomWords::default().words(100)).unwrap();
        assert_eq!(learned.state_count(), mixed.len(), "starting at {first}");
    }
    for seed in 0..60 {
        let target =
            RandomMachine::new(Kind::Moore, 20, 2).outputs(1 + seed as usize % 9).generate(seed);
        assert_eq!(run(&target, Budget::default(), Ikl::start).unwrap().machine, target.minimize());
    }
}
