//! Starting things: a program, its successor, and a typed statement.

use super::{Machine, Phase};
use crate::compile::Compiler;
use crate::diagnostic::{Diagnostic, Severity};
use crate::dialect::Dialect;
use crate::dialect::rules::Checking;
use crate::fault::{Cause, Fault};
use crate::host::{Ending, Stop};
use crate::runtime::Trap;
use crate::runtime::call::Successor;
use crate::syntax::ast::Expr;
use crate::vm::control::Control;
use crate::vm::load::{self, Installed, Loader};

/// Beyond this many, a program's faults are only counted.
const MOST_DIAGNOSTICS: usize = 25;

impl Machine {
    pub(super) fn load(&mut self) -> Option<Stop> {
        let Phase::Loading(loader) = &mut self.phase else {
            return None;
        };
        let (compiler, diagnostics) = match loader.load(&mut self.state) {
            Ok(compiled) => compiled,
            Err(Trap::Fault(fault)) => {
                self.fail(fault);
                return None;
            }
            Err(trap) => return self.take_trap(trap),
        };
        let (inherited, check_only) = (std::mem::take(&mut loader.inherited), loader.check_only);
        self.source = std::mem::take(&mut loader.source);
        self.is_loaded = diagnostics
            .iter()
            .all(|diagnostic| diagnostic.severity < Severity::Error);
        if self.typed.is_none() {
            self.show(diagnostics);
        }
        if self.is_loaded {
            self.compiler = compiler;
        }
        let installed = self
            .install()
            .and_then(|()| load::inherit(inherited, self.compiler.program(), &mut self.state));
        match installed {
            Err(fault) => {
                (self.is_loaded, self.typed) = (false, None);
                self.fail(fault);
            }
            Ok(()) if !self.is_loaded => self.finish(Ending::Rejected),
            Ok(()) if check_only || self.typed.is_some() => self.finish(Ending::Normal),
            Ok(()) => self.phase = Phase::Running,
        }
        // The host may want the limit that the program declares before any of it runs.
        self.declared_cpu_limit().map(|_| Stop::OutOfFuel)
    }

    fn show(&mut self, mut diagnostics: Vec<Diagnostic>) {
        let is_silent = self.state.dialect.rules.checking == Checking::WhenReached;
        diagnostics.retain(|diagnostic| !is_silent || diagnostic.severity != Severity::Deferred);
        let more = diagnostics.len().saturating_sub(MOST_DIAGNOSTICS);
        for diagnostic in diagnostics.into_iter().take(MOST_DIAGNOSTICS) {
            self.state.last_code = diagnostic.code;
            self.state.say(diagnostic.message);
        }
        if more > 0 {
            self.state.say(format!("AND {more} MORE"));
        }
    }

    fn install(&mut self) -> Result<(), Fault> {
        self.control
            .active
            .resize(self.compiler.program().routines.len(), 0);
        self.installed
            .update(self.compiler.program_mut(), &mut self.state)
    }

    pub(super) fn chain(&mut self, successor: Successor) {
        let is_another = successor.source.is_some();
        let source = successor
            .source
            .unwrap_or_else(|| std::mem::take(&mut self.source));
        let dialect = successor
            .dialect
            .and_then(|name| Dialect::named(&name))
            .unwrap_or(self.state.dialect);
        let inherited = match successor.inherits {
            true => load::bequeath(self.compiler.program(), &mut self.state),
            false => Vec::new(),
        };
        // What a run-only program passes on must stay as hidden as the program itself.
        let passes_on = !inherited.is_empty() || self.state.files.open_channels().next().is_some();
        self.state.settings.run_only =
            successor.run_only || self.state.settings.run_only && (passes_on || !is_another);
        let restarted = self.state.restart(dialect);
        let mut loader = Loader::new(&self.state, source);
        (loader.start, loader.inherited) = (successor.start, inherited);
        self.phase = Phase::Loading(Box::new(loader));
        (self.compiler, self.control, self.installed) = (
            Compiler::empty(dialect),
            Control::default(),
            Installed::default(),
        );
        (self.is_loaded, self.suspended) = (false, None);
        if let Err(fault) = restarted {
            self.fail(fault);
        }
    }

    pub(super) fn start_typed(&mut self) -> Option<Stop> {
        let text = self.typed.take()?;
        if let Some(suspended) = &self.suspended {
            self.drop_calls_above(suspended.frames);
        }
        let routine = self.current_routine();
        let units = &self.compiler.program().units;
        if self.state.settings.run_only || units[self.compiler.unit_of(routine)].run_only {
            self.report_nowhere(&Cause::RunOnly.into());
            self.phase = Phase::Finished(Ending::Failed);
            return None;
        }
        self.state.burn(100 * text.len());
        let compiled = self.compiler.typed(&text, routine);
        let installed = self.install();
        match (compiled, installed) {
            (Ok(entry), Ok(())) => (self.control.pc, self.phase) = (entry, Phase::Running),
            (Err(diagnostic), _) => {
                self.state.last_code = diagnostic.code;
                self.state.say(diagnostic.message);
                self.finish_typed(Ending::Rejected);
            }
            (_, Err(fault)) => {
                self.report_nowhere(&fault);
                self.finish_typed(Ending::Failed);
            }
        }
        None
    }

    /// Compiles an expression that was typed in reply to INPUT.
    pub(super) fn compile_reply(&mut self, expression: &Expr) {
        self.state.burn(2000);
        let compiled = self.compiler.reply(expression);
        match self.install().and(compiled) {
            Ok(routine) => self.state.compiled = Some(routine as u32),
            Err(fault) => self.raise(fault),
        }
    }
}
