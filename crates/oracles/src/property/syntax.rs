//! Reading an expression over steps.
//!
//! ```text
//! either   = sequence ("|" sequence)*
//! sequence = repeat (" " repeat)*
//! repeat   = atom ("*" | "+" | "?" | "{" n ("," n?)? "}")?
//! atom     = "!"? ("(" either ")" | step)
//! step     = name | name? "/" ("!"? (name | "[" bit ("," bit)* "]"))?
//! name     = "." | "~"? (word | quoted)
//! bit      = n ("=0" | "=1")?
//! ```

use automata_core::Alphabet;
use itertools::Itertools;

use super::PropertyError;
use super::expression::Expression;
use super::step::{Pattern, StepTest};

const PUNCTUATION: &str = "/|*+?(){}[]!~\"";
const DEEPEST_NESTING: usize = 50;
const INPUTS_LISTED: usize = 20;
const QUOTE_NAMES: &str = "put a name with spaces or punctuation in double quotes";

type Result<T> = std::result::Result<T, PropertyError>;

pub(super) fn parse(text: &str, inputs: &Alphabet) -> Result<Expression> {
    let mut parser = Parser { text, rest: text, inputs, depth: 0 };
    let expression = parser.either()?;
    if parser.rest.is_empty() { Ok(expression) } else { parser.fail("this `)` closes nothing") }
}

/// Reads a symbol of a DFA of bad traces. Names may stand as they are, as in a learned model.
pub(super) fn parse_label(label: &str, inputs: &Alphabet) -> Result<StepTest> {
    if label == "." {
        return Ok(StepTest::Any);
    }
    if let Some(input) = inputs.get(label) {
        return Ok(StepTest::Input(vec![input]));
    }
    let verbatim = label.match_indices('/').find_map(|(slash, _)| {
        let (input, output) = (inputs.get(label[..slash].trim())?, label[slash + 1..].trim());
        let is_a_name = !["", "."].contains(&output) && !output.starts_with(['!', '~', '[', '"']);
        let output = StepTest::Output(Pattern::Exactly(output.into()));
        is_a_name.then(|| StepTest::AllOf(vec![StepTest::Input(vec![input]), output]))
    });
    let not_a_step = || PropertyError::at(label, 0, "each symbol of a property must be one step");
    verbatim.map_or_else(|| parse(label, inputs)?.into_step().ok_or_else(not_a_step), Ok)
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    inputs: &'a Alphabet,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn either(&mut self) -> Result<Expression> {
        let mut choices = vec![self.sequence()?];
        while self.eat('|') {
            choices.push(self.sequence()?);
        }
        Ok(Expression::Either(choices))
    }

    fn sequence(&mut self) -> Result<Expression> {
        self.take_while(char::is_whitespace);
        let mut parts = vec![self.repeat()?];
        loop {
            let is_spaced = !self.take_while(char::is_whitespace).is_empty();
            if self.rest.is_empty() || self.rest.starts_with(['|', ')']) {
                return Ok(Expression::Sequence(parts));
            }
            if !is_spaced {
                return self.fail(format!("put a space between two steps, and {QUOTE_NAMES}"));
            }
            parts.push(self.repeat()?);
        }
    }

    fn repeat(&mut self) -> Result<Expression> {
        let repeated = Box::new(self.atom()?);
        let (least, most) = if self.eat('*') {
            (0, None)
        } else if self.eat('+') {
            (1, None)
        } else if self.eat('?') {
            (0, Some(1))
        } else if self.rest.starts_with('{') {
            self.counts()?
        } else {
            return Ok(*repeated);
        };
        Ok(Expression::Repeat { repeated, least, most })
    }

    fn counts(&mut self) -> Result<(usize, Option<usize>)> {
        let start = self.rest;
        self.eat('{');
        let least = self.number();
        let most = if self.eat(',') { self.number() } else { least };
        match least {
            Some(least) if self.eat('}') && most.is_none_or(|most| most >= least.max(1)) => {
                Ok((least, most))
            }
            _ => self.fail_at(start, "write a count as {3}, {3,} or {3,5}"),
        }
    }

    fn atom(&mut self) -> Result<Expression> {
        let start = self.rest;
        let is_negated = self.eat('!');
        let atom = if self.rest.starts_with('(') { self.group()? } else { self.step()?.into() };
        if !is_negated {
            return Ok(atom);
        }
        match atom.into_step() {
            Some(test) => Ok(test.negated().into()),
            None => self.fail_at(start, "`!` takes one step, or a choice as in `!(a | b/x)`"),
        }
    }

    fn group(&mut self) -> Result<Expression> {
        let start = self.rest;
        if self.depth == DEEPEST_NESTING {
            return self.fail(format!("brackets nest at most {DEEPEST_NESTING} deep"));
        }
        self.eat('(');
        self.depth += 1;
        let inside = self.either()?;
        self.depth -= 1;
        if self.eat(')') { Ok(inside) } else { self.fail_at(start, "this `(` is never closed") }
    }

    fn step(&mut self) -> Result<StepTest> {
        let start = self.rest;
        let input = self.input()?;
        let output = if self.eat('/') { self.output()? } else { None };
        match (input, output) {
            (Some(input), Some(output)) => Ok(StepTest::AllOf(vec![input, output])),
            (Some(test), None) | (None, Some(test)) => Ok(test),
            (None, None) if start.starts_with('.') => Ok(StepTest::Any),
            (None, None) => self.fail_at(start, "expected a step: `.`, `in/out`, `in` or `/out`"),
        }
    }

    fn input(&mut self) -> Result<Option<StepTest>> {
        let start = self.rest;
        let Some(pattern) = self.name()? else { return Ok(None) };
        if let Some(test) = StepTest::input(&pattern, self.inputs) {
            return Ok(Some(test));
        }
        let mut known = self.inputs.names().take(INPUTS_LISTED).join(", ");
        if self.inputs.len() > INPUTS_LISTED {
            known += ", …";
        }
        if self.inputs.names().any(|name| !name.chars().all(is_plain)) {
            known = format!("{known}; {QUOTE_NAMES}");
        }
        self.fail_at(start, format!("`{pattern}` matches no input; the system has {known}"))
    }

    fn output(&mut self) -> Result<Option<StepTest>> {
        let is_negated = self.eat('!');
        let pattern = if self.rest.starts_with('[') { Some(self.bits()?) } else { self.name()? };
        match pattern.map(StepTest::Output) {
            Some(test) if is_negated => Ok(Some(test.negated())),
            None if is_negated => self.fail("expected an output after `!`"),
            test => Ok(test),
        }
    }

    /// A pattern, or `None` for any name.
    fn name(&mut self) -> Result<Option<Pattern>> {
        let is_part = self.eat('~');
        let name = if self.rest.starts_with('"') {
            self.quoted()?
        } else {
            match self.take_while(is_plain) {
                "" if is_part => return self.fail("expected a part of a name after `~`"),
                "" | "." if !is_part => return Ok(None),
                word => word.into(),
            }
        };
        Ok(Some(if is_part { Pattern::Containing(name) } else { Pattern::Exactly(name) }))
    }

    fn quoted(&mut self) -> Result<String> {
        let mut name = String::new();
        let mut characters = self.rest[1..].chars();
        loop {
            match characters.next() {
                Some('"') => break,
                Some('\\') if characters.as_str().starts_with(['"', '\\']) => {
                    name.extend(characters.next());
                }
                Some(character) => name.push(character),
                None => return self.fail("this quote is never closed"),
            }
        }
        self.rest = characters.as_str();
        Ok(name)
    }

    fn bits(&mut self) -> Result<Pattern> {
        let start = self.rest;
        self.eat('[');
        let mut bits = Vec::new();
        while let Some(position) = self.number() {
            let value = if self.eat('=') { self.number() } else { Some(1) };
            let Some(value @ 0..=1) = value else { break };
            bits.push((position, value == 1));
            if self.eat(']') {
                return Ok(Pattern::Bits(bits));
            }
            if !self.eat(',') {
                break;
            }
        }
        self.fail_at(start, "write bits as [2] or [0=1,3=0], counted from zero at the left")
    }

    fn number(&mut self) -> Option<usize> {
        self.take_while(char::is_whitespace);
        let digits = self.take_while(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|c| !keep(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn fail<T>(&self, problem: impl Into<String>) -> Result<T> {
        self.fail_at(self.rest, problem)
    }

    /// Fails at the place where `rest` was still to be read.
    fn fail_at<T>(&self, rest: &str, problem: impl Into<String>) -> Result<T> {
        Err(PropertyError::at(self.text, self.text.len() - rest.len(), problem))
    }
}

fn is_plain(character: char) -> bool {
    !character.is_whitespace() && !PUNCTUATION.contains(character)
}
