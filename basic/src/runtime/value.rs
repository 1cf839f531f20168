//! Values, and the registers that hold them.

/// A BASIC string. Characters rather than bytes, so that positions count what a user sees.
pub type Text = Vec<char>;

/// A register of 64 bits: a real, an integer, an array's handle or a reference.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reg(pub u16);

/// A string register.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TextReg(pub u16);

/// The size of the register file. Every [`Reg`] is in range, so no access needs a check.
pub const REGISTERS: usize = 1 << u16::BITS;

/// A real that has no value yet. No arithmetic yields a NaN, and every range check refuses one.
pub const UNSET: u64 = f64::NAN.to_bits();

impl Reg {
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

impl TextReg {
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Type {
    #[default]
    Real,
    Int,
    Text,
}

/// A register and the type of what it holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Real(Reg),
    Int(Reg),
    Text(TextReg),
}

impl Slot {
    pub fn ty(self) -> Type {
        match self {
            Slot::Real(_) => Type::Real,
            Slot::Int(_) => Type::Int,
            Slot::Text(_) => Type::Text,
        }
    }

    /// The register of a number.
    pub fn word(self) -> Option<Reg> {
        match self {
            Slot::Real(reg) | Slot::Int(reg) => Some(reg),
            Slot::Text(_) => None,
        }
    }
}

/// A value outside any register.
#[derive(Debug, Clone, PartialEq)]
pub enum Datum {
    Nothing,
    Real(f64),
    Int(i64),
    Text(Text),
}

impl From<f64> for Datum {
    fn from(value: f64) -> Self {
        Datum::Real(value)
    }
}

impl From<usize> for Datum {
    fn from(count: usize) -> Self {
        Datum::Int(count as i64)
    }
}

impl From<&str> for Datum {
    fn from(text: &str) -> Self {
        Datum::Text(text.chars().collect())
    }
}

impl From<String> for Datum {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<&[char]> for Datum {
    fn from(text: &[char]) -> Self {
        Datum::Text(text.to_vec())
    }
}

/// True is -1: every bit set, so that AND, OR and NOT work on it.
impl From<bool> for Datum {
    fn from(truth: bool) -> Self {
        Datum::Int(-i64::from(truth))
    }
}
