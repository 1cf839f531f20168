//! READ, INPUT and BACKSPACE. A file's place is a line, and a count of its items already read.

use super::files::{AFTER_CHANNEL, checked, start_reading};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{channel, channel_or_terminal, fetches};
use crate::runtime::files::{Mode, OpenFile};
use crate::runtime::items::Item;
use crate::runtime::{Call, DONE, Outcome, Trap, input};
use crate::syntax::ast::{ExprKind, Step, Stmt};

pub const READ: Keyword = Keyword::new(
    "READ",
    "READ [#f,] variable, ...",
    "Gives each variable the next DATA item, or the next item of a file whose lines are numbered. Past a file's end it gives 0.",
    |p| {
        let context = vec![
            channel_or_terminal(p, AFTER_CHANNEL)?,
            ExprKind::DataCursor.at(p.position()),
        ];
        Ok(Stmt::Steps {
            context,
            steps: fetches(p, |call| {
                if call.channel() == 0 {
                    input::read_data(call)
                } else {
                    file_item(call, false)
                }
            })?,
        })
    },
);
pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT [#f,] variable, ...",
    "Takes numbers from the terminal, or from a file whose lines are not numbered. What is left of the last line is dropped.",
    |p| {
        let file = channel_or_terminal(p, AFTER_CHANNEL)?;
        let mut steps = fetches(p, |call| {
            if call.channel() == 0 {
                card_item(call)
            } else {
                file_item(call, true)
            }
        })?;
        steps.push(Step::just(drop_rest));
        Ok(Stmt::on(file, steps))
    },
);
pub const BACKSPACE: Keyword = Keyword::new(
    "BACKSPACE",
    "BACKSPACE #f",
    "Readies a file for reading, one item back after READ or WRITE, or one line back after INPUT or PRINT.",
    |p| Ok(Stmt::native(backspace, vec![channel(p)?])),
);

/// The number that starts a line, and its length.
pub fn leading_number(line: &str) -> (u32, usize) {
    let text = line.trim_start();
    let digits = text
        .find(|c: char| !c.is_ascii_digit())
        .unwrap_or(text.len());
    (
        text[..digits].parse().unwrap_or(0),
        line.len() - text.len() + digits,
    )
}

/// The items of a line, each with the position after its delimiter.
fn items(line: &str, delimiter: char) -> impl Iterator<Item = (&str, usize)> {
    let mut end = 0;
    let pieces = line.split_inclusive(delimiter).map(move |piece| {
        end += piece.len();
        (piece.strip_suffix(delimiter).unwrap_or(piece).trim(), end)
    });
    pieces.filter(|(item, _)| !item.is_empty())
}

/// The line at the file's place: its number, unless lines are taken as they are, and its items.
fn line(file: &mut OpenFile, by_line: bool) -> Outcome<Option<(u32, String)>> {
    Ok(file
        .record(file.channel.position)?
        .map(|record| match by_line {
            true => (0, record),
            false => {
                let (number, length) = leading_number(&record);
                (
                    number,
                    record[length..]
                        .strip_prefix(' ')
                        .unwrap_or(&record[length..])
                        .to_owned(),
                )
            }
        }))
}

/// The next item, without taking it: its line's number, its text and the position after it.
fn peek(file: &mut OpenFile, by_line: bool) -> Outcome<Option<(u32, String, usize)>> {
    let Some((number, text)) = line(file, by_line)? else {
        return Ok(None);
    };
    if let Some((item, end)) =
        items(&text, file.channel.delimiter).nth(file.channel.history.items_read)
    {
        return Ok(Some((number, item.to_owned(), end)));
    }
    (file.channel.position, file.channel.history.items_read) = (file.channel.position + 1, 0);
    Err(Trap::Again)
}

fn number(call: &mut Call, text: String) -> Outcome {
    Ok(call.state.item_value(
        &Item {
            text,
            quoted: false,
        },
        call.wanted,
    )?)
}

fn file_item(call: &mut Call, by_line: bool) -> Outcome {
    let mut file = checked(call)?;
    file.require(Mode::Read)?;
    let next = peek(&mut file, by_line)?;
    let history = &mut file.channel.history;
    (history.by_line, history.exhausted) = (by_line, next.is_none());
    let Some((label, text, end)) = next else {
        return Ok(0.0.into());
    };
    history.lines += u64::from(history.items_read == 0);
    (
        history.items_read,
        history.label,
        file.channel.printer.column,
    ) = (history.items_read + 1, label, end);
    number(call, text)
}

fn card_item(call: &mut Call) -> Outcome {
    let console = &mut call.state.console;
    let card = console
        .dialogue
        .rest
        .take()
        .map_or_else(|| console.ask("? "), Ok)?;
    let (item, end) = items(&card, console.delimiter).next().ok_or(Trap::Again)?;
    console.dialogue.rest = Some(card[end..].to_owned());
    call.state.burn(card.len() / 8);
    number(call, item.to_owned())
}

fn drop_rest(call: &mut Call) -> Outcome {
    if call.channel() == 0 {
        call.state.console.dialogue.rest = None;
        return DONE;
    }
    let channel = checked(call)?.channel;
    channel.position += u64::from(std::mem::take(&mut channel.history.items_read) > 0);
    channel.printer.column = 0;
    DONE
}

pub fn ran_out(call: &mut Call) -> Outcome {
    Ok(checked(call)?.channel.history.exhausted.into())
}

pub fn has_more(call: &mut Call) -> Outcome {
    let mut file = checked(call)?;
    let by_line = file.channel.history.by_line;
    Ok((file.channel.mode == Mode::Write || peek(&mut file, by_line)?.is_some()).into())
}

/// `progress` records that the place has gone back a line, and is to go to that line's last item.
fn backspace(call: &mut Call) -> Outcome {
    let seeks_last_item = call.state.progress.done > 0;
    let mut file = checked(call)?;
    start_reading(&mut file)?;
    let (by_line, items_read) = (
        file.channel.history.by_line,
        file.channel.history.items_read,
    );
    if seeks_last_item {
        let text = line(&mut file, false)?.unwrap_or_default().1;
        let count = items(&text, file.channel.delimiter).count();
        if count > 0 || file.channel.position == 0 {
            file.channel.history.items_read = count.saturating_sub(1);
            return DONE;
        }
    } else if items_read > 0 {
        file.channel.history.items_read = if by_line { 0 } else { items_read - 1 };
        return DONE;
    }
    file.channel.position = file.channel.position.saturating_sub(1);
    call.state.progress.done = 1;
    if by_line { DONE } else { Err(Trap::Again) }
}
