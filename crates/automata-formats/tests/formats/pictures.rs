//! What Graphviz makes of our DOT and our pictures.

use std::process::Command;

use automata_core::random::RandomMachine;
use automata_core::{Alphabet, Kind, Machine, Output, Signature};
use automata_formats::{ErrorKind, to_svg, write_model};

use itertools::Itertools;

use crate::round_trip::HOSTILE;
use crate::support::{has_graphviz, refused};

/// A chain in which each of these names is an input and an output.
fn chain(kind: Kind, names: &[&str]) -> Machine {
    let mut signature = Signature::new(kind, Alphabet::from_iter(names));
    let outputs: Vec<_> =
        names.iter().map(|it| signature.intern_output(it).unwrap_or(Output::ACCEPT)).collect();
    let mut machine = Machine::new(signature, outputs[0]);
    for (input, output) in machine.inputs().iter().zip(outputs) {
        let (from, to) = (machine.states().last().unwrap(), machine.add_state(output));
        machine.set_transition(from, input, to, output).unwrap();
    }
    machine
}

/// The text that an SVG shows. It must be well-formed.
fn texts(svg: &str) -> Vec<String> {
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&#45;", "-"),
        ("&#160;", " "),
        ("&amp;", "&"),
    ];
    let texts = xmlparser::Tokenizer::from(svg).filter_map(|token| match token.unwrap() {
        xmlparser::Token::Text { text } => Some(text.trim().to_owned()),
        _ => None,
    });
    texts
        .map(|text| entities.iter().fold(text, |text, (from, to)| text.replace(from, to)))
        .collect()
}

#[test]
fn graphviz_accepts_our_dot_for_any_symbol() {
    let folder = tempfile::tempdir().unwrap();
    let (path, long) = (folder.path().join("m.dot"), "x\\".repeat(3) + &"x".repeat(20_000));
    for &kind in Kind::ALL.iter().filter(|_| has_graphviz()) {
        for (names, format) in [(HOSTILE, "-Tsvg"), (&[&*long], "-Tcanon")] {
            write_model(&path, &chain(kind, names)).unwrap();
            let ran = Command::new("dot").arg(format).arg(&path).output().unwrap();
            assert!(ran.status.success(), "{kind}: {}", String::from_utf8_lossy(&ran.stderr));
        }
    }
}

#[test]
fn symbols_stay_text_in_pictures() {
    let names =
        ["<b>", "\"", "\\", "&", "</script>", "&lt;", "&nbsp;", "\\N", "a|b", "{x}", "日本"];
    for &kind in Kind::ALL.iter().filter(|_| has_graphviz()) {
        let shown = texts(&to_svg(&chain(kind, &names)).unwrap());
        for name in names {
            let label = if kind == Kind::Mealy { format!("{name} / {name}") } else { name.into() };
            assert!(shown.contains(&label), "{kind}: {label} is not in {shown:?}");
        }
        assert!(texts(&to_svg(&chain(kind, HOSTILE)).unwrap()).concat().contains("\\u{0}"));
    }
}

#[test]
fn parallel_edges_are_merged() {
    if has_graphviz() {
        let machine = RandomMachine::new(Kind::Dfa, 1, 3).generate(1);
        let svg = to_svg(&machine).unwrap();
        assert!(svg.starts_with("<svg") && texts(&svg).iter().any(|it| it == "i0, i1, i2"));
        assert_eq!(svg.matches("class=\"edge\"").count(), 2, "the start arrow and one loop");
    }
}

#[test]
fn long_loops_are_listed_inside_their_state_and_stay_text() {
    let names = ["<b>a long name</b> \"\\N\" [x]", "&lt; & &nbsp; &#47; 日本 ]]>"];
    for &kind in Kind::ALL.iter().filter(|_| has_graphviz()) {
        for name in names {
            let mut machine = chain(kind, &[name]);
            let (state, input) = (machine.initial(), machine.inputs().get(name).unwrap());
            machine.set_successor(state, input, state).unwrap();
            let svg = to_svg(&machine).unwrap();
            assert!(texts(&svg).iter().any(|text| text.starts_with(name)), "{svg}");
            assert_eq!(svg.matches("class=\"edge\"").count(), 1, "only the start arrow");
        }
    }
}

#[test]
fn a_large_picture_has_every_arrow() {
    if has_graphviz() {
        let machine = RandomMachine::new(Kind::Dfa, 50, 2).generate(1);
        let svg = to_svg(&machine).unwrap();
        let pairs = machine.transitions().map(|it| (it.from, it.to)).unique().count();
        assert_eq!(svg.matches("class=\"edge\"").count(), pairs + 1);
    }
}

#[test]
fn each_extension_gives_its_format() {
    let (folder, machine) = (tempfile::tempdir().unwrap(), chain(Kind::Dfa, &["a"]));
    let formats = [("m.svg", &b"<?xml"[..]), ("m.PNG", b"\x89PNG"), ("m.pdf", b"%PDF")];
    for (name, magic) in formats.into_iter().filter(|_| has_graphviz()) {
        write_model(folder.path().join(name), &machine).unwrap();
        assert!(std::fs::read(folder.path().join(name)).unwrap().starts_with(magic));
    }
}

#[test]
fn a_machine_too_large_to_lay_out_is_refused() {
    let draw = |states, inputs| to_svg(&RandomMachine::new(Kind::Dfa, states, inputs).generate(1));
    refused(draw(1000, 2), ErrorKind::TooLarge, &["1000 states", ".dot"]);
    refused(draw(100, 20), ErrorKind::TooLarge, &["arrows"]);
}
