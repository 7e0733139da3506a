//! The tables that observers see, checked against the target and against the plain definitions.

use automata_core::event::{Detail, Row, Table};
use automata_core::shortlex;
use itertools::{Itertools, iproduct};
use table_learners::*;

use crate::support::{BLACK_BOX, INFORMED, dfa, run, watch};

fn successor<'t>(table: &'t Table, row: &Row, input: Symbol) -> Option<&'t Row> {
    let word = row.word.as_ref().map(|word| [word, &[input][..]].concat());
    table.rows.iter().find(|row| row.word == word)
}

/// The least distinguishing string, by a search over all pairs of rows.
fn least_suffix(table: &Table, inputs: &Alphabet) -> Option<Word> {
    let equal = table.rows.iter().tuple_combinations().filter(|(a, b)| a.cells == b.cells);
    let suffixes = iproduct!(equal, inputs.iter()).filter_map(|((first, second), input)| {
        let (first, second) = (successor(table, first, input)?, successor(table, second, input)?);
        let differing = (0..table.columns.len()).filter(|&at| first.cells[at] != second.cells[at]);
        let column = differing.map(|at| &table.columns[at]).min_by(|a, b| shortlex(a, b))?;
        Some([&[input][..], column].concat())
    });
    suffixes.min_by(|a, b| shortlex(a, b))
}

#[test]
fn every_cell_is_true_and_every_distinguishing_string_is_the_least() {
    let mut conflicts = 0;
    for (seed, (name, start)) in iproduct!(0..25, BLACK_BOX.into_iter().chain([INFORMED[0]])) {
        let (target, mut latest) = (dfa(seed), Table::default());
        let observe = |event: &Event<'_>| match *event {
            Event::Table(table) => {
                for (row, (at, suffix)) in iproduct!(&table.rows, table.columns.iter().enumerate())
                {
                    let word = row.word.as_ref().map(|word| [&word[..], suffix].concat());
                    let accepted = word.is_some_and(|word| target.accepts(&word));
                    assert_eq!(row.cells[at], accepted.into(), "{name}, seed {seed}");
                }
                latest = table.clone();
            }
            Event::NotConsistent { suffix, .. } => {
                conflicts += 1;
                let least = least_suffix(&latest, target.inputs());
                assert_eq!(least.as_deref(), Some(suffix), "{name}, seed {seed}");
            }
            Event::Hypothesis { .. } => {
                assert_eq!(least_suffix(&latest, target.inputs()), None, "{name}, seed {seed}");
            }
            _ => {}
        };
        watch(&target, |teacher| start(teacher, &target), observe);
    }
    assert!(conflicts > 100, "only {conflicts} conflicts were checked");
}

#[test]
fn watching_changes_no_count() {
    for (seed, (name, start)) in iproduct!(0..10, BLACK_BOX.into_iter().chain(INFORMED)) {
        let target = dfa(seed);
        let unwatched = run(&target, Budget::default(), |teacher| start(teacher, &target)).unwrap();
        let watched = watch(&target, |teacher| start(teacher, &target), |_| {});
        assert_eq!(watched.statistics, unwatched.statistics, "{name}, seed {seed}");
    }
}

/// Keeps the last table, cut to three rows and one column.
struct Narrow(Table);

impl Observer for Narrow {
    fn observe(&mut self, event: &Event<'_>, _: &Signature) {
        if let Event::Table(table) = *event {
            self.0 = table.clone();
        }
    }

    fn detail(&self) -> Detail {
        Detail::Steps { rows: 3, columns: 1 }
    }
}

#[test]
fn a_table_is_cut_to_the_size_that_the_observer_wants() {
    let mut system = ClosureSystem::dfa(["a", "b"], |word| word.len() % 4 == 3);
    let mut narrow = Narrow(Table::default());
    let mut oracle = RandomWords::default().words(50);
    let words = [1, 2, 3].map(|length| vec![Symbol::new(0); length]);
    let session = Session::new(&mut system, &mut oracle).with_observer(&mut narrow);
    session.run(|teacher| Id::start(teacher, &words)).unwrap();
    let Table { rows, hidden_rows, columns, hidden_columns, .. } = narrow.0;
    assert_eq!((rows.len(), hidden_rows, columns.len(), hidden_columns), (3, 7, 1, 3));
}
