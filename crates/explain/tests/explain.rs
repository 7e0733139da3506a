//! Every event as text, and what keeps a long run short.

#![allow(clippy::unwrap_used, reason = "these are tests")]

use automata_core::random::RandomMachine;
use automata_core::{Kind, Output, Symbol, Word};
use explain::event::{Detail, Partition, Row, Table, TableStyle, Verdict};
use explain::{
    Event, Figure, Limits, Machine, NoPicture, Observer, Report, Signature, Statistics, Step,
    Transcript,
};

const YES: Output = Output::ACCEPT;
const NO: Output = Output::REJECT;

fn word(text: &str) -> Word {
    text.bytes().map(|letter| Symbol::new(usize::from(letter - b'a'))).collect()
}

fn table(style: TableStyle, columns: &[&str], rows: &[(Option<&str>, bool, &[Output])]) -> Table {
    let row = |&(name, upper, cells): &(Option<&str>, bool, &[Output])| {
        Row::new(name.map(word).as_deref(), upper, cells.to_vec())
    };
    let mut table = Table::default();
    table.style = style;
    table.columns = columns.iter().copied().map(word).collect();
    table.rows = rows.iter().map(row).collect();
    table
}

fn told(events: &[Event<'_>], signature: &Signature, limits: Limits) -> String {
    let mut transcript = Transcript::new(Vec::new()).with_limits(limits);
    events.iter().for_each(|event| transcript.observe(event, signature));
    String::from_utf8(transcript.finish().unwrap()).unwrap()
}

fn told_of_dfa(events: &[Event<'_>]) -> String {
    told(events, &Signature::dfa(["a", "b"]), Limits::default())
}

fn offer(observer: &mut impl Observer, machine: &Machine, queries: u64) {
    let mut statistics = Statistics::default();
    statistics.membership_queries = queries;
    observer.observe(&Event::Hypothesis { machine, statistics: &statistics }, machine.signature());
}

#[test]
fn each_event_without_a_figure_is_a_sentence() {
    let (empty, a, ab, ba) = (&*word(""), &*word("a"), &*word("ab"), &*word("ba"));
    let text = told_of_dfa(&[
        Event::Progress { states: 1, statistics: &Statistics::default() },
        Event::Note("Braces {} are kept."),
        Event::Counterexample { word: ab, output: NO, predicted: YES },
        Event::Example { word: empty, label: YES, agrees: true },
        Event::Example { word: ba, label: NO, agrees: false },
        Event::NotClosed { row: a },
        Event::NotConsistent { rows: [None, Some(a)], suffix: ba, slice: Some(0) },
        Event::ColumnAdded { suffix: ab, slice: None },
        Event::InverseQuery { words: &[a, ab], input: Some(a[0]), found: &[empty, a, ba] },
        Event::InverseQuery { words: &[a], input: None, found: &[] },
        Event::Split { words: [a, ba], suffix: Some(empty) },
        Event::Split { words: [a, ba], suffix: None },
        Event::Merge { red: empty, blue: a, verdict: Verdict::Refused(ba) },
        Event::Merge { red: empty, blue: ab, verdict: Verdict::Scored(1200) },
        Event::Merge { red: a, blue: ab, verdict: Verdict::Kept },
        Event::Promoted { word: ba },
        Event::MergesUndone { undone: 1, kept: 2 },
    ]);
    insta::assert_snapshot!(text);
}

#[test]
fn tables_and_partitions_say_what_is_new_and_what_is_cut() {
    let first = table(TableStyle::Sets, &[""], &[(None, true, &[NO]), (Some(""), true, &[YES])]);
    let rows: &[(_, _, &[_])] =
        &[(None, true, &[NO, NO]), (Some("b"), false, &[NO, YES]), (Some(""), true, &[YES, YES])];
    let mut second = table(TableStyle::Sets, &["", "a"], rows);
    second.hidden_rows = 1200;
    let mut third = second.clone();
    third.hidden_columns = 1;
    let mut partition = Partition::default();
    partition.blocks = vec![vec![word(""), word("ab")], vec![word("a")]];
    partition.hidden_words = 3;
    insta::assert_snapshot!(told_of_dfa(&[
        Event::Table(&first),
        Event::Table(&second),
        Event::Table(&third),
        Event::ColumnAdded { suffix: &word("b"), slice: None },
        Event::Partition(&partition),
    ]));
}

#[test]
fn machines_of_each_kind_are_cut_to_the_limits() {
    let mut limits = Limits::default();
    (limits.rows, limits.columns) = (3, 2);
    let mut transcript = Transcript::new(Vec::new()).with_limits(limits);
    for &kind in Kind::ALL {
        offer(&mut transcript, &RandomMachine::new(kind, 5, 3).generate(1), 1);
    }
    insta::assert_snapshot!(String::from_utf8(transcript.finish().unwrap()).unwrap());
}

#[test]
fn long_words_are_cut_and_control_characters_are_spelled_out() {
    let mut signature = Signature::new(Kind::Mealy, ["a"]);
    let [output, predicted] =
        ["\x1b[2J\n", &"x".repeat(9000)].map(|name| signature.intern_output(name).unwrap());
    let event = Event::Counterexample { word: &word(&"a".repeat(1_000_000)), output, predicted };
    let text = told(&[event], &signature, Limits::default());
    assert!(text.contains("aa (1,000,000 symbols)") && text.contains(r"`\u{1b}[2J\n`"), "{text}");
    assert!(text.len() < 400, "{text}");
}

#[test]
fn long_outputs_are_numbered_in_cells() {
    let mut signature = Signature::new(Kind::Moore, ["a"]);
    let cells = ["ok", "Alert: unexpected message", "#2"]
        .map(|name| signature.intern_output(name).unwrap());
    let table = table(TableStyle::Outputs, &["", "a", "aa"], &[(Some(""), true, &cells)]);
    let text = Figure::table(&table, &signature).to_string();
    assert!(text.ends_with("λ │ ok  #2  #3\n#2: Alert: unexpected message\n#3: #2\n"), "{text}");
}

#[test]
fn wide_characters_and_ragged_rows_keep_their_columns() {
    let figure = Figure::grid(["", "n"], [vec!["語", "1", "more"], vec!["a"], vec![]]);
    assert_eq!(figure.to_string(), "   │ n\n───┼────────\n語 │ 1  more\na  │\n │\n");
}

#[test]
fn a_long_run_is_told_in_full_then_by_rounds_then_not_at_all() {
    let machine = RandomMachine::new(Kind::Dfa, 2, 2).generate(1);
    let mut limits = Limits::default();
    limits.steps = 4;
    let mut transcript = Transcript::new(Vec::new()).with_limits(limits);
    for round in 0..1000 {
        assert_eq!(transcript.detail() == Detail::Rounds, round >= 2);
        transcript.observe(&Event::Promoted { word: &[] }, machine.signature());
        offer(&mut transcript, &machine, 0);
    }
    insta::assert_snapshot!(String::from_utf8(transcript.finish().unwrap()).unwrap());
}

#[test]
fn a_long_report_counts_every_round_but_draws_few_machines() {
    let machines: Vec<_> =
        (0..5000).map(|seed| RandomMachine::new(Kind::Dfa, 8, 2).generate(seed)).collect();
    let mut report = Report::new("Long");
    machines.iter().zip(1..).for_each(|(machine, round)| offer(&mut report, machine, 10 * round));
    let result = RandomMachine::new(Kind::Dfa, 9, 2).generate(0);
    report.push(Step::new("Result").figure(Figure::machine(&result)));
    let mut drawn = Vec::new();
    let page = report.to_html(|machine| {
        drawn.push(machine.clone());
        Ok("<svg></svg>".into())
    });
    assert_eq!(drawn[..2], [result, machines[0].clone()]);
    assert!(
        drawn.len() <= 102 && page.len() < 2_000_000,
        "{} pictures, {} bytes",
        drawn.len(),
        page.len()
    );
    assert!(page.contains("50,000 membership") && page.contains("–5000</span>"));
    assert!(page.contains("draws only its first machines and its last"));
}

#[test]
fn a_page_says_why_a_machine_has_no_picture() {
    let mut report = Report::new("Sizes");
    for states in [2, 3, 500] {
        offer(&mut report, &RandomMachine::new(Kind::Dfa, states, 2).generate(1), 1);
    }
    let mut tries = 0;
    let page = report.to_html(|_| {
        tries += 1;
        Err(NoPicture::Unavailable("Install <dot>.".into()))
    });
    assert_eq!((tries, page.matches("Install &lt;dot&gt;.").count()), (1, 2));
    assert_eq!(page.matches("too large to draw").count(), 1);
}

#[test]
fn a_failed_write_is_reported_at_the_end() {
    let mut room = [0; 4];
    let mut transcript = Transcript::new(&mut room[..]);
    transcript.push(&Step::new("Longer than four bytes"));
    assert!(transcript.finish().is_err());
}
