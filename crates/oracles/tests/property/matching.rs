//! What each piece of a property matches.

use automata_core::random::RandomMachine;
use itertools::Itertools;
use oracles::property::Property;
use oracles::{Kind, Machine, Word};

use crate::machine;

fn violation(machine: &Machine, property: &Property) -> String {
    let violation = property.shortest_violation(machine).unwrap();
    violation.map_or("none".into(), |violation| violation.to_string())
}

#[track_caller]
fn expect(machine: &Machine, cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let property = Property::never(expression, machine.inputs()).unwrap();
        assert_eq!(violation(machine, &property), *expected, "{expression}");
    }
}

fn door() -> Machine {
    let edges = [
        (0, "login", "ok", 1),
        (0, "read", "denied", 0),
        (0, "log out", "", 0),
        (1, "login", "again", 1),
        (1, "read", "Data(a/b)", 1),
        (1, "log out", "bye", 0),
    ];
    machine(Kind::Mealy, "ok", &edges)
}

#[test]
fn steps_are_matched_by_input_output_or_both() {
    expect(
        &door(),
        &[
            (".", "login/ok"),
            ("read", "read/denied"),
            ("read/", "read/denied"),
            ("read/. ./ok", "read/denied login/ok"),
            ("/again", "none"),
            (".* /again", "login/ok login/again"),
            (".* read/!denied", "login/ok read/Data(a/b)"),
            (r#".* /"Data(a/b)""#, "login/ok read/Data(a/b)"),
            (r#".* "log out"/"""#, "log out/"),
            (".* ~out/~y", "login/ok log out/bye"),
            ("!login/ok* read/~Data", "none"),
            (".* /bye !login* read/~Data", "none"),
            ("!(login | /denied)", "log out/"),
        ],
    );
}

#[test]
fn steps_are_repeated_and_chosen() {
    expect(
        &door(),
        &[
            ("read+ login", "read/denied login/ok"),
            ("read? login", "login/ok"),
            ("read{2}", "read/denied read/denied"),
            ("(login ~out){2,}", "login/ok log out/bye login/ok log out/bye"),
            (".{0,1} /bye", "login/ok log out/bye"),
            ("read{1,2} /bye", "none"),
            ("read read | login", "login/ok"),
            ("(read* | login*)* /again", "login/ok login/again"),
        ],
    );
}

#[test]
fn bits_and_the_initial_output_of_a_kripke_structure() {
    let edges = [(0, "t", "010", 1), (1, "t", "011", 2), (2, "t", "011", 2)];
    expect(
        &machine(Kind::Moore, "100", &edges),
        &[
            (".* /[0]", "/100"),
            (".* /[1]", "/100 t/010"),
            (".* /[1,2]", "/100 t/010 t/011"),
            (".* /[0=1,1=1]", "none"),
            (".* t/[2=0]", "/100 t/010"),
            (".* /[3=0]", "none"),
            ("!/[0]* /[2]", "none"),
            ("/100 /010", "/100 t/010"),
            ("t/010 t", "/100 t/010 t/011"),
            (". t/010", "none"),
        ],
    );
}

#[test]
fn a_missing_transition_rejects_in_a_dfa_and_ends_other_traces() {
    let edges = [(0, "a", "1", 1)];
    expect(&machine(Kind::Dfa, "0", &edges), &[("a a a", "/0 a/1 a/0 a/0")]);
    expect(&machine(Kind::Mealy, "0", &edges), &[("a a", "none"), (".* /!1", "none")]);
}

#[test]
fn a_dfa_of_bad_traces_reads_its_dot_as_otherwise() {
    let door = door();
    let mut edges = vec![
        (0, ".", "0", 0),
        (0, "log out/bye", "0", 1),
        (1, ".", "0", 1),
        (1, "read / Data(a/b)", "1", 2),
    ];
    let check = |edges: &[_]| {
        violation(
            &door,
            &Property::from_dfa(&machine(Kind::Dfa, "0", edges), door.inputs()).unwrap(),
        )
    };
    assert_eq!(check(&edges), "login/ok log out/bye login/ok read/Data(a/b)");
    edges.push((1, "~login", "0", 0));
    assert_eq!(check(&edges), "none");
}

#[test]
fn an_expression_whose_dfa_is_huge_is_searched_at_once() {
    let target = RandomMachine::new(Kind::Mealy, 50, 2).generate(1);
    let property = Property::never(".* i0 .{60} i1", target.inputs()).unwrap();
    assert_eq!(property.shortest_violation(&target).unwrap().unwrap().word.len(), 62);
}

#[test]
fn the_search_finds_what_trying_every_word_finds() {
    let expressions = [".* i0/o1 i0/o1 !i1+ /o2", "(i0 | /o0)+ i1/!o1{3}", "!/o2* i1/o0 i1/o2"];
    for (seed, kind) in (0..20).cartesian_product([Kind::Moore, Kind::Mealy]) {
        let target = RandomMachine::new(kind, 6, 2).outputs(3).generate(seed);
        for expression in expressions {
            let property = Property::never(expression, target.inputs()).unwrap();
            let words = std::iter::repeat_n(target.inputs().iter(), 6).multi_cartesian_product();
            let lengths = words.filter_map(|word: Word| {
                let outputs = target.trace(&word).collect_vec();
                Some(
                    property.violation_in(target.signature(), &word, &outputs).unwrap()?.word.len(),
                )
            });
            let found = property.shortest_violation(&target).unwrap().map(|it| it.word.len());
            assert_eq!(found.filter(|&length| length <= 6), lengths.min(), "{seed} {expression}");
        }
    }
}
