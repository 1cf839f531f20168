//! The date, the time of day and the CPU time, as the host tells them.

use std::time::Duration;

use jiff::civil::DateTime;

use super::link::unexpected;
use super::{Call, Outcome, State};
use crate::host::{Reply, Request};

impl State {
    fn clocks(&mut self) -> Outcome<(DateTime, Duration)> {
        match self.link.ask(Request::Clock)? {
            Reply::Clock { now, cpu } => Ok((now, cpu)),
            _ => Err(unexpected()),
        }
    }

    /// The time on the program's own clock.
    pub fn now(&mut self) -> Outcome<DateTime> {
        Ok(self.clocks()?.0.saturating_add(self.clock_offset))
    }

    /// Sets the program's clock, which runs on from there.
    pub fn set_clock(&mut self, change: impl Fn(DateTime) -> DateTime) -> Outcome<()> {
        let now = self.now()?;
        self.clock_offset += change(now).duration_since(now);
        Ok(())
    }
}

/// The date or time in a `strftime` layout.
pub fn formatted(call: &mut Call, layout: &str) -> Outcome {
    Ok(call.state.now()?.strftime(layout).to_string().into())
}

pub fn time_of_day(call: &mut Call) -> Outcome {
    formatted(call, "%H:%M:%S")
}

pub fn cpu_seconds(call: &mut Call) -> Outcome {
    Ok((call.state.clocks()?.1.as_millis() as f64 / 1000.0).into())
}

pub fn seconds_since_midnight(call: &mut Call) -> Outcome {
    let time = call.state.now()?.time();
    Ok((time
        .duration_since(jiff::civil::Time::midnight())
        .as_millis() as f64
        / 1000.0)
        .into())
}
