//! The command line, run as a user runs it.

#![allow(clippy::unwrap_used, reason = "these are tests")]

mod browser;
mod budgets;
mod changes;
mod check;
mod docs;
mod files;
mod help;
mod infer;
mod learn;
mod regex;
mod report;
mod support;
mod systems;
mod unlabelled;
mod versions;
mod viewer;
