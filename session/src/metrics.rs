//! The figures that Prometheus collects.

use std::sync::atomic::AtomicU64;
use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Registry, Unit};

#[derive(Debug)]
pub(crate) struct Metrics {
    pub sessions: Gauge,
    pub runs: Counter,
    logons: Family<[(&'static str, &'static str); 1], Counter>,
    cpu: Counter<f64, AtomicU64>,
    panics: Counter,
    queue_delay: Histogram,
    commit: Histogram,
}

impl Default for Metrics {
    fn default() -> Self {
        let from_100_microseconds = || Histogram::new(exponential_buckets(1e-4, 2.0, 16));
        let metrics = Self {
            sessions: Gauge::default(),
            runs: Counter::default(),
            logons: Family::default(),
            cpu: Counter::default(),
            panics: Counter::default(),
            queue_delay: from_100_microseconds(),
            commit: from_100_microseconds(),
        };
        // A series that starts at zero shows its first increase.
        metrics.logons(true);
        metrics.logons(false);
        metrics
    }
}

impl Metrics {
    pub fn register(&self, registry: &mut Registry) {
        registry.register("sessions", "Sessions logged on", self.sessions.clone());
        registry.register("logons", "Attempts to log on", self.logons.clone());
        registry.register("runs", "Programs started", self.runs.clone());
        registry.register(
            "job_panics",
            "Jobs ended by a fault of the system",
            self.panics.clone(),
        );
        registry.register_with_unit(
            "cpu",
            "CPU time of users' jobs",
            Unit::Seconds,
            self.cpu.clone(),
        );
        registry.register_with_unit(
            "run_queue_delay",
            "Wait of a runnable job for its first slice",
            Unit::Seconds,
            self.queue_delay.clone(),
        );
        registry.register_with_unit(
            "commit",
            "Time to commit a group of writes to the catalog",
            Unit::Seconds,
            self.commit.clone(),
        );
    }

    pub fn logons(&self, accepted: bool) -> Counter {
        let result = if accepted { "accepted" } else { "rejected" };
        self.logons.get_or_create_owned(&[("result", result)])
    }

    pub fn used_cpu(&self, cpu: Duration) {
        self.cpu.inc_by(cpu.as_secs_f64());
    }

    pub fn waited_for_cpu(&self, wait: Duration) {
        self.queue_delay.observe(wait.as_secs_f64());
    }

    pub fn committed(&self, took: Duration) {
        self.commit.observe(took.as_secs_f64());
    }

    pub fn panicked(&self) {
        self.panics.inc();
    }
}
