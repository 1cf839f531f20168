//! The OS/3 command language's own manners.

use timeshare_tests::{Client, PASSWORD, Server, Site, assert_has, assert_lacks};

use super::{answer, compose, start};

/// On a terminal that cannot edit, so that no prefix is filled in.
fn os3() -> (Site, Server, Client) {
    let site = Site::with_users(&["ALICE"]);
    let server = site.serve();
    let mut alice = Client::plain(server.address("raw"));
    alice.prompt();
    alice.logon("ALICE", PASSWORD);
    assert_eq!(
        alice.command("BASIC OS3"),
        "BA001 OS/3 BASIC READY (VER 0.1) BEGIN\n"
    );
    (site, server, alice)
}

#[test]
fn a_whole_session_with_a_typing_slip_and_a_missing_line() {
    let (_site, _server, mut alice) = os3();
    alice.enter("10 PRINT \"SIDE\";\n20 INPUT S");
    assert_eq!(alice.command("30 V=2 S**3"), "?30 V=2\n");
    alice.enter("30 V=S**3\n40 PRINT V,\"AGAIN\";\n50 INPUT A$\n60 IF A$=\"Y\" THEN 100\n70 END");
    assert_has(&alice.command("RUN"), "BA024 UNDEFINED LINE 00100");
    assert_eq!(alice.command("LIST 60"), "60 IF A$=\"Y\" THEN 100\n");
    alice.command("60 IF A$=\"Y\" THEN 10");
    alice.type_line("RU");
    alice.expect("SIDE?");
    alice.type_line("3");
    alice.expect(" 27 ");
    alice.expect("AGAIN?");
    assert_eq!(alice.command("N"), "");
    let question = "BA118 SOURCE MODULE NOT SAVED - TERMINATE (Y,N)?";
    assert_eq!(answer(&mut alice, "BYE", question, "NO"), "");
    alice.type_line("BYE");
    alice.expect(question);
    assert_eq!(
        answer(&mut alice, "PERHAPS", question, "y"),
        "BA113 BASIC TASK NORMAL TERMINATION\n"
    );
    assert_eq!(alice.enter("BASIC\nLIST").lines().count(), 1);
}

#[test]
fn the_next_input_completes_the_good_prefix() {
    let (_site, _server, mut alice) = os3();
    assert_eq!(
        alice.enter("24 IF A=B THEN GOTO 41\n41"),
        "?24 IF A=B THEN\n"
    );
    assert_eq!(alice.enter("30 FOR N=1, 7\n TO 7"), "?30 FOR N=1\n");
    alice.enter("40 ?RINT \"X\"\nPRINT \"X\"");
    assert_eq!(
        alice.command("LIST"),
        "24 IF A=B THEN 41\n30 FOR N=1 TO 7\n40 PRINT \"X\"\n"
    );
}

#[test]
fn a_terminal_that_can_edit_starts_with_the_prefix_filled_in() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.command("BASIC OS3");
    answer(&mut alice, "10 GOTO X", "?10 GOTO\n*10 GOTO ", "20");
    answer(&mut alice, "20 STOP X", "\n?20 STOP\n*20 STOP", "30 END");
    answer(&mut alice, "25 A=(", "\n?25 A=(\n*25 A=(", "\x7f1");
    assert_eq!(alice.command("LIST"), "10 GOTO 20\n25 A=1\n30 END\n");
}

#[test]
fn a_paste_is_never_swallowed() {
    let (_site, _server, mut alice) = os3();
    let printed = alice.enter("10 A=(1\n20 B=(2\n30 C=3\n40 D=(4\nLIST");
    assert_eq!(printed, "?10 A=(1\n?20 B=(2\n?40 D=(4\n30 C=3\n");
}

#[test]
fn help_explains_a_code_or_the_last_error() {
    let (_site, _server, mut alice) = os3();
    alice.command("10 IF A=1 THEN GOTO 5");
    assert_has(&alice.command("HELP"), "BA132");
    alice.enter("10 A(11)=1\n20 END");
    assert_has(&alice.command("RUN"), "BA015");
    let explanation = alice.command("HELP BA015");
    assert_has(&explanation.to_lowercase(), "subscript");
    assert_has(&alice.enter("RUN\nHELP"), &explanation);
    assert_has(&alice.enter("OLD NOSUCH\nHELP"), "CATALOG");
    assert_has(&alice.command("HELP 114"), "BA114");
}

#[test]
fn save_asks_for_a_name_and_before_it_overwrites() {
    let (_site, _server, mut alice) = os3();
    alice.command("10 END");
    answer(&mut alice, "SAVE", "BA006 ENTER FILE NAME", "P,LIB,PACK01");
    alice.command("5 REM");
    let question = "IS100 FILE/MODULE ALREADY EXISTS; OK TO WRITE IT? (Y,N)";
    answer(&mut alice, "SAVE P,LIB", question, "N");
    assert_eq!(alice.command("TYPE P,LIB"), "10 END\n");
    answer(&mut alice, "SAVE P,LIB", question, "YES");
    assert_eq!(alice.command("TYPE P,LIB"), "5 REM\n10 END\n");
}

#[test]
fn resequence_saves_a_copy_and_leaves_the_workspace() {
    let (_site, _server, mut alice) = os3();
    alice.enter("1 ON X GOTO 1,2\n2 END");
    assert_eq!(alice.command("RESEQ 100:50:NEAT,LIB,PACK01"), "");
    assert_eq!(
        alice.command("TYPE NEAT,LIB"),
        "100 ON X GOTO 100,150\n150 END\n"
    );
    answer(&mut alice, "RESEQUENCE", "BA006", "PLAIN");
    assert_eq!(
        alice.command("TYPE PLAIN"),
        "100 ON X GOTO 100,200\n200 END\n"
    );
    assert_has(&alice.command("RESEQUENCE 99999:10:HIGH"), "BA020");
    assert_eq!(alice.command("PRINT \"GOTO\""), "1 ON X GOTO 1,2\n");
}

#[test]
fn old_keeps_bad_lines_and_run_refuses_them() {
    let (_site, _server, mut alice) = os3();
    compose(&mut alice, "BAD", "10 PRINT (1\n20 END");
    assert_eq!(alice.command("OLD BAD"), "?10 PRINT (1\n");
    let refusal = "BA026 UNCORRECTED ERROR IN SOURCE\nBA027 LOADER ERROR AT LINE 00010\n";
    assert_eq!(alice.command("RUN"), refusal);
    assert_has(&alice.command("RESEQ :10:X"), "BA021");
    assert_eq!(alice.enter("10 PRINT 1\nRUN"), " 1 \n");
}

#[test]
fn system_and_resume_keep_the_workspace() {
    let (_site, _server, mut alice) = os3();
    alice.enter("10 END\nSYSTEM");
    assert!(alice.transcript().ends_with('>'));
    assert_eq!(alice.enter("RESUME\nLIST"), "10 END\n");
    assert_has(&alice.command("SYSTEM FSTATUS"), "LIBRARY ALICE.HOME");
    assert_has(&alice.command("SYSTEM ls -l /"), "BA110");
}

#[test]
fn break_asks_whether_to_go_on() {
    let (_site, _server, mut alice) = os3();
    alice.enter("10 PRINT \"GO\"\n20 GOTO 20\n30 END");
    alice.type_line("RUN");
    alice.expect("GO\n");
    alice.send("\x03");
    alice.expect("BA063 EXECUTION PAUSED AT LINE 00020 CONTINUE (Y,N)?");
    assert_lacks(&alice.command("N"), "BA063");
}

#[test]
fn time_lowers_the_limit_and_never_raises_it() {
    let (_site, _server, mut alice) = super::start_with(&["--cpu-per-run", "1200ms"], "");
    alice.enter("BASIC OS3\n10 TIME 1\n20 GOTO 20\n30 END");
    assert_has(&alice.command("RUN"), "OWN CPU LIMIT OF 1S");
    assert_has(&alice.enter("10 TIME 999\nRUN"), "BA059 TIME UP");
}
