//! A scratch folder to run `autolearn` in, and what came of a run.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fs, thread};

use tempfile::TempDir;

pub(crate) const AUTOLEARN: &str = env!("CARGO_BIN_EXE_autolearn");

/// The workspace's top folder.
pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The full path of a file under `fixtures/`.
pub(crate) fn fixture(name: &str) -> String {
    root().join("fixtures").join(name).to_str().unwrap().into()
}

/// Whether `program` is on the path. If not, this says that a test is skipped, or fails in CI.
pub(crate) fn installed(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&path).any(|folder| folder.join(program).is_file());
    if !found {
        assert!(env::var("CI").as_deref() != Ok("true"), "CI must install `{program}`");
        // The test harness hides `eprintln!`, but not this.
        let test = thread::current().name().unwrap_or("a test").to_owned();
        let _ = writeln!(std::io::stderr(), "skipped {test}: `{program}` is not installed");
    }
    found
}

/// An empty folder that is removed afterwards.
pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// `program`, to be run in this folder with `autolearn` on its path.
    pub(crate) fn program(&self, program: &str) -> Command {
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = Path::new(AUTOLEARN).parent().map(Path::to_path_buf).into_iter();
        let mut command = Command::new(program);
        command.env("PATH", env::join_paths(folders.chain(env::split_paths(&path))).unwrap());
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").stdin(Stdio::null());
        command
    }

    /// Runs `autolearn` with these arguments.
    pub(crate) fn run(&self, args: &[&str]) -> Ran {
        self.program(AUTOLEARN).args(args).output().unwrap().into()
    }

    /// Runs a line of `sh`, for quoting, pipes and standard input.
    pub(crate) fn shell(&self, line: &str) -> Ran {
        self.program("sh").args(["-c", line]).output().unwrap().into()
    }
}

/// A process that has ended. Its methods assert, and show all its output when they fail.
#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        Self { status: output.status.code(), stdout, stderr }
    }
}

impl Ran {
    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        let holds = self.status == Some(status);
        self.expect(holds, &format!("exit status {status}"))
    }

    /// Standard output holds `text`.
    #[track_caller]
    pub(crate) fn prints(self, text: &str) -> Self {
        let holds = self.stdout.contains(text);
        self.expect(holds, &format!("`{text}` on standard output"))
    }

    /// Standard error holds `text`.
    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Self {
        let holds = self.stderr.contains(text);
        self.expect(holds, &format!("`{text}` on standard error"))
    }

    #[track_caller]
    fn expect(self, holds: bool, what: &str) -> Self {
        let Self { status, stdout, stderr } = &self;
        assert!(holds, "expected {what}\nstatus: {status:?}\nstdout:\n{stdout}\nstderr:\n{stderr}");
        self
    }
}
