//! Starting and stopping the server, and the commands that help to install it.

use rustix::process::Signal;
use timeshare_tests::{PASSWORD, Server, Site, assert_has, assert_lacks, timeshare};

#[test]
fn the_first_start_alone_prints_the_operators_password() {
    let site = Site::new();
    let mut server = site.serve();
    let stdout = server.stdout();
    let (_, rest) = stdout.split_once("password: ").unwrap();
    let password = rest.lines().next().unwrap();
    assert_has(
        &stdout,
        &format!("telnet 127.0.0.1 {}", server.address("telnet").port()),
    );
    assert_lacks(&stdout, "web listening");
    server.connect().logon("ADMIN", password);
    assert_eq!(server.terminate(), 0);
    assert_lacks(&server.logs(), password);
    assert_lacks(&site.serve().stdout(), "password");
}

#[test]
fn with_no_command_it_serves_the_configured_listeners() {
    let site = Site::with_users(&["ALICE"]);
    site.configure("[listen]\nraw = 'localhost:0'");
    let server = Server::start(site.timeshare(&[]), &["raw"]);
    assert_eq!(server.stdout().lines().count(), 1);
}

#[test]
fn a_signal_warns_users_stops_their_programs_and_keeps_their_work() {
    for signal in [Signal::TERM, Signal::INT] {
        let site = Site::with_users(&["ALICE"]);
        let mut server = site.serve();
        let mut alice = server.logon("ALICE");
        alice.enter("10 PRINT 6*7\n20 GOTO 20");
        alice.type_line("RUN");
        alice.expect("42");
        assert_eq!(server.stop_with(signal), 0);
        assert_has(&alice.expect_close(), "SHUT");
        assert_has(&site.serve().logon("ALICE").command("LIST"), "20 GOTO 20");
    }
}

#[test]
fn a_port_in_use_is_named_and_the_password_is_not_lost() {
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    let site = Site::new();
    let outcome = site.timeshare(&["serve", "--telnet", &address]).finish();
    assert_has(&outcome.stderr, &address);
    assert_has(&outcome.expect_status(1).stderr, "in use");
    assert_has(&site.serve().stdout(), "password: ");
}

#[test]
fn wrong_usage_and_a_wrong_configuration_exit_2() {
    let site = Site::new();
    let outcome = site.timeshare(&["serve", "--telnet", "2323"]).finish();
    assert_has(&outcome.expect_status(2).stderr, "like 127.0.0.1:2323");
    site.configure("[limits]\nconections = 5");
    let outcome = site
        .timeshare(&["serve", "--telnet", "127.0.0.1:0"])
        .finish();
    assert_has(&outcome.expect_status(2).stderr, "conections");
}

#[test]
fn only_listening_beyond_loopback_warns_of_clear_text() {
    let site = Site::with_users(&["ALICE"]);
    assert_lacks(&site.serve().logs(), "clear");
    let server = Server::start(
        site.timeshare(&["serve", "--telnet", "0.0.0.0:0"]),
        &["telnet"],
    );
    assert_has(&server.logs(), "passwords travel in clear");
}

#[test]
fn the_log_can_be_json_and_holds_no_password() {
    let site = Site::with_users(&["ALICE"]);
    site.configure("[log]\nformat = 'json'\nlevel = 'trace'");
    let mut server = site.serve();
    assert_has(
        &server.connect().command(&format!("LOGON ALICE,{PASSWORD}")),
        "ACCEPTED",
    );
    server.terminate();
    let logs = server.logs();
    for line in logs.lines() {
        let event: serde_json::Value = serde_json::from_str(line).unwrap();
        assert!(
            event["level"].is_string() && event["message"].is_string(),
            "{line}"
        );
    }
    assert_has(&logs, "\"ALICE\"");
    assert_lacks(&logs, PASSWORD);
}

#[test]
fn the_printed_configuration_is_accepted() {
    let site = Site::new();
    let default = timeshare(["config"]).succeed();
    assert_has(&default, "connections_per_address = 64");
    site.configure(&default);
    site.serve();
}

#[test]
fn completions_and_the_man_page_cover_every_command() {
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&timeshare(["completions", shell]).succeed(), "cpu-limit");
    }
    let page = timeshare(["man"]).succeed();
    assert_has(&page, ".TH timeshare 1");
    assert_has(&page, ".SS timeshare admin user add");
    assert_has(&page, "cpu\\-per\\-run");
}
