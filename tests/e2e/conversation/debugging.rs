//! Looking into a program.

use timeshare_tests::{assert_has, assert_lacks};

use super::start;

const PROGRAM: &str = "10 A=1\n20 N$=\"X\"\n30 A=A+1\n40 PRINT A";

#[test]
fn a_breakpoint_stops_before_its_line_and_step_runs_one() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter(PROGRAM);
    assert_has(&alice.command("BREAK 35"), "NO LINE 35");
    assert_has(&alice.enter("BREAK 30\nRUN"), "BREAK IN LINE 30");
    let variables = alice.command("VARIABLES");
    assert_has(&variables, "A = 1");
    assert_has(&variables, "N$ = \"X\"");
    assert_has(&alice.command("STEP"), "LINE 40");
    assert_eq!(alice.enter("PRINT A\nA=A*10\nCONTINUE"), " 2 \n 20 \n");
    assert_eq!(alice.enter("UNBREAK\nRUN\nPRINT A"), " 2 \n 2 \n");
}

#[test]
fn trace_shows_each_line_until_it_is_turned_off() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    alice.enter(PROGRAM);
    let traced = alice.enter("TRACE\nRUN");
    for line in ["10", "20", "30", "40"] {
        assert_has(&traced, line);
    }
    assert_lacks(&alice.enter("TRACE OFF\nRUN"), "10");
}

#[test]
fn a_statement_runs_at_once_without_starting_the_program() {
    let (_site, _server, mut alice) = start(&["ALICE"]);
    assert_has(&alice.command("PRINT 2+2"), " 4 \n");
    alice.enter(PROGRAM);
    assert_eq!(alice.command("FOR I=1 TO 3:PRINT I+A;:NEXT"), " 1  2  3 \n");
    assert_has(&alice.command("PRINT 2+"), "^");
}
