//! What stands in for child processes where there are no process groups and no `sh`.

use std::io::{self, ErrorKind};
use std::process::{ExitStatus, Stdio};
use std::time::Duration;

use super::link::Channel;

#[derive(Debug)]
pub(super) enum Process {}

impl Process {
    pub(super) fn new() -> io::Result<Self> {
        Err(io::Error::new(ErrorKind::Unsupported, "commands need Unix; connect over TCP instead"))
    }

    pub(super) fn start(&mut self, _: &str, _: Stdio) -> io::Result<()> {
        match *self {}
    }

    pub(super) fn close_input(&mut self) {}

    pub(super) fn exit_status(&mut self, _: Duration) -> io::Result<Option<ExitStatus>> {
        match *self {}
    }
}

impl Channel for Process {
    fn write(&mut self, _: &[u8], _: Duration) -> io::Result<usize> {
        match *self {}
    }

    fn read(&mut self, _: &mut [u8], _: Duration) -> io::Result<usize> {
        match *self {}
    }
}

pub(super) fn crashed(_: ExitStatus) -> bool {
    false
}
