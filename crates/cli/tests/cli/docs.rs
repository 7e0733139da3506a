//! Runs the `console` blocks of the README and of `docs/`.
//!
//! Each page gets a scratch folder with a copy of `fixtures/`. A line that starts with `$ ` is a
//! command for `sh`, which goes on after a final backslash and on lines that start with `> `. The
//! lines after it are its output, both streams together. There, `...` alone stands for any lines,
//! and within a line for any text. `DOCS_PAGE=cli` runs only the pages with that in their name.

use std::path::PathBuf;
use std::{env, fs};

use itertools::Itertools;
use rayon::prelude::*;

use crate::support::{Scratch, installed, root};

const ANYTHING: &str = "...";

#[derive(Debug, Default, PartialEq)]
struct Example {
    line: usize,
    command: String,
    expected: Vec<String>,
}

#[test]
fn the_commands_in_the_docs_print_what_the_docs_say() {
    let failures: Vec<_> = pages()
        .par_iter()
        .filter_map(|page| {
            let failure = run_page(&fs::read_to_string(page).unwrap()).err()?;
            Some(format!("{}:{failure}", page.strip_prefix(root()).unwrap().display()))
        })
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_page_that_is_wrong_fails() {
    let run = |block: &str| run_page(&format!("Text.\n\n```console\n{block}\n```\n"));
    assert_eq!(run("$ seq 5\n1\n...\n5\n$ echo took \\\n  3 s\ntook ... s"), Ok(()));
    assert_eq!(run("$ cat <<END\n> a\n> END\na\n$ echo no; false\nno\n$ echo $?\n1"), Ok(()));
    assert!(run("$ seq 5\n1\n...\n4").unwrap_err().starts_with("4: seq 5"));
    assert!(run("$ echo took 3 ms\ntook ... s").is_err());
    assert_eq!(
        run("$ echo '3 states, round 1, 9 queries (9.0/s), 1.0 s'; echo done\ndone"),
        Ok(())
    );
    assert!(run("$ echo unexpected").is_err());
    assert!(run("$ false\n...").is_err());
    assert!(run("$ echo a; autolearn nothing\na\n...").is_err());
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs")).into_iter().flatten();
    let wanted = env::var("DOCS_PAGE").unwrap_or_default();
    let is_wanted = |page: &PathBuf| {
        let name = page.file_name().unwrap().to_string_lossy();
        name.ends_with(".md") && name.contains(&wanted) && page.is_file()
    };
    let pages = docs.map(|entry| entry.unwrap().path()).chain([root().join("README.md")]);
    pages.filter(is_wanted).sorted().collect()
}

fn run_page(page: &str) -> Result<(), String> {
    let scratch = Scratch::new();
    scratch.program("cp").arg("-R").arg(root().join("fixtures")).arg(".").output().unwrap();
    let mut status = 0;
    for Example { line, command, expected } in examples(page) {
        if !needed_programs(&command).all(installed) {
            break;
        }
        let ran = scratch.shell(&format!("exec 2>&1; (exit {status})\n{command}"));
        status = ran.status.unwrap_or(-1);
        let lines = ran.stdout.lines().map(str::trim_end);
        let actual = lines.filter(|line| !is_progress(line)).collect_vec();
        if !lines_match(&expected, &actual) || hides_failure(&expected, &actual, status) {
            let (expected, actual) = (expected.join("\n"), actual.join("\n"));
            return Err(format!(
                "{line}: {command}\n--- the page says\n{expected}\n--- status {status}\n{actual}"
            ));
        }
    }
    Ok(())
}

/// Whether a run shows its progress depends on how busy the computer is.
fn is_progress(line: &str) -> bool {
    ["... state..., round ..., ... (.../s), ... s...", "... state, ... s", "... states, ... s"]
        .iter()
        .any(|pattern| {
            line.starts_with(|it: char| it.is_ascii_digit()) && text_matches(pattern, line)
        })
}

fn needed_programs(command: &str) -> impl Iterator<Item = &'static str> {
    let signs = [
        (".svg", "dot"),
        (".png", "dot"),
        (".pdf", "dot"),
        ("redis-server", "redis-server"),
        ("sqlite", "sqlite3"),
        ("http.ron", "python3"),
    ];
    signs.into_iter().filter(|(sign, _)| command.contains(sign)).map(|(_, program)| program)
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut in_block = false;
    for (line, text) in (1..).zip(page.lines()) {
        if text.starts_with("```") {
            in_block = text == "```console";
        } else if let Some(command) = text.strip_prefix("$ ").filter(|_| in_block) {
            examples.push(Example { line, command: command.into(), expected: Vec::new() });
        } else if let Some(example) = examples.last_mut().filter(|_| in_block) {
            let continued = text.strip_prefix("> ").filter(|_| example.expected.is_empty());
            match continued.or(example.command.ends_with('\\').then_some(text)) {
                Some(more) => example.command += &format!("\n{more}"),
                None => example.expected.push(text.trim_end().into()),
            }
        }
    }
    examples
}

/// A page may show a command that fails, but `...` must not cover that up.
fn hides_failure(expected: &[String], actual: &[&str], status: i32) -> bool {
    let shows_error = expected.iter().any(|line| line.starts_with("error:"));
    let has_error = actual.iter().any(|line| line.starts_with("error:"));
    (has_error && !shows_error) || (status != 0 && expected.iter().all(|line| line == ANYTHING))
}

fn lines_match(expected: &[String], actual: &[&str]) -> bool {
    match (expected, actual) {
        ([first, rest @ ..], _) if first == ANYTHING => {
            (0..=actual.len()).any(|skipped| lines_match(rest, &actual[skipped..]))
        }
        ([first, rest @ ..], [line, lines @ ..]) => {
            text_matches(first, line) && lines_match(rest, lines)
        }
        _ => expected.iter().all(String::is_empty) && actual.iter().all(|line| line.is_empty()),
    }
}

fn text_matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once(ANYTHING) else { return pattern == text };
    text.strip_prefix(start).is_some_and(|text| {
        (0..=text.len())
            .filter_map(|skipped| text.get(skipped..))
            .any(|end| text_matches(rest, end))
    })
}
