//! Every setting and its default. `default.toml` says the same to operators; a test compares them.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;

use crate::units::{size, time};

/// Declares a TOML table, with each key's default beside it.
macro_rules! table {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$attribute:meta])* $key:ident: $type:ty = $default:expr,)*
    }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$attribute])* pub $key: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }
    };
}

table! {
    /// The whole configuration.
    Config {
        /// Where to listen.
        listen: Listen = Listen::default(),
        /// What one user or client may take.
        limits: Limits = Limits::default(),
        /// Passwords and logon.
        auth: Auth = Auth::default(),
        /// The quotas of new accounts.
        quota: Quota = Quota::default(),
        /// Logon without an account.
        guest: Guest = Guest::default(),
        /// Accounts that users make for themselves.
        registration: Registration = Registration::default(),
        /// The threads that run programs.
        scheduler: Scheduler = Scheduler::default(),
        /// The browser terminal.
        web: Web = Web::default(),
        /// The raw listener.
        raw: Raw = Raw::default(),
        /// The SSH listener.
        ssh: Ssh = Ssh::default(),
        /// The Prometheus page.
        metrics: Metrics = Metrics::default(),
        /// The log on standard error.
        log: Log = Log::default(),
    }
}

table! {
    /// Addresses as `host:port`. If none is named here or on the command line, the server uses
    /// [`Listen::DEFAULT_TELNET`] and [`Listen::DEFAULT_WEB`].
    Listen {
        /// Telnet.
        telnet: Option<String> = None,
        /// Plain 7-bit text with no negotiation.
        raw: Option<String> = None,
        /// SSH.
        ssh: Option<String> = None,
        /// The browser terminal, health and metrics.
        web: Option<String> = None,
    }
}

impl Listen {
    /// Where telnet listens when no listener is named.
    pub const DEFAULT_TELNET: &str = "127.0.0.1:2323";
    /// Where the browser terminal listens when no listener is named.
    pub const DEFAULT_WEB: &str = "127.0.0.1:2380";
}

table! {
    /// What one user or client may take.
    Limits {
        /// Connections open at once.
        connections: usize = 16_000,
        /// Connections open at once from one address.
        connections_per_address: usize = 64,
        /// Connections open at once that have not logged on.
        connections_before_logon: usize = 12_000,
        /// Bytes in a typed line.
        #[serde(deserialize_with = "size")]
        line_length: usize = 4096,
        /// Bytes in a program's text.
        #[serde(deserialize_with = "size")]
        program_size: usize = 8 << 20,
        /// Depth of parentheses and blocks in a program's text.
        nesting: usize = 200,
        /// Depth of GOSUBs and calls.
        call_depth: usize = 10_000,
        /// Files that one program has open.
        open_files: usize = 64,
        /// Files in one library.
        files_per_library: u64 = 200_000,
        /// Libraries that one user owns.
        libraries_per_user: u64 = 1000,
        /// Bytes in PUBLIC, with the data files that its programs write.
        #[serde(deserialize_with = "size")]
        public_storage: u64 = 64 << 20,
        /// Earlier versions kept of each file.
        versions: u32 = 5,
        /// Commands a second in one session. Program lines do not count.
        commands_per_second: u32 = 1000,
        /// TELL messages a minute from one user.
        tells_per_minute: u32 = 10,
        /// ENTER jobs that one user has going.
        background_jobs: usize = 4,
        /// How long a session may wait with nothing typed.
        #[serde(deserialize_with = "time")]
        idle_time: Duration = Duration::from_hours(2),
        /// How long a client may take none of its output before it is dropped.
        #[serde(deserialize_with = "time")]
        stalled_output: Duration = Duration::from_mins(10),
    }
}

table! {
    /// Passwords and logon.
    Auth {
        /// Argon2id's memory cost.
        argon2_memory_kib: u32 = 19_456,
        /// Argon2id's passes.
        argon2_iterations: u32 = 2,
        /// Argon2id's lanes.
        argon2_parallelism: u32 = 1,
        /// Password hashes computed at once.
        concurrent_hashes: usize = 2,
        /// How long a connection has to log on.
        #[serde(deserialize_with = "time")]
        logon_deadline: Duration = Duration::from_mins(2),
        /// Failed logons after which a connection is closed.
        logon_attempts: u32 = 6,
        /// How long a rejection takes at first. Repeated failures take longer.
        #[serde(deserialize_with = "time")]
        failure_delay: Duration = Duration::from_millis(500),
        /// The longest that the delay grows.
        #[serde(deserialize_with = "time")]
        max_failure_delay: Duration = Duration::from_secs(30),
        /// How long failures are remembered.
        #[serde(deserialize_with = "time")]
        failure_memory: Duration = Duration::from_mins(10),
    }
}

table! {
    /// The quotas of new accounts.
    Quota {
        /// CPU time for one run.
        #[serde(deserialize_with = "time")]
        cpu_per_run: Duration = Duration::from_mins(1),
        /// CPU time for one day, over all sessions and jobs.
        #[serde(deserialize_with = "time")]
        cpu_per_day: Duration = Duration::from_hours(1),
        /// Bytes for one running program, with its workspace and temporary files.
        #[serde(deserialize_with = "size")]
        memory: u64 = 16 << 20,
        /// Bytes in all of the user's libraries.
        #[serde(deserialize_with = "size")]
        storage: u64 = 10 << 20,
        /// Sessions at once.
        sessions: u32 = 4,
    }
}

table! {
    /// Logon without an account.
    Guest {
        /// Whether `LOGON GUEST` works.
        enabled: bool = false,
        /// Guests on at once.
        sessions: u32 = 20,
        /// CPU time for one run.
        #[serde(deserialize_with = "time")]
        cpu_per_run: Duration = Duration::from_secs(5),
        /// CPU time for one guest's visit, each day.
        #[serde(deserialize_with = "time")]
        cpu_per_day: Duration = Duration::from_mins(2),
        /// Bytes for one running program.
        #[serde(deserialize_with = "size")]
        memory: u64 = 2 << 20,
        /// Bytes that one guest may save until logging off.
        #[serde(deserialize_with = "size")]
        storage: u64 = 64 << 10,
    }
}

table! {
    /// Accounts that users make for themselves.
    Registration {
        /// Whether REGISTER works.
        enabled: bool = false,
        /// What a newcomer must know. Required if `enabled`.
        invitation_code: Option<String> = None,
        /// The account code that such users get.
        account: Option<String> = None,
    }
}

table! {
    /// The threads that run programs.
    Scheduler {
        /// How many; 0 for one a core.
        threads: usize = 0,
        /// How long one program runs before another's turn.
        #[serde(deserialize_with = "time")]
        time_slice: Duration = Duration::from_millis(1),
    }
}

table! {
    /// The browser terminal.
    Web {
        /// Origins that may connect besides the page's own, like `https://basic.example.org`.
        allowed_origins: Vec<String> = Vec::new(),
        /// The header in which a proxy gives the client's address, like `X-Forwarded-For`.
        proxy_header: Option<String> = None,
        /// The peers whose `proxy_header` is believed.
        trusted_proxies: Vec<IpAddr> = vec![Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()],
        /// Bytes in one WebSocket message.
        #[serde(deserialize_with = "size")]
        max_message: usize = 64 << 10,
        /// How long a session waits for its page to reconnect.
        #[serde(deserialize_with = "time")]
        reconnect: Duration = Duration::from_mins(2),
    }
}

table! {
    /// The raw listener.
    Raw {
        /// Echo what is typed, for full-duplex terminals.
        echo: bool = false,
    }
}

table! {
    /// The SSH listener.
    Ssh {
        /// The host key's file, if not the one in the data folder. It is made on first use.
        host_key: Option<PathBuf> = None,
    }
}

table! {
    /// The Prometheus page.
    Metrics {
        /// Serve `/metrics` to clients beyond loopback.
        allow_remote: bool = false,
    }
}

table! {
    /// The log on standard error.
    Log {
        /// How each event is written.
        format: LogFormat = LogFormat::Text,
        /// The least important events that are written.
        level: LogLevel = LogLevel::Info,
    }
}

/// How each event is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LogFormat {
    /// A line for people.
    Text,
    /// A JSON object a line.
    Json,
}

/// How important an event is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LogLevel {
    /// Something failed.
    Error,
    /// Something needs an operator's eye.
    Warn,
    /// Logons, logoffs, start and stop.
    Info,
    /// Detail for finding faults.
    Debug,
    /// Everything.
    Trace,
}
