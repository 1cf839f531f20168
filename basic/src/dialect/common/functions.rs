//! The functions that several traditions spell alike, and the terminal's and the clock's.

use crate::dialect::definitions::{Body, Function, Param, Returns};
use crate::dialect::standard::functions::{CHANNEL, NONE, OPTIONAL_NUMBER, TEXT};
use crate::dialect::{microsoft, os3};
use crate::fault::Cause;
use crate::runtime::files::Mode;
use crate::runtime::{Call, Datum, Native, Outcome, Trap, clock, random};

/// Stands alone among the typed keys once INKEY$ has reported that there are none.
const FOUND_EMPTY: char = '\0';

pub const RND: Function = Function::native(
    "RND",
    "RND  or  RND(x)",
    "A random number between 0 and 1. A negative x starts the sequence that x fixes. RND(0) repeats the last number, unless it is the only form that the program has used.",
    rnd,
)
.taking(OPTIONAL_NUMBER);
/// RND on the time-sharing systems, whose argument is a dummy.
pub static FRESH_RND: Function = Function {
    body: Body::Native(random::next),
    ..RND
};
pub const POS: Function = Function::native("POS", "POS(0)  or  POS(s$, t$[, p])", "The column that the next character goes in, or the position of the first t$ in s$ at or after p.", |call| {
    if call.has(1) { os3::functions::position(call) } else { Ok((call.state.console.printer.column + 1).into()) }
})
.taking(&[&[Param::Number], &[Param::Text, Param::Text], &[Param::Text, Param::Text, Param::Number]]);
pub const LOC: Function = Function::native(
    "LOC",
    "LOC(c)",
    "After OPEN, the record or line last used. After FILE, the next record, counted from 0.",
    |call| by_opening(call, os3::files::position, microsoft::files::position),
)
.taking(CHANNEL);
pub const LOF: Function = Function::native(
    "LOF",
    "LOF(c)",
    "The length of the file: in characters after OPEN, in records after FILE.",
    |call| by_opening(call, os3::files::length, microsoft::files::length),
)
.taking(CHANNEL);
pub const PI: Function = Function::native(
    "PI",
    "PI",
    "3.141593, unless the program has a variable of this name.",
    |_| Ok(std::f64::consts::PI.into()),
)
.taking(NONE);
pub const USR: Function = Function::native(
    "USR$",
    "USR$",
    "Your user-id, padded to at least six characters.",
    |call| Ok(format!("{:6}", call.state.settings.user).into()),
)
.taking(NONE)
.giving(Returns::Text);
pub const DATE: Function = Function::native(
    "DATE$",
    "DATE$  or  DATE$(0)",
    "The date, as mm-dd-yyyy.",
    |call| clock::formatted(call, "%m-%d-%Y"),
)
.taking(OPTIONAL_NUMBER)
.giving(Returns::Text);
pub const TIMER: Function = Function::native(
    "TIMER",
    "TIMER",
    "The seconds since midnight.",
    clock::seconds_since_midnight,
)
.taking(NONE);
pub const TIM: Function = Function::native(
    "TIM",
    "TIM  or  TIM(n)",
    "The CPU seconds used; or for n from 0 to 4 the minute, hour, day of the year, year or second.",
    time_part,
)
.taking(OPTIONAL_NUMBER);
pub const INKEY: Function = Function::native(
    "INKEY$",
    "INKEY$",
    "The next typed character. Typing goes a line at a time: with none left it is empty once, and then waits for Enter.",
    poll_key,
)
.taking(NONE)
.giving(Returns::Text);
pub const INPUT: Function = Function::native(
    "INPUT$",
    "INPUT$(n[, #c])",
    "The next n typed characters, once Enter is pressed, or the next n of a file.",
    |call| match (call.within(0, 1, 255)?, call.has(1)) {
        (count, false) => keys(call, count),
        (count, true) => file_characters(call, count),
    },
)
.taking(&[&[Param::Number], &[Param::Number, Param::Channel]])
.giving(Returns::Text);
pub const FRE: Function = Function::native(
    "FRE",
    "FRE(x)",
    "The bytes of memory that the program may still use.",
    |call| Ok(call.state.memory.free().into()),
)
.taking(&[&[Param::Any]]);
pub const NUM_TEXT: Function =
    Function::native("NUM$", "NUM$(x)", "x as PRINT shows it.", |call| {
        Ok((call.state.printed(&call.datum(0)) + " ").into())
    })
    .giving(Returns::Text);
pub const LTRIM: Function = Function::native(
    "LTRIM$",
    "LTRIM$(s$)",
    "s$ without its leading blanks.",
    |call| Ok(call.string(0).trim_start_matches(' ').into()),
)
.taking(TEXT)
.giving(Returns::Text);
pub const RTRIM: Function = Function::native(
    "RTRIM$",
    "RTRIM$(s$)",
    "s$ without its trailing blanks.",
    |call| Ok(call.string(0).trim_end_matches(' ').into()),
)
.taking(TEXT)
.giving(Returns::Text);

fn rnd(call: &mut Call) -> Outcome {
    let is_dummy = call.has(0) && call.real(0) == 0.0 && !call.state.random.has_drawn;
    if is_dummy {
        random::next(call)
    } else {
        microsoft::data::random(call)
    }
}

fn by_opening(call: &mut Call, after_file: Native, after_open: Native) -> Outcome {
    let is_update = call
        .state
        .files
        .get(call.channel())
        .is_some_and(|channel| channel.mode == Mode::Update);
    if is_update {
        after_file(call)
    } else {
        after_open(call)
    }
}

fn time_part(call: &mut Call) -> Outcome {
    if !call.has(0) {
        return clock::cpu_seconds(call);
    }
    let (part, now) = (call.within(0, 0, 4)?, call.state.now()?);
    let parts = [
        now.minute().into(),
        now.hour().into(),
        now.day_of_year(),
        now.year() % 100,
        now.second().into(),
    ];
    Ok(Datum::Int(parts[part].into()))
}

/// Being empty once lets a loop that drains the keyboard end, and waiting spares one that polls it.
pub fn poll_key(call: &mut Call) -> Outcome {
    let console = &mut call.state.console;
    if console.keys.is_empty() {
        console.keys.push_back(FOUND_EMPTY);
        return Ok(Datum::Text(Vec::new()));
    }
    keys(call, 1)
}

/// A line of a file ends in a carriage return and a line feed.
fn file_characters(call: &mut Call, count: usize) -> Outcome {
    let mut file = call.state.file(call.rounded(1))?;
    file.require(Mode::Read)?;
    let mut text = file.channel.rest.clone().unwrap_or_default();
    if file.channel.rest.is_some() && !text.ends_with('\n') {
        text += "\r\n";
    }
    let Some((end, last)) = text.char_indices().nth(count - 1) else {
        let record = file.next_record()?.ok_or(Cause::EndOfFile)?;
        file.channel.rest = Some(text + &record + "\r\n");
        return Err(Trap::Again);
    };
    let rest = text.split_off(end + last.len_utf8());
    let work = rest.len();
    file.channel.rest = Some(rest).filter(|rest| !rest.is_empty());
    call.state.burn(work);
    Ok(text.into())
}

/// An empty line is one carriage return; any other is just its characters.
fn keys(call: &mut Call, count: usize) -> Outcome {
    let console = &mut call.state.console;
    if console.keys.len() < count || console.keys.front() == Some(&FOUND_EMPTY) {
        let line = console.ask("")?;
        console.keys.retain(|&key| key != FOUND_EMPTY);
        let typed = if line.is_empty() { "\r" } else { &line };
        console
            .keys
            .extend(typed.chars().filter(|&key| key != FOUND_EMPTY));
        return Err(Trap::Again);
    }
    Ok(Datum::Text(console.keys.drain(..count).collect()))
}
