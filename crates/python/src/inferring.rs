//! The jobs that are given a sample.

use std::collections::BTreeMap;

use autolearn::{Doubt, Inference, Limit};
use pyo3::prelude::*;

use crate::background::interruptible;
use crate::control::Control;
use crate::errors::to_python;
use crate::model::Model;
use crate::outcome::Outcome;
use crate::sample::Examples;
use crate::settings::Settings;

#[pyfunction]
pub(crate) fn infer(
    py: Python<'_>,
    sample: Examples,
    settings: Settings,
    watcher: Py<PyAny>,
) -> PyResult<Outcome> {
    let control = Control::new(watcher, false);
    let budget = settings.budget(&control);
    settings.run(py, &control, budget, move |options, control| {
        let mut inference = options.infer(&sample.0)?;
        doubts(&inference).for_each(|doubt| control.warn(doubt));
        // These searches use all the time that they are given, so its end is no failure.
        if inference.stopped == Some(Limit::Time)
            && matches!(inference.algorithm, "search" | "noise")
        {
            inference.stopped = None;
            control.warn("the search ran out of time, so a longer one may find a better model");
        }
        let outcome = Outcome {
            holdout: holdout(&inference),
            mistakes: inference.mistakes.iter().map(|it| it.example).collect(),
            model: Some(inference.machine.into()),
            ..Outcome::default()
        };
        Ok(outcome.stopped_by(inference.stopped))
    })
}

fn doubts(inference: &Inference) -> impl Iterator<Item = String> {
    let doubt = inference.doubt.as_ref().map(|doubt| match doubt {
        Doubt::OneLabel(label) => {
            format!("the only label is `{label}`, so nothing tells two states apart")
        }
        Doubt::NoPattern => {
            "the model makes about as many mistakes as a single state would, so it \
            has probably missed the pattern; holdout=0.2 measures it"
                .into()
        }
        Doubt::UniqueInputs(count) => format!(
            "{count} events occur only once, so many normal traces will seem anomalous; take ids \
             and times out of the events"
        ),
        Doubt::Disagrees(count) => format!(
            "the model disagrees with {count} of the examples, since one for all of them was too \
             large for a stopped run to build"
        ),
        _ => format!(
            "{} states are so many for this sample that the model has probably only memorised it; \
             holdout=0.2 measures it",
            inference.machine.state_count()
        ),
    });
    let simpler = inference.simpler.map(|it| {
        format!(
            "some labels may be wrong: but for {} of them, {} states would do; noise=True finds \
             that machine",
            it.mistakes, it.states
        )
    });
    doubt.into_iter().chain(simpler)
}

fn holdout(inference: &Inference) -> BTreeMap<&'static str, f64> {
    let mut measures = BTreeMap::new();
    if let Some(holdout) = inference.holdout {
        measures.insert("accuracy", holdout.examples.share());
        measures.extend(holdout.baseline.map(|it| ("baseline", it.share())));
    }
    if let Some(holdout) = inference.holdout_bits {
        measures.insert("bits", holdout.bits);
        measures.insert("false_alarms", holdout.false_alarms as f64 / holdout.words as f64);
        measures.extend(holdout.bigram_bits.map(|bits| ("baseline", bits)));
    }
    measures
}

/// A word's bits, and the position and the reason of its anomaly.
type Row = (f64, Option<usize>, Option<String>);

#[pyfunction]
pub(crate) fn score(py: Python<'_>, model: Model, sample: Examples) -> PyResult<Vec<Row>> {
    let scores = interruptible(py, move || autolearn::score_words(&model.0, &sample.0))?;
    let rows = scores.map_err(to_python)?.into_iter().map(|score| {
        let (position, reason) = score.anomaly.map(|it| (it.position, it.reason)).unzip();
        (score.bits, position, reason)
    });
    Ok(rows.collect())
}
