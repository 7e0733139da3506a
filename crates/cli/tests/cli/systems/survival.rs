//! Runs that are killed, and systems that fail.

use std::process::Stdio;

use super::{DOOR, Running, assert_learned_door, door, eventually};
use crate::support::Scratch;

/// Starts `autolearn learn` on a door that hangs at its 60th line, and waits for that. The door
/// and a process that it started write their numbers to `pids`.
fn learn_until_hung(scratch: &Scratch, prefix: &str) -> Running {
    let hangs = r#"[ $((n += 1)) = 60 ] && { sleep 1000 & echo $$ $! > new; mv new pids; wait; }
        echo "$input" >> answered; echo "$output""#;
    let script = scratch.read("door.sh").replace(r#"echo "$output""#, hangs);
    scratch.write("hangs.sh", script.replacen('\n', "\ntrap '' HUP INT TERM\n", 1));
    let options = format!("{DOOR} -a lstar --timeout 1000 --cache answers -o learned.dot");
    let line = format!("exec autolearn learn --command '{prefix} sh hangs.sh' {options}");
    let learner = Running::start(scratch.program("sh").args(["-c", &line]).stderr(Stdio::null()));
    eventually("the door hangs", || scratch.path("pids").exists());
    learner
}

fn assert_children_end(scratch: &Scratch) {
    for pid in scratch.read("pids").split_whitespace() {
        eventually("the children end", || {
            // A killed orphan stays a zombie where nothing collects it, as in some containers.
            let state = std::fs::read_to_string(format!("/proc/{pid}/stat")).unwrap_or_default();
            state.contains(") Z") || scratch.shell(&format!("kill -0 {pid}")).status != Some(0)
        });
    }
}

fn words(log: &str) -> Vec<&str> {
    log.split("RESET\n").skip(1).collect()
}

#[test]
fn a_killed_run_leaves_no_child_and_loses_no_answer() {
    let scratch = door();
    let learner = learn_until_hung(&scratch, "");
    let resume = format!(
        "autolearn learn --command 'tee log | ./door.sh' {DOOR} -a lstar --cache answers -o learned.dot"
    );
    scratch.shell(&resume).exits(2).says("locked by another run");
    drop(learner);
    assert_children_end(&scratch);

    scratch.write("answers", scratch.read("answers") + "1234abcd a 0 to");
    scratch.shell(&resume).exits(0).says("resuming with");
    assert_learned_door(&scratch);
    let (before, after) = (scratch.read("answered"), scratch.read("log"));
    for word in words(&after) {
        assert!(!words(&before).iter().any(|old| old.starts_with(word)), "asked again: {word}");
    }
    scratch.shell(&format!("rm log; {resume}")).exits(0).says("0 resets, 0 symbols");
    assert!(!scratch.path("log").exists());
}

#[test]
fn a_child_in_a_group_of_its_own_ends_too() {
    if crate::support::installed("timeout") {
        let scratch = door();
        drop(learn_until_hung(&scratch, "timeout 1000"));
        assert_children_end(&scratch);
    }
}

#[test]
fn ctrl_c_ends_a_wait_and_writes_the_best_model() {
    let scratch = door();
    let mut learner = learn_until_hung(&scratch, "");
    scratch.shell(&format!("kill -INT {}", learner.0.id())).exits(0);
    assert_eq!(learner.0.wait().unwrap().code(), Some(4));
    assert!(scratch.read("learned.dot").contains("key/click"));
    assert_children_end(&scratch);
}

#[test]
fn a_full_disk_ends_the_run_and_keeps_the_answers() {
    let scratch = door();
    let learn = format!("autolearn learn --command ./door.sh {DOOR} --cache answers");
    scratch.shell(&format!("trap '' XFSZ; ulimit -f 1; {learn}")).exits(2).says("disk is full");
    scratch.shell(&format!("{learn} -o learned.dot")).exits(0).says("resuming with");
    assert_learned_door(&scratch);
}

#[test]
fn a_child_that_crashes_now_and_then_is_learned() {
    let scratch = door();
    let crashes = r#"[ $((n += 1)) = 150 ] && exit 3; echo "$output""#;
    scratch.write("door.sh", scratch.read("door.sh").replace(r#"echo "$output""#, crashes));
    let learned =
        scratch.shell(&format!("autolearn learn --command ./door.sh {DOOR} -o learned.dot"));
    learned.exits(0).says("exited with status 3").says("trying again");
    assert_learned_door(&scratch);
}

#[test]
fn a_failing_system_has_its_own_exit_status() {
    let learn = |system| Scratch::new().shell(&format!("autolearn learn {system} --alphabet a,b"));
    learn("--command 'echo no licence >&2; exit 7'").exits(3).says("| no licence").says("help:");
    learn("--command 'sleep 1000' --timeout 0.05").exits(3).says("--timeout");
    learn("--accepts ./missing").exits(3).says("cannot be run");
    let counts = "--command 'while read -r l; do echo $((n += 1)); done'";
    learn(counts).exits(3).says("not deterministic").says("--repeat");
}
