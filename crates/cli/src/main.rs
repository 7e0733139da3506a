//! The `autolearn` command line.

fn main() {}
