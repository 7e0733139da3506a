//! Keeping to the budget, and telling the observer about merges in words.

use automata_core::event::{Partition, Verdict};
use automata_core::{
    Error, Event, Inferred, Kind, Machine, Output, Result, Sample, Statistics, Supervisor, Symbol,
    Word, shortlex,
};
use rustc_hash::FxHashMap;

use super::fold::Trials;
use super::labels::{Evidence, output, whole_bits};
use super::merger::Merger;
use super::prefixes::{Prefixes, Scope, leaders};
use super::tree::{Cell, LABEL, NodeId, ROOT};

/// Stands between a learner and its supervisor. Unless the observer wants every step, it does no
/// work on the sample.
pub(super) struct Narrator<'a, 's> {
    supervisor: &'a mut Supervisor<'s>,
    sample: &'a Sample,
    scope: Scope,
    limits_states: bool,
    prefixes: Option<Prefixes>,
    /// Holds until the next merge.
    words: Option<Words<'a>>,
    trials: Trials,
}

/// The words behind the graph at one moment.
struct Words<'a> {
    /// The least prefix that reaches each state.
    names: FxHashMap<NodeId, usize>,
    /// The least word of the sample that gives each cell its label.
    witnesses: FxHashMap<Cell, (&'a [Symbol], Output)>,
}

impl<'a, 's> Narrator<'a, 's> {
    pub(super) fn new(
        sample: &'a Sample,
        scope: Scope,
        supervisor: &'a mut Supervisor<'s>,
    ) -> Self {
        let (prefixes, words, trials) = Default::default();
        Self { supervisor, sample, scope, limits_states: true, prefixes, words, trials }
    }

    /// Lets a machine outgrow the budget, for a search that may yet shrink it.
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

    /// Reports progress, and fails if the time is up.
    pub(super) fn checkpoint(&mut self, merger: &Merger) -> Result<()> {
        let states = merger.reds().len();
        self.tell(&Event::Progress { states, statistics: &Statistics::default() });
        self.supervisor.budget().check_time()
    }

    /// Promotes the blue state behind `edge`, if the budget has room for it.
    pub(super) fn promote(&mut self, merger: &mut Merger, edge: Cell) -> Result<()> {
        if self.limits_states {
            self.supervisor.budget().check_states(merger.reds().len() + 1)?;
        }
        if self.wants_steps() {
            let word = self.name(merger, merger.tree()[edge]);
            self.tell(&Event::Promoted { word: &word });
        }
        merger.promote(edge);
        Ok(())
    }

    /// Merges the blue state behind `edge` into `red`, and says whether that was possible.
    pub(super) fn merge(&mut self, merger: &mut Merger, red: NodeId, edge: Cell) -> bool {
        if self.wants_steps() {
            self.tell_trial(merger, red, edge, |_| Verdict::Kept);
        }
        let merged = merger.merge(red, edge).is_some();
        if merged {
            self.words = None;
            self.show_partition(merger);
        }
        merged
    }

    /// Tells how the merge with each of `reds` fares: its evidence, or the word that refuses it.
    pub(super) fn tell_trials<'r>(
        &mut self,
        merger: &Merger,
        reds: impl IntoIterator<Item = &'r NodeId>,
        edge: Cell,
    ) {
        for &red in reds {
            if !self.wants_steps() {
                return;
            }
            self.tell_trial(merger, red, edge, |evidence| Verdict::Scored(whole_bits(evidence)));
        }
    }

    /// Shows which prefixes share a state.
    pub(super) fn show_partition(&mut self, merger: &Merger) {
        if let Some(cut) = self.supervisor.wants_steps() {
            let partition = self.partition(merger, cut);
            self.tell(&Event::Partition(&partition));
        }
    }

    /// The result of a run that ended in this way.
    pub(super) fn conclude(&mut self, merger: &Merger, ending: Result<()>) -> Result<Inferred> {
        let inferred = match ending {
            Ok(()) => Inferred::new(merger.red_machine()?, None),
            Err(Error::Stopped(limit)) => Inferred::new(merger.unfinished_machine()?, Some(limit)),
            Err(error) => return Err(error),
        };
        self.offer(&inferred.machine);
        Ok(inferred)
    }

    pub(super) fn offer(&mut self, machine: &Machine) {
        self.tell(&Event::Hypothesis { machine, statistics: &Statistics::default() });
    }

    fn tell_trial(
        &mut self,
        merger: &Merger,
        red: NodeId,
        edge: Cell,
        verdict_if_possible: impl Fn(Evidence) -> Verdict<'a>,
    ) {
        let (tree, weights) = (merger.tree(), merger.weights());
        let verdict = match self.trials.run(tree, red, edge, weights) {
            Ok(evidence) => verdict_if_possible(evidence),
            Err(_) => Verdict::Refused(self.refusing_word(merger)),
        };
        let (red, blue) = (self.name(merger, red), self.name(merger, tree[edge]));
        self.tell(&Event::Merge { red: &red, blue: &blue, verdict });
    }

    /// Of the words that the latest trial brought to one state, a negative one of a DFA, and otherwise
    /// the one that came last, whose output the state does not have.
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
        let leaders = leaders(self.states(merger));
        let mut partition = self.prefixes().partition(&leaders, cut);
        let blocks = leaders.iter().enumerate().filter(|&(word, &leader)| word == leader).count();
        if blocks == partition.blocks.len() {
            let (tree, signature) = (merger.tree(), self.sample.signature());
            let start = (ROOT, Cell::new(ROOT, LABEL));
            let ends = self.prefixes().states(start, |(state, _), input| {
                let step = tree.step(state, input);
                (tree[step.edge], step.label)
            });
            let output = |word: usize| output(tree[ends[word].1], signature);
            partition.machine = self.prefixes().machine(&leaders, signature, output);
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
