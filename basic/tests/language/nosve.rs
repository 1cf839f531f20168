//! What the `nosve` golden files cannot show: static arrays, and what no handler may take.

use timeshare_basic::{Dialect, Ending, Halt, HostError, Machine, Request, Settings, Stop};

use crate::host::{Host, machine};

/// A program that does `work` for ever, in a routine, with a handler at both levels.
fn guarded(work: &str) -> Machine {
    let source = format!(
        "SUB S\nON ERROR GOTO 20\n10 {work}\nGOTO 10\n20 PRINT \"CAUGHT\": RESUME NEXT\nEND SUB\n\
         ON ERROR GOTO 90\nCALL S\n90 PRINT \"CAUGHT\": RESUME NEXT"
    );
    machine("nosve", &source)
}

fn spinning() -> Machine {
    let mut machine = guarded("N = N + 1");
    for _ in 0..3 {
        assert_eq!(machine.run(100_000), Stop::OutOfFuel);
    }
    machine
}

fn drive(machine: &mut Machine) -> (String, Stop) {
    let mut host = Host::default();
    let stop = host.drive(machine, 100_000);
    (host.transcript, stop)
}

fn assert_catastrophe(mut machine: Machine, number: u32) {
    let (transcript, stop) = drive(&mut machine);
    let report = format!("! --CATASTROPHIC-- ERR = {number},");
    assert!(transcript.starts_with(&report), "{transcript}");
    assert!(!transcript.contains("CAUGHT"), "{transcript}");
    assert_eq!(stop, Stop::Finished(Ending::Failed));
}

#[test]
fn no_handler_takes_a_break() {
    let mut machine = spinning();
    machine.interrupt();
    let (transcript, stop) = drive(&mut machine);
    assert!(transcript.starts_with("! BREAK IN LINE"), "{transcript}");
    assert_eq!(stop, Stop::Paused);
}

#[test]
fn an_error_in_a_typed_statement_leaves_the_paused_program_alone() {
    let mut machine = spinning();
    machine.interrupt();
    drive(&mut machine);
    machine.immediate("PRINT 1 / 0");
    let (transcript, _) = drive(&mut machine);
    assert_eq!(transcript.lines().count(), 1, "{transcript}");
    assert!(transcript.contains("ERR = 5003"), "{transcript}");
    assert!(machine.resume());
    assert_eq!(machine.run(100_000), Stop::OutOfFuel);
}

#[test]
fn no_handler_takes_the_cpu_limit() {
    let mut machine = spinning();
    machine.halt(Halt::TimeUp("1s".to_owned()));
    assert_catastrophe(machine, 5902);
}

#[test]
fn no_handler_takes_the_memory_limit() {
    let strings = "DIM A$(9999): FOR I = 0 TO 9999: A$(I) = SPACE$(65535): NEXT";
    assert_catastrophe(guarded(strings), 5900);
    assert_catastrophe(guarded("DIM A(100000, 100000)"), 5900);
    let recursion = "DECLARE EXTERNAL SUB S\nCALL S\nEND PROGRAM\n\
                     EXTERNAL SUB S\nON ERROR GOTO 9\nDIM A(9999): CALL S\n9 RESUME NEXT\nEND SUB";
    assert_catastrophe(machine("nosve", recursion), 5900);
}

#[test]
fn no_handler_takes_the_storage_limit() {
    for work in [
        "OPEN \"F\" FOR APPEND AS #1: PRINT #1, 1: CLOSE",
        "SCL \"COPY F G\"",
        "SCL \"COPY F G STATUS=S\"",
    ] {
        let mut machine = guarded(work);
        while !matches!(
            machine.run(100_000),
            Stop::Request(Request::File(..) | Request::Command(_))
        ) {}
        machine.answer(Err(HostError::OverQuota("full".to_owned())));
        assert_catastrophe(machine, 5901);
    }
}

fn with_static_arrays(source: &str) -> String {
    let settings = Settings {
        static_arrays: true,
        ..Settings::default()
    };
    let nosve = Dialect::named("nosve").unwrap();
    drive(&mut Machine::new(nosve, source.to_owned(), settings)).0
}

#[test]
fn a_static_dim_declares_wherever_it_stands() {
    let source = "A(20) = 1\nFOR I = 1 TO 2: DIM A(-2:4 * 5): NEXT\nPRINT LBOUND(A); A(20)\n\
                  CLEAR: PRINT UBOUND(A); A(20)";
    assert_eq!(with_static_arrays(source), "-2  1 \n 20  0 \n");
}

#[test]
fn a_static_array_keeps_its_bounds() {
    for (source, message) in [
        ("DIM A(2)\nDIM A(2)", "Line 2: The array is already"),
        ("DIM A(N)", "Line 1: The bounds of a static array"),
        ("PRINT 1\nERASE A", "Line 2: A static array cannot be"),
        ("SUB S(V())\nDIM V(3)\nEND SUB\nCALL S(A())", "ERR = 5022,"),
    ] {
        let transcript = with_static_arrays(source);
        let expected = format!("! --FATAL-- {message}");
        assert!(transcript.starts_with(&expected), "{transcript}");
    }
}
