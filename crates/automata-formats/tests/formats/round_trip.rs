//! Whatever is written is read back unchanged, for any symbol.

use automata_core::{Alphabet, Kind, Machine, Output, Sample, Signature, StateId};
use automata_formats::{
    ModelOptions, SampleOptions, parse_model, parse_sample, parse_word, read_model, spell_word,
    to_csv, to_dot, write_model,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{seeded, spell_sample};

pub(crate) const HOSTILE: &[&str] = &[
    "a",
    "b",
    "<Esc>",
    "a|b",
    "SYN/ACK",
    "a,b",
    "\"",
    "\\",
    " ",
    "007",
    "λ",
    "ε",
    "日本",
    "⊥",
    "",
    "&",
    "&amp;",
    "&#47;",
    "\\n",
    "\n",
    "\r",
    "\t",
    "\0",
    "e\u{301}",
    "\u{338}",
    "{",
    "}",
    "(",
    ")",
    "->",
    ",",
    "/",
    " / ",
    "</script>",
    "\\N",
    "\u{a0}",
    "\u{feff}",
    "\u{2028}",
    ";",
    "'",
    "=1+1",
    "-",
    "label=",
    "😀",
];

fn name() -> impl Strategy<Value = String> {
    prop_oneof![
        select(&HOSTILE[..2]).prop_map(String::from),
        vec(select(HOSTILE), 1..4).prop_map(|parts| parts.concat()),
        select(HOSTILE).prop_map(String::from),
    ]
}

/// Small machines, with missing transitions, undefined outputs and unreachable states.
pub(crate) fn machine() -> impl Strategy<Value = Machine> {
    let parts =
        (select(Kind::ALL), vec(name(), 0..4), vec(name(), 1..4), 1..4_usize, vec(0..12_usize, 40));
    parts.prop_map(|(kind, inputs, outputs, states, dice)| {
        let mut signature = Signature::new(kind, Alphabet::from_iter(inputs));
        let mut outputs: Vec<_> =
            outputs.iter().flat_map(|it| signature.intern_output(it)).collect();
        outputs.extend(if kind == Kind::Dfa {
            vec![Output::ACCEPT, Output::REJECT]
        } else {
            outputs.clone()
        });
        outputs.push(Output::UNDEFINED);
        let mut dice = dice.into_iter();
        let mut roll = |sides: usize| dice.next().unwrap() % sides;
        let mut machine = Machine::new(signature, outputs[roll(outputs.len())]);
        (1..states).for_each(|_| _ = machine.add_state(outputs[roll(outputs.len())]));
        for (from, input) in itertools::iproduct!(machine.states(), machine.inputs().iter()) {
            if roll(6) > 0 {
                let (to, output) = (StateId::new(roll(states)), outputs[roll(outputs.len())]);
                machine.set_transition(from, input, to, output).unwrap();
            }
        }
        machine
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn dot(machine in machine()) {
        let dot = to_dot(&machine);
        let loaded = parse_model("m.dot", &dot, &ModelOptions::default()).unwrap();
        prop_assert_eq!(loaded.value.canonical(), machine.canonical(), "{}", dot);
        prop_assert_eq!(loaded.value.state_count(), machine.state_count());
        prop_assert_eq!(loaded.warnings, Vec::<String>::new());
    }

    #[test]
    fn words(names in vec(name(), 0..4)) {
        let inputs = Alphabet::from_iter(&names);
        prop_assert_eq!(parse_word(&spell_word(&names), &inputs).unwrap(), inputs.word(&names).unwrap());
    }

    #[test]
    fn csv(positive in vec(vec(name(), 0..3), 1..3), negative in vec(vec(name(), 0..3), 0..3)) {
        let sample = Sample::from_words(positive, negative);
        let csv = to_csv(&sample);
        let loaded = parse_sample("s.csv", &csv, &SampleOptions::default()).unwrap();
        prop_assert_eq!(spell_sample(&loaded.value), spell_sample(&sample), "{}", csv);
        let is_live = |line: &str| line.trim_start_matches('"').starts_with(['=', '+', '-', '@']);
        prop_assert!(!csv.lines().any(is_live), "{}", csv);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn ron_and_json(machine in machine()) {
        let folder = tempfile::tempdir().unwrap();
        for path in ["m.ron", "m.JSON"].map(|name| folder.path().join(name)) {
            write_model(&path, &machine).unwrap();
            prop_assert_eq!(&read_model(&path, &ModelOptions::default()).unwrap().value, &machine);
        }
    }
}

#[test]
fn ordinary_machines_are_written_in_the_common_form() {
    let written = |body: &str| {
        let text = format!("digraph {{ {body}; s -> q }}");
        to_dot(&parse_model("m", text, &ModelOptions::default()).unwrap().value)
    };
    let framed = |lines: &str| {
        format!("digraph g {{\n{lines}\n__start0 [label=\"\", shape=none];\n__start0 -> s0;\n}}\n")
    };
    assert_eq!(
        written("r; p [peripheries=2]; q -> p [label=\"a,b\"]; p -> r [label=a]"),
        framed(
            "s0 [label=\"s0\", shape=circle];\ns1 [label=\"s1\", shape=doublecircle];\n\
             s2 [label=\"s2\", shape=circle];\n\
             s0 -> s1 [label=\"a\"];\ns0 -> s1 [label=\"b\"];\ns1 -> s2 [label=\"a\"];"
        )
    );
    assert_eq!(written("q [label=\"q / 01\"]"), framed("s0 [label=\"s0|01\", shape=record];"));
    assert_eq!(
        written("q -> q [label=\"f(x,y) / A|B & C\"]"),
        framed("s0 [label=\"s0\", shape=circle];\ns0 -> s0 [label=\"f(x,y)/A|B & C\"];")
    );
}

#[test]
fn numbers_stay_text_in_csv() {
    let sample = Sample::from_words([["007"], ["1e5"]], [["7"]]);
    assert!(!to_csv(&sample).contains("\n007"));
    assert_eq!(
        to_csv(&Sample::from_strings(["0011"], ["", "-1"])),
        "word,label\n0 0 1 1,1\nλ,0\n'- 1,0\n"
    );
}
