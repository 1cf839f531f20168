//! Functions and subroutines, internal and external.

use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::data::member;
use crate::dialect::standard::definitions;
use crate::fault::{Cause, Want};
use crate::runtime::call::Exit;
use crate::syntax::ast::{Definition, Line, Name, RoutineKind, Stmt};
use crate::syntax::{Parsed, Parser, program};

pub const DEF: Keyword = Keyword::new(
    "DEF",
    "DEF name[(parameters)] = value",
    "Defines a function of one expression, before the first line that uses it.",
    |p| {
        let (name, parameters) = (
            p.own_name(Want::FunctionName)?,
            p.optional_list(definitions::dummy)?,
        );
        Ok(definitions::function(
            name,
            parameters,
            Vec::new(),
            Some(definitions::formula(p)?),
        ))
    },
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
    |p| {
        let kind = kind(p)?;
        header(p, kind, true)
    },
);
pub const END: Keyword = Keyword::new(
    "END",
    "END  or  END PROGRAM  or  END FUNCTION  or  END SUB",
    "Ends the run, or closes the main program or a routine.",
    |p| match p.at_end() {
        true => Ok(Stmt::Exit(Exit::End)),
        false if p.eat_keyword("PROGRAM") => Ok(Stmt::EndMain),
        false => kind(p).map(Stmt::EndRoutine),
    },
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
    |p| {
        Ok(Stmt::Declare {
            external: p.eat_keyword("EXTERNAL"),
            kind: kind(p)?,
            names: p.list(|p| p.own_name(Want::Word("a name")))?,
        })
    },
);
pub const CALL: Keyword = Keyword::new(
    "CALL",
    "CALL name[(argument, array(,), ...)]",
    "Runs a subroutine. Each argument must be of exactly its parameter's type.",
    |p| {
        Ok(Stmt::Call {
            name: sub_name(p)?,
            arguments: p.optional_list(Parser::argument)?,
        })
    },
);

fn kind(p: &mut Parser) -> Parsed<RoutineKind> {
    Ok(
        if p.keyword_among(&["FUNCTION", "SUB"], "FUNCTION or SUB")? == "SUB" {
            RoutineKind::Sub
        } else {
            RoutineKind::Function
        },
    )
}

fn sub_name(p: &mut Parser) -> Parsed<Name> {
    let name = p.own_name(Want::Word("a name"))?;
    if name.suffix().is_some() {
        Err(Cause::Expected(Want::Word("a name with no type")).at(name.at))
    } else {
        Ok(name)
    }
}

fn header(p: &mut Parser, kind: RoutineKind, external: bool) -> Parsed<Stmt> {
    let name = if kind == RoutineKind::Sub {
        sub_name(p)?
    } else {
        p.own_name(Want::Word("a name"))?
    };
    let parameters = p.optional_list(member)?;
    Ok(Stmt::Define(Box::new(Definition {
        kind,
        external,
        name,
        parameters,
        locals: Vec::new(),
        formula: None,
    })))
}

/// The main program is in one piece, and END PROGRAM parts it from a routine that follows.
/// Blank lines and remarks between routines are let pass.
pub fn audit(lines: &mut [Line]) {
    let units = program::units(lines);
    let (mut has_begun, mut has_ended) = (false, false);
    for (line, unit) in lines.iter_mut().zip(units) {
        let has_code = line
            .statements
            .iter()
            .any(|statement| !matches!(statement.stmt, Stmt::Nothing));
        if unit > 0 && has_begun && !std::mem::replace(&mut has_ended, true) {
            line.refuse(Cause::SubprogramTooEarly.because("END PROGRAM is missing"));
        } else if unit == 0 && has_code {
            if has_ended {
                line.refuse(Cause::AfterEnd);
            }
            has_begun = true;
            has_ended |= line
                .statements
                .iter()
                .any(|statement| matches!(statement.stmt, Stmt::EndMain));
        }
    }
}
