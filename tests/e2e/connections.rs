//! Caps on connections, and clients that cost only themselves.

use std::io::{ErrorKind, Write};
use std::time::Duration;

use timeshare_tests::{Client, Run, Server, Site, assert_has, binary, eventually};

fn site(limits: &str) -> Site {
    let site = Site::with_users(&["ALICE", "BOB"]);
    site.configure(&format!("[limits]\n{limits}"));
    site
}

fn from(server: &Server, host: u8) -> Client {
    Client::plain_from([127, 0, 0, host].into(), server.address("telnet"))
}

fn admits(server: &Server) -> bool {
    let mut client = from(server, 1);
    client.finish_input();
    !client.expect_close().contains("TOO MANY")
}

fn works(client: &mut Client) {
    assert_eq!(
        client.command("PRINT 6*7").lines().last().map(str::trim),
        Some("42")
    );
}

#[test]
fn the_cap_on_connections_spans_listeners_and_frees_up() {
    let site = site("connections = 2");
    let server = site.serve();
    let (mut alice, other) = (server.logon("ALICE"), from(&server, 2).negotiate());
    let mut third = Client::plain(server.address("raw"));
    assert_has(&third.expect_close(), "TOO MANY CONNECTIONS");
    works(&mut alice);
    drop(other);
    eventually("there is room again", || admits(&server));
}

#[test]
fn one_address_cannot_take_every_place() {
    let site = site("connections_per_address = 2");
    let server = site.serve();
    let _two = [server.connect(), server.connect()];
    assert_has(&from(&server, 1).expect_close(), "FROM YOUR ADDRESS");
    from(&server, 2).negotiate();
}

#[test]
fn logging_on_frees_a_place_for_a_stranger() {
    let site = site("connections_before_logon = 1");
    let server = site.serve();
    let mut first = server.connect();
    assert_has(&from(&server, 2).expect_close(), "WAITING TO LOG ON");
    first.logon("ALICE", "SECRETWORD");
    server.logon("BOB");
}

/// Sends until the server stops taking it, or has taken 64 MiB. Returns how much that was.
fn flood(client: &Client, pattern: &[u8]) -> usize {
    let mut stream = client.stream();
    stream
        .set_write_timeout(Some(Duration::from_millis(300)))
        .unwrap();
    let block = pattern.repeat((64 << 10) / pattern.len());
    let mut sent = 0;
    while sent < 64 << 20 {
        match stream.write(&block) {
            Ok(count) => sent += count,
            Err(error) if error.kind() == ErrorKind::WouldBlock => break,
            Err(error) => panic!("{error}"),
        }
    }
    sent
}

#[test]
fn a_client_that_floods_and_never_reads_is_slowed_in_bounded_memory() {
    let site = site("");
    let server = site.serve();
    let mut bob = server.logon("BOB");
    works(&mut bob);
    let before = server.resident_bytes();
    let mut floods = Vec::new();
    for pattern in [&b"HELP\r\n"[..], b"\xff\xfd\x06", b"\xff\xf6", b"X\x7f"] {
        let client = server.connect();
        assert!(flood(&client, pattern) < 64 << 20, "{pattern:?}");
        floods.push(client);
        works(&mut bob);
    }
    assert!(server.resident_bytes() < before + (8 << 20));
}

#[test]
fn a_terminal_that_does_not_read_suspends_its_own_program_and_loses_nothing() {
    let site = site("");
    let server = site.serve();
    let (mut alice, mut bob) = (server.logon("ALICE"), server.logon("BOB"));
    alice.command("10 FOR I=1 TO 100000: PRINT I;STRING$(60,\"-\"): NEXT");
    alice.type_line("RUN");
    eventually("ALICE's program waits", || {
        bob.command("WHO").contains("OUTPUT")
    });
    works(&mut bob);
    assert_eq!(alice.expect(" 100000 -").lines().count(), 100_001);
}

#[test]
#[cfg(target_os = "linux")]
fn a_client_that_takes_no_output_is_dropped_in_the_end() {
    let site = site("stalled_output = '500ms'");
    let server = site.serve();
    let (mut alice, mut bob) = (server.logon("ALICE"), server.logon("BOB"));
    alice.command("10 PRINT STRING$(70,\"-\"): GOTO 10");
    alice.type_line("RUN");
    eventually("ALICE is off", || !bob.command("WHO").contains("ALICE"));
}

#[test]
fn trickling_bytes_does_not_put_off_the_logon_deadline() {
    let site = site("[auth]\nlogon_deadline = '500ms'");
    let server = site.serve_on(&["telnet", "ssh"]);
    for wire in ["telnet", "ssh"] {
        let client = Client::plain(server.address(wire));
        eventually("it is hung up on", || client.stream().write(b"\0").is_err());
    }
}

#[test]
fn running_out_of_descriptors_does_not_stop_the_listener() {
    let site = site("connections_per_address = 1000");
    let script = "ulimit -n 64 && exec \"$0\" serve --telnet 127.0.0.1:0";
    let limited = site.enclose(Run::of("sh").args(["-c", script]).arg(binary()));
    let server = Server::start(limited, &["telnet"]);
    let mut alice = server.logon("ALICE");
    let crowd: Vec<Client> = (0..100).map(|_| from(&server, 1)).collect();
    eventually("the log says why", || {
        server.logs().contains("Too many open files")
    });
    works(&mut alice);
    drop(crowd);
    works(&mut server.logon("BOB"));
}

#[test]
#[cfg(target_os = "linux")]
fn an_idle_user_takes_under_32_kib() {
    const USERS: u64 = 400;
    let site = site("connections_per_address = 1000");
    site.add_user("CROWD", &["--sessions", "1000"]);
    let server = site.serve();
    let _warm: Vec<Client> = (0..50).map(|_| server.logon("CROWD")).collect();
    let before = server.resident_bytes();
    let _crowd: Vec<Client> = (0..USERS).map(|_| server.logon("CROWD")).collect();
    let each = server.resident_bytes().saturating_sub(before) / USERS;
    assert!(each < 32 << 10, "{each} bytes each");
}
