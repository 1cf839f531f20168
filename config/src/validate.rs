//! The rules that a well-formed configuration must also meet.

use std::fmt::Display;
use std::time::Duration;

use crate::{Config, Size, Time};

/// A key, and what is wrong with its value.
pub(crate) struct Invalid {
    pub key: &'static str,
    pub cause: String,
}

type Checked = Result<(), Invalid>;

fn require(key: &'static str, holds: bool, cause: impl Display) -> Checked {
    if holds {
        return Ok(());
    }
    let cause = cause.to_string();
    Err(Invalid { key, cause })
}

fn within<T: PartialOrd + Display>(key: &'static str, value: T, least: T, most: T) -> Checked {
    let holds = least <= value && value <= most;
    require(key, holds, format!("must be from {least} to {most}"))
}

/// Requires each of the named keys to be more than zero.
macro_rules! positive {
    ($config:ident: $($table:ident.$key:ident),* $(,)?) => {
        $(require(
            concat!(stringify!($table), ".", stringify!($key)),
            $config.$table.$key > Default::default(),
            "must be more than 0",
        )?;)*
    };
}

impl Config {
    pub(crate) fn validate(&self) -> Checked {
        positive!(self:
            limits.connections, limits.connections_per_address, limits.connections_before_logon,
            limits.program_size, limits.call_depth, limits.open_files, limits.files_per_library,
            limits.libraries_per_user, limits.commands_per_second, limits.tells_per_minute,
            limits.idle_time, limits.stalled_output,
            auth.logon_deadline, auth.logon_attempts, auth.failure_memory,
            quota.cpu_per_run, quota.cpu_per_day, quota.memory, quota.sessions,
            guest.sessions, guest.cpu_per_run, guest.cpu_per_day, guest.memory,
        );
        self.validate_ranges()?;
        self.validate_listeners()?;
        self.validate_auth()?;
        self.validate_registration()?;
        self.validate_web()
    }

    fn validate_ranges(&self) -> Checked {
        let (limits, scheduler) = (&self.limits, &self.scheduler);
        within("limits.connections", limits.connections, 1, 1 << 24)?;
        let line = Size(limits.line_length as u64);
        within("limits.line_length", line, Size(16), Size(1 << 20))?;
        within("limits.nesting", limits.nesting, 1, 1000)?;
        within("scheduler.threads", scheduler.threads, 0, 1024)?;
        let slice = scheduler.time_slice;
        let sensible = (Duration::from_micros(100)..=Duration::from_secs(1)).contains(&slice);
        require("scheduler.time_slice", sensible, "must be from 100us to 1s")
    }

    fn validate_listeners(&self) -> Checked {
        for (key, address) in [
            ("listen.telnet", &self.listen.telnet),
            ("listen.raw", &self.listen.raw),
            ("listen.ssh", &self.listen.ssh),
            ("listen.web", &self.listen.web),
        ] {
            let well_formed = address.as_deref().is_none_or(|address| {
                address
                    .rsplit_once(':')
                    .is_some_and(|(host, port)| !host.is_empty() && port.parse::<u16>().is_ok())
            });
            require(key, well_formed, "must be like \"127.0.0.1:2323\"")?;
        }
        Ok(())
    }

    fn validate_auth(&self) -> Checked {
        let auth = &self.auth;
        within("auth.argon2_parallelism", auth.argon2_parallelism, 1, 64)?;
        within("auth.argon2_iterations", auth.argon2_iterations, 1, 1000)?;
        // Argon2 needs eight blocks of 1 KiB for each lane.
        let (memory, least) = (auth.argon2_memory_kib, 8 * auth.argon2_parallelism);
        within("auth.argon2_memory_kib", memory, least, 4 << 20)?;
        within("auth.concurrent_hashes", auth.concurrent_hashes, 1, 256)?;
        require(
            "auth.max_failure_delay",
            auth.max_failure_delay >= auth.failure_delay,
            format!(
                "must be at least auth.failure_delay, {}",
                Time(auth.failure_delay)
            ),
        )
    }

    fn validate_registration(&self) -> Checked {
        let registration = &self.registration;
        let code = registration.invitation_code.as_deref().unwrap_or_default();
        require(
            "registration.invitation_code",
            !registration.enabled || !code.trim().is_empty(),
            "must be set when registration.enabled is true",
        )?;
        let well_formed = registration.account.as_deref().is_none_or(|code| {
            (1..=4).contains(&code.len()) && code.bytes().all(|b| b.is_ascii_alphanumeric())
        });
        let cause = "must be 1 to 4 letters or digits";
        require("registration.account", well_formed, cause)
    }

    fn validate_web(&self) -> Checked {
        let web = &self.web;
        let message = Size(web.max_message as u64);
        within("web.max_message", message, Size(1 << 10), Size(64 << 20))?;
        let is_origin = |origin: &String| {
            origin.split_once("://").is_some_and(|(scheme, host)| {
                matches!(scheme, "http" | "https") && !host.is_empty() && !host.contains('/')
            })
        };
        require(
            "web.allowed_origins",
            web.allowed_origins.iter().all(is_origin),
            "each must be like \"https://basic.example.org\", with no path",
        )?;
        let is_header = web.proxy_header.as_deref().is_none_or(|name| {
            !name.is_empty() && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-')
        });
        let cause = "must be a header's name, like \"X-Forwarded-For\"";
        require("web.proxy_header", is_header, cause)
    }
}
