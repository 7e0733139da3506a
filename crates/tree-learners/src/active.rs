//! Learners that ask a system.

mod basis;
mod fold;
mod frugal;
mod lsharp;
mod notebook;
mod routes;
mod ttt;

pub use frugal::{Frugal, FrugalOptions};
pub use lsharp::LSharp;
pub use ttt::Ttt;
