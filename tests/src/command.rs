//! One run of the binary, to its end.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};

use crate::eventually;

/// The binary under test: `TIMESHARE_BINARY` if that is set, or else the one that Cargo just built.
pub fn binary() -> PathBuf {
    if let Some(path) = std::env::var_os("TIMESHARE_BINARY") {
        return std::path::absolute(path).unwrap();
    }
    let this_test = std::env::current_exe().unwrap();
    let profile = this_test.parent().and_then(Path::parent).unwrap();
    profile.join("timeshare-under-test")
}

/// Starts to build a `timeshare` command line.
pub fn timeshare<S: AsRef<OsStr>>(args: impl IntoIterator<Item = S>) -> Run {
    Run::of(binary()).args(args)
}

/// A command line and its standard input.
pub struct Run {
    /// For anything that the methods here do not set.
    pub command: Command,
    input: Vec<u8>,
}

impl Run {
    /// Any program, without the caller's own Timeshare settings.
    pub fn of(program: impl AsRef<OsStr>) -> Self {
        let mut command = Command::new(program);
        for name in ["TIMESHARE_DATA", "TIMESHARE_CONFIG", "TIMESHARE_LOG"] {
            command.env_remove(name);
        }
        let input = Vec::new();
        Self { command, input }
    }

    /// Adds an argument.
    pub fn arg(self, arg: impl AsRef<OsStr>) -> Self {
        self.args([arg])
    }

    /// Adds arguments.
    pub fn args<S: AsRef<OsStr>>(mut self, args: impl IntoIterator<Item = S>) -> Self {
        self.command.args(args);
        self
    }

    /// Sets the standard input, which is otherwise empty.
    pub fn input(mut self, input: impl AsRef<[u8]>) -> Self {
        self.input = input.as_ref().to_vec();
        self
    }

    /// Runs it to its end.
    #[track_caller]
    pub fn finish(mut self) -> Outcome {
        let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
        stdin.write_all(&self.input).unwrap();
        stdin.rewind().unwrap();
        self.command.stdin(stdin);
        self.command.stdout(stdout.try_clone().unwrap());
        self.command.stderr(stderr.try_clone().unwrap());
        let status = Process(self.command.spawn().unwrap()).wait();
        Outcome {
            status: status.code().unwrap_or(-1),
            stdout: contents(stdout),
            stderr: contents(stderr),
        }
    }

    /// Runs it, asserts exit status 0, and returns its standard output.
    #[track_caller]
    pub fn succeed(self) -> String {
        self.finish().expect_status(0).stdout
    }
}

/// How a command ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The exit status; -1 after a signal.
    pub status: i32,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Outcome {
    /// Asserts the exit status.
    #[track_caller]
    pub fn expect_status(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\n{}\n{}", self.stdout, self.stderr);
        self
    }
}

/// A child that does not outlive its test.
pub(crate) struct Process(pub Child);

impl Process {
    #[track_caller]
    pub fn wait(&mut self) -> ExitStatus {
        eventually("the process ends", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn contents(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().unwrap();
    file.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}
