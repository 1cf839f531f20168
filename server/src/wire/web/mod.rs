//! The browser terminal's HTTP side: the page, its WebSocket, health and metrics.

mod browser;
mod messages;
mod tickets;
mod trust;

use std::net::IpAddr;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::extract::{Query, State, WebSocketUpgrade};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Extension, Router, middleware};
use hyper_util::rt::TokioIo;
use hyper_util::service::TowerToHyperService;
use timeshare_session::Arrival;
use tokio::net::TcpStream;

use crate::serve::{Kind, Pass, Switchboard};
use browser::Browser;
use tickets::Tickets;

/// How long a connection has for its one request.
const REQUEST_TIME: Duration = Duration::from_secs(20);

const JAVASCRIPT: &str = "text/javascript; charset=utf-8";

/// The path, type and text of each part of the page.
const PAGE: [(&str, &str, &str); 7] = [
    (
        "/",
        "text/html; charset=utf-8",
        include_str!("page/index.html"),
    ),
    (
        "/style.css",
        "text/css; charset=utf-8",
        include_str!("page/style.css"),
    ),
    ("/icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("/main.js", JAVASCRIPT, include_str!("page/main.js")),
    ("/keyboard.js", JAVASCRIPT, include_str!("page/keyboard.js")),
    ("/line.js", JAVASCRIPT, include_str!("page/line.js")),
    ("/paper.js", JAVASCRIPT, include_str!("page/paper.js")),
];

const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'";

pub struct Web {
    site: Arc<Site>,
    router: Router,
}

struct Site {
    board: Arc<Switchboard>,
    tickets: Arc<Tickets>,
    /// The listener is on loopback.
    is_local: bool,
}

/// The connection that a request came on. A WebSocket takes over its pass.
#[derive(Clone)]
struct Caller {
    peer: IpAddr,
    pass: Arc<Mutex<Option<Pass>>>,
}

impl Web {
    pub fn new(board: Arc<Switchboard>, is_local: bool) -> Self {
        let tickets = Arc::default();
        let site = Arc::new(Site {
            board,
            tickets,
            is_local,
        });
        let mut router = Router::new()
            .route("/ws", get(terminal))
            .route("/healthz", get(health))
            .route("/metrics", get(metrics));
        for (path, kind, text) in PAGE {
            router = router.route(path, get(([(header::CONTENT_TYPE, kind)], text)));
        }
        let router = router.layer(middleware::map_response(add_headers));
        let router = router.with_state(Arc::clone(&site));
        Self { site, router }
    }

    /// Whether this peer speaks for other clients.
    pub fn is_proxy(&self, peer: IpAddr) -> bool {
        trust::is_proxy(&self.site.board.config.web, peer)
    }

    pub fn serve(&self, stream: TcpStream, peer: IpAddr, pass: Pass) {
        let pass = Arc::new(Mutex::new(Some(pass)));
        let router = self.router.clone().layer(Extension(Caller { peer, pass }));
        let connection = hyper::server::conn::http1::Builder::new()
            .max_buf_size(32 << 10)
            .serve_connection(TokioIo::new(stream), TowerToHyperService::new(router))
            .with_upgrades();
        tokio::spawn(tokio::time::timeout(REQUEST_TIME, connection));
    }
}

async fn add_headers(mut response: Response) -> Response {
    let headers = response.headers_mut();
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-cache"),
        // Kept alive, a classroom's browsers would use up the cap on their shared address.
        (header::CONNECTION, "close"),
    ] {
        headers
            .entry(name)
            .or_insert(HeaderValue::from_static(value));
    }
    response
}

#[derive(serde::Deserialize)]
struct Reconnection {
    ticket: Option<String>,
}

async fn terminal(
    State(site): State<Arc<Site>>,
    Extension(caller): Extension<Caller>,
    Query(Reconnection { ticket }): Query<Reconnection>,
    headers: HeaderMap,
    upgrade: WebSocketUpgrade,
) -> Response {
    let config = &site.board.config.web;
    if !trust::origin_is_allowed(config, site.is_local, &headers) {
        return (
            StatusCode::FORBIDDEN,
            "this origin is not in web.allowed_origins\n",
        )
            .into_response();
    }
    let address = trust::client_address(config, caller.peer, &headers);
    let Some(mut pass) = caller.pass.lock().ok().and_then(|mut pass| pass.take()) else {
        return StatusCode::BAD_REQUEST.into_response();
    };
    if let Err(refusal) = pass.identify(address) {
        return (StatusCode::SERVICE_UNAVAILABLE, refusal.to_string()).into_response();
    }
    let upgrade = upgrade
        .max_message_size(config.max_message)
        .max_frame_size(config.max_message)
        .read_buffer_size(4 << 10)
        .write_buffer_size(0)
        .max_write_buffer_size(messages::LARGEST);
    upgrade.on_upgrade(async move |socket| {
        if let Some(socket) = site.tickets.redeem(ticket.as_deref(), socket) {
            let browser = Browser::new(socket, Arc::clone(&site.tickets), &site.board.config);
            site.board
                .connect(browser, pass, Arrival::new(address, Kind::Web.name()));
        }
    })
}

async fn health(State(site): State<Arc<Site>>) -> (StatusCode, &'static str) {
    // Any small read shows that the catalog answers.
    match site.board.store.bulletin().await {
        Ok(_) => (StatusCode::OK, "ok\n"),
        Err(_) => (
            StatusCode::SERVICE_UNAVAILABLE,
            "the catalog cannot be read\n",
        ),
    }
}

async fn metrics(
    State(site): State<Arc<Site>>,
    Extension(caller): Extension<Caller>,
    headers: HeaderMap,
) -> Result<impl IntoResponse, StatusCode> {
    const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    let config = &site.board.config;
    let address = trust::client_address(&config.web, caller.peer, &headers);
    if !(config.metrics.allow_remote || address.is_loopback()) {
        return Err(StatusCode::FORBIDDEN);
    }
    let text = site
        .board
        .metrics()
        .or(Err(StatusCode::INTERNAL_SERVER_ERROR))?;
    Ok(([(header::CONTENT_TYPE, OPEN_METRICS)], text))
}
