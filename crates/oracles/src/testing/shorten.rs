//! Making a failing word short enough to read.

use automata_core::{Counterexample, Machine, Result, StateId, Teacher, Word};

use super::execution::{Sharing, execute};

/// Shortens a word on which the system differs from `model`, until no single input can be left out.
///
/// # Errors
/// Whatever the teacher fails with.
pub fn shorten(
    model: &Machine,
    teacher: &mut Teacher<'_>,
    mut failure: Counterexample,
) -> Result<Counterexample> {
    let access = model.access_words();
    loop {
        let word = &failure.word;
        // First the boldest cuts: a shortest way to a state that the word passes late.
        let shortcuts = (1..=word.len()).rev().filter_map(|cut| {
            let start = access.word(model.walk(StateId::INITIAL, &word[..cut]))?;
            (start.len() < cut).then(|| [&start[..], &word[cut..]].concat())
        });
        let sizes = std::iter::successors(Some(word.len()), |&size| match size {
            0 | 1 => None,
            2..=4 => Some(size - 1),
            _ => Some(size / 2),
        });
        let deletions = sizes.filter(|&size| size > 0).flat_map(|size| {
            let starts = (0..=word.len() - size).step_by(if size > 4 { size } else { 1 });
            starts.map(move |start| -> Word { [&word[..start], &word[start + size..]].concat() })
        });
        match execute(model, teacher, shortcuts.chain(deletions), Sharing::Private)?.counterexample
        {
            Some(shorter) => failure = shorter,
            None => return Ok(failure),
        }
    }
}
