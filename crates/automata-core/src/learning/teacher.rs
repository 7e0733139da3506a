//! The teacher, through which learners and testers ask the system and tell the observer.

use std::fmt;

use super::counter::describe_counter;
use super::{Statistics, Supervisor};
use crate::{
    Budget, Cost, Error, Event, Example, Fan, Machine, NodeId, ObservationTree, Output, Profile,
    Query, Result, Signature, Symbol, System, Word,
};

/// A simulated system answers too fast to read the clock for each query. It is read after this many
/// resets and symbols, since one query may be long.
const SIMULATED_COST_PER_BUDGET_CHECK: u64 = 16_384;
/// Later tests of a long round would cost the learner more time and memory than they save.
const MOST_SHARED_TESTS: usize = 5_000;

/// With more noise than this, too many tests pass by a wrong answer to learn from them.
const MOST_NOISE_TO_SHARE: f64 = 0.015;

/// Answers a learner's queries from a [`System`], counts them, holds them to the budget, and
/// passes events on to the observer.
///
/// Every method that asks fails as the system does, or with [`Error::Stopped`].
pub struct Teacher<'a> {
    system: &'a mut dyn System,
    supervisor: Supervisor<'a>,
    /// The counts, without what has been spent since the last change of phase.
    statistics: Statistics,
    /// What had been spent at the last change between learning and testing.
    spent_at_phase_start: Cost,
    /// The system's count from before this run.
    spent_before: Cost,
    /// What was asked, which is the cost of a system that does not count its own.
    asked: Cost,
    testing: bool,
    states: usize,
    /// Whether the observer has been told that the model grows like a counter.
    has_named_counter: bool,
    is_simulated: bool,
    next_budget_check: u64,
    /// `None` unless the learner wants them.
    shared_tests: Option<Vec<(Word, Vec<Output>)>>,
}

impl<'a> Teacher<'a> {
    /// A teacher with no budget and no observer, to drive a learner by hand.
    pub fn new(system: &'a mut dyn System) -> Self {
        Self::supervised(system, Supervisor::default())
    }

    /// A teacher with a budget and an observer.
    pub fn supervised(system: &'a mut dyn System, supervisor: Supervisor<'a>) -> Self {
        Self {
            spent_before: system.cost().unwrap_or_default(),
            is_simulated: system.profile().simulated,
            system,
            supervisor,
            statistics: Statistics::default(),
            spent_at_phase_start: Cost::default(),
            asked: Cost::default(),
            testing: false,
            states: 0,
            has_named_counter: false,
            next_budget_check: 0,
            shared_tests: None,
        }
    }

    /// The system's kind, inputs, and outputs seen so far.
    #[inline]
    pub fn signature(&self) -> &Signature {
        self.system.signature()
    }

    /// How the system is best asked. Its `repeats` rise if it turns out to be noisy.
    pub fn profile(&self) -> Profile {
        self.system.profile()
    }

    /// The answers so far, if a cache keeps them. They are for reports only: what is asked must not
    /// depend on what is cached, or a resumed run would ask new questions.
    pub fn observations(&self) -> Option<&ObservationTree> {
        self.system.observations()
    }

    /// The last output of `prefix` followed by `suffix`.
    pub fn ask(&mut self, prefix: &[Symbol], suffix: &[Symbol]) -> Result<Output> {
        let mut answers = Vec::with_capacity(1);
        self.answer(&[Query::new(prefix, suffix)], &mut answers)?;
        Ok(answers[0])
    }

    /// As [`System::answer`]. One batch is faster than many calls, and can run in parallel.
    pub fn answer(&mut self, queries: &[Query<'_>], answers: &mut Vec<Output>) -> Result<()> {
        let before = answers.len();
        self.in_allowed_parts(queries, |system, part| system.answer(part, answers))?;
        self.check_batch(&answers[before..], queries.len())
    }

    /// As [`System::answer_fans`]: the fastest way to ask a table's cells.
    pub fn answer_fans(&mut self, fans: &[Fan<'_>], answers: &mut Vec<Output>) -> Result<()> {
        let Cost { resets, symbols } = Fan::cost(fans);
        let words = resets as usize;
        if words == 0 || words > self.allowance()? {
            return self.answer(&Fan::flatten(fans), answers);
        }
        let before = answers.len();
        self.count(words, symbols as usize);
        self.system.answer_fans(fans, answers)?;
        self.check_batch(&answers[before..], words)
    }

    /// As [`System::trace`].
    pub fn trace(&mut self, queries: &[Query<'_>], traces: &mut Vec<Output>) -> Result<()> {
        let before = traces.len();
        self.in_allowed_parts(queries, |system, part| system.trace(part, traces))?;
        if let Some(&initial) = traces.get(before) {
            self.signature().check_initial_output(initial)?;
        }
        self.check_batch(&traces[before..], queries.iter().map(|query| query.len() + 1).sum())
    }

    /// As [`System::run`]: starts a query, which [`step`](Self::step) can go on with.
    pub fn run(&mut self, word: &[Symbol]) -> Result<Output> {
        self.allowance()?;
        self.count(1, word.len());
        let output = self.system.run(word)?;
        if word.is_empty() {
            self.signature().check_initial_output(output)?;
        }
        self.signature().check_outputs(&[output])?;
        Ok(output)
    }

    /// As [`System::step`].
    #[inline]
    pub fn step(&mut self, input: Symbol) -> Result<Output> {
        self.asked.symbols += 1;
        let output = self.system.step(input)?;
        self.signature().check_outputs(&[output])?;
        Ok(output)
    }

    /// As [`System::steps`].
    pub fn steps(&mut self, inputs: &[Symbol], outputs: &mut Vec<Output>) -> Result<()> {
        let before = outputs.len();
        self.asked.symbols += inputs.len() as u64;
        self.system.steps(inputs, outputs)?;
        self.check_batch(&outputs[before..], inputs.len())
    }

    /// The output of `word`, for which the system gave `answer` where the hypothesis has `expected`.
    /// A cache asks again, in case the answer was noise.
    pub fn verify(
        &mut self,
        word: &[Symbol],
        answer: Output,
        expected: Option<Output>,
    ) -> Result<Output> {
        Ok(self.system.verify(word, expected)?.unwrap_or(answer))
    }

    /// The system's output for an example's word, checked against the labels, which are named by
    /// `signature`.
    ///
    /// # Errors
    /// [`Error::WrongExample`] if they disagree.
    pub fn confirm(&mut self, example: Example<'_>, signature: &Signature) -> Result<Output> {
        let mut last = None;
        for (word, label) in example.labelled_prefixes() {
            let mut answer = self.ask(word, &[])?;
            if !self.signature().same_output(answer, signature, label) {
                answer = self.verify(word, answer, None)?;
            }
            last = Some(answer);
            if self.signature().translate(label, signature) != Some(answer) {
                return Err(Error::WrongExample {
                    word: self.signature().inputs().spell(word),
                    label: signature.outputs().name(label).into(),
                    answer: self.signature().outputs().name(answer).into(),
                });
            }
        }
        last.map_or_else(|| self.ask(example.word, &[]), Ok)
    }

    /// Runs `ask`, whose words are tests. A cache need not keep them all, and asks each only once,
    /// so call [`verify`](Self::verify) for an answer that the hypothesis does not predict.
    pub fn asking_once<T>(&mut self, ask: impl FnOnce(&mut Self) -> T) -> T {
        self.system.set_asking_once(true);
        let result = ask(self);
        self.system.set_asking_once(false);
        result
    }

    /// Lets the learner hear of a test that an equivalence oracle ran: its word, and the outputs of
    /// its longest prefixes, as in an [`Example`].
    pub fn share_test(&mut self, word: &[Symbol], outputs: &[Output]) {
        if let Some(tests) = &mut self.shared_tests
            && tests.len() < MOST_SHARED_TESTS
        {
            let is_noisy = self.system.noise().is_some_and(|it| it.rate() > MOST_NOISE_TO_SHARE);
            let outputs = if is_noisy { &[] } else { outputs };
            tests.push((word.to_vec(), outputs.to_vec()));
        }
    }

    /// Hands over the tests shared since the last call. None are kept before the first call.
    pub fn take_shared_tests(&mut self, mut take: impl FnMut(Example<'_>)) {
        for (word, outputs) in self.shared_tests.replace(Vec::new()).unwrap_or_default() {
            take(Example { word: &word, outputs: &outputs });
        }
    }

    /// Checks that the budget allows this many states. A learner calls it before it adds any, so
    /// that a system with no finite model does not use up the memory.
    ///
    /// # Errors
    /// [`Error::Stopped`] if the budget does not allow that many.
    pub fn allow_states(&mut self, states: usize) -> Result<()> {
        self.budget().check_states(states)?;
        if states > self.states && !self.is_simulated && !self.has_named_counter {
            self.look_for_counter(states);
        }
        self.states = states;
        Ok(())
    }

    /// The newest word in the cache is the one that has just shown a new state.
    fn look_for_counter(&mut self, states: usize) {
        let Some(tree) = self.observations() else { return };
        let newest = tree.word(NodeId::new(tree.node_count() - 1));
        if let Some(note) = describe_counter(&newest, states, self.signature().inputs()) {
            self.has_named_counter = true;
            self.tell(&Event::Note(&note));
        }
    }

    /// The limits of the run, for a learner that computes long without asking.
    pub fn budget(&self) -> &Budget {
        self.supervisor.budget()
    }

    /// As [`Supervisor::wants_steps`].
    #[inline]
    pub fn wants_steps(&self) -> Option<(usize, usize)> {
        self.supervisor.wants_steps()
    }

    /// Passes an event on to the observer, if there is one.
    pub fn tell(&mut self, event: &Event<'_>) {
        self.supervisor.tell(event, self.system.signature());
    }

    /// Tells the observer of a hypothesis. A [`Session`](super::Session) does so for each round.
    pub fn offer(&mut self, machine: &Machine) {
        self.states = machine.state_count();
        self.tell(&Event::Hypothesis { machine, statistics: &self.statistics() });
    }

    /// Counts examples that were checked against the hypothesis instead of the system.
    pub fn count_bookkeeping_queries(&mut self, queries: u64) {
        self.statistics.bookkeeping_queries += queries;
    }

    /// Counts questions put to an inverse-query oracle.
    pub fn count_inverse_queries(&mut self, queries: u64) {
        self.statistics.inverse_queries += queries;
    }

    /// The counts so far.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = Statistics { noise: self.system.noise(), ..self.statistics };
        let phase = if self.testing { &mut statistics.testing } else { &mut statistics.learning };
        *phase += self.spent() - self.spent_at_phase_start;
        statistics
    }

    /// Runs one round's equivalence query, and counts what it asks as testing.
    pub fn as_testing<T>(&mut self, test: impl FnOnce(&mut Self) -> T) -> T {
        self.statistics.rounds += 1;
        self.switch_phase();
        let result = test(self);
        self.switch_phase();
        result
    }

    fn switch_phase(&mut self) {
        self.statistics = self.statistics();
        self.spent_at_phase_start = self.spent();
        self.testing = !self.testing;
    }

    fn spent(&self) -> Cost {
        self.system.cost().map_or(self.asked, |cost| cost - self.spent_before)
    }

    fn in_allowed_parts(
        &mut self,
        mut queries: &[Query<'_>],
        mut ask: impl FnMut(&mut dyn System, &[Query<'_>]) -> Result<()>,
    ) -> Result<()> {
        while !queries.is_empty() {
            let part;
            (part, queries) = queries.split_at(self.allowance()?.min(queries.len()));
            self.count(part.len(), part.iter().map(Query::len).sum());
            ask(self.system, part)?;
        }
        Ok(())
    }

    /// How many queries may be asked now.
    fn allowance(&mut self) -> Result<usize> {
        if self.asked.total() >= self.next_budget_check {
            let pause = if self.is_simulated { SIMULATED_COST_PER_BUDGET_CHECK } else { 1 };
            self.next_budget_check = self.asked.total() + pause;
            self.budget().check_time()?;
            self.tell(&Event::Progress { states: self.states, statistics: &self.statistics() });
        }
        self.budget().queries_left(self.spent())
    }

    fn check_batch(&self, outputs: &[Output], expected: usize) -> Result<()> {
        if outputs.len() != expected {
            return Err(Error::system(
                "the system gave the wrong number of answers to a batch of queries",
            ));
        }
        self.signature().check_outputs(outputs)
    }

    fn count(&mut self, queries: usize, symbols: usize) {
        self.asked += Cost { resets: queries as u64, symbols: symbols as u64 };
        if !self.testing {
            self.statistics.membership_queries += queries as u64;
        }
    }
}

impl fmt::Debug for Teacher<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Teacher").field("statistics", &self.statistics()).finish_non_exhaustive()
    }
}
