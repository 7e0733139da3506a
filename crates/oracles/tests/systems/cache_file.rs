//! The cache on disk.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use itertools::iproduct;
use oracles::{
    Alphabet, Cache, CacheFileErrorKind, ClosureSystem, Cost, Error, Kind, Machine, Output, Pool,
    Simulator, Symbol, System,
};
use tempfile::TempDir;

use crate::support::{LEARNERS, Log, MockSystem, another, ask, machine, word, words};

fn scratch() -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("answers");
    (folder, path)
}

fn open(target: &Machine, path: &Path) -> (Cache<MockSystem>, Log) {
    let log = Log::default();
    (Cache::open(MockSystem::new(target, &log), path).unwrap(), log)
}

fn refusal(target: &Machine, path: &Path) -> CacheFileErrorKind {
    let before = fs::read(path).unwrap();
    let kind = Cache::open(Simulator::new(target.clone()), path).unwrap_err().kind();
    assert_eq!(fs::read(path).unwrap(), before, "a refused file must stay as it was");
    kind
}

/// The bytes of a file with the answers to a few words.
fn small_file(target: &Machine, path: &Path) -> Vec<u8> {
    let (mut cache, _) = open(target, path);
    for word in words(["012", "20", "011"]) {
        cache.run(&word).unwrap();
    }
    fs::read(path).unwrap()
}

#[test]
fn a_broken_run_goes_on_and_a_finished_one_asks_nothing() {
    for (learn, &kind, instances) in iproduct!(LEARNERS, Kind::ALL, [1, 3]) {
        let ((_folder, path), target) = (scratch(), machine(kind, 3));
        let run = |outputs| {
            let log = Log::default();
            let mocks =
                (0..instances).map(|_| MockSystem::new(&target, &log).failing_after(outputs));
            let pool = Pool::new(mocks.collect()).unwrap();
            (learn(&mut Cache::open(pool, &path).unwrap()), log)
        };
        let (broken, before) = run(150);
        assert!(matches!(broken, Err(Error::System(_))));
        let (resumed, after) = run(usize::MAX);
        let (before, after) = (before.words(), after.words());
        // Only the words that were under way may come again.
        assert!(after.iter().filter(|word| before.contains(word)).count() <= instances);
        let (again, log) = run(0);
        assert_eq!(log.cost(), Cost::default());
        assert_eq!(resumed.as_ref().unwrap().machine, again.unwrap().machine);
        let unbroken = learn(&mut Cache::new(MockSystem::new(&target, &Log::default()))).unwrap();
        assert_eq!(resumed.as_ref().unwrap().machine, unbroken.machine);
        assert_eq!(resumed.unwrap().machine.difference(&target).unwrap(), None);
    }
}

#[test]
fn a_file_cut_at_any_byte_keeps_its_whole_lines() {
    let ((_folder, path), target) = (scratch(), machine(Kind::Moore, 1));
    let whole = small_file(&target, &path);
    for length in 0..=whole.len() {
        fs::write(&path, &whole[..length]).unwrap();
        let text = str::from_utf8(&whole[..length]).unwrap();
        let lines = text.split_inclusive('\n').filter(|line| line.ends_with('\n'));
        let answers = lines.filter(|line| line.contains(" = ")).count();
        assert_eq!(open(&target, &path).0.earlier_answers(), answers);
        small_file(&target, &path);
        assert_eq!(open(&target, &path).0.earlier_answers(), 7);
    }
}

#[test]
fn a_changed_file_never_gives_a_wrong_answer() {
    let ((_folder, path), target) = (scratch(), machine(Kind::Mealy, 2));
    let (whole, mut rng, mut refused) = (small_file(&target, &path), Rng::with_seed(1), 0);
    for _ in 0..500 {
        let (mut bytes, at) = (whole.clone(), rng.usize(..whole.len()));
        let added = (0..rng.usize(..3)).map(|_| *rng.choice(b"012 \n=-a\0\xff").unwrap());
        let added: Vec<_> = added.collect();
        bytes.splice(at..whole.len().min(at + rng.usize(..30)), added);
        fs::write(&path, bytes).unwrap();
        let Ok(mut cache) = Cache::open(Simulator::new(target.clone()), &path) else {
            refused += 1;
            continue;
        };
        for word in words(["0", "01", "012", "2", "20", "011"]) {
            assert_eq!(cache.run(&word).unwrap(), target.output(&word));
        }
    }
    assert!((250..500).contains(&refused), "{refused} were refused");
}

#[test]
fn unusable_files_are_refused_and_left_alone() {
    let ((_folder, path), target) = (scratch(), machine(Kind::Mealy, 1));
    let text = String::from_utf8(small_file(&target, &path)).unwrap();
    assert_eq!(refusal(&machine(Kind::Dfa, 1), &path), CacheFileErrorKind::Mismatch);
    let first_run = open(&target, &path);
    assert_eq!(refusal(&target, &path), CacheFileErrorKind::Locked);
    drop(first_run);

    let first_answer = text.split_inclusive('\n').find(|line| line.contains(" = ")).unwrap();
    for (contents, kind) in [
        (text.replacen(first_answer, "", 1), CacheFileErrorKind::Damaged),
        (text.replacen(" 2 ", " 3 ", 1), CacheFileErrorKind::Unsupported),
        ("digraph {}\n".into(), CacheFileErrorKind::Unsupported),
        ("my thesis".into(), CacheFileErrorKind::Unsupported),
    ] {
        fs::write(&path, contents).unwrap();
        assert_eq!(refusal(&target, &path), kind);
    }
}

#[test]
fn inputs_are_matched_by_name() {
    let ((_folder, path), target) = (scratch(), machine(Kind::Mealy, 1));
    let run = |inputs: Alphabet, names: &[&str]| {
        let (mut cache, log) = open(&target.with_inputs(&inputs), &path);
        let expected = target.outputs().name(target.output(&target.inputs().word(names).unwrap()));
        assert_eq!(ask(&mut cache, &inputs.word(names).unwrap()).unwrap(), expected);
        log.cost().resets
    };
    assert_eq!(run(["i0", "i1"].into(), &["i1", "i0", "i0"]), 1);
    assert_eq!(run(["i2", "i1", "i0"].into(), &["i1", "i0", "i0"]), 0);
    assert_eq!(run(["i2", "i1", "i0"].into(), &["i1", "i2", "i0"]), 1);
    assert_eq!(run(["i1"].into(), &["i1"]), 0);
    assert_eq!(run(["i1"].into(), &["i1", "i1"]), 1);
    assert_eq!(run(["i0", "i1", "i2"].into(), &["i1", "i2", "i0"]), 0);
}

#[test]
fn any_name_survives() {
    let (_folder, path) = scratch();
    let names = ["", " ", "a\nb", "\\n", "\\", "x = 1", "é\r"];
    let mut first = Cache::open(ClosureSystem::mealy(names, |word| word.concat()), &path).unwrap();
    let asked = ask(&mut first, &word("0123456")).unwrap();
    drop(first);
    let mut second = Cache::open(ClosureSystem::mealy(names, |_| "asked again"), &path).unwrap();
    assert_eq!(ask(&mut second, &word("0123456")).unwrap(), asked);
}

#[test]
fn a_wrong_answer_in_the_file_is_corrected_for_good() {
    let ((_folder, path), target) = (scratch(), machine(Kind::Mealy, 1));
    let wrong = another(&target);
    let liar =
        MockSystem::new(&target, &Log::default()).tampered(move |_, output| Ok(wrong(output)));
    Cache::open(liar, &path).unwrap().run(&word("0")).unwrap();

    let (mut cache, _) = open(&target, &path);
    cache.run(&word("0")).unwrap();
    assert!(matches!(cache.run(&word("01")), Err(Error::AnswerCorrected)));
    drop(cache);
    let (mut cache, log) = open(&target, &path);
    let right = target.outputs().name(target.output(&word("0")));
    assert_eq!(ask(&mut cache, &word("0")).unwrap(), right);
    assert_eq!(log.cost(), Cost::default());
}

#[test]
fn one_changed_word_has_everything_asked_again() {
    let ((_folder, path), target) = (scratch(), machine(Kind::Mealy, 1));
    small_file(&target, &path);
    let wrong = another(&target);
    let changed = MockSystem::new(&target, &Log::default())
        .tampered(move |at, output| Ok(if at == word("20") { wrong(output) } else { output }));
    let mut cache = Cache::open(changed, &path).unwrap().with_recheck();
    let before = target.outputs().name(target.output(&word("20")));
    assert_ne!(ask(&mut cache, &word("20")).unwrap(), before);
}

#[test]
fn the_file_of_another_system_is_found_out() {
    let ((_folder, path), target) = (scratch(), machine(Kind::Mealy, 1));
    let long = vec![Symbol::new(0); 100];
    let liar = MockSystem::new(&target, &Log::default()).tampered(|_, _| Ok(Output::UNDEFINED));
    Cache::open(liar, &path).unwrap().run(&long[1..]).unwrap();
    let (mut cache, _) = open(&target, &path);
    let mut errors = std::iter::repeat_with(|| cache.run(&long).unwrap_err());
    let error = errors.find(|error| !matches!(error, Error::AnswerCorrected)).unwrap();
    assert!(error.to_string().contains("another system"), "{error}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_clear_error() {
    let error = Cache::open(Simulator::new(machine(Kind::Dfa, 1)), "/dev/full").unwrap_err();
    assert!(error.to_string().contains("the disk is full"), "{error}");
}

#[test]
fn a_file_of_each_version_opens() {
    for contents in [
        &include_bytes!("../../../../fixtures/systems/door-v1.cache")[..],
        include_bytes!("../../../../fixtures/systems/door-v2.cache"),
    ] {
        let (_folder, path) = scratch();
        fs::write(&path, contents).unwrap();
        let door = ClosureSystem::mealy(["push", "pull", "key"], |_| "asked again");
        let mut cache = Cache::open(door, &path).unwrap();
        let answers =
            words(["2", "20", "201", "0"]).into_iter().map(|w| ask(&mut cache, &w).unwrap());
        itertools::assert_equal(answers, ["click", "creak", "slam", "rattle"]);
    }
}

#[test]
fn a_long_word_is_recalled_step_by_step() {
    let ((_folder, path), target) = (scratch(), machine(Kind::Mealy, 3));
    let word = word(&"012".repeat(10_000));
    for asked in [word.len() as u64, 0] {
        let system = oracles::Counter::new(Simulator::new(target.clone()));
        let mut cache = Cache::open(system, &path).unwrap();
        cache.reset().unwrap();
        for (&input, expected) in word.iter().zip(target.trace(&word).skip(1)) {
            let output = cache.step(input).unwrap();
            assert!(cache.signature().same_output(output, target.signature(), expected));
        }
        assert_eq!(cache.cost().unwrap().symbols, asked);
    }
}
