//! Every section step by step, and that a fixture which does not hold is caught.

use super::*;

fn text(name: &str) -> String {
    fs::read_to_string(fixture_folder().join(name).with_extension("ron")).unwrap()
}

/// The problems after one change to a fixture.
fn problems(name: &str, from: &str, to: &str) -> String {
    assert!(text(name).contains(from));
    reproduce(name, &text(name).replacen(from, to, 1)).unwrap().problems.join("\n")
}

#[test]
fn every_section_matches_the_paper_or_a_listed_erratum() {
    let sections = SECTIONS.map(|name| reproduce(name, &text(name)).unwrap());
    let counts = counts(&SECTIONS, &sections);
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
        for (name, section) in SECTIONS.into_iter().zip(&sections) {
            insta::assert_snapshot!(name, section.to_string());
            assert_eq!(section.problems, [""; 0]);
        }
    });
    let manual = fs::read_to_string(project::root().join("docs/paper.md")).unwrap();
    assert!(manual.contains(counts.to_string().trim_end()), "docs/paper.md lacks:\n{counts}");
}

#[test]
fn a_difference_that_no_erratum_lists_fails() {
    let found = problems("iid", "\"ba | φ\"", "\"ba | {λ}\"");
    let expected = "Table 2.3.1: row ba, column λ: the paper has {λ}, the run gives φ.";
    assert_eq!(found, format!("{expected} No erratum lists that."));
    assert!(problems("iid", "\"ba | φ\",", "").starts_with("Table 2.3.1: rows"));
    assert!(problems("lstar", "Says(Closed, \"yes\")", "Says(Closed, \"no\")").contains("closed"));
    assert!(
        problems("ids", "Finds(Equivalent, \"yes\")", "Finds(Equivalent, \"no\")")
            .contains("expected")
    );
}

#[test]
fn an_erratum_that_does_not_occur_fails() {
    let found = problems("ids", "\"aa | φ\"", "\"aa | {λ}\"");
    assert_eq!(found, "Table 2.4.1: row aa, column λ: this erratum does not occur.");
}

#[test]
fn an_erratum_with_another_right_value_fails() {
    assert!(problems("lstar", "01\": \"q1\"", "01\": \"q0\"").contains("No erratum lists that"));
}

#[test]
fn the_page_has_the_papers_numbers_and_the_errata() {
    let sections = [reproduce("id", &text("id")).unwrap()];
    let page = page(&sections, &counts(&["id"], &sections));
    for expected in ["2.2 ID", "Table 2.2.4", "Figure 2.2.1", "Erratum", "aabaa"] {
        assert!(page.contains(expected), "the page lacks {expected}");
    }
}
