//! Properties that make no sense.

use oracles::property::Property;
use oracles::{Alphabet, Kind};

use crate::machine;

fn error(expression: &str) -> String {
    Property::never(expression, &["a", "b"].into()).unwrap_err().to_string()
}

#[test]
fn an_error_points_at_its_place() {
    assert_eq!(error(".* ä/x b"), "`ä` matches no input; the system has a, b\n  .* ä/x b\n     ^");
}

#[test]
fn each_mistake_is_named() {
    for (expression, message) in [
        ("", "expected a step"),
        ("a | ", "expected a step"),
        ("a / x", "expected a step"),
        ("* a", "expected a step"),
        (".* ~c", "`~c` matches no input"),
        ("a/SYN+b", "put a space between two steps"),
        ("a/Pub(b)", "double quotes"),
        ("a**", "put a space"),
        ("(a b", "never closed"),
        ("a) b", "closes nothing"),
        ("a/\"x", "quote is never closed"),
        ("!(a b)", "`!` takes one step"),
        ("a/!", "expected an output"),
        ("a/~", "expected a part"),
        ("a{3,2}", "write a count"),
        ("a{0}", "write a count"),
        ("/[1=2]", "write bits"),
        ("/[]", "write bits"),
        ("a* b?", "matches the empty trace"),
        ("((a{100}){100}){100}", "more than 10000 parts"),
        ("a{99999999999999999999999}", "more than 10000 parts"),
        (&"(".repeat(100_000), "nest at most"),
    ] {
        let error = error(expression);
        assert!(error.contains(message), "{expression}: {error}");
    }
}

#[test]
fn a_dfa_that_cannot_be_meant_is_refused() {
    for (kind, initial, edge, message) in [
        (Kind::Mealy, "0", (0, "a", "1", 1), "this is a Mealy machine"),
        (Kind::Dfa, "1", (0, "a", "0", 1), "initial state accepts"),
        (Kind::Dfa, "0", (0, "a", "0", 1), "accepts no trace"),
        (Kind::Dfa, "0", (0, "c/x", "1", 1), "`c` matches no input"),
        (Kind::Dfa, "0", (0, "a b", "1", 1), "must be one step"),
    ] {
        let error = Property::from_dfa(&machine(kind, initial, &[edge]), &["a", "b"].into());
        let error = error.unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_machine_with_other_inputs_is_refused() {
    let property = Property::never("a", &["a", "b"].into()).unwrap();
    assert!(property.shortest_violation(&machine(Kind::Dfa, "0", &[(0, "b", "1", 1)])).is_err());
}

#[test]
fn no_text_panics() {
    let pieces: Vec<_> = "ab.. /|*+?(){}[]!~\"\\,=01é\n".chars().collect();
    let target = machine(Kind::Moore, "01", &[(0, "a", "10", 1), (1, "b", "01", 0)]);
    let inputs: &Alphabet = target.inputs();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut valid = 0;
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match Property::never(&text, inputs) {
            Ok(property) => valid += usize::from(property.shortest_violation(&target).is_ok()),
            Err(error) => assert!(error.to_string().len() > 10),
        }
    }
    assert!(valid > 100, "{valid}");
}
