//! The models that a system may be, run side by side.

use std::hash::BuildHasher;

use automata_core::{
    Alphabet, Budget, Kind, Machine, Output, Result, Signature, StateId, Symbol, Word,
};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// What can be done to a system, each at a cost of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Reset,
    Give(Symbol),
}

/// Where one candidate stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub(super) candidate: u32,
    /// `None` before the first reset, and after an input about which the candidate says nothing.
    pub(super) state: Option<StateId>,
}

/// Models that behave the same on the system's inputs.
struct Candidate {
    machine: Machine,
    models: Vec<usize>,
    /// Whether it says what each input does.
    has_input: Vec<bool>,
    /// What its outputs are among those of all candidates.
    outputs: Vec<Output>,
}

pub(super) struct Candidates {
    candidates: Vec<Candidate>,
    pub(super) inputs: Alphabet,
    outputs: Alphabet<Output>,
}

impl Candidates {
    pub(super) fn new(models: &[Machine], inputs: &Alphabet, budget: &Budget) -> Result<Self> {
        let (mut candidates, mut outputs) = (Vec::<Candidate>::new(), Alphabet::new());
        let mut by_hash = FxHashMap::<_, Vec<usize>>::default();
        for (index, model) in models.iter().enumerate() {
            budget.check_time()?;
            if !inputs.is_empty() && inputs.names().all(|name| model.inputs().get(name).is_none()) {
                continue;
            }
            let has = |name| model.kind() == Kind::Dfa || model.inputs().get(name).is_some();
            let has_input = inputs.names().map(has).collect();
            let machine = model.with_inputs(inputs).complete().minimize();
            let steps = machine.transitions().map(|it| (it.to, machine.outputs().name(it.output)));
            let alike = by_hash.entry(FxBuildHasher.hash_one(steps.collect_vec())).or_default();
            let is_same = |it: &Candidate| it.machine == machine && it.has_input == has_input;
            if let Some(&known) = alike.iter().find(|&&known| is_same(&candidates[known])) {
                candidates[known].models.push(index);
                continue;
            }
            alike.push(candidates.len());
            candidates.push(Candidate {
                outputs: machine.outputs().names().map(|name| outputs.intern(name)).collect(),
                models: vec![index],
                machine,
                has_input,
            });
        }
        Ok(Self { candidates, inputs: inputs.clone(), outputs })
    }

    /// A shortest word from the start that tells two candidates apart, over the inputs of both.
    pub(super) fn difference(&self, pair: [Position; 2]) -> Option<Word> {
        let pair = pair.map(|position| &self.candidates[position.candidate as usize]);
        let is_shared = |input: &Symbol| pair.iter().all(|it| it.has_input[input.index()]);
        let shared = self.inputs.iter().filter(is_shared).map(|it| self.inputs.name(it)).collect();
        let [first, second] = pair.map(|it| it.machine.with_inputs(&shared));
        self.inputs.word(first.difference(&second).ok()??.word).ok()
    }

    /// Every candidate, before the first reset.
    pub(super) fn all(&self) -> Vec<Position> {
        (0..self.candidates.len() as u32)
            .map(|candidate| Position { candidate, state: None })
            .collect()
    }

    /// The positions of a candidate's models among those that were given.
    pub(super) fn models(&self, position: &Position) -> &[usize] {
        &self.candidates[position.candidate as usize].models
    }

    /// The number of models. Each is taken to be as likely as any other.
    pub(super) fn weight(&self, positions: &[Position]) -> f64 {
        positions.iter().map(|position| self.models(position).len()).sum::<usize>() as f64
    }

    /// An output of the system in the numbering of the predictions, if any candidate has it.
    pub(super) fn translate(&self, output: Output, system: &Signature) -> Option<Output> {
        if system.outputs().contains(output) {
            self.outputs.get(system.outputs().name(output))
        } else {
            Some(Output::UNDEFINED)
        }
    }

    /// Moves each position on, and returns the output that each predicts, if it predicts any.
    pub(super) fn advance(
        &self,
        positions: &mut [Position],
        action: Action,
    ) -> Vec<Option<Output>> {
        let advance = |position: &mut Position| {
            let Candidate { machine, has_input, outputs, .. } =
                &self.candidates[position.candidate as usize];
            let (to, output) = match (action, position.state.take()) {
                (Action::Reset, _) => (StateId::INITIAL, machine.state_output(StateId::INITIAL)),
                (Action::Give(input), Some(from)) if has_input[input.index()] => {
                    machine.step(from, input)
                }
                _ => return None,
            };
            position.state = Some(to);
            Some(outputs.get(output.index()).copied().unwrap_or(Output::UNDEFINED))
        };
        positions.iter_mut().map(advance).collect()
    }
}

/// For each output that is predicted, the positions that it would leave.
pub(super) fn outcomes(
    positions: &[Position],
    predictions: &[Option<Output>],
) -> Vec<Vec<Position>> {
    let mut sorted = predictions.iter().copied().zip(positions.iter().copied()).collect_vec();
    sorted.sort_by_key(|&(prediction, _)| prediction);
    // Those that predict nothing come first, and are left by every output.
    let (silent, others) = sorted.split_at(sorted.partition_point(|it| it.0.is_none()));
    let left_by = |agreeing: &[(_, Position)]| {
        let left = agreeing.iter().merge_by(silent, |a, b| a.1.candidate < b.1.candidate);
        left.map(|&(_, position)| position).collect()
    };
    others.chunk_by(|a, b| a.0 == b.0).map(left_by).collect()
}
