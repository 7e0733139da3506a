//! Figures of quotients, which unlike machines may be nondeterministic.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use automata_core::{Output, Sample, Symbol, Word};
use explain::{Figure, Step};
use itertools::Itertools;
use tree_learners::Quotient;

const STYLE: &str = r##"rankdir=LR; nodesep=0.35; ranksep=0.4; pad=0.15;
node [fontname="Helvetica", fontsize=13, shape=ellipse, style=filled, fillcolor="#eef3fb", color="#33527a"];
edge [fontname="Helvetica", fontsize=12, color="#5b6675", arrowsize=0.8];
start [shape=point, width=0.08]; start -> s0;"##;

/// Adds a quotient's blocks to a step, and its automaton: drawn if Graphviz is installed.
pub(super) fn with_quotient(step: Step, quotient: &Quotient, sample: &Sample) -> Step {
    let automaton = Automaton { blocks: quotient.blocks(), sample };
    let mut figure = automaton.transitions();
    if let Some(svg) = lay_out(&automaton.dot()) {
        figure = figure.picture(svg);
    }
    step.figure(Figure::partition(&quotient.partition(), sample.signature())).figure(figure)
}

/// Each block is a state, named by its first word.
struct Automaton<'a> {
    blocks: Vec<Vec<Word>>,
    sample: &'a Sample,
}

impl Automaton<'_> {
    fn transitions(&self) -> Figure {
        let inputs = self.sample.signature().inputs();
        let row = |from| {
            let cells = inputs.iter().map(move |input| {
                let names = self.successors(from, input).map(|to| self.name(to)).join(" or ");
                if names.is_empty() { "–".into() } else { names }
            });
            let accepts = if self.accepts(from) { "yes" } else { "no" };
            [self.name(from), accepts.into()].into_iter().chain(cells)
        };
        let header = ["state", "accepts"].into_iter().chain(inputs.names());
        Figure::grid(header, (0..self.blocks.len()).map(row))
    }

    fn dot(&self) -> String {
        let (inputs, states) = (self.sample.signature().inputs(), 0..self.blocks.len());
        let mut arrows = BTreeMap::<_, Vec<_>>::new();
        for (from, input) in states.clone().cartesian_product(inputs.iter()) {
            for to in self.successors(from, input) {
                arrows.entry((from, to)).or_default().push(inputs.name(input));
            }
        }
        let nodes = states.map(|state| {
            let rings = 1 + usize::from(self.accepts(state));
            format!("s{state} [label={:?}, peripheries={rings}];", self.name(state))
        });
        let arrows = arrows.iter().map(|((from, to), inputs)| {
            format!("s{from} -> s{to} [label={:?}];", format!(" {} ", inputs.join(", ")))
        });
        format!("digraph quotient {{\n{STYLE}\n{}\n}}\n", nodes.chain(arrows).join("\n"))
    }

    fn successors(&self, from: usize, input: Symbol) -> impl Iterator<Item = usize> {
        let follows = move |word: &Word| match word.split_last() {
            Some((&last, before)) => {
                last == input && self.blocks[from].iter().any(|it| it == before)
            }
            None => false,
        };
        self.blocks.iter().positions(move |block| block.iter().any(follows))
    }

    fn accepts(&self, state: usize) -> bool {
        let mut positive = self.sample.iter().filter(|it| it.label() == Some(Output::ACCEPT));
        positive.any(|example| self.blocks[state].iter().any(|word| word == example.word))
    }

    fn name(&self, state: usize) -> String {
        self.sample.signature().inputs().spell(&self.blocks[state][0])
    }
}

fn lay_out(dot: &str) -> Option<String> {
    let mut command = Command::new("dot");
    let mut child =
        command.arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    let written = child.stdin.take().map(|mut input| input.write_all(dot.as_bytes()));
    let svg = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    written?.ok()?;
    svg.find("<svg").map(|start| svg[start..].to_owned())
}
