//! The cost of finding a violation: by learning-based testing, by learning the whole model first,
//! and by random testing.

mod strategies;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use automata_core::Machine;
use automata_formats::{ModelOptions, read_model};
use itertools::Itertools;
use oracles::property::Property;

use strategies::{Costs, RANDOM_TESTING_LIMIT};

const BROKER_SUFFIX: &str = "__two_client_will_retain";

/// What an MQTT 3.1.1 broker must never do.
const MQTT_PROPERTIES: [(&str, &str); 2] = [
    ("second CONNECT", ".* ConnectC2/~c2_ConnAck ConnectC2/!~c2_ConnectionClosed"),
    (
        "lost message",
        ".* SubscribeC2/~SubAck !(UnSubScribeC2 | ConnectC2)* DeleteRetainedC1/c1_PubAck__Empty",
    ),
];

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The folder of protocol models, or the folder that holds it as `protocols`
    #[arg(long, value_name = "DIR")]
    data: PathBuf,

    /// Each cost is the mean over this many seeds
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let models = read_models(&args.data)?;
    println!("Resets plus symbols, the mean of {} seeds.", args.seeds);
    println!(
        "Random testing gives up at {RANDOM_TESTING_LIMIT}; `>` marks a mean with such a run."
    );

    print_header("Property, broker");
    for (title, expression) in MQTT_PROPERTIES {
        for (name, model) in &models {
            if let Some(broker) = name.strip_suffix(BROKER_SUFFIX) {
                let property = Property::never(expression, model.inputs())?;
                measure(&format!("{title}, {broker}"), model, &property, args.seeds)?;
            }
        }
    }

    print_header("Model, with its deepest step forbidden");
    let mut rows = Vec::new();
    for (name, model) in &models {
        rows.extend(measure(name, model, &deepest_step(model)?, args.seeds)?);
    }
    print_row("Geometric mean", "", &Costs::geometric_mean(&rows));
    Ok(())
}

fn read_models(data: &Path) -> Result<Vec<(String, Arc<Machine>)>> {
    let folder = Some(data.join("protocols")).filter(|it| it.is_dir()).unwrap_or(data.into());
    let entries =
        fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let paths: Vec<_> = entries.map_ok(|entry| entry.path()).try_collect()?;
    let mut models = Vec::new();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|it| it == "dot")).sorted()
    {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        models.push((name, Arc::new(read_model(path, &ModelOptions::default())?.value)));
    }
    ensure!(!models.is_empty(), "{} holds no .dot file", folder.display());
    Ok(models)
}

/// Forbids the step that takes the longest trace to reach: a stand-in for a fault that lies deep.
fn deepest_step(model: &Machine) -> Result<Property> {
    let access = model.access_words();
    let steps = access.states().iter().cartesian_product(model.inputs().iter());
    let steps = steps.map(|(&state, input)| (input, model.step(state, input).1));
    let last = steps.filter(|&(_, output)| model.outputs().contains(output)).unique().last();
    let (input, output) = last.context("a model has no transition")?;
    let [input, output] = [model.inputs().name(input), model.outputs().name(output)]
        .map(|name| name.replace('\\', r"\\").replace('"', "\\\""));
    Ok(Property::never(&format!(r#".* "{input}"/"{output}""#), model.inputs())?)
}

/// Prints one row, and returns its costs if the model breaks the property.
fn measure(
    title: &str,
    model: &Arc<Machine>,
    property: &Property,
    seeds: u64,
) -> Result<Option<Costs>> {
    let Some(violation) = property.shortest_violation(model)? else {
        let (cost, violated) = strategies::check(model, property, 0)?;
        ensure!(!violated, "{title}: a violation was reported that the model does not have");
        println!("| {title} | none | {cost} | | |");
        return Ok(None);
    };
    let costs = Costs::measure(model, property, seeds).with_context(|| title.to_owned())?;
    print_row(title, &violation.word.len().to_string(), &costs);
    Ok(Some(costs))
}

fn print_header(subject: &str) {
    println!("\n| {subject} | Shortest violation | `check` | Learn first | Random testing |");
    println!("|---|--:|--:|--:|--:|");
}

fn print_row(title: &str, length: &str, costs: &Costs) {
    let Costs { checking, missed, learning_first, random_testing, gave_up } = costs;
    let missed = if *missed > 0 { format!(" ({missed} missed)") } else { String::new() };
    let more = if *gave_up { "> " } else { "" };
    println!(
        "| {title} | {length} | {checking:.0}{missed} | {learning_first:.0} | {more}{random_testing:.0} |"
    );
}
