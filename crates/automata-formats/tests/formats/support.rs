//! Short spellings of machines and samples, for tests to compare.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use automata_core::{Kind, Machine, Output, Sample};
use automata_formats::{ErrorKind, Result};
use itertools::Itertools;
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/formats").join(name)
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Whether Graphviz is installed. If not, this says that a test is skipped, or fails in CI.
pub(crate) fn has_graphviz() -> bool {
    let found = Command::new("dot").arg("-V").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "CI must install Graphviz");
    if !found {
        // The test harness hides `eprintln!`, but not this.
        _ = writeln!(std::io::stderr(), "skipped a test of pictures: Graphviz is not installed");
    }
    found
}

/// The canonical form, as in `Dfa 0 1 | 0-a-1`: the states' outputs, then the transitions.
pub(crate) fn spell_machine(machine: &Machine) -> String {
    let machine = machine.canonical();
    let is_mealy = machine.kind() == Kind::Mealy;
    let name = |output: Output| machine.outputs().name(output);
    let states = machine
        .states()
        .filter(|_| !is_mealy)
        .map(|it| format!(" {}", name(machine.state_output(it))));
    let transitions = machine.transitions().map(|it| {
        let output = if is_mealy { format!(":{}", name(it.output)) } else { String::new() };
        format!(
            " {}-{}{output}-{}",
            it.from.index(),
            machine.inputs().name(it.input),
            it.to.index()
        )
    });
    format!("{:?}{} |{}", machine.kind(), states.format(""), transitions.format(""))
}

/// As in `Dfa a.b=1 =0`: each word with its outputs.
pub(crate) fn spell_sample(sample: &Sample) -> String {
    let signature = sample.signature();
    let examples = sample.iter().map(|example| {
        let word = example.word.iter().map(|&input| signature.inputs().name(input)).join(".");
        let outputs = example.outputs.iter().map(|&it| signature.outputs().name(it)).join(".");
        format!("{word}={outputs}")
    });
    format!("{:?} {}", sample.kind(), examples.format(" "))
}

/// Asserts that reading failed in this way, with all these words in the message.
#[track_caller]
pub(crate) fn refused<T: std::fmt::Debug>(result: Result<T>, kind: ErrorKind, words: &[&str]) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    for word in words {
        assert!(error.to_string().contains(word), "`{word}` is not in: {error}");
    }
}
