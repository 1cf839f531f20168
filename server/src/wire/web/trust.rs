//! Which of a request's headers are believed.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use axum::http::uri::Authority;
use axum::http::{HeaderMap, header};
use timeshare_config::Web;

pub fn is_proxy(config: &Web, peer: IpAddr) -> bool {
    config.proxy_header.is_some() && config.trusted_proxies.contains(&peer)
}

/// The client's address: the peer's own, unless the peer is a proxy that names another.
pub fn client_address(config: &Web, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
    let name = config
        .proxy_header
        .as_ref()
        .filter(|_| is_proxy(config, peer));
    let Some(value) = name.and_then(|name| headers.get_all(name).iter().next_back()) else {
        return peer;
    };
    // The proxy adds its entry last. Those before it are the client's own word.
    let entries = value.to_str().unwrap_or_default();
    let last = entries.rsplit(',').next().unwrap_or_default().trim();
    let address = last
        .parse()
        .or(last.parse().map(|with_port: SocketAddr| with_port.ip()));
    // Nonsense must not pass for the proxy's own, loopback, address.
    address
        .unwrap_or(Ipv4Addr::UNSPECIFIED.into())
        .to_canonical()
}

/// Whether the page that opens a WebSocket is ours. Only browsers say, and only they need to.
pub fn origin_is_allowed(config: &Web, is_local: bool, headers: &HeaderMap) -> bool {
    let Some(origin) = headers.get(header::ORIGIN) else {
        return true;
    };
    let origin = origin.to_str().unwrap_or_default();
    let mut configured = config.allowed_origins.iter();
    if configured.any(|allowed| allowed.trim_end_matches('/').eq_ignore_ascii_case(origin)) {
        return true;
    }
    let Some(("http" | "https", Ok(site))) =
        (origin.split_once("://")).map(|(scheme, site)| (scheme, site.parse::<Authority>()))
    else {
        return false;
    };
    let host = headers
        .get(header::HOST)
        .and_then(|host| host.to_str().ok());
    // Any web site can point its own name at 127.0.0.1, and so become its own origin there.
    host.is_some_and(|host| site == host) && (!is_local || names_loopback(site.host()))
}

fn names_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse();
    host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|ip: IpAddr| ip.is_loopback())
}
