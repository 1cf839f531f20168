//! Checking, tidying, renumbering and help.

use timeshare_basic::{
    Dialect, Renumbering, Severity, better_dialect, check, check_line, compile_listing, renumber,
    tidy, tidy_line,
};

fn dialect(name: &str) -> &'static Dialect {
    name.parse().unwrap()
}

#[test]
fn a_line_is_faulted_only_for_what_it_shows_alone() {
    for line in [
        "10 GOTO 99",
        "10 NEXT I",
        "10 PRINT FNA(1)",
        "10 FNEND",
        "10 CALL \"S\":X",
    ] {
        assert_eq!(check_line(dialect("os3"), line), None, "{line}");
    }
    let diagnostic = check_line(dialect("os3"), "10 IF A$=1 THEN 20").unwrap();
    assert_eq!(
        (diagnostic.code, &diagnostic.text[..diagnostic.span.start]),
        (Some("BA129"), "10 IF A$=")
    );
}

#[test]
fn an_image_line_is_no_fault_when_typed() {
    assert_eq!(check_line(dialect("common"), "20 :ROW ## IS #.##"), None);
    assert!(check_line(dialect("common"), "20 :PRNT 1").is_some());
}

#[test]
fn check_reports_every_faulty_line() {
    let faults = check(dialect("common"), "10 PRINT (1\n\n20 GOTO 5\n30 A$=1\n");
    let places: Vec<_> = faults
        .iter()
        .map(|fault| (fault.row, fault.span.start, fault.severity))
        .collect();
    assert_eq!(
        places,
        [
            (1, 11, Severity::Deferred),
            (3, 8, Severity::Deferred),
            (4, 6, Severity::Deferred)
        ]
    );
}

#[test]
fn a_program_in_the_wrong_dialect_is_pointed_to_the_right_one() {
    let better = |name, source| better_dialect(dialect(name), source).map(|dialect| dialect.name);
    assert_eq!(better("ansi", "10 A=1: PRINT A"), Some("common"));
    assert_eq!(
        better("common", "10 GOTO 20,20 ON &PI\n20 END"),
        Some("ibm")
    );
    assert_eq!(better("common", "10 PRINT 1"), None);
}

#[test]
fn typography_is_mended_outside_straight_quotes_only() {
    assert_eq!(
        tidy_line("10\u{a0}PRINT\t“IT’S”;2↑3;\"“↑”\""),
        "10 PRINT \"IT'S\";2^3;\"“↑”\""
    );
    assert_eq!(tidy_line("10 PRINT '–↑';2↑3;'’"), "10 PRINT '–↑';2^3;''");
}

#[test]
fn a_title_is_left_out_with_a_warning() {
    let (text, notices) = tidy(dialect("common"), "LUNAR LANDER\n\n10 END\n");
    assert_eq!(text, "10 END\n");
    assert!(
        matches!(&notices[..], [notice] if notice.severity == Severity::Warning && notice.message.contains("LUNAR LANDER"))
    );
}

#[test]
fn renumbering_follows_every_reference_and_nothing_else() {
    let source = "1 ON X GOTO 2,3: IF X THEN 3 ELSE 1\n2 ON ERROR GOTO 0: RESTORE 3: PRINT \"GOTO 1\";2\n3 RESUME 2\n";
    let renumbered = renumber(
        dialect("common"),
        source,
        Renumbering {
            first: 100,
            step: 10,
            from: 2,
        },
    )
    .unwrap();
    assert_eq!(
        renumbered,
        "1 ON X GOTO 100,110: IF X THEN 110 ELSE 1\n100 ON ERROR GOTO 0: RESTORE 110: PRINT \"GOTO 1\";2\n110 RESUME 100\n"
    );
}

#[test]
fn renumbering_refuses_what_would_change_the_meaning() {
    let refusal = |source, first, from| {
        renumber(
            dialect("common"),
            source,
            Renumbering {
                first,
                step: 10,
                from,
            },
        )
        .unwrap_err()
        .cause
    };
    assert_eq!(
        refusal("1 GOTO 20\n2 END", 10, 0),
        "there is no such line: 20"
    );
    assert!(refusal("50 END\n60 END", 10, 60).contains("reorder"));
    assert!(refusal("1 END\n2 END", 99_995, 0).contains("highest"));
    assert!(refusal("1 GOTO (", 10, 0).starts_with("expected"));
}

#[test]
fn the_compile_listing_marks_faults_and_cross_references_names() {
    let listing = compile_listing(dialect("nosve"), "10 N = 1\nIF N THEN 10\nN = \"X\"");
    let expected = "     1  10 N = 1\n     2  IF N THEN 10\n     3  N = \"X\"\n            ^ a string and a number cannot be assigned to each other\n\n\
        CROSS-REFERENCE OF THE MAIN PROGRAM\n  N                1* 2 3*\n  10               1* 2\n\n1 DIAGNOSTIC\n";
    assert_eq!(listing, expected);
}

#[test]
fn every_statement_and_function_has_help_under_its_own_name() {
    for dialect in Dialect::all() {
        for list in [dialect.statement_help(), dialect.function_help()] {
            assert!(
                list.windows(2).all(|pair| pair[0].name != pair[1].name),
                "{dialect:?}"
            );
            for help in list {
                let names_itself = help
                    .syntax
                    .replace(' ', "")
                    .contains(&help.name.replace(' ', ""));
                assert!(
                    names_itself && help.summary.ends_with('.'),
                    "{dialect:?} {help:?}"
                );
            }
        }
    }
}
