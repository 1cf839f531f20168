//! `kill -9` at random moments. `TIMESHARE_KILLS` says how many times.

use std::collections::BTreeMap;
use std::fs;
use std::time::Duration;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use timeshare_tests::{Client, Site, assert_has};

use super::{account, rows};

/// More than a terminal gets through before the kill.
const STEPS: u64 = 300;
/// Kills that one catalog goes through.
const KILLS_A_SITE: u64 = 20;

/// A user who keeps writing, and prints `ACK n` once write `n` is acknowledged.
struct Writer {
    user: &'static str,
    script: fn(u64) -> String,
    /// Asserts that the first so many writes are there and that none is half there.
    verify: fn(&Site, &Files, u64, u64),
}

/// A user's files, by name.
type Files = BTreeMap<String, String>;

const WRITERS: [Writer; 5] = [
    Writer {
        user: "SAVER",
        script: |round| saves(|n| format!("SAVE R{round}N{n}")),
        verify: |_, files, round, acknowledged| {
            for n in 1..=STEPS {
                match files.get(&format!("R{round}N{n}.bas")) {
                    Some(text) => assert_eq!(*text, program(n)),
                    None => assert!(n > acknowledged, "program {n} is lost"),
                }
            }
        },
    },
    Writer {
        user: "RESAVER",
        script: |round| saves(|n| format!("SAVE R{round}{}", if n > 1 { "\nY" } else { "" })),
        verify: |_, files, round, acknowledged| {
            let text = files.get(&format!("R{round}.bas"));
            let saved = text.map(|text| (1..=STEPS).find(|&n| *text == program(n)).unwrap());
            assert!(saved.unwrap_or(0) >= acknowledged);
        },
    },
    Writer {
        user: "APPENDER",
        script: |round| writes(round, "APPEND", 1),
        verify: |_, files, round, acknowledged| {
            let text = files.get(&format!("R{round}")).cloned().unwrap_or_default();
            let length = text.lines().count() as u64;
            assert!(length >= acknowledged);
            assert_eq!(text, (1..=length).map(record).collect::<String>());
        },
    },
    Writer {
        user: "REPLACER",
        script: |round| writes(round, "OUTPUT", 40),
        verify: |_, files, round, acknowledged| {
            let text = files.get(&format!("R{round}")).cloned().unwrap_or_default();
            let first = text.split_whitespace().next();
            let n = first.map_or(0, |n| n.parse().unwrap());
            assert!(
                n >= acknowledged,
                "{n} after {acknowledged} was acknowledged"
            );
            assert_eq!(text, record(n).repeat(if n > 0 { 40 } else { 0 }));
        },
    },
    Writer {
        user: "OPERATOR",
        script: |round| {
            let add = |n| format!("USER ADD R{round}N{n} --SESSIONS {n}\nPRINT \"ACK\";{n}\n");
            (1..=STEPS).map(add).collect()
        },
        verify: |site, _, round, acknowledged| {
            let accounts = rows(site, &["user", "list"]);
            for n in 1..=STEPS {
                let name = format!("R{round}N{n}");
                match accounts.iter().find(|account| account["user"] == name) {
                    Some(account) => assert_eq!(account["sessions"], n),
                    None => assert!(n > acknowledged, "account {n} is lost"),
                }
            }
        },
    },
];

/// Long enough to span several of the catalog's pages.
fn program(n: u64) -> String {
    let filler = (11..99).map(|line| format!("{line} REM {}\n", "X".repeat(70)));
    format!("10 REM {n}\n{}99 REM {n}\n", filler.collect::<String>())
}

fn saves(command: impl Fn(u64) -> String) -> String {
    let step = |n| {
        format!(
            "10 REM {n}\n99 REM {n}\n{}\nPRINT \"ACK\";{n}\n",
            command(n)
        )
    };
    program(0) + &(1..=STEPS).map(step).collect::<String>()
}

fn record(n: u64) -> String {
    format!(" {n} {}\n", "X".repeat(200))
}

fn writes(round: u64, mode: &str, records: u32) -> String {
    format!(
        "10 N=N+1: OPEN \"R{round}\" FOR {mode} AS #1\n\
         20 FOR I=1 TO {records}: PRINT #1,N;STRING$(200,\"X\"): NEXT\n\
         30 CLOSE #1: PRINT \"ACK\";N: GOTO 10\n\
         RUN\n"
    )
}

fn last_acknowledged(client: &mut Client) -> u64 {
    client.expect_close();
    let transcript = client.transcript();
    let acknowledgements = transcript.split("ACK ").skip(1);
    let numbers = acknowledgements.filter_map(|rest| rest.split_once(' ')?.0.parse().ok());
    numbers.max().unwrap_or(0)
}

/// Exports a user's files, and asserts that they add up to what the user is charged.
fn files_of(site: &Site, user: &str) -> Files {
    site.admin(&["export", "--user", user, user]).succeed();
    let entries = fs::read_dir(site.path(user).join("HOME"))
        .into_iter()
        .flatten();
    let read = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().unwrap();
        (name, fs::read_to_string(entry.path()).unwrap())
    };
    let files: Files = entries.flatten().map(read).collect();
    let charged: usize = files.values().map(|text| text.len().max(32)).sum();
    assert_eq!(account(site, user)["stored_bytes"], charged);
    let _ = fs::remove_dir_all(site.path(user));
    files
}

fn crash_once(site: &Site, round: u64) {
    let mut random = StdRng::seed_from_u64(round);
    let server = site.serve();
    let mut clients = WRITERS.each_ref().map(|writer| server.logon(writer.user));
    for (writer, client) in WRITERS.iter().zip(&mut clients) {
        client.send(format!("BASIC\n{}", (writer.script)(round)));
    }
    let chosen = &mut clients[round as usize % WRITERS.len()];
    chosen.expect(&format!("ACK {} ", random.random_range(1..30)));
    std::thread::sleep(Duration::from_micros(random.random_range(0..5000)));
    server.kill();

    assert_has(&site.admin(&["check"]).succeed(), "ok");
    for (writer, client) in WRITERS.iter().zip(&mut clients) {
        let (files, acknowledged) = (files_of(site, writer.user), last_acknowledged(client));
        println!(
            "kill {round}: {} had {acknowledged} acknowledged",
            writer.user
        );
        (writer.verify)(site, &files, round, acknowledged);
    }
}

#[test]
fn nothing_acknowledged_is_lost() {
    let kills = std::env::var("TIMESHARE_KILLS").map_or(5, |kills| kills.parse().unwrap());
    for first in (0..kills).step_by(KILLS_A_SITE as usize) {
        let site = Site::new();
        for writer in &WRITERS {
            site.add_user(writer.user, &["--operator", "--storage", "1GiB"]);
        }
        for round in first..kills.min(first + KILLS_A_SITE) {
            crash_once(&site, round);
        }
    }
}
