//! Fuel, memory and depth: whatever a program does, it stops when it is due to.

use std::fmt::Write;

use timeshare_basic::{Dialect, Ending, Machine, Settings, Stop, check};

use crate::host::{Host, machine};

fn transcript(dialect: &str, source: &str, memory: usize) -> (String, Stop) {
    let settings = Settings {
        memory,
        ..Settings::default()
    };
    let (mut host, mut machine) = (
        Host::default(),
        Machine::new(
            Dialect::named(dialect).unwrap(),
            source.to_owned(),
            settings,
        ),
    );
    let stop = host.drive(&mut machine, 100_000);
    (host.transcript, stop)
}

#[test]
fn every_way_of_growing_meets_the_memory_limit_and_no_handler_catches_it() {
    let growers = [
        ("common", "20 DIM A(1000000)"),
        (
            "common",
            "20 DIM A$(5000): FOR I=0 TO 5000: A$(I)=SPACE$(200): NEXT",
        ),
        ("common", "20 A$=SPACE$(60000): B$=A$: C$=B$: D$=C$: E$=D$"),
        (
            "common",
            "20 FILE #1:\"*\"\n30 PRINT #1:\"ANOTHER RECORD\": GOTO 30",
        ),
        (
            "common",
            "20 DIM A(200,200),B(2,2): MAT A=IDN: MAT B=INV(A)",
        ),
        (
            "nosve",
            "20 SUB DEEP(S$)\nCALL DEEP(S$+\"X\")\nEND SUB\nCALL DEEP(\"\")",
        ),
    ];
    for (dialect, grower) in growers {
        let (said, stop) = transcript(
            dialect,
            &format!("10 ON ERROR GOTO 99\n{grower}\n98 END\n99 PRINT \"CAUGHT\""),
            1 << 20,
        );
        assert!(
            said.contains("the memory limit is 1 MiB") && !said.contains("CAUGHT"),
            "{grower}: {said}"
        );
        assert_eq!(stop, Stop::Finished(Ending::Failed));
    }
}

#[test]
fn memory_that_is_given_up_can_be_used_again() {
    let reusers = [
        ("common", "10 FOR I=1 TO 50: DIM A(I+50000): ERASE A: NEXT"),
        (
            "common",
            "10 DIM A$(99): FOR I=0 TO 99: A$(I)=SPACE$(20000): A$(I)=\"\": NEXT",
        ),
        (
            "common",
            "10 FOR I=1 TO 50: FILE #1:\"*\": FOR J=1 TO 200: WRITE #1:SPACE$(200): NEXT J,I",
        ),
        (
            "nosve",
            "DECLARE EXTERNAL SUB S\nFOR I=1 TO 50: CALL S: NEXT\nEND PROGRAM\nEXTERNAL SUB S\nDIM A(50000)\nEND SUB",
        ),
    ];
    for (dialect, reuser) in reusers {
        assert_eq!(
            transcript(dialect, reuser, 1 << 20),
            (String::new(), Stop::Finished(Ending::Normal)),
            "{reuser}"
        );
    }
}

#[test]
fn endless_nesting_ends_in_a_message() {
    for (source, message) in [
        ("10 GOSUB 10", "GOSUB is nested too deeply"),
        (
            "10 DEF FNA(X)=FNA(X)+1: PRINT FNA(1)",
            "calls are nested too deeply",
        ),
    ] {
        assert!(
            transcript("common", source, 16 << 20).0.contains(message),
            "{source}"
        );
    }
}

#[test]
fn no_statement_nests_deeply_enough_to_exhaust_the_stack() {
    let deep = |unit: &str, middle: &str, close: &str| {
        format!("10 {}{middle}{}", unit.repeat(20_000), close.repeat(20_000))
    };
    let prefixed = |unit, middle, close| deep(unit, middle, close).replacen("10 ", "10 X=", 1);
    let lines = [
        prefixed("(", "1", ")"),
        prefixed("A(", "1", ")"),
        prefixed("-", "1", ""),
        prefixed("1+", "1", ""),
        prefixed("NOT ", "1", ""),
        deep("IF 1 THEN ", "END", ""),
        deep("", "END", " IF 1"),
    ];
    for line in lines {
        let diagnostics = check(Dialect::common(), &line);
        assert!(
            diagnostics
                .iter()
                .any(|diagnostic| diagnostic.cause.contains("nested too deeply")),
            "{}",
            &line[..30]
        );
    }
}

/// How many slices a program takes, which shows the fuel that it burns.
fn slices(source: &str) -> usize {
    let mut machine = machine("common", source);
    std::iter::repeat_with(|| machine.run(5000))
        .take_while(|stop| !matches!(stop, Stop::Finished(_)))
        .count()
}

#[test]
fn fuel_is_burnt_in_proportion_to_size() {
    for program in [
        "10 A$=SPACE$(SIZE): FOR I=1 TO 100: B$=A$+\"X\": NEXT",
        "10 A$=SPACE$(SIZE): FOR I=1 TO 100: J=INSTR(A$,\"X\"): NEXT",
        "10 DIM A(SIZE): FOR I=1 TO 3: MAT A=CON: NEXT",
    ] {
        let [small, large] = ["50", "50000"].map(|size| slices(&program.replace("SIZE", size)));
        assert!(large > 5 * small, "{program}: {small} and {large}");
    }
}

#[test]
fn a_program_may_have_more_constants_than_get_registers() {
    let mut source = String::new();
    for line in 1..=2100 {
        let constants = (line * 10..line * 10 + 10).map(|n| format!(":S=S+{n}:A$=\"{n}\""));
        writeln!(source, "{line} {}", constants.collect::<String>()).unwrap();
    }
    source += "9999 PRINT S/21000;A$";
    assert_eq!(
        transcript("common", &source, 64 << 20).0,
        " 10509.5 21009\n"
    );
}
