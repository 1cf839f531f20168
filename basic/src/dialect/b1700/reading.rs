//! READ, INPUT and BACKSPACE. A file's place is a line, and a count of its items already read.

use super::files::start_reading;
use super::lines::DataLine;
use super::slots::{AFTER_DESIGNATOR, designated};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::{channel, channel_or_terminal, fetches};
use crate::fault::Cause;
use crate::runtime::files::{Mode, OpenFile};
use crate::runtime::items::Item;
use crate::runtime::{Call, DONE, Outcome, Trap, input};
use crate::syntax::ast::{ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

/// How much of a bad item a message repeats.
const QUOTED_LENGTH: usize = 20;

pub const READ: Keyword = Keyword::new(
    "READ",
    "READ [#f,] variable, ...",
    "Gives each variable the next DATA item, or the next item of a file whose lines are numbered. Past a file's end it gives 0.",
    read_statement,
);
pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT [#f,] variable, ...",
    "Takes numbers from the terminal, or from a file whose lines are not numbered. What is left of the last line is dropped.",
    input_statement,
);
pub const BACKSPACE: Keyword = Keyword::new(
    "BACKSPACE",
    "BACKSPACE #f",
    "Readies a file for reading, one item back after READ or WRITE, or one line back after INPUT or PRINT.",
    |p| Ok(Stmt::native(backspace, vec![channel(p)?])),
);

fn read_statement(p: &mut Parser) -> Parsed<Stmt> {
    let file = channel_or_terminal(p, AFTER_DESIGNATOR)?;
    Ok(Stmt::Steps {
        context: vec![file, ExprKind::DataCursor.at(p.position())],
        steps: fetches(p, read_item)?,
    })
}

fn input_statement(p: &mut Parser) -> Parsed<Stmt> {
    let file = channel_or_terminal(p, AFTER_DESIGNATOR)?;
    let mut steps = fetches(p, input_item)?;
    steps.push(Step::just(drop_rest));
    Ok(Stmt::on(file, steps))
}

fn read_item(call: &mut Call) -> Outcome {
    match call.channel() {
        0 => input::read_data(call),
        _ => file_item(call, false),
    }
}

fn input_item(call: &mut Call) -> Outcome {
    match call.channel() {
        0 => card_item(call),
        _ => file_item(call, true),
    }
}

/// The line at the file's place, as INPUT sees it if `by_line` and otherwise as READ does.
fn current_line(file: &mut OpenFile, by_line: bool) -> Outcome<Option<DataLine>> {
    let record = file.record(file.channel.position)?;
    Ok(record.map(|record| match by_line {
        true => DataLine::plain(record),
        false => DataLine::numbered(&record),
    }))
}

/// The next item and its line, without taking it. A line with no more is passed over.
fn peek(file: &mut OpenFile, by_line: bool) -> Outcome<Option<(String, DataLine)>> {
    let Some(line) = current_line(file, by_line)? else {
        return Ok(None);
    };
    let channel = &mut *file.channel;
    let span = line
        .spans(channel.delimiter)
        .nth(channel.history.items_read);
    if let Some(span) = span {
        return Ok(Some((line.item(span, channel.delimiter).to_owned(), line)));
    }
    channel.position += 1;
    channel.history.items_read = 0;
    Err(Trap::Again)
}

/// Puts the file's place after so many items of its current line.
fn settle(file: &mut OpenFile, line: &DataLine, items: usize) {
    let channel = &mut *file.channel;
    channel.history.items_read = items;
    channel.history.label = line.number;
    channel.printer.column = line.position_after(items, channel.delimiter);
}

fn number(call: &mut Call, text: String) -> Outcome {
    if (call.state.dialect.items.number)(&text).is_none() {
        let start: String = text.chars().take(QUOTED_LENGTH).collect();
        return Err(Cause::WrongItem
            .because(format!("{start:?} is not a number"))
            .into());
    }
    let item = Item {
        text,
        quoted: false,
    };
    Ok(call.state.item_value(&item, call.wanted)?)
}

fn file_item(call: &mut Call, by_line: bool) -> Outcome {
    let mut file = designated(call)?;
    if file.channel.mode != Mode::Read {
        return Err(Cause::FileMode
            .because("RESTORE or BACKSPACE must come first")
            .into());
    }
    // The rest of a line is seen as its start was.
    let history = &mut file.channel.history;
    if history.items_read == 0 {
        history.by_line = by_line;
    }
    let view = history.by_line;
    let next = peek(&mut file, view)?;
    let history = &mut file.channel.history;
    history.exhausted = next.is_none();
    let Some((text, line)) = next else {
        return Ok(0.0.into());
    };
    history.lines += u64::from(history.items_read == 0);
    let items = history.items_read + 1;
    settle(&mut file, &line, items);
    number(call, text)
}

fn card_item(call: &mut Call) -> Outcome {
    let console = &mut call.state.console;
    let card = DataLine::plain(match console.dialogue.rest.take() {
        Some(rest) => rest,
        None => console.ask("? ")?,
    });
    let span = card.spans(console.delimiter).next().ok_or(Trap::Again)?;
    console.dialogue.rest = Some(card.text[span.end..].to_owned());
    let text = card.item(span, console.delimiter).to_owned();
    call.state.burn(card.text.len() / 8);
    number(call, text)
}

/// Ends an INPUT, whose successor starts on a new line.
fn drop_rest(call: &mut Call) -> Outcome {
    if call.channel() == 0 {
        call.state.console.dialogue.rest = None;
        return DONE;
    }
    let channel = designated(call)?.channel;
    channel.position += u64::from(std::mem::take(&mut channel.history.items_read) > 0);
    channel.history.by_line = true;
    channel.printer.column = 0;
    DONE
}

pub fn ran_out(call: &mut Call) -> Outcome {
    Ok(designated(call)?.channel.history.exhausted.into())
}

pub fn has_more(call: &mut Call) -> Outcome {
    let mut file = designated(call)?;
    if file.channel.mode == Mode::Write {
        return Ok(true.into());
    }
    // Until a transfer shows that the lines are numbered, a number alone on one may be data.
    let history = &file.channel.history;
    let is_untouched = history.lines == 0 && history.items_read == 0 && !history.changed;
    let by_line = history.by_line || is_untouched;
    Ok(peek(&mut file, by_line)?.is_some().into())
}

/// `progress` records that the place has gone back a line, to the end of that line.
fn backspace(call: &mut Call) -> Outcome {
    let is_at_line_end = call.state.progress.done > 0;
    let mut file = designated(call)?;
    start_reading(&mut file)?;
    let (by_line, items_read) = (
        file.channel.history.by_line,
        file.channel.history.items_read,
    );
    if is_at_line_end || items_read > 0 {
        let line = current_line(&mut file, by_line)?.unwrap_or_default();
        let items = match is_at_line_end {
            true => line.spans(file.channel.delimiter).count(),
            false => items_read,
        };
        if by_line || items > 0 || file.channel.position == 0 {
            settle(
                &mut file,
                &line,
                if by_line { 0 } else { items.saturating_sub(1) },
            );
            return DONE;
        }
    }
    file.channel.position = file.channel.position.saturating_sub(1);
    call.state.progress.done = 1;
    Err(Trap::Again)
}
