//! Section 2.8, measured: what each learner asks, and how that grows.

use anyhow::Result;
use explain::{Figure, Step};
use itertools::Itertools;
use serde::Deserialize;

use super::fixture::Erratum;
use super::growth::{self, BASE, Dimension, Measurement, Size};
use super::ledger::{Comparison, Computed, Ledger, Sort};
use super::tables::TextTable;
use super::{Chapter, Section};

/// The two tables of section 2.8.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Analysis {
    /// Each learner with its complexity.
    bounds: Vec<(String, String)>,
    /// The header and the rows, with `|` between cells.
    queries: Vec<String>,
    errata: Vec<Erratum>,
}

pub(super) fn reproduce(analysis: &Analysis) -> Result<Section> {
    let mut ledger = Ledger::new(&analysis.errata);
    let steps = vec![
        growth_beside_bounds(&analysis.bounds, &mut ledger)?,
        kinds_of_query(&TextTable::parse(&analysis.queries)?, &mut ledger)?,
        inverse_queries()?,
    ];
    Ok(ledger.close(vec![Chapter { title: "2.8 Analysis".into(), steps }]))
}

fn growth_beside_bounds(bounds: &[(String, String)], ledger: &mut Ledger<'_>) -> Result<Step> {
    let Size { states, inputs, examples } = BASE;
    let mut step = Step::new("Table 2.8.1").text(format!(
        "Membership queries, or merges tried by RPNI and RPNII, as one size grows from {states} \
         states, {inputs} inputs and {examples} examples. The exponents are those of the count, \
         and of the paper's bound for the same runs."
    ));
    let mut rows = Vec::new();
    for ((learner, bound), dimension) in bounds.iter().cartesian_product(Dimension::ALL) {
        let series = dimension.series(learner)?;
        if series.is_empty() {
            continue;
        }
        let exponent = |of: fn(&Measurement) -> u64| {
            growth::exponent(&series.iter().map(|run| of(run) as f64).collect_vec())
        };
        let mut row = vec![learner.clone(), bound.clone(), dimension.name().into()];
        row.extend(series.iter().map(|run| run.work().to_string()));
        row.extend([exponent(Measurement::work), exponent(|run| run.bound)]);
        rows.push(row);
        let subject = &format!("{learner} within its bound as the {} grow", dimension.name());
        let computed = &Computed::yes_if(series.iter().all(|run| run.work() <= run.bound));
        let comparison = Comparison { sort: Sort::Verdict, subject, printed: "yes", computed };
        step = ledger.compare("Table 2.8.1", &comparison).into_iter().fold(step, Step::note);
    }
    let header = ["learner", "bound", "growing", "×1", "×2", "×4", "×8", "exponent", "of bound"];
    Ok(step.figure(Figure::grid(header, rows)))
}

fn kinds_of_query(printed: &TextTable, ledger: &mut Ledger<'_>) -> Result<Step> {
    let mut step = Step::new("Table 2.8.2").text(
        "Counted at the smallest size above. A book-keeping query is an example checked against \
         the hypothesis. The last column counts merges tried in lexicographical order.",
    );
    let mut rows = Vec::new();
    for (learner, cells) in &printed.cells().chunk_by(|cell| cell.0) {
        let run = growth::measure(learner, BASE)?;
        let ordered_merges = if run.out_of_order { 0 } else { run.merges };
        let counts = [run.statistics.membership_queries, run.bookkeeping_queries(), ordered_merges];
        let mut row = vec![learner.to_owned()];
        for ((_, column, printed), count) in cells.zip(counts) {
            let computed = &Computed::value(if count > 0 { "Yes" } else { "No" });
            let subject = &format!("{learner}, {column}");
            let comparison = Comparison { sort: Sort::Cell, subject, printed, computed };
            step = ledger.compare("Table 2.8.2", &comparison).into_iter().fold(step, Step::note);
            row.push(format!("{computed} ({count})"));
        }
        rows.push(row);
    }
    let header = std::iter::once("learner").chain(printed.columns.iter().map(String::as_str));
    Ok(step.figure(Figure::grid(header, rows)))
}

fn inverse_queries() -> Result<Step> {
    let mut rows = Vec::new();
    let learners = ["ID", "DLIQ", "BDLIQ", "IID", "IDLIQ"];
    for (learner, states) in learners.into_iter().cartesian_product([100, 1000]) {
        let counts = growth::measure(learner, Size { states, inputs: 5, examples: 0 })?.statistics;
        let numbers =
            [states as u64, counts.membership_queries, counts.inverse_queries, counts.rounds];
        rows.push(
            std::iter::once(learner.into()).chain(numbers.map(|it| it.to_string())).collect_vec(),
        );
    }
    Ok(Step::new("Inverse queries")
        .text("The three learners that the paper only names, beside ID and IID, on 5 inputs.")
        .figure(Figure::grid(["learner", "states", "membership", "inverse", "equivalence"], rows)))
}
