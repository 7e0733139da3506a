//! Making sure that no state of an accepted model rests on a wrong answer.

use automata_core::{Counterexample, EquivalenceOracle, Machine, NodeId, Result, Teacher};

use super::separators::Separators;

/// Leaves each hypothesis to another oracle. When that accepts one, this asks again the remembered
/// words that tell its states apart.
///
/// A learner explains a wrong answer by extra states, and the model then agrees with the cache on
/// every test. Only asking again shows the fault. Without a cache this does nothing.
#[derive(Debug)]
pub struct DistinctStates<E>(pub E);

impl<E: EquivalenceOracle> EquivalenceOracle for DistinctStates<E> {
    fn find_counterexample(
        &mut self,
        hypothesis: &Machine,
        teacher: &mut Teacher<'_>,
    ) -> Result<Option<Counterexample>> {
        let found = self.0.find_counterexample(hypothesis, teacher)?;
        if found.is_some() || teacher.profile().simulated {
            return Ok(found);
        }
        let machine = hypothesis.minimize().complete();
        let (access, separators) = (machine.access_words(), Separators::of(&machine));
        for state in machine.states() {
            let start = access.word(state).unwrap_or_default();
            for word in separators.after(start, separators.identifying(state)) {
                teacher.budget().check_time()?;
                let asked = teacher.signature().inputs().translate(&word, machine.inputs())?;
                let remembered =
                    teacher.observations().and_then(|it| it.output(it.find(NodeId::ROOT, &asked)?));
                let Some(remembered) = remembered else { continue };
                let output = teacher.verify(&asked, remembered, None)?;
                if !teacher.signature().same_output(
                    output,
                    machine.signature(),
                    machine.output(&word),
                ) {
                    return Ok(Some(Counterexample::new(word, output)));
                }
            }
        }
        Ok(None)
    }

    fn needs_tests(&mut self, hypothesis: &Machine) -> bool {
        self.0.needs_tests(hypothesis)
    }

    fn assurance(&self) -> String {
        self.0.assurance()
    }
}
