//! The statements that differ from other BASICs', apart from printing, files and MAT.

use crate::dialect::definitions::Keyword;
use crate::dialect::messages::Notice;
use crate::dialect::standard::{control, data, definitions, nothing, terminal};
use crate::fault::{Cause, Want};
use crate::runtime::call::Exit;
use crate::runtime::state::Event;
use crate::runtime::{Call, DONE, Outcome};
use crate::syntax::ast::{Dimension, Expr, ExprKind, Name, Stmt};
use crate::syntax::{Parsed, Parser};

pub const LET: Keyword = Keyword::new(
    "LET",
    "[LET] variable[, variable ...] = value",
    "Gives variables a value, from left to right.",
    data::list_assignment,
);
pub const DEF: Keyword = Keyword::new(
    "DEF",
    "DEF FNx(v) = value",
    "Defines a numeric function of one argument, anywhere in the program.",
    definition,
);
pub const DIM: Keyword = Keyword::new(
    "DIM",
    "DIM A(n), B(rows, columns), C$(n), ...",
    "Declares arrays, before any other line that mentions them. Subscripts start at 1.",
    |p| p.list(dimension).map(Stmt::Dim),
);
pub const GOTO: Keyword = Keyword::new(
    "GO TO",
    "GOTO line  or  GOTO line, ... ON n",
    "Goes on at the line, or at the nth of the list, or at the next statement if there is no nth.",
    jump,
);
pub const IF: Keyword = Keyword::new(
    "IF",
    "IF a < b THEN line  (or GOTO)",
    "Goes to the line if the comparison holds.",
    conditional,
);
pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT variable, ...",
    "Asks for one value for each variable, with commas between and strings in quotes.",
    |p| terminal::input(p, "? "),
);
pub const PAUSE: Keyword = Keyword::new(
    "PAUSE",
    "PAUSE [comment]",
    "Waits until a line is typed.",
    |p| commented(p, Stmt::native(pause, Vec::new())),
);
pub const END: Keyword = Keyword::new(
    "END",
    "END [comment]",
    "Ends the program. Any lines after it are ignored.",
    |p| commented(p, Stmt::Exit(Exit::End)),
);
pub const STOP: Keyword = Keyword {
    parse: |p| commented(p, Stmt::Exit(Exit::Stop)),
    ..control::STOP
};
pub const RETURN: Keyword = Keyword {
    parse: |p| commented(p, Stmt::Return(None)),
    ..control::RETURN
};
pub const RESTORE: Keyword = Keyword {
    parse: |p| commented(p, Stmt::Restore(None)),
    ..data::RESTORE
};

fn definition(p: &mut Parser) -> Parsed<Stmt> {
    let name = definitions::function_name(p)?;
    let parameter = p.parenthesised(Parser::loop_variable)?;
    let formula = definitions::formula(p)?;
    Ok(definitions::function(
        name,
        vec![parameter],
        Vec::new(),
        Some(formula),
    ))
}

fn jump(p: &mut Parser) -> Parsed<Stmt> {
    let mut targets = p.list(Parser::line_ref)?;
    if targets.len() == 1 && p.at_end() {
        return Ok(Stmt::Goto(targets.remove(0)));
    }
    p.expect_keyword("ON")?;
    Ok(Stmt::On {
        selector: p.number_expression()?,
        targets,
        gosub: false,
        outside: nothing,
    })
}

fn conditional(p: &mut Parser) -> Parsed<Stmt> {
    let condition = p.condition(&[])?;
    control::conditional_jump(p, condition, &["THEN", "GO TO"], "THEN or GOTO")
}

fn commented(p: &mut Parser, stmt: Stmt) -> Parsed<Stmt> {
    p.take_rest();
    Ok(stmt)
}

fn dimension(p: &mut Parser) -> Parsed<Dimension> {
    let dimension = data::constant_dimension(p)?;
    match dimension.bounds.get(1) {
        Some((_, second)) if dimension.name.is_text() => {
            Err(Cause::TooManySubscripts.at(second.at))
        }
        _ => Ok(dimension),
    }
}

/// A character array has one dimension, and a defined function has an argument.
pub fn after_name(p: &mut Parser, name: Name) -> Parsed<Expr> {
    let expr = p.applied(name)?;
    match &expr.kind {
        ExprKind::Name(name, subscripts) if name.is_text() && subscripts.len() > 1 => {
            Err(Cause::TooManySubscripts.at(subscripts[1].at))
        }
        ExprKind::Name(name, subscripts)
            if name.text.starts_with("FN") && subscripts.is_empty() =>
        {
            p.expected(Want::Symbol('('))
        }
        _ => Ok(expr),
    }
}

fn pause(call: &mut Call) -> Outcome {
    let state = &mut *call.state;
    if !state.console.dialogue.prompted {
        state.console.printer.finish_line();
        state.events.push(Event::Notice(Notice::Pause));
    }
    if !state.settings.unattended {
        state.console.ask("")?;
    }
    DONE
}
