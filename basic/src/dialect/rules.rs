//! The points of meaning on which dialects differ, each with a name.

use std::cmp::Ordering;

use crate::runtime::charset::Charset;
use crate::runtime::printer::Printer;
use crate::runtime::{Outcome, State, Text, arithmetic};

#[derive(Debug, Clone, Copy)]
pub struct Rules {
    pub numbers: Numbers,
    /// For subscripts, bounds and ON.
    pub indexes: Rounding,
    pub strings: Strings,
    pub arrays: Arrays,
    pub loops: Loops,
    pub routines: Routines,
    pub checking: Checking,
    /// A simple variable has no value until it is assigned one.
    pub variables_start_unset: bool,
    /// In a list of targets, each subscript is worked out just before its own assignment.
    pub assigns_in_turn: bool,
    /// DEFINT and its kin apply to the whole program, not only to the lines after them.
    pub default_types_anywhere: bool,
    /// STOP pauses, so that CONTINUE can go on.
    pub stop_pauses: bool,
    /// How a value of PRINT USING or WRITE meets the margin, if the dialect has a rule for it.
    pub place_value: Option<fn(&mut Printer, &str)>,
    /// Asks whether to go on after the Break key. Without one, the program just pauses.
    pub break_question: Option<fn(&mut State) -> Outcome<bool>>,
}

#[derive(Debug, Clone, Copy)]
pub struct Numbers {
    pub largest: f64,
    pub smallest: f64,
    pub overflow: Response,
    pub underflow: Response,
    /// Also for zero to a negative power.
    pub division_by_zero: Response,
    /// Whether a base and an exponent that have a real power may be used.
    pub allows_power: fn(f64, f64) -> bool,
    pub integers: Integers,
}

/// What an arithmetic exception does. A run that goes on has the largest number, or zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Response {
    Ignore,
    Warn,
    Fail,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Integers {
    /// Every number is a real. A `%` variable rounds what it is given to 16 bits.
    Narrow,
    /// A type of 64 bits.
    Wide,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    Nearest,
    TowardZero,
    Down,
}

impl Rounding {
    pub fn apply(self, value: f64) -> f64 {
        match self {
            Rounding::Nearest => arithmetic::round(value),
            Rounding::TowardZero => value.trunc(),
            Rounding::Down => value.floor(),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Strings {
    pub longest: usize,
    /// Every string is padded or cut to `longest`. It is stored without the padding.
    pub fixed_length: bool,
    pub charset: Charset,
    pub compare: fn(&[char], &[char]) -> Ordering,
    /// `<` and `>` apply, as well as `=` and `<>`.
    pub ordered: bool,
    pub plus_joins: bool,
}

impl Strings {
    /// A constant or a data item as a variable holds it.
    pub fn stored(&self, mut text: Text) -> Text {
        if self.fixed_length {
            text.truncate(self.longest);
            text.truncate(
                text.iter()
                    .rposition(|&c| c != ' ')
                    .map_or(0, |last| last + 1),
            );
        }
        text
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Arrays {
    pub dim: Dim,
    /// The lower bound, unless OPTION BASE changes it.
    pub base: i64,
    /// How many dimensions reach 10 without a DIM. Later ones have a single element.
    pub default_dimensions: usize,
    /// An array and a simple variable may have the same name.
    pub share_names: bool,
    /// A wrong number of subscripts stops the program only when it is reached.
    pub rank_checked_late: bool,
    pub erasure: Erasure,
    pub mat_target: MatTarget,
    /// `A$(I,J)` is a substring where `A$` has a DIM of one dimension.
    pub substring_subscripts: Option<&'static crate::syntax::ast::Slicing>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dim {
    /// A declaration, once for each array, anywhere in the program.
    Declares,
    /// The same, before every other mention of the array.
    DeclaresFirst,
    /// Every DIM is carried out before the first statement.
    SetUpFirst,
    /// Carried out when reached, once. An array's only DIM also declares, if it is constant.
    Executes,
    /// Carried out whenever reached, keeping the elements.
    Redimensions,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Erasure {
    Whole,
    LeavesOne,
}

/// What MAT does with a target that is not the shape of the result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MatTarget {
    /// It is an error, as are a vector in a product and a singular inverse.
    MustConform,
    /// It is reshaped within its declared size.
    Reshapes,
    /// It is reshaped to any size.
    Grows,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Loops {
    /// FOR and NEXT pair by their places in the text.
    Paired(PairedLoops),
    /// They pair as they run. FOR replaces an open loop on its variable and may skip its body,
    /// and RETURN closes the loops that the subroutine opened.
    Stacked,
    /// They pair as they run. FOR always opens a new loop, whose body runs at least once and
    /// repeats while the variable is between the first value and the limit.
    Bracketed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PairedLoops {
    pub counter: Counter,
    pub deepest: usize,
    /// A loop may use the variable of one that encloses it.
    pub reuse_variable: bool,
    pub jump_in: bool,
}

/// What a loop counts with, and what it leaves in its variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counter {
    /// The variable, which ends as the first value that fails the test.
    Overshoots,
    /// The variable, which ends as the last value used.
    StaysWithin,
    /// A hidden counter, copied to the variable for each pass.
    Hidden,
}

#[derive(Debug, Clone, Copy)]
pub struct Routines {
    pub definitions: Definitions,
    pub recursion: Recursion,
    /// An element passed to a subprogram goes by reference, and a variable in parentheses by
    /// value. Otherwise it is the other way round.
    pub elements_by_reference: bool,
    /// A function of several lines takes its variables by reference, as a subprogram does.
    pub functions_by_reference: bool,
    /// A subprogram has its own channel numbers, and its DATA is rewound at each call.
    pub fresh_subprograms: bool,
    /// An error that a routine does not handle becomes another error where it was called.
    pub error_returns: bool,
    /// Subprograms alone cannot be run, and a line between two routines is warned of.
    pub needs_main: bool,
    /// A function whose body never assigns its value is warned of.
    pub warns_of_no_result: bool,
    pub deepest_subprograms: usize,
    pub deepest_gosub: usize,
}

/// When a definition takes effect.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Definitions {
    /// Throughout the program, except that one with local variables must precede its use.
    Anywhere,
    /// From its place in the text, or its declaration's, onward.
    BeforeUse,
    /// When it is executed.
    Executed,
    /// Throughout the program if it is its function's only one, and else when it is executed.
    ExecutedIfRepeated,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    Allowed,
    /// A one-line function may not lead back to itself; the others may.
    NotInFormulas,
    /// Any is an error when it happens.
    Fails,
}

/// When a fault in the text stops a program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Checking {
    BeforeRun,
    /// When it is reached, after a warning at the start.
    WarnsFirst,
    WhenReached,
}

impl Rules {
    /// Minimal BASIC's, which the other dialects vary.
    pub const STANDARD: Self = Self {
        numbers: Numbers {
            largest: f64::MAX,
            smallest: f64::MIN_POSITIVE,
            overflow: Response::Warn,
            underflow: Response::Ignore,
            division_by_zero: Response::Warn,
            allows_power: |_, _| true,
            integers: Integers::Narrow,
        },
        indexes: Rounding::Nearest,
        strings: Strings {
            longest: 65_535,
            fixed_length: false,
            charset: Charset::Latin1,
            compare: <[char]>::cmp,
            ordered: true,
            plus_joins: false,
        },
        arrays: Arrays {
            dim: Dim::Declares,
            base: 0,
            default_dimensions: usize::MAX,
            share_names: true,
            rank_checked_late: false,
            erasure: Erasure::Whole,
            mat_target: MatTarget::Reshapes,
            substring_subscripts: None,
        },
        loops: Loops::Paired(PairedLoops::STANDARD),
        routines: Routines {
            definitions: Definitions::Anywhere,
            recursion: Recursion::NotInFormulas,
            elements_by_reference: true,
            functions_by_reference: false,
            fresh_subprograms: true,
            error_returns: false,
            needs_main: false,
            warns_of_no_result: false,
            deepest_subprograms: usize::MAX,
            deepest_gosub: usize::MAX,
        },
        checking: Checking::BeforeRun,
        variables_start_unset: false,
        assigns_in_turn: false,
        default_types_anywhere: false,
        stop_pauses: false,
        place_value: None,
        break_question: None,
    };
}

impl PairedLoops {
    pub const STANDARD: Self = Self {
        counter: Counter::Overshoots,
        deepest: usize::MAX,
        reuse_variable: false,
        jump_in: true,
    };
}

impl Numbers {
    /// The range of System/360 floating point, 16^-65 to 16^63.
    pub const HEXADECIMAL: Self = Self {
        largest: 7.237_005_577e75,
        smallest: 5.397_605_347e-79,
        ..Rules::STANDARD.numbers
    };

    /// The same range, where only underflow lets the run go on.
    pub const fn fatal(self) -> Self {
        Self {
            overflow: Response::Fail,
            division_by_zero: Response::Fail,
            ..self
        }
    }
}
