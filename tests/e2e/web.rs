//! The web listener, with no browser. `tests/browser` tests the page itself.

use std::net::TcpStream;

use serde_json::Value;
use timeshare_tests::{Client, PATIENCE, Server, Site, assert_has, assert_lacks};
use tungstenite::client::IntoClientRequest;
use tungstenite::{HandshakeError, Message, WebSocket};

fn start(config: &str) -> (Server, Site) {
    let site = Site::with_users(&["ALICE"]);
    site.configure(config);
    (site.serve_on(&["telnet", "web"]), site)
}

fn get(server: &Server, path: &str, headers: &str) -> String {
    let mut client = Client::plain(server.address("web"));
    client.send(format!(
        "GET {path} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n"
    ));
    client.expect_close()
}

/// The page's side of the WebSocket.
struct Page {
    socket: WebSocket<TcpStream>,
    notices: Vec<Value>,
}

impl Page {
    /// Fails with the HTTP status.
    fn open(server: &Server, query: &str, headers: &[(&'static str, &str)]) -> Result<Self, u16> {
        let address = server.address("web");
        let mut request = format!("ws://{address}/ws{query}")
            .into_client_request()
            .unwrap();
        for (name, value) in headers {
            request.headers_mut().insert(*name, value.parse().unwrap());
        }
        let stream = TcpStream::connect(address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        match tungstenite::client(request, stream) {
            Ok((socket, _)) => Ok(Self {
                socket,
                notices: Vec::new(),
            }),
            Err(HandshakeError::Failure(tungstenite::Error::Http(reply))) => {
                Err(reply.status().into())
            }
            Err(error) => panic!("{error}"),
        }
    }

    fn logged_on(server: &Server) -> Self {
        let mut page = Self::open(server, "", &[]).unwrap();
        page.dialogue("LOGON ALICE,SECRETWORD\r", "ACCEPTED");
        page.dialogue("10 PRINT 6*7\rRUN\r", "42");
        page
    }

    fn dialogue(&mut self, keys: &str, wanted: &str) -> String {
        self.socket.send(Message::text(keys)).unwrap();
        let mut output = String::new();
        while !output.contains(wanted) {
            match self
                .socket
                .read()
                .unwrap_or_else(|error| panic!("{error} after {output}"))
            {
                Message::Binary(json) => self.notices.push(serde_json::from_slice(&json).unwrap()),
                message => output += message.to_text().unwrap(),
            }
        }
        output
    }

    fn latest(&self, field: &str) -> &str {
        let mut values = self
            .notices
            .iter()
            .filter_map(|notice| notice[field].as_str());
        values.next_back().unwrap()
    }

    fn return_query(&self) -> String {
        format!("?ticket={}", self.latest("ticket"))
    }

    fn upload(&mut self, name: &str, bytes: &[u8]) {
        for message in [[b"+", bytes].concat(), [b"=", name.as_bytes()].concat()] {
            self.socket.send(Message::binary(message)).unwrap();
        }
    }
}

#[test]
fn the_page_is_served_under_a_strict_policy() {
    let (server, _site) = start("");
    let page = get(&server, "/", "");
    assert_has(&page, "200 OK");
    assert_has(&page, "content-security-policy: default-src 'none'");
    assert_lacks(&page, "unsafe-");
    assert_has(&get(&server, "/main.js", ""), "text/javascript");
    assert_has(&get(&server, "/../data/catalog.db", ""), "404");
}

#[test]
fn health_and_metrics_tell_the_truth() {
    let (server, _site) = start("");
    assert_has(&get(&server, "/healthz", ""), "200 OK");
    let _alice = server.logon("ALICE");
    let metrics = get(&server, "/metrics", "");
    for wanted in [
        "sessions 1",
        "logons_total",
        "cpu_seconds",
        "run_queue_delay",
        "commit_seconds",
    ] {
        assert_has(&metrics, &format!("\ntimeshare_{wanted}"));
    }
}

#[test]
fn a_proxy_header_counts_only_when_configured_and_only_from_the_proxy() {
    let forwarded = "X-Forwarded-For: 127.0.0.1, 192.0.2.7\r\n";
    let proxy = "[web]\nproxy_header = 'X-Forwarded-For'";
    for (config, status) in [
        (String::new(), "200 OK"),
        (proxy.to_owned(), "403 Forbidden"),
        (
            format!("{proxy}\ntrusted_proxies = ['127.0.0.9']"),
            "200 OK",
        ),
        (format!("{proxy}\n[metrics]\nallow_remote = true"), "200 OK"),
    ] {
        let (server, _site) = start(&config);
        assert_has(&get(&server, "/metrics", forwarded), status);
    }
}

#[test]
fn behind_a_proxy_the_cap_is_on_each_client() {
    let (server, _site) =
        start("[limits]\nconnections_per_address = 1\n[web]\nproxy_header = 'X-Real-IP'");
    let open = |address| Page::open(&server, "", &[("x-real-ip", address)]);
    let _both = [open("192.0.2.1").unwrap(), open("192.0.2.2").unwrap()];
    assert_eq!(open("192.0.2.1").err(), Some(503));
}

#[test]
fn only_our_own_or_a_configured_origin_may_connect() {
    let (server, _site) = start("[web]\nallowed_origins = ['https://basic.example']");
    let here = server.address("web").to_string();
    for (origin, host, refusal) in [
        (&*format!("http://{here}"), &*here, None),
        ("https://basic.example", &here, None),
        ("https://other.example", &here, Some(403)),
        ("http://127.0.0.1:1", &here, Some(403)),
        ("null", &here, Some(403)),
        ("http://rebound.example", "rebound.example", Some(403)),
    ] {
        let page = Page::open(&server, "", &[("origin", origin), ("host", host)]);
        assert_eq!(page.err(), refusal, "{origin}");
    }
}

#[test]
fn a_message_over_the_cap_ends_the_connection() {
    let (server, _site) = start("[web]\nmax_message = '2KiB'");
    let mut page = Page::open(&server, "", &[]).unwrap();
    page.dialogue("", ">");
    page.socket.send(Message::text("X".repeat(2049))).unwrap();
    assert!(!page.socket.read().is_ok_and(|message| message.is_text()));
}

#[test]
fn a_ticket_returns_to_the_same_conversation_once() {
    let (server, _site) = start("");
    let mut first = Page::logged_on(&server);
    first.dialogue("A=99\rPRINT \"SO \";\"FAR\"\r", "SO FAR");
    let query = first.return_query();
    drop(first);
    let mut second = Page::open(&server, &query, &[]).unwrap();
    second.dialogue("PRINT A+1\r", " 100");
    Page::open(&server, &query, &[])
        .unwrap()
        .dialogue("", "LOGON");
    let query = second.return_query();
    second.dialogue("NEW\rLOGOFF\r", "LOGOFF ACCEPTED");
    Page::open(&server, &query, &[])
        .unwrap()
        .dialogue("", "LOGON");
}

#[test]
fn a_page_that_stays_away_leaves_its_workspace_for_the_next_logon() {
    let (server, site) = start("[web]\nreconnect = '100ms'");
    site.add_user("BOB", &[]);
    drop(Page::logged_on(&server));
    let mut bob = server.logon("BOB");
    timeshare_tests::eventually("ALICE is off", || !bob.command("WHO").contains("ALICE"));
    assert_has(&server.logon("ALICE").command("LIST"), "10 PRINT 6*7");
}

#[test]
fn output_waits_for_a_page_that_says_how_far_it_has_printed() {
    let (server, _site) = start("[limits]\nstalled_output = '2s'");
    let mut page = Page::logged_on(&server);
    page.socket.send(Message::binary("!")).unwrap();
    page.dialogue("10 PRINT 7*7: GOTO 10\rRUN\r", "49");
    let messages = std::iter::from_fn(|| page.socket.read().ok());
    assert!(messages.take(100).filter(Message::is_text).count() < 10);
}

#[test]
fn files_go_up_and_come_down() {
    let (server, _site) = start("");
    let mut page = Page::logged_on(&server);
    page.dialogue("NEW\r", "*");
    page.upload("game.bas", b"\xef\xbb\xbf10 PRINT 5*5\r\n");
    page.dialogue("UPLOAD\rDOWNLOAD\rRUN\r", " 25");
    assert_eq!(page.latest("text"), "10 PRINT 5*5\n");
    page.upload("photo.png", b"\x89PNG\r\n");
    page.dialogue("RUN\r", " 25");
    assert_has(page.latest("refusal"), "photo.png: a PNG image");
}
