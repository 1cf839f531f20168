//! Burroughs B 1700 BASIC (form 1067535, June 1973): a compiler for card decks, with numbers only.

mod deck;
mod files;
mod print;
mod reading;
mod statements;

use super::definitions::Function;
use super::messages::{Messages, Report, plain_report, worded};
use super::rules::{
    Counter, Loops, Numbers, PairedLoops, Recursion, Rounding, Routines, Rules, Strings,
};
use super::standard::functions as numeric;
use super::standard::{control, data, definitions};
use super::syntax::{Numbering, Operator, Signs, Syntax};
use super::{Console, Dialect};
use crate::fault::Cause;
use crate::runtime::items::{ItemStyle, spaced_number};

pub static B1700: Dialect = Dialect {
    name: "b1700",
    title: "B 1700 BASIC",
    console: Console::STANDARD,
    syntax: Syntax {
        numbering: Numbering::Ascending,
        line_numbers: 0..=99_999,
        remark: Some('\''),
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
        audit: files::audit,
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
        data::DATA,
        data::RANDOMIZE,
        data::RANDOMIZE.alias("RAN", "RAN"),
        print::PRINT,
        print::WRITE,
        reading::READ,
        reading::INPUT,
        reading::BACKSPACE,
        files::FILES,
        files::FILE,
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
        allows_bare: |text| spaced_number(text).is_some(),
        strings_are_quoted: true,
        number: spaced_number,
    },
    messages: Messages {
        report,
        ..Messages::PLAIN
    },
};

fn report(report: &Report) -> String {
    match report.fault.cause {
        Cause::OutOfData | Cause::NoData => worded(report, "OUT OF DATA"),
        _ => plain_report(report),
    }
}
