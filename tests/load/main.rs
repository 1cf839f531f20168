//! The load generator: real telnet clients on loopback, beside a bare echo server.
//!
//! `cargo bench -p timeshare-tests --bench load -- --help`

mod echo;
mod scenarios;
mod typists;

use std::time::Duration;

use clap::{Parser, ValueEnum};
use rustix::process::{Resource, getrlimit, setrlimit};

/// Starts a server of its own on loopback, loads it, and prints what it measured
#[derive(Parser)]
struct Args {
    /// What to measure [default: everything]
    scenarios: Vec<Scenario>,
    /// The users who are on and idle
    #[arg(long, default_value_t = 10_000)]
    users: usize,
    /// The programs that run away
    #[arg(long, default_value_t = 100)]
    runaways: usize,
    /// The users who type, and are timed
    #[arg(long, default_value_t = 10)]
    typists: usize,
    /// The users who log on at the same moment
    #[arg(long, default_value_t = 200)]
    logons: usize,
    /// How long each measurement lasts
    #[arg(long, default_value_t = 15)]
    seconds: u64,
    /// Be the bare echo server
    #[arg(long, hide = true)]
    echo: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

impl Args {
    fn period(&self) -> Duration {
        Duration::from_secs(self.seconds)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Scenario {
    /// Memory and CPU of idle users, then response times among them and the runaway programs
    Crowd,
    /// CPU shares of users with 1, 2, 4 and 16 sessions
    Shares,
    /// Simultaneous logons at the default hash cost
    Logons,
}

fn main() {
    let args = Args::parse();
    let mut files = getrlimit(Resource::Nofile);
    files.current = files.maximum;
    setrlimit(Resource::Nofile, files).unwrap();
    if args.echo {
        return echo::serve();
    }
    let chosen = match &args.scenarios[..] {
        [] => Scenario::value_variants(),
        chosen => chosen,
    };
    for scenario in chosen {
        match scenario {
            Scenario::Crowd => scenarios::crowd(&args),
            Scenario::Shares => scenarios::shares(&args),
            Scenario::Logons => scenarios::logons(&args),
        }
    }
}
