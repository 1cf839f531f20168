//! The NBS test programs for Minimal BASIC (Special Publication 500-70).
//!
//! They are not part of the project. `TIMESHARE_NBS` names a folder that holds `Pnnn.BAS`, typed
//! replies in `Pnnn.in`, and `expected.tsv`, whose columns are the program, how it ends and the
//! rule that its output must meet.

use std::fs;
use std::path::{Path, PathBuf};

use timeshare_tests::{Outcome, timeshare};

#[test]
fn every_program_meets_its_rule() {
    let Some(folder) = std::env::var_os("TIMESHARE_NBS").map(PathBuf::from) else {
        eprintln!("skipped: TIMESHARE_NBS names no folder of NBS programs");
        return;
    };
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<&str> = table.lines().skip(1).collect();
    let faults: Vec<String> = rows.iter().filter_map(|row| fault(&folder, row)).collect();
    println!("nbs {}/{}", rows.len() - faults.len(), rows.len());
    assert!(!rows.is_empty(), "expected.tsv lists no program");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn fault(folder: &Path, row: &str) -> Option<String> {
    let [program, end, rule, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
        return Some(format!("malformed row {row:?}"));
    };
    let run = || {
        let replies = fs::read(folder.join(format!("{program}.in"))).unwrap_or_default();
        let file = folder.join(format!("{program}.BAS"));
        let command = timeshare(["run", "--dialect", "ansi"]).arg(file);
        command.input(replies).finish()
    };
    let outcome = run();
    let ended_well = matches!(
        (end, outcome.status),
        ("ok" | "either", 0) | ("error" | "either", 1) | ("rejected", 3)
    );
    if !ended_well {
        return Some(format!("{program}: status {}, not {end}", outcome.status));
    }
    let mut alternatives = rule.split(" OR ");
    let met = alternatives.any(|all| all.split(';').all(|one| holds(one, &outcome, &run)));
    (!met).then(|| format!("{program}: does not meet {rule}"))
}

fn holds(condition: &str, outcome: &Outcome, rerun: &dyn Fn() -> Outcome) -> bool {
    let (key, value) = condition.split_once('=').unwrap_or((condition, ""));
    let lines: Vec<String> = (outcome.stdout.lines())
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .filter(|line| !line.is_empty())
        .collect();
    let count = |test: fn(&str) -> bool| lines.iter().filter(|line| test(line)).count();
    match key {
        "pass" => value.parse() == Ok(count(announces_a_pass)),
        "fail" => value.parse() == Ok(count(|line| line.contains("FAIL"))),
        "last" => lines.last().map(|line| line.trim_end_matches('.')) == Some(value),
        "no-output" => lines.is_empty() && outcome.stderr.contains("ERROR"),
        "error-at" => {
            let mut reported = reported_lines(&outcome.stderr, "ERROR IN LINE ");
            !outcome.stdout.contains("END PROGRAM")
                && reported.any(|n| n == value || value == "any")
        }
        "warn-at" => value.split(',').all(|line| {
            let reported = reported_lines(&outcome.stderr, "WARNING IN LINE ");
            let wanted = value.split(',').filter(|n| *n == line).count();
            reported.filter(|n| *n == line).count() >= wanted
        }),
        "rerun-same" => rerun().stdout == outcome.stdout,
        "rerun-differs" => rerun().stdout != outcome.stdout,
        _ => key == "by-eye",
    }
}

fn announces_a_pass(line: &str) -> bool {
    line.split_once("***")
        .is_some_and(|(_, rest)| rest.contains("PASSED") || rest.contains("PASSES"))
}

fn reported_lines<'a>(messages: &'a str, lead: &'a str) -> impl Iterator<Item = &'a str> {
    let after_each_lead = messages.split(lead).skip(1);
    after_each_lead.filter_map(|rest| rest.split(|c: char| !c.is_ascii_digit()).next())
}
