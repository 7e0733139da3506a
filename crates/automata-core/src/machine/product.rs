//! Two machines run side by side as one.

use rustc_hash::FxHashMap;

use super::{Machine, StateId};
use crate::{Error, Output, Result, Signature};

impl Machine {
    /// The reachable product of two machines over the same inputs: a machine of `signature` that
    /// shows `combine` of their outputs.
    ///
    /// ```
    /// use automata_core::{Kind, Output, random::RandomMachine};
    ///
    /// let [first, second] = [1, 2].map(|seed| RandomMachine::new(Kind::Dfa, 5, 2).generate(seed));
    /// let both = |a, b| Output::from(a == Output::ACCEPT && b == Output::ACCEPT);
    /// let intersection = first.product(&second, first.signature().clone(), both)?;
    /// let word = first.inputs().word(["i0", "i1"])?;
    /// assert_eq!(intersection.accepts(&word), first.accepts(&word) && second.accepts(&word));
    /// # Ok::<(), automata_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if the three do not have the same inputs in the same order, and
    /// [`Error::KindMismatch`] if only some of them are Mealy machines.
    pub fn product(
        &self,
        other: &Self,
        signature: Signature,
        mut combine: impl FnMut(Output, Output) -> Output,
    ) -> Result<Self> {
        if self.inputs() != other.inputs() || self.inputs() != signature.inputs() {
            return Err(Error::Invalid("a product needs machines with the same inputs".into()));
        }
        self.kind().require_comparable(other.kind())?;
        self.kind().require_comparable(signature.kind())?;
        let mut product = Self::new(signature, combine(self.output(&[]), other.output(&[])));
        let mut pairs = vec![[StateId::INITIAL; 2]];
        let mut states = FxHashMap::from_iter([(pairs[0], StateId::INITIAL)]);
        let mut from = 0;
        while let Some(&[left, right]) = pairs.get(from) {
            for input in self.inputs().iter() {
                let (left, left_output) = self.step(left, input);
                let (right, right_output) = other.step(right, input);
                let output = combine(left_output, right_output);
                let to = *states.entry([left, right]).or_insert_with(|| {
                    pairs.push([left, right]);
                    product.add_state(output)
                });
                product.set_transition(StateId::new(from), input, to, output)?;
            }
            from += 1;
        }
        Ok(product)
    }
}
