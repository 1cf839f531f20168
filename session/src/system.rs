//! What all conversations share, and the doors into it.

use std::io;
use std::net::IpAddr;
use std::num::NonZero;
use std::sync::Arc;

use prometheus_client::registry::Registry;
use timeshare_config::Config;
use timeshare_store::Store;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use crate::console::{Console, Wire};
use crate::gate::Identity;
use crate::metrics::Metrics;
use crate::presence::{self, Roll};
use crate::scheduler::Scheduler;
use crate::terminal::Terminal;
use crate::throttle::Throttle;
use crate::{batch, conversation};

/// A running time-sharing system. Clones share it.
#[derive(Clone)]
pub struct System(pub(crate) Arc<Shared>);

pub(crate) struct Shared {
    pub config: Config,
    pub store: Store,
    pub scheduler: Scheduler,
    pub roll: Roll,
    pub throttle: Throttle,
    pub metrics: Arc<Metrics>,
    pub shutdown: CancellationToken,
    /// Everything that [`System::shutdown`] waits for.
    pub tasks: TaskTracker,
}

/// Where a connection comes from.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Arrival {
    /// The client's address.
    pub address: IpAddr,
    /// The kind of wire, such as `telnet`, for WHO and the logs.
    pub wire: &'static str,
    /// Who it is, if the wire has already found out.
    pub identity: Option<Identity>,
}

impl Arrival {
    /// Someone who has yet to log on.
    pub fn new(address: IpAddr, wire: &'static str) -> Self {
        Self {
            address,
            wire,
            identity: None,
        }
    }

    pub(crate) fn source(&self) -> String {
        format!("{} {}", self.wire, self.address)
    }
}

impl System {
    /// Starts the threads that run programs. It must be called within a tokio runtime.
    pub fn start(config: Config, store: Store) -> io::Result<Self> {
        let metrics = Arc::new(Metrics::default());
        let observer = Arc::clone(&metrics);
        store.observe_commits(move |took| observer.committed(took));
        let threads = NonZero::new(config.scheduler.threads)
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZero::get);
        let slice = config.scheduler.time_slice;
        let auth = &config.auth;
        let shared = Arc::new(Shared {
            scheduler: Scheduler::start(threads, slice, Arc::clone(&metrics))?,
            throttle: Throttle::new(
                auth.failure_delay,
                auth.max_failure_delay,
                auth.failure_memory,
            ),
            roll: Roll::default(),
            shutdown: CancellationToken::new(),
            tasks: TaskTracker::new(),
            metrics,
            config,
            store,
        });
        shared
            .tasks
            .spawn(presence::keep_house(Arc::clone(&shared)));
        Ok(Self(shared))
    }

    /// Holds one conversation, from the banner to LOGOFF or a hang-up. Let it finish: its last
    /// acts are to keep the workspace and settle the ledger.
    pub async fn converse(&self, terminal: &mut impl Terminal, arrival: Arrival) {
        let _counted = self.0.tasks.token();
        conversation::hold(&self.0, self.0.console(terminal), arrival).await;
    }

    /// Runs a deck of terminal input and hands `print` the printout. False if it did not log on.
    pub async fn batch(&self, deck: &str, print: impl FnMut(&str) + Send) -> bool {
        let _counted = self.0.tasks.token();
        batch::run(&self.0, deck, print).await
    }

    /// Warns users, stops their jobs and keeps their workspaces. The store may then be closed.
    pub async fn shutdown(&self) {
        self.0.shutdown.cancel();
        self.0.tasks.close();
        self.0.tasks.wait().await;
    }

    /// Adds the system's figures to a Prometheus registry.
    pub fn register_metrics(&self, registry: &mut Registry) {
        self.0.metrics.register(registry);
    }
}

impl Shared {
    pub fn console<'t>(&self, wire: &'t mut dyn Wire) -> Console<'t> {
        Console::new(wire, self.config.limits.idle_time, self.shutdown.clone())
    }
}
