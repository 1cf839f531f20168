//! Where the machine is: its next instruction, and its stacks.

use crate::runtime::Reg;
use crate::runtime::image::Image;
use crate::runtime::state::Handling;

#[derive(Debug, Default)]
pub struct Control {
    pub pc: usize,
    pub returns: Vec<Return>,
    pub loops: Vec<OpenLoop>,
    pub frames: Vec<Frame>,
    /// For each routine, how many of its calls have yet to return.
    pub active: Vec<u32>,
    /// How many external routines have yet to return.
    pub subprograms: usize,
}

/// A pending GOSUB.
#[derive(Debug, Clone, Copy)]
pub struct Return {
    /// [`Return::BARRIER`] marks the start of a routine, which RETURN cannot pass.
    pub pc: u32,
    /// How many loops were open.
    pub loops: u32,
}

impl Return {
    pub const BARRIER: u32 = u32::MAX;
}

/// A loop that pairs at run time. It repeats while its variable is from `low` to `high`.
#[derive(Debug, Clone, Copy)]
pub struct OpenLoop {
    pub step: f64,
    pub low: f64,
    pub high: f64,
    pub body: u32,
    pub variable: Reg,
}

/// A call that has yet to return.
#[derive(Debug)]
pub struct Frame {
    pub routine: usize,
    pub site: usize,
    /// The calling instruction.
    pub pc: usize,
    /// The caller's error state, unless the routine shares it.
    pub handling: Option<Handling>,
    /// The PRINT USING that the caller is in the middle of.
    pub image: Option<Box<Image>>,
    pub returns: usize,
    pub loops: usize,
}

impl Control {
    /// With none open, one whose NEXT the inner loop always declines.
    #[inline(always)]
    pub fn innermost_loop(&self) -> OpenLoop {
        self.loops.last().copied().unwrap_or(OpenLoop {
            step: f64::NAN,
            low: 0.0,
            high: 0.0,
            body: 0,
            variable: Reg(0),
        })
    }

    /// Closes the open loop on a variable and those inside it, unless it belongs to a caller.
    #[inline]
    pub fn drop_loop(&mut self, variable: Reg) {
        let floor = self
            .returns
            .last()
            .map_or(0, |pending| pending.loops as usize);
        let own = self.loops.get(floor..).unwrap_or_default();
        if let Some(index) = own.iter().rposition(|open| open.variable == variable) {
            self.loops.truncate(floor + index);
        }
    }
}
