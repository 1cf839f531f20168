//! CALL and SUB, LIBRARY, CHAIN, and the order of a program's parts.

use super::file_names;
use super::files::file;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::control::{is_end, require_end};
use crate::dialect::standard::definitions::function_name;
use crate::dialect::standard::terminal::channel;
use crate::fault::{Cause, Fault};
use crate::host::{FileName, HostError, Reply, Request};
use crate::runtime::call::Successor;
use crate::runtime::files::Home;
use crate::runtime::link::unexpected;
use crate::runtime::{Call, Outcome, State, Trap};
use crate::syntax::ast::{Definition, Expr, Line, Name, Parameter, RoutineKind, Stmt};
use crate::syntax::{Parsed, Parser, program};

const LONGEST_NAME: usize = 8;
const MOST_SUBPROGRAMS: usize = 30;
const MOST_LIBRARY_STATEMENTS: usize = 4;
const BAD_CHAIN: Cause = Cause::Own("BA066", "CHAIN cannot be done");

pub const CALL: Keyword = Keyword::new(
    "CALL",
    "CALL \"name\"[: argument, ...]",
    "Runs a subprogram. It can change a variable or element that is passed. Also passed are values, arrays as A() or A(,), open channels as #c, and functions by name.",
    |p| {
        Ok(Stmt::Call {
            name: name(p)?,
            arguments: after_colon(p, argument)?,
        })
    },
);
pub const SUB: Keyword = Keyword::new(
    "SUB",
    "SUB \"name\"[: parameter, ...]",
    "Starts a subprogram, after the main program's END. It has its own variables, DATA and channels.",
    |p| {
        let (name, parameters) = (name(p)?, after_colon(p, parameter)?);
        Ok(Stmt::Define(Box::new(Definition {
            kind: RoutineKind::Sub,
            external: true,
            name,
            parameters,
            locals: Vec::new(),
            formula: None,
        })))
    },
);
pub const SUBEND: Keyword = Keyword::new(
    "SUB END",
    "SUBEND",
    "Ends a subprogram, and returns from it.",
    |_| Ok(Stmt::EndRoutine(RoutineKind::Sub)),
);
pub const SUBEXIT: Keyword =
    Keyword::new("SUB EXIT", "SUBEXIT", "Returns from a subprogram.", |_| {
        Ok(Stmt::ExitRoutine(RoutineKind::Sub))
    });
pub const LIBRARY: Keyword = Keyword::new(
    "LIBRARY",
    "LIBRARY \"library[(password)]\", ...",
    "Names libraries to search for subprograms. Each is saved under its own name.",
    |p| {
        let library = |p: &mut Parser| {
            let at = p.position();
            file_names::library(&p.expect_quoted()?).map_err(|fault| fault.at(at))
        };
        p.list(library).map(Stmt::Library)
    },
);
pub const CHAIN: Keyword = Keyword::new(
    "CHAIN",
    "CHAIN \"element,library\" [WITH #c, ...]  or  CHAIN #c [WITH #c, ...]",
    "Runs another program in place of this one. The files listed become its channels 1, 2 and so on, and the others are closed.",
    |p| {
        let program = p.before(&["WITH"], |p| {
            if p.peek() == Some('#') {
                channel(p)
            } else {
                p.text_expression()
            }
        })?;
        let passed = if p.eat_keyword("WITH") {
            p.list(channel)?
        } else {
            Vec::new()
        };
        Ok(Stmt::native(
            chain,
            [program].into_iter().chain(passed).collect(),
        ))
    },
);

fn name(p: &mut Parser) -> Parsed<Name> {
    let (at, text) = (p.position(), p.expect_quoted()?.trim().to_uppercase());
    if text.is_empty() || text.chars().count() > LONGEST_NAME {
        return Err(Cause::Own("BA047", "a subprogram's name has 1 to 8 characters").at(at));
    }
    Ok(Name { text, at })
}

fn after_colon<T>(p: &mut Parser, item: fn(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
    if p.eat_if(|p| p.eat(':') && !p.at_statement()) {
        p.list(item)
    } else {
        Ok(Vec::new())
    }
}

fn argument(p: &mut Parser) -> Parsed<Expr> {
    let bare_function = |p: &mut Parser| {
        let name = p.name()?;
        let is_function = p
            .dialect
            .function(&name.text)
            .is_some_and(|function| function.needs_arguments());
        if is_function && (p.at_end() || p.peek() == Some(',')) {
            Ok(p.named(name, Vec::new()))
        } else {
            p.fail(Cause::ArgumentsMissing)
        }
    };
    p.attempt(bare_function).or_else(|_| p.argument())
}

fn parameter(p: &mut Parser) -> Parsed<Parameter> {
    if p.eat('#') {
        let number = p.numeral("E").map(|numeral| numeral.value() as i64);
        return number.map_or_else(
            || p.fail(Cause::Own("BA158", "expected a channel's number")),
            |number| Ok(Parameter::Channel(number)),
        );
    }
    if let Ok(name) = p.attempt(function_name) {
        return Ok(Parameter::Function(name));
    }
    if p.sees(|p| p.name().is_ok() && p.peek() == Some('(')) {
        let (name, rank) = p.whole_array()?;
        return if rank > 2 {
            Err(Cause::TooManySubscripts.at(name.at))
        } else {
            Ok(Parameter::Array(name, rank))
        };
    }
    p.variable().map(Parameter::Variable)
}

/// The files are closed first, so that the next program, and its host, see what this one wrote.
fn chain(call: &mut Call) -> Outcome {
    let source = if call.is_text(0) {
        None
    } else {
        Some(written_program(call)?)
    };
    if call.state.progress.done == 0 {
        let passed: Vec<_> = (1..call.args.len())
            .map(|index| (call.truncated(index), index as i64))
            .collect();
        call.state
            .close_all_but(&passed)
            .map_err(|fault| BAD_CHAIN.because(fault))?;
        call.state.progress.done = 1;
    }
    let successor = match source {
        Some(_) => Successor {
            source,
            run_only: call.state.settings.run_only,
            ..Successor::default()
        },
        None => {
            let name =
                file_names::stored(&call.string(0)).map_err(|fault| BAD_CHAIN.because(fault))?;
            fetch_program(call.state, name)?
        }
    };
    Err(Trap::Chain(Box::new(successor)))
}

fn written_program(call: &mut Call) -> Result<String, Fault> {
    if call.channel() == 0 {
        return Err(Cause::Own("BA065", "a program cannot be chained from the terminal").into());
    }
    let channel = file(call)?.channel;
    if matches!(channel.home, Home::InPlace(_)) {
        return Err(BAD_CHAIN.because("a MIRAM file cannot hold the program"));
    }
    Ok(channel.records.held().join("\n"))
}

pub fn fetch_program(state: &mut State, name: FileName) -> Outcome<Successor> {
    match state.link.try_ask(Request::Chain(name.clone()))? {
        Ok(Reply::Source {
            text,
            dialect,
            run_only,
        }) => Ok(Successor {
            source: Some(text),
            dialect,
            run_only,
            start: None,
            inherits: true,
        }),
        Ok(_) => Err(unexpected()),
        Err(HostError::NotFound) => Err(Cause::ProgramNotFound.because(name.name).into()),
        Err(error) => Err(Fault::from(error).into()),
    }
}

/// The main program ends with its only END, and only subprograms and remarks follow it.
pub fn audit(lines: &mut Vec<Line>) {
    let is_sub =
        |line: &Line| matches!(line.first(), Some(Stmt::Define(definition)) if definition.external);
    let is_remark =
        |line: &Line| matches!(line.first(), None | Some(Stmt::Nothing | Stmt::Fail(_)));
    let is_library_element = lines
        .iter()
        .find(|line| !is_remark(line))
        .is_some_and(is_sub)
        && !lines.iter().any(is_end);
    let end = if is_library_element {
        Some(0)
    } else {
        require_end(lines)
    };
    let units = program::units(lines);
    let (mut subprograms, mut libraries) = (0, 0);
    for (index, (line, unit)) in lines.iter_mut().zip(units).enumerate() {
        subprograms += usize::from(is_sub(line));
        libraries += usize::from(matches!(line.first(), Some(Stmt::Library(_))));
        match line.first() {
            _ if is_sub(line) && end.is_none_or(|end| index < end) => {
                line.refuse(Cause::SubprogramTooEarly)
            }
            _ if is_sub(line) && subprograms > MOST_SUBPROGRAMS => {
                line.refuse(Cause::Own("BA048", "a program has at most 30 subprograms"))
            }
            Some(Stmt::Library(_)) if libraries > MOST_LIBRARY_STATEMENTS => line.refuse(
                Cause::Own("BA058", "a program has at most four LIBRARY statements"),
            ),
            Some(Stmt::EndRoutine(RoutineKind::Sub) | Stmt::ExitRoutine(_)) => {}
            _ if unit == 0 && end.is_some_and(|end| index > end) && !is_remark(line) => {
                line.refuse(Cause::AfterEnd)
            }
            _ if unit > 0 && is_end(line) => line.refuse(Cause::EndMissing),
            _ => {}
        }
    }
}
