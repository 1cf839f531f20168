//! Random files: FIELD, GET, PUT, LSET and RSET, and numbers as strings.

use super::files::number;
use crate::dialect::definitions::{Function, Keyword, Returns};
use crate::dialect::standard::functions::TEXT;
use crate::dialect::standard::terminal::text_place;
use crate::fault::{Cause, Fault};
use crate::runtime::files::{Field, Mode};
use crate::runtime::image::{left_justified, right_justified};
use crate::runtime::reference::Reference;
use crate::runtime::{Call, DONE, Datum, Native, Outcome, State, Text, Trap, arithmetic};
use crate::syntax::ast::{ExprKind, Stmt};
use crate::syntax::{Parsed, Parser};

const MOST_FIELDS: usize = 1024;
const HIGHEST_RECORD: i64 = 16_777_215;

pub const FIELD: Keyword = Keyword::new(
    "FIELD",
    "FIELD #c, width AS variable$, ...",
    "Makes string variables show consecutive parts of a random file's record.",
    |p| {
        let mut arguments = vec![number(p)?];
        while p.eat(',') {
            arguments.push(p.before(&["AS"], Parser::number_expression)?);
            p.expect_keyword("AS")?;
            arguments.push(text_place(p)?.wrap(ExprKind::Reference));
        }
        Ok(Stmt::native(field, arguments))
    },
);
pub const GET: Keyword = Keyword::new(
    "GET",
    "GET #c[, record]",
    "Reads a record of a random file into its fields: the one numbered, from 1, or the next.",
    |p| transfer(p, get),
);
pub const PUT: Keyword = Keyword::new(
    "PUT",
    "PUT #c[, record]",
    "Writes the fields as a record of a random file: the one numbered, from 1, or the next.",
    |p| transfer(p, put),
);
pub const LSET: Keyword = Keyword::new(
    "LSET",
    "LSET variable$ = value$",
    "Puts a string at the left of a field or variable, padded or cut to its length.",
    |p| justification(p, |call| set(call, left_justified)),
);
pub const RSET: Keyword = Keyword::new(
    "RSET",
    "RSET variable$ = value$",
    "Puts a string at the right of a field or variable, padded or cut to its length.",
    |p| {
        justification(p, |call| {
            set(call, |text, width| {
                right_justified(&text[..text.len().min(width)], width)
            })
        })
    },
);

pub const MKI: Function = Function::native(
    "MKI$",
    "MKI$(n)",
    "An integer as a string for a field.",
    make_integer,
)
.giving(Returns::Text);
pub const MKS: Function = Function::native(
    "MKS$",
    "MKS$(x)",
    "A real, to seven digits, as a string of 4 for a field.",
    |call| Ok(spelled(call, &(call.real(0) as f32).to_le_bytes())),
)
.giving(Returns::Text);
pub const MKD: Function = Function::native(
    "MKD$",
    "MKD$(x)",
    "A real as a string of 8 for a field.",
    |call| Ok(spelled(call, &call.real(0).to_le_bytes())),
)
.giving(Returns::Text);
pub const CVI: Function = Function::native(
    "CVI",
    "CVI(s$)",
    "The integer that MKI$ made into s$.",
    convert_integer,
)
.taking(TEXT)
.giving(Returns::Whole);
pub const CVS: Function = Function::native(
    "CVS",
    "CVS(s$)",
    "The real that MKS$ made into s$.",
    |call| real(call, f32::from_le_bytes(bytes(call)?).into()),
)
.taking(TEXT);
pub const CVD: Function = Function::native(
    "CVD",
    "CVD(s$)",
    "The real that MKD$ made into s$.",
    |call| real(call, f64::from_le_bytes(bytes(call)?)),
)
.taking(TEXT);

fn transfer(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    let mut arguments = vec![number(p)?];
    arguments.extend(p.eat(',').then(|| p.number_expression()).transpose()?);
    Ok(Stmt::native(run, arguments))
}

fn justification(p: &mut Parser, run: Native) -> Parsed<Stmt> {
    let variable = text_place(p)?.wrap(ExprKind::Reference);
    p.expect('=')?;
    Ok(Stmt::native(run, vec![variable, p.text_expression()?]))
}

fn reference(call: &Call, index: usize) -> Reference {
    Reference::decode(call.rounded(index) as u64)
}

fn field(call: &mut Call) -> Outcome {
    let (mut fields, mut offset) = (Vec::new(), 0);
    for index in (1..call.args.len()).step_by(2) {
        let width = call.within(index, 0, u16::MAX.into())?;
        fields.push(Field {
            variable: reference(call, index + 1),
            offset,
            width,
        });
        offset += width;
    }
    let number = call.channel();
    let file = call.state.file(number)?;
    file.require(Mode::Random)?;
    file.channel
        .fields
        .retain(|old| fields.iter().all(|new| new.variable != old.variable));
    if offset > file.channel.buffer.len() || file.channel.fields.len() + fields.len() > MOST_FIELDS
    {
        return Err(Cause::FieldOverflow.into());
    }
    file.channel.fields.extend(fields);
    show(call.state, number)
}

/// Gives each field's variable its part of the record.
fn show(state: &mut State, number: i64) -> Outcome {
    for field in state.file(number)?.channel.fields.clone() {
        let part = state.file(number)?.channel.buffer[field.offset..][..field.width].to_vec();
        state.burn(20);
        state.set_text_at(field.variable, part)?;
    }
    DONE
}

/// The record that a GET or PUT is for, counted from 0.
fn record_index(call: &mut Call) -> Result<u64, Fault> {
    let named = call.has(1).then(|| call.rounded(1));
    let file = call.state.file(call.channel())?;
    file.require(Mode::Random)?;
    match named {
        Some(number @ 1..=HIGHEST_RECORD) => Ok(number as u64 - 1),
        Some(_) => Err(Cause::BadRecord.into()),
        None => Ok(file.channel.position),
    }
}

fn get(call: &mut Call) -> Outcome {
    let (index, number) = (record_index(call)?, call.channel());
    let mut file = call.state.file(number)?;
    if index != file.channel.position {
        file.seek(index);
    }
    let record = file.record(index)?;
    let channel = file.channel;
    (channel.position, channel.history.exhausted) = (index + 1, record.is_none());
    let record: Text = record.unwrap_or_default().chars().collect();
    channel.buffer = left_justified(&record, channel.buffer.len())
        .chars()
        .collect();
    show(call.state, number)
}

/// A record past the end is reached by adding empty ones.
fn put(call: &mut Call) -> Outcome {
    let index = record_index(call)?;
    let is_first_call = call.state.progress.done == 0;
    let mut file = call.state.file(call.channel())?;
    file.require_writable()?;
    if is_first_call && index >= file.channel.records.length && !file.has_unsent_writes() {
        file.length()?;
    }
    let record = file.channel.buffer.iter().collect();
    match index.cmp(&file.channel.records.length) {
        std::cmp::Ordering::Less => file.overwrite(index, record)?,
        std::cmp::Ordering::Equal => file.append(record)?,
        std::cmp::Ordering::Greater => {
            file.append(String::new())?;
            call.state.progress.done = 1;
            return Err(Trap::Again);
        }
    }
    file.channel.position = index + 1;
    DONE
}

fn set(call: &mut Call, justify: fn(&[char], usize) -> String) -> Outcome {
    let variable = reference(call, 0);
    let field_in = |number| {
        Some((
            number,
            *call
                .state
                .files
                .get(number)?
                .fields
                .iter()
                .find(|field| field.variable == variable)?,
        ))
    };
    let Some((number, field)) = call.state.files.numbers().into_iter().find_map(field_in) else {
        let width = call.state.text_at(variable)?.len();
        call.state
            .set_text_at(variable, justify(call.text(1), width).chars().collect())?;
        return DONE;
    };
    let text = justify(call.text(1), field.width);
    call.state
        .file(number)?
        .channel
        .buffer
        .splice(field.offset..field.offset + field.width, text.chars());
    show(call.state, number)
}

fn spelled(call: &Call, bytes: &[u8]) -> Datum {
    Datum::Text(
        bytes
            .iter()
            .map(|&byte| call.state.dialect.rules.strings.charset.character(byte))
            .collect(),
    )
}

fn bytes<const N: usize>(call: &Call) -> Result<[u8; N], Fault> {
    let characters = call
        .text(0)
        .first_chunk::<N>()
        .ok_or_else(|| Cause::BadArgument.because("the string is too short"))?;
    Ok(characters.map(|c| call.state.dialect.rules.strings.charset.code(c)))
}

fn real(call: &mut Call, value: f64) -> Outcome {
    Ok(call
        .state
        .in_range(if value.is_nan() { 0.0 } else { value })?
        .into())
}

fn is_wide(call: &Call) -> bool {
    call.state.dialect.rules.numbers.integers == crate::dialect::rules::Integers::Wide
}

fn make_integer(call: &mut Call) -> Outcome {
    Ok(match is_wide(call) {
        true => spelled(call, &call.rounded(0).to_le_bytes()),
        false => spelled(
            call,
            &(arithmetic::narrow(call.real(0))? as i16).to_le_bytes(),
        ),
    })
}

fn convert_integer(call: &mut Call) -> Outcome {
    Ok(Datum::Int(if is_wide(call) {
        i64::from_le_bytes(bytes(call)?)
    } else {
        i16::from_le_bytes(bytes(call)?).into()
    }))
}
