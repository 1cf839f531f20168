//! IF in its line and block forms, and ON.

use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft;
use crate::dialect::standard::control::out_of_range;
use crate::fault::Want;
use crate::syntax::ast::Stmt;
use crate::syntax::{Parsed, Parser};

pub const IF: Keyword = Keyword::new(
    "IF",
    "IF condition THEN statements [ELSE statements]  or  IF condition THEN ... [ELSEIF ...] [ELSE ...] ENDIF",
    "Runs statements if the condition is not zero. With nothing or a colon after THEN, it opens a block that ENDIF closes. A label after THEN or ELSE is a GOTO.",
    conditional,
);
pub const ELSEIF: Keyword = Keyword::new(
    "ELSEIF",
    "ELSEIF condition THEN",
    "Starts a branch of a block IF that runs if no earlier one has and its condition holds.",
    else_if,
);
pub const ELSE: Keyword = Keyword::new(
    "ELSE",
    "ELSE",
    "Starts the branch of a block IF that runs if no other has.",
    |_| Ok(Stmt::Else),
);
pub const ENDIF: Keyword =
    Keyword::new("ENDIF", "ENDIF", "Closes a block IF.", |_| Ok(Stmt::EndIf));
pub const ON: Keyword = Keyword::new(
    "ON",
    "ON n GOTO label, ...  or  ON n GOSUB label, ...  or  ON ERROR GOTO label",
    "Goes to the nth label of the list. ON ERROR names a handler for the errors of this routine, and 0 cancels it.",
    |p| microsoft::control::on(p, &["GO TO", "GO SUB"], out_of_range),
);

fn conditional(p: &mut Parser) -> Parsed<Stmt> {
    let condition = p.condition(&[])?;
    match p.keyword_among(&["THEN", "GO TO"], "THEN")? {
        "THEN" if p.at_line_end() || p.peek() == Some(':') => Ok(Stmt::BlockIf(condition)),
        "GO TO" if !p.at_digit() => p.expected(Want::LineNumber),
        _ => microsoft::control::branches(p, condition),
    }
}

fn else_if(p: &mut Parser) -> Parsed<Stmt> {
    let condition = p.condition(&[])?;
    p.expect_keyword("THEN")?;
    Ok(Stmt::ElseIf(condition))
}
