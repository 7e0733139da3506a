//! Turns an automaton into an expression by removing one state after another.

use std::collections::{BTreeMap, BTreeSet};

use automata_core::{Machine, StateId};

use super::automata::accepts;
use super::expression::Expression;

const MOST_STATES: usize = 5000;
/// An attempt is given up when the expressions that it has made are this long together.
const MOST_WORK: usize = 5_000_000;
/// Other orders of the states are tried until this much work is done, or this many were tried.
const WORK_FOR_RETRIES: usize = 300_000;
const MOST_ATTEMPTS: u64 = 40;

/// The shortest expression that is found for a minimal DFA, or for its language read backwards.
pub(super) fn shortest(
    dfa: &Machine,
    is_reversed: bool,
    fits: impl Fn(&Expression) -> bool,
) -> Option<Expression> {
    if dfa.state_count() > MOST_STATES {
        return None;
    }
    let graph = Graph::of(dfa, is_reversed, &fits)?;
    let (mut found, mut work) = (Vec::new(), 0);
    for attempt in 0..MOST_ATTEMPTS {
        let (mut graph, mut rng) = (graph.clone(), fastrand::Rng::with_seed(attempt));
        found.extend(graph.reduce(|| if attempt == 0 { 1 } else { rng.usize(1..8) }, &fits));
        work += graph.work;
        if work > WORK_FOR_RETRIES {
            break;
        }
    }
    found.into_iter().min_by_key(Expression::len)
}

/// An automaton with expressions on its edges. Its last two nodes are the start and the end.
#[derive(Clone)]
struct Graph {
    targets: Vec<BTreeMap<usize, Expression>>,
    sources: Vec<BTreeSet<usize>>,
    work: usize,
}

impl Graph {
    /// The graph of a DFA, unless its labels alone are too much.
    fn of(dfa: &Machine, is_reversed: bool, fits: impl Fn(&Expression) -> bool) -> Option<Self> {
        let states = dfa.state_count();
        let (targets, sources) =
            (vec![BTreeMap::new(); states + 2], vec![BTreeSet::new(); states + 2]);
        let mut graph = Self { targets, sources, work: 0 };
        let (start, end) = if is_reversed { (states + 1, states) } else { (states, states + 1) };
        let mut work = 0;
        let mut add = |from, to, label| {
            let (from, to) = if is_reversed { (to, from) } else { (from, to) };
            let label = graph.add(from, to, label);
            work += label.len();
            (fits(label) && work <= MOST_WORK).then_some(())
        };
        add(start, 0, Expression::empty_word())?;
        for state in dfa.states().filter(|&state| accepts(dfa, state)) {
            add(state.index(), end, Expression::empty_word())?;
        }
        let is_dead = |&state: &StateId| {
            !accepts(dfa, state) && dfa.inputs().iter().all(|it| dfa.successor(state, it) == state)
        };
        let dead = dfa.states().find(is_dead);
        for step in dfa.transitions() {
            // The labels into the dead state are dropped with it, so they need not be built.
            let label = match Some(step.to) == dead {
                true => Expression::empty_word(),
                false => Expression::input(dfa.inputs().name(step.input)),
            };
            add(step.from.index(), step.to.index(), label)?;
        }
        Some(graph)
    }

    fn add(&mut self, from: usize, to: usize, label: Expression) -> &Expression {
        self.sources[to].insert(from);
        let edge = self.targets[from].entry(to).and_modify(|known| *known = known.or(&label));
        edge.or_insert(label)
    }

    /// Removes the states, the one that adds least first. Each one's cost is multiplied by `noise`.
    fn reduce(
        &mut self,
        mut noise: impl FnMut() -> usize,
        fits: impl Fn(&Expression) -> bool,
    ) -> Option<Expression> {
        let states = self.targets.len() - 2;
        let mut costs: Vec<_> = (0..states).map(|state| self.cost(state) * noise()).collect();
        let mut queue: BTreeSet<_> = costs.iter().copied().zip(0..).collect();
        while let Some((_, state)) = queue.pop_first() {
            for neighbour in self.remove(state, &fits)? {
                if neighbour < states && queue.remove(&(costs[neighbour], neighbour)) {
                    costs[neighbour] = self.cost(neighbour) * noise();
                    queue.insert((costs[neighbour], neighbour));
                }
            }
        }
        self.targets[states].remove(&(states + 1))
    }

    /// The text that removing a state would write, after Delgado and Morais. A dead state is free.
    fn cost(&self, state: usize) -> usize {
        let sum = |(edges, text), label: &Expression| (edges + 1, text + label.len());
        let sources = self.sources[state].iter().filter(|&&from| from != state);
        let (ins, in_text) = sources.map(|&from| &self.targets[from][&state]).fold((0, 0), sum);
        let targets = self.targets[state].iter().filter(|(to, _)| **to != state);
        let (outs, out_text) = targets.map(|(_, label)| label).fold((0, 0), sum);
        if ins == 0 || outs == 0 {
            return 0;
        }
        let loop_text = self.targets[state].get(&state).map_or(0, Expression::len);
        let added = in_text * (outs - 1) + out_text * (ins - 1) + loop_text * (ins * outs - 1);
        // Of states that add nothing, those with short labels go first, so long chains stay quick.
        added * 64 + (in_text + out_text).min(63) + 1
    }

    /// Leads every path around the state. Returns its neighbours, unless an expression grew too large.
    fn remove(
        &mut self,
        state: usize,
        fits: impl Fn(&Expression) -> bool,
    ) -> Option<BTreeSet<usize>> {
        let mut targets = std::mem::take(&mut self.targets[state]);
        let mut sources = std::mem::take(&mut self.sources[state]);
        sources.remove(&state);
        let inside = targets.remove(&state).map_or_else(Expression::empty_word, |it| it.star());
        for &to in targets.keys() {
            self.sources[to].remove(&state);
        }
        for &from in &sources {
            let entry = self.targets[from].remove(&state)?.then(&inside);
            for (&to, exit) in &targets {
                let label = self.add(from, to, entry.then(exit)).clone();
                self.work += label.len();
                if !fits(&label) || self.work > MOST_WORK {
                    return None;
                }
            }
        }
        sources.extend(targets.keys());
        Some(sources)
    }
}
