//! The seeded inputs, and the judging of what is learned from them.

use std::fmt::{self, Write};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use automata_core::random::RandomMachine;
use automata_core::{Alphabet, Kind, Machine, Output, Sample, Signature, StateId, Symbol};
use automata_formats::{SampleOptions, read_sample};
use itertools::Itertools;

use super::Args;
use super::abbadingo::{Problem, accuracy};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Workload {
    /// A DFA with this many states and ten inputs.
    Dfa(usize),
    /// A Mealy machine with this many states, ten inputs and four outputs.
    Mealy(usize),
    /// A Moore machine with five inputs, this many states and this many output bits.
    Kripke(usize, usize),
    /// The DFA of `(ab){n}c*`.
    Chain(usize),
    /// A DFA that counts one of two inputs modulo this.
    Counter(usize),
    /// A generated sample: about this many states, and this many words.
    Abba(usize, usize),
    /// This many words of two symbols over as many inputs, with random labels.
    Pairs(usize),
    /// The competition's training file with this letter.
    Abbadingo(char),
}

/// A workload on disk, with what a result is held to.
#[derive(Debug)]
pub(super) struct Prepared {
    pub(super) path: PathBuf,
    truth: Truth,
}

#[derive(Debug)]
enum Truth {
    Target(Machine),
    Sample { training: Sample, test: Option<Sample> },
}

impl Workload {
    /// The competition's file if the user has it, and otherwise a problem of its size.
    pub(super) fn abbadingo(letter: char, size: usize, words: usize, args: &Args) -> Self {
        if args.data.is_some() { Self::Abbadingo(letter) } else { Self::Abba(size, words) }
    }

    pub(super) fn is_sample(self) -> bool {
        matches!(self, Self::Abba(..) | Self::Pairs(_) | Self::Abbadingo(_))
    }

    /// The file's text, unless it is the user's.
    pub(super) fn text(self, args: &Args) -> Result<String> {
        self.truth(args)?.text()
    }

    pub(super) fn prepare(self, args: &Args, folder: &Path) -> Result<Prepared> {
        let truth = self.truth(args)?;
        let extension = if self.is_sample() { "train" } else { "dot" };
        let path = self.given_file(args).map_or_else(
            || {
                let path = folder.join(format!("{self}.{extension}"));
                fs::write(&path, truth.text()?)?;
                anyhow::Ok(path)
            },
            Ok,
        )?;
        Ok(Prepared { path, truth })
    }

    fn given_file(self, args: &Args) -> Option<PathBuf> {
        let Self::Abbadingo(_) = self else { return None };
        std::path::absolute(args.data.as_ref()?.join("abbadingo").join(self.to_string())).ok()
    }

    fn truth(self, args: &Args) -> Result<Truth> {
        let shape = match self {
            Self::Dfa(states) => RandomMachine::new(Kind::Dfa, states, 10),
            Self::Mealy(states) => RandomMachine::new(Kind::Mealy, states, 10).outputs(4),
            Self::Kripke(states, bits) => {
                RandomMachine::new(Kind::Moore, states, 5).output_bits(bits)
            }
            Self::Chain(length) => {
                let pattern = format!("(ab){{{length}}}c*");
                return Ok(Truth::Target(oracles::regex_machine(&pattern, None)?));
            }
            Self::Counter(states) => return Ok(Truth::Target(counter(states)?)),
            Self::Abba(size, words) => {
                let Problem { training, test, .. } = Problem::generate(size, words, args.seed)?;
                return Ok(Truth::Sample { training, test: Some(test) });
            }
            Self::Pairs(words) => {
                return Ok(Truth::Sample { training: random_pairs(words, args.seed)?, test: None });
            }
            Self::Abbadingo(_) => {
                let Some(path) = self.given_file(args) else { bail!("{self} needs --data") };
                let training = read_sample(path, &SampleOptions::default())?.value;
                return Ok(Truth::Sample { training, test: None });
            }
        };
        Ok(Truth::Target(shape.generate(args.seed)))
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dfa(states) => write!(f, "dfa-{states}-10"),
            Self::Mealy(states) => write!(f, "mealy-{states}-10"),
            Self::Kripke(states, bits) => write!(f, "kripke-{states}-5-{bits}"),
            Self::Abba(size, words) => write!(f, "abba-{size}-{words}"),
            Self::Chain(length) => write!(f, "chain-{length}"),
            Self::Counter(states) => write!(f, "counter-{states}"),
            Self::Pairs(words) => write!(f, "pairs-{words}"),
            Self::Abbadingo(letter) => write!(f, "train.{letter}"),
        }
    }
}

impl Prepared {
    /// Describes a learned machine, or fails if it differs from the target or from its sample.
    pub(super) fn judge(&self, learned: &Machine) -> Result<String> {
        let states = format!("{} states", learned.state_count());
        match &self.truth {
            Truth::Target(target) => {
                if let Some(difference) = learned.difference(target)? {
                    bail!("the machine is wrong on `{}`", difference.word.join(" "));
                }
                Ok(states)
            }
            Truth::Sample { training, test } => {
                ensure!(accuracy(learned, training) == 1.0, "the machine contradicts its sample");
                Ok(match test {
                    Some(test) => format!("{states}, {:.1}%", 100.0 * accuracy(learned, test)),
                    None => states,
                })
            }
        }
    }

    /// The symbols in a sample.
    pub(super) fn sample_symbols(&self) -> Option<u64> {
        let Truth::Sample { training, .. } = &self.truth else { return None };
        Some(training.iter().map(|example| example.word.len() as u64).sum())
    }
}

impl Truth {
    fn text(&self) -> Result<String> {
        let mut text = String::new();
        match self {
            Self::Target(target) => write_dot(target, &mut text)?,
            Self::Sample { training, .. } => write_sample(training, &mut text)?,
        }
        Ok(text)
    }
}

pub(super) fn counter(states: usize) -> Result<Machine> {
    let mut machine = Machine::new(Signature::dfa(["a", "b"]), Output::ACCEPT);
    for state in (0..states).map(StateId::new) {
        let is_last = state.index() + 1 == states;
        let next = if is_last { StateId::INITIAL } else { machine.add_state(Output::REJECT) };
        machine.set_successor(state, Symbol::new(0), next)?;
        machine.set_successor(state, Symbol::new(1), state)?;
    }
    Ok(machine)
}

fn random_pairs(words: usize, seed: u64) -> Result<Sample> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let draw = || (rng.usize(..words), rng.usize(..words), rng.bool());
    let mut sample = Sample::new(Signature::dfa(
        (0..words).map(|input| input.to_string()).collect::<Alphabet>(),
    ));
    let pairs = std::iter::repeat_with(draw).unique_by(|&(first, second, _)| (first, second));
    for (first, second, accepts) in pairs.take(words) {
        sample.push(&[first, second].map(Symbol::new), &[accepts.into()])?;
    }
    Ok(sample)
}

/// Keeps the random numbering: a breadth-first one would flatter every learner's use of memory.
fn write_dot(machine: &Machine, text: &mut String) -> fmt::Result {
    writeln!(text, "digraph g {{")?;
    for state in machine.states() {
        let (id, output) = (state.index(), machine.state_output(state));
        let look = match machine.kind() {
            Kind::Dfa if output == Output::ACCEPT => "\", shape=doublecircle".into(),
            Kind::Dfa => "\", shape=circle".into(),
            Kind::Moore => format!("|{}\", shape=record", machine.outputs().name(output)),
            Kind::Mealy => "\"".into(),
        };
        writeln!(text, "s{id} [label=\"s{id}{look}];")?;
    }
    for edge in machine.transitions() {
        let input = machine.inputs().name(edge.input);
        write!(text, "s{} -> s{} [label=\"{input}", edge.from.index(), edge.to.index())?;
        if machine.kind() == Kind::Mealy {
            write!(text, "/{}", machine.outputs().name(edge.output))?;
        }
        writeln!(text, "\"];")?;
    }
    writeln!(text, "__start0 [label=\"\", shape=none];\n__start0 -> s0;\n}}")
}

fn write_sample(sample: &Sample, text: &mut String) -> fmt::Result {
    writeln!(text, "{} {}", sample.len(), sample.signature().inputs().len())?;
    for example in sample.iter() {
        let label = u8::from(example.label() == Some(Output::ACCEPT));
        write!(text, "{label} {}", example.word.len())?;
        example.word.iter().try_for_each(|input| write!(text, " {}", input.index()))?;
        writeln!(text)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use automata_formats::{ModelOptions, parse_model};

    use super::*;

    fn prepared(truth: Truth) -> Prepared {
        Prepared { path: PathBuf::new(), truth }
    }

    #[test]
    fn only_the_target_passes_and_its_file_holds_it() {
        for &kind in Kind::ALL {
            let [target, other] = [1, 2].map(|seed| RandomMachine::new(kind, 9, 3).generate(seed));
            let workload = prepared(Truth::Target(target));
            let text = workload.truth.text().unwrap();
            let read = parse_model("workload.dot", text, &ModelOptions::default()).unwrap().value;
            assert_eq!(workload.judge(&read).unwrap(), "9 states");
            assert!(workload.judge(&other).is_err());
        }
    }

    #[test]
    fn a_machine_must_agree_with_its_sample() {
        let [problem, other] = [1, 2].map(|seed| Problem::generate(32, 500, seed).unwrap());
        let workload =
            prepared(Truth::Sample { training: problem.training, test: Some(problem.test) });
        assert!(workload.judge(&problem.target).unwrap().ends_with("100.0%"));
        assert!(workload.judge(&other.target).is_err());
    }
}
