//! DEFINT and its kin, COMMON, and the place in the DATA.

use super::symbols::Binding;
use super::{Compiled, Compiler};
use crate::fault::Cause;
use crate::runtime::Reg;
use crate::syntax::ast::{LineRef, Name, Parameter};
use crate::vm::op::Op;
use crate::vm::program::Storage;

impl Compiler {
    pub(super) fn default_type(
        &mut self,
        suffix: char,
        letters: &[char],
        at: usize,
    ) -> Compiled<()> {
        let anywhere = self.rules.default_types_anywhere;
        let scope = self.scope();
        let is_late = letters.iter().any(|letter| {
            scope.default_suffixes.contains_key(letter) || scope.plain_initials.contains(letter)
        });
        let suffixes = letters.iter().map(|&letter| (letter, suffix));
        scope.default_suffixes.extend(suffixes);
        if is_late && !anywhere {
            Err(Cause::MisplacedDeclaration.at(at))
        } else {
            Ok(())
        }
    }

    /// COMMON: gives a name the storage that it has in every unit that lists it.
    pub(super) fn share(&mut self, member: &Parameter) -> Compiled<()> {
        match member {
            Parameter::Variable(name) => self.share_simple(name),
            Parameter::Array(name, rank) => self.share_array(name, *rank),
            Parameter::Channel(_) | Parameter::Function(_) => Ok(()),
        }
    }

    /// Where declarations may stand anywhere, COMMON only marks what a chained program inherits.
    fn mark_common(&mut self, name: &Name, is_it: impl Fn(Storage) -> bool) -> Compiled<()> {
        if !self.rules.default_types_anywhere {
            return Err(Cause::MisplacedDeclaration.at(name.at));
        }
        self.program
            .variables
            .iter_mut()
            .for_each(|variable| variable.is_common |= is_it(variable.storage));
        Ok(())
    }

    fn share_simple(&mut self, name: &Name) -> Compiled<()> {
        let key = self.key(name);
        if let Some(&binding) = self.scope().names.simples.get(&key) {
            return self.mark_common(name, |storage| match (storage, binding) {
                (Storage::Simple(listed), Binding::Direct(slot)) => listed == slot,
                _ => false,
            });
        }
        let slot = match self.common.simples.get(&key) {
            Some(&Binding::Direct(slot)) => slot,
            _ => self.new_simple(key.kind, None)?,
        };
        self.note_use(name);
        self.list_variable(&key, Storage::Simple(slot), true);
        self.common
            .simples
            .insert(key.clone(), Binding::Direct(slot));
        self.scope()
            .names
            .simples
            .insert(key, Binding::Direct(slot));
        Ok(())
    }

    fn share_array(&mut self, name: &Name, rank: usize) -> Compiled<()> {
        let key = self.key(name);
        if let Some(&binding) = self.scope().names.arrays.get(&key) {
            return self.mark_common(
                name,
                |storage| matches!(storage, Storage::Array(handle) if handle == binding.handle),
            );
        }
        // Where `A()` stands for an array of any rank, its DIM knows better.
        let shape = self
            .scope()
            .shapes
            .get(&name.text)
            .copied()
            .filter(|shape| shape.dims > 0);
        let rank = shape
            .filter(|_| self.rules.default_types_anywhere)
            .map_or(rank, |shape| shape.rank);
        let fresh = self
            .common
            .arrays
            .get(&key)
            .copied()
            .map_or_else(|| self.new_array(key.kind, rank, None), Ok)?;
        self.note_use(name);
        self.list_variable(&key, Storage::Array(fresh.handle), true);
        self.common.arrays.insert(key.clone(), fresh);
        self.scope().names.arrays.insert(key, fresh);
        self.array(name, Some(rank)).map(|_| ())
    }

    /// The register that holds the unit's place in its DATA.
    pub(super) fn data_cursor(&mut self) -> Compiled<Reg> {
        if let Some(cursor) = self.scope().data.cursor {
            return Ok(cursor);
        }
        let start = self.scope().data.start;
        let cursor = self.fresh_word(start as u64, None)?;
        Ok(*self.scope().data.cursor.insert(cursor))
    }

    /// Goes to the first DATA at or after a line.
    pub(super) fn restore(&mut self, line: Option<&LineRef>) -> Compiled<()> {
        let data = &self.units[self.here.unit].data;
        let position = line.map_or(data.start, |line| {
            let index = data
                .lines
                .partition_point(|&(number, _)| number < line.number);
            data.lines.get(index).map_or(data.end, |&(_, start)| start)
        });
        if let Some(line) =
            line.filter(|line| !self.units[self.here.unit].numbers.contains(&line.number))
        {
            return Err(Cause::UndefinedLine
                .because(line.number)
                .at(line.span.start));
        }
        let (to, from) = (self.data_cursor()?, self.int_constant(position as i64)?);
        self.emit(Op::Move { to, from });
        Ok(())
    }
}
