use automata_core::{Kind, Sample, Signature};

fn spelled(sample: &Sample) -> Vec<String> {
    let signature = sample.signature();
    let spell = |example: automata_core::Example<'_>| {
        let (word, outputs) = (example.word, example.outputs);
        format!("{}:{}", signature.inputs().spell(word), signature.outputs().spell(outputs))
    };
    sample.iter().map(spell).collect()
}

fn traces(lines: &[(&str, &str)]) -> Sample {
    let mut sample = Sample::new(Signature::new(Kind::Mealy, ["a", "b"]));
    sample.begin_source("log");
    for (line, (word, outputs)) in lines.iter().enumerate() {
        let word = sample.signature().inputs().word(word.chars().map(String::from)).unwrap();
        let outputs = outputs.chars().map(|name| sample.intern_output(&name.to_string()).unwrap());
        let outputs: Vec<_> = outputs.collect();
        sample.push_from_line(&word, &outputs, 10 + line).unwrap();
    }
    sample
}

#[test]
fn a_contradiction_names_the_prefix_and_both_lines() {
    let error = traces(&[("ab", "xy"), ("b", "x"), ("aba", "xzx")]).check_consistent().unwrap_err();
    let expected = "the word `ab` is labelled y on line 10 of log but z on line 12 of log";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn the_majority_cuts_outvoted_traces_and_drops_ties() {
    let sample = traces(&[("ab", "xy"), ("ab", "xy"), ("aba", "xzx"), ("b", "x"), ("b", "y")]);
    let majority = sample.majority();
    assert_eq!(spelled(&majority), ["ab:xy", "ab:xy", "a:x"]);
    assert_eq!(majority.origin(2).line, 12);
}

#[test]
fn alphabets_sort_numbers_by_value() {
    let sample = Sample::from_words([vec!["b", "10"]], [vec!["9", "a"]]);
    assert_eq!(sample.signature().inputs().names().collect::<Vec<_>>(), ["9", "10", "a", "b"]);
    assert_eq!(spelled(&sample), ["b 10:1", "9 a:0"]);
}

#[test]
fn translating_matches_names_and_refuses_unknown_inputs() {
    let sample = Sample::from_strings(["ab"], ["b"]);
    let translated = sample.translate(&Signature::dfa(["c", "b", "a"])).unwrap();
    assert_eq!(spelled(&translated), spelled(&sample));
    assert!(sample.translate(&Signature::dfa(["a"])).is_err());
}
