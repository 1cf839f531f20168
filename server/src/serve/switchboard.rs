//! What every connection shares, and where a wire meets a conversation.

use std::sync::Arc;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::registry::Registry;
use timeshare_config::Config;
use timeshare_session::{Arrival, System};
use timeshare_store::Store;
use tokio_util::task::TaskTracker;

use super::gate::{Gate, Pass};
use crate::terminal::LineTerminal;
use crate::wire::Wire;

pub struct Switchboard {
    pub config: Config,
    pub system: System,
    pub store: Store,
    pub(super) gate: Arc<Gate>,
    /// The conversations, which are given time to say goodbye.
    pub(super) calls: TaskTracker,
    pub(super) refusals: Counter,
    connections: Gauge,
    registry: Registry,
}

impl Switchboard {
    pub(super) fn new(config: Config, system: System, store: Store) -> Arc<Self> {
        let (connections, refusals) = (Gauge::default(), Counter::default());
        let mut registry = Registry::with_prefix("timeshare");
        registry.register("connections", "Open connections", connections.clone());
        let help = "Connections turned away by a cap";
        registry.register("connections_refused", help, refusals.clone());
        system.register_metrics(&mut registry);
        Arc::new(Self {
            gate: Gate::new(config.limits.clone()),
            calls: TaskTracker::new(),
            config,
            system,
            store,
            refusals,
            connections,
            registry,
        })
    }

    /// Starts a conversation on a wire. It has a task of its own, which nothing may cancel: it
    /// must live to keep the workspace and settle the usage.
    pub fn connect(&self, wire: impl Wire + 'static, pass: Pass, arrival: Arrival) {
        let system = self.system.clone();
        let mut terminal = LineTerminal::new(wire, pass, self.config.limits.line_length);
        self.calls.spawn(async move {
            system.converse(&mut terminal, arrival).await;
            Box::pin(terminal.close()).await;
        });
    }

    /// Every metric, as OpenMetrics text.
    pub fn metrics(&self) -> Result<String, std::fmt::Error> {
        let open = self.gate.open_connections();
        self.connections.set(open.try_into().unwrap_or(i64::MAX));
        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &self.registry)?;
        Ok(text)
    }
}
