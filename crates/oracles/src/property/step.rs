//! What one step of a trace is tested for.

use std::fmt;

use automata_core::{Alphabet, Output, Symbol};
use itertools::Itertools;

/// Picks inputs or outputs by their names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Exactly(String),
    Containing(String),
    /// Bit strings with these values at these positions.
    Bits(Vec<(usize, bool)>),
}

impl Pattern {
    pub(super) fn matches(&self, name: &str) -> bool {
        match self {
            Self::Exactly(wanted) => name == wanted,
            Self::Containing(part) => name.contains(part),
            Self::Bits(bits) => bits.iter().all(|&(at, value)| bit(name, at) == Some(value)),
        }
    }

    /// Whether one of these outputs matches. For bits, it is enough that one has those positions.
    pub(super) fn concerns(&self, outputs: &Alphabet<Output>) -> bool {
        outputs.names().any(|name| match self {
            Self::Bits(bits) => bits.iter().all(|&(at, _)| bit(name, at).is_some()),
            _ => self.matches(name),
        })
    }
}

fn bit(name: &str, at: usize) -> Option<bool> {
    if !name.bytes().all(|byte| matches!(byte, b'0' | b'1')) {
        return None;
    }
    name.as_bytes().get(at).map(|&byte| byte == b'1')
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(name) => f.write_str(name),
            Self::Containing(part) => write!(f, "~{part}"),
            Self::Bits(bits) => {
                let bits = bits.iter().map(|&(at, value)| format!("{at}={}", u8::from(value)));
                write!(f, "[{}]", bits.format(","))
            }
        }
    }
}

/// A test of one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum StepTest {
    Any,
    /// The inputs that pass, in order.
    Input(Vec<Symbol>),
    Output(Pattern),
    Not(Box<Self>),
    AllOf(Vec<Self>),
    AnyOf(Vec<Self>),
}

impl StepTest {
    /// The test for the inputs that `pattern` picks, if it picks any.
    pub(super) fn input(pattern: &Pattern, inputs: &Alphabet) -> Option<Self> {
        let picked = match pattern {
            Pattern::Exactly(name) => Vec::from_iter(inputs.get(name)),
            _ => inputs.iter().filter(|&input| pattern.matches(inputs.name(input))).collect_vec(),
        };
        (!picked.is_empty()).then_some(Self::Input(picked))
    }

    pub(super) fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// The initial output comes with no input.
    pub(super) fn passes(&self, input: Option<Symbol>, output: &str) -> bool {
        match self {
            Self::Any => true,
            Self::Input(inputs) => input.is_some_and(|input| inputs.binary_search(&input).is_ok()),
            Self::Output(pattern) => pattern.matches(output),
            Self::Not(test) => !test.passes(input, output),
            Self::AllOf(tests) => tests.iter().all(|test| test.passes(input, output)),
            Self::AnyOf(tests) => tests.iter().any(|test| test.passes(input, output)),
        }
    }

    pub(super) fn is_about_outputs_alone(&self) -> bool {
        self.leaves().iter().all(|leaf| matches!(leaf, Self::Output(_)))
    }

    pub(super) fn output_patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.leaves().into_iter().filter_map(|leaf| match leaf {
            Self::Output(pattern) => Some(pattern),
            _ => None,
        })
    }

    fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Any | Self::Input(_) | Self::Output(_) => vec![self],
            Self::Not(test) => test.leaves(),
            Self::AllOf(tests) | Self::AnyOf(tests) => {
                tests.iter().flat_map(Self::leaves).collect()
            }
        }
    }
}
