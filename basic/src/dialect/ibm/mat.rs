//! The MAT statements.

use super::{files, print};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::mat::{self, numeric_array};
use crate::dialect::standard::nothing;
use crate::dialect::standard::terminal::{separator, terminal};
use crate::fault::{Cause, Fault};
use crate::runtime::input::{read_data, retry};
use crate::runtime::print::{finish_line, newline};
use crate::runtime::{self, Call, DONE, Datum, Native, Outcome, State, Trap, Type};
use crate::syntax::ast::{Elements, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const SYNTAX: &str = "MAT C = A*B  or  MAT READ, INPUT, PRINT [USING], GET or PUT ...";
const SUMMARY: &str = "Works on whole numeric arrays, which must already be declared and of the \
    right shape. C may be given A, A+B, A-B, A*B, (k)*A, TRN(A), INV(A), ZER, CON or IDN. Bounds \
    in parentheses after ZER, CON, IDN or an array being read give it a new shape.";

/// MAT, in a form that stores so many digits.
pub const fn statement<const DIGITS: usize>() -> Keyword {
    Keyword::new("MAT", SYNTAX, SUMMARY, |p| parse(p, files::put::<DIGITS>))
}

fn parse(p: &mut Parser, put: Native) -> Parsed<Stmt> {
    let verbs = ["READ", "INPUT", "PRINT USING", "PRINT", "GET", "PUT"];
    let (context, steps) = match verbs.into_iter().find(|verb| p.eat_keyword(verb)) {
        Some("READ") => (
            ExprKind::DataCursor.at(p.position()),
            mat::fetches(p, numeric_array, read_data)?,
        ),
        Some("INPUT") => (terminal(p), p.list(input_array)?),
        Some("PRINT USING") => (terminal(p), print_using(p)?),
        Some("PRINT") => (terminal(p), print_in_zones(p)?),
        Some("GET") => (
            files::for_reading(p)?,
            mat::fetches(p, numeric_array, files::get)?,
        ),
        Some(_) => (files::for_writing(p)?, mat::sends(p, numeric_array, put)?),
        None => return assignment(p),
    };
    Ok(Stmt::on(context, steps))
}

fn assignment(p: &mut Parser) -> Parsed<Stmt> {
    let target = numeric_array(p)?;
    p.expect('=')?;
    mat::assignment(p, target, true)
}

/// Two blank lines come before each array, and one between its rows.
fn spaced(mut elements: Elements) -> [Step; 4] {
    elements.between_rows.push(Step::just(newline));
    [
        Step::just(finish_line),
        Step::just(newline),
        Step::just(newline),
        elements.step(),
    ]
}

fn print_in_zones(p: &mut Parser) -> Parsed<Vec<Step>> {
    let mut steps = Vec::new();
    loop {
        let (array, after) = (numeric_array(p)?, separator(p));
        let element = ExprKind::Element.at(array.at);
        steps.extend(spaced(Elements {
            each: print::zone(vec![element], after.or(Some(','))),
            after_row: vec![Step::just(finish_line)],
            ..Elements::new(array, |_| Step::just(nothing))
        }));
        if after.is_none() || p.at_end() {
            return Ok(steps);
        }
    }
}

/// Each row starts the image afresh.
fn print_using(p: &mut Parser) -> Parsed<Vec<Step>> {
    let image = print::image_line(p)?;
    p.expect(',')?;
    let rows = |array| Elements {
        before_row: vec![image.clone()],
        after_row: vec![Step::just(print::end_image)],
        ..Elements::new(array, |element| Step::with(runtime::image::value, element))
    };
    Ok(p.list(numeric_array)?
        .into_iter()
        .map(rows)
        .flat_map(spaced)
        .collect())
}

fn input_array(p: &mut Parser) -> Parsed<Step> {
    let array = numeric_array(p)?;
    Ok(Step::with(input, mat::trimmed(p, array)?))
}

/// Takes one typed line. `progress` counts the values that the array has been given.
fn input(call: &mut Call) -> Outcome {
    let (handle, state) = (call.array(1), &mut *call.state);
    let (grid, done) = (state.grid(handle)?, state.progress.done);
    let (row, column) = (done / grid.columns, done % grid.columns);
    let line = state.console.ask(if done == 0 { "? " } else { "?? " })?;
    let values =
        row_reply(state, &line, grid.columns - column).map_err(|fault| retry(state, fault))?;
    state.progress.done += values.len();
    let elements = &mut state.arrays.all[handle].words[grid.row(row)][column..];
    for (element, value) in elements.iter_mut().zip(values) {
        if let Datum::Real(value) = value {
            *element = value.to_bits();
        }
    }
    if state.progress.done < grid.rows * grid.columns {
        Err(Trap::Again)
    } else {
        DONE
    }
}

/// A line holds all that its row still wants, or fewer values and a final comma.
fn row_reply(state: &mut State, line: &str, wanted: usize) -> Result<Vec<Datum>, Fault> {
    let (items, count) = match line.trim_end().strip_suffix(',') {
        Some(part) => (part, part.split(',').count()),
        None => return state.whole_reply(line, &vec![Type::Real; wanted]),
    };
    if count >= wanted {
        return Err(Cause::BadReply.because("a comma follows the end of the row"));
    }
    state.whole_reply(items, &vec![Type::Real; count])
}
