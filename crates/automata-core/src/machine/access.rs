//! The shortest way to each state.

use super::{Machine, StateId};
use crate::{Symbol, Word};

/// The shortlex-least word that reaches each state of a machine.
#[derive(Clone, Debug)]
pub struct AccessWords {
    order: Vec<StateId>,
    parents: Vec<Option<(StateId, Symbol)>>,
    depths: Vec<u32>,
}

impl AccessWords {
    /// The reachable states, breadth-first over the inputs in order.
    pub fn states(&self) -> &[StateId] {
        &self.order
    }

    /// The transition that ends the state's word, unless the state is initial or unreachable.
    pub fn parent(&self, state: StateId) -> Option<(StateId, Symbol)> {
        *self.parents.get(state.index())?
    }

    /// The length of the state's word, or zero if it is unreachable.
    #[inline]
    pub fn depth(&self, state: StateId) -> usize {
        self.depths.get(state.index()).map_or(0, |&depth| depth as usize)
    }

    /// The word that reaches the state, unless it is unreachable.
    pub fn word(&self, mut state: StateId) -> Option<Word> {
        let mut word = Word::new();
        while let Some((parent, input)) = self.parent(state) {
            word.push(input);
            state = parent;
        }
        word.reverse();
        (state == StateId::INITIAL).then_some(word)
    }
}

impl Machine {
    /// Finds the shortlex-least word for each reachable state.
    pub fn access_words(&self) -> AccessWords {
        let mut order = vec![StateId::INITIAL];
        let mut parents = vec![None; self.state_count()];
        let mut depths = vec![0; self.state_count()];
        let mut visited = 0;
        while let Some(&state) = order.get(visited) {
            visited += 1;
            for input in self.inputs().iter() {
                let to = self.successor(state, input);
                if to != StateId::INITIAL && parents.get(to.index()) == Some(&None) {
                    parents[to.index()] = Some((state, input));
                    depths[to.index()] = depths[state.index()] + 1;
                    order.push(to);
                }
            }
        }
        AccessWords { order, parents, depths }
    }
}
