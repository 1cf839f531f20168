//! The inner loop's place in the code, and its fuel.

use std::slice::Iter;

use crate::vm::op::Op;

/// Fuel is kept in bytes of code, so that counting it needs no division.
const UNIT: i64 = size_of::<Op>() as i64;

pub struct Cursor<'a> {
    code: &'a [Op],
    ahead: Iter<'a, Op>,
    /// The address at which the fuel would run out, if no jump were taken. So counting
    /// instructions exactly costs nothing but at jumps.
    deadline: i64,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(code: &'a [Op], pc: usize, fuel: i64) -> Option<Self> {
        let ahead = code.get(pc..)?.iter();
        Some(Self {
            deadline: address(&ahead) + fuel * UNIT,
            code,
            ahead,
        })
    }

    #[inline(always)]
    pub fn fetch(&mut self) -> Option<&'a Op> {
        self.ahead.next()
    }

    /// The instructions after the one last fetched.
    #[inline(always)]
    pub fn ahead(&self) -> &'a [Op] {
        self.ahead.as_slice()
    }

    /// The place of the first of those.
    #[inline(always)]
    pub fn pc(&self) -> usize {
        self.code.len() - self.ahead.len()
    }

    /// False if the fuel has run out, or there is no such place.
    #[inline(always)]
    pub fn jump(&mut self, target: usize) -> bool {
        let left = self.deadline - address(&self.ahead);
        let Some(ahead) = self.code.get(target..) else {
            std::hint::cold_path();
            self.ahead = self.code[self.code.len()..].iter();
            self.deadline = left + address(&self.ahead);
            return false;
        };
        self.ahead = ahead.iter();
        self.deadline = left + address(&self.ahead);
        left > 0
    }

    #[inline(always)]
    pub fn burn(&mut self, fuel: usize) {
        self.deadline -= fuel as i64 * UNIT;
    }

    #[inline(always)]
    pub fn fuel(&self) -> i64 {
        (self.deadline - address(&self.ahead)) / UNIT
    }
}

#[inline(always)]
fn address(ops: &Iter<Op>) -> i64 {
    ops.as_slice().as_ptr().addr() as i64
}
