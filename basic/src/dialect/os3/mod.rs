//! Sperry Univac OS/3 BASIC (UP-9168, revision 1).

mod audit;
pub mod change;
pub mod control;
mod declarations;
pub mod file_names;
pub mod files;
pub mod functions;
mod image;
pub mod mat;
mod messages;
mod print;
mod replies;
pub mod subprograms;
mod syntax_codes;
mod texts;
pub mod transfers;

use super::definitions::Keyword;
use super::rules::{Loops, Numbers, PairedLoops, Recursion, Response, Routines, Rules, Strings};
use super::standard::functions as numeric;
use super::standard::{self, data, definitions};
use super::syntax::{Naming, Operator, StringNames, Syntax};
use super::{BadLine, Console, Dialect};
use crate::fault::Cause;
use crate::runtime::charset::Charset;
use crate::runtime::items::{ItemStyle, spaced_number};
use crate::runtime::strings::compare_padded;
use crate::syntax::ast::{ExprKind, Relation, Stmt};
use crate::syntax::{Parsed, Parser};

pub static OS3: Dialect = Dialect {
    name: "os3",
    title: "OS/3 BASIC",
    console: Console {
        bad_line: BadLine::OfferPrefix,
        print_lists: true,
        ..Console::STANDARD
    },
    syntax: Syntax {
        naming: Naming::Short {
            extra_letters: "",
            strings: StringNames::LetterAndDigit,
        },
        longest_line: 80,
        remark: Some('\''),
        operators: &[
            Operator::ADD,
            Operator::SUBTRACT,
            Operator::STARS,
            Operator::MULTIPLY,
            Operator::DIVIDE,
            Operator::POWER,
            Operator::JOIN,
        ],
        relations: &[
            ("<>", Relation::NotEqual),
            ("≠", Relation::NotEqual),
            ("<=", Relation::LessOrEqual),
            ("=<", Relation::LessOrEqual),
            (">=", Relation::GreaterOrEqual),
            ("=>", Relation::GreaterOrEqual),
            ("=", Relation::Equal),
            ("<", Relation::Less),
            (">", Relation::Greater),
        ],
        number,
        implied,
        audit: audit::audit,
        ..Syntax::CLASSIC
    },
    statements: &[
        Keyword::new(
            "LET",
            "[LET] variable = [variable = ...] value",
            "Gives one or more variables a value. In a function of several lines, FNx = value sets its result.",
            data::chained_assignment,
        ),
        declarations::DEF,
        declarations::DIM,
        definitions::FNEND,
        standard::control::GOTO,
        standard::control::GOSUB,
        standard::control::RETURN,
        standard::control::NEXT,
        standard::control::STOP,
        standard::control::END,
        standard::control::REM,
        control::IF,
        control::ON,
        control::FOR,
        control::PAUSE,
        control::TIME,
        control::SYSTEM,
        data::DATA,
        data::RESTORE,
        data::RANDOMIZE,
        print::PRINT,
        transfers::INPUT,
        transfers::LINPUT,
        transfers::READ,
        transfers::WRITE,
        files::FILE,
        files::MARGIN,
        files::RENAME,
        files::RESET,
        files::SCRATCH,
        mat::MAT,
        change::CHANGE,
        subprograms::CALL,
        subprograms::SUB,
        subprograms::SUBEND,
        subprograms::SUBEXIT,
        subprograms::CHAIN,
        subprograms::LIBRARY,
        subprograms::LIBRARY.alias("LIB", "LIB \"library\", ..."),
    ],
    functions: &[
        numeric::ABS,
        numeric::ATN,
        numeric::COS,
        numeric::COT,
        numeric::EXP,
        numeric::INT,
        numeric::LEN,
        numeric::LOG,
        numeric::MOD,
        numeric::SGN,
        numeric::SIN,
        numeric::SQR,
        numeric::TAN,
        functions::CHR,
        functions::CLK,
        functions::DAT,
        functions::DET,
        functions::EBC,
        functions::NUM,
        functions::POS,
        functions::RND,
        functions::SEG,
        functions::STR,
        functions::TIM,
        functions::USR,
        functions::VAL,
        files::LOC,
        files::LOF,
        files::MAR,
        files::PER,
        files::TYP,
    ],
    rules: Rules {
        numbers: Numbers {
            underflow: Response::Warn,
            allows_power: |base, exponent| base >= 0.0 || (1.0..=15.0).contains(&exponent.abs()),
            ..Numbers::HEXADECIMAL
        },
        strings: Strings {
            longest: 4095,
            charset: Charset::Ebcdic,
            compare: |a, b| compare_padded(a, b, |c| Charset::Ebcdic.rank(c)),
            ..Rules::STANDARD.strings
        },
        loops: Loops::Paired(PairedLoops {
            deepest: 10,
            ..PairedLoops::STANDARD
        }),
        routines: Routines {
            recursion: Recursion::Fails,
            deepest_subprograms: 16,
            ..Rules::STANDARD.routines
        },
        break_question: Some(control::go_on),
        ..Rules::STANDARD
    },
    print: print::STYLE,
    items: ItemStyle {
        quotes: &['"'],
        doubled_quotes: true,
        unclosed_quotes: false,
        allows_bare: |text| !text.is_empty(),
        strings_are_quoted: false,
        number: spaced_number,
    },
    messages: messages::MESSAGES,
};

/// Whether a dialect keeps to the manual. Another that borrows a statement takes more forms of it.
fn is_strict(dialect: &Dialect) -> bool {
    std::ptr::eq(dialect, &OS3)
}

/// What may stand between a channel and its list.
fn after_channel(dialect: &Dialect) -> &'static [char] {
    if is_strict(dialect) {
        &[':']
    } else {
        &[':', ',']
    }
}

/// Takes a colon unless it ends the statement, and says whether anything follows it.
fn colon_before_more(p: &mut Parser) -> bool {
    p.eat_if(|p| p.eat(':') && !p.at_statement()) && !p.at_end()
}

fn number(p: &mut Parser) -> Parsed<Option<ExprKind>> {
    let Some(numeral) = p.checked_numeral()? else {
        return Ok(None);
    };
    let (value, limits) = (numeral.value(), &p.dialect.rules.numbers);
    let exponent = numeral.exponent.as_deref().map_or(Ok(0), str::parse::<i32>);
    let rule = if numeral.exponent_digits() > 2 || !matches!(exponent, Ok(-70..=70)) {
        "an exponent is from -70 to 70"
    } else if value != 0.0 && !(limits.smallest..=limits.largest).contains(&value) {
        "its size must be from 5.4E-79 to 7.2E+75"
    } else {
        return Ok(Some(ExprKind::Real(value)));
    };
    Err(Cause::BadNumber.because(rule).at(numeral.at))
}

fn implied(p: &mut Parser) -> Parsed<Stmt> {
    if p.eat_letters("GO") {
        return p.fail(Cause::Own("BA131", "GO must be followed by TO or SUB"));
    }
    data::implied(p, data::chained_assignment)
}
