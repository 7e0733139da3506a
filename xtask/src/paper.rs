//! `cargo xtask reproduce-paper`: the worked examples of Farah Haneef's *Review of Automaton
//! Learning Algorithms with Polynomial Complexity*, run through the production learners.
//!
//! A [`fixture`] is a script of what the paper does and prints. [`active`] and [`passive`] act it
//! out, a [`story`] collects the learner's events, [`facts`] computes from them what the paper
//! states, and the [`ledger`] compares the two.

mod active;
mod analysis;
mod facts;
mod fixture;
mod growth;
mod ledger;
mod passive;
mod picture;
mod story;
mod tables;
#[cfg(test)]
mod tests;

use std::fmt;
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use automata_formats::ErrorKind;
use clap::builder::PossibleValuesParser;
use explain::{Figure, NoPicture, Report, Step};
use fixture::{Example, Learner};
use ledger::{Counts, Ledger};

use crate::project;

const TITLE: &str = "Haneef's review of automaton learning, solved by autolearn";

/// The files in `fixtures/paper`, in the paper's order.
const SECTIONS: [&str; 9] =
    ["lstar", "id", "iid", "ids", "ids-prefix-free", "ikl", "rpni", "rpnii", ANALYSIS];
const ANALYSIS: &str = "analysis";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Run one example alone; `analysis` is section 2.8
    #[arg(value_parser = PossibleValuesParser::new(SECTIONS))]
    example: Option<String>,
    /// Read the paper's values from this folder [default: fixtures/paper]
    #[arg(long, value_name = "DIR")]
    fixtures: Option<PathBuf>,
}

/// One run, told step by step.
struct Chapter {
    title: String,
    steps: Vec<Step>,
}

/// One section of the paper, reproduced.
struct Section {
    chapters: Vec<Chapter>,
    counts: Counts,
    /// Differences that are not listed, and listed ones that do not occur.
    problems: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let folder = args.fixtures.clone().unwrap_or_else(fixture_folder);
    let names = args.example.as_deref().map_or(SECTIONS.to_vec(), |name| vec![name]);
    let mut sections = Vec::new();
    for &name in &names {
        let path = folder.join(name).with_extension("ron");
        let text = fs::read_to_string(&path).map_err(Into::into);
        let section = text.and_then(|text| reproduce(name, &text));
        let mut section =
            section.with_context(|| format!("cannot reproduce {}", path.display()))?;
        if name == ANALYSIS {
            section.chapters.push(growth::times()?);
        }
        print(&section)?;
        sections.push(section);
    }
    let counts = counts(&names, &sections);
    let page = write_page(args.example.as_deref(), &sections, &counts)?;
    print(&format_args!("The page is {}\n\n{counts}", page.display()))?;
    let problems: Vec<_> = sections.into_iter().flat_map(|section| section.problems).collect();
    ensure!(
        problems.is_empty(),
        "the fixtures and the learners disagree:\n{}",
        problems.join("\n")
    );
    Ok(())
}

fn fixture_folder() -> PathBuf {
    project::root().join("fixtures").join("paper")
}

fn reproduce(name: &str, text: &str) -> Result<Section> {
    if name == ANALYSIS {
        return analysis::reproduce(&fixture::parse(text)?);
    }
    let example: Example = fixture::parse(text)?;
    let mut ledger = Ledger::new(&example.errata);
    let mut chapters = Vec::new();
    for run in &example.runs {
        let steps = match run.learner {
            Learner::Rpni(_) | Learner::Rpnii(_) => passive::act_out(run, &mut ledger),
            _ => active::act_out(run, &mut ledger),
        };
        let steps = steps.with_context(|| format!("in \"{}\"", run.title))?;
        chapters.push(Chapter { title: run.title.clone(), steps });
    }
    Ok(ledger.close(chapters))
}

fn counts(names: &[&str], sections: &[Section]) -> Step {
    let total: Counts = sections.iter().map(|section| section.counts).sum();
    let rows = names.iter().copied().zip(sections.iter().map(|section| section.counts));
    let rows = rows.chain([("all", total)]).map(|(name, counts)| counts.row(name));
    Step::new("Counts").text(total.to_string()).figure(Figure::grid(Counts::HEADER, rows))
}

fn page(sections: &[Section], counts: &Step) -> String {
    let mut report = Report::new(TITLE);
    for chapter in sections.iter().flat_map(|section| &section.chapters) {
        report.chapter(&chapter.title);
        chapter.steps.iter().for_each(|step| report.push(step.clone()));
    }
    report.chapter("Counts");
    report.push(counts.clone());
    report.to_html(|machine| {
        automata_formats::to_svg(machine).map_err(|error| match error.kind() {
            ErrorKind::GraphvizMissing => NoPicture::Unavailable(error.to_string()),
            _ => NoPicture::Failed(error.to_string()),
        })
    })
}

fn write_page(example: Option<&str>, sections: &[Section], counts: &Step) -> Result<PathBuf> {
    let folder = project::target_dir();
    let path =
        folder.join(example.map_or("paper.html".into(), |name| format!("paper-{name}.html")));
    fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    automata_formats::write_file(&path, page(sections, counts).as_bytes())?;
    Ok(path)
}

/// A reader that stops early, such as `head`, is no failure.
fn print(text: &impl fmt::Display) -> io::Result<()> {
    match write!(io::stdout(), "{text}") {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Chapter { title, steps } in &self.chapters {
            writeln!(f, "{title}\n{}\n", "=".repeat(title.chars().count()))?;
            steps.iter().try_for_each(|step| step.fmt(f))?;
            writeln!(f)?;
        }
        Ok(())
    }
}
