//! Running one command line, and reading the clock and the memory.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::contestant::STDOUT;

/// The exit status with which `timeout` says that it struck.
const TIMED_OUT: i32 = 124;

/// A command line, and the folder that it runs in and writes to.
#[derive(Debug)]
pub(super) struct Job {
    pub(super) line: Vec<OsString>,
    pub(super) folder: PathBuf,
}

/// What a watched run took.
#[derive(Clone, Copy, Debug)]
pub(super) struct Usage {
    pub(super) seconds: f64,
    /// The peak resident set.
    pub(super) megabytes: f64,
}

impl Job {
    /// Runs it under GNU `time` and `timeout`, with more arguments. `None` means out of time.
    pub(super) fn watch(&self, more: &[&str], timeout: u32) -> Result<Option<Usage>> {
        let mut command = Command::new("time");
        command.args(["--format=%M", "--output=memory", "timeout", "--foreground"]);
        command.arg(timeout.to_string()).args(&self.line).args(more);
        let (status, seconds) = self.run(command).context("this needs GNU time on the path")?;
        if status.code() == Some(TIMED_OUT) {
            return Ok(None);
        }
        self.require_success(status)?;
        let kibibytes: f64 = self.read("memory")?.trim().parse()?;
        Ok(Some(Usage { seconds, megabytes: kibibytes * 1024.0 / 1e6 }))
    }

    /// The seconds that it takes with nothing around it.
    pub(super) fn time(&self) -> Result<f64> {
        let mut command = Command::new(&self.line[0]);
        command.args(&self.line[1..]);
        let (status, seconds) = self.run(command)?;
        self.require_success(status)?;
        Ok(seconds)
    }

    pub(super) fn read(&self, name: &str) -> Result<String> {
        fs::read_to_string(self.folder.join(name)).with_context(|| format!("cannot read {name}"))
    }

    fn run(&self, mut command: Command) -> Result<(ExitStatus, f64)> {
        command.current_dir(&self.folder).stdin(Stdio::null());
        command.stdout(File::create(self.folder.join(STDOUT))?);
        command.stderr(File::create(self.folder.join("stderr"))?);
        let started = Instant::now();
        Ok((command.status()?, started.elapsed().as_secs_f64()))
    }

    fn require_success(&self, status: ExitStatus) -> Result<()> {
        ensure!(status.success(), "{status}\n{}", self.read("stderr")?.trim());
        Ok(())
    }
}
