//! Breaks, typed statements, stepping, and what a run-only program keeps to itself.

use timeshare_basic::{Debugging, Dialect, Ending, Halt, Machine, Settings, Stop};

use crate::host::{Host, machine};

const FUEL: u32 = 10_000;

/// What the machine says up to its next pause or its end.
fn said(machine: &mut Machine) -> String {
    said_to(&[], machine)
}

fn said_to(replies: &[&str], machine: &mut Machine) -> String {
    let mut host = Host {
        replies: replies.iter().map(|&reply| reply.to_owned()).collect(),
        ..Host::default()
    };
    host.drive(machine, FUEL);
    host.transcript
}

fn typed(machine: &mut Machine, statement: &str) -> String {
    machine.immediate(statement);
    said(machine)
}

#[test]
fn a_break_before_the_first_instruction_names_the_first_line() {
    let mut machine = machine("common", "10 GOTO 10");
    machine.interrupt();
    assert_eq!(said(&mut machine), "! BREAK IN LINE 10\n");
}

#[test]
fn a_typed_loop_can_be_broken() {
    let mut machine = machine("common", "");
    machine.immediate("WHILE 1: WEND");
    assert_eq!(machine.run(FUEL), Stop::OutOfFuel);
    machine.interrupt();
    assert_eq!(said(&mut machine), "! BREAK\n");
}

#[test]
fn a_typed_statement_changes_what_the_program_goes_on_with() {
    let mut machine = machine("common", "10 FOR I=1 TO 2: A=A+I: STOP\n20 NEXT: PRINT A");
    said(&mut machine);
    assert_eq!(typed(&mut machine, "PRINT I;A: A=100"), " 1  1 \n");
    assert_eq!(
        typed(&mut machine, "PRINT A(11)"),
        "! ERROR: subscript out of range: 11 is not in 0 to 10\n"
    );
    assert!(machine.resume());
    assert_eq!(said(&mut machine), "! BREAK IN LINE 10\n");
    assert_eq!(said(&mut machine), " 102 \n");
    assert!(!machine.resume());
}

#[test]
fn a_break_at_input_asks_again_on_continue() {
    let mut machine = machine("common", "10 INPUT \"AGE\";A: PRINT A");
    assert_eq!(machine.run(FUEL), Stop::NeedsLine);
    machine.interrupt();
    assert_eq!(said(&mut machine), "AGE? \n! BREAK IN LINE 10\n");
    assert_eq!(said_to(&["7"], &mut machine), "AGE? 7\n 7 \n");
}

#[test]
fn a_long_matrix_operation_survives_a_break_and_another_operation() {
    let source = "10 DIM A(60,60),B(60,60),C(2,2),D(2,2): MAT A=CON: MAT C=CON\n20 MAT B=A*A\n30 PRINT B(1,1);B(60,60)";
    let mut machine = machine("common", source);
    while machine.line() != Some(20) {
        machine.run(100);
    }
    machine.run(100);
    machine.interrupt();
    assert_eq!(said(&mut machine), "! BREAK IN LINE 20\n");
    assert_eq!(
        typed(&mut machine, "MAT D=C*C: PRINT D(2,2);B(60,60)"),
        " 2  0 \n"
    );
    assert!(machine.resume());
    assert_eq!(said(&mut machine), " 60  60 \n");
}

#[test]
fn os3_asks_whether_to_go_on_after_a_break() {
    let mut machine = machine(
        "os3",
        "10 FOR I=1 TO 100000\n20 NEXT I\n30 PRINT \"DONE\"\n40 END",
    );
    while machine.line() != Some(20) {
        machine.run(FUEL);
    }
    machine.interrupt();
    let question = "! BA063 EXECUTION PAUSED AT LINE 00020 CONTINUE (Y,N)?\n";
    assert_eq!(
        said_to(&["WHAT", "Y"], &mut machine),
        format!("{question}WHAT\n{question}Y\nDONE\n")
    );
}

#[test]
fn steps_breakpoints_and_the_trace_follow_lines() {
    let mut machine = machine(
        "common",
        "10 A=1\n20 STOP\n30 REM\n40 A=2: B$=\"X\"\n50 A=3\n60 A=4",
    );
    machine.set_debugging(Debugging {
        step: true,
        ..Debugging::default()
    });
    assert_eq!(said(&mut machine), "! BREAK IN LINE 20\n");
    machine.set_debugging(Debugging {
        trace: true,
        breakpoints: [60].into(),
        step: false,
    });
    assert_eq!(said(&mut machine), "! BREAK IN LINE 20\n");
    assert_eq!(said(&mut machine), "[40][50][60]\n! BREAK IN LINE 60\n");
    assert_eq!(
        machine.variables(),
        [
            ("A".to_owned(), "3".to_owned()),
            ("B$".to_owned(), "\"X\"".to_owned())
        ]
    );
}

#[test]
fn a_typed_statement_sees_the_subprogram_that_is_paused() {
    let mut machine = machine(
        "common",
        "10 X=1: CALL \"S\":X\n20 PRINT X: END\n30 SUB \"S\":P\n40 X=5: STOP\n50 SUBEND",
    );
    said(&mut machine);
    assert_eq!(typed(&mut machine, "PRINT X;P: P=9"), " 5  1 \n");
    assert!(machine.resume());
    assert_eq!(said(&mut machine), " 9 \n");
}

#[test]
fn a_run_only_program_shows_nothing_of_itself() {
    let source = "10 SECRET=42: STOP\n20 PRINT FNSECRET(1)";
    let mut machine = Machine::new(
        Dialect::common(),
        source.to_owned(),
        Settings {
            run_only: true,
            ..Settings::default()
        },
    );
    machine.set_debugging(Debugging {
        trace: true,
        ..Debugging::default()
    });
    let mut all = said(&mut machine) + &typed(&mut machine, "PRINT SECRET");
    assert!(machine.variables().is_empty() && machine.resume());
    all += &said(&mut machine);
    assert!(
        all.contains("run-only") && all.contains("ERROR IN LINE 20"),
        "{all}"
    );
    assert!(
        !all.contains("SECRET") && !all.contains("42") && !all.contains("[10]"),
        "{all}"
    );
}

#[test]
fn a_run_only_subprogram_is_hidden_from_its_caller() {
    let mut host = Host::default();
    host.files.insert(
        "HIDDEN".to_owned(),
        ["10 SUB \"HIDDEN\"", "20 SECRET=42: STOP", "30 SUBEND"]
            .map(str::to_owned)
            .into(),
    );
    let mut machine = machine("common", "10 CALL \"HIDDEN\"");
    assert_eq!(host.drive(&mut machine, FUEL), Stop::Paused);
    assert!(machine.variables().is_empty());
    assert_eq!(
        typed(&mut machine, "PRINT SECRET"),
        "! ERROR: the program is run-only\n"
    );
}

#[test]
fn abandoning_a_paused_program_stores_its_files() {
    let (mut host, mut machine) = (
        Host::default(),
        machine(
            "common",
            "10 FILE #1:\"*\": WRITE #1:\"KEPT\": RENAME #1:\"A,LIB\": STOP",
        ),
    );
    assert_eq!(host.drive(&mut machine, FUEL), Stop::Paused);
    machine.halt(Halt::Abandoned);
    assert_eq!(
        host.drive(&mut machine, FUEL),
        Stop::Finished(Ending::Normal)
    );
    assert_eq!(host.files["LIB/A"], ["KEPT"]);
}
