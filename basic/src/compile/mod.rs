//! Syntax trees to typed register code, in one pass after a survey of the declarations.

mod announcements;
mod arguments;
mod arrays;
mod blocks;
mod builtins;
mod calls;
mod code;
mod conditions;
mod declarations;
mod expressions;
mod jumps;
mod loops;
mod operators;
mod parts;
mod places;
mod problems;
mod registers;
mod routines;
mod signatures;
mod statements;
mod steps;
mod survey;
mod symbols;
mod typed;
mod units;

use std::collections::HashMap;

pub use parts::{Part, Wants};
pub use problems::diagnose;

use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::dialect::rules::Rules;
use crate::fault::Problem;
use crate::syntax::Reader;
use crate::syntax::ast::Line;
use crate::vm::program::Program;

type Compiled<T> = Result<T, Problem>;

#[derive(Debug, Clone, Copy, Default)]
pub struct Options {
    /// The line to start at.
    pub start: Option<u32>,
    pub static_arrays: bool,
    pub purpose: Purpose,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Purpose {
    /// A fault that would stop the run only if it were reached is worded as a warning.
    #[default]
    Run,
    /// Subprograms that a library might hold are taken on trust.
    Check,
}

/// It outlives the compilation, to add typed statements to the program.
#[derive(Debug)]
pub struct Compiler {
    dialect: &'static Dialect,
    rules: &'static Rules,
    reader: Reader,
    options: Options,
    program: Program,
    registers: registers::Registers,
    labels: code::Labels,
    units: Vec<symbols::UnitScope>,
    routines: Vec<signatures::RoutineScope>,
    pending: signatures::Pending,
    /// The external routines, by their names without a suffix.
    externals: HashMap<String, usize>,
    common: symbols::Names,
    /// Some function has statements, so calling a function may change a variable.
    has_side_effects: bool,
    has_libraries: bool,
    here: Here,
    blocks: Vec<blocks::Block>,
    loops: loops::Bookkeeping,
    jumps: Vec<jumps::Jump>,
    hoisted: Vec<units::Hoisted>,
    found: Vec<problems::Found>,
    typed: typed::Typed,
}

/// The place being compiled.
#[derive(Debug, Default)]
struct Here {
    unit: usize,
    /// The innermost routine.
    routine: Option<usize>,
    /// An index into all the lines of all the parts.
    line: usize,
    row: usize,
    /// The line's number, or the last one before it.
    number: Option<u32>,
    keyword: &'static str,
    /// The parameters of the functions being expanded in line, innermost last.
    inlined: Vec<symbols::Names>,
    /// The current element of a MAT statement.
    element: Option<places::Location>,
    /// The statement comes after THEN or ELSE.
    is_conditional: bool,
    is_typed: bool,
}

impl Compiler {
    /// A compiler whose program does nothing.
    pub fn empty(dialect: &'static Dialect) -> Self {
        Self::new(
            Reader::new(dialect, crate::Settings::default().nesting),
            Options::default(),
        )
    }

    fn new(reader: Reader, options: Options) -> Self {
        let dialect = reader.dialect;
        let mut compiler = Self {
            dialect,
            rules: &dialect.rules,
            reader,
            options,
            program: Program::default(),
            registers: registers::Registers::default(),
            labels: code::Labels::default(),
            units: Vec::new(),
            routines: Vec::new(),
            pending: signatures::Pending::default(),
            externals: HashMap::new(),
            common: symbols::Names::default(),
            has_side_effects: false,
            has_libraries: false,
            here: Here::default(),
            blocks: Vec::new(),
            loops: loops::Bookkeeping::default(),
            jumps: Vec::new(),
            hoisted: Vec::new(),
            found: Vec::new(),
            typed: typed::Typed::default(),
        };
        compiler.add_unit(false);
        compiler
    }

    /// Compiles a main program and the library elements after it. The program may be run unless
    /// a diagnostic is an error.
    pub fn compile(reader: Reader, parts: &[Part], options: Options) -> (Self, Vec<Diagnostic>) {
        let mut compiler = Self::new(reader, options);
        let lines: Vec<&Line> = parts.iter().flat_map(|part| &part.lines).collect();
        let units = compiler.divide(parts);
        for (unit, members) in units.iter().enumerate() {
            compiler.survey(unit, members, &lines);
        }
        for (unit, members) in units.iter().enumerate() {
            compiler.unit(unit, members, &lines);
        }
        compiler.resolve_labels();
        let mut diagnostics: Vec<_> = parts.iter().flat_map(|part| part.notices.clone()).collect();
        diagnostics.extend(compiler.diagnostics(&lines));
        (compiler, diagnostics)
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.program
    }

    /// The program unit that a routine is, or is inside.
    pub fn unit_of(&self, routine: Option<usize>) -> usize {
        routine.map_or(0, |routine| self.routines[routine].unit)
    }
}
