//! What users can do once connected, over telnet.

mod batch;
mod community;
mod debugging;
mod dialects;
mod editing;
mod files;
mod keeping;
mod logon;
mod operator;
mod os3;
mod quotas;
mod rights;
mod running;

use timeshare_tests::{Client, Server, Site};

/// A running server with these users, and the first of them logged on.
fn start(users: &[&str]) -> (Site, Server, Client) {
    let site = Site::with_users(users);
    let server = site.serve();
    let client = server.logon(users[0]);
    (site, server, client)
}

/// Like [`start`], for ALICE with some options of `user add` and a configuration.
fn start_with(options: &[&str], toml: &str) -> (Site, Server, Client) {
    let site = Site::new();
    site.configure(toml);
    site.add_user("ALICE", options);
    let server = site.serve();
    let client = server.logon("ALICE");
    (site, server, client)
}

/// Types a line, waits for its question, replies, and returns what follows up to the prompt.
#[track_caller]
fn answer(client: &mut Client, line: &str, question: &str, reply: &str) -> String {
    client.type_line(line);
    client.expect(question);
    client.command(reply)
}

/// Saves a program through the workspace, which it leaves empty.
#[track_caller]
fn save(client: &mut Client, file: &str, program: &str) {
    client.command("NEW");
    assert_eq!(client.enter(program), "");
    assert_eq!(client.command(&format!("SAVE {file}")), "");
    client.command("NEW");
}

/// Makes a data file or a deck.
#[track_caller]
fn compose(client: &mut Client, file: &str, lines: &str) {
    client.type_line(&format!("COMPOSE {file}"));
    for line in lines.lines().chain(["."]) {
        client.expect("\n: ");
        client.type_line(line);
    }
    client.expect("\n");
    assert_eq!(client.prompt(), "");
}
