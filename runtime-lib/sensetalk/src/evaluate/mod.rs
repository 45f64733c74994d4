//! Runs the core form directly, for text that becomes code only at run time.
//!
//! It does what the code generator's output does, by calling the same methods in the same order.

mod expression;
#[cfg(feature = "excel")]
mod filter;
mod statement;

use reenact_syntax::sensetalk::{self, Broken};
use std::cell::Cell;
use std::rc::Rc;

use reenact_core::{Failure, Result, Run};
use reenact_syntax::sensetalk::ast;
use reenact_syntax::{Diagnostics, Source};

use crate::object::{Code, ScriptObject, Scripts, stem};
use crate::{Context, Dialect, Flow, Message, Place, Script, Suite, Value, Var};

/// One run of a handler's body, or of a piece of text inside a handler.
struct Evaluator<'a> {
    cx: &'a Context<'a>,
    /// By `LocalId`.
    locals: Vec<Var<'a>>,
    /// Whether the statements' lines are those of the file. Other text is reported at its caller.
    has_lines: bool,
    /// In other text, the line of the latest statement.
    line: Cell<Option<u32>>,
}

/// A script that was not compiled.
pub(crate) struct Parsed {
    pub(crate) script: ast::Script,
    /// What its initial handler answers to.
    pub(crate) name: String,
    has_lines: bool,
}

/// Runs a whole script without compiling it, so that tests can hold the two ways against each other.
pub fn evaluate_script(run: &Run, text: &str, usual_dialect: Dialect) -> Result<()> {
    let mut diagnostics = Diagnostics::default();
    let source = Source::new(run.program().file(), text);
    let script = sensetalk::parse_script(&source, Broken::Refuse, &mut diagnostics);
    if diagnostics.has_errors() {
        let found: Vec<_> = diagnostics.into_sorted().iter().map(ToString::to_string).collect();
        return Err(Failure::refused(found.join("\n")));
    }
    let file = run.program().file();
    let name = stem(file).split('.').next().unwrap_or_default();
    let parsed = Rc::new(Parsed { script, name: name.to_owned(), has_lines: true });
    // A test that evaluates a script pays with these few bytes for having no translation.
    let home = Box::leak(Box::new(Script::new(name, file)));
    Context::start(run, usual_dialect, Scripts::new(Suite::default(), home), &|cx| {
        cx.load(Rc::new(ScriptObject::new(Code::Parsed(parsed.clone()), file.to_owned())))
    })
}

impl Parsed {
    /// A handler that does not parse throws when it is called.
    pub(crate) fn from_property(text: &str) -> Self {
        let source = Source::new("script", text);
        let script = sensetalk::parse_script(&source, Broken::Defer, &mut Diagnostics::default());
        Self { script, name: "<initialHandler>".to_owned(), has_lines: false }
    }

    pub(crate) fn call(
        &self,
        caller: &Context,
        handler: &ast::Handler,
        message: Message,
    ) -> Result<Value> {
        let name = if handler.name.is_empty() { &self.name } else { &handler.name };
        let cx = &caller.enter(caller.script, name, &message)?;
        cx.at(caller.frame.line());
        let locals = handler.locals.iter().enumerate().map(|(id, local)| {
            let variable = match handler.parameters.iter().position(|it| it.local.0 == id) {
                Some(index) => cx.parameter(index, &local.name),
                None => cx.local(&local.name),
            };
            if handler.evaluates_text && !local.hidden { cx.share(variable) } else { variable }
        });
        let evaluator = Evaluator {
            cx,
            locals: locals.collect(),
            has_lines: self.has_lines,
            line: Cell::new(None),
        };
        if let Some(fault) = &handler.fault {
            return evaluator.at(fault.line).syntax_error(&fault.message);
        }
        evaluator.share_declared(handler);
        evaluator.complete_parameters(handler)?;
        evaluator.body(handler)
    }
}

impl Context<'_> {
    /// The value of an expression.
    pub(crate) fn evaluate(&self, text: &str) -> Result<Value> {
        self.resolve(self.run_text(sensetalk::parse_expression(text))?)
    }

    pub(crate) fn merge(&self, template: &str, open: &str, close: &str) -> Result<Value> {
        self.run_text(sensetalk::parse_template(template, open, close))
    }

    /// `do`
    pub fn execute(&self, statements: impl Into<Value>) -> Result<()> {
        let parsed = sensetalk::parse_statements(&self.text(&statements.into())?);
        let returned = self.run_text(parsed)?;
        if returned.is_blank() { Ok(()) } else { self.set_result(returned) }
    }

    /// `send`: `text` is a command's name, maybe with arguments that come before the message's.
    pub fn send_text(
        &self,
        text: impl Into<Value>,
        message: Message,
        receiver: Option<Place>,
    ) -> Result<Value> {
        let text = self.text(&text.into())?;
        let parts = match text.chars().all(|c| c.is_alphanumeric() || c == '_') && !text.is_empty()
        {
            true => self.items(text.into())?,
            false => self.items(self.run_text(sensetalk::parse_message(&text))?)?,
        };
        let name = parts.first().cloned().unwrap_or_default();
        let arguments = [parts.get(1..).unwrap_or_default(), message.arguments].concat();
        let message = message.with_arguments(&arguments);
        match receiver {
            Some(receiver) => self.send_to(receiver, name, message),
            None => self.send(name, message),
        }
    }

    /// Runs parsed text as a part of this handler.
    fn run_text(&self, parsed: Result<ast::Handler, ast::Fault>) -> Result<Value> {
        let text = parsed.or_else(|fault| self.syntax_error(&fault.message))?;
        // Text can evaluate itself without a call in between, and must not outgrow the stack either.
        self.enter(self.script, self.handler(), &Message::command(&[]))?;
        let locals = text.locals.iter().map(|local| match local.hidden {
            true => self.local(&local.name),
            false => self.variable_named(&local.name),
        });
        let evaluator = Evaluator {
            cx: self,
            locals: locals.collect(),
            has_lines: false,
            line: Cell::new(None),
        };
        evaluator.share_declared(&text);
        self.nested(|| evaluator.body(&text))
    }
}

impl<'a> Evaluator<'a> {
    fn at(&self, line: u32) -> &'a Context<'a> {
        if self.has_lines { self.cx.at(line) } else { self.cx }
    }

    /// Each new line replaces `the result`.
    fn step_to(&self, line: u32) {
        if self.has_lines {
            self.cx.step_to(line);
        } else if self.line.replace(Some(line)).is_some_and(|previous| previous != line) {
            self.cx.age_result();
        }
    }

    fn share_declared(&self, handler: &ast::Handler) {
        for variable in &handler.declared {
            match variable {
                ast::Variable::Global(name) => _ = self.cx.share(self.cx.global(name)),
                ast::Variable::Universal(name) => _ = self.cx.share(self.cx.universal(name)),
                ast::Variable::Local(_) => {}
            }
        }
    }

    fn with_variable<T>(&self, variable: &ast::Variable, action: impl FnOnce(&Var) -> T) -> T {
        match variable {
            ast::Variable::Local(local) => action(&self.locals[local.0]),
            ast::Variable::Global(name) => action(&self.cx.global(name)),
            ast::Variable::Universal(name) => action(&self.cx.universal(name)),
        }
    }

    fn complete_parameters(&self, handler: &ast::Handler) -> Result<()> {
        for (index, parameter) in handler.parameters.iter().enumerate() {
            let variable = &self.locals[parameter.local.0];
            match &parameter.default {
                _ if parameter.gathers => variable.bind(self.cx.arguments_from(index)),
                Some(default) if self.at(handler.line).lacks_argument(index, variable.name) => {
                    variable.bind(self.value(default)?);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn body(&self, handler: &ast::Handler) -> Result<Value> {
        Ok(match self.block(&handler.body)? {
            Flow::Return(value) => value,
            _ => Value::EMPTY,
        })
    }
}
