//! Counting what a cache would save, for a system that is faster to ask than to remember.

mod word_set;

use std::cell::OnceCell;

use automata_core::{
    Cost, Error, Fan, Kind, Limit, NodeId, ObservationTree, Output, Profile, Query, Result,
    Signature, Symbol, System,
};

use word_set::{Position, WordSet};

/// How many of the shortest words [`System::observations`] shows.
const OBSERVED_WORDS: usize = 1000;

/// Reports the cost that a [`Simulator`](crate::Simulator) would have behind a [`Cache`](crate::Cache).
///
/// It keeps only which words were asked, and simulates each answer again. That is several times as
/// fast, in a fraction of the memory. Its observations are only the 1,000 shortest words, so a
/// tester that reads them needs a real cache.
///
/// ```
/// use automata_core::{Kind, random::RandomMachine};
/// use oracles::{Cost, SimulatedCache, Simulator, Symbol, System};
///
/// let target = RandomMachine::new(Kind::Mealy, 10, 2).generate(1);
/// let mut system = SimulatedCache::new(Simulator::new(target));
/// let a = Symbol::new(0);
/// system.run(&[a, a])?;
/// system.run(&[a])?;
/// system.run(&[a, a, a])?;
/// assert_eq!(system.cost(), Some(Cost { resets: 1, symbols: 3 }));
/// # Ok::<(), oracles::Error>(())
/// ```
#[derive(Debug)]
pub struct SimulatedCache<S> {
    simulator: S,
    words: WordSet,
    cost: Cost,
    /// The word that the caller has given since its last reset, and its length.
    asked: (Position, usize),
    /// The lengths of the runs that can still be continued without a reset: the one at which the
    /// system stands, and those of the present batch. Each word is marked with the number of its run.
    open_runs: Vec<usize>,
    /// The number of the first open run.
    closed_runs: usize,
    observations: OnceCell<ObservationTree>,
}

impl<S: System> SimulatedCache<S> {
    /// Counts from zero.
    pub fn new(simulator: S) -> Self {
        let mut words = WordSet::new(simulator.signature().inputs().len());
        if simulator.signature().kind() == Kind::Mealy {
            words.mark_if_new(Position::ROOT, |_| 0);
        }
        Self {
            simulator,
            words,
            cost: Cost::default(),
            asked: (Position::ROOT, 0),
            open_runs: Vec::new(),
            closed_runs: 1,
            observations: OnceCell::new(),
        }
    }

    /// Counts the words that `add` gives to [`count`](Self::count) as one batch.
    #[inline]
    fn count_batch(&mut self, add: impl FnOnce(&mut Self)) -> Result<()> {
        if self.words.is_full() {
            return Err(Error::Stopped(Limit::Memory));
        }
        self.observations.take();
        let resets_before = self.cost.resets;
        add(self);
        // Several runs may have gone to several instances, so none of them is continued.
        match self.cost.resets - resets_before {
            0 => {}
            1 => self.close_runs(self.open_runs.len() - 1),
            _ => self.close_runs(self.open_runs.len()),
        }
        Ok(())
    }

    /// Counts the word that was last added, unless it was known.
    #[inline]
    fn count(&mut self, end: Position, length: usize) {
        self.words.mark_if_new(end, |extended| {
            let open = extended.and_then(|run| run.checked_sub(self.closed_runs));
            let run = open.unwrap_or_else(|| {
                self.cost.resets += 1;
                self.open_runs.push(0);
                self.open_runs.len() - 1
            });
            self.cost.symbols += (length - self.open_runs[run]) as u64;
            self.open_runs[run] = length;
            self.closed_runs + run
        });
    }

    fn close_runs(&mut self, count: usize) {
        self.open_runs.drain(..count);
        self.closed_runs += count;
    }

    fn count_queries(&mut self, queries: &[Query<'_>]) -> Result<()> {
        self.count_batch(|cache| {
            for query in queries {
                let middle = cache.words.add(Position::ROOT, query.prefix);
                let end = cache.words.add(middle, query.suffix);
                cache.count(end, query.len());
            }
        })
    }

    /// Counts the word at `start`, which has `length` symbols, followed by `suffix`.
    #[inline]
    fn go_on(&mut self, (start, length): (Position, usize), suffix: &[Symbol]) -> Result<()> {
        self.count_batch(|cache| {
            cache.asked = (cache.words.add(start, suffix), length + suffix.len());
            cache.count(cache.asked.0, cache.asked.1);
        })
    }

    fn shortest_words(&self) -> ObservationTree {
        let inputs = self.signature().inputs();
        let mut tree = ObservationTree::new(inputs.len());
        let mut positions = Vec::from_iter(self.words.find(Position::ROOT, &[]));
        for node in (0..OBSERVED_WORDS).map(NodeId::new) {
            let Some(&position) = positions.get(node.index()) else { break };
            if let Some(machine) = self.simulator.known_machine() {
                tree.set_output(node, machine.output(&tree.word(node)));
            }
            for input in inputs.iter() {
                if positions.len() < OBSERVED_WORDS
                    && let Some(child) = self.words.find(position, &[input])
                {
                    positions.push(child);
                    tree.extend(node, input);
                }
            }
        }
        tree
    }
}

impl<S: System> System for SimulatedCache<S> {
    fn signature(&self) -> &Signature {
        self.simulator.signature()
    }

    fn reset(&mut self) -> Result<Output> {
        self.run(&[])
    }

    fn step(&mut self, input: Symbol) -> Result<Output> {
        self.go_on(self.asked, &[input])?;
        self.simulator.step(input)
    }

    fn steps(&mut self, inputs: &[Symbol], outputs: &mut Vec<Output>) -> Result<()> {
        self.go_on(self.asked, inputs)?;
        self.simulator.steps(inputs, outputs)
    }

    fn run(&mut self, word: &[Symbol]) -> Result<Output> {
        self.go_on((Position::ROOT, 0), word)?;
        self.simulator.run(word)
    }

    fn answer(&mut self, queries: &[Query<'_>], answers: &mut Vec<Output>) -> Result<()> {
        self.count_queries(queries)?;
        self.simulator.answer(queries, answers)
    }

    fn answer_fans(&mut self, fans: &[Fan<'_>], answers: &mut Vec<Output>) -> Result<()> {
        self.count_batch(|cache| {
            for fan in fans.iter().filter(|fan| !fan.suffixes.is_empty()) {
                let middle = cache.words.add(Position::ROOT, fan.prefix);
                for query in fan.queries() {
                    let end = cache.words.add(middle, query.suffix);
                    cache.count(end, query.len());
                }
            }
        })?;
        self.simulator.answer_fans(fans, answers)
    }

    fn trace(&mut self, queries: &[Query<'_>], traces: &mut Vec<Output>) -> Result<()> {
        self.count_queries(queries)?;
        self.simulator.trace(queries, traces)
    }

    fn profile(&self) -> Profile {
        self.simulator.profile()
    }

    fn cost(&self) -> Option<Cost> {
        Some(self.cost)
    }

    fn observations(&self) -> Option<&ObservationTree> {
        Some(self.observations.get_or_init(|| self.shortest_words()))
    }

    fn disconnect(&mut self) {
        self.close_runs(self.open_runs.len());
    }
}
