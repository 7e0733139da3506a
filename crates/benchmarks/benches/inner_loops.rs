//! The loops that whole runs spend their time in: `cargo bench --package benchmarks`.

#![allow(clippy::unwrap_used, reason = "a benchmark that fails should stop")]

use std::sync::Arc;

use automata_core::random::RandomMachine;
use automata_core::{
    ActiveLearner, ExactOracle, Fan, Kind, Machine, PassiveLearner, Result, Sample, Simulator,
    Symbol, System, Teacher, Word, learn,
};
use automata_formats::{ModelOptions, SampleOptions, parse_model, parse_sample, to_dot};
use criterion::{Criterion, Throughput};
use fastrand::Rng;
use oracles::Cache;
use oracles::property::Property;
use table_learners::{Iid, Ikl, LStar};
use tree_learners::{Edsm, Frugal, LSharp, Rpni, Rpnii, Ttt};

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    machines(&mut criterion);
    queries(&mut criterion);
    active_learners(&mut criterion);
    passive_learners(&mut criterion);
    reading(&mut criterion);
    criterion.final_summary();
}

fn machines(criterion: &mut Criterion) {
    let machine = RandomMachine::new(Kind::Mealy, 10_000, 10).outputs(4).generate(1);
    let renumbered = machine.canonical();
    let kept = Property::never(".* i0/o0 .* /never", machine.inputs()).unwrap();
    let mut group = criterion.benchmark_group("machine");
    group.throughput(Throughput::Elements(machine.transitions().count() as u64));
    group.bench_function("minimize", |b| b.iter(|| machine.minimize()));
    group.bench_function("difference", |b| b.iter(|| machine.difference(&renumbered).unwrap()));
    group.bench_function("property", |b| b.iter(|| kept.shortest_violation(&machine).unwrap()));
}

/// One batch, as a table asks it: every row with every column.
fn queries(criterion: &mut Criterion) {
    let target = Arc::new(RandomMachine::new(Kind::Dfa, 10_000, 10).generate(1));
    let (rows, columns) = (words(&target, 2000, 6), words(&target, 16, 4));
    let columns: Vec<_> = columns.iter().map(Vec::as_slice).collect();
    let batch: Vec<_> = rows.iter().map(|row| Fan::new(row, &columns)).collect();
    let cells = rows.len() * columns.len();
    let answer = |system: &mut dyn System| {
        let mut answers = Vec::with_capacity(cells);
        system.answer_fans(&batch, &mut answers).unwrap();
        answers
    };
    let simulator = || Simulator::new(Arc::clone(&target));
    let mut warm = Cache::new(simulator());
    answer(&mut warm);
    let mut group = criterion.benchmark_group("queries");
    group.throughput(Throughput::Elements(cells as u64));
    let mut bare = simulator();
    group.bench_function("simulator", |b| b.iter(|| answer(&mut bare)));
    group.bench_function("cache misses", |b| b.iter(|| answer(&mut Cache::new(simulator()))));
    group.bench_function("cache hits", |b| b.iter(|| answer(&mut warm)));
}

fn active_learners(criterion: &mut Criterion) {
    let dfa = RandomMachine::new(Kind::Dfa, 500, 10);
    learner(criterion, "lstar-rs", LStar::rivest_schapire, &dfa);
    learner(criterion, "iid", Iid::start, &dfa);
    learner(criterion, "ttt", Ttt::start, &dfa);
    learner(criterion, "lsharp", LSharp::start, &dfa);
    learner(criterion, "frugal", Frugal::start, &dfa);
    learner(criterion, "ikl", Ikl::start, &RandomMachine::new(Kind::Moore, 200, 5).output_bits(8));
}

fn learner<L: ActiveLearner>(
    criterion: &mut Criterion,
    name: &str,
    start: fn(&mut Teacher<'_>) -> Result<L>,
    shape: &RandomMachine,
) {
    let target = Arc::new(shape.generate(1));
    let run = || learn(start, Simulator::new(target.clone()), ExactOracle::new(target.clone()));
    criterion.bench_function(&format!("active/{name}"), |b| b.iter(|| run().unwrap()));
}

fn passive_learners(criterion: &mut Criterion) {
    let sample = sample();
    let learners: [(_, &dyn PassiveLearner); 3] =
        [("rpni", &Rpni), ("rpnii", &Rpnii), ("edsm", &Edsm)];
    let mut group = criterion.benchmark_group("passive");
    for (name, learner) in learners {
        group.bench_function(name, |b| b.iter(|| learner.infer(&sample).unwrap()));
    }
}

fn reading(criterion: &mut Criterion) {
    let dot = to_dot(&RandomMachine::new(Kind::Mealy, 2000, 10).generate(1));
    let sample = sample();
    let mut abbadingo = format!("{} 2\n", sample.len());
    for example in sample.iter() {
        let symbols: String =
            example.word.iter().map(|input| format!(" {}", input.index())).collect();
        abbadingo += &format!("{} {}{symbols}\n", example.outputs[0].index(), example.word.len());
    }
    let mut group = criterion.benchmark_group("reading");
    group.throughput(Throughput::Bytes(dot.len() as u64)).bench_function("dot", |b| {
        b.iter(|| parse_model("model.dot", &dot, &ModelOptions::default()).unwrap());
    });
    group.throughput(Throughput::Bytes(abbadingo.len() as u64)).bench_function("abbadingo", |b| {
        b.iter(|| parse_sample("sample.train", &abbadingo, &SampleOptions::default()).unwrap());
    });
}

fn sample() -> Sample {
    let target = RandomMachine::new(Kind::Dfa, 64, 2).generate(1);
    let mut sample = Sample::new(target.signature().clone());
    for word in words(&target, 10_000, 16) {
        sample.push(&word, &[target.output(&word)]).unwrap();
    }
    sample
}

fn words(machine: &Machine, count: usize, max_length: usize) -> Vec<Word> {
    let (mut rng, inputs) = (Rng::with_seed(count as u64), machine.inputs().len());
    let word =
        |_| (0..rng.usize(..=max_length)).map(|_| Symbol::new(rng.usize(..inputs))).collect();
    (0..count).map(word).collect()
}
