//! What names mean: their types, and the scopes that they are looked up in.

use std::collections::{HashMap, HashSet};

use super::jumps::Target;
use super::{Compiled, Compiler};
use crate::dialect::rules::{Dim, Integers};
use crate::fault::Cause;
use crate::runtime::array::ArrayKind;
use crate::runtime::value::UNSET;
use crate::runtime::{Reg, Slot, Type};
use crate::syntax::ast::Name;
use crate::vm::op::Address;
use crate::vm::program::{Storage, Variable};

/// A variable's declared type.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Real,
    /// A real, but another variable than the plain one of its name.
    Double,
    /// A real that is kept to a 16-bit integer.
    Short,
    Int,
    Text,
}

impl Kind {
    pub fn ty(self) -> Type {
        match self {
            Kind::Real | Kind::Double | Kind::Short => Type::Real,
            Kind::Int => Type::Int,
            Kind::Text => Type::Text,
        }
    }
}

/// A name with its type worked out: `N%`, and `N` after DEFINT, are the same.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub base: String,
    pub kind: Kind,
}

impl Key {
    fn spelled(&self) -> String {
        let suffix = match self.kind {
            Kind::Real => "",
            Kind::Double => "#",
            Kind::Short | Kind::Int => "%",
            Kind::Text => "$",
        };
        format!("{}{suffix}", self.base)
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Binding {
    Direct(Slot),
    /// The register holds a reference.
    Via(Reg),
}

#[derive(Debug, Clone, Copy)]
pub struct ArrayBinding {
    pub handle: Reg,
    pub kind: ArrayKind,
    pub is_dimensioned: bool,
    pub is_parameter: bool,
}

#[derive(Debug, Clone, Default)]
pub struct FunctionBinding {
    /// Its routines. There are several where each DEF takes effect when it is executed.
    pub definitions: Vec<usize>,
    /// The register that holds the routine in force: one that was passed, or last defined.
    pub held: Option<Reg>,
    /// Its definition or declaration has been reached.
    pub is_announced: bool,
}

#[derive(Debug, Default)]
pub struct Names {
    pub simples: HashMap<Key, Binding>,
    pub arrays: HashMap<Key, ArrayBinding>,
    pub functions: HashMap<Key, FunctionBinding>,
}

#[derive(Debug, Default)]
pub struct UnitScope {
    /// The external routine that it is.
    pub routine: Option<usize>,
    pub names: Names,
    /// The subprograms that it has defined or declared; `None` for one taken on trust.
    pub subs: HashMap<String, Option<usize>>,
    /// Every line number, and the lines that have been compiled.
    pub numbers: HashSet<u32>,
    pub lines: HashMap<u32, Target>,
    /// The statements that head blocks, and the labels where RESUME NEXT goes on if they fail.
    pub block_exits: Vec<(usize, Address)>,
    pub images: HashMap<u32, String>,
    /// The suffix that plain names with each initial have.
    pub default_suffixes: HashMap<char, char>,
    pub plain_initials: HashSet<char>,
    pub base: i64,
    pub has_option: bool,
    pub data: DataScope,
    /// For each array as it is spelled, its number of dimensions and of DIMs.
    pub shapes: HashMap<String, Shape>,
    /// The names that the unit assigns to, and whether as arrays. They hide built-in functions.
    pub assigned: HashSet<(String, bool)>,
}

#[derive(Debug, Default)]
pub struct DataScope {
    pub cursor: Option<Reg>,
    pub start: usize,
    /// Each DATA statement's line, and where its items start.
    pub lines: Vec<(u32, usize)>,
    pub end: usize,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Shape {
    pub rank: usize,
    pub dims: usize,
}

impl Compiler {
    pub(super) fn scope(&mut self) -> &mut UnitScope {
        &mut self.units[self.here.unit]
    }

    pub(super) fn key(&self, name: &Name) -> Key {
        let initial = name.text.chars().next().unwrap_or_default();
        let default = || {
            self.units[self.here.unit]
                .default_suffixes
                .get(&initial)
                .copied()
        };
        let is_wide = self.rules.numbers.integers == Integers::Wide;
        let kind = match name.suffix().or_else(default) {
            Some('$') => Kind::Text,
            Some('%') if is_wide => Kind::Int,
            Some('%') => Kind::Short,
            Some('#') if !is_wide => Kind::Double,
            _ => Kind::Real,
        };
        Key {
            base: name.base().to_owned(),
            kind,
        }
    }

    /// Looks in the function being expanded or else the current routine, and then in the unit.
    pub(super) fn look_up<T>(&self, find: impl Fn(&Names) -> Option<T>) -> Option<T> {
        self.local_names()
            .and_then(&find)
            .or_else(|| find(&self.units[self.here.unit].names))
    }

    pub(super) fn local_names(&self) -> Option<&Names> {
        self.here.inlined.last().or_else(|| {
            self.here
                .routine
                .map(|routine| &self.routines[routine].names)
        })
    }

    /// The routine whose calls the unit's new variables belong to. What a typed statement adds
    /// belongs to none, since a call may be in progress.
    fn owner(&self) -> Option<usize> {
        self.units[self.here.unit]
            .routine
            .filter(|_| !self.here.is_typed)
    }

    pub(super) fn note_use(&mut self, name: &Name) {
        if name.suffix().is_none() {
            self.scope().plain_initials.extend(name.text.chars().next());
        }
    }

    /// A simple variable, which its first mention creates.
    pub(super) fn simple(&mut self, name: &Name, key: &Key) -> Compiled<Binding> {
        if let Some(binding) = self.look_up(|names| names.simples.get(key).copied()) {
            return Ok(binding);
        }
        if !self.rules.arrays.share_names && self.scope().names.arrays.contains_key(key) {
            return Err(Cause::NameInUse.because("it is an array").at(name.at));
        }
        self.note_use(name);
        let slot = self.new_simple(key.kind, self.owner())?;
        self.list_variable(key, Storage::Simple(slot), false);
        self.scope()
            .names
            .simples
            .insert(key.clone(), Binding::Direct(slot));
        Ok(Binding::Direct(slot))
    }

    pub(super) fn new_simple(&mut self, kind: Kind, owner: Option<usize>) -> Compiled<Slot> {
        let first = if self.rules.variables_start_unset {
            UNSET
        } else {
            0
        };
        self.fresh(kind.ty(), first, owner)
    }

    /// An array, which its first mention creates with the rank of its DIM, or else of the mention.
    pub(super) fn array(&mut self, name: &Name, rank: Option<usize>) -> Compiled<ArrayBinding> {
        self.refuse_static_erasure(name)?;
        let key = self.key(name);
        let binding = match self.look_up(|names| names.arrays.get(&key).copied()) {
            Some(binding) => binding,
            None => self.create_array(name, key, rank)?,
        };
        match rank {
            Some(used) if used != binding.kind.rank => {
                let declared = binding.kind.rank;
                Err(Cause::WrongRank { declared, used }
                    .because(format!("{declared}, not {used}"))
                    .at(name.at))
            }
            _ => Ok(binding),
        }
    }

    fn create_array(
        &mut self,
        name: &Name,
        key: Key,
        rank: Option<usize>,
    ) -> Compiled<ArrayBinding> {
        if !self.rules.arrays.share_names && self.scope().names.simples.contains_key(&key) {
            return Err(Cause::NameInUse
                .because("it is a simple variable")
                .at(name.at));
        }
        if self.scope().names.functions.contains_key(&key) {
            return Err(Cause::NameInUse.because("it is a function").at(name.at));
        }
        self.warn_if_undeclared(name);
        self.note_use(name);
        let shape = self.scope().shapes.get(&name.text).copied();
        let dim_decides = self.rules.arrays.dim != Dim::Redimensions;
        let declared = shape.filter(|shape| dim_decides && shape.dims > 0);
        let declared = declared.map(|shape| shape.rank);
        let rank = declared
            .or(rank)
            .or(shape.map(|shape| shape.rank))
            .unwrap_or(2);
        let binding = self.new_array(key.kind, rank, self.owner())?;
        self.list_variable(&key, Storage::Array(binding.handle), false);
        self.scope().names.arrays.insert(key, binding);
        Ok(binding)
    }

    pub(super) fn new_array(
        &mut self,
        kind: Kind,
        rank: usize,
        owner: Option<usize>,
    ) -> Compiled<ArrayBinding> {
        let kind = ArrayKind {
            ty: kind.ty(),
            rank,
            base: self.scope().base,
        };
        let handle = self.fresh_word(0, owner)?;
        match owner {
            Some(owner) => self.program.routines[owner].arrays.push((handle, kind)),
            None => self.program.arrays.push((handle, kind)),
        }
        self.program.heap_bytes += size_of::<crate::runtime::array::Array>();
        Ok(ArrayBinding {
            handle,
            kind,
            is_dimensioned: false,
            is_parameter: false,
        })
    }

    pub(super) fn list_variable(&mut self, key: &Key, storage: Storage, is_common: bool) {
        self.program.heap_bytes += 2 * key.base.len() + size_of::<(Key, Binding)>();
        self.program.variables.push(Variable {
            name: key.spelled(),
            unit: self.here.unit,
            storage,
            is_common,
        });
    }
}
