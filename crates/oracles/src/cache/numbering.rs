//! A cache's own numbers for outputs, since it can know some that the system has yet to show.

use automata_core::{Output, Result, Signature, System};

#[derive(Debug)]
pub(super) struct Numbering {
    signature: Signature,
    /// Our number for each of the system's outputs, where it has one.
    ours: Vec<Option<Output>>,
}

impl Numbering {
    pub(super) fn new(signature: &Signature) -> Self {
        Self { signature: signature.clone(), ours: signature.outputs().iter().map(Some).collect() }
    }

    #[inline]
    pub(super) fn signature(&self) -> &Signature {
        &self.signature
    }

    /// Our number for an output of `system`.
    #[inline]
    pub(super) fn adopt(&mut self, output: Output, system: &impl System) -> Result<Output> {
        match self.ours.get(output.index()) {
            Some(&Some(ours)) => Ok(ours),
            _ if output == Output::UNDEFINED => Ok(output),
            _ => self.adopt_new(output, system.signature()),
        }
    }

    #[cold]
    fn adopt_new(&mut self, output: Output, theirs: &Signature) -> Result<Output> {
        if !theirs.outputs().contains(output) {
            return Ok(Output::UNDEFINED);
        }
        let ours = self.signature.intern_output(theirs.outputs().name(output))?;
        self.ours.resize(self.ours.len().max(output.index() + 1), None);
        self.ours[output.index()] = Some(ours);
        Ok(ours)
    }
}
