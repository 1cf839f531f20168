//! CALL, and the table of built-in routines that stands in for machine code.

use super::expressions::{closed_list, expression, is_element};
use super::faults::{Read, partial, statement};
use crate::dialect::definitions::Keyword;
use crate::fault::{Cause, Fault};
use crate::runtime::array::Bound;
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::reference::Reference;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, Trap};
use crate::syntax::Parser;
use crate::syntax::ast::{Expr, ExprKind, Step, Stmt};

const NO_ROUTINE: Cause = Cause::Own(
    "SS",
    "there is no such subroutine, or its arguments are wrong",
);
const PER_LINE: usize = 5;

/// Each is given its own number, and then the arguments.
const TABLE: [Native; 1] = [list_elements];

pub const CALL: Keyword = Keyword::new(
    "CALL",
    "CALL (n, argument, ...)",
    "Runs built-in routine n. CALL (1, A(i), count) prints that many elements from A(i) on, five to a line.",
    |p| Ok(statement(p, call)),
);

/// The routine is looked for before its arguments are read.
fn call(p: &mut Parser) -> Read<Stmt> {
    p.expect('(')?;
    let (number, mut steps) = (expression(p)?, vec![Step::just(look_up)]);
    let listed = arguments(p).map(|arguments| steps.push(Step::Do(run, arguments)));
    Ok(partial(p, Stmt::on(number, steps), listed))
}

/// An element goes by reference, and anything else by value.
fn arguments(p: &mut Parser) -> Read<Vec<Expr>> {
    if !p.eat(',') {
        p.expect(')')?;
        return Ok(Vec::new());
    }
    let passed = |argument| match is_element(&argument) {
        true => argument.wrap(ExprKind::Reference),
        false => argument,
    };
    Ok(closed_list(p)?.into_iter().map(passed).collect())
}

fn routine(call: &Call) -> Result<Native, Cause> {
    let index = usize::try_from(call.truncated(0).saturating_sub(1)).ok();
    let routine = index.and_then(|index| TABLE.get(index));
    routine.copied().ok_or(NO_ROUTINE)
}

fn look_up(call: &mut Call) -> Outcome {
    routine(call)?;
    DONE
}

fn run(call: &mut Call) -> Outcome {
    routine(call)?(call)
}

/// The value of an argument, however it was passed.
fn value(call: &mut Call, position: usize) -> Result<f64, Fault> {
    match call.datum(position) {
        Datum::Real(value) => Ok(value),
        _ => element(call, position, 0),
    }
}

/// The element so many places after the one that was passed.
fn element(call: &mut Call, position: usize, places: usize) -> Result<f64, Fault> {
    let Datum::Int(word) = call.datum(position) else {
        return Err(NO_ROUTINE.into());
    };
    let Reference::Element { array, index } = Reference::decode(word as u64) else {
        return Err(NO_ROUTINE.into());
    };
    let bounds = call.state.array(array)?.bounds();
    let index = further_on(bounds, index, places).ok_or(Cause::Subscript)?;
    let word = call.state.word_at(Reference::Element { array, index })?;
    Ok(f64::from_bits(*word))
}

/// Routines see an array as FORTRAN does, with the first subscript changing fastest. An index
/// has the last one changing fastest.
fn further_on(bounds: &[Bound], index: usize, places: usize) -> Option<usize> {
    let mut stride: usize = bounds.iter().map(|bound| bound.count).product();
    let (mut carry, mut moved) = (places, 0);
    for &Bound { count, .. } in bounds {
        stride /= count;
        let subscript = index / stride % count + carry;
        moved += subscript % count * stride;
        carry = subscript / count;
    }
    (carry == 0).then_some(moved)
}

/// Prints one line each time that it is called.
fn list_elements(call: &mut Call) -> Outcome {
    let (count, done) = (value(call, 2)? as usize, call.state.progress.done);
    if done >= count {
        return DONE;
    }
    let places = done..count.min(done + PER_LINE);
    let fields = places.map(|places| element(call, 1, places).map(general));
    let line = fields.collect::<Result<String, _>>()?;
    let printer = &mut call.state.console.printer;
    printer.finish_line();
    printer.write(line.trim_end());
    printer.newline();
    call.state.burn(1000);
    call.state.progress.done += PER_LINE;
    Err(Trap::Again)
}

/// FORTRAN's G14.7.
fn general(value: f64) -> String {
    let decimal = Decimal::significant(value, 7);
    let sign = decimal.sign();
    match usize::try_from(decimal.point) {
        Ok(whole @ 0..=7) if !decimal.is_zero() => {
            let (before, after) = (decimal.whole(), decimal.fraction(7 - whole));
            format!("{:>10}    ", format!("{sign}{before:0>1}.{after}"))
        }
        _ => {
            let (digits, power) = (decimal.span(0, 7), exponent(decimal.point, 2));
            format!("{sign}0.{digits}{power}")
        }
    }
}
