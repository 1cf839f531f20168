//! Minimal BASIC, strictly: ANSI X3.60-1978 and ECMA-55.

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
use crate::syntax::ast::{Line, Stmt};
use crate::syntax::{Parsed, Parser};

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
        screen,
        audit,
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
            |p| {
                let condition = p.condition(&[])?;
                control::conditional_jump(p, condition, &["THEN"], "THEN")
            },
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
        data::DIM,
        data::OPTION_BASE,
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
        allows_bare: |text| {
            !text.is_empty()
                && text
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || " +-.".contains(c))
        },
        strings_are_quoted: false,
        number: decimal_number,
    },
    messages: Messages::PLAIN,
};

/// The standard's character set has no lower case, and a numbered line starts with its number.
fn screen(line: &str) -> Parsed<()> {
    if !line.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(());
    }
    if line.starts_with(' ') {
        return Err(Cause::BadLineNumber
            .because("no space may come before it")
            .at(0));
    }
    let is_foreign = |c: char| {
        !(c.is_ascii_uppercase() || c.is_ascii_digit() || " !\"#$%&'()*+,-./:;<=>?^_".contains(c))
    };
    line.find(is_foreign)
        .map_or(Ok(()), |at| Err(Cause::IllegalCharacter.at(at)))
}

/// END is the last line, and no other.
fn audit(lines: &mut Vec<Line>) {
    if let Some(next) = control::require_end(lines).and_then(|end| lines.get_mut(end + 1)) {
        next.refuse(Cause::AfterEnd);
    }
}

fn print(p: &mut Parser) -> Parsed<Stmt> {
    Ok(Stmt::on(
        terminal::terminal(p),
        PrintList::strict(p).parse(p)?,
    ))
}

/// One numeric parameter at most.
pub fn def(p: &mut Parser) -> Parsed<Stmt> {
    let name = definitions::function_name(p)?;
    let parameter = (p.peek() == Some('('))
        .then(|| p.parenthesised(Parser::loop_variable))
        .transpose()?;
    Ok(definitions::function(
        name,
        parameter.into_iter().collect(),
        Vec::new(),
        Some(definitions::formula(p)?),
    ))
}
