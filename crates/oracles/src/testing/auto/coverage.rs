//! How often tests have passed each place.

use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub(super) struct Coverage {
    pub(super) states: Vec<u32>,
    pub(super) edges: Vec<u32>,
    pub(super) pairs: FxHashMap<(u32, u32), u32>,
    pub(super) failures: Vec<Vec<automata_core::Symbol>>,
}
