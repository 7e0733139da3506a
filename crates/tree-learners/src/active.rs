//! Learners that ask a system.

mod basis;
mod fold;
mod frugal;
mod lsharp;
mod notebook;
mod ttt;

pub use frugal::{Frugal, FrugalOptions};
pub use lsharp::LSharp;
pub use ttt::Ttt;

pub(crate) fn tune(name: &'static str, default: f64) -> f64 {
    thread_local!(static SEEN: std::cell::RefCell<rustc_hash::FxHashMap<usize, f64>> = Default::default());
    SEEN.with_borrow_mut(|seen| {
        *seen
            .entry(name.as_ptr() as usize)
            .or_insert_with(|| std::env::var(name).map_or(default, |v| v.parse().unwrap()))
    })
}
