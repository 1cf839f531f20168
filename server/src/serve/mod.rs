//! `timeshare serve`: starts, listens, and stops cleanly.

mod gate;
mod listener;
mod switchboard;
mod welcome;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rustix::process::{Resource, getrlimit, setrlimit};
use timeshare_config::{Config, Listen, LogFormat};
use timeshare_session::System;
use timeshare_store::Store;
use tokio::task::JoinSet;

use crate::exit::{Exit, Outcome};
use crate::installation::Installation;
use crate::process::{self, Signals};
use crate::wire::{Ssh, Web};
pub use gate::Pass;
pub use listener::Kind;
use listener::{Listener, Service};
pub use switchboard::Switchboard;

/// How long the last output may take to reach users when the server stops.
const GOODBYE: Duration = Duration::from_secs(1);

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    installation: Installation,
    /// Listen for telnet. With no listener named, that is on 127.0.0.1:2323
    #[arg(long, value_name = "ADDR", value_parser = host_and_port)]
    telnet: Option<String>,
    /// Listen for plain 7-bit text, with no negotiation
    #[arg(long, value_name = "ADDR", value_parser = host_and_port)]
    raw: Option<String>,
    /// Listen for SSH
    #[arg(long, value_name = "ADDR", value_parser = host_and_port)]
    ssh: Option<String>,
    /// Serve the browser terminal. With no listener named, that is on 127.0.0.1:2380
    #[arg(long, value_name = "ADDR", value_parser = host_and_port)]
    web: Option<String>,
    /// Write the log as one JSON object a line
    #[arg(long)]
    log_json: bool,
}

fn host_and_port(address: &str) -> Result<String, &'static str> {
    match address.rsplit_once(':') {
        Some((host, port)) if !host.is_empty() && port.parse::<u16>().is_ok() => Ok(address.into()),
        _ => Err("expected a host and a port, like 127.0.0.1:2323"),
    }
}

impl Args {
    /// The listeners of the command line, or else of the configuration, or else the usual two.
    fn listeners<'a>(&'a self, listen: &'a Listen) -> Vec<(Kind, &'a str)> {
        let named = |addresses: [&'a Option<String>; 4]| {
            let kinds = [Kind::Telnet, Kind::Raw, Kind::Ssh, Kind::Web].into_iter();
            let named = kinds
                .zip(addresses)
                .filter_map(|(kind, at)| Some((kind, at.as_deref()?)));
            Some(named.collect::<Vec<_>>()).filter(|named| !named.is_empty())
        };
        named([&self.telnet, &self.raw, &self.ssh, &self.web])
            .or_else(|| named([&listen.telnet, &listen.raw, &listen.ssh, &listen.web]))
            .unwrap_or_else(|| {
                vec![
                    (Kind::Telnet, Listen::DEFAULT_TELNET),
                    (Kind::Web, Listen::DEFAULT_WEB),
                ]
            })
    }
}

pub fn main(args: &Args) -> Outcome {
    let mut config = args.installation.config()?.unwrap_or_default();
    if args.log_json {
        config.log.format = LogFormat::Json;
    }
    process::start_log(&config.log);
    allow_descriptors(config.limits.connections);
    process::block_on(serve(args, config))
}

async fn serve(args: &Args, config: Config) -> Outcome {
    let data = &args.installation.data;
    let mut signals = Signals::listen()?;
    let store = Store::serve(data, &config)?;
    let mut listeners = Vec::new();
    for (kind, address) in args.listeners(&config.listen) {
        listeners.push(Listener::bind(kind, address).await?);
    }
    let system = System::start(config.clone(), store.clone())?;
    let board = Switchboard::new(config, system, store);
    let addresses: Vec<_> = listeners.iter().map(|l| (l.kind, l.address)).collect();
    let mut accepting = JoinSet::new();
    for listener in listeners {
        let service = service(&listener, &board, data)?;
        accepting.spawn(listener.run(service, Arc::clone(&board)));
    }
    // Last, so that no failure above can lose the only showing of the password.
    let password = board.store.create_first_operator().await?;
    welcome::announce(&addresses, password.as_deref());
    tracing::info!(version = env!("CARGO_PKG_VERSION"), data = %data.display(), "started");

    let signal = signals.next().await;
    tracing::info!(signal, "stopping");
    accepting.shutdown().await;
    board.system.shutdown().await;
    board.calls.close();
    let _ = tokio::time::timeout(GOODBYE, board.calls.wait()).await;
    board.store.close().await;
    tracing::info!("stopped");
    Ok(Exit::Success)
}

fn service(listener: &Listener, board: &Arc<Switchboard>, data: &Path) -> anyhow::Result<Service> {
    let Listener { kind, address, .. } = *listener;
    let is_local = address.ip().to_canonical().is_loopback();
    if !is_local && kind != Kind::Ssh {
        let wire = kind.name();
        tracing::warn!(wire, %address, "listening beyond loopback: passwords travel in clear text");
    }
    Ok(match kind {
        Kind::Telnet => Service::Telnet,
        Kind::Raw => Service::Raw,
        Kind::Ssh => Service::Ssh(Ssh::new(Arc::clone(board), data)?),
        Kind::Web => Service::Web(Web::new(Arc::clone(board), is_local)),
    })
}

/// Raises the soft limit on open files, which is often too low for a thousand users.
fn allow_descriptors(connections: usize) {
    const FOR_THE_CATALOG: u64 = 256;
    let wanted = (connections as u64).saturating_add(FOR_THE_CATALOG);
    let mut limit = getrlimit(Resource::Nofile);
    if limit.current.is_some_and(|current| current < wanted) {
        limit.current = Some(wanted.min(limit.maximum.unwrap_or(wanted)));
        if setrlimit(Resource::Nofile, limit).is_err() || limit.current < Some(wanted) {
            let open_files = getrlimit(Resource::Nofile).current;
            tracing::warn!(
                open_files,
                connections,
                "the limit on open files allows fewer connections than limits.connections"
            );
        }
    }
}
