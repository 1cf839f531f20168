//! What OS/3 BASIC does that a golden file cannot show well.

use timeshare_basic::{Dialect, check_line};

use crate::host::{Host, machine};

/// A code, and a faulty line with `~` at the end of its good prefix.
const SYNTAX_ERRORS: &str = include_str!("os3_syntax.txt");

fn os3() -> &'static Dialect {
    Dialect::named("os3").unwrap()
}

#[test]
fn a_syntax_error_has_its_code_and_its_good_prefix() {
    let diagnosed = |expected: &str| {
        let line = expected.split_once(' ').unwrap().1.replace('~', "");
        check_line(os3(), &line).map_or(format!("accepted {line}"), |fault| {
            let (good, bad) = line.split_at(fault.span.start);
            format!("{} {good}~{bad}", fault.code.unwrap_or("none"))
        })
    };
    let wrong: Vec<_> = SYNTAX_ERRORS
        .lines()
        .filter(|&expected| diagnosed(expected) != expected)
        .map(|expected| format!("{expected}\n{}\n", diagnosed(expected)))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_code_of_the_language_is_explained() {
    let of_commands = [0, 1, 2, 3, 4, 6, 19, 21, 113, 118];
    let codes = (0..=119).chain(126..=208);
    for number in codes.filter(|number| !of_commands.contains(number)) {
        let code = format!("BA{number:03}");
        let help = os3().explain(&code).unwrap_or_default();
        assert!(help.starts_with(&code) && help.ends_with('.'), "{code}");
    }
    assert_eq!(os3().explain("15"), os3().explain("ba015"));
    assert_eq!(os3().explain("BA120"), None);
}

/// What a program says whose subprograms each call the next, to a depth.
fn nested_subprograms(count: usize, depth: usize) -> String {
    let mut source = "1 CALL \"S1\"\n2 END\n".to_owned();
    for level in 1..=count {
        let body = match level < depth {
            true => format!("CALL \"S{}\"", level + 1),
            false => format!("PRINT {level}"),
        };
        source += &format!("{level}0 SUB \"S{level}\"\n{level}1 {body}\n{level}2 SUBEND\n");
    }
    let mut host = Host::default();
    host.drive(&mut machine("os3", &source), 1000);
    host.transcript
}

#[test]
fn thirty_subprograms_may_nest_sixteen_deep() {
    assert_eq!(nested_subprograms(30, 16), " 16 \n");
    assert!(nested_subprograms(30, 17).starts_with("! BA064 "));
    assert!(nested_subprograms(31, 1).starts_with("! BA048 "));
}
