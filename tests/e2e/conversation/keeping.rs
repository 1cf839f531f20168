//! Nothing is lost.

use timeshare_tests::{Client, PASSWORD, Server, assert_has, assert_lacks, eventually};

use super::{answer, save, start, start_with};

/// Logs on until the greeting gives a workspace back from the catalog.
fn come_back(server: &Server) -> Client {
    let mut client = server.connect();
    assert_has(&client.logon("ALICE", PASSWORD), "RESTORED");
    client
}

#[test]
fn a_saved_program_survives_kill_9() {
    let (site, server, mut alice) = start(&["ALICE"]);
    alice.enter("10 PRINT \"KEPT\"\nSAVE P");
    server.kill();
    let server = site.serve();
    let mut alice = server.connect();
    assert_lacks(&alice.logon("ALICE", PASSWORD), "RESTORED");
    assert_has(&alice.command("RUNOLD P"), "KEPT");
}

#[test]
fn a_workspace_survives_a_dropped_line_with_its_dialect() {
    let (_site, server, mut alice) = start(&["ALICE", "BOB"]);
    alice.enter("BASIC OS3\n10 PRINT EBC(A)");
    drop(alice);
    let mut bob = server.logon("BOB");
    eventually("she is off", || !bob.command("WHO").contains("ALICE"));
    assert_has(&come_back(&server).enter("20 END\nRUN"), " 193 ");
}

#[test]
fn a_workspace_survives_the_idle_limit() {
    let (_site, server, mut alice) = start_with(&[], "[limits]\nidle_time = \"2s\"");
    alice.type_line("10 REM IDLE");
    assert_has(&alice.expect_close(), "IDLE TIME LIMIT");
    assert_has(&come_back(&server).command("LIST"), "10 REM IDLE");
}

#[test]
fn shutdown_warns_stops_the_job_commits_its_file_and_keeps_the_workspace() {
    let (site, mut server, mut alice) = start(&["ALICE"]);
    alice.enter(
        "10 OPEN \"LOG\" FOR OUTPUT AS #1:PRINT #1,\"WRITTEN\"\n20 PRINT \"GO\"\n30 GOTO 30",
    );
    alice.type_line("RUN");
    alice.expect("GO\n");
    assert_eq!(server.terminate(), 0);
    assert_has(&alice.expect_close(), "SHUTTING DOWN");
    let server = site.serve();
    let mut alice = come_back(&server);
    assert_has(&alice.command("LIST"), "30 GOTO 30");
    assert_eq!(alice.command("TYPE LOG"), "WRITTEN\n");
}

#[test]
fn a_workspace_is_copied_to_the_catalog_while_its_user_is_on() {
    let (site, server, mut alice) = start(&["ALICE"]);
    alice.command("10 REM UNSAVED-MARK");
    eventually("it is on the disk", || {
        let files = std::fs::read_dir(site.data()).unwrap();
        let mut contents = files.filter_map(|file| std::fs::read(file.unwrap().path()).ok());
        contents.any(|bytes| bytes.windows(12).any(|window| window == b"UNSAVED-MARK"))
    });
    // Commits are in order, so once this one is acknowledged the copy's is whole.
    alice.command("USAGE");
    server.kill();
    assert_has(&come_back(&site.serve()).command("LIST"), "UNSAVED-MARK");
}

#[test]
fn a_user_whose_line_went_silent_gets_in_and_gets_the_workspace() {
    let (_site, server, mut silent) = start_with(&["--sessions", "1"], "");
    silent.command("10 REM MINE");
    assert_has(&come_back(&server).command("LIST"), "10 REM MINE");
    assert_has(&silent.expect_close(), "LIMIT OF SESSIONS");
}

#[test]
fn a_second_terminal_may_copy_the_firsts_program_or_start_afresh() {
    let (_site, server, mut first) = start(&["ALICE"]);
    first.command("10 REM FIRST");
    assert_has(&come_back(&server).command("LIST"), "10 REM FIRST");
    assert_lacks(&server.logon("ALICE").enter("NEW\n20 REM\nLIST"), "FIRST");
    assert_eq!(first.command("LIST"), "10 REM FIRST\n");
}

#[test]
fn several_kept_workspaces_come_back_in_turn_and_bye_gives_one_up() {
    let (_site, server, first) = start(&["ALICE"]);
    let terminals = [(first, "ONE"), (server.logon("ALICE"), "TWO")];
    for (mut terminal, mark) in terminals {
        terminal.command(&format!("10 REM {mark}"));
        terminal.type_line("LOGOFF");
        assert_has(&terminal.expect_close(), "IS KEPT");
    }
    let mut alice = come_back(&server);
    assert_has(&alice.command("LIST"), "TWO");
    assert_has(&alice.enter("RECOVER\nLIST"), "ONE");
    answer(&mut alice, "BYE", "BA118", "Y");
    assert_has(&alice.enter("RECOVER\nLIST"), "TWO");
    assert_has(&alice.command("RECOVER"), "NO OTHER");
}

#[test]
fn history_keeps_what_save_and_unsave_replace() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    save(&mut alice, "P", "10 REM ONE");
    alice.command("10 REM TWO");
    answer(&mut alice, "SAVE P", "IS100", "Y");
    alice.command("UNSAVE P");
    assert_eq!(alice.command("HISTORY P").matches("ALICE").count(), 2);
    assert_has(&alice.enter("REVERT P\nTYPE P"), "TWO");
    assert_has(&alice.enter("REVERT P TO 1\nTYPE P"), "ONE");
}

#[test]
fn saving_over_someone_elses_change_asks_first() {
    let (_site, server, mut alice) = start(&["ALICE", "BOB"]);
    save(&mut alice, "P,TEAM", "10 REM START");
    alice.enter("SHARE TEAM WITH BOB WRITE\nOLD P,TEAM\n20 REM ALICE");
    let mut bob = server.logon("BOB");
    bob.enter("OLD P,ALICE.TEAM\n30 REM BOB");
    answer(&mut bob, "SAVE", "IS100", "Y");
    alice.type_line("SAVE P,TEAM");
    assert_has(&alice.expect("(Y,N)"), "CHANGED BY BOB");
    alice.command("N");
    assert_has(&alice.command("TYPE P,TEAM"), "REM BOB");
}
