//! READ, and INPUT from the terminal.

use super::items::{DataItem, Item};
use super::{Call, DONE, Datum, Outcome, Slot, State, Trap, Type, arithmetic};
use crate::fault::{Cause, Fault};

/// The next entry of the DATA table. The last argument is the program unit's cursor.
fn next_data(call: &mut Call) -> Outcome<DataItem> {
    let cursor = call
        .args
        .last()
        .and_then(|slot| slot.word())
        .ok_or(Cause::OutOfData)?;
    let position = call.state.int(cursor);
    match call.state.data.get(position as usize).cloned() {
        None | Some(DataItem::End) => {
            let previous = (position as usize)
                .checked_sub(1)
                .and_then(|index| call.state.data.get(index));
            Err(if matches!(previous, None | Some(DataItem::End)) {
                Cause::NoData
            } else {
                Cause::OutOfData
            }
            .into())
        }
        Some(item) => {
            call.state.set_int(cursor, position + 1);
            Ok(item)
        }
    }
}

/// A constant's value, or the routine that computes an expression.
pub fn read_data(call: &mut Call) -> Outcome {
    match next_data(call)? {
        DataItem::Constant(item) => Ok(call.state.item_value(&item, call.wanted)?),
        DataItem::Computed(routine) => Ok(Datum::Int(routine.into())),
        DataItem::End => Err(Cause::OutOfData.into()),
    }
}

impl State {
    /// A typed item as a value, or why the user must type it again.
    pub fn reply_value(&mut self, item: &Item, ty: Type) -> Result<Datum, Fault> {
        let refuse = |why: &str| Err(Cause::BadReply.because(why));
        let rules = &self.dialect.rules;
        match self.dialect.items.value(item, ty) {
            None if ty == Type::Text => refuse("a string needs quotes"),
            None => refuse("a number was expected"),
            Some(Datum::Real(value)) if value.abs() > rules.numbers.largest => refuse("overflow"),
            Some(Datum::Real(value)) if ty == Type::Int && arithmetic::to_int(value).is_err() => {
                refuse("integer overflow")
            }
            Some(Datum::Real(value)) => Ok(self.in_range(value)?.into()),
            Some(Datum::Text(text)) => match rules.strings.stored(text) {
                text if text.len() > rules.strings.longest => refuse("a string is too long"),
                text => Ok(Datum::Text(text)),
            },
            Some(other) => Ok(other),
        }
    }

    /// The values of a reply that must have exactly one good item for each type.
    pub fn whole_reply(&mut self, line: &str, types: &[Type]) -> Result<Vec<Datum>, Fault> {
        self.burn(line.len() * 8);
        let items = self
            .dialect
            .items
            .split(line)
            .collect::<Result<Vec<_>, _>>();
        let items = items.map_err(|fault| Cause::BadReply.because(fault))?;
        if items.len() != types.len() {
            let (wanted, given) = (types.len(), items.len());
            return Err(Cause::BadReply.because(format!("{wanted} items wanted, {given} given")));
        }
        items
            .iter()
            .zip(types)
            .map(|(item, &ty)| self.reply_value(item, ty))
            .collect()
    }
}

/// The types of an INPUT's variables, which follow its channel and its prompt.
pub fn wanted_types(call: &Call) -> Vec<Type> {
    call.args.iter().skip(2).copied().map(Slot::ty).collect()
}

/// Asks until one reply suits the whole list, so that a bad one assigns nothing.
pub fn ask_whole(call: &mut Call) -> Outcome {
    ask_whole_within(call, usize::MAX)
}

pub fn ask_whole_within(call: &mut Call, longest: usize) -> Outcome {
    let (prompt, types) = (call.string(1), wanted_types(call));
    let line = call.state.console.ask(&prompt)?;
    let values = match line.chars().count() {
        length if length > longest => Err(Cause::BadReply.because("it is too long")),
        _ => call.state.whole_reply(&line, &types),
    };
    match values {
        Ok(values) => call.state.console.dialogue.accepted = values.into(),
        Err(fault) => return Err(retry(call.state, fault)),
    }
    DONE
}

/// Reports a bad reply, and has the native ask again.
pub fn retry(state: &mut State, fault: Fault) -> Trap {
    state.warn(fault);
    Trap::Again
}

/// The next value of the accepted reply.
pub fn take_accepted(call: &mut Call) -> Outcome {
    Ok(call
        .state
        .console
        .dialogue
        .accepted
        .pop_front()
        .ok_or(Cause::OutOfData)?)
}
