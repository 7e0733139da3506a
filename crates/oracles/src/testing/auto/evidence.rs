//! What the answers of a run cover, measured for the user. It has no effect on the run.

use std::fmt;

use automata_core::{
    Alphabet, Kind, Machine, NodeId, ObservationTree, Output, StateId, Symbol, Transition,
};
use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashMap;

const MUTANTS: usize = 500;
/// Nothing is reported if the mutants take more steps than this together, as they may on a chain.
const MOST_STEPS: usize = 20_000_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Evidence {
    /// Every word of up to this length was asked.
    exhaustive_length: usize,
    /// How many of the mutants give another output on some word that was asked.
    caught: usize,
}

impl Evidence {
    /// Measures the answers in `tree`, which is over the system's `inputs`.
    pub(super) fn of(
        hypothesis: &Machine,
        inputs: &Alphabet,
        tree: &ObservationTree,
    ) -> Option<Self> {
        let machine = hypothesis.with_inputs(inputs).minimize().complete();
        let mutants = Mutant::sample(&machine)?;
        let mut visits: FxHashMap<_, _> = mutants.iter().map(|it| (it.entry, Vec::new())).collect();
        let mut states = vec![StateId::INITIAL];
        for node in (1..tree.node_count()).map(NodeId::new) {
            let (parent, input) = tree.parent(node)?;
            let from = states[parent.index()];
            states.push(machine.successor(from, input));
            if let Some(visits) = visits.get_mut(&(from, input)) {
                visits.push(node);
            }
        }
        let mut search = Search { last_mutants: vec![0; tree.node_count()], mutant: 0, steps: 0 };
        let mut caught = 0;
        for mutant in &mutants {
            search.mutant += 1;
            caught +=
                usize::from(mutant.is_caught(&machine, tree, &visits[&mutant.entry], &mut search));
            if search.steps > MOST_STEPS {
                return None;
            }
        }
        Some(Self { exhaustive_length: exhaustive_length(tree, inputs), caught })
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Every word up to length {} was tried, and the run would have caught {}% of {MUTANTS} \
             random mutants that have one extra state outside any sink.",
            self.exhaustive_length,
            self.caught * 100 / MUTANTS,
        )
    }
}

fn exhaustive_length(tree: &ObservationTree, inputs: &Alphabet) -> usize {
    let next_level = |level: &Vec<NodeId>| -> Option<Vec<NodeId>> {
        let words = level.iter().cartesian_product(inputs.iter());
        let answered =
            |(&node, input)| tree.child(node, input).filter(|&it| tree.output(it).is_some());
        words.map(answered).collect()
    };
    std::iter::successors(Some(vec![NodeId::ROOT]), next_level).count() - 1
}

/// Where the mutants have been.
struct Search {
    /// For each node, the number of the last mutant that passed it.
    last_mutants: Vec<u16>,
    mutant: u16,
    steps: usize,
}

impl Search {
    /// Whether the present mutant comes to the node for the first time.
    fn enter(&mut self, node: NodeId) -> bool {
        self.steps += 1;
        std::mem::replace(&mut self.last_mutants[node.index()], self.mutant) != self.mutant
    }
}

/// The machine with one transition redirected to a copy of its target, which differs in one place.
#[derive(Clone, Copy, Debug)]
struct Mutant {
    entry: (StateId, Symbol),
    /// The input on which the copy differs, and where that leads.
    input: Symbol,
    to: StateId,
    /// The copy differs in an output instead: that on `input` in a Mealy machine, or else its own.
    changes_output: bool,
}

/// The number of the copy.
const COPY: StateId = StateId::SINK;

impl Mutant {
    /// Seeded random mutants of a minimal, complete machine, unless it has no transitions.
    fn sample(machine: &Machine) -> Option<Vec<Self>> {
        let is_sink =
            |state| machine.inputs().iter().all(|it| machine.successor(state, it) == state);
        let sinks = machine.states().map(is_sink).collect_vec();
        let mut entries = machine.transitions().filter(|it| !sinks[it.to.index()]).collect_vec();
        if entries.is_empty() {
            entries.extend(machine.transitions());
        }
        let mut rng = Rng::with_seed(0);
        let draw = |_| {
            let &Transition { from, input: entry, to: copied, .. } = rng.choice(&entries)?;
            let input = Symbol::new(rng.usize(..machine.inputs().len()));
            let (right, mut to) =
                (machine.successor(copied, input), rng.usize(..machine.state_count()));
            if machine.kind() == Kind::Mealy && rng.bool() {
                to = right.index();
            }
            let (to, changes_output) = (StateId::new(to), to == right.index());
            Some(Self { entry: (from, entry), input, to, changes_output })
        };
        (0..MUTANTS).map(draw).collect()
    }

    /// Where the mutant goes, and its output unless that is the changed one.
    fn step(&self, machine: &Machine, state: StateId, input: Symbol) -> (StateId, Option<Output>) {
        let is_mealy = machine.kind() == Kind::Mealy;
        let copied = machine.successor(self.entry.0, self.entry.1);
        let (to, output) = machine.step(if state == COPY { copied } else { state }, input);
        if (state, input) == self.entry {
            (COPY, (is_mealy || !self.changes_output).then_some(output))
        } else if (state, input) != (COPY, self.input) {
            (to, Some(output))
        } else if is_mealy {
            (self.to, (!self.changes_output).then_some(output))
        } else {
            (self.to, Some(machine.state_output(self.to)))
        }
    }

    /// Runs the mutant beside the machine from each node that ends with its entry, for as long as
    /// the two are in different states.
    fn is_caught(
        &self,
        machine: &Machine,
        tree: &ObservationTree,
        visits: &[NodeId],
        search: &mut Search,
    ) -> bool {
        let (from, entry) = self.entry;
        let mut stack = Vec::new();
        for &visit in visits {
            stack.push((visit, entry, from, from));
            while let Some((node, input, ours, mutated)) = stack.pop() {
                if !search.enter(node) {
                    continue;
                }
                let (ours, expected) = machine.step(ours, input);
                let (mutated, shown) = self.step(machine, mutated, input);
                if shown != Some(expected) && tree.output(node).is_some() {
                    return true;
                }
                if ours != mutated {
                    stack.extend(
                        tree.children(node).map(|(input, child)| (child, input, ours, mutated)),
                    );
                }
            }
        }
        false
    }
}
