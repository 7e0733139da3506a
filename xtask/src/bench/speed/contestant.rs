//! Who can be timed, and the command that runs each.

use std::ffi::OsString;
use std::fmt;
use std::fs;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::workload::Workload;
use crate::project;

/// Where a driver leaves its machine, and where `autolearn` leaves its counts.
const RESULT: &str = "result.dot";
pub(super) const STATISTICS: &str = "statistics.json";
/// Where a process's standard output goes.
pub(super) const STDOUT: &str = "stdout";

/// FlexFringe's evidence-driven state merging, with the settings that it ships for it.
const FLEXFRINGE_EDSM: &str = "--heuristic-name evidence_driven --data-name edsm_data --sinkson 0 \
    --lowerbound 0 --printwhite 0 --extend 0 --largestblue 1 --output dot --outputfile flexfringe";

/// Where the peers are. One that is not given is left out.
#[derive(Debug, clap::Args)]
pub(super) struct Peers {
    /// LearnLib 0.18 with its dependencies; `javac` and `java` must be on the path
    #[arg(long, value_name = "CLASS_PATH")]
    learnlib: Option<OsString>,

    /// The FlexFringe executable
    #[arg(long, value_name = "FILE")]
    flexfringe: Option<PathBuf>,

    /// A Python interpreter that can import AALpy
    #[arg(long, value_name = "PYTHON")]
    aalpy: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Contestant<'a> {
    /// `autolearn`, with these options.
    Ours(&'a str),
    /// LearnLib, with this algorithm of its driver.
    LearnLib(&'static str),
    /// AALpy, likewise.
    Aalpy(&'static str),
    FlexFringe,
}

impl Contestant<'_> {
    /// Whether it repeats its runs in one process and prints their learning times.
    pub(super) fn times_itself(self) -> bool {
        matches!(self, Self::LearnLib(_) | Self::Aalpy(_))
    }

    /// The file in which it leaves its machine.
    pub(super) fn result_file(self) -> &'static str {
        match self {
            Self::Ours(_) => STDOUT,
            Self::LearnLib(_) | Self::Aalpy(_) => RESULT,
            Self::FlexFringe => "flexfringe.final.dot",
        }
    }
}

impl fmt::Display for Contestant<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ours("") => f.write_str("the default learner"),
            Self::Ours(options) => write!(f, "`{options}`"),
            Self::LearnLib(algorithm) => write!(f, "LearnLib {algorithm}"),
            Self::Aalpy(algorithm) => write!(f, "AALpy {algorithm}"),
            Self::FlexFringe => f.write_str("FlexFringe edsm"),
        }
    }
}

/// The programs, ready to be run from any folder.
#[derive(Debug)]
pub(super) struct Programs {
    autolearn: PathBuf,
    class_path: Option<OsString>,
    flexfringe: Option<PathBuf>,
    python: Option<PathBuf>,
}

impl Programs {
    pub(super) fn build(peers: &Peers, folder: &Path) -> Result<Self> {
        let learnlib = peers.learnlib.as_ref();
        Ok(Self {
            class_path: learnlib.map(|path| compile_driver(path, folder)).transpose()?,
            flexfringe: peers.flexfringe.as_deref().map(locate).transpose()?,
            python: peers.aalpy.as_deref().map(locate).transpose()?,
            autolearn: project::release_binary()?,
        })
    }

    /// The program and its arguments, unless it is a peer that was not given.
    pub(super) fn command_line(
        &self,
        contestant: Contestant<'_>,
        workload: Workload,
        file: &Path,
        runs: u16,
    ) -> Option<Vec<OsString>> {
        let words = |text: &str| text.split_whitespace().map(OsString::from).collect::<Vec<_>>();
        let file = || vec![file.into()];
        let for_driver = |algorithm| [words(algorithm), file(), words(&format!("{runs} {RESULT}"))];
        let (mut line, rest): (Vec<OsString>, _) = match contestant {
            Contestant::Ours(options) => {
                let command = if workload.is_sample() { "infer" } else { "learn --target" };
                let flag = if options.is_empty() { "" } else { "--algorithm" };
                let options = words(&format!("{flag} {options}"));
                (vec![self.autolearn.clone().into()], [words(command), file(), options])
            }
            Contestant::LearnLib(algorithm) => {
                let java = ["java".into(), "-cp".into(), self.class_path.clone()?];
                ([&java[..], &words("LearnLibDriver")].concat(), for_driver(algorithm))
            }
            Contestant::Aalpy(algorithm) => {
                let script = driver("aalpy_driver.py");
                (vec![self.python.clone()?.into(), script.into()], for_driver(algorithm))
            }
            Contestant::FlexFringe => {
                (vec![self.flexfringe.clone()?.into()], [words(FLEXFRINGE_EDSM), file(), vec![]])
            }
        };
        line.extend(rest.concat());
        Some(line)
    }
}

fn driver(name: &str) -> PathBuf {
    project::root().join("xtask/peers").join(name)
}

/// A bare name is left to the search path.
fn locate(program: &Path) -> Result<PathBuf> {
    if program.components().count() == 1 && !program.is_file() {
        return Ok(program.into());
    }
    ensure!(program.is_file(), "there is no program {}", program.display());
    Ok(absolute(program)?)
}

/// Returns the class path with the driver in it.
fn compile_driver(class_path: &OsString, folder: &Path) -> Result<OsString> {
    let classes = folder.join("classes");
    fs::create_dir_all(&classes)?;
    let given = std::env::split_paths(class_path).map(absolute).collect::<Result<Vec<_>, _>>()?;
    let class_path = std::env::join_paths(given.iter().chain([&classes]))?;
    let mut javac = Command::new("javac");
    javac.arg("-cp").arg(&class_path).arg("-d").arg(&classes).arg(driver("LearnLibDriver.java"));
    let status =
        javac.status().context("cannot run javac; install a JDK of version 17 or later")?;
    ensure!(status.success(), "cannot compile the driver; --learnlib must hold LearnLib 0.18");
    Ok(class_path)
}
