//! Typed replies: a short one is asked for more, and a bad one is typed again from the bad item.

use super::transfers::could_be_number;
use crate::fault::{Cause, Fault};
use crate::runtime::call::Exit;
use crate::runtime::input::{retry, wanted_types};
use crate::runtime::items::Item;
use crate::runtime::matrix::Grid;
use crate::runtime::reference::Reference;
use crate::runtime::{Call, DONE, Datum, Outcome, State, Trap, Type};

pub const PROMPT: &str = "? ";

/// A typed line, unless it is the STOP that ends the program.
fn reply(state: &mut State) -> Outcome<String> {
    let line = state.console.ask(PROMPT)?;
    let is_stop = line
        .get(..4)
        .is_some_and(|start| start.eq_ignore_ascii_case("STOP"));
    if is_stop {
        Err(Trap::Exit(Exit::Quietly))
    } else {
        Ok(line)
    }
}

/// Accepts the items of a line, up to a total.
fn accept(
    state: &mut State,
    line: &str,
    total: usize,
    type_of: impl Fn(usize) -> Type,
) -> Outcome<()> {
    state.burn(8 * line.len());
    let before = state.console.dialogue.accepted.len();
    for item in state.dialect.items.split(line) {
        let count = state.console.dialogue.accepted.len();
        if count == total {
            state.console.dialogue.accepted.truncate(before);
            return Err(retry(state, Cause::BadReply.because("too many items")));
        }
        let value = item.and_then(|item| value(state, &item, type_of(count)));
        let value = value.map_err(|fault| retry(state, Cause::BadReply.because(&fault.detail)))?;
        state.console.dialogue.accepted.push_back(value);
    }
    Ok(())
}

fn value(state: &mut State, item: &Item, ty: Type) -> Result<Datum, Fault> {
    if ty != Type::Text && !could_be_number(item) {
        return Err(Cause::BadReply.because("a number was expected"));
    }
    state.reply_value(item, ty)
}

/// A line of MAT INPUT without the `,&` that says there is more to come, if it has one.
fn continued(line: &str) -> Option<&str> {
    match line.trim_end().strip_suffix('&')?.trim_end() {
        "" => Some(""),
        items => items.strip_suffix(','),
    }
}

/// Gathers the values of an INPUT from the terminal.
pub fn ask(call: &mut Call) -> Outcome {
    if call.channel() != 0 {
        return DONE;
    }
    let (types, line) = (wanted_types(call), reply(call.state)?);
    let line = line.trim_end();
    if !line.is_empty() {
        let items = line.strip_suffix(',').unwrap_or(line);
        accept(call.state, items, types.len(), |index| types[index])?;
    }
    if call.state.console.dialogue.accepted.len() < types.len() {
        Err(Trap::Again)
    } else {
        DONE
    }
}

/// MAT INPUT from the terminal. The arguments are whether the last array may be cut short, and
/// the arrays. The values go straight into the arrays, and `progress` counts them.
pub fn ask_matrices(call: &mut Call) -> Outcome {
    let handles: Vec<_> = (1..call.args.len())
        .map(|index| call.array(index))
        .collect();
    let may_shrink = call.real(0) != 0.0;
    let state = &mut *call.state;
    let cells = Cells::new(state, &handles, may_shrink)?;
    let line = reply(state)?;
    let continued = continued(&line);
    let (text, done) = (continued.unwrap_or(&line), state.progress.done);
    let accepted = match text.trim() {
        "" => Ok(()),
        text => accept(state, text, cells.total - done, |index| {
            cells.place(done + index).1
        }),
    };
    for value in std::mem::take(&mut state.console.dialogue.accepted) {
        cells.store(state, value)?;
    }
    accepted?;
    match (state.progress.done, cells.vector) {
        (done, _) if continued.is_some() && done < cells.total => Err(Trap::Again),
        (done, Some((handle, before))) if done >= before => {
            state.input_count = done - before;
            state.trim(handle, &[(done - before) as i64])?;
            DONE
        }
        (done, _) if done < cells.total => Err(Trap::Again),
        _ => DONE,
    }
}

/// The elements of a list of arrays, in the order that they are typed.
struct Cells {
    grids: Vec<(usize, Type, Grid)>,
    total: usize,
    /// The last array, if it is a vector that takes however many are typed, and the count before it.
    vector: Option<(usize, usize)>,
}

impl Cells {
    fn new(state: &mut State, handles: &[usize], may_shrink: bool) -> Outcome<Self> {
        let mut cells = Self {
            grids: Vec::new(),
            total: 0,
            vector: None,
        };
        for (index, &handle) in handles.iter().enumerate() {
            let array = state.array(handle)?;
            let (ty, room) = (array.kind.ty, array.reserved as i64 - 1 + array.kind.base);
            if may_shrink && index + 1 == handles.len() && array.kind.rank == 1 {
                state.trim(handle, &[room])?;
                cells.vector = Some((handle, cells.total));
            }
            let grid = state.grid(handle)?;
            cells.total += grid.rows * grid.columns;
            cells.grids.push((handle, ty, grid));
        }
        Ok(cells)
    }

    /// The array, the type and the index of the element at a position in the whole list.
    fn place(&self, mut position: usize) -> (usize, Type, usize) {
        for &(handle, ty, grid) in &self.grids {
            if position < grid.rows * grid.columns {
                let index = grid.row(position / grid.columns).start + position % grid.columns;
                return (handle, ty, index);
            }
            position -= grid.rows * grid.columns;
        }
        (usize::MAX, Type::Real, 0)
    }

    fn store(&self, state: &mut State, value: Datum) -> Outcome<()> {
        let (array, _, index) = self.place(state.progress.done);
        let element = Reference::Element { array, index };
        match value {
            Datum::Text(text) => state.set_text_at(element, text)?,
            Datum::Real(value) => *state.word_at(element)? = value.to_bits(),
            Datum::Int(_) | Datum::Nothing => {}
        }
        state.progress.done += 1;
        Ok(())
    }
}
