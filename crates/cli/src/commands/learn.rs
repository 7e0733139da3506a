//! `autolearn learn`.

use anyhow::Result;
use autolearn::Learned;

use crate::learning::LearningArgs;
use crate::run_options::Run;
use crate::status::Status;
use crate::watchdog::Watchdog;
use crate::{summary, terminal};

const EXAMPLES: &str = "\
Examples:
  autolearn learn --regex '(a|b)*abb' --algorithm lstar --explain
  autolearn learn --target model.dot --report run.html -o learned.svg
  autolearn learn --accepts \"grep -Eqx '(a|b)*abb'\" --alphabet a,b
  autolearn learn --command ./server --alphabet login,read,logout --cache answers -o server.dot
  autolearn learn --system redis.ron --max-seconds 600 -o redis.dot
  autolearn learn --system redis.ron --from redis-7.dot -o redis-8.dot";

/// Learn a model of a system by asking it
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    learning: LearningArgs,
}

pub(crate) fn run(Args { learning }: &Args) -> Result<Status> {
    let (run, watchdog, system, earlier) = learning.begin()?;
    let options = learning.options(&run, system.signature(), &earlier)?;
    let mut watcher = learning.watcher()?.after(watchdog).beside(&learning.model);
    let learned = options.observer(&mut watcher).learn(system);
    let time = run.elapsed();
    if let Ok(learned) = &learned {
        watcher.conclude(learned, &learned.assurance);
    }
    let reported = watcher.finish(learned.as_ref().ok().map(|learned| &learned.machine));
    let learned = learned.map_err(|error| learning.fail(error, true, time))?;
    let Learned { machine, stopped, assurance, .. } = &learned;

    // One file that cannot be written must not cost the user the others.
    let written = learning.write_model(machine, stopped.is_none());
    let counted = learning.stats.write(&learning.counts(&learned, time));
    learning.summarise("Learned", &learned, time);
    let result = written.and(counted).and(reported);
    match *stopped {
        Some(limit) => summary::stopped(limit),
        None => {
            if result.is_ok() && !earlier.files.is_empty() {
                let _watchdog = watch_comparison(&run, assurance.clone());
                earlier.summarise_changes(machine);
            }
            terminal::say(assurance);
        }
    }
    result.map(|()| Status::of_run(*stopped))
}

/// The model is finished and written, so a budget that ends its comparison is no failure.
fn watch_comparison(run: &Run, assurance: String) -> Watchdog {
    Watchdog::start(run.budget(), move |limit| {
        terminal::note(format_args!(
            "{limit} before the changes were found; `diff --all` lists them"
        ));
        terminal::say(assurance);
        Status::Done
    })
}
