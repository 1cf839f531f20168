//! Statements that are lists of native calls: input, output, files and MAT.

use super::places::Location;
use super::{Compiled, Compiler};
use crate::fault::{Cause, Want};
use crate::runtime::{Reg, Slot, Type, arrays};
use crate::syntax::ast::{Elements, Expr, Step};
use crate::vm::op::{Address, Op};
use crate::vm::program::Callee;

/// A generated loop from 1 to an array's upper bound.
struct Count {
    variable: Reg,
    limit: Reg,
    one: Reg,
    top: Address,
    exit: Address,
}

impl Compiler {
    pub(super) fn steps_in(&mut self, context: &[Expr], steps: &[Step]) -> Compiled<()> {
        // A step may assign to the variable that names the channel.
        let context = self.operands(context)?;
        let lasting = |slot: Slot| {
            if slot.ty() == Type::Real {
                self.snapshot(slot)
            } else {
                Ok(slot)
            }
        };
        let context = context
            .into_iter()
            .map(lasting)
            .collect::<Compiled<Vec<_>>>()?;
        self.steps(&context, steps)
    }

    fn steps(&mut self, context: &[Slot], steps: &[Step]) -> Compiled<()> {
        let used = self.registers.pool.used;
        for step in steps {
            self.step(context, step)?;
            self.registers.pool.used = used;
        }
        Ok(())
    }

    fn step(&mut self, context: &[Slot], step: &Step) -> Compiled<()> {
        match step {
            Step::Do(run, arguments) => {
                let arguments = [context, &self.operands(arguments)?].concat();
                self.emit_native(*run, &arguments, None);
                Ok(())
            }
            Step::Fetch(run, place) => {
                let location = self.location(place)?;
                let result = self.destination(location.kind().ty(), location.wish())?;
                self.emit_native(*run, context, Some(result));
                if Some(result) == location.wish() {
                    Ok(())
                } else {
                    self.store(&location, result, place.at)
                }
            }
            Step::FetchComputed(run, place) => {
                let (location, routine) = (self.location(place)?, self.temporary_word()?);
                let result = self.temporary(Type::Real)?;
                self.emit_native(*run, context, Some(Slot::Int(routine)));
                self.emit_call(Callee::Held(routine), Vec::new(), Some(result));
                self.store(&location, result, place.at)
            }
            Step::Elements(elements) => self.elements(context, elements),
        }
    }

    fn elements(&mut self, context: &[Slot], elements: &Elements) -> Compiled<()> {
        let name = elements
            .array
            .array_name()
            .ok_or_else(|| Cause::Expected(Want::Array).at(elements.array.at))?;
        self.value(&elements.array, None)?;
        let (binding, kind) = (self.array(name, None)?, self.key(name).kind);
        let array = binding.handle;
        let rows = match binding.kind.rank {
            1 if !elements.upright => None,
            1 | 2 => Some(self.begin_count(array, 1)?),
            _ => {
                return Err(Cause::Shape
                    .because("MAT takes one or two dimensions")
                    .at(name.at));
            }
        };
        if let Some(rows) = &rows {
            self.unless_first(rows, context, &elements.between_rows)?;
        }
        self.steps(context, &elements.before_row)?;
        let has_columns = binding.kind.rank == 2 || rows.is_none();
        let columns = has_columns
            .then(|| self.begin_count(array, binding.kind.rank))
            .transpose()?;
        if let Some(columns) = &columns {
            self.unless_first(columns, context, &elements.between)?;
        }
        let subscripts = rows
            .iter()
            .chain(&columns)
            .map(|count| count.variable)
            .collect();
        self.here.element = Some(Location::Element {
            array,
            subscripts,
            kind,
        });
        self.steps(context, &elements.each)?;
        columns.into_iter().for_each(|count| self.end_count(count));
        self.steps(context, &elements.after_row)?;
        rows.into_iter().for_each(|count| self.end_count(count));
        Ok(())
    }

    fn begin_count(&mut self, array: Reg, dimension: usize) -> Compiled<Count> {
        let (variable, limit) = (self.temporary_word()?, self.temporary_word()?);
        let (one, dimension) = (
            self.real_constant(1.0)?,
            self.int_constant(dimension as i64)?,
        );
        self.emit_native(
            arrays::upper_bound,
            &[Slot::Int(array), Slot::Int(dimension)],
            Some(Slot::Real(limit)),
        );
        self.emit(Op::Move {
            to: variable,
            from: one,
        });
        let exit = self.label();
        self.emit(Op::JumpIfLess {
            a: limit,
            b: one,
            target: exit,
        });
        Ok(Count {
            variable,
            limit,
            one,
            top: self.label_here(),
            exit,
        })
    }

    fn end_count(&mut self, count: Count) {
        self.emit(Op::NextUp {
            variable: count.variable,
            limit: count.limit,
            step: count.one,
            target: count.top,
        });
        self.bind(count.exit);
    }

    fn unless_first(&mut self, count: &Count, context: &[Slot], steps: &[Step]) -> Compiled<()> {
        let skip = self.label();
        if !steps.is_empty() {
            self.emit(Op::JumpIfEqual {
                a: count.variable,
                b: count.one,
                target: skip,
            });
        }
        self.steps(context, steps)?;
        self.bind(skip);
        Ok(())
    }
}
