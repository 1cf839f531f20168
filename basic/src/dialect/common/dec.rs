//! What only DEC's BASICs have.

use super::hp;
use crate::dialect::definitions::{Function, Keyword, Param, Returns};
use crate::runtime::{Call, Datum, Outcome, clock, strings};
use crate::syntax::ast::Stmt;

const TEXT_AND_NUMBER: &[&[Param]] = &[&[Param::Text, Param::Number]];

pub const SLEEP: Keyword = Keyword::new(
    "SLEEP",
    "SLEEP seconds",
    "Has no effect: the program goes on at once.",
    |p| p.number_expression().map(|_| Stmt::Nothing),
);

pub const RIGHT: Function = Function::native(
    "RIGHT",
    "RIGHT(s$, p)",
    "The characters of s$ from position p on.",
    strings::segment,
)
.taking(TEXT_AND_NUMBER)
.giving(Returns::Text);
pub const CVT: Function = Function::native(
    "CVT$$",
    "CVT$$(s$, n)",
    "s$ edited as the sum n says: 2 drops blanks, 4 line ends, 8 leading blanks, 16 repeated blanks and 128 trailing blanks; 32 makes capitals.",
    edit,
)
.taking(TEXT_AND_NUMBER)
.giving(Returns::Text);
pub const NUM1: Function = Function::native(
    "NUM1$",
    "NUM1$(x)",
    "x as PRINT shows it, with no blanks.",
    hp::to_text,
)
.giving(Returns::Text);
pub const TIME: Function = Function::native(
    "TIME",
    "TIME(0)  or  TIME(1)",
    "The seconds since midnight, or the CPU time used in tenths of a second.",
    time,
);

fn time(call: &mut Call) -> Outcome {
    if call.within(0, 0, 1)? == 0 {
        return clock::seconds_since_midnight(call);
    }
    Ok(match clock::cpu_seconds(call)? {
        Datum::Real(seconds) => (seconds * 10.0).floor().into(),
        other => other,
    })
}

fn edit(call: &mut Call) -> Outcome {
    let (mut text, edits) = (call.text(0).to_vec(), call.rounded(1));
    call.state.burn(4 * text.len());
    let asks = |bit: i64| edits & bit != 0;
    let is_blank = |c: &char| matches!(c, ' ' | '\t');
    let is_line_end = |c: &char| "\r\n\u{c}\u{1b}\u{7f}\0".contains(*c);
    text.retain(|c| !(asks(2) && is_blank(c) || asks(4) && is_line_end(c)));
    if asks(8) {
        text.drain(..text.iter().take_while(|c| is_blank(c)).count());
    }
    if asks(16) {
        text.dedup_by(|later, earlier| is_blank(later) && is_blank(earlier));
    }
    if asks(32) {
        text.iter_mut().for_each(char::make_ascii_uppercase);
    }
    while asks(128) && text.pop_if(|c| is_blank(c)).is_some() {}
    Ok(text.as_slice().into())
}
