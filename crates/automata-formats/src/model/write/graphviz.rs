//! Runs Graphviz's `dot`, within a time limit.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::deadline::Deadline;
use crate::error::{Error, ErrorKind, Result};

/// How long Graphviz may take.
const SECONDS: u64 = 60;
/// How often the deadline is checked.
const PAUSE: Duration = Duration::from_millis(50);

/// Runs `dot` on a graph, and returns the picture in this format.
pub(super) fn run(graph: &str, format: &str, deadline: &Deadline) -> Result<Vec<u8>> {
    let mut command = Command::new("dot");
    command.arg(format!("-T{format}"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(not_started)?;
    let (picture, errors) = communicate(&mut child, graph, deadline);
    let status = child.wait().map_err(not_started)?;
    let picture = picture?;
    if status.success() && !picture.is_empty() {
        return Ok(picture);
    }
    let errors = String::from_utf8_lossy(&errors);
    let reason = errors.lines().next().unwrap_or("it gave no reason");
    let message = format!("Graphviz's dot failed ({status}): {reason}; save the model as .dot");
    Err(Error::new(ErrorKind::GraphvizFailed, message))
}

/// Sends the graph to the child. Returns its standard output, unless time ran out, and its
/// standard error.
fn communicate(child: &mut Child, graph: &str, deadline: &Deadline) -> (Result<Vec<u8>>, Vec<u8>) {
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        // A write error is ignored, because the exit status reports why the child stopped reading.
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(graph.as_bytes())));
        scope.spawn(|| sender.send(drain(stdout)));
        let errors = scope.spawn(|| drain(stderr));
        let picture = wait_for(&receiver, deadline);
        if picture.is_err() {
            _ = child.kill();
        }
        (picture, errors.join().unwrap_or_default())
    })
}

fn wait_for(picture: &Receiver<Vec<u8>>, deadline: &Deadline) -> Result<Vec<u8>> {
    let started = Instant::now();
    while started.elapsed().as_secs() < SECONDS {
        match picture.recv_timeout(PAUSE) {
            Err(RecvTimeoutError::Timeout) => {}
            picture => return Ok(picture.unwrap_or_default()),
        }
        deadline.check("the picture")?;
    }
    let message =
        format!("the machine is too large to lay out in {SECONDS} s; explore it as .html");
    Err(Error::new(ErrorKind::TooLarge, message))
}

fn drain(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    if let Some(mut pipe) = pipe {
        _ = pipe.read_to_end(&mut bytes);
    }
    bytes
}

fn not_started(cause: io::Error) -> Error {
    if cause.kind() == io::ErrorKind::NotFound {
        let message = "pictures need Graphviz's `dot`, which is not on the PATH; install Graphviz \
                       (`apt install graphviz`, `brew install graphviz`), or write .html or .dot";
        Error::new(ErrorKind::GraphvizMissing, message)
    } else {
        Error::new(ErrorKind::GraphvizFailed, format!("cannot run Graphviz's dot: {cause}"))
    }
}
