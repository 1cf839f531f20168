//! CALL, and the table of built-in routines that stands in for machine code.

use crate::dialect::definitions::Keyword;
use crate::fault::{Cause, Fault};
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::reference::Reference;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, Trap};
use crate::syntax::ast::{Expr, ExprKind, Stmt};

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
    |p| {
        let mut arguments = p.parenthesised(|p| p.list(|p| p.expression()))?.into_iter();
        let number = arguments.next();
        Ok(Stmt::native(
            dispatch,
            number
                .into_iter()
                .chain(arguments.map(by_reference))
                .collect(),
        ))
    },
);

/// An element goes by reference, and anything else by value.
fn by_reference(argument: Expr) -> Expr {
    let is_element = matches!(&argument.kind, ExprKind::Name(name, subscripts) if !subscripts.is_empty() && name.text.len() == 1);
    if is_element {
        argument.wrap(ExprKind::Reference)
    } else {
        argument
    }
}

fn dispatch(call: &mut Call) -> Outcome {
    let routine = usize::try_from(call.truncated(0).saturating_sub(1))
        .ok()
        .and_then(|index| TABLE.get(index));
    routine.ok_or(NO_ROUTINE)?(call)
}

/// An argument's value, or the value so many elements after it.
fn argument(call: &mut Call, position: usize, offset: usize) -> Result<f64, Fault> {
    match call.datum(position) {
        Datum::Real(value) if offset == 0 => Ok(value),
        Datum::Int(word)
            if let Reference::Element { array, index } = Reference::decode(word as u64) =>
        {
            call.state
                .word_at(Reference::Element {
                    array,
                    index: index + offset,
                })
                .map(|word| f64::from_bits(*word))
        }
        _ => Err(NO_ROUTINE.into()),
    }
}

fn list_elements(call: &mut Call) -> Outcome {
    let (count, done) = (argument(call, 2, 0)? as usize, call.state.progress.done);
    if done >= count {
        return DONE;
    }
    let fields =
        (done..count.min(done + PER_LINE)).map(|offset| argument(call, 1, offset).map(general));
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
        Ok(whole @ 0..=7) if !decimal.is_zero() => format!(
            "{:>10}    ",
            format!(
                "{sign}{:0>1}.{}",
                decimal.whole(),
                decimal.fraction(7 - whole)
            )
        ),
        _ => format!(
            "{sign}0.{}{}",
            decimal.span(0, 7),
            exponent(decimal.point, 2)
        ),
    }
}
