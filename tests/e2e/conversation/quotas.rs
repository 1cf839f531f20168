//! Each quota, met at the terminal.

use timeshare_tests::{assert_has, assert_lacks, eventually};

use super::{answer, save, start_with};

#[test]
fn the_days_cpu_is_shared_by_all_sessions_and_survives_kill_9() {
    let (site, server, first) = start_with(&["--cpu-per-day", "600ms"], "");
    let mut terminals = [first, server.logon("ALICE")];
    for terminal in &mut terminals {
        terminal.command("10 GOTO 10");
    }
    for terminal in &mut terminals {
        terminal.type_line("RUN");
    }
    for terminal in &mut terminals {
        assert_has(
            &terminal.prompt().to_uppercase(),
            "DAILY CPU LIMIT OF 600MS",
        );
    }
    assert_has(&terminals[0].command("USAGE"), "0.6");
    terminals[1].command("USAGE");
    server.kill();
    let printed = site
        .serve()
        .logon("ALICE")
        .enter("NEW\n10 PRINT 6*7\nRUN\nPRINT 6*7");
    assert_eq!(printed.matches("TIME UP").count(), 2);
    assert_lacks(&printed, "42");
}

#[test]
fn waiting_for_input_is_not_charged() {
    let (_site, _server, mut alice) = start_with(&["--cpu-per-run", "200ms"], "");
    alice.command("10 INPUT A:PRINT A");
    alice.type_line("RUN");
    alice.expect("? ");
    std::thread::sleep(std::time::Duration::from_millis(400));
    assert_eq!(alice.command("5"), " 5 \n");
}

#[test]
fn no_loop_of_requests_and_no_handler_outruns_the_cpu_limit() {
    let (_site, _server, mut alice) = start_with(&["--cpu-per-run", "100ms"], "");
    for (dialect, program) in [
        ("COMMON", "10 CHAIN \"LOOP\""),
        ("COMMON", "10 OPEN \"F\" FOR APPEND AS #1:CLOSE #1:GOTO 10"),
        ("COMMON", "10 ON ERROR GOTO 30\n20 GOTO 20\n30 RESUME"),
        ("OS3", "10 SYSTEM \"CATALOG \"\n20 GOTO 10\n30 END"),
        ("OS3", "10 A=1/B\n20 GOTO 10\n30 END"),
    ] {
        alice.command(&format!("BASIC {dialect}"));
        save(&mut alice, "LOOP", program);
        assert_has(&alice.enter("RUNOLD LOOP\nUNSAVE LOOP"), "TIME UP");
    }
}

#[test]
fn the_memory_quota_ends_the_run_and_keeps_the_workspace() {
    let (_site, _server, mut alice) = start_with(&["--memory", "256KiB"], "");
    assert_has(&alice.enter("10 DIM A(1000):PRINT \"FITS\"\nRUN"), "FITS");
    let printed = alice.enter("10 DIM A(100000):PRINT \"FITS\"\nRUN");
    assert_has(&printed.to_uppercase(), "MEMORY");
    assert_lacks(&printed, "FITS");
    assert_has(&alice.command("LIST"), "10 DIM");
}

#[test]
fn a_save_past_the_storage_quota_gives_the_figures_and_changes_nothing() {
    let (_site, _server, mut alice) = start_with(&["--storage", "2KiB"], "");
    alice.enter("10 REM SMALL\nSAVE P");
    alice.command(&format!("20 REM {}", "X".repeat(3000)));
    let refusal = answer(&mut alice, "SAVE P", "IS100", "Y");
    assert_has(&refusal, "STORAGE QUOTA");
    assert_has(&refusal, "ALLOWED");
    assert_eq!(alice.command("TYPE P"), "10 REM SMALL\n");
    assert_has(&alice.command("LIST"), "20 REM X");
}

#[test]
fn a_programs_writes_are_charged_to_the_librarys_owner() {
    let (site, server, mut alice) = start_with(&["--storage", "4KiB"], "");
    site.add_user("BOB", &[]);
    save(
        &mut alice,
        "FILL,GAMES",
        "10 OPEN \"BIG\" FOR APPEND AS #1:PRINT #1,STRING$(200,65):CLOSE #1:GOTO 10",
    );
    alice.command("SHARE GAMES WITH BOB RUN");
    assert_has(
        &server.logon("BOB").command("RUNOLD FILL,ALICE.GAMES"),
        "storage quota of ALICE",
    );
}

#[test]
fn sessions_never_pass_the_quota_and_the_idlest_gives_way() {
    let (_site, server, mut first) = start_with(&["--sessions", "2"], "");
    let mut second = server.logon("ALICE");
    first.command("WHO");
    let mut third = server.logon("ALICE");
    assert_has(&second.expect_close(), "LIMIT OF SESSIONS");
    assert_has(&third.command("WHO"), "2 SESSIONS");
}

#[test]
fn a_lowered_quota_reaches_a_program_that_is_running() {
    let (site, _server, mut alice) = start_with(&[], "");
    alice.command("10 GOTO 10");
    alice.type_line("RUN");
    site.admin(&["user", "set", "ALICE", "--cpu-per-run", "100ms"])
        .succeed();
    alice.expect("100ms");
    eventually("the ledger has the run", || {
        let usage = site.admin(&["usage", "--format", "json"]).succeed();
        usage.replace(' ', "").contains("\"runs\":1")
    });
}
