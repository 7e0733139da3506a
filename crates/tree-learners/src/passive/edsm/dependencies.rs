//! EDSM's speed-up for many inputs: finding the few scores that a merge changes.
//!
//! Among the cells of red nodes, only the *open* ones can change: those that are empty, and those
//! that lead to a blue state. A fold reaches the rest of the graph only through them. So a merge
//! changes another's score only if both folds use one open cell. With few inputs they mostly do,
//! and it is faster to score everything again.

use rustc_hash::FxHashMap;

use super::blues::{BlueId, Blues};
use crate::passive::fold::Trials;
use crate::passive::merger::Merger;
use crate::passive::prefix_tree::{Cell, NONE, NodeId};

/// A fold that uses more open cells is taken to depend on every merge, which bounds the memory.
const MOST_CELLS: usize = 32;

/// A cell that no fold uses. It stands for all cells.
const ANY: Cell = Cell::label(NONE);

/// A blue state and one of its candidates.
type Pair = (BlueId, NodeId);

/// The open cells that one thread's trials have used, until [`Dependencies`] takes them.
#[derive(Debug, Default)]
pub(super) struct Uses(Vec<(Cell, Pair)>);

impl Uses {
    /// Records the latest of the `trials`, which was of this pair.
    pub(super) fn record(&mut self, merger: &Merger, trials: &Trials, edge: Cell, pair: Pair) {
        let start = self.0.len();
        self.0.extend(open_cells(merger, trials, edge).map(|cell| (cell, pair)));
        if self.0.len() - start > MOST_CELLS {
            self.0.truncate(start);
            self.0.push((ANY, pair));
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Dependencies {
    /// For each open cell, the pairs whose scores depend on it.
    users: FxHashMap<Cell, Vec<Pair>>,
    /// The blue states that have a stale candidate.
    stale: Vec<BlueId>,
    trials: Trials,
}

impl Dependencies {
    pub(super) fn add(&mut self, uses: &mut Uses) {
        for (cell, pair) in uses.0.drain(..) {
            let users = self.users.entry(cell).or_default();
            // A pair comes again each time that it is scored, so repeats go before the list grows.
            if users.len() == users.capacity() && users.len() > MOST_CELLS {
                users.sort_unstable();
                users.dedup();
                users.reserve(users.len());
            }
            users.push(pair);
        }
    }

    /// Marks the candidates whose scores may change if the state behind `edge` joins `red`.
    pub(super) fn before_merge(
        &mut self,
        merger: &Merger,
        red: NodeId,
        edge: Cell,
        blues: &mut Blues,
    ) {
        if self.trials.run(merger.tree(), red, edge, merger.weights()).is_ok() {
            let cells: Vec<_> = open_cells(merger, &self.trials, edge).chain([ANY]).collect();
            cells.into_iter().for_each(|cell| self.invalidate(cell, blues));
        }
    }

    /// Marks the candidates whose folds use this cell.
    pub(super) fn invalidate(&mut self, cell: Cell, blues: &mut Blues) {
        for (id, red) in self.users.remove(&cell).unwrap_or_default() {
            if let Some(blue) = blues.get_mut(id)
                && let Some(candidate) = blue.candidates.iter_mut().find(|it| it.red == red)
                && !std::mem::replace(&mut candidate.is_stale, true)
            {
                self.stale.push(id);
            }
        }
    }

    /// The blue states that have had a candidate marked since the last call, in order.
    pub(super) fn take_stale(&mut self) -> Vec<BlueId> {
        self.stale.sort_unstable();
        self.stale.dedup();
        std::mem::take(&mut self.stale)
    }
}

/// The open cells that the latest trial used, starting with the `edge` to its blue state.
fn open_cells(merger: &Merger, trials: &Trials, edge: Cell) -> impl Iterator<Item = Cell> {
    let tree = merger.tree();
    let joined_to_red = trials.joined().iter().filter(|&&(kept, _)| merger.is_red_node(kept));
    let cells = joined_to_red
        .flat_map(|&(kept, absorbed)| Cell::all(kept).into_iter().zip(Cell::all(absorbed)));
    let is_open =
        move |cell: Cell| tree[cell] == 0 || !cell.is_label() && !merger.is_red_node(tree[cell]);
    let used = cells.filter(move |&(cell, source)| tree[source] != 0 && is_open(cell));
    std::iter::once(edge).chain(used.map(|(cell, _)| cell))
}
