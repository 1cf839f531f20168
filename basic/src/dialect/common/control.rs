//! Jumps and conditions in their Microsoft, HP and DEC forms, and running other programs.

use super::screen;
use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::{self, files::file_name};
use crate::dialect::os3;
use crate::dialect::standard::{control, nothing};
use crate::fault::Want;
use crate::runtime::call::{Exit, Successor};
use crate::runtime::{Call, DONE, Outcome, Trap};
use crate::syntax::ast::{Binary, Expr, ExprKind, LineRef, Relation, Statement, Stmt};
use crate::syntax::{Origin, Parsed, Parser};

const AFTER_CONDITION: &[&str] = &["THEN", "GO TO", "GO SUB", "PRINT"];

pub const GOTO: Keyword = Keyword::new(
    "GO TO",
    "GOTO line  or  GOTO n OF line, ...",
    "Goes on at the line, or at the nth line of the list.",
    |p| jump(p, Stmt::Goto, false),
);
pub const GOSUB: Keyword = Keyword::new(
    "GO SUB",
    "GOSUB line  or  GOSUB n OF line, ...",
    "Runs the subroutine that starts at the line, until its RETURN.",
    |p| jump(p, Stmt::Gosub, true),
);
pub const FOR: Keyword = Keyword {
    parse: for_loop,
    ..control::FOR
};
pub const RETURN: Keyword = Keyword::new(
    "RETURN",
    "RETURN [line]",
    "Goes back to the statement after the latest GOSUB, or on at the line instead.",
    |p| p.optional(Parser::line_ref).map(Stmt::Return),
);
pub const STOP: Keyword = Keyword::new(
    "STOP",
    "STOP",
    "Pauses the program. You can look at its variables, and CONTINUE.",
    control::STOP.parse,
);
pub const IF: Keyword = Keyword::new(
    "IF",
    "IF condition THEN statements [ELSE statements]",
    "Runs the rest of the line if the condition holds, or else what follows ELSE. A line number there is a GOTO. Any statement may also end in IF, UNLESS, WHILE or UNTIL and a condition, or in a FOR.",
    conditional,
);
pub const ON: Keyword = Keyword::new(
    "ON",
    "ON n GOTO line, ...  or  ON n GOSUB line, ...  or  ON ERROR GOTO line",
    "Goes to the nth line of the list, or on to the next statement if there is none. ON ERROR names a handler for errors, and 0 cancels it.",
    on,
);
pub const RUN: Keyword = Keyword::new(
    "RUN",
    "RUN [line]  or  RUN name$",
    "Starts this program again with no variables, or another one.",
    |p| {
        let argument = match p.at_digit() {
            true => Some(line_value(p)?),
            false => p.optional(Parser::text_expression)?,
        };
        p.eat_if(|p| p.eat(',') && p.eat('R'));
        Ok(Stmt::native(run, argument.into_iter().collect()))
    },
);
pub const LOAD: Keyword = Keyword::new(
    "LOAD",
    "LOAD name$, R",
    "Runs another program in place of this one.",
    |p| {
        let name = p.text_expression()?;
        p.expect(',')?;
        p.expect('R')?;
        Ok(Stmt::native(run, vec![name]))
    },
);
pub const CHAIN: Keyword = Keyword::new(
    "CHAIN",
    "CHAIN name$[, line]  or  CHAIN name$ WITH #c, ...",
    "Runs another program in place of this one. It gets the COMMON variables, and the files listed as its channels 1, 2 and so on.",
    |p| {
        let with_line = |p: &mut Parser| {
            let name = p.text_expression()?;
            p.expect(',')?;
            Ok(Stmt::native(
                chain_to_line,
                vec![name, p.number_expression()?],
            ))
        };
        p.attempt(with_line)
            .or_else(|_| (os3::subprograms::CHAIN.parse)(p))
    },
);
pub const SYSTEM: Keyword = Keyword::new(
    "SYSTEM",
    "SYSTEM [command$]",
    "Ends the program, or runs one of this system's informational or file commands.",
    |p| {
        if p.at_end() {
            Ok(Stmt::Exit(Exit::End))
        } else {
            (os3::control::SYSTEM.parse)(p)
        }
    },
);

/// Dartmouth's STEP may come before TO, and DEC's BY is STEP.
fn for_loop(p: &mut Parser) -> Parsed<Stmt> {
    let step_first = |p: &mut Parser, problem| (os3::control::FOR.parse)(p).or(Err(problem));
    let mut stmt = p
        .attempt(control::for_loop)
        .or_else(|problem| step_first(p, problem))?;
    if let Stmt::For(header) = &mut stmt
        && header.step.is_none()
        && p.eat_keyword("BY")
    {
        header.step = Some(p.number_expression()?);
    }
    Ok(stmt)
}

fn line_value(p: &mut Parser) -> Parsed<Expr> {
    let line = p.line_ref()?;
    Ok(ExprKind::Real(line.number.into()).at(line.span.start))
}

fn jump(p: &mut Parser, plain: fn(LineRef) -> Stmt, gosub: bool) -> Parsed<Stmt> {
    let computed = |p: &mut Parser| {
        let selector = p.before(&["OF"], Parser::number_expression)?;
        p.expect_keyword("OF")?;
        p.note_hp_form();
        Ok(Stmt::On {
            selector,
            targets: p.list(Parser::line_ref)?,
            gosub,
            outside: nothing,
        })
    };
    p.attempt(computed).or_else(|_| p.line_ref().map(plain))
}

fn on(p: &mut Parser) -> Parsed<Stmt> {
    if p.eat_if(screen::names_function_key) {
        p.expect_keyword("GO SUB")?;
        return p.line_ref().map(|_| Stmt::Nothing);
    }
    let words = &["GO TO", "GO SUB", "THEN"];
    match p.origin() {
        Origin::Microsoft => microsoft::control::on(p, words, fall_through),
        _ => microsoft::control::on(p, words, nothing),
    }
}

fn fall_through(call: &mut Call) -> Outcome {
    call.within(0, 0, 255).and(DONE)
}

/// THEN may be left out before a statement's keyword, and a comma may come before it.
fn conditional(p: &mut Parser) -> Parsed<Stmt> {
    let condition = os3::control::file_test(p)?.map_or_else(|| p.condition(AFTER_CONDITION), Ok)?;
    p.eat(',');
    if !p.eat_keyword("THEN") && (p.at_end() || !p.at_statement()) {
        return p.expected(Want::Word("THEN"));
    }
    microsoft::control::branches(p, condition)
}

/// DEC's clauses. Each governs all that stands before it.
pub fn modifiers(p: &mut Parser, mut governed: Statement) -> Parsed<Stmt> {
    let words = p.dialect.syntax.modifier_words;
    while let Some(&word) = words.iter().find(|word| p.eat_whole_word(word)) {
        p.descend()?;
        let at = governed.at;
        let part = |stmt| Statement {
            at,
            keyword: word,
            stmt,
        };
        governed = part(match word {
            "FOR" => {
                let header = for_loop(p)?;
                let variable = if let Stmt::For(header) = &header {
                    Some(header.variable.clone())
                } else {
                    None
                };
                Stmt::Sequence(vec![part(header), governed, part(Stmt::Next(variable))])
            }
            "IF" | "UNLESS" => Stmt::If {
                condition: clause(p, word == "IF")?,
                then: vec![governed],
                otherwise: Vec::new(),
            },
            _ => Stmt::Sequence(vec![
                part(Stmt::While(clause(p, word == "WHILE")?)),
                governed,
                part(Stmt::Wend),
            ]),
        });
    }
    // Microsoft's BASICs never look past a jump's line number, so some remarks lack their colon.
    if p.eat_whole_word("REM") {
        p.take_rest();
    }
    Ok(governed.stmt)
}

fn clause(p: &mut Parser, holds: bool) -> Parsed<Expr> {
    let condition = p.condition(&[])?;
    Ok(if holds {
        condition
    } else {
        condition.binary(Binary::Compare(Relation::Equal), p.implied_number(0.0))
    })
}

fn run(call: &mut Call) -> Outcome {
    call.state.close_all();
    let successor = match call.is_text(0) {
        true => os3::subprograms::fetch_program(call.state, file_name(&call.string(0))?)?,
        false => Successor {
            start: call.has(0).then(|| call.rounded(0) as u32),
            ..Successor::default()
        },
    };
    Err(Trap::Chain(Box::new(Successor {
        inherits: false,
        ..successor
    })))
}

fn chain_to_line(call: &mut Call) -> Outcome {
    let start = Some(call.within(1, 0, u32::MAX as usize)? as u32);
    call.state.close_all();
    let successor = os3::subprograms::fetch_program(call.state, file_name(&call.string(0))?)?;
    Err(Trap::Chain(Box::new(Successor { start, ..successor })))
}
