//! IBM BASIC (GC28-6837-0, June 1970), in its short and long forms.

pub(super) mod constants;
mod files;
mod functions;
mod image;
mod mat;
mod numbers;
mod print;
mod statements;

use super::definitions::{Function, Keyword};
use super::messages::{Messages, Notice, break_notice};
use super::rules::{
    Arrays, Counter, Dim, Loops, MatTarget, Numbers, PairedLoops, Rounding, Rules, Strings,
};
use super::standard::functions as numeric;
use super::standard::{control, data};
use super::syntax::{Naming, Operator, StringNames, Syntax};
use super::{Console, Dialect};
use crate::runtime::charset::Charset;
use crate::runtime::items::ItemStyle;
use crate::runtime::print::PrintStyle;
use crate::runtime::strings::compare_padded;
use crate::syntax::ast::{Line, Relation};

pub static IBM: Dialect = form::<6>("ibm", "IBM BASIC");
pub static IBM_LONG: Dialect = form::<11>("ibm-long", "IBM BASIC, LONG FORM");

/// The forms differ only in how many digits they print and store.
const fn form<const DIGITS: usize>(name: &'static str, title: &'static str) -> Dialect {
    Dialect {
        name,
        title,
        console: Console::STANDARD,
        syntax: SYNTAX,
        statements: statements::<DIGITS>(),
        functions: FUNCTIONS,
        rules: RULES,
        print: PrintStyle {
            number: numbers::printed::<DIGITS>,
            ..print::STYLE
        },
        items: ITEMS,
        messages: Messages {
            notice,
            ..Messages::PLAIN
        },
    }
}

const SYNTAX: Syntax = Syntax {
    line_numbers: 0..=99_999,
    naming: Naming::Short {
        extra_letters: "@#$",
        strings: StringNames::Letter,
    },
    operators: &[
        Operator::ADD,
        Operator::SUBTRACT,
        Operator::STARS,
        Operator::MULTIPLY,
        Operator::DIVIDE,
        Operator::POWER,
        Operator {
            symbol: "↑",
            ..Operator::POWER
        },
    ],
    relations: &[
        ("<>", Relation::NotEqual),
        ("≠", Relation::NotEqual),
        ("<=", Relation::LessOrEqual),
        ("≤", Relation::LessOrEqual),
        (">=", Relation::GreaterOrEqual),
        ("≥", Relation::GreaterOrEqual),
        ("=", Relation::Equal),
        ("<", Relation::Less),
        (">", Relation::Greater),
    ],
    number: constants::operand,
    after_name: statements::after_name,
    implied: |p| data::implied(p, data::list_assignment),
    audit: drop_lines_after_end,
    ..Syntax::CLASSIC
};

const fn statements<const DIGITS: usize>() -> &'static [Keyword] {
    const {
        &[
            statements::LET,
            statements::DEF,
            statements::DIM,
            statements::GOTO,
            statements::IF,
            statements::INPUT,
            statements::PAUSE,
            statements::END,
            statements::STOP,
            statements::RETURN,
            statements::RESTORE,
            control::GOSUB,
            control::FOR,
            control::NEXT,
            control::REM,
            data::DATA,
            data::READ,
            print::PRINT,
            print::IMAGE,
            files::GET,
            files::put_statement::<DIGITS>(),
            files::RESET,
            files::CLOSE,
            mat::statement::<DIGITS>(),
        ]
    }
}

const FUNCTIONS: &[Function] = &[
    numeric::ABS,
    numeric::ATN,
    numeric::COS,
    numeric::COT,
    numeric::DEG,
    numeric::EXP,
    numeric::LOG,
    numeric::RAD,
    numeric::SGN,
    numeric::SIN,
    numeric::SQR,
    numeric::TAN,
    numeric::ASIN.alias("ASN", "ASN(x)"),
    numeric::ACOS.alias("ACS", "ACS(x)"),
    numeric::SINH.alias("HSN", "HSN(x)"),
    numeric::COSH.alias("HCS", "HCS(x)"),
    numeric::TANH.alias("HTN", "HTN(x)"),
    numeric::LOG10.alias("LGT", "LGT(x)"),
    numeric::FIX.alias("INT", "INT(x)"),
    functions::SEC,
    functions::CSC,
    functions::LTW,
    functions::RND,
    functions::DET,
];

const RULES: Rules = Rules {
    numbers: Numbers {
        allows_power: |base, exponent| base != 0.0 || exponent != 0.0,
        ..Numbers::HEXADECIMAL.fatal()
    },
    indexes: Rounding::TowardZero,
    strings: Strings {
        longest: 18,
        fixed_length: true,
        compare: |a, b| compare_padded(a, b, rank),
        ..Rules::STANDARD.strings
    },
    arrays: Arrays {
        dim: Dim::DeclaresFirst,
        base: 1,
        rank_checked_late: true,
        mat_target: MatTarget::MustConform,
        ..Rules::STANDARD.arrays
    },
    loops: Loops::Paired(PairedLoops {
        counter: Counter::StaysWithin,
        reuse_variable: true,
        ..PairedLoops::STANDARD
    }),
    assigns_in_turn: true,
    ..Rules::STANDARD
};

const ITEMS: ItemStyle = ItemStyle {
    quotes: &['\'', '"'],
    doubled_quotes: true,
    unclosed_quotes: false,
    allows_bare: |text| constants::item(text).is_some(),
    strings_are_quoted: true,
    number: constants::item,
};

fn notice(notice: Notice, line: Option<u32>) -> Option<String> {
    match (notice, line) {
        (Notice::Pause, Some(line)) => Some(format!("PAUSE AT {line}")),
        (Notice::Pause, None) => Some("PAUSE".to_owned()),
        (Notice::Break, _) => Some(break_notice(line)),
        _ => None,
    }
}

/// EBCDIC order without letter case, with the manual's codes for the terminal's special keys.
fn rank(c: char) -> u32 {
    match c {
        '^' | '↑' => 0x8A,
        '≤' => 0x8C,
        '≥' => 0xAE,
        '≠' => 0xBE,
        _ => Charset::Ebcdic.rank(c.to_ascii_uppercase()),
    }
}

fn drop_lines_after_end(lines: &mut Vec<Line>) {
    if let Some(end) = lines.iter().position(control::is_end) {
        lines.truncate(end + 1);
    }
}
