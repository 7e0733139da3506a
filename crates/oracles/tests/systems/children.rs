//! Child processes that behave, and ones that do not.

use std::time::Duration;

use oracles::real::{Acceptor, BlackBox, Endpoint, FailureKind, Settings};
use oracles::{Budget, Cost, Error, Kind, Limit, Output, Signature, Symbol, System};

use crate::support::{ask, failure, word};

fn child(kind: Kind, script: &str) -> BlackBox {
    let signature = Signature::new(kind, ["a", "b"]);
    BlackBox::new(Endpoint::Command(script.into()), signature, "RESET").unwrap()
}

fn impatient() -> Settings {
    Settings::default().timeout(Duration::from_millis(50))
}

/// Answers with the inputs since the reset, and does `then` after `lines` lines.
fn echo_until(lines: usize, then: &str) -> BlackBox {
    let script = format!(
        r#"while read -r l; do [ $((n += 1)) -gt {lines} ] && {{ {then}; }}
           case $l in RESET) w= ;; *) w=$w$l ;; esac; echo "$w"; done"#
    );
    child(Kind::Mealy, &script)
}

#[test]
fn a_crashed_child_is_brought_back_to_its_word() {
    let mut system = echo_until(4, "exit 3");
    assert_eq!(ask(&mut system, &word("0")).unwrap(), "a");
    assert_eq!(ask(&mut system, &word("101")).unwrap(), "bab");
    assert_eq!(system.cost(), Some(Cost { resets: 3, symbols: 5 }));
}

#[test]
fn a_child_that_always_crashes_is_reported_with_its_last_words() {
    let mut system = echo_until(2, "printf 'out of\\ncheese\\033' >&2; exit 3");
    let (kind, message) = failure(system.run(&word("01")));
    assert_eq!(kind, FailureKind::Ended);
    let end = "exited with status 3 when asked `ab` (tried 3 times); its last words were:\n  \
               | out of\n  | cheese\\u{1b}";
    assert!(message.ends_with(end), "{message}");
}

#[test]
fn restarts_are_bounded_even_if_each_gets_a_little_further() {
    let mut system = echo_until(2, "exit 1");
    let (_, message) = failure((0..1000).try_for_each(|_| system.run(&word("0")).map(drop)));
    assert!(message.contains("103 failures"), "{message}");
}

#[test]
fn each_misbehaviour_is_named() {
    for (script, expected) in [
        ("no-such-program-anywhere", FailureKind::Unreachable),
        ("kill -KILL $$", FailureKind::Ended),
        ("cat /dev/zero", FailureKind::Malformed),
        ("yes", FailureKind::Malformed),
        (r"while read -r l; do printf 'two\nlines\n'; done", FailureKind::Malformed),
    ] {
        assert_eq!(failure(child(Kind::Mealy, script).run(&word("0"))).0, expected, "{script}");
    }
    for script in ["sleep 100", "yes >&2", "printf unended; sleep 100"] {
        let mut system = child(Kind::Mealy, script).with_settings(impatient());
        assert_eq!(failure(system.reset()).0, FailureKind::TimedOut, "{script}");
    }
    let (kind, message) = failure(child(Kind::Dfa, "cat").reset());
    assert!(kind == FailureKind::WrongKind && message.contains("1 or 0"), "{message}");
}

#[test]
fn a_flood_on_standard_error_blocks_nothing() {
    let script =
        r#"while read -r l; do head -c 300000 /dev/zero >&2; printf '%s\377\r\n' "$l"; done"#;
    assert_eq!(ask(&mut child(Kind::Mealy, script), &word("01")).unwrap(), r"b\xff");
}

#[test]
fn the_budget_ends_a_wait() {
    let budget = Budget::default().max_time(Duration::from_millis(10));
    let settings = Settings::default().timeout(Duration::MAX).with_budget(budget);
    let mut system = child(Kind::Mealy, "sleep 1000").with_settings(settings);
    assert!(matches!(system.reset(), Err(Error::Stopped(Limit::Time))));
}

#[test]
fn names_that_the_line_protocol_cannot_carry_are_refused() {
    for input in ["RESET", "two\nlines"] {
        let made = BlackBox::new(Endpoint::Command("cat".into()), Signature::dfa([input]), "RESET");
        assert!(matches!(made, Err(Error::Invalid(_))));
    }
    assert!(matches!(child(Kind::Mealy, "cat").step(Symbol::new(2)), Err(Error::UnknownSymbol(_))));
}

#[test]
fn an_acceptor_gets_its_word_as_data() {
    let inputs = ["$(exit 1)", "'; exit 1 #"];
    let mut system = Acceptor::new(r#"grep -Fqx "\$(exit 1),'; exit 1 #""#, inputs).separator(",");
    assert_eq!(system.run(&word("01")).unwrap(), Output::ACCEPT);
    assert_eq!(system.run(&word("10")).unwrap(), Output::REJECT);
    assert_eq!(system.cost(), Some(Cost { resets: 2, symbols: 4 }));

    assert_eq!(Acceptor::new("grep -qx 'a*'", ["a"]).reset().unwrap(), Output::ACCEPT);
    let mut no_newline = Acceptor::new("[ $(wc -c) -eq 1 ]", ["a"]).terminator("");
    assert_eq!(no_newline.run(&word("0")).unwrap(), Output::ACCEPT);
}

#[test]
fn an_acceptor_need_not_read_its_word() {
    let long = vec![Symbol::new(0); 200_000];
    assert_eq!(Acceptor::new("true", ["a"]).run(&long).unwrap(), Output::ACCEPT);
    let mut hangs = Acceptor::new("sleep 100", ["a"]).with_settings(impatient());
    assert_eq!(failure(hangs.run(&long)).0, FailureKind::TimedOut);
}

#[test]
fn an_acceptor_that_fails_does_not_reject() {
    for (script, expected) in [
        ("no-such-program-anywhere", FailureKind::Unreachable),
        ("kill -KILL $$", FailureKind::Ended),
        ("sh -c 'kill -KILL $$'; exit", FailureKind::Ended),
    ] {
        assert_eq!(failure(Acceptor::new(script, ["a"]).reset()).0, expected, "{script}");
    }
    assert_eq!(Acceptor::new("exit 2", ["a"]).reset().unwrap(), Output::REJECT);
}
