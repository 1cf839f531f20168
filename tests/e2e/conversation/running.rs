//! Runs, and the keys that interrupt them.

use timeshare_tests::{assert_has, assert_lacks, eventually};

use super::{answer, save, start, start_with};

#[test]
fn a_runaway_gets_time_up_while_another_user_works() {
    let (site, server, mut alice) = start_with(&["--cpu-per-run", "1s"], "");
    site.add_user("BOB", &[]);
    let mut bob = server.logon("BOB");
    alice.command("10 GOTO 10");
    alice.type_line("RUN");
    assert_has(&bob.enter("10 PRINT 6*7\nRUN"), " 42 ");
    let report = alice.prompt();
    assert_has(&report, "TIME UP");
    assert_has(&report, "1s");
    assert_eq!(alice.command("LIST"), "10 GOTO 10\n");
}

#[test]
fn break_stops_a_program_status_does_not_and_continue_resumes() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("10 PRINT \"GO\"\n20 IF D=0 THEN 20\n30 PRINT \"DONE\"");
    alice.type_line("RUN");
    alice.expect("GO\n");
    alice.send("\x14");
    alice.expect("RUNNING AT LINE 20, CPU ");
    alice.send("\x03");
    assert_has(&alice.prompt(), "BREAK IN LINE 20");
    assert_eq!(alice.enter("D=1\nCONTINUE"), "DONE\n");
    assert_has(&alice.command("CONT"), "NO STOPPED PROGRAM");
}

#[test]
fn a_break_at_input_asks_again_and_an_edit_ends_the_run() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("10 INPUT \"NUMBER\";N\n20 PRINT N*2");
    for resume in [true, false] {
        alice.type_line("RUN");
        alice.expect("NUMBER? ");
        alice.send("\x03");
        assert_has(&alice.prompt(), "BREAK IN LINE 10");
        if resume {
            assert_eq!(answer(&mut alice, "CONTINUE", "? ", "21"), " 42 \n");
        }
    }
    assert_has(&alice.enter("30 END\nCONTINUE"), "NO STOPPED PROGRAM");
}

#[test]
fn a_terminal_that_does_not_read_suspends_only_its_own_program() {
    let (_site, server, mut alice) = start(&["ALICE", "BOB"]);
    alice.command("10 PRINT STRING$(70,65):GOTO 10");
    alice.type_line("RUN");
    let mut bob = server.logon("BOB");
    eventually("the program waits", || {
        bob.command("WHO ALICE").contains("OUTPUT")
    });
    assert_has(&bob.enter("10 PRINT 6*7\nRUN"), " 42 ");
    alice.send("\x03");
    alice.expect("BREAK IN LINE 10");
}

#[test]
fn output_may_colour_and_move_but_not_command_a_terminal() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("10 E$=CHR$(27)\n20 PRINT E$;\"[31mRED\";E$;\"[6n\";E$;\"]0;T\";CHR$(5)");
    assert_eq!(alice.command("RUN"), "\x1b[31mRED]0;T\n");
}

#[test]
fn runold_leaves_the_workspace_and_its_dialect_alone() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.command("BASIC OS3");
    save(&mut alice, "CODES", "10 PRINT EBC(A)\n20 END");
    alice.enter("BASIC COMMON\n10 PRINT ASC(\"A\")");
    assert_eq!(alice.enter("RUNOLD CODES\nRUN"), " 193 \n 65 \n");
    assert_has(&alice.command("OLD CODES"), "OS/3 BASIC READY");
}

#[test]
fn a_program_in_the_wrong_dialect_is_told_the_right_one() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter("10 PRINT &PI\n20 END");
    assert_has(&alice.command("RUN"), "TRY BASIC IBM");
    alice.command("BASIC IBM");
    let printed = alice.command("RUN");
    assert_has(&printed, "3.14159");
    assert_lacks(&printed, "TRY BASIC");
}
