//! Arithmetic in full: every exception, met as the dialect says.

use super::State;
use crate::dialect::rules::Response;
use crate::fault::{Cause, Fault};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RealOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IntOp {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    And,
    Or,
    Xor,
    Eqv,
    Imp,
}

impl IntOp {
    /// `None` for overflow or division by zero.
    #[inline(always)]
    pub fn checked(self, a: i64, b: i64) -> Option<i64> {
        match self {
            IntOp::Add => a.checked_add(b),
            IntOp::Subtract => a.checked_sub(b),
            IntOp::Multiply => a.checked_mul(b),
            IntOp::Quotient => a.checked_div(b),
            IntOp::Remainder => (b != 0).then(|| a.wrapping_rem(b)),
            IntOp::And => Some(a & b),
            IntOp::Or => Some(a | b),
            IntOp::Xor => Some(a ^ b),
            IntOp::Eqv => Some(!(a ^ b)),
            IntOp::Imp => Some(!a | b),
        }
    }

    pub fn apply(self, a: i64, b: i64) -> Result<i64, Fault> {
        let cause = if b == 0 {
            Cause::DivisionByZero
        } else {
            Cause::IntegerOverflow
        };
        self.checked(a, b).ok_or_else(|| cause.into())
    }
}

/// A function of one real.
#[derive(Debug)]
pub struct Math {
    /// Gives NaN outside the domain.
    pub apply: fn(f64) -> f64,
    pub undefined: Cause,
    pub overflow: Cause,
    /// A result of zero can only be an underflow.
    pub never_zero: bool,
}

impl Math {
    pub const fn new(apply: fn(f64) -> f64) -> Self {
        Self {
            apply,
            undefined: Cause::BadArgument,
            overflow: Cause::Overflow,
            never_zero: false,
        }
    }

    pub const fn undefined(self, undefined: Cause) -> Self {
        Self { undefined, ..self }
    }

    pub const fn overflow(self, overflow: Cause) -> Self {
        Self { overflow, ..self }
    }
}

/// Adding this to a real below 2^51 leaves the nearest integer in the low bits of the sum.
/// Baseline x86-64 has no rounding instruction, and the library calls cost a third of a run.
pub const ROUNDER: f64 = 6_755_399_441_055_744.0;
const ROUNDER_RANGE: f64 = 2_251_799_813_685_248.0;

/// The integer that a real equals, if it does and is of a moderate size.
#[inline(always)]
pub fn exact(value: f64) -> Option<i64> {
    let shifted = value + ROUNDER;
    (shifted - ROUNDER == value && value.abs() < ROUNDER_RANGE)
        .then(|| shifted.to_bits().wrapping_sub(ROUNDER.to_bits()) as i64)
}

/// The floor of a real of a moderate size.
#[inline(always)]
pub fn quick_floor(value: f64) -> Option<f64> {
    let nearest = (value + ROUNDER) - ROUNDER;
    (value.abs() < ROUNDER_RANGE).then(|| nearest - f64::from(u8::from(nearest > value)))
}

/// Halves round away from zero.
#[inline]
pub fn round(value: f64) -> f64 {
    if exact(value).is_some() {
        value
    } else {
        value.round()
    }
}

pub fn to_int(value: f64) -> Result<i64, Fault> {
    let whole = round(value);
    let fits = (i64::MIN as f64..-(i64::MIN as f64)).contains(&whole);
    fits.then_some(whole as i64)
        .ok_or_else(|| Cause::IntegerOverflow.into())
}

/// Rounds for a variable of 16 bits.
pub fn narrow(value: f64) -> Result<f64, Fault> {
    let narrow = i16::try_from(to_int(value)?).map_err(|_| Cause::IntegerOverflow)?;
    Ok(f64::from(narrow))
}

/// Refuses a variable that was never assigned.
pub fn defined(value: f64) -> Result<f64, Fault> {
    if value.is_nan() {
        Err(Cause::Unset.into())
    } else {
        Ok(value)
    }
}

impl State {
    /// Brings a result into the dialect's range.
    pub fn in_range(&mut self, value: f64) -> Result<f64, Fault> {
        self.limit(value, Cause::Overflow)
    }

    fn limit(&mut self, value: f64, overflow: Cause) -> Result<f64, Fault> {
        let numbers = &self.dialect.rules.numbers;
        if value.is_nan() || value.abs() > numbers.largest {
            self.infinity(numbers.overflow, overflow, value)
        } else if value != 0.0 && value.abs() < numbers.smallest {
            self.underflow()
        } else {
            Ok(value)
        }
    }

    fn underflow(&mut self) -> Result<f64, Fault> {
        self.exception(self.dialect.rules.numbers.underflow, Cause::Underflow)
            .map(|()| 0.0)
    }

    fn infinity(&mut self, response: Response, cause: Cause, sign: f64) -> Result<f64, Fault> {
        self.exception(response, cause)?;
        let largest = self.dialect.rules.numbers.largest;
        Ok(if sign < 0.0 { -largest } else { largest })
    }

    pub fn arithmetic(&mut self, op: RealOp, a: f64, b: f64) -> Result<f64, Fault> {
        let (a, b) = (defined(a)?, defined(b)?);
        let value = match op {
            RealOp::Add => a + b,
            RealOp::Subtract => a - b,
            RealOp::Multiply => a * b,
            RealOp::Divide if b == 0.0 => {
                let response = self.dialect.rules.numbers.division_by_zero;
                return self.infinity(response, Cause::DivisionByZero, a);
            }
            RealOp::Divide => a / b,
            RealOp::Power => return self.power(a, b),
        };
        self.in_range(value)
    }

    fn power(&mut self, base: f64, exponent: f64) -> Result<f64, Fault> {
        let numbers = &self.dialect.rules.numbers;
        if base == 0.0 && exponent < 0.0 {
            return self.infinity(numbers.division_by_zero, Cause::ZeroToNegativePower, 1.0);
        }
        if base < 0.0 && exponent.fract() != 0.0 {
            return Err(Cause::FractionalPower.into());
        }
        if !(numbers.allows_power)(base, exponent) {
            return Err(Cause::UndefinedPower.into());
        }
        match base.powf(exponent) {
            0.0 if base != 0.0 => self.underflow(),
            value => self.in_range(value),
        }
    }

    pub fn math(&mut self, function: &Math, argument: f64) -> Result<f64, Fault> {
        match (function.apply)(defined(argument)?) {
            value if value.is_nan() => Err(function.undefined.into()),
            0.0 if function.never_zero => self.underflow(),
            value => self.limit(value, function.overflow),
        }
    }
}
