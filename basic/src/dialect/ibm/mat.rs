//! The MAT statements.

use super::{files, print};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::mat::{self, numeric_array};
use crate::dialect::standard::terminal::{separator, terminal};
use crate::fault::Cause;
use crate::runtime::input::{read_data, retry};
use crate::runtime::print::{finish_line, newline};
use crate::runtime::{self, Call, DONE, Datum, Outcome, Trap, Type};
use crate::syntax::ast::{Elements, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub const MAT: Keyword = Keyword::new(
    "MAT",
    "MAT C = A, A+B, A-B, A*B, (k)*A, TRN(A), INV(A), ZER, CON, IDN;  MAT READ, INPUT, PRINT, PRINT USING line, GET 'file', PUT 'file', and arrays",
    "Works on whole numeric arrays, which must already be declared and of the right shape. Bounds in parentheses after ZER, CON, IDN or an array being read give it a new shape.",
    statement,
);

fn statement(p: &mut Parser) -> Parsed<Stmt> {
    match ["READ", "INPUT", "PRINT", "GET", "PUT"]
        .into_iter()
        .find(|word| p.eat_keyword(word))
    {
        Some("READ") => Ok(Stmt::on(
            ExprKind::DataCursor.at(p.position()),
            mat::fetches(p, numeric_array, read_data)?,
        )),
        Some("INPUT") => {
            let steps = p.list(|p| {
                numeric_array(p)
                    .and_then(|array| mat::trimmed(p, array))
                    .map(|array| Step::with(input, array))
            })?;
            Ok(Stmt::Steps {
                context: Vec::new(),
                steps,
            })
        }
        Some("PRINT") => Ok(Stmt::on(terminal(p), print_arrays(p)?)),
        Some("GET") => Ok(Stmt::on(
            files::for_reading(p)?,
            mat::fetches(p, numeric_array, files::get)?,
        )),
        Some(_) => Ok(Stmt::on(
            files::for_writing(p)?,
            mat::sends(p, numeric_array, files::put)?,
        )),
        None => {
            let target = numeric_array(p)?;
            p.expect('=')?;
            mat::assignment(p, target, true)
        }
    }
}

/// Two blank lines come before each array, and one between its rows.
fn print_arrays(p: &mut Parser) -> Parsed<Vec<Step>> {
    let image = p
        .eat_keyword("USING")
        .then(|| print::begin_image(p).and_then(|image| p.expect(',').map(|()| image)))
        .transpose()?;
    let mut steps = Vec::new();
    loop {
        let mut elements = Elements::new(numeric_array(p)?, |element| {
            Step::with(runtime::image::value, element)
        });
        let after = separator(p);
        elements.between_rows.push(Step::just(newline));
        if let Some(image) = &image {
            elements.before_row.push(image.clone());
            elements.after_row.push(Step::just(print::end_image));
        } else {
            elements.each = print::zone(
                vec![ExprKind::Element.at(elements.array.at)],
                after.or(Some(',')),
            );
            elements.after_row.push(Step::just(finish_line));
        }
        steps.extend([
            Step::just(finish_line),
            Step::just(newline),
            Step::just(newline),
            elements.step(),
        ]);
        if after.is_none() || p.at_end() {
            return Ok(steps);
        }
    }
}

/// A line holds the rest of a row, or part of it and a comma. `progress` counts the values.
fn input(call: &mut Call) -> Outcome {
    let (handle, state) = (call.array(0), &mut *call.state);
    let (grid, done) = (state.grid(handle)?, state.progress.done);
    let line = state.console.ask(if done == 0 { "? " } else { "?? " })?;
    let (row, column) = (done / grid.columns, done % grid.columns);
    let part = line.trim_end().strip_suffix(',');
    let count = part.map_or(grid.columns - column, |part| part.split(',').count());
    let values = match count > grid.columns - column {
        true => Err(Cause::BadReply.because("too many items for the row")),
        false => state.whole_reply(part.unwrap_or(&line), &vec![Type::Real; count]),
    };
    let values = values.map_err(|fault| retry(state, fault))?;
    for (element, value) in state.arrays.all[handle].words[grid.row(row)][column..]
        .iter_mut()
        .zip(values)
    {
        if let Datum::Real(value) = value {
            *element = value.to_bits();
        }
    }
    state.progress.done += count;
    if state.progress.done < grid.rows * grid.columns {
        Err(Trap::Again)
    } else {
        DONE
    }
}
