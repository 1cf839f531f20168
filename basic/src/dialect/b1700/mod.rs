//! Burroughs B 1700 BASIC (form 1067535, June 1973): a compiler for card decks, with numbers only.

mod deck;
mod files;
mod lines;
mod print;
mod reading;
mod slots;
mod statements;

use super::definitions::Function;
use super::ibm::constants::decimal_item;
use super::messages::{Messages, Report, plain_report, worded};
use super::rules::{
    Counter, Loops, Numbers, PairedLoops, Recursion, Rounding, Routines, Rules, Strings,
};
use super::standard::functions as numeric;
use super::standard::{control, data, definitions};
use super::syntax::{Numbering, Operator, Signs, Syntax};
use super::{Console, Dialect};
use crate::fault::Cause;
use crate::runtime::items::ItemStyle;
use crate::syntax::Parsed;

const COMMENT: char = '\'';
const LINE_NUMBER_DIGITS: usize = 5;

pub static B1700: Dialect = Dialect {
    name: "b1700",
    title: "B 1700 BASIC",
    console: Console::STANDARD,
    syntax: Syntax {
        numbering: Numbering::Ascending,
        line_numbers: 0..=99_999,
        remark: Some(COMMENT),
        operators: &[
            Operator::ADD,
            Operator::SUBTRACT,
            Operator::STARS.right_to_left(),
            Operator::MULTIPLY,
            Operator::DIVIDE,
            Operator::POWER.right_to_left(),
        ],
        signs: Signs::Anywhere,
        string_expressions: false,
        number: |p| p.constant_with_short_exponent(),
        implied: |p| data::implied(p, data::chained_assignment),
        audit: |lines| slots::audit(lines),
        screen,
        deck: deck::split,
        ..Syntax::CLASSIC
    },
    statements: &[
        statements::LET,
        statements::DEF,
        statements::DIM,
        statements::IF,
        statements::ON,
        statements::OPTIONS,
        definitions::FNEND,
        control::GOTO,
        control::GOSUB,
        control::RETURN,
        control::FOR,
        control::NEXT,
        control::STOP,
        control::END,
        control::REM,
        statements::DATA,
        data::RANDOMIZE,
        data::RANDOMIZE.alias("RAN", "RAN"),
        print::PRINT,
        print::WRITE,
        reading::READ,
        reading::INPUT,
        reading::BACKSPACE,
        slots::FILES,
        slots::FILE,
        files::SCRATCH,
        files::APPEND,
        files::RESTORE,
        files::DELIMIT,
        files::MARGIN,
    ],
    functions: &[
        numeric::ABS,
        numeric::ATN,
        numeric::COS,
        numeric::COT,
        numeric::EXP,
        numeric::INT,
        numeric::LOG,
        numeric::MOD,
        numeric::SGN,
        numeric::SIN,
        numeric::SQR,
        numeric::TAN,
        Function {
            forms: numeric::OPTIONAL_NUMBER,
            ..numeric::RND
        },
        files::HPS,
        files::LIN,
        files::VPS,
    ],
    rules: Rules {
        numbers: Numbers {
            largest: 1e77,
            smallest: 1e-77,
            ..Rules::STANDARD.numbers.fatal()
        },
        indexes: Rounding::TowardZero,
        strings: Strings {
            longest: 255,
            ..Rules::STANDARD.strings
        },
        loops: Loops::Paired(PairedLoops {
            counter: Counter::Hidden,
            deepest: 20,
            ..PairedLoops::STANDARD
        }),
        routines: Routines {
            recursion: Recursion::Allowed,
            ..Rules::STANDARD.routines
        },
        assigns_in_turn: true,
        ..Rules::STANDARD
    },
    print: print::STYLE,
    items: ItemStyle {
        quotes: &['"'],
        doubled_quotes: false,
        unclosed_quotes: false,
        allows_bare: |text| decimal_item(text).is_some(),
        strings_are_quoted: true,
        number: decimal_item,
    },
    messages: Messages {
        report,
        ..Messages::PLAIN
    },
};

/// Leading zeros count toward the length of a line number.
fn screen(line: &str) -> Parsed<()> {
    let digits = line.trim_start().chars().take_while(char::is_ascii_digit);
    if digits.count() > LINE_NUMBER_DIGITS {
        return Err(Cause::BadLineNumber
            .because("it has five digits at most")
            .at(0));
    }
    Ok(())
}

fn report(report: &Report) -> String {
    match report.fault.cause {
        Cause::OutOfData | Cause::NoData => worded(report, "OUT OF DATA"),
        _ => plain_report(report),
    }
}
