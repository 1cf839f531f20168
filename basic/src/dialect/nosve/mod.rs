//! Control Data BASIC for NOS/VE (manual 60486313, revision E).

mod audit;
mod callx;
mod clock;
mod control;
mod functions;
mod messages;
mod routines;
mod system;
mod transfers;
mod variables;

use super::microsoft::{self as ms, strings as text};
use super::rules::{
    Arrays, Definitions, Dim, Erasure, Integers, Loops, Numbers, PairedLoops, Routines, Rules,
    Strings,
};
use super::standard::functions as numeric;
use super::standard::{self, data};
use super::syntax::{Naming, Numbering, Operator, Signs, Spacing, Syntax};
use super::{BadLine, Console, Dialect};
use crate::runtime::items::ItemStyle;

#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "AND", "APPEND", "AS", "BASE", "BEEP", "CALL", "CALLX", "CHAIN", "CLEAR", "CLOSE", "COMMON",
    "DATA", "DATE$", "DECLARE", "DEF", "DEFDBL", "DEFINT", "DEFSNG", "DEFSTR", "DIM", "ELSE",
    "ELSEIF", "END", "ENDIF", "EQV", "ERASE", "ERROR", "EXIT", "EXTERNAL", "FIELD", "FOR",
    "FUNCTION", "GET", "GO", "GOSUB", "GOTO", "IF", "IMP", "INPUT", "LBOUND", "LEN", "LET", "LINE",
    "LPRINT", "LSET", "MID$", "MOD", "NEXT", "NOT", "ON", "OPEN", "OPTION", "OR", "OUTPUT", "PRINT",
    "PROGRAM", "PUT", "RANDOMIZE", "READ", "REM", "RESTORE", "RESUME", "RETURN", "RSET", "RUN",
    "SCL", "SPC", "STEP", "STOP", "SUB", "SWAP", "TAB", "THEN", "TIME$", "TO", "UBOUND", "USING",
    "WEND", "WHILE", "WIDTH", "WRITE", "XOR",
];

pub static NOSVE: Dialect = Dialect {
    name: "nosve",
    title: "NOS/VE BASIC",
    console: Console {
        numbered: false,
        bad_line: BadLine::Keep,
        ..Console::STANDARD
    },
    syntax: Syntax {
        spacing: Spacing::Delimits,
        naming: Naming::Words {
            reserved: RESERVED,
            longest: 31,
        },
        numbering: Numbering::Optional,
        line_numbers: 1..=999_999,
        longest_line: 255,
        remark: Some('\''),
        separators: &[':'],
        empty_statements: true,
        operators: &[
            Operator::ADD,
            Operator::SUBTRACT,
            Operator::MULTIPLY,
            Operator::DIVIDE,
            Operator::POWER,
            ms::QUOTIENT,
            ms::MOD,
            ms::AND,
            ms::OR,
            ms::XOR,
            ms::EQV,
            ms::IMP,
        ],
        relations: Syntax::EITHER_ORDER,
        logical_expressions: true,
        signs: Signs::Anywhere,
        most_subscripts: usize::MAX,
        number: variables::number,
        after_name: variables::after_name,
        implied: data::assignment,
        audit: |lines| audit::audit(lines),
        ..Syntax::CLASSIC
    },
    statements: &[
        variables::LET,
        variables::DIM,
        variables::CLEAR,
        variables::COMMON,
        variables::MID,
        standard::control::GOTO,
        standard::control::GOSUB,
        standard::control::RETURN,
        standard::control::FOR,
        standard::control::STOP,
        standard::control::REM,
        control::IF,
        control::ELSEIF,
        control::ELSE,
        control::ENDIF,
        control::ON,
        ms::control::NEXT,
        ms::control::WHILE,
        ms::control::WEND,
        ms::control::RESUME,
        ms::control::ERROR,
        routines::DEF,
        routines::FUNCTION,
        routines::SUB,
        routines::EXTERNAL,
        routines::END,
        routines::EXIT,
        routines::DECLARE,
        routines::CALL,
        callx::CALLX,
        system::SCL,
        system::RUN,
        clock::SET_TIME,
        clock::SET_DATE,
        system::RANDOMIZE,
        data::DATA,
        data::READ,
        data::OPTION_BASE,
        ms::data::RESTORE,
        ms::data::SWAP,
        ms::data::ERASE,
        ms::data::DEFINT,
        ms::data::DEFSNG,
        ms::data::DEFDBL,
        ms::data::DEFSTR,
        transfers::PRINT,
        transfers::PRINT.alias("LPRINT", "LPRINT item, item; ..."),
        transfers::INPUT,
        transfers::LINE_INPUT,
        transfers::WRITE,
        ms::print::WIDTH,
        ms::print::BEEP,
        ms::files::OPEN,
        ms::files::CLOSE,
        ms::records::FIELD,
        ms::records::GET,
        ms::records::PUT,
        ms::records::LSET,
        ms::records::RSET,
    ],
    functions: &[
        numeric::ABS,
        numeric::ACOS,
        numeric::ASIN,
        numeric::ATN,
        numeric::COSH,
        numeric::DEG,
        numeric::FIX,
        numeric::INT,
        numeric::LEN,
        numeric::LOG,
        numeric::LOG10,
        numeric::MAX,
        numeric::MIN,
        numeric::RAD,
        numeric::SGN,
        numeric::SINH,
        numeric::SQR,
        numeric::TANH,
        functions::EXP,
        functions::SIN,
        functions::COS,
        functions::TAN,
        functions::CEIL,
        functions::FP,
        functions::RND,
        functions::LBOUND,
        functions::UBOUND,
        clock::TIME,
        clock::DATE,
        functions::CINT,
        ms::data::CSNG,
        ms::data::CDBL,
        ms::control::ERR,
        ms::control::ERL,
        text::ASC,
        text::CHR,
        text::HEX,
        text::INSTR,
        text::LCASE,
        text::LEFT,
        text::MID,
        text::OCT,
        text::RIGHT,
        text::SPACE,
        text::STR,
        text::STRING,
        text::UCASE,
        text::VAL,
        ms::files::EOF,
        ms::files::LOC,
        ms::files::LOF,
        ms::records::MKI,
        ms::records::MKS,
        ms::records::MKD,
        ms::records::CVI,
        ms::records::CVS,
        ms::records::CVD,
    ],
    rules: Rules {
        numbers: Numbers {
            integers: Integers::Wide,
            ..Rules::STANDARD.numbers.fatal()
        },
        strings: Strings {
            plus_joins: true,
            ..Rules::STANDARD.strings
        },
        arrays: Arrays {
            dim: Dim::Redimensions,
            default_dimensions: 2,
            erasure: Erasure::LeavesOne,
            ..Rules::STANDARD.arrays
        },
        loops: Loops::Paired(PairedLoops {
            reuse_variable: true,
            ..PairedLoops::STANDARD
        }),
        routines: Routines {
            definitions: Definitions::BeforeUse,
            elements_by_reference: false,
            functions_by_reference: true,
            fresh_subprograms: false,
            error_returns: true,
            needs_main: true,
            warns_of_no_result: true,
            ..Rules::STANDARD.routines
        },
        place_value: Some(transfers::place),
        ..Rules::STANDARD
    },
    print: transfers::STYLE,
    items: ItemStyle {
        quotes: &['"'],
        doubled_quotes: true,
        unclosed_quotes: false,
        allows_bare: |_| true,
        strings_are_quoted: false,
        number: ms::item_number,
    },
    messages: messages::MESSAGES,
};
