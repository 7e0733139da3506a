//! Making a failing word short enough to read.

use automata_core::{AccessWords, Counterexample, Machine, Result, StateId, Symbol, Teacher, Word};

use super::execution::{Sharing, execute};

/// Trying to leave out each input takes the square of the word's length, so it ends after this many.
const MOST_SYMBOLS: usize = 2_000_000;

/// Shortens a word on which the system differs from `model`, until no single input can be left out
/// or two million inputs have been tried.
///
/// # Errors
/// Whatever the teacher fails with.
pub fn shorten(
    model: &Machine,
    teacher: &mut Teacher<'_>,
    mut failure: Counterexample,
) -> Result<Counterexample> {
    let access = model.access_words();
    let mut symbols = 0;
    loop {
        let word = &failure.word;
        let shortcuts = shortcuts(model, &access, word, 0..word.len());
        let sizes = std::iter::successors(Some(word.len()), |&size| match size {
            0 | 1 => None,
            2..=4 => Some(size - 1),
            _ => Some(size / 2),
        });
        let deletions = sizes.filter(|&size| size > 0).flat_map(|size| {
            let starts = (0..=word.len() - size).step_by(if size > 4 { size } else { 1 });
            starts.map(move |start| -> Word { [&word[..start], &word[start + size..]].concat() })
        });
        let tests = shortcuts.chain(deletions).take_while(|test| {
            symbols += test.len();
            symbols <= MOST_SYMBOLS
        });
        match execute(model, teacher, tests, Sharing::Private)?.counterexample {
            Some(shorter) => failure = shorter,
            None => return Ok(failure),
        }
    }
}

/// Shortens a failing word with a few queries, by keeping only its end.
pub(super) fn take_shortcut(
    model: &Machine,
    access: &AccessWords,
    teacher: &mut Teacher<'_>,
    failure: Counterexample,
) -> Result<Counterexample> {
    let word = &failure.word;
    let ends =
        std::iter::successors(Some(4), |kept| Some(kept * 2)).take_while(|&kept| kept < word.len());
    let shortcuts = shortcuts(model, access, word, ends);
    let shortcuts = shortcuts.filter(|shorter| 2 * shorter.len() <= word.len());
    let outcome = teacher.asking_once(|it| execute(model, it, shortcuts, Sharing::Shared))?;
    Ok(outcome.counterexample.unwrap_or(failure))
}

/// The ends of a word that have these lengths, each after the shortest way to where the model is
/// before it, if that makes the word shorter.
fn shortcuts(
    model: &Machine,
    access: &AccessWords,
    word: &[Symbol],
    lengths: impl Iterator<Item = usize>,
) -> impl Iterator<Item = Word> {
    let mut path = vec![StateId::INITIAL];
    for (position, &input) in word.iter().enumerate() {
        path.push(model.successor(path[position], input));
    }
    let cuts = lengths.map(|length| word.len() - length);
    cuts.filter_map(move |cut| {
        if access.depth(path[cut]) >= cut {
            return None;
        }
        Some([&access.word(path[cut])?[..], &word[cut..]].concat())
    })
}
