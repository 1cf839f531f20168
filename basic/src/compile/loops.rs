//! FOR and NEXT, paired in the text or as they run.

use std::ops::Range;

use super::blocks::BlockKind;
use super::places::Location;
use super::symbols::{Key, Kind};
use super::{Compiled, Compiler};
use crate::dialect::rules::{Counter, Loops, PairedLoops};
use crate::fault::{Cause, Want};
use crate::runtime::value::UNSET;
use crate::runtime::{Call, Datum, Outcome, Reg, Slot, Type};
use crate::syntax::ast::{ExprKind, For, Name};
use crate::vm::op::{Address, Op};

/// No dialect nests paired loops more deeply, which keeps compiling them linear.
const DEEPEST: usize = 255;

#[derive(Debug, Default)]
pub struct Bookkeeping {
    /// The lines of each paired loop, after its FOR and up to its NEXT.
    extents: Vec<Range<usize>>,
    open: Vec<usize>,
    /// Loops that pair at run time and have met no NEXT yet, with the labels that skip them.
    pub unskipped: Vec<(Reg, Address)>,
}

impl Bookkeeping {
    pub fn innermost(&self) -> Option<usize> {
        self.open.last().copied()
    }

    pub fn contains(&self, id: usize, line: usize) -> bool {
        self.extents[id].contains(&line)
    }

    fn open(&mut self, line: usize) {
        self.open.push(self.extents.len());
        self.extents.push(line + 1..usize::MAX);
    }

    pub fn close(&mut self, line: usize) {
        if let Some(id) = self.open.pop() {
            self.extents[id].end = line + 1;
        }
    }
}

#[derive(Debug)]
pub struct PairedLoop {
    key: Key,
    /// The instruction that NEXT is, unless the FOR was faulty.
    next: Option<Op>,
    /// The variable, if it is not in a register, and the register that stands in for it.
    stand_in: Option<(Location, Slot)>,
}

/// A FOR's values, each in a register that nothing else changes before the loop starts.
struct Header {
    location: Location,
    first: Slot,
    limit: Reg,
    step: Reg,
}

/// The last integer that does not pass a real limit, in the direction of the step.
fn whole_limit(call: &mut Call) -> Outcome {
    let (limit, is_downward) = (call.real(0), call.real(1) < 0.0);
    let last = if is_downward {
        limit.ceil()
    } else {
        limit.floor()
    };
    Ok(Datum::Int(last as i64))
}

impl Compiler {
    pub(super) fn begin_loop(&mut self, header: &For, at: usize) -> Compiled<()> {
        match self.rules.loops {
            Loops::Paired(rules) => self.begin_paired(header, rules, at),
            Loops::Stacked | Loops::Bracketed => self.begin_open(header),
        }
    }

    fn header(&mut self, header: &For) -> Compiled<Header> {
        let name = &header.variable;
        let location = self.location(&ExprKind::Name(name.clone(), Vec::new()).at(name.at))?;
        let kind = location.kind();
        if kind == Kind::Text {
            return Err(Cause::Expected(Want::SimpleVariable).at(name.at));
        }
        let one = ExprKind::Integer(1).at(name.at);
        let mut values = self.operands([
            &header.start,
            &header.limit,
            header.step.as_ref().unwrap_or(&one),
        ])?;
        if kind == Kind::Int && values[1].ty() == Type::Real {
            let limit = self.temporary(Type::Int)?;
            self.emit_native(whole_limit, &values[1..], Some(limit));
            values[1] = limit;
        }
        let first = self.convert(values[0], kind, name.at)?;
        let mut word = |slot| {
            let slot = self
                .convert(slot, kind, name.at)
                .and_then(|slot| self.snapshot(slot))?;
            slot.word().ok_or_else(|| Cause::NumberExpected.at(name.at))
        };
        Ok(Header {
            limit: word(values[1])?,
            step: word(values[2])?,
            location,
            first,
        })
    }

    fn begin_open(&mut self, header: &For) -> Compiled<()> {
        let Header {
            location,
            first,
            limit,
            step,
        } = self.header(header)?;
        let variable = self.open_variable(&location)?;
        self.store(&location, first, 0)?;
        if !location.is_register() {
            self.load_into(&location, Slot::Real(variable))?;
        }
        if self.rules.loops == Loops::Bracketed {
            self.emit(Op::OpenBracketedLoop {
                variable,
                limit,
                step,
            });
            return Ok(());
        }
        let target = self.label();
        self.emit(Op::OpenLoop {
            variable,
            limit,
            step,
            target,
        });
        self.bind(target);
        if !location.is_register() {
            self.store(&location, Slot::Real(variable), 0)?;
        }
        self.loops.unskipped.retain(|&(other, _)| other != variable);
        self.loops.unskipped.push((variable, target));
        Ok(())
    }

    /// The register that identifies a loop at run time. A reference parameter's loop counts in
    /// the register after the reference's.
    fn open_variable(&self, location: &Location) -> Compiled<Reg> {
        match *location {
            Location::Simple(Slot::Real(reg), _) => Ok(reg),
            Location::Via(reference, _) => Ok(Reg(reference.0 + 1)),
            _ => Err(Cause::Expected(Want::SimpleVariable).at(0)),
        }
    }

    fn next_open(&mut self, name: Option<&Name>) -> Compiled<()> {
        let mut position = self.loops.unskipped.len().checked_sub(1);
        if let Some(name) = name {
            let location = self.location(&ExprKind::Name(name.clone(), Vec::new()).at(name.at))?;
            let variable = self.open_variable(&location)?;
            position = self
                .loops
                .unskipped
                .iter()
                .rposition(|&(other, _)| other == variable);
            if location.is_register() {
                self.emit(Op::NextOpen { variable });
            } else {
                self.load_into(&location, Slot::Real(variable))?;
                self.emit(Op::NextOpen { variable });
                self.store(&location, Slot::Real(variable), name.at)?;
            }
        } else {
            self.emit(Op::NextInnermost);
        }
        if let Some(position) = position {
            let (_, skip) = self.loops.unskipped.remove(position);
            self.bind(skip);
        }
        Ok(())
    }

    fn begin_paired(&mut self, header: &For, rules: PairedLoops, at: usize) -> Compiled<()> {
        let key = self.key(&header.variable);
        let enclosing = self
            .blocks
            .iter()
            .rev()
            .take_while(|block| !matches!(block.kind, BlockKind::Routine(..)));
        let keys: Vec<_> = enclosing
            .filter_map(|block| {
                if let BlockKind::For(open) = &block.kind {
                    Some(&open.key)
                } else {
                    None
                }
            })
            .take(DEEPEST)
            .collect();
        let (is_reused, depth) = (keys.contains(&&key) && !rules.reuse_variable, keys.len());
        let exit = self.open_block(
            BlockKind::For(PairedLoop {
                key,
                next: None,
                stand_in: None,
            }),
            at,
        );
        self.loops.open(self.here.line);
        if is_reused {
            return Err(Cause::LoopVariableReused.at(header.variable.at));
        }
        if depth >= rules.deepest.min(DEEPEST) {
            return Err(Cause::LoopsTooDeep
                .because(format!("the limit is {depth}"))
                .at(at));
        }
        let header = self.header(header)?;
        let (next, stand_in) = match rules.counter {
            Counter::Overshoots => self.enter_overshooting(header, exit)?,
            counter => (self.enter_within(&header, counter, exit)?, None),
        };
        if let Some(BlockKind::For(open)) = self.blocks.last_mut().map(|block| &mut block.kind) {
            (open.next, open.stand_in) = (Some(next), stand_in);
        }
        Ok(())
    }

    /// A constant as it is, and any other value in a register of the loop's own.
    fn lasting(&mut self, from: Reg) -> Compiled<Reg> {
        if self.constant_bits(from).is_some() {
            return Ok(from);
        }
        let to = self.fresh_word(0, self.registers.pool.owner)?;
        self.emit(Op::Move { to, from });
        Ok(to)
    }

    fn enter_overshooting(
        &mut self,
        header: Header,
        exit: Address,
    ) -> Compiled<(Op, Option<(Location, Slot)>)> {
        let Header {
            location,
            first,
            limit,
            step,
        } = header;
        let (limit, step) = (self.lasting(limit)?, self.lasting(step)?);
        self.store(&location, first, 0)?;
        let counter = match location {
            Location::Simple(slot, _) => slot,
            _ => self.fresh(first.ty(), 0, self.registers.pool.owner)?,
        };
        let variable = counter.word().ok_or_else(|| Cause::NumberExpected.at(0))?;
        let stand_in = (!location.is_register()).then_some((location, counter));
        if stand_in.is_some() {
            self.copy(first, counter);
        }
        self.emit(match counter.ty() {
            Type::Int => Op::SkipIntLoop {
                first: variable,
                limit,
                step,
                target: exit,
            },
            _ => Op::SkipLoop {
                zero_is_upward: false,
                first: variable,
                limit,
                step,
                target: exit,
            },
        });
        let target = self.label_here();
        if let Some((location, counter)) = &stand_in {
            self.store(location, *counter, 0)?;
        }
        let next = match counter.ty() {
            Type::Int => Op::NextInt {
                variable,
                limit,
                step,
                target,
            },
            _ if self
                .constant_value(Slot::Real(step))
                .is_some_and(|step| step > 0.0) =>
            {
                Op::NextUp {
                    variable,
                    limit,
                    step,
                    target,
                }
            }
            _ => Op::Next {
                variable,
                limit,
                step,
                target,
            },
        };
        Ok((next, stand_in))
    }

    fn enter_within(&mut self, header: &Header, counter: Counter, exit: Address) -> Compiled<Op> {
        let (Location::Simple(Slot::Real(variable), _), Slot::Real(first)) =
            (&header.location, header.first)
        else {
            return Err(Cause::Expected(Want::SimpleVariable).at(0));
        };
        let (variable, owner) = (*variable, self.registers.pool.owner);
        let (limit, step) = (self.fresh_word(0, owner)?, self.fresh_word(UNSET, owner)?);
        let counter = if counter == Counter::Hidden {
            self.fresh_word(0, owner)?
        } else {
            variable
        };
        let unset = self.constant(UNSET)?;
        self.emit(Op::Move {
            to: step,
            from: unset,
        });
        self.emit(Op::SkipLoop {
            zero_is_upward: true,
            first,
            limit: header.limit,
            step: header.step,
            target: exit,
        });
        for (to, from) in [
            (limit, header.limit),
            (step, header.step),
            (counter, first),
            (variable, counter),
        ] {
            self.copy(Slot::Real(from), Slot::Real(to));
        }
        Ok(Op::NextWithin {
            variable,
            counter,
            limit,
            target: self.label_here(),
        })
    }

    /// Marks a loop's only instruction, if it is a store. The machine checks the rest.
    fn mark_fill(&mut self) {
        if let [.., before, last] = &mut self.program.code[..]
            && let Op::Store { from, array, index } = *last
            && let Op::OpenLoop { variable, .. }
            | Op::OpenBracketedLoop { variable, .. }
            | Op::SkipLoop {
                first: variable, ..
            }
            | Op::Move { to: variable, .. } = *before
            && variable == index
            && from != index
        {
            *last = Op::Fill { from, array, index };
        }
    }

    pub(super) fn next(&mut self, name: Option<&Name>, at: usize) -> Compiled<()> {
        self.mark_fill();
        if !matches!(self.rules.loops, Loops::Paired(_)) {
            return self.next_open(name);
        }
        let block = self
            .blocks
            .pop_if(|block| matches!(block.kind, BlockKind::For(_)));
        let Some((BlockKind::For(open), exit)) = block.map(|block| (block.kind, block.exit)) else {
            return Err(Cause::NextWithoutFor.at(at));
        };
        self.loops.close(self.here.line);
        if let Some(name) = name.filter(|name| self.key(name) != open.key) {
            return Err(Cause::NextWithoutFor
                .because(format!("the open loop is on {}", open.key.base))
                .at(name.at));
        }
        if let Some((location, counter)) = &open.stand_in {
            self.load_into(location, *counter)?;
        }
        self.program.code.extend(open.next);
        if let Some((location, counter)) = &open.stand_in {
            self.store(location, *counter, at)?;
        }
        self.bind(exit);
        Ok(())
    }
}
