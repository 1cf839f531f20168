//! A catalog that cannot be used says why, and comes to no harm.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

use rusqlite::Connection;
use rustix::process::{Pid, Resource, Rlimit, geteuid, prlimit};
use timeshare_tests::{PASSWORD, Run, Server, Site, assert_has, assert_lacks, binary};

use super::refusal;

const CATALOG: &str = "data/catalog.db";
const SERVE: [&str; 3] = ["serve", "--telnet", "127.0.0.1:0"];
const ADD_USER: [&str; 4] = ["admin", "user", "add", "BOB"];

fn sqlite(site: &Site) -> Connection {
    Connection::open(site.path(CATALOG)).unwrap()
}

/// Asserts that each command fails, names the folder and the cause, and changes nothing.
#[track_caller]
fn assert_refused(site: &Site, commands: Vec<Run>, cause: &str) {
    let before = fs::read(site.path(CATALOG)).unwrap();
    for command in commands {
        let message = command.finish().expect_status(1).stderr;
        assert_has(&message, cause);
        assert_has(&message, site.data().to_str().unwrap());
    }
    assert!(fs::read(site.path(CATALOG)).unwrap() == before);
}

/// Makes every write past `bytes` of any file fail, as it does on a full disk.
fn limit_files(server: &Server, bytes: Option<u64>) {
    let pid = Pid::from_raw(server.pid().cast_signed());
    let limit = Rlimit {
        current: bytes,
        maximum: None,
    };
    prlimit(pid, Resource::Fsize, limit).unwrap();
}

#[test]
fn a_full_disk_refuses_a_save_and_keeps_the_old_file_and_the_workspace() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    alice.enter("10 PRINT \"FIRST\"\nSAVE P\n10 PRINT \"SECOND\"");
    let log = fs::metadata(site.path("data/catalog.db-wal")).unwrap();
    limit_files(&server, Some(log.len()));
    assert_has(&alice.command("SAVE Q").to_lowercase(), "disk is full");
    assert_has(&alice.command("UNSAVE P").to_lowercase(), "disk is full");
    assert_has(&alice.command("RUN"), "SECOND");
    assert_has(&server.logon("ALICE").command("TYPE P"), "FIRST");
    assert_has(&server.logs(), "disk is full");

    limit_files(&server, None);
    assert_lacks(&alice.command("SAVE Q").to_lowercase(), "disk");
    server.kill();
    site.admin(&["check"]).succeed();
    assert_has(&site.serve().logon("ALICE").command("TYPE Q"), "SECOND");
}

#[test]
fn a_read_only_folder_is_named() {
    let site = Site::with_users(&["ALICE"]);
    // Modes mean nothing to root, so root runs a copy of the binary as the user `nobody`.
    Run::of("cp")
        .arg(binary())
        .arg(site.path("timeshare"))
        .succeed();
    let as_ordinary_user = |args: &[&str]| {
        let mut run = site.enclose(Run::of(site.path("timeshare")).args(args));
        if geteuid().is_root() {
            run.command.uid(65534);
        }
        run
    };
    let set_mode = |name, mode| fs::set_permissions(site.path(name), Permissions::from_mode(mode));
    set_mode(".", 0o755).unwrap();
    set_mode("data", 0o555).unwrap();
    let commands = vec![as_ordinary_user(&SERVE), as_ordinary_user(&ADD_USER)];
    assert_refused(&site, commands, "read-only");
    set_mode("data", 0o700).unwrap();
    site.admin(&["check"]).succeed();
}

#[test]
fn a_locked_catalog_refuses_writes_and_still_answers_reads() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    alice.enter("10 PRINT 6*7\nSAVE P");
    let other_program = sqlite(&site);
    other_program.execute("BEGIN EXCLUSIVE", []).unwrap();
    assert_has(&alice.command("CATALOG"), "1 FILE");
    site.admin(&["check"]).succeed();
    alice.type_line("SAVE Q");
    assert_has(&refusal(&site, &ADD_USER[1..]), "locked by another program");
    assert_has(&alice.prompt().to_lowercase(), "locked by another program");
    other_program.execute("ROLLBACK", []).unwrap();
    assert_has(&alice.enter("SAVE Q\nCATALOG"), "2 FILES");
}

#[test]
fn a_damaged_catalog_is_not_served_and_a_backup_mends_it() {
    let damages: [fn(&mut Vec<u8>); 3] = [
        |bytes| bytes[..100].fill(b'X'),
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| bytes.rchunks_mut(8192).next().unwrap().fill(0xAA),
    ];
    for damage in damages {
        let site = Site::with_users(&["ALICE"]);
        site.admin(&["backup", "good.db"]).succeed();
        let mut bytes = fs::read(site.path(CATALOG)).unwrap();
        damage(&mut bytes);
        site.write(CATALOG, bytes);
        assert_refused(&site, vec![site.timeshare(&SERVE)], "damaged");
        assert_has(&refusal(&site, &["check"]), "damaged");
        site.admin(&["restore", "good.db"]).succeed();
        site.serve().logon("ALICE");
    }
}

#[test]
fn a_catalog_from_a_newer_version_is_left_alone() {
    let site = Site::with_users(&["ALICE"]);
    sqlite(&site)
        .pragma_update(None, "user_version", 999)
        .unwrap();
    let commands = vec![site.timeshare(&SERVE), site.timeshare(&ADD_USER)];
    assert_refused(&site, commands, "newer version");
}

#[test]
fn a_second_server_on_the_folder_is_refused() {
    let site = Site::with_users(&["ALICE"]);
    let first = site.serve();
    assert_refused(&site, vec![site.timeshare(&SERVE)], "already in use");
    first.logon("ALICE");
    first.kill();
    site.serve().logon("ALICE");
}

#[test]
fn the_catalogs_files_are_private_and_hold_no_password() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    server
        .logon("ALICE")
        .enter("10 END\nSAVE P,VAULT(OPENSESAME)");
    let files: Vec<_> = fs::read_dir(site.data()).unwrap().flatten().collect();
    assert!(files.len() >= 3);
    for file in files {
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o077, 0);
        let contents = String::from_utf8_lossy(&fs::read(file.path()).unwrap()).into_owned();
        assert!(!contents.contains(PASSWORD) && !contents.contains("OPENSESAME"));
    }
}
