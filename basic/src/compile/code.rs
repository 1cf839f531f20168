//! Emitting instructions, and the labels that they jump to.

use super::Compiler;
use crate::runtime::{Native, Slot};
use crate::vm::op::{Address, Op};
use crate::vm::program::{NativeCall, Origin};

const UNBOUND: Address = Address::MAX;

#[derive(Debug, Default)]
pub struct Labels {
    addresses: Vec<Address>,
    /// The instructions before this one hold addresses, and the others hold labels.
    resolved: usize,
}

impl Compiler {
    pub(super) fn emit(&mut self, op: Op) {
        self.program.code.push(op);
    }

    pub(super) fn address(&self) -> Address {
        self.program.code.len() as Address
    }

    pub(super) fn label(&mut self) -> Address {
        self.labels.addresses.push(UNBOUND);
        self.labels.addresses.len() as Address - 1
    }

    pub(super) fn label_here(&mut self) -> Address {
        let label = self.label();
        self.bind(label);
        label
    }

    pub(super) fn bind(&mut self, label: Address) {
        self.bind_to(label, self.address());
    }

    pub(super) fn bind_to(&mut self, label: Address, address: Address) {
        self.labels.addresses[label as usize] = address;
    }

    pub(super) fn address_of(&self, label: Address) -> Option<Address> {
        Some(self.labels.addresses[label as usize]).filter(|&address| address != UNBOUND)
    }

    /// Binds here each label from `first` on that a failed statement left without a place.
    pub(super) fn bind_leftovers(&mut self, first: Address) {
        let here = self.address();
        let labels = self.labels.addresses[first as usize..].iter_mut();
        labels
            .filter(|address| **address == UNBOUND)
            .for_each(|address| *address = here);
    }

    pub(super) fn resolve_labels(&mut self) {
        let labels = &mut self.labels;
        for target in self.program.code[labels.resolved..]
            .iter_mut()
            .filter_map(Op::target_mut)
        {
            *target = labels.addresses[*target as usize];
        }
        *labels = Labels {
            addresses: Vec::new(),
            resolved: self.program.code.len(),
        };
    }

    /// Takes back the code from an address on.
    pub(super) fn retract(&mut self, address: Address) {
        self.program.code.truncate(address as usize);
        self.labels.resolved = self.labels.resolved.min(address as usize);
    }

    pub(super) fn emit_native(&mut self, run: Native, arguments: &[Slot], result: Option<Slot>) {
        let start = self.program.operands.len() as u32;
        self.program.operands.extend(arguments);
        let operands = start..self.program.operands.len() as u32;
        self.emit(Op::Native {
            call: self.program.natives.len() as u32,
        });
        self.program.natives.push(NativeCall {
            run,
            operands,
            result,
        });
    }

    /// Attributes the code that follows to the current line. Gives the entry's index.
    pub(super) fn begin_origin(&mut self, starts_line: bool) -> usize {
        let (start, here) = (self.address(), &self.here);
        let (row, line, unit) = (here.row as u32, here.number, here.unit as u16);
        self.program.origins.push(Origin {
            start,
            end: start,
            row,
            line,
            unit,
            starts_line,
        });
        self.program.origins.len() - 1
    }
}
