//! Import, export, backup and restore.

use timeshare_tests::{Site, assert_has};

use super::refusal;

const PROGRAM: &str = "10 PRINT \"CAFÉ\"; 2^3\n20 END\n";

fn import(site: &Site, user: &str, args: &[&str]) -> String {
    site.admin(&["import", "--user", user]).args(args).succeed()
}

fn export(site: &Site, user: &str, folder: &str) -> String {
    site.admin(&["export", "--user", user, folder]).succeed()
}

#[test]
fn a_program_imports_the_same_however_it_was_saved() {
    let site = Site::with_users(&["ALICE"]);
    let utf_16: Vec<u8> = PROGRAM.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let files: [(&str, &[u8]); 5] = [
        ("dos.BAS", b"10 PRINT \"CAF\xc9\"; 2^3\r\n20 END\r\n\x1a"),
        ("mac.txt", "10 PRINT \"CAFÉ\"; 2^3\r20 END".as_bytes()),
        ("wide.bas", &utf_16),
        (
            "web.bas",
            "\u{feff}10 PRINT “CAFÉ”; 2↑3\n\n20 END\n".as_bytes(),
        ),
        (
            "titled.bas",
            "A Title\n\n10 PRINT \"CAFÉ\"; 2^3\n20 END\n".as_bytes(),
        ),
    ];
    for (name, bytes) in files {
        site.write(&format!("in/{name}"), bytes);
    }
    assert_has(&import(&site, "alice", &["in"]), "imported 5 files");
    export(&site, "ALICE", "out");
    for name in ["DOS", "MAC", "WIDE", "WEB", "TITLED"] {
        assert_eq!(
            site.read(&format!("out/HOME/{name}.bas")),
            PROGRAM,
            "{name}"
        );
    }
    assert_has(&site.serve().logon("ALICE").command("RUNOLD WEB"), " 8");
}

#[test]
fn an_export_imports_as_the_same_names_kinds_and_dialects() {
    let site = Site::with_users(&["ALICE", "BOB"]);
    let files = [
        ("GAMES/A%2FB.os3.bas", "10 PRINT 1\n20 END\n"),
        ("GAMES/SCORES.DAT", "10 APPLES\n\n  3 PEARS\n"),
        ("GAMES/V1%2E2.bas", "10 END\n"),
        ("HOME/ODD%2EBAS", "\x01\0DATA\0\n"),
        ("HOME/PLAIN.nosve.bas", "PRINT 1\n"),
    ];
    for (name, text) in files {
        site.write(&format!("first/{name}"), text);
    }
    let report = import(&site, "ALICE", &["first"]);
    for line in [
        "A/B,GAMES (os3)",
        "SCORES.DAT,GAMES (data)",
        "ODD.BAS,HOME (data)",
    ] {
        assert_has(&report, line);
    }
    export(&site, "ALICE", "second");
    import(&site, "BOB", &["second"]);
    assert_has(&export(&site, "BOB", "third"), "exported 5 files");
    for (name, text) in files {
        assert_eq!(site.read(&format!("third/{name}")), text);
    }
}

#[test]
fn a_data_file_larger_than_any_program_is_exported_whole() {
    let site = Site::with_users(&["ALICE"]);
    site.configure("[limits]\nprogram_size = '1KiB'");
    let records: String = (0..50_000).map(|n| format!("{n}\n")).collect();
    site.write("big.dat", &records);
    import(&site, "ALICE", &["big.dat"]);
    export(&site, "ALICE", "out");
    assert_eq!(site.read("out/HOME/BIG.DAT"), records);
}

#[test]
fn files_that_cannot_be_imported_are_named_and_the_rest_go_in() {
    let site = Site::new();
    site.add_user("ALICE", &["--storage", "1KiB"]);
    site.write("in/good.bas", PROGRAM);
    site.write("in/good.txt", PROGRAM);
    site.write("in/packed.bas", b"\xff\x7a\x12\n\0\x91\0\0\0\x1a");
    site.write("in/what (1).bas", PROGRAM);
    site.write("in/big.dat", "X".repeat(2000));
    site.write("in/.hidden", b"\0\x01\x02\0\x03");
    let message = refusal(&site, &["import", "--user", "ALICE", "in"]);
    for cause in [
        "good.txt: GOOD,HOME is already taken",
        "packed.bas: a tokenised GW-BASIC",
        "(1)\" is not a file name",
        "big.dat: storage quota of ALICE exceeded",
        "4 files were not imported",
    ] {
        assert_has(&message, cause);
    }
    assert_has(&export(&site, "ALICE", "out"), "exported 1 file");
    let missing = refusal(&site, &["import", "--user", "ALICE", "nowhere.bas"]);
    assert_has(&missing, "nowhere.bas: No such file");
}

#[test]
fn a_program_in_the_wrong_dialect_is_imported_with_advice() {
    let site = Site::with_users(&["ALICE"]);
    site.write("p.bas", "10 PRINT 1: PRINT LEFT$(\"AB\",1)\n");
    let args = ["import", "--user", "ALICE", "--dialect", "ANSI", "p.bas"];
    let outcome = site.admin(&args).finish().expect_status(0);
    assert_has(&outcome.stdout, "P,HOME (ansi)");
    assert_has(&outcome.stderr, "none with --dialect common");
}

#[test]
fn only_an_operator_imports_into_public() {
    let site = Site::with_users(&["BOB"]);
    site.add_user("ALICE", &["--operator"]);
    site.write("news.bas", PROGRAM);
    let args = ["import", "--user", "BOB", "--library", "public", "news.bas"];
    assert_has(&refusal(&site, &args), "READ only");
    import(&site, "ALICE", &args[3..]);
    assert_has(&site.serve().logon("BOB").command("RUNOLD NEWS"), " 8");
}

#[test]
fn a_backup_made_while_serving_is_restored_once_stopped() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    alice.enter("10 PRINT 1\nSAVE EARLY");
    site.admin(&["backup", "monday.db"]).succeed();
    alice.enter("SAVE LATE");
    assert_has(
        &refusal(&site, &["restore", "monday.db"]),
        "stop the running server",
    );
    // Killed, so that the restore finds a log that it must not replay.
    server.kill();
    let restored = site.admin(&["restore", "monday.db"]).finish();
    assert_has(&restored.expect_status(0).stderr, "before-restore-1.db");
    assert_has(&site.admin(&["check"]).succeed(), "ok: 1 account");
    assert_has(&export(&site, "ALICE", "out"), "exported 1 file");
    site.admin(&["restore", "data/before-restore-1.db"])
        .succeed();
    assert_has(&export(&site, "ALICE", "out"), "exported 2 files");
}
