//! The learners that are given examples.

mod all_learners;
mod evidence;
mod incremental;
mod many_inputs;
mod paper;
mod reference;
mod samples;
