//! `autolearn check`.

use crate::support::{Ran, Scratch, fixture};

const READ_WITHOUT_LOGIN: &str = "!login/ok* read/ok";
const THREE_GUESSES: &str = "guess/denied\nguess/denied\nguess/denied\nread/ok\n";

fn check_in(scratch: &Scratch, model: &str, args: &[&str]) -> Ran {
    let target = fixture(&format!("checking/{model}.dot"));
    scratch.run(&[&["check", "--target", &target], args].concat())
}

fn check(model: &str, args: &[&str]) -> Ran {
    check_in(&Scratch::new(), model, args)
}

#[test]
fn a_violation_is_all_of_standard_output() {
    let ran = check("vault", &["--never", READ_WITHOUT_LOGIN]).exits(1).says("Found a violation");
    assert_eq!(ran.stdout, THREE_GUESSES);
}

#[test]
fn a_pass_says_what_was_shown() {
    let never = ["--never", ".* login/ok read/denied"];
    let ran = check("vault", &never).exits(0).says("no violation").says("is equivalent");
    assert!(ran.stdout.is_empty() && !ran.stderr.contains("warning"), "{ran:?}");
    check("vault", &[&never[..], &["--equivalence", "none"]].concat()).says("was not tested");
}

#[test]
fn every_active_learner_gives_both_verdicts() {
    let scratch = Scratch::new();
    let algorithms = "lstar lstar-rs id iid ids ids-prefix-free ikl ttt lsharp dliq bdliq idliq";
    for algorithm in algorithms.split(' ') {
        let check = |never| {
            scratch.run(&["check", "--regex", "(a|b)*abb", "-a", algorithm, "--never", never])
        };
        check(".* b/1 a b b/1").exits(1).prints("b/1\na/0\nb/0\nb/1\n");
        check(".* a/1").exits(0);
    }
}

#[test]
fn bits_of_a_kripke_structure_are_checked_with_ikl() {
    check("crossing", &["-a", "ikl", "--never", ".* /[0,2]"]).exits(0);
    let ran = check("crossing", &["-a", "ikl", "--never", ".* /[0,3]"]).exits(1);
    assert!(ran.stdout.starts_with("/1000\n") && ran.stdout.ends_with("siren/1001\n"), "{ran:?}");
}

#[test]
fn a_property_can_be_a_dfa() {
    let property = fixture("checking/read-while-out.dot");
    check("vault", &["--property", &property]).exits(1).prints(THREE_GUESSES);
    check("crossing", &["--property", &property]).exits(2).says("`login` matches no input");
}

#[test]
fn misspelt_names_do_not_pass_silently() {
    check("vault", &["--never", ".* raed/ok"]).exits(2).says("`raed` matches no input");
    check("vault", &["--never", ".* read/OK"]).exits(0).says("no output that matches `OK`");
    check("crossing", &["--never", ".* /[4]"]).exits(0).says("no output that matches `[4=1]`");
}

#[test]
fn one_property_is_needed() {
    check("vault", &[]).exits(2).says("--never");
    check("vault", &["--never", ".", "--property", "p.dot"]).exits(2).says("cannot be used with");
}

#[test]
fn a_budget_gives_no_verdict() {
    let scratch = Scratch::new();
    let args = ["--never", READ_WITHOUT_LOGIN, "--max-queries", "2", "--stats", "s.json"];
    check_in(&scratch, "vault", &[&args[..], &["-o", "m.dot"]].concat())
        .exits(4)
        .says("no verdict");
    assert_eq!(scratch.json("s.json")["violated"], false);
    assert!(scratch.read("m.dot").starts_with("digraph"));
}

#[test]
fn a_black_box_is_checked() {
    let vault = fixture("checking/vault.dot");
    let server = format!("autolearn serve '{vault}'");
    let system = ["check", "--command", &server, "--alphabet", "login,guess,read,logout"];
    let scratch = Scratch::new();
    scratch
        .run(&[&system[..], &["--never", READ_WITHOUT_LOGIN]].concat())
        .exits(1)
        .prints("read/ok");
}
