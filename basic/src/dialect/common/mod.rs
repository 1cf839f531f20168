//! The BASIC of type-in listings: GW-BASIC, with the 8K, Dartmouth, DEC, HP and OS/3 forms that
//! do not clash with it.

mod apostrophes;
mod control;
mod dartmouth;
mod dec;
mod files;
mod functions;
mod hardware;
mod hp;
mod hp_image;
mod images;
mod messages;
mod precision;
mod print;
mod screen;
mod transfers;
mod variables;

use super::definitions::Keyword;
use super::microsoft::{self as ms, strings as text};
use super::rules::{
    Arrays, Checking, Definitions, Dim, Loops, MatTarget, Numbers, Recursion, Routines, Rules,
    Strings,
};
use super::standard::functions as numeric;
use super::standard::{self, data, definitions};
use super::syntax::{Naming, Operator, Rank, Signs, Spacing, Syntax};
use super::{BadLine, Console, Dialect, os3};
use crate::runtime::charset::Charset;
use crate::runtime::items::ItemStyle;
use crate::syntax::ast::{Binary, Relation, Stmt};

pub static COMMON: Dialect = Dialect {
    name: "common",
    title: "TIMESHARE BASIC",
    console: Console {
        bad_line: BadLine::Keep,
        ..Console::STANDARD
    },
    syntax: Syntax {
        spacing: Spacing::Optional,
        naming: Naming::RunTogether,
        line_numbers: 0..=99_999,
        remark: Some('\''),
        other_remark: Some('!'),
        continuation: true,
        loose_keywords: &[
            "PRINT", "INPUT", "LET", "GO TO", "GO SUB", "RETURN", "NEXT", "READ",
        ],
        separators: &[':', '\\'],
        empty_statements: true,
        operators: &[
            Operator::ADD,
            Operator::SUBTRACT,
            Operator::STARS,
            Operator::MULTIPLY,
            Operator::DIVIDE,
            Operator::POWER,
            Operator::JOIN,
            ms::QUOTIENT,
            ms::MOD,
            ms::AND,
            ms::OR,
            ms::XOR,
            ms::EQV,
            ms::IMP,
            Operator::new("MAX", Binary::Function(&numeric::MAX), Rank::Extremum),
            Operator::new("MIN", Binary::Function(&numeric::MIN), Rank::Extremum),
            Operator::new("#", Binary::Compare(Relation::NotEqual), Rank::Relation),
        ],
        relations: Syntax::EITHER_ORDER,
        logical_expressions: true,
        signs: Signs::Anywhere,
        most_subscripts: 255,
        brackets: true,
        number: variables::number,
        other_string: apostrophes::string,
        after_name: variables::after_name,
        implied: |p| {
            p.attempt(variables::assignment)
                .or_else(|problem| hardware::explain(p, problem))
        },
        find_images: images::find_image_lines,
        modifiers: Some(control::modifiers),
        modifier_words: &["IF", "UNLESS", "WHILE", "UNTIL", "FOR"],
        ..Syntax::CLASSIC
    },
    statements: &[
        Keyword::new(
            "LET",
            "[LET] variable[, variable ...] = value",
            "Gives variables a value.",
            variables::assignment,
        ),
        Keyword::new(
            "DEF",
            "DEF FNname[(parameters)] = value",
            "Defines a function. Without = and a value, it runs on to FNEND and may list locals after its parameters.",
            |p| {
                p.attempt(hardware::segment)
                    .or_else(|_| definitions::with_locals(p))
            },
        ),
        Keyword::new(
            "COMMON",
            "COMMON variable, array(), ...",
            "Names the variables that keep their values in a program that this one CHAINs to.",
            |p| p.list(ms::data::member).map(Stmt::Common),
        ),
        definitions::FNEND,
        control::FOR,
        standard::control::END,
        standard::control::END.alias("NEW", "NEW"),
        os3::control::PAUSE,
        standard::control::REM,
        control::GOTO,
        control::GOSUB,
        control::RETURN,
        control::IF,
        control::ON,
        control::STOP,
        control::RUN,
        control::LOAD,
        control::CHAIN,
        control::SYSTEM,
        ms::control::NEXT,
        ms::control::WHILE,
        ms::control::WEND,
        ms::control::RESUME,
        ms::control::ERROR,
        variables::DATA,
        data::OPTION_BASE,
        variables::DIM,
        variables::CLEAR,
        variables::RANDOMIZE,
        variables::RANDOMIZE.alias("RANDOM", "RANDOM"),
        ms::data::RESTORE,
        ms::data::SWAP,
        ms::data::ERASE,
        ms::data::DEFINT,
        ms::data::DEFSNG,
        ms::data::DEFDBL,
        ms::data::DEFSTR,
        text::MID_STATEMENT,
        print::PRINT,
        print::PRINT.alias("?", "? item, item; ..."),
        print::PRINT.alias("LPRINT", "LPRINT item, item; ..."),
        print::PRINT.alias("&", "& item, item; ..."),
        images::IMAGE,
        transfers::INPUT,
        transfers::LINE_INPUT,
        transfers::READ,
        transfers::WRITE,
        screen::WIDTH,
        ms::print::BEEP,
        screen::CLS,
        screen::CLS.alias("HOME", "HOME"),
        screen::LOCATE,
        screen::COLOR,
        screen::KEY,
        screen::SCREEN,
        screen::VIEW_PRINT,
        screen::HTAB,
        screen::VTAB,
        screen::INVERSE,
        screen::NORMAL,
        hardware::SOUND,
        hardware::PLAY,
        dec::SLEEP,
        hp::COM,
        hp::CONVERT,
        hp::ENTER,
        files::NAME,
        files::FILES,
        ms::files::OPEN,
        ms::files::CLOSE,
        ms::files::KILL,
        ms::records::FIELD,
        files::GET,
        files::PUT,
        ms::records::LSET,
        ms::records::RSET,
        os3::transfers::LINPUT,
        os3::mat::MAT,
        os3::change::CHANGE,
        os3::files::FILE,
        os3::files::MARGIN,
        os3::files::RENAME,
        os3::files::RESET,
        os3::files::SCRATCH,
        os3::subprograms::CALL,
        os3::subprograms::SUB,
        os3::subprograms::SUBEND,
        os3::subprograms::SUBEXIT,
        os3::subprograms::LIBRARY,
    ],
    functions: &[
        numeric::ABS,
        numeric::ATN,
        numeric::COS,
        numeric::COT,
        numeric::EXP,
        numeric::FIX,
        numeric::INT,
        numeric::LEN,
        numeric::LOG,
        numeric::LOG10,
        numeric::LOG10.alias("CLG", "CLG(x)"),
        numeric::LOG10.alias("LGT", "LGT(x)"),
        numeric::MAX,
        numeric::MIN,
        numeric::MOD,
        numeric::SGN,
        numeric::SIN,
        numeric::SQR,
        numeric::TAN,
        ms::data::CINT,
        ms::data::CSNG,
        ms::data::CDBL,
        ms::control::ERR,
        ms::control::ERL,
        text::ASC,
        text::ASC.alias("ASCII", "ASCII(s$)"),
        text::CHR,
        text::HEX,
        text::INSTR,
        text::LCASE,
        text::LEFT,
        text::MID,
        text::MID.alias("SST$", "SST$(s$, p, n)"),
        text::OCT,
        text::RIGHT,
        text::SPACE,
        text::STR,
        text::STRING,
        text::UCASE,
        text::UCASE.alias("UPS$", "UPS$(s$)"),
        text::VAL,
        ms::records::MKI,
        ms::records::MKS,
        ms::records::MKD,
        ms::records::CVI,
        ms::records::CVS,
        ms::records::CVD,
        ms::files::EOF,
        os3::functions::SEG,
        os3::functions::SEG.alias("EXT$", "EXT$(a$, x, y)"),
        os3::functions::DET,
        os3::functions::NUM,
        os3::functions::CLK,
        os3::functions::DAT,
        os3::functions::CLK
            .alias("TIME$", "TIME$  or  TIME$(0)")
            .taking(numeric::OPTIONAL_NUMBER),
        os3::files::MAR,
        os3::files::PER,
        os3::files::TYP,
        functions::RND,
        functions::POS,
        functions::LOC,
        functions::LOF,
        functions::PI,
        functions::USR,
        functions::DATE,
        functions::TIMER,
        functions::TIM,
        functions::INKEY,
        functions::INPUT,
        functions::FRE,
        functions::NUM_TEXT,
        functions::LTRIM,
        functions::RTRIM,
        functions::RTRIM.alias("TRM$", "TRM$(s$)"),
        hp::BRK,
        text::LEFT.alias("LEFT", "LEFT(s$, n)"),
        text::MID.alias("MID", "MID(s$, p, n)"),
        dec::RIGHT,
        dec::CVT,
        dec::NUM1,
        dec::TIME,
    ],
    rules: Rules {
        numbers: Numbers {
            largest: 1.701_411_8e38,
            smallest: 2.938_736e-39,
            ..Rules::STANDARD.numbers
        },
        strings: Strings {
            charset: Charset::Pc,
            plus_joins: true,
            ..Rules::STANDARD.strings
        },
        arrays: Arrays {
            dim: Dim::Executes,
            mat_target: MatTarget::Grows,
            substring_subscripts: Some(&variables::SUBSTRING),
            ..Rules::STANDARD.arrays
        },
        loops: Loops::Stacked,
        routines: Routines {
            definitions: Definitions::ExecutedIfRepeated,
            recursion: Recursion::Allowed,
            ..Rules::STANDARD.routines
        },
        checking: Checking::WarnsFirst,
        assigns_in_turn: true,
        default_types_anywhere: true,
        stop_pauses: true,
        ..Rules::STANDARD
    },
    print: print::STYLE,
    items: ItemStyle {
        quotes: &['"'],
        doubled_quotes: false,
        unclosed_quotes: true,
        allows_bare: |_| true,
        strings_are_quoted: false,
        number: |text| ms::item_number(&text.replace(' ', "")),
    },
    messages: messages::MESSAGES,
};
