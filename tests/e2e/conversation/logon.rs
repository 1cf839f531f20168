//! Getting on, and being kept off.

use std::time::{Duration, Instant};

use timeshare_tests::{Client, PASSWORD, Site, assert_has, assert_lacks};

use super::{answer, start, start_with};

#[test]
fn a_newcomer_gets_from_the_banner_to_a_saved_program_by_help_alone() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.connect();
    assert_has(&alice.transcript(), "HELP");
    assert_has(&alice.command("help"), "LOGON ALICE");
    assert_has(&alice.logon("alice", PASSWORD), "HELP");
    let help = alice.command("HELP");
    let steps = help.lines().filter(|line| line.starts_with("  ")).take(6);
    let typed = steps.map(|step| step.trim().split("  ").next().unwrap());
    let printed = alice.enter(&typed.collect::<Vec<_>>().join("\n"));
    assert_has(&printed, "\nHELLO\n");
    assert_has(&printed, "HELLO  PROGRAM  COMMON");
}

#[test]
fn a_password_in_the_line_is_masked_and_never_logged() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.connect();
    assert_has(
        &alice.command(&format!("LOGON {PASSWORD},WRONGWORD")),
        "LOGON REJECTED",
    );
    let mut alice = server.connect();
    assert_has(
        &alice.command(&format!("logon alice,ma1,{PASSWORD}")),
        "IS19 LOGON ACCEPTED AT",
    );
    alice.type_line("LOGOFF");
    assert_has(&alice.expect_close(), "IS73 LOGOFF ACCEPTED AT");
    let audit = site.admin(&["audit"]).succeed();
    assert_has(&audit, "logon rejected");
    assert_lacks(&(alice.transcript() + &server.logs() + &audit), PASSWORD);
    assert_has(&site.admin(&["usage"]).succeed(), "MA1");
}

#[test]
fn every_failure_reads_the_same_and_the_attempts_run_out() {
    let site = Site::with_users(&["ALICE", "BOB"]);
    site.configure("[auth]\nlogon_attempts = 4\nfailure_delay = \"1ms\"");
    site.admin(&["user", "disable", "BOB"]).succeed();
    let server = site.serve();
    let mut client = server.connect();
    let wrong = client.command("LOGON ALICE,WRONGWORD");
    assert_eq!(client.command("LOGON NOBODY,WRONGWORD"), wrong);
    assert_eq!(client.command(&format!("LOGON BOB,{PASSWORD}")), wrong);
    client.type_line("LOGON 9!,WRONGWORD");
    assert_has(
        &client.expect_close(),
        &format!("{wrong}TOO MANY FAILED ATTEMPTS"),
    );
    server.logon("ALICE");
}

#[test]
fn delays_grow_over_connections_but_never_hold_up_the_right_password() {
    let site = Site::with_users(&["ALICE"]);
    site.configure("[auth]\nfailure_delay = \"20ms\"");
    let server = site.serve();
    let mut last = Duration::ZERO;
    for _ in 0..12 {
        let (mut stranger, started) = (server.connect(), Instant::now());
        assert_has(&stranger.command("LOGON ALICE,WRONGWORD"), "REJECTED");
        last = started.elapsed();
    }
    assert!(last > Duration::from_millis(100), "{last:?}");
    server.logon("ALICE");
}

#[test]
fn a_stranger_who_only_chats_meets_the_deadline() {
    let site = Site::with_users(&["ALICE"]);
    site.configure("[auth]\nlogon_deadline = \"300ms\"");
    let server = site.serve();
    let mut stranger = Client::plain(server.address("telnet"));
    stranger.type_line("LIST");
    assert_has(&stranger.expect_close(), "TIME ALLOWED FOR LOGON");
}

fn change_password(client: &mut Client, old: &str, new: &str, again: &str) -> String {
    client.type_line("PASSWORD");
    client.expect("OLD PASSWORD:");
    client.type_line(old);
    client.expect("NEW PASSWORD:");
    answer(client, new, "REPEAT", again)
}

#[test]
fn a_password_changes_only_when_all_three_answers_are_right() {
    let (_site, server, mut alice) = start(&["ALICE"]);
    assert_has(
        &answer(&mut alice, "PASSWORD", "OLD PASSWORD:", "WRONGWORD"),
        "WRONG PASSWORD",
    );
    assert_has(
        &change_password(&mut alice, PASSWORD, "Another one", "another one"),
        "DIFFER",
    );
    assert_has(
        &change_password(&mut alice, PASSWORD, "Another one", "Another one"),
        "PASSWORD CHANGED",
    );
    assert_lacks(&alice.transcript(), "nother one");
    assert_has(
        &server.connect().command(&format!("LOGON ALICE,{PASSWORD}")),
        "REJECTED",
    );
    server.connect().logon("ALICE", "Another one");
}

#[test]
fn a_one_time_password_must_be_replaced_before_anything_else() {
    let site = Site::with_users(&["ALICE"]);
    let roster = site.write("class.csv", "user\nbob\n");
    let table = site
        .admin(&["user", "roster", "--format", "csv"])
        .arg(roster)
        .succeed();
    let once = table.lines().nth(1).unwrap().split(',').nth(1).unwrap();
    let server = site.serve();

    let mut dodger = server.connect();
    dodger.type_line(&format!("LOGON BOB,{once}"));
    dodger.expect("NEW PASSWORD:");
    dodger.send("\x03");
    assert_has(&dodger.expect_close(), "MUST BE CHANGED");

    let mut bob = server.connect();
    for line in [
        &format!("LOGON BOB,{once}"),
        "SHORT",
        once,
        once,
        PASSWORD,
        PASSWORD,
    ] {
        bob.type_line(line);
    }
    assert_has(&bob.expect("PASSWORD CHANGED"), "MUST DIFFER");
    server.logon("BOB");
}

#[test]
fn guests_and_registration_are_off_by_default() {
    let (_site, server, _alice) = start(&["ALICE"]);
    let mut stranger = server.connect();
    assert_has(
        &answer(&mut stranger, "LOGON GUEST", "PASSWORD:", ""),
        "LOGON REJECTED",
    );
    assert_has(&stranger.command("REGISTER CAROL"), "NO REGISTRATIONS");
}

#[test]
fn a_guest_has_small_quotas_and_leaves_nothing_behind() {
    let (_site, server, _alice) =
        start_with(&[], "[guest]\nenabled = true\ncpu_per_run = \"50ms\"");
    let mut guest = server.connect();
    assert_has(&guest.command("LOGON GUEST"), "YOU ARE GUEST1");
    assert_has(
        &guest.enter("10 GOTO 10\nSAVE MINE\nRUN\n20 REM"),
        "TIME UP",
    );
    assert_has(&guest.command("SHARE HOME WITH ALL"), "GUEST CANNOT");
    guest.type_line("LOGOFF");
    guest.expect_close();
    let mut next = server.connect();
    assert_has(&next.command("LOGON GUEST"), "YOU ARE GUEST1");
    assert_lacks(&next.enter("CATALOG\nLIST"), "MINE");
    assert_eq!(next.command("LIST"), "");
}

#[test]
fn registration_needs_the_invitation_code() {
    let (_site, server, _alice) = start_with(
        &[],
        "[registration]\nenabled = true\ninvitation_code = \"open sesame\"",
    );
    let mut carol = server.connect();
    for (code, result) in [
        ("guess", "CODE IS WRONG"),
        ("open sesame", "LOGON ACCEPTED"),
    ] {
        for line in ["REGISTER carol", code, PASSWORD, PASSWORD] {
            carol.type_line(line);
        }
        carol.expect(result);
    }
    assert_lacks(&carol.transcript(), "sesame");
    server.logon("CAROL");
}
