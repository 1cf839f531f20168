//! CALLX, and the one routine that it can call: BCPDAUA, which names billing counters.

use crate::dialect::definitions::Keyword;
use crate::dialect::standard::terminal::text_place;
use crate::fault::Cause;
use crate::runtime::array::Array;
use crate::runtime::{Call, Outcome, Type};
use crate::syntax::ast::{Expr, ExprKind, Stmt};
use crate::syntax::{Parsed, Parser};

const MOST_COUNTERS: usize = 63;
const STATUS_LENGTH: usize = 256;

pub const CALLX: Keyword = Keyword::new(
    "CALLX",
    "CALLX BCPDAUA(counters%(), size, status$)",
    "Names an array of 1 to 63 counters, whose last values go into the usage ledger when the run ends.",
    callx,
);

/// It compiles as an assignment to the status.
fn callx(p: &mut Parser) -> Parsed<Stmt> {
    let name = p.name()?;
    if name.text != "BCPDAUA" {
        let fault = Cause::UndefinedSubprogram.because("CALLX knows only BCPDAUA");
        return Err(fault.at(name.at));
    }
    let [counters, size, status] = p.parenthesised(arguments)?;
    let call = ExprKind::Native {
        run: name_counters,
        arguments: vec![counters, size, status.clone()],
        gives: Type::Text,
    };
    Ok(Stmt::Let {
        targets: vec![status],
        value: call.at(name.at),
    })
}

fn arguments(p: &mut Parser) -> Parsed<[Expr; 3]> {
    let (name, rank) = p.whole_array()?;
    let counters = ExprKind::Array(name.clone(), Some(rank)).at(name.at);
    p.expect(',')?;
    let size = p.number_expression()?;
    p.expect(',')?;
    Ok([counters.wrap(ExprKind::Numeric), size, text_place(p)?])
}

/// Gives the status, padded to the length that it had.
fn name_counters(call: &mut Call) -> Outcome {
    let (handle, length) = (call.array(0), call.text(2).len());
    let size = usize::try_from(call.rounded(1)).unwrap_or(0);
    let objection = objection(call.state.array(handle)?, size, length);
    if objection.is_none() {
        call.state.counters.take_if(|(named, _)| *named == handle);
        call.state.post_counters();
        call.state.counters = Some((handle, size));
    }
    Ok(format!("{:length$}", objection.unwrap_or("NO ERROR.")).into())
}

fn objection(array: &Array, size: usize, status_length: usize) -> Option<&'static str> {
    if array.kind.ty != Type::Int || array.kind.rank != 1 {
        Some("THE COUNTERS MUST BE AN INTEGER ARRAY OF ONE DIMENSION.")
    } else if !(1..=MOST_COUNTERS.min(array.size())).contains(&size) {
        Some("THE SIZE MUST BE FROM 1 TO 63, AND WITHIN THE ARRAY.")
    } else if array.words[..size].iter().any(|&word| (word as i64) < 0) {
        Some("THE COUNTERS MUST NOT BE NEGATIVE.")
    } else if status_length < STATUS_LENGTH {
        Some("THE STATUS MUST BE 256 CHARACTERS LONG.")
    } else {
        None
    }
}
