//! A running server.

use std::fs;
use std::net::SocketAddr;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::NamedTempFile;

use crate::command::Process;
use crate::{Client, PASSWORD, Run, eventually};

/// A `timeshare serve` process, killed when this is dropped.
pub struct Server {
    process: Process,
    stdout: NamedTempFile,
    stderr: NamedTempFile,
}

impl Server {
    /// Starts the command and waits until each of `wires` is listening.
    #[track_caller]
    pub fn start(mut run: Run, wires: &[&str]) -> Self {
        let [stdout, stderr] = [(); 2].map(|()| NamedTempFile::new().unwrap());
        run.command.stdout(stdout.reopen().unwrap());
        run.command.stderr(stderr.reopen().unwrap());
        let mut server = Self {
            process: Process(run.command.spawn().unwrap()),
            stdout,
            stderr,
        };
        eventually("the server listens", || {
            let ended = server.process.0.try_wait().unwrap();
            assert!(ended.is_none(), "the server ended:\n{}", server.logs());
            wires.iter().all(|wire| server.announced(wire).is_some())
        });
        server
    }

    fn announced(&self, wire: &str) -> Option<SocketAddr> {
        let stdout = self.stdout();
        let (_, rest) = stdout.split_once(&format!("{wire} listening on "))?;
        rest.split_once('\n')?.0.parse().ok()
    }

    /// Where `telnet`, `raw`, `ssh` or `web` is listening.
    pub fn address(&self, wire: &str) -> SocketAddr {
        self.announced(wire).unwrap()
    }

    /// A telnet client that has accepted the server's echo and stands at the first prompt.
    #[track_caller]
    pub fn connect(&self) -> Client {
        Client::telnet(self.address("telnet"))
    }

    /// A telnet client logged on with [`PASSWORD`], at the `>` prompt.
    #[track_caller]
    pub fn logon(&self, user: &str) -> Client {
        let mut client = self.connect();
        client.logon(user, PASSWORD);
        client
    }

    /// Its standard output so far.
    pub fn stdout(&self) -> String {
        fs::read_to_string(&self.stdout).unwrap()
    }

    /// Its standard error so far.
    pub fn logs(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.stderr).unwrap()).into_owned()
    }

    /// Its process id.
    pub fn pid(&self) -> u32 {
        self.process.0.id()
    }

    /// The CPU time that all its threads have used.
    pub fn cpu_time(&self) -> Duration {
        let pid = nix::unistd::Pid::from_raw(self.pid().cast_signed());
        let clock = nix::time::clock_getcpuclockid(pid).unwrap();
        clock.now().unwrap().into()
    }

    /// Its resident memory in bytes.
    pub fn resident_bytes(&self) -> u64 {
        self.memory("VmRSS:")
    }

    /// The most that has ever been resident.
    pub fn peak_bytes(&self) -> u64 {
        self.memory("VmHWM:")
    }

    fn memory(&self, field: &str) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.pid())).unwrap();
        let (_, rest) = status.split_once(field).unwrap();
        let kib: u64 = rest.split_whitespace().next().unwrap().parse().unwrap();
        kib << 10
    }

    /// `kill -9`.
    pub fn kill(self) {}

    /// Sends SIGTERM and returns the exit status.
    #[track_caller]
    pub fn terminate(&mut self) -> i32 {
        self.stop_with(Signal::TERM)
    }

    /// Sends a signal and returns the exit status; -1 if the signal killed it.
    #[track_caller]
    pub fn stop_with(&mut self, signal: Signal) -> i32 {
        kill_process(Pid::from_child(&self.process.0), signal).unwrap();
        self.process.wait().code().unwrap_or(-1)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("--- the server's log\n{}", self.logs());
        }
    }
}
