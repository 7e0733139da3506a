//! Hopcroft's minimisation, for all kinds at once.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Machine, StateId};
use crate::{Kind, Output};

impl Machine {
    /// The smallest machine that behaves the same, in [`canonical`](Self::canonical) form.
    ///
    /// A complete DFA stays complete and a partial one loses its dead state. A Moore or Mealy
    /// machine loses the state from which every output is [`Output::UNDEFINED`].
    pub fn minimize(&self) -> Self {
        let complete = self.complete();
        let blocks = equivalent_states(&complete);
        let keeps_sink = self.kind() == Kind::Dfa && self.reaches_no_gap();
        let sink_output = self.signature.sink_output();
        let is_sink = |&state: &StateId| {
            complete.state_output(state) == sink_output
                && self.inputs().iter().all(|input| {
                    let (to, output) = complete.step(state, input);
                    output == sink_output && blocks[to.index()] == blocks[state.index()]
                })
        };
        let sink = complete.states().find(is_sink).filter(|_| !keeps_sink);
        let sink = sink.map(|state| blocks[state.index()]);
        let mut quotient = complete;
        for slot in 0..quotient.successors.len() {
            let enters_sink = Some(blocks[quotient.successors[slot].index()]) == sink;
            // A Mealy transition that shows something must stay, and so must its target.
            let shows = self.kind() == Kind::Mealy && quotient.outputs[slot] != Output::UNDEFINED;
            if enters_sink && !shows {
                quotient.successors[slot] = StateId::SINK;
            }
        }
        quotient.copy_by_class(self.inputs(), |state| StateId::new(blocks[state.index()] as usize))
    }

    fn reaches_no_gap(&self) -> bool {
        self.is_complete() || self.canonical().is_complete()
    }
}

/// The block of each state of a complete machine, where a block holds equivalent states.
fn equivalent_states(machine: &Machine) -> Vec<u32> {
    let mut partition = Partition::by_outputs(machine);
    let predecessors = Predecessors::of(machine);
    // One block can be left out of the first round, and the largest saves most.
    let largest = (0..partition.blocks.len()).max_by_key(|&block| partition.blocks[block].len());
    let mut splitters: Vec<_> =
        (0..partition.blocks.len()).filter(|&b| Some(b) != largest).collect();
    let mut members = Vec::new();
    while partition.blocks.len() < machine.states
        && let Some(splitter) = splitters.pop()
    {
        members.clear();
        members.extend_from_slice(&partition.states[partition.blocks[splitter].clone()]);
        for input in 0..machine.width {
            for &state in &members {
                for &from in predecessors.at(state as usize * machine.width + input) {
                    partition.mark(from);
                }
            }
            let before = partition.blocks.len();
            partition.split_marked();
            splitters.extend(before..partition.blocks.len());
        }
    }
    partition.block_of
}

/// For each state and input, the states that lead there.
struct Predecessors {
    starts: Vec<u32>,
    states: Vec<u32>,
}

impl Predecessors {
    fn of(machine: &Machine) -> Self {
        let edges = || {
            let rows = machine.successors.chunks(machine.width.max(1)).zip(0..);
            rows.flat_map(|(row, from)| {
                row.iter().enumerate().map(move |(i, to)| (from, to.index() * machine.width + i))
            })
        };
        let mut starts = vec![0; machine.successors.len() + 1];
        edges().for_each(|(_, slot)| starts[slot] += 1);
        for slot in 1..starts.len() {
            starts[slot] += starts[slot - 1];
        }
        let mut states = vec![0; machine.successors.len()];
        edges().for_each(|(from, slot)| {
            starts[slot] -= 1;
            states[starts[slot] as usize] = from;
        });
        Self { starts, states }
    }

    fn at(&self, slot: usize) -> &[u32] {
        &self.states[self.starts[slot] as usize..self.starts[slot + 1] as usize]
    }
}

/// States arranged so that each block is a range, with its marked states first.
struct Partition {
    states: Vec<u32>,
    position_of: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Range<usize>>,
    marked: Vec<u32>,
    touched: Vec<u32>,
}

impl Partition {
    fn by_outputs(machine: &Machine) -> Self {
        let per_state = machine.outputs.len() / machine.states;
        let mut numbers = FxHashMap::default();
        let block_of: Vec<u32> = (0..machine.states)
            .map(|state| {
                let next = numbers.len() as u32;
                *numbers.entry(&machine.outputs[state * per_state..][..per_state]).or_insert(next)
            })
            .collect();
        let mut states: Vec<u32> = (0..machine.states as u32).collect();
        states.sort_by_key(|&state| block_of[state as usize]);
        let mut position_of = vec![0; states.len()];
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for (position, &state) in states.iter().enumerate() {
            position_of[state as usize] = position as u32;
            match blocks.get_mut(block_of[state as usize] as usize) {
                Some(block) => block.end += 1,
                None => blocks.push(position..position + 1),
            }
        }
        let marked = vec![0; states.len()];
        Self { states, position_of, block_of, blocks, marked, touched: Vec::new() }
    }

    /// Marks a state that is not marked yet.
    fn mark(&mut self, state: u32) {
        let block = self.block_of[state as usize] as usize;
        if self.blocks[block].len() == 1 {
            return;
        }
        if self.marked[block] == 0 {
            self.touched.push(block as u32);
        }
        let front = self.blocks[block].start + self.marked[block] as usize;
        let position = self.position_of[state as usize];
        self.position_of[self.states[front] as usize] = position;
        self.position_of[state as usize] = front as u32;
        self.states.swap(front, position as usize);
        self.marked[block] += 1;
    }

    /// Parts marked from unmarked states. The smaller half becomes the new block, which is what
    /// bounds the work by n log n.
    fn split_marked(&mut self) {
        while let Some(block) = self.touched.pop() {
            let Range { start, end } = self.blocks[block as usize];
            let middle = start + std::mem::take(&mut self.marked[block as usize]) as usize;
            if middle == end {
                continue;
            }
            let (mut smaller, mut larger) = (start..middle, middle..end);
            if smaller.len() > larger.len() {
                std::mem::swap(&mut smaller, &mut larger);
            }
            for &state in &self.states[smaller.clone()] {
                self.block_of[state as usize] = self.blocks.len() as u32;
            }
            self.blocks[block as usize] = larger;
            self.blocks.push(smaller);
        }
    }
}
