//! What a starting server prints on standard output.

use std::io::Write;
use std::net::{Ipv4Addr, SocketAddr};

use super::Kind;

/// Says where it listens and, on a new catalog, how the operator gets in.
pub fn announce(listeners: &[(Kind, SocketAddr)], password: Option<&str>) {
    let mut text = String::new();
    if let Some(password) = password {
        text += "Created the operator account ADMIN. This is shown only once:\n\n";
        text += &format!("    password: {password}\n\nConnect, then type LOGON ADMIN:\n\n");
        for &(kind, address) in listeners {
            text += &format!("    {}\n", way_in(kind, address));
        }
        text += "\n";
    }
    // These come last, because scripts take them to mean that all has been said.
    for (kind, address) in listeners {
        text += &format!("{} listening on {address}\n", kind.name());
    }
    if let Err(error) = std::io::stdout().write_all(text.as_bytes()) {
        tracing::warn!(%error, "cannot write to standard output");
    }
}

fn way_in(kind: Kind, mut address: SocketAddr) -> String {
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    let (host, port) = (address.ip(), address.port());
    match kind {
        Kind::Telnet => format!("telnet {host} {port}"),
        Kind::Raw => format!("nc {host} {port}"),
        Kind::Ssh => format!("ssh -p {port} ADMIN@{host}"),
        Kind::Web => format!("http://{address}/"),
    }
}
