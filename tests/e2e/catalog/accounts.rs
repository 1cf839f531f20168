//! Accounts, rosters and reports.

use timeshare_tests::{Client, PASSWORD, Server, Site, assert_has, assert_lacks};

use super::{account, refusal, rows};

fn accepts(server: &Server, user: &str, password: &str) -> bool {
    let reply = server
        .connect()
        .command(&format!("LOGON {user},{password}"));
    reply.contains("ACCEPTED")
}

/// Logs on with a one-time password, and replaces it with [`PASSWORD`].
fn first_logon(server: &Server, user: &str, one_time: &str) -> Client {
    let mut client = server.connect();
    client.type_line(&format!("LOGON {user},{one_time}"));
    client.expect("NEW PASSWORD:");
    client.type_line(PASSWORD);
    client.expect("PASSWORD:");
    assert_has(&client.command(PASSWORD), "PASSWORD CHANGED");
    client
}

fn last_word(text: &str) -> &str {
    text.split_whitespace().last().unwrap()
}

#[test]
fn an_account_takes_its_options_and_otherwise_the_configured_quotas() {
    let site = Site::new();
    site.configure("[quota]\nstorage = '1MiB'\nsessions = 2");
    site.add_user("alice", &["--account", "7a", "--cpu-per-run", "1.5s"]);
    let set = ["user", "set", "Alice", "--operator", "--memory", "64KiB"];
    assert_eq!(site.admin(&set).succeed(), "changed ALICE\n");
    let alice = account(&site, "ALICE");
    for (key, value) in [
        ("account", "\"7A\""),
        ("rank", "\"operator\""),
        ("cpu_per_run_seconds", "1.5"),
        ("cpu_per_day_seconds", "3600.0"),
        ("memory_bytes", "65536"),
        ("storage_bytes", "1048576"),
        ("sessions", "2"),
    ] {
        assert_eq!(alice[key].to_string(), value, "{key}");
    }
    assert_has(&site.admin(&["user", "show", "alice"]).succeed(), "64KiB");
    assert_has(&site.admin(&["user", "list"]).succeed(), "ALICE  7A");
}

#[test]
fn each_refusal_names_its_cause() {
    let site = Site::new();
    assert_has(&refusal(&site, &["user", "list"]), "there is no catalog");
    assert_has(&refusal(&site, &["user", "add", "9LIVES"]), "not a user-id");
    assert!(!site.data().exists());
    site.add_user("ALICE", &["--operator"]);
    for (args, cause) in [
        ("user add alice", "ALICE already exists"),
        ("user add all", "reserved"),
        ("user add bob --account maths", "not an account code"),
        ("user add bob --password-stdin", "at least 8"),
        ("user show bob", "no user BOB"),
        ("usage --user bob", "no user BOB"),
        ("user remove alice", "last operator"),
        ("user disable alice", "last operator"),
        ("user set alice --no-operator", "last operator"),
    ] {
        assert_has(&refusal(&site, &args.split(' ').collect::<Vec<_>>()), cause);
    }
    for args in ["user set alice", "user set alice --storage lots"] {
        let wrong = site.admin(&[]).args(args.split(' ')).finish();
        wrong.expect_status(2);
    }
    assert_eq!(rows(&site, &["user", "list"]).len(), 1);
}

#[test]
fn a_piped_password_may_end_in_any_way() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    for (number, ending) in ["", "\n", "\r\n"].into_iter().enumerate() {
        let password = format!("pass word {number}");
        let reset = site.admin(&["user", "password", "ALICE", "--password-stdin"]);
        reset.input(format!("{password}{ending}")).succeed();
        assert!(accepts(&server, "ALICE", &password));
    }
}

#[test]
fn a_made_up_password_is_good_for_one_logon() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    for command in ["add", "password"] {
        let printed = site.admin(&["user", command, "BOB"]).succeed();
        assert_eq!(account(&site, "BOB")["state"], "one-time");
        first_logon(&server, "BOB", last_word(&printed));
        assert!(!accepts(&server, "BOB", last_word(&printed)));
        assert!(accepts(&server, "BOB", PASSWORD));
    }
}

#[test]
fn changes_from_the_command_line_reach_users_who_are_on() {
    let site = Site::with_users(&["ALICE", "BOB"]);
    let server = site.serve();
    for (command, user) in [("disable", "ALICE"), ("remove", "BOB")] {
        let mut client = server.logon(user);
        site.admin(&["user", command, user]).succeed();
        client.expect_close();
        assert!(!accepts(&server, user, PASSWORD));
    }
    site.admin(&["user", "enable", "ALICE"]).succeed();
    assert!(accepts(&server, "ALICE", PASSWORD));
}

#[test]
fn a_class_comes_from_a_spreadsheet_and_shares_a_library() {
    let site = Site::with_users(&["TEACHER"]);
    let pupils = (1..=30).map(|n| format!("p{n}\tZoë {n}\r\n\t\r\n"));
    let sheet = format!("\u{feff}User ID\tName\r\n{}", pupils.collect::<String>());
    let utf_16: Vec<u8> = sheet.encode_utf16().flat_map(u16::to_le_bytes).collect();
    site.write("class.txt", utf_16);
    let slips = rows(&site, &["user", "roster", "class.txt", "--account", "7A"]);
    assert_eq!(slips.len(), 30);
    assert_eq!(slips[29]["name"], "Zoë 30");

    let server = site.serve();
    let lesson = "10 PRINT 6*7\nSAVE FIRST,LESSONS\nSHARE LESSONS WITH @7A";
    server.logon("TEACHER").enter(lesson);
    for slip in &slips {
        let [user, password] = ["user", "password"].map(|key| slip[key].as_str().unwrap());
        let mut pupil = first_logon(&server, user, password);
        assert_has(&pupil.command("RUNOLD FIRST,TEACHER.LESSONS"), "42");
        assert_lacks(&server.logs(), password);
    }
}

#[test]
fn one_bad_row_adds_nobody() {
    let site = Site::with_users(&["BOB"]);
    site.write("class.csv", b"user;name\nalice;Alice\nbob;Ren\xe9\n");
    let message = refusal(&site, &["user", "roster", "class.csv"]);
    assert_has(&message, "Windows-1252");
    assert_has(&message, "line 3: user BOB already exists");
    assert_eq!(rows(&site, &["user", "list"]).len(), 1);
}

#[test]
fn an_operators_terminal_has_the_same_commands() {
    let site = Site::with_users(&["BOB"]);
    site.add_user("ALICE", &["--operator"]);
    let server = site.serve();
    assert_has(
        &server.logon("BOB").command("USER LIST"),
        "ONLY AN OPERATOR",
    );
    let mut alice = server.logon("ALICE");
    assert_has(&alice.command("USER SET BOB --STORAGE 2KIB"), "changed BOB");
    alice.send("USER ROSTER\r\nuser,account\r\ncarol,7a\r\n.\r\n");
    alice.expect("added 1 account");
    assert_eq!(account(&site, "BOB")["storage_bytes"], 2048);
    assert_eq!(account(&site, "CAROL")["account"], "7A");
    alice.prompt();
    assert_has(&alice.command("ADMIN BACKUP copy"), "unrecognized");
    assert!(!site.path("copy").exists());
}

#[test]
fn usage_and_the_audit_log_tell_what_happened() {
    let site = Site::with_users(&["BOB"]);
    site.add_user("ALICE", &["--account", "7A"]);
    let mut server = site.serve();
    assert!(!accepts(&server, "ALICE", "NOT THE ONE"));
    let work = "10 FOR I=1 TO 99999:NEXT\nRUN\nRUN\nSAVE P\nSHARE HOME WITH BOB RUN";
    server.logon("ALICE").enter(work);
    server.terminate();

    let usage = rows(&site, &["usage"]);
    assert!(usage[0]["cpu_seconds"].as_f64().unwrap() > 0.0);
    assert!(usage[0]["connect_seconds"].as_f64().unwrap() > 0.0);
    assert_eq!([&usage[0]["runs"], &usage[1]["runs"]], [2, 0]);
    let before = ["usage", "--account", "7a", "--until", "2001-01-01"];
    assert_eq!(
        site.admin(&before).args(["--format", "csv"]).succeed(),
        "user,account,cpu_seconds,connect_seconds,runs,stored_bytes,counters\n\
         ALICE,7A,0.000000,0.000000,0,32,\n"
    );

    let log = rows(&site, &["audit", "--user", "alice"]);
    let actions: Vec<_> = log.iter().map(|entry| &entry["action"]).collect();
    assert_eq!(
        actions[..4],
        ["user add", "logon rejected", "logon", "share"]
    );
    assert_eq!(log[3]["detail"], "with BOB RUN");
    assert_lacks(&site.admin(&["audit"]).succeed(), "NOT THE ONE");
}

#[test]
fn keys_are_added_listed_and_removed() {
    let site = Site::with_users(&["ALICE"]);
    let key = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8g";
    site.write("keys", format!("# mine\r\n{key} old laptop\r\n"));
    site.admin(&["user", "key", "add", "ALICE", "keys"])
        .succeed();
    let list = || site.admin(&["user", "key", "list", "ALICE"]).succeed();
    assert!(list().starts_with("1 SHA256:") && list().ends_with(" ssh-ed25519 old laptop\n"));
    site.write("id", "-----BEGIN OPENSSH PRIVATE KEY-----\n");
    let message = refusal(&site, &["user", "key", "add", "ALICE", "id"]);
    assert_has(&message, "line 1: that is a private key");
    site.admin(&["user", "key", "remove", "ALICE", "1"])
        .succeed();
    assert_eq!(list(), "");
}

#[test]
fn the_bulletin_is_shown_at_logon() {
    let site = Site::with_users(&["ALICE"]);
    site.admin(&["bulletin", "CLUB NIGHT IS FRIDAY"]).succeed();
    assert_eq!(
        site.admin(&["bulletin"]).succeed(),
        "CLUB NIGHT IS FRIDAY\n"
    );
    assert_has(&site.serve().connect().logon("ALICE", PASSWORD), "FRIDAY");
}

#[test]
fn logons_at_the_default_hash_cost_give_their_memory_back() {
    let site = Site::new();
    site.configure("[auth]\nargon2_memory_kib = 19456");
    site.add_user("ALICE", &["--sessions", "30"]);
    let server = site.serve();
    let before = server.resident_bytes();
    let mut clients: Vec<_> = (0..30).map(|_| server.connect()).collect();
    for client in &mut clients {
        client.type_line(&format!("LOGON ALICE,{PASSWORD}"));
    }
    for client in &mut clients {
        client.expect("ACCEPTED");
    }
    assert!(server.resident_bytes() < before + (16 << 20));
}
