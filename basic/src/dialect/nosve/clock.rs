//! TIME$ and DATE$, which a program may set for itself.

use jiff::civil::{Date, DateTime, Time};

use crate::dialect::definitions::{Function, Keyword, Returns};
use crate::dialect::standard::functions::NONE;
use crate::fault::Cause;
use crate::runtime::{Call, DONE, Native, Outcome, clock};
use crate::syntax::ast::Stmt;
use crate::syntax::{Parsed, Parser};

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

pub const TIME: Function = Function::native(
    "TIME$",
    "TIME$",
    "The time of day, as hh:mm:ss.",
    clock::time_of_day,
)
.taking(NONE)
.giving(Returns::Text);
pub const DATE: Function = Function::native("DATE$", "DATE$", "The date, as mm-dd-yyyy.", today)
    .taking(NONE)
    .giving(Returns::Text);

fn setting(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    p.expect('=')?;
    Ok(Stmt::native(run, vec![p.text_expression()?]))
}

fn today(call: &mut Call) -> Outcome {
    clock::formatted(call, "%m-%d-%Y")
}

fn set_time(call: &mut Call) -> Outcome {
    let impossible = || Cause::BadArgument.because("that is not a time");
    let time = time(&call.string(0)).ok_or_else(impossible)?;
    call.state
        .set_clock(|now| DateTime::from_parts(now.date(), time))?;
    DONE
}

fn set_date(call: &mut Call) -> Outcome {
    let impossible = || Cause::BadArgument.because("that is not a date");
    let date = date(&call.string(0)).ok_or_else(impossible)?;
    call.state
        .set_clock(|now| DateTime::from_parts(date, now.time()))?;
    DONE
}

fn unsigned<T: std::str::FromStr>(digits: &str) -> Option<T> {
    let is_unsigned = digits.bytes().all(|byte| byte.is_ascii_digit());
    is_unsigned.then(|| digits.parse().ok())?
}

/// A part that is left out is 0.
fn time(text: &str) -> Option<Time> {
    let mut parts = text.splitn(3, ':').map(str::trim);
    let mut next = || match parts.next() {
        None | Some("") => Some(0),
        Some(digits) => unsigned(digits),
    };
    Time::new(next()?, next()?, next()?, 0).ok()
}

/// A year of two digits is from 1978 to 2077.
fn date(text: &str) -> Option<Date> {
    let mut parts = text.splitn(3, ['-', '/']).map(str::trim);
    let (month, day, digits) = (parts.next()?, parts.next()?, parts.next()?);
    let year = match unsigned(digits)? {
        year if digits.len() > 2 => year,
        year @ ..=77 => 2000 + year,
        year => 1900 + year,
    };
    Date::new(year, unsigned(month)?, unsigned(day)?).ok()
}
