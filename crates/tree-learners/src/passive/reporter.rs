//! Checking a learner's budget, and describing its merges to the observer. Nothing here merges.

use std::time::Duration;

use automata_core::event::{Partition, Verdict};
use automata_core::{
    Budget, Error, Event, Inferred, Kind, Machine, Output, Result, Sample, Statistics, Supervisor,
    Symbol, Word, shortlex,
};
use rustc_hash::FxHashMap;

use super::fold::Trials;
use super::labels::{Evidence, output, whole_bits};
use super::merger::Merger;
use super::prefix_tree::{Cell, NodeId, ROOT};
use super::prefixes::{Prefixes, Scope, representatives};
use super::unfinished;

/// Turns nodes into the words that events name. It reads the sample only if the observer wants
/// every step.
pub(super) struct MergeReporter<'a, 's> {
    supervisor: &'a mut Supervisor<'s>,
    sample: &'a Sample,
    scope: Scope,
    limits_states: bool,
    time_limit: Option<Duration>,
    prefixes: Option<Prefixes>,
    /// A cache, which [`show_partition`](Self::show_partition) clears.
    words: Option<Words<'a>>,
    trials: Trials,
}

/// The words that stand for the graph's states and labels between two merges.
struct Words<'a> {
    /// The least prefix that reaches each state.
    names: FxHashMap<NodeId, usize>,
    /// The least word of the sample that gives each cell its label.
    witnesses: FxHashMap<Cell, (&'a [Symbol], Output)>,
}

impl<'a, 's> MergeReporter<'a, 's> {
    pub(super) fn new(
        sample: &'a Sample,
        scope: Scope,
        supervisor: &'a mut Supervisor<'s>,
    ) -> Self {
        let (prefixes, words, trials) = Default::default();
        let time_limit = supervisor.budget().time_left();
        Self { supervisor, sample, scope, limits_states: true, time_limit, prefixes, words, trials }
    }

    /// Turns off the limit on states, for a search that may still shrink its machine.
    pub(super) fn with_any_number_of_states(self) -> Self {
        Self { limits_states: false, ..self }
    }

    #[inline]
    pub(super) fn wants_steps(&self) -> bool {
        self.supervisor.wants_steps().is_some()
    }

    pub(super) fn tell(&mut self, event: &Event<'_>) {
        self.supervisor.tell(event, self.sample.signature());
    }

    pub(super) fn budget(&self) -> &Budget {
        self.supervisor.budget()
    }

    /// Reports progress, and fails if the time is up.
    pub(super) fn check_time(&mut self, merger: &Merger) -> Result<()> {
        let states = merger.reds().len();
        self.tell(&Event::Progress { states, statistics: &Statistics::default() });
        self.supervisor.budget().check_time()
    }

    /// Fails if the budget or the size of a machine does not allow this many states.
    pub(super) fn check_states(&self, states: usize) -> Result<()> {
        if self.limits_states {
            self.supervisor.budget().check_states(states)?;
        }
        let (most, inputs) = (self.sample.most_states(), self.sample.signature().inputs().len());
        if states > most {
            return Err(Error::Invalid(format!(
                "the machine needs more than {most} states, which is the limit for {inputs} \
                 inputs; use fewer different inputs or outputs, or fewer examples"
            )));
        }
        Ok(())
    }

    /// Reports that the blue state behind `edge` is about to become red.
    pub(super) fn show_promotion(&mut self, merger: &Merger, edge: Cell) {
        if self.wants_steps() {
            let word = self.name(merger, merger.tree()[edge]);
            self.tell(&Event::Promoted { word: &word });
        }
    }

    /// Reports the merges of the blue state behind `edge` into `reds` that are about to be tried.
    /// Each is shown as kept, or with the word that refuses it.
    pub(super) fn show_tries(&mut self, merger: &Merger, reds: &[NodeId], edge: Cell) {
        self.show_trials(merger, reds, edge, |_| Verdict::Kept);
    }

    /// Like [`show_tries`](Self::show_tries), but shows a possible merge with its evidence.
    pub(super) fn show_scores<'r>(
        &mut self,
        merger: &Merger,
        reds: impl IntoIterator<Item = &'r NodeId>,
        edge: Cell,
    ) {
        self.show_trials(merger, reds, edge, |evidence| Verdict::Scored(whole_bits(evidence)));
    }

    /// Reports which prefixes share a state. It must be called after each merge.
    pub(super) fn show_partition(&mut self, merger: &Merger) {
        self.words = None;
        if let Some(cut) = self.supervisor.wants_steps() {
            let partition = self.partition(merger, cut);
            self.tell(&Event::Partition(&partition));
        }
    }

    /// Builds and reports the result of a run. If the budget stopped it, the machine is larger.
    pub(super) fn conclude(&mut self, merger: &mut Merger, ending: Result<()>) -> Result<Inferred> {
        let inferred = match ending {
            Ok(()) => Inferred::new(merger.red_machine()?, None),
            Err(Error::Stopped(limit)) => Inferred::new(
                unfinished::machine(merger, self.sample, self.time_limit)?,
                Some(limit),
            ),
            Err(error) => return Err(error),
        };
        self.show_hypothesis(&inferred.machine);
        Ok(inferred)
    }

    pub(super) fn show_hypothesis(&mut self, machine: &Machine) {
        self.tell(&Event::Hypothesis { machine, statistics: &Statistics::default() });
    }

    fn show_trials<'r>(
        &mut self,
        merger: &Merger,
        reds: impl IntoIterator<Item = &'r NodeId>,
        edge: Cell,
        verdict_if_possible: impl Fn(Evidence) -> Verdict<'a>,
    ) {
        for &red in reds {
            if !self.wants_steps() {
                return;
            }
            let verdict = match self.trials.run(merger.tree(), red, edge, merger.weights()) {
                Ok(evidence) => verdict_if_possible(evidence),
                Err(_) => Verdict::Refused(self.refusing_word(merger)),
            };
            let (red, blue) = (self.name(merger, red), self.name(merger, merger.tree()[edge]));
            self.tell(&Event::Merge { red: &red, blue: &blue, verdict });
        }
    }

    /// The word that explains why the latest trial failed. For a DFA it is the least negative word
    /// in the conflict. For other kinds it is the word that reached the conflict last.
    fn refusing_word(&mut self, merger: &Merger) -> &'a [Symbol] {
        let cells = self.trials.cells_in_conflict();
        let is_dfa = self.sample.kind() == Kind::Dfa;
        let witnesses = &self.words(merger).witnesses;
        let mut met = cells.iter().filter_map(|cell| witnesses.get(cell));
        let refusing = if is_dfa {
            met.filter(|(_, output)| *output == Output::REJECT).min_by(|a, b| shortlex(a.0, b.0))
        } else {
            met.next_back()
        };
        refusing.map_or(&[], |&(word, _)| word)
    }

    fn name(&mut self, merger: &Merger, state: NodeId) -> Word {
        let least = self.words(merger).names.get(&state).copied();
        self.prefixes().word(least.unwrap_or(0))
    }

    fn prefixes(&mut self) -> &Prefixes {
        self.prefixes.get_or_insert_with(|| Prefixes::of(self.sample, self.scope))
    }

    fn states(&mut self, merger: &Merger) -> Vec<NodeId> {
        let tree = merger.tree();
        self.prefixes().states(ROOT, |state, input| tree[tree.step(state, input).edge])
    }

    fn words(&mut self, merger: &Merger) -> &Words<'a> {
        let words = self.words.take().unwrap_or_else(|| Words {
            names: self.states(merger).into_iter().enumerate().rev().map(|(p, s)| (s, p)).collect(),
            witnesses: witnesses(self.sample, merger),
        });
        self.words.insert(words)
    }

    fn partition(&mut self, merger: &Merger, cut: (usize, usize)) -> Partition {
        let representatives = representatives(self.states(merger));
        let mut partition = self.prefixes().partition(&representatives, cut);
        let blocks = representatives
            .iter()
            .enumerate()
            .filter(|&(word, &representative)| word == representative)
            .count();
        if blocks == partition.blocks.len() {
            let (tree, signature) = (merger.tree(), self.sample.signature());
            let start = (ROOT, Cell::label(ROOT));
            let ends = self.prefixes().states(start, |(state, _), input| {
                let step = tree.step(state, input);
                (tree[step.edge], step.label)
            });
            let output = |word: usize| output(tree[ends[word].1], signature);
            partition.machine = self.prefixes().machine(&representatives, signature, output);
        }
        partition
    }
}

fn witnesses<'a>(sample: &'a Sample, merger: &Merger) -> FxHashMap<Cell, (&'a [Symbol], Output)> {
    let mut witnesses = FxHashMap::default();
    for example in sample.iter() {
        for (cell, new) in merger.tree().label_cells(example).zip(example.labelled_prefixes()) {
            let least: &mut (&[Symbol], Output) = witnesses.entry(cell).or_insert(new);
            if shortlex(new.0, least.0).is_lt() {
                *least = new;
            }
        }
    }
    witnesses
}
