//! Telling which of several known models a system is, with few inputs.
//!
//! Each question is chosen from the answers so far, as in an adaptive distinguishing sequence (Lee
//! and Yannakakis, *Testing finite-state machines: state identification and verification*, 1994).

mod candidates;
mod planner;

use automata_core::{Machine, Output, Result, Teacher, Word};

use candidates::{Action, Candidates};
use planner::Planner;

/// What [`fingerprint`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fingerprint {
    /// The models that are left, by position, in groups of equivalent ones. Several groups are left
    /// only if they differ in which inputs they have.
    pub survivors: Vec<Vec<usize>>,
    /// The words that ruled a model out, with the system's last output on each.
    pub answers: Vec<(Word, Output)>,
    /// Whether some answer ruled out every model. Those left then agreed with the others.
    pub is_refuted: bool,
}

/// Asks the system until no word tells the remaining models apart. It does not test the survivors.
///
/// Inputs and outputs are matched by name. A DFA rejects a word with an input that it lacks, and the
/// other kinds say nothing about it. A model with none of the system's inputs is passed over.
///
/// ```
/// use automata_core::{Kind, random::RandomMachine};
/// use oracles::{Simulator, Teacher, fingerprint};
///
/// let models = [1, 2, 3].map(|seed| RandomMachine::new(Kind::Mealy, 10, 2).generate(seed));
/// let mut system = Simulator::new(models[2].clone());
/// assert_eq!(fingerprint(&models, &mut Teacher::new(&mut system))?.survivors, [[2]]);
/// # Ok::<(), oracles::Error>(())
/// ```
///
/// # Errors
/// Whatever the teacher fails with.
pub fn fingerprint(models: &[Machine], teacher: &mut Teacher<'_>) -> Result<Fingerprint> {
    let candidates = Candidates::new(models, teacher.signature().inputs(), teacher.budget())?;
    let mut planner = Planner::new(&candidates, teacher.budget().clone());
    let (mut left, mut word) = (candidates.all(), Word::new());
    let (mut answers, mut is_refuted) = (Vec::new(), false);
    loop {
        let profile = teacher.profile();
        let whole_words = profile.whole_words || profile.repeats > 1;
        let Some(actions) = planner.next_question(&left, whole_words)? else { break };
        for (position, &action) in actions.iter().enumerate() {
            match action {
                Action::Reset => word.clear(),
                Action::Give(input) => word.push(input),
            }
            let predictions = candidates.advance(&mut left, action);
            let output = match action {
                _ if whole_words && position + 1 < actions.len() => continue,
                Action::Give(input) if !whole_words => teacher.step(input)?,
                _ => teacher.run(&word)?,
            };
            let seen = candidates.translate(output, teacher.signature());
            let agree = |prediction: &Option<Output>| prediction.is_none() || *prediction == seen;
            if predictions.iter().all(agree) {
                continue;
            }
            answers.push((word.clone(), output));
            if predictions.iter().any(agree) {
                let mut predictions = predictions.iter();
                left.retain(|_| predictions.next().is_some_and(agree));
                break;
            }
            // Going on with the most models gives the caller a close one to report or start from.
            is_refuted = true;
            let outcomes = candidates::outcomes(&left, &predictions);
            left = outcomes
                .into_iter()
                .max_by_key(|it| candidates.weight(it) as usize)
                .unwrap_or_default();
        }
    }
    let survivors = left.iter().map(|position| candidates.models(position).to_vec()).collect();
    Ok(Fingerprint { survivors, answers, is_refuted })
}
