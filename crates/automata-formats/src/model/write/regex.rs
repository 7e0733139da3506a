//! Writes the language of a DFA as a regular expression.
//!
//! State elimination gives a short expression only if the automaton has its shape. The DFA of
//! `(a|b)*abb` does not, but that of its reversal does. So several automata are tried.

mod automata;
mod elimination;
mod expression;
mod syntax;

use automata_core::{Kind, Machine};

use super::deadline::Deadline;
use super::joining::check_unambiguous;
use crate::error::{Error, ErrorKind, Result, cite};
use expression::Expression;

/// Beyond these, an expression is of no use to a person, and parsers begin to refuse it.
const LONGEST: usize = 10_000;
const DEEPEST: usize = 50;

/// One line that matches exactly the words of a DFA, each as the names of its inputs, joined. It is
/// anchored, and means the same to the `regex` crate, to `grep -E` and to Python.
///
/// ```
/// use automata_formats::{ModelOptions, parse_model, to_regex};
///
/// let dot = r#"digraph { start -> p; q [peripheries=2]; p -> q [label="0,1"]; q -> q [label="0,1"] }"#;
/// assert_eq!(to_regex(&parse_model("m", dot, &ModelOptions::default())?.value)?, "^[01]+$");
/// # Ok::<(), automata_formats::Error>(())
/// ```
///
/// # Errors
/// [`ErrorKind::TooLarge`] if no expression of at most 10,000 characters and 50 nested groups is
/// found. [`ErrorKind::Unsupported`] if the machine is no DFA, two words have the same text, or an
/// input holds a control character.
pub fn to_regex(machine: &Machine) -> Result<String> {
    write(machine, &Deadline::none())
}

pub(super) fn write(machine: &Machine, deadline: &Deadline) -> Result<String> {
    let unsupported = |message: String| Err(Error::new(ErrorKind::Unsupported, message));
    let is_control = |character: char| character.is_control() && character != '\t';
    if machine.kind() != Kind::Dfa {
        let kind = machine.kind();
        return unsupported(format!("only a DFA has a regular expression, and this is a {kind}"));
    } else if let Some(name) = machine.inputs().names().find(|name| name.contains(is_control)) {
        let name = cite(name);
        return unsupported(format!("the input {name} cannot be written in one line of text"));
    }
    check_unambiguous(machine.inputs(), "a regular expression")?;
    let machine = machine.minimize();
    if !machine.states().any(|state| automata::accepts(&machine, state)) {
        // No character can stand before the start of the text.
        return Ok("a^".into());
    }
    let in_time = || deadline.check("the regular expression");
    let fits = |it: &Expression| it.len() <= LONGEST && it.depth() <= DEEPEST && in_time().is_ok();
    let candidates =
        [without_padding(&machine, &fits), shortest(&machine, &fits)].into_iter().flatten();
    in_time()?;
    let best = candidates.min_by_key(Expression::len).ok_or_else(|| {
        let message = format!(
            "a regular expression for this DFA of {} states would be enormous: none was found within \
             {LONGEST} characters and {DEEPEST} nested groups; save the model as .dot",
            machine.state_count()
        );
        Error::new(ErrorKind::TooLarge, message)
    })?;
    Ok(format!("^{}$", best.as_factor()))
}

/// The shorter expression of those from the DFA and from the DFA of its reversal.
fn shortest(machine: &Machine, fits: &impl Fn(&Expression) -> bool) -> Option<Expression> {
    let eliminate = |dfa: &Machine, is_reversed| elimination::shortest(dfa, is_reversed, fits);
    let backwards = automata::reversal(machine).and_then(|reversal| eliminate(&reversal, true));
    eliminate(machine, false).into_iter().chain(backwards).min_by_key(Expression::len)
}

/// The expression `[…]*core[…]*`, if some inputs may be added before or after any accepted word.
fn without_padding(machine: &Machine, fits: &impl Fn(&Expression) -> bool) -> Option<Expression> {
    let (core, padding) = automata::core(machine)?;
    let [before, after] = padding.map(|inputs| {
        let mut names = inputs.iter().map(|&input| Expression::input(machine.inputs().name(input)));
        let Some(first) = names.next() else { return Some(Expression::empty_word()) };
        Some(names.try_fold(first, |any, name| Some(any.or(&name)).filter(fits))?.star())
    });
    Some(before?.then(&shortest(&core, fits)?).then(&after?))
}
