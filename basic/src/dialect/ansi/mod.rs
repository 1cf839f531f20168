//! Minimal BASIC, strictly: ANSI X3.60-1978 and ECMA-55.

mod strictness;

use super::definitions::Keyword;
use super::messages::Messages;
use super::rules::{Arrays, Definitions, Dim, Loops, PairedLoops, Routines, Rules, Strings};
use super::standard::functions::{ABS, ATN, COS, EXP, INT, LOG, RND, SGN, SIN, SQR, TAN};
use super::standard::terminal::{self, PrintList};
use super::standard::{control, data, definitions};
use super::syntax::{Naming, Numbering, Spacing, StringNames, Syntax};
use super::{Console, Dialect};
use crate::fault::Cause;
use crate::runtime::items::{ItemStyle, decimal_number};
use crate::runtime::print::PrintStyle;
use crate::syntax::ast::Stmt;
use crate::syntax::{Parsed, Parser};

const ONE_PARAMETER: Cause = Cause::Own("", "a function has one parameter at most");

pub static ANSI: Dialect = Dialect {
    name: "ansi",
    title: "ANSI MINIMAL BASIC",
    console: Console::STANDARD,
    syntax: Syntax {
        spacing: Spacing::Required,
        naming: Naming::Short {
            extra_letters: "",
            strings: StringNames::Letter,
        },
        numbering: Numbering::Ascending,
        line_numbers: 1..=9999,
        longest_line: 72,
        after_name: strictness::after_name,
        implied: strictness::no_keyword,
        screen: strictness::screen,
        audit: strictness::audit,
        ..Syntax::CLASSIC
    },
    statements: &[
        Keyword::new(
            "LET",
            "LET variable = value",
            "Gives a variable a value.",
            data::assignment,
        ),
        Keyword::new(
            "PRINT",
            "PRINT item, item; TAB(column); ...",
            "Prints values. A comma moves to the next of five zones, and a final comma or semicolon holds the line.",
            print,
        ),
        Keyword::new(
            "INPUT",
            "INPUT variable, ...",
            "Asks for one value for each variable, with commas between.",
            |p| terminal::input(p, "? "),
        ),
        Keyword::new(
            "IF",
            "IF a < b THEN line",
            "Goes to the line if the comparison holds. Strings take only = and <>.",
            conditional,
        ),
        Keyword::new(
            "ON",
            "ON n GOTO line, ...",
            "Goes to the nth line of the list.",
            |p| control::on(p, &["GO TO"], "GOTO", control::out_of_range),
        ),
        Keyword::new(
            "DEF",
            "DEF FNx[(v)] = value",
            "Defines a function, before the first line that uses it.",
            def,
        ),
        control::GOTO,
        control::GOSUB,
        control::RETURN,
        control::FOR,
        control::NEXT,
        control::STOP,
        control::END,
        control::REM,
        Keyword {
            parse: strictness::dim,
            ..data::DIM
        },
        Keyword {
            parse: strictness::option,
            ..data::OPTION_BASE.alias("OPTION", data::OPTION_BASE.help.syntax)
        },
        data::DATA,
        data::READ,
        data::RESTORE,
        data::RANDOMIZE,
    ],
    functions: &[ABS, ATN, COS, EXP, INT, LOG, RND, SGN, SIN, SQR, TAN],
    rules: Rules {
        strings: Strings {
            longest: 18,
            ordered: false,
            ..Rules::STANDARD.strings
        },
        arrays: Arrays {
            dim: Dim::DeclaresFirst,
            share_names: false,
            ..Rules::STANDARD.arrays
        },
        loops: Loops::Paired(PairedLoops {
            jump_in: false,
            ..PairedLoops::STANDARD
        }),
        routines: Routines {
            definitions: Definitions::BeforeUse,
            ..Rules::STANDARD.routines
        },
        ..Rules::STANDARD
    },
    print: PrintStyle::STANDARD,
    items: ItemStyle {
        quotes: &['"'],
        doubled_quotes: false,
        unclosed_quotes: false,
        allows_bare: is_plain_string,
        strings_are_quoted: false,
        number: decimal_number,
    },
    messages: Messages::PLAIN,
};

fn is_plain_string(text: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || " +-.".contains(c);
    !text.is_empty() && text.chars().all(is_plain)
}

fn conditional(p: &mut Parser) -> Parsed<Stmt> {
    let condition = p.condition(&[])?;
    control::conditional_jump(p, condition, &["THEN"], "THEN")
}

fn print(p: &mut Parser) -> Parsed<Stmt> {
    let channel = terminal::terminal(p);
    Ok(Stmt::on(channel, PrintList::strict(p).parse(p)?))
}

fn def(p: &mut Parser) -> Parsed<Stmt> {
    let name = definitions::function_name(p)?;
    let parameters = p.optional_list(Parser::loop_variable)?;
    if let Some(second) = parameters.get(1) {
        return Err(ONE_PARAMETER.at(second.at));
    }
    let formula = Some(definitions::formula(p)?);
    Ok(definitions::function(name, parameters, Vec::new(), formula))
}
