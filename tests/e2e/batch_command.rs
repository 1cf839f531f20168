//! `timeshare batch`, as a command.

use timeshare_tests::{PASSWORD, Site, assert_has, assert_lacks};

const DECK: &str = "LOGON ALICE,SECRETWORD\nBASIC\n10 PRINT 6*7\nRUN\nSAVE ANSWER\nBYE\nLOGOFF\n";

#[test]
fn a_deck_runs_beside_a_server_and_prints_all_but_its_password() {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    site.write("deck", DECK);
    let printout = site.timeshare(&["batch", "deck"]).succeed();
    assert_has(&printout, "10 PRINT 6*7");
    assert_has(&printout, " 42");
    assert_lacks(&printout, PASSWORD);
    assert_has(&server.logon("ALICE").command("RUNOLD ANSWER"), " 42");
}

#[test]
fn a_deck_saved_by_windows_reads_the_same() {
    let site = Site::with_users(&["ALICE"]);
    let text = format!("\u{feff}{}", DECK.replace('\n', "\r\n"));
    site.write(
        "deck",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    assert_has(&site.timeshare(&["batch", "deck"]).succeed(), " 42");
}

#[test]
fn a_rejected_logon_fails_and_a_missing_deck_is_wrong_usage() {
    let site = Site::with_users(&["BOB"]);
    site.write("deck", DECK);
    let outcome = site.timeshare(&["batch", "deck"]).finish().expect_status(1);
    assert_has(&outcome.stdout, "LOGON REJECTED");
    assert_lacks(&outcome.stdout, " 42");
    site.timeshare(&["batch", "absent"])
        .finish()
        .expect_status(2);
}
