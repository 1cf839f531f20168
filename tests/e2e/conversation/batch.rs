//! Decks, from the command line and in the background.

use timeshare_tests::{PASSWORD, Site, assert_has, assert_lacks, eventually};

use super::{compose, start, start_with};

fn batch(site: &Site, cards: &str) -> String {
    let deck = site.write("job.deck", format!("LOGON ALICE,{PASSWORD}\n{cards}"));
    site.timeshare(&["batch"]).arg(deck).succeed()
}

#[test]
fn a_deck_is_echoed_and_its_questions_answer_themselves() {
    let site = Site::with_users(&["ALICE"]);
    let printout = batch(
        &site,
        "BASIC OS3\n10 INPUT A\n20 PAUSE\n30 PRINT A*2\n40 END\nRU\n21\nSAVE P\nSAVE P\n5 REM\nBYE\nLOGOFF\n",
    );
    for wanted in [
        "*10 INPUT A\n",
        " 42 \n",
        "(Y,N) Y\n",
        "BA118",
        "BA113",
        "IS73",
    ] {
        assert_has(&printout, wanted);
    }
    assert_lacks(&printout, PASSWORD);
    assert_lacks(&printout, "BA112");
}

#[test]
fn a_syntax_error_shows_its_code_and_stops_run_until_new() {
    let site = Site::with_users(&["ALICE"]);
    let printout = batch(
        &site,
        "BASIC OS3\n10 IF A>1 THEN GO TO 20\n20 END\nRU\nNEW\n10 PRINT 7\n20 END\nRU\nLOGOFF",
    );
    assert_has(&printout, "?10 IF A>1 THEN\nERROR MSG # = BA132\n");
    assert_has(&printout, "*RU\nBA026");
    assert_has(&printout, "*RU\n 7 \n");
}

#[test]
fn input_that_runs_out_is_ba112() {
    let site = Site::with_users(&["ALICE"]);
    let printout = batch(&site, "BASIC OS3\n10 INPUT A\n20 END\nRUN\n");
    assert_has(&printout, "BA112");
    assert_has(&printout, "BA062");
}

#[test]
fn a_rejected_logon_runs_nothing() {
    let site = Site::with_users(&["ALICE"]);
    let deck = site.write("job.deck", "LOGON ALICE,WRONGWORD\n10 PRINT 6*7\nRUN\n");
    let outcome = site.timeshare(&["batch"]).arg(deck).finish();
    assert_ne!(outcome.status, 0);
    assert_has(&outcome.stdout, "LOGON REJECTED");
    assert_lacks(&outcome.stdout, "6*7");
}

#[test]
fn enter_runs_as_the_same_user_and_keeps_the_printout() {
    let (_site, _server, mut alice) = start(&["ALICE", "BOB"]);
    compose(
        &mut alice,
        "JOB1",
        &format!("LOGON BOB,{PASSWORD}\n10 PRINT 6*7\nRUN\nSAVE MADE\nENTER JOB1\nLOGOFF"),
    );
    alice.type_line("ENTER JOB1");
    alice.expect("BACKGROUND JOB HAS ENDED");
    alice.prompt();
    let printout = alice.command("TYPE JOB1.LOG");
    assert_has(&printout, " 42 ");
    assert_has(&printout, "CANNOT ENTER");
    assert_lacks(&printout, PASSWORD);
    assert_has(&alice.command("CATALOG"), "MADE");
}

#[test]
fn background_jobs_are_limited_in_number_and_can_be_cancelled() {
    let (_site, _server, mut alice) =
        start_with(&["--sessions", "1"], "[limits]\nbackground_jobs = 1");
    compose(&mut alice, "SPIN", "10 GOTO 10\nRUN");
    assert_has(&alice.command("ENTER SPIN"), "STARTED");
    assert_has(&alice.command("ENTER SPIN TO OTHER"), "THE LIMIT IS 1");
    eventually("it runs", || alice.command("WHO").contains("RUNNING"));
    alice.type_line("CANCEL");
    alice.expect("HAS ENDED");
}

#[test]
fn a_printout_stops_at_the_storage_quota() {
    let (_site, _server, mut alice) = start_with(&["--storage", "64KiB"], "");
    compose(&mut alice, "FLOOD", "10 PRINT STRING$(70,65):GOTO 10\nRUN");
    alice.type_line("ENTER FLOOD");
    alice.expect("CUT SHORT: storage quota");
}
