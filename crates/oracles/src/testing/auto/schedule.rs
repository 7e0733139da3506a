//! Which kind of test comes next.

use std::hash::BuildHasher;

use automata_core::{Budget, Profile, Result, Word};
use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::analysis::Analysis;
use super::coverage::Coverage;
use super::earlier_states::EarlierStates;
use super::effort::Quota;
use super::near_miss::near_miss;
use super::options::AutoOptions;
use super::short_words::short_words;
use super::sweep::Sweep;
use super::walk::Walker;

/// Most searches end within this many symbols, and the walks end them soonest. So the other kinds
/// of test wait that long, or for this share of the quota if that is less.
const WALKS_ALONE: f64 = 3500.0;
const LATEST_START: f64 = 0.1;

/// A kind of test, and its part in a search.
#[derive(Clone, Copy, Debug)]
struct Turn {
    kind: TestKind,
    /// Its symbols, for each symbol of the walks.
    share: f64,
    /// The symbols that the walks spend before it starts.
    delay: f64,
    spent: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TestKind {
    Walk,
    Sweep,
    NearMiss,
    ShortWord,
    EarlierState,
}

impl TestKind {
    /// Whether all tests of this kind are run, on top of the quota.
    fn is_extra(self) -> bool {
        matches!(self, Self::ShortWord | Self::EarlierState)
    }
}

/// A reset, and the word's symbols.
fn cost(test: &Word) -> u64 {
    test.len() as u64 + 1
}

/// Notes a word of an earlier state, and says whether to try it. It is tried again only if the
/// hypothesis now predicts other outputs.
fn is_new(word: &Word, analysis: &Analysis, coverage: &mut Coverage) -> bool {
    let outputs = analysis.machine.trace(word).collect_vec();
    analysis.machine.signature().check_word(word).is_ok()
        && coverage.mark_tried(FxBuildHasher.hash_one((word, outputs)))
}

/// The tests of one search.
pub(super) struct Schedule<'a> {
    analysis: &'a Analysis,
    notable_words: &'a [Word],
    quota: Quota,
    rng: Rng,
    turns: Vec<Turn>,
    walker: Walker<'a>,
    sweep: Sweep<'a>,
    short_words: Box<dyn Iterator<Item = Word> + 'a>,
    earlier_words: Box<dyn Iterator<Item = Word> + 'a>,
    tests: u64,
    /// The resets and symbols so far, without those of the extra kinds.
    symbols: u64,
    /// Those of the short words so far, and of all of them.
    short_symbols: (u64, u64),
}

impl<'a> Schedule<'a> {
    pub(super) fn new(
        analysis: &'a Analysis,
        notable_words: &'a [Word],
        earlier_states: &'a [EarlierStates],
        options: AutoOptions,
        quota: Quota,
        profile: Profile,
        mut rng: Rng,
    ) -> Self {
        let has_inputs = !analysis.machine.inputs().is_empty();
        let latest_start = LATEST_START * quota.symbols as f64;
        let turn = |kind, share| {
            let delay = match kind {
                TestKind::Walk | TestKind::EarlierState => 0.0,
                // A hypothesis with one output has nothing to guide the other tests.
                TestKind::ShortWord if analysis.has_one_output() => f64::MIN,
                _ => WALKS_ALONE.min(latest_start),
            };
            Turn { kind, share, delay, spent: 0 }
        };
        // Walks are guided by outputs, so a silent machine is better searched in order.
        let sweep_share = 0.5 + 2.0 * f64::from(analysis.silent_path);
        let turns = [
            (options.short_words || !has_inputs, turn(TestKind::ShortWord, 1.0)),
            (has_inputs, turn(TestKind::Walk, 1.0)),
            (has_inputs && options.sweep, turn(TestKind::Sweep, sweep_share)),
            (has_inputs && options.near_misses, turn(TestKind::NearMiss, 0.4)),
            (!earlier_states.is_empty(), turn(TestKind::EarlierState, 0.15)),
        ];
        let mut all_short_symbols = 0;
        if options.short_words && quota.ends_in_acceptance {
            all_short_symbols = short_words(analysis, quota.short_words).map(|it| cost(&it)).sum();
        }
        Self {
            short_symbols: (0, all_short_symbols),
            turns: turns.into_iter().filter_map(|(is_on, turn)| is_on.then_some(turn)).collect(),
            walker: Walker::new(analysis, rng.fork(), options, profile.whole_words),
            sweep: Sweep::new(analysis, rng.fork(), profile.whole_words),
            short_words: Box::new(short_words(analysis, quota.short_words)),
            earlier_words: Box::new(earlier_states.iter().flat_map(EarlierStates::words)),
            analysis,
            notable_words,
            quota,
            rng,
            tests: 0,
            symbols: 0,
        }
    }

    /// The resets and symbols so far.
    pub(super) fn symbols(&self) -> u64 {
        self.symbols
    }

    /// How much is done, and of how much.
    pub(super) fn progress(&self) -> (u64, u64) {
        if self.quota.tests == u64::MAX {
            let (short, all_short) = self.short_symbols;
            let done = self.symbols.min(self.quota.symbols) + short.min(all_short);
            (done, self.quota.symbols.saturating_add(all_short))
        } else {
            (self.tests, self.quota.tests)
        }
    }

    /// A test of the kind that is furthest behind its share, unless the quota is met.
    pub(super) fn next_test(
        &mut self,
        coverage: &mut Coverage,
        budget: &Budget,
    ) -> Result<Option<Word>> {
        loop {
            if self.tests >= self.quota.tests {
                self.turns.retain(|turn| turn.kind == TestKind::EarlierState);
            } else if self.symbols >= self.quota.symbols {
                self.turns.retain(|turn| turn.kind.is_extra());
            }
            let due = |turn: &Turn| turn.delay + turn.spent as f64 / turn.share;
            let Some(turn) = self.turns.iter_mut().min_by(|a, b| due(a).total_cmp(&due(b))) else {
                return Ok(None);
            };
            let kind = turn.kind;
            let test = match kind {
                TestKind::Walk => Some(self.walker.next_test(coverage, turn.spent)),
                TestKind::Sweep => self.sweep.next_test(coverage, budget)?,
                TestKind::NearMiss => {
                    Some(near_miss(self.analysis, self.notable_words, &mut self.rng))
                }
                TestKind::ShortWord => self.short_words.next(),
                TestKind::EarlierState => match self.earlier_words.next() {
                    Some(word) if !is_new(&word, self.analysis, coverage) => {
                        // Many models have the same words, so this can go on for long.
                        budget.check_time()?;
                        continue;
                    }
                    word => word,
                },
            };
            let Some(test) = test else {
                self.turns.retain(|turn| turn.kind != kind);
                continue;
            };
            turn.spent += cost(&test);
            self.tests += u64::from(kind != TestKind::EarlierState);
            match kind {
                TestKind::ShortWord => self.short_symbols.0 += cost(&test),
                TestKind::EarlierState => {}
                _ => self.symbols += cost(&test),
            }
            return Ok(Some(test));
        }
    }
}
