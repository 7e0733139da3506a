//! The budget of time, outside the learning itself.

use std::process::Stdio;

use crate::support::{AUTOLEARN, Ran, Scratch};

#[test]
fn the_time_runs_out_while_a_model_is_read() {
    let scratch = Scratch::new();
    for command in [&["learn", "--target"][..], &["test"], &["identify", "--among"]] {
        let mut program = scratch.program(AUTOLEARN);
        program.args(command).args(["-", "--max-seconds", "0.01"]);
        if command[0] != "learn" {
            program.args(["--regex", "a"]);
        }
        let mut child = program.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let _never_closed = child.stdin.take();
        Ran::from(child.wait_with_output().unwrap()).exits(4).says("before the system was asked");
    }
}

#[cfg(unix)]
#[test]
fn a_picture_that_outlasts_the_budget_is_kept_as_dot() {
    let scratch = Scratch::new();
    scratch.write("dot", "#!/bin/sh\ngrep -q s0 && exec sleep 100\necho drawn\n");
    let learn = "chmod +x dot; PATH=.:$PATH autolearn learn --regex ab --max-seconds 1 -o ab.svg";
    scratch.shell(learn).exits(4).says("before the picture was ready").says("ab.dot");
    assert!(scratch.read("ab.dot").starts_with("digraph"));
}
