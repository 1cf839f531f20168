//! What a program asks of the system: commands, the clock, a seed, and accounting.

use jiff::civil::{Date, DateTime, Time};

use crate::dialect::definitions::{Function, Keyword, Returns};
use crate::dialect::os3::control::command;
use crate::dialect::standard::functions::NONE;
use crate::dialect::standard::terminal::text_place;
use crate::fault::{Cause, Fault};
use crate::runtime::call::Exit;
use crate::runtime::image::left_justified;
use crate::runtime::input::retry;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, Trap, Type, clock, random};
use crate::syntax::ast::{ExprKind, Stmt};
use crate::syntax::{Parsed, Parser};

const MOST_COUNTERS: i64 = 63;
const STATUS_LENGTH: usize = 256;

pub const SCL: Keyword = Keyword::new(
    "SCL",
    "SCL command$",
    "Runs one of this system's informational or file commands. A failure is an error.",
    |p| Ok(Stmt::native(command, vec![p.text_expression()?])),
);
pub const RUN: Keyword = Keyword::new(
    "RUN",
    "RUN command$",
    "Closes the files, runs a command as SCL does, and ends the program.",
    |p| Ok(Stmt::native(run, vec![p.text_expression()?])),
);
pub const SET_TIME: Keyword = Keyword::new(
    "TIME$",
    "TIME$ = \"hh:mm:ss\"",
    "Sets the program's own clock.",
    |p| setting(p, set_time),
);
pub const SET_DATE: Keyword = Keyword::new(
    "DATE$",
    "DATE$ = \"mm-dd-yyyy\"",
    "Sets the program's own date.",
    |p| setting(p, set_date),
);
pub const RANDOMIZE: Keyword = Keyword::new(
    "RANDOMIZE",
    "RANDOMIZE [seed]",
    "Starts the sequence of random numbers that the seed fixes. Without one, it asks.",
    |p| {
        Ok(p.optional(Parser::number_expression)?.map_or_else(
            || Stmt::native(ask_seed, Vec::new()),
            |seed| Stmt::native(random::randomize, vec![seed]),
        ))
    },
);
pub const CALLX: Keyword = Keyword::new(
    "CALLX",
    "CALLX BCPDAUA(counters%(), size, status$)",
    "Names an array of 1 to 63 counters, whose last values go into the usage ledger when the run ends.",
    callx,
);

pub const TIME: Function = Function::native(
    "TIME$",
    "TIME$",
    "The time of day, as hh:mm:ss.",
    clock::time_of_day,
)
.taking(NONE)
.giving(Returns::Text);
pub const DATE: Function = Function::native("DATE$", "DATE$", "The date, as mm-dd-yyyy.", |call| {
    clock::formatted(call, "%m-%d-%Y")
})
.taking(NONE)
.giving(Returns::Text);

fn setting(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    p.expect('=')?;
    Ok(Stmt::native(run, vec![p.text_expression()?]))
}

fn run(call: &mut Call) -> Outcome {
    call.state.close_all();
    call.state.handling.handler = None;
    command(call)?;
    Err(Trap::Exit(Exit::End))
}

fn ask_seed(call: &mut Call) -> Outcome {
    let line = call.state.console.ask("Random number seed? ")?;
    match call.state.whole_reply(&line, &[Type::Real]).as_deref() {
        Ok(&[Datum::Real(seed)]) => call.state.random.seed(seed),
        _ => return Err(retry(call.state, Cause::BadReply.into())),
    }
    DONE
}

/// The numbers between separators, of which an empty one is 0.
fn parts(text: &str, separators: &[char]) -> Option<Vec<i16>> {
    let part = |part: &str| {
        if part.is_empty() {
            Some(0)
        } else {
            part.parse::<u16>().ok()?.try_into().ok()
        }
    };
    text.split(separators).map(str::trim).map(part).collect()
}

fn small(part: i16) -> i8 {
    part.try_into().unwrap_or(i8::MAX)
}

fn impossible(what: &str) -> Fault {
    Cause::BadArgument.because(format!("that is not a {what}"))
}

fn set_time(call: &mut Call) -> Outcome {
    let parts = parts(&call.string(0), &[':'])
        .filter(|parts| parts.len() <= 3)
        .ok_or_else(|| impossible("time"))?;
    let part = |index| small(parts.get(index).copied().unwrap_or(0));
    let time = Time::new(part(0), part(1), part(2), 0).map_err(|_| impossible("time"))?;
    call.state
        .set_clock(|now| DateTime::from_parts(now.date(), time))?;
    DONE
}

fn set_date(call: &mut Call) -> Outcome {
    let Some(&[month, day, year]) = parts(&call.string(0), &['-', '/']).as_deref() else {
        return Err(impossible("date").into());
    };
    let century = match year {
        0..=77 => 2000,
        78..=99 => 1900,
        _ => 0,
    };
    let date =
        Date::new(century + year, small(month), small(day)).map_err(|_| impossible("date"))?;
    call.state
        .set_clock(|now| DateTime::from_parts(date, now.time()))?;
    DONE
}

fn callx(p: &mut Parser) -> Parsed<Stmt> {
    let name = p.name()?;
    if name.text != "BCPDAUA" {
        return Err(Cause::UndefinedSubprogram
            .because("CALLX knows only BCPDAUA")
            .at(name.at));
    }
    p.parenthesised(|p| {
        let (counters, rank) = p.whole_array()?;
        p.expect(',')?;
        let size = p.number_expression()?;
        p.expect(',')?;
        let status = text_place(p)?;
        let arguments = vec![
            ExprKind::Array(counters.clone(), Some(rank)).at(counters.at),
            size,
            status.clone(),
        ];
        Ok(Stmt::Let {
            targets: vec![status],
            value: ExprKind::Native {
                run: name_counters,
                arguments,
                gives: Type::Text,
            }
            .at(name.at),
        })
    })
}

/// Gives the status, which keeps its length.
fn name_counters(call: &mut Call) -> Outcome {
    let (handle, size, length) = (call.array(0), call.rounded(1), call.text(2).len());
    let array = call.state.array(handle)?;
    let status = if array.kind.ty != Type::Int || array.kind.rank != 1 {
        "THE COUNTERS MUST BE AN INTEGER ARRAY OF ONE DIMENSION."
    } else if !(1..=MOST_COUNTERS).contains(&size) || size as usize > array.size() {
        "THE SIZE MUST BE FROM 1 TO 63, AND WITHIN THE ARRAY."
    } else if length < STATUS_LENGTH {
        return Ok("THE STATUS MUST BE 256 CHARACTERS LONG.".into());
    } else {
        call.state.counters = Some((handle, size as usize));
        "NO ERROR."
    };
    Ok(left_justified(
        &status.chars().collect::<Vec<_>>(),
        length.max(status.len()),
    )
    .into())
}
