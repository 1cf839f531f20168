//! Jumps, loops and the end of a program.

use crate::dialect::definitions::Keyword;
use crate::fault::Cause;
use crate::runtime::call::Exit;
use crate::runtime::{Call, Native, Outcome};
use crate::syntax::ast::{Expr, For, Line, Statement, Stmt};
use crate::syntax::{Parsed, Parser};

pub const GOTO: Keyword = Keyword::new("GO TO", "GOTO line", "Goes on at the line.", |p| {
    p.line_ref().map(Stmt::Goto)
});
pub const GOSUB: Keyword = Keyword::new(
    "GO SUB",
    "GOSUB line",
    "Runs the subroutine that starts at the line, until its RETURN.",
    |p| p.line_ref().map(Stmt::Gosub),
);
pub const RETURN: Keyword = Keyword::new(
    "RETURN",
    "RETURN",
    "Goes back to the statement after the latest GOSUB.",
    |_| Ok(Stmt::Return(None)),
);
pub const END: Keyword = Keyword::new("END", "END", "Ends the program.", |_| {
    Ok(Stmt::Exit(Exit::End))
});
pub const STOP: Keyword = Keyword::new("STOP", "STOP", "Stops the program.", |_| {
    Ok(Stmt::Exit(Exit::Stop))
});
pub const REM: Keyword = Keyword::new(
    "REM",
    "REM any text",
    "A remark, for people to read.",
    |p| {
        p.take_rest();
        Ok(Stmt::Nothing)
    },
);
pub const FOR: Keyword = Keyword::new(
    "FOR",
    "FOR v = first TO limit [STEP step]",
    "Repeats the lines up to its NEXT, with v going from the first value to the limit. The step is 1 unless given.",
    for_loop,
);
pub const NEXT: Keyword =
    Keyword::new("NEXT", "NEXT v", "Ends a pass of the FOR loop on v.", |p| {
        Ok(Stmt::Next(Some(p.loop_variable()?)))
    });

pub fn for_loop(p: &mut Parser) -> Parsed<Stmt> {
    let variable = p.loop_variable()?;
    p.expect('=')?;
    let start = p.before(&["TO"], Parser::number_expression)?;
    p.expect_keyword("TO")?;
    let limit = p.before(&["STEP"], Parser::number_expression)?;
    let step = p
        .eat_keyword("STEP")
        .then(|| p.number_expression())
        .transpose()?;
    Ok(Stmt::For(Box::new(For {
        variable,
        start,
        limit,
        step,
    })))
}

/// What follows the condition of an IF that can only name a line.
pub fn conditional_jump(
    p: &mut Parser,
    condition: Expr,
    words: &[&'static str],
    wanted: &'static str,
) -> Parsed<Stmt> {
    let jump = if p.keyword_among(words, wanted)? == "GO SUB" {
        Stmt::Gosub
    } else {
        Stmt::Goto
    };
    let then = vec![Statement {
        at: p.position(),
        keyword: "IF",
        stmt: jump(p.line_ref()?),
    }];
    Ok(Stmt::If {
        condition,
        then,
        otherwise: Vec::new(),
    })
}

/// `ON selector`, one of the words, and a list of lines.
pub fn on(
    p: &mut Parser,
    words: &'static [&'static str],
    wanted: &'static str,
    outside: Native,
) -> Parsed<Stmt> {
    let selector = p.before(words, Parser::number_expression)?;
    let gosub = p.keyword_among(words, wanted)? == "GO SUB";
    Ok(Stmt::On {
        selector,
        targets: p.list(Parser::line_ref)?,
        gosub,
        outside,
    })
}

pub fn out_of_range(_: &mut Call) -> Outcome {
    Err(Cause::OnRange.into())
}

pub fn is_end(line: &Line) -> bool {
    matches!(line.first(), Some(Stmt::Exit(Exit::End)))
}

/// Refuses a program that has no END, and gives the place of its first one otherwise.
pub fn require_end(lines: &mut Vec<Line>) -> Option<usize> {
    let end = lines.iter().position(is_end);
    if end.is_none() && !lines.last().is_some_and(Line::is_faulty) {
        if lines.is_empty() {
            lines.push(Line {
                row: 1,
                ..Line::default()
            });
        }
        lines.last_mut()?.refuse(Cause::EndMissing);
    }
    end
}
