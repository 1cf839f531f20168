//! Functions and subroutines, internal and external.

use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::data::member;
use crate::dialect::standard::definitions;
use crate::fault::{Cause, Want};
use crate::runtime::call::Exit;
use crate::syntax::ast::{Definition, Name, RoutineKind, Stmt};
use crate::syntax::{Parsed, Parser};

pub const DEF: Keyword = Keyword::new(
    "DEF",
    "DEF name[(parameters)] = value",
    "Defines a function of one expression, before the first line that uses it.",
    def,
);
pub const FUNCTION: Keyword = Keyword::new(
    "FUNCTION",
    "FUNCTION name[(parameter, array(,), ...)]",
    "Starts a function that runs on to END FUNCTION and shares this routine's variables. Assign its value to its name. Variables and arrays are passed by reference.",
    |p| header(p, RoutineKind::Function, false),
);
pub const SUB: Keyword = Keyword::new(
    "SUB",
    "SUB name[(parameter, array(,), ...)]",
    "Starts a subroutine that runs on to END SUB and shares this routine's variables. Variables and arrays are passed by reference.",
    |p| header(p, RoutineKind::Sub, false),
);
pub const EXTERNAL: Keyword = Keyword::new(
    "EXTERNAL",
    "EXTERNAL FUNCTION ...  or  EXTERNAL SUB ...",
    "Starts a routine with variables, labels and DATA of its own. It stands outside the main program.",
    |p| kind(p).and_then(|kind| header(p, kind, true)),
);
pub const END: Keyword = Keyword::new(
    "END",
    "END  or  END PROGRAM  or  END FUNCTION  or  END SUB",
    "Ends the run, or closes the main program or a routine.",
    end,
);
pub const EXIT: Keyword = Keyword::new(
    "EXIT",
    "EXIT FUNCTION  or  EXIT SUB",
    "Returns from the routine.",
    |p| kind(p).map(Stmt::ExitRoutine),
);
pub const DECLARE: Keyword = Keyword::new(
    "DECLARE",
    "DECLARE [EXTERNAL] FUNCTION name, ...  or  DECLARE [EXTERNAL] SUB name, ...",
    "Announces external routines, and internal functions that are defined later. An external routine that the program lacks is looked for in its library.",
    declare,
);
pub const CALL: Keyword = Keyword::new(
    "CALL",
    "CALL name[(argument, array(,), ...)]",
    "Runs a subroutine. Each argument must be of exactly its parameter's type.",
    call,
);

fn def(p: &mut Parser) -> Parsed<Stmt> {
    let name = routine_name(p, RoutineKind::Function)?;
    let parameters = p.optional_list(definitions::dummy)?;
    let formula = Some(definitions::formula(p)?);
    Ok(definitions::function(name, parameters, Vec::new(), formula))
}

fn end(p: &mut Parser) -> Parsed<Stmt> {
    if p.at_end() {
        Ok(Stmt::Exit(Exit::End))
    } else if p.eat_keyword("PROGRAM") {
        Ok(Stmt::EndMain)
    } else if p.sees(|p| p.eat_keyword("IF")) {
        p.fail(Cause::Own("", "ENDIF is one word"))
    } else {
        kind(p).map(Stmt::EndRoutine)
    }
}

fn declare(p: &mut Parser) -> Parsed<Stmt> {
    let (external, kind) = (p.eat_keyword("EXTERNAL"), kind(p)?);
    Ok(Stmt::Declare {
        external,
        kind,
        names: p.list(|p| routine_name(p, kind))?,
    })
}

fn call(p: &mut Parser) -> Parsed<Stmt> {
    Ok(Stmt::Call {
        name: routine_name(p, RoutineKind::Sub)?,
        arguments: p.optional_list(Parser::argument)?,
    })
}

fn kind(p: &mut Parser) -> Parsed<RoutineKind> {
    match p.keyword_among(&["FUNCTION", "SUB"], "FUNCTION or SUB")? {
        "SUB" => Ok(RoutineKind::Sub),
        _ => Ok(RoutineKind::Function),
    }
}

fn routine_name(p: &mut Parser, kind: RoutineKind) -> Parsed<Name> {
    let name = p.own_name(Want::Word("a name"))?;
    if kind == RoutineKind::Sub && name.suffix().is_some() {
        return Err(Cause::Expected(Want::Word("a name with no type")).at(name.at));
    }
    Ok(name)
}

fn header(p: &mut Parser, kind: RoutineKind, external: bool) -> Parsed<Stmt> {
    let (name, parameters) = (routine_name(p, kind)?, p.optional_list(member)?);
    Ok(Stmt::Define(Box::new(Definition {
        kind,
        external,
        name,
        parameters,
        locals: Vec::new(),
        formula: None,
    })))
}
