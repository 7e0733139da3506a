//! The ways in which people write yes and no.

const YES: &[&str] = &[
    "1",
    "+",
    "true",
    "yes",
    "accept",
    "accepted",
    "accepting",
    "positive",
    "pos",
    "y",
    "t",
    "+1",
    "1.0",
];

const NO: &[&str] = &[
    "0",
    "-",
    "false",
    "no",
    "reject",
    "rejected",
    "rejecting",
    "negative",
    "neg",
    "n",
    "f",
    "−",
    "–",
    "0.0",
];

/// Whether a label accepts or rejects, if it does either.
pub(crate) fn verdict(label: &str) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(label));
    match label {
        "1" => Some(true),
        "0" => Some(false),
        _ if is_among(YES) => Some(true),
        _ => is_among(NO).then_some(false),
    }
}

/// Whether this is how people write the empty word.
pub(crate) fn is_empty_word(text: &str) -> bool {
    matches!(text, "" | "λ" | "ε" | "ϵ")
}

/// Whether this label says that the answer is not known.
pub(crate) fn is_unknown(label: &str) -> bool {
    matches!(label, "" | "?")
}
