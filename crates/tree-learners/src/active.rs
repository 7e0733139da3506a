//! Learners that ask a system.

mod apartness;
mod basis;
mod conflicts;
mod fold;
mod frugal;
mod lsharp;
mod query_tree;
mod sift_table;
mod ttt;

pub use frugal::{Frugal, FrugalOptions};
pub use lsharp::LSharp;
pub use ttt::Ttt;
