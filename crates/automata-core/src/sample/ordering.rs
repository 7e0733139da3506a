//! An order of names that does not depend on the order of a sample's lines.

use itertools::Itertools;

use super::Sample;
use crate::{Alphabet, Kind, Letter, Signature};

impl Sample {
    /// Sorts the alphabets by name, numbers by value and first, so that what a learner finds does
    /// not depend on which example came first.
    pub fn sort_alphabets(&mut self) {
        let inputs = sorted(self.signature.inputs(), &mut self.symbols, |input| input.index());
        let mut signature = Signature::new(self.kind(), inputs);
        if self.kind() != Kind::Dfa {
            let outputs = sorted(self.signature.outputs(), &mut self.outputs, |o| o.index());
            signature = signature.with_outputs(outputs);
        }
        self.signature = signature;
    }
}

/// Sorts an alphabet, and renumbers `letters` to match.
fn sorted<L: Letter>(names: &Alphabet<L>, letters: &mut [L], index: fn(L) -> usize) -> Alphabet<L> {
    let by_value = |&name: &&str| name.parse::<u64>().unwrap_or(u64::MAX);
    let sorted: Alphabet<L> = names.names().sorted().sorted_by_key(by_value).collect();
    if sorted != *names {
        let renumbered: Vec<L> = names.names().filter_map(|name| sorted.get(name)).collect();
        letters.iter_mut().for_each(|letter| *letter = renumbered[index(*letter)]);
    }
    sorted
}
