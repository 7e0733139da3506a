//! The learners that ask a system.

use automata_core::Kind;
use learner_testkit::check_active;
use tree_learners::{Frugal, LSharp, Ttt};

#[test]
fn ttt_passes_the_testkit() {
    check_active(Kind::ALL, Ttt::start).unwrap();
}

#[test]
fn lsharp_passes_the_testkit() {
    check_active(Kind::ALL, LSharp::start).unwrap();
}

#[test]
fn frugal_passes_the_testkit() {
    check_active(Kind::ALL, Frugal::start).unwrap();
}
