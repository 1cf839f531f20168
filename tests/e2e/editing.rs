//! The line editor, beyond what every client needs.

use timeshare_tests::{Client, Site, assert_has, assert_lacks};

#[test]
fn a_password_in_the_line_is_masked_and_not_recalled() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut client = server.connect();
    client.command("HELP LOGON");
    assert_has(&client.command("LOGON ALICE,WRONG_WORD@"), "REJECTED");
    client.send("\x1b[A");
    client.expect("HELP LOGON");
    assert_has(&client.transcript(), "LOGON ALICE,***********\n");
    assert_lacks(&client.transcript(), "WRONG");
    assert_lacks(&server.logs(), "WRONG");
}

#[test]
fn history_goes_both_ways_and_keeps_the_draft() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    alice.enter("PRINT 1\nPRINT 2");
    assert_eq!(alice.command("\x1b[A\x1b[A\x1b[A\x1b[B0").trim(), "20");
    assert_eq!(alice.command("PRINT 3\x1b[A\x1b[B4 JUNK\x17").trim(), "34");
}

#[test]
fn a_half_typed_line_is_shown_again_after_a_notice() {
    let site = Site::with_users(&["ALICE", "BOB"]);
    let server = site.serve();
    let (mut alice, mut bob) = (server.logon("ALICE"), server.logon("BOB"));
    alice.send("PRINT 12");
    alice.expect("PRINT 12");
    bob.command("TELL ALICE LUNCH");
    alice.expect("LUNCH\n>PRINT 12");
    alice.send("\x14");
    alice.expect("CPU");
    alice.expect("\n>PRINT 12");
    assert_has(&alice.command("3"), "123");
}

#[test]
fn a_line_over_the_limit_is_refused_whole() {
    let site = Site::with_users(&["ALICE"]);
    site.configure("[limits]\nline_length = 100");
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    let longest = format!("10 REM {}", "X".repeat(93));
    assert_eq!(alice.command(&longest).matches("TOO LONG").count(), 0);
    assert_has(&alice.command(&format!("2{longest}")), "TOO LONG");
    assert_eq!(alice.command("LIST").trim(), longest);
}

#[test]
fn a_full_duplex_teletype_is_echoed_without_cursor_movement() {
    let site = Site::with_users(&["ALICE"]);
    site.configure("[raw]\necho = true");
    let server = site.serve();
    let mut teletype = Client::plain(server.address("raw"));
    teletype.logon("ALICE", "SECRETWORD");
    teletype.send("JUNK\x15PRINT 19\x7f2\x1b[A\r");
    teletype.expect("JUNK\n>PRINT 19\\2\n");
    teletype.expect(" 12");
    assert!(!teletype.bytes().contains(&0x08));
}

#[test]
fn series_16_corrects_with_underscore_and_at() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    alice.command("BASIC SERIES16");
    alice.type_line("JUNK@PRINT 199__2");
    alice.expect("JUNK@\nPRINT 199__2\n");
    assert_eq!(alice.prompt().trim(), "12");
}

#[test]
fn a_good_prefix_is_filled_in_where_it_can_be_edited() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = server.logon("ALICE");
    alice.command("BASIC OS3");
    alice.type_line("10 PRINT 1+)");
    alice.expect("?10 PRINT 1+");
    alice.command("\x7f*5");
    assert_has(&alice.command("LIST"), "10 PRINT 1*5");
}
