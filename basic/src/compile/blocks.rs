//! IF and WHILE, and the stack of blocks that are open.

use super::loops::PairedLoop;
use super::registers::Pool;
use super::{Compiled, Compiler};
use crate::fault::Cause;
use crate::syntax::ast::{Expr, RoutineKind, Statement, Stmt};
use crate::vm::op::{Address, Op};

#[derive(Debug)]
pub struct Block {
    pub kind: BlockKind,
    /// Where control goes after it.
    pub exit: Address,
    line: usize,
    at: usize,
    origin: usize,
}

#[derive(Debug)]
pub enum BlockKind {
    /// The label of the next branch, until ELSE has been met.
    If(Option<Address>),
    While(Address),
    For(PairedLoop),
    /// With the routine and the temporaries that it interrupts.
    Routine(RoutineKind, Option<usize>, Pool),
}

impl BlockKind {
    fn unclosed(&self) -> Cause {
        match self {
            BlockKind::If(_) => Cause::Unclosed("ENDIF"),
            BlockKind::While(_) => Cause::Unclosed("WEND"),
            BlockKind::For(_) => Cause::ForWithoutNext,
            BlockKind::Routine(RoutineKind::Function, ..) => {
                Cause::Unclosed("the end of the function")
            }
            BlockKind::Routine(RoutineKind::Sub, ..) => {
                Cause::Unclosed("the end of the subprogram")
            }
        }
    }
}

impl Compiler {
    /// Opens a block, and gives its exit.
    pub(super) fn open_block(&mut self, kind: BlockKind, at: usize) -> Address {
        let (exit, origin) = (self.label(), self.program.origins.len() - 1);
        self.scope().block_exits.push((origin, exit));
        self.blocks.push(Block {
            kind,
            exit,
            line: self.here.line,
            at,
            origin,
        });
        exit
    }

    /// Reports the blocks that were never closed, down to a depth. Their exits fail.
    pub(super) fn abandon_blocks(&mut self, depth: usize) {
        let line = self.here.line;
        for block in self.blocks.split_off(depth).into_iter().rev() {
            let mut origin = self.program.origins[block.origin];
            (origin.start, origin.starts_line) = (self.address(), false);
            self.program.origins.push(origin);
            self.bind(block.exit);
            self.here.line = block.line;
            self.fail_here(block.kind.unclosed().at(block.at));
            match block.kind {
                BlockKind::Routine(_, routine, pool) => {
                    (self.here.routine, self.registers.pool) = (routine, pool)
                }
                BlockKind::For(_) => self.loops.close(line),
                BlockKind::If(_) | BlockKind::While(_) => {}
            }
        }
        self.here.line = line;
    }

    pub(super) fn close_blocks(&mut self) {
        self.abandon_blocks(0);
        self.loops.unskipped.clear();
        for (origin, exit) in std::mem::take(&mut self.scope().block_exits) {
            if let Some(end) = self.address_of(exit) {
                self.program.origins[origin].end = end;
            }
        }
    }

    pub(super) fn line_if(
        &mut self,
        condition: &Expr,
        then: &[Statement],
        otherwise: &[Statement],
    ) -> Compiled<()> {
        let outer = std::mem::replace(&mut self.here.is_conditional, true);
        let compiled = self.branches(condition, then, otherwise);
        self.here.is_conditional = outer;
        compiled
    }

    fn branches(
        &mut self,
        condition: &Expr,
        then: &[Statement],
        otherwise: &[Statement],
    ) -> Compiled<()> {
        if let [
            Statement {
                stmt: Stmt::Goto(line),
                ..
            },
        ] = then
        {
            let target = self.jump_to(line);
            self.jump_when(condition, true, target)?;
            self.statements(otherwise);
            return Ok(());
        }
        let (second, end) = (self.label(), self.label());
        self.jump_when(condition, false, second)?;
        self.statements(then);
        if !otherwise.is_empty() {
            self.emit(Op::Jump { target: end });
        }
        self.bind(second);
        self.statements(otherwise);
        self.bind(end);
        Ok(())
    }

    pub(super) fn block_if(&mut self, condition: &Expr, at: usize) -> Compiled<()> {
        let next = self.label();
        self.open_block(BlockKind::If(Some(next)), at);
        self.jump_when(condition, false, next)
    }

    /// ELSEIF, or without a condition ELSE.
    pub(super) fn else_branch(&mut self, condition: Option<&Expr>, at: usize) -> Compiled<()> {
        let following = condition.map(|_| self.label());
        let Some(Block {
            kind: BlockKind::If(next @ Some(_)),
            exit,
            ..
        }) = self.blocks.last_mut()
        else {
            return Err(Cause::Unopened("IF").at(at));
        };
        let (this, exit) = (std::mem::replace(next, following), *exit);
        self.emit(Op::Jump { target: exit });
        // The jump ends the branch before; retrying or watching this one starts after it.
        let origin = self.program.origins.len() - 1;
        self.program.origins[origin].start = self.address();
        self.scope().block_exits.push((origin, exit));
        this.into_iter().for_each(|label| self.bind(label));
        condition
            .zip(following)
            .map_or(Ok(()), |(condition, next)| {
                self.jump_when(condition, false, next)
            })
    }

    pub(super) fn end_if(&mut self, at: usize) -> Compiled<()> {
        let block = self
            .blocks
            .pop_if(|block| matches!(block.kind, BlockKind::If(_)));
        let block = block.ok_or_else(|| Cause::Unopened("IF").at(at))?;
        if let BlockKind::If(Some(next)) = block.kind {
            self.bind(next);
        }
        self.bind(block.exit);
        Ok(())
    }

    pub(super) fn begin_while(&mut self, condition: &Expr, at: usize) -> Compiled<()> {
        let top = self.label_here();
        let exit = self.open_block(BlockKind::While(top), at);
        self.jump_when(condition, false, exit)
    }

    pub(super) fn wend(&mut self, at: usize) -> Compiled<()> {
        let Some(&Block {
            kind: BlockKind::While(target),
            exit,
            ..
        }) = self.blocks.last()
        else {
            return Err(Cause::Unopened("WHILE").at(at));
        };
        self.blocks.pop();
        self.emit(Op::Jump { target });
        self.bind(exit);
        Ok(())
    }
}
