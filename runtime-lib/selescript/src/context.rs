//! A running script's state, and how its statements end loops.

use std::cell::{Cell, OnceCell, RefCell};
use std::time::{Instant, SystemTime};

use reenact_core::{Datum, Failure, Frame, Result, Run, without_credentials};

use crate::Value;
use crate::go::Innermost;
use crate::input::Input;
use crate::pattern::Patterns;
use crate::print::Output;
use crate::records::Store;
use crate::value::quoted;

/// What follows a statement. Of two that one statement asks for, the later in this list wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flow {
    #[default]
    Next,
    Continue,
    Break,
    Abort,
}

pub struct Context<'a> {
    pub(crate) frame: Frame<'a>,
    is_tracing: bool,
    pub(crate) started: (Instant, SystemTime),
    pub(crate) requested: Cell<Flow>,
    pub(crate) innermost: Innermost,
    pub(crate) last_uid: Cell<i64>,
    pub(crate) patterns: Patterns,
    pub(crate) input: RefCell<Option<Input>>,
    pub(crate) output: RefCell<Option<Output>>,
    pub(crate) store: RefCell<Option<Store>>,
    /// The script's lines, for the trace.
    listing: OnceCell<Vec<&'static str>>,
}

impl<'a> Context<'a> {
    pub fn new(run: &'a Run) -> Result<Self> {
        if let Some(argument) = run.arguments().first() {
            let failure = Failure::refused(format!("unexpected argument {}", quoted(argument)));
            return Err(failure.hint("a Selescript script takes none; it reads the file after -i"));
        }
        if let Some((handler, _)) = &run.host().call {
            return Err(Failure::refused(format!(
                "cannot call `{handler}`: Selescript has no handlers"
            )));
        }
        let cx = Self {
            frame: Frame::root(run),
            is_tracing: run.settings().is_debug,
            started: (Instant::now(), SystemTime::now()),
            requested: Cell::default(),
            innermost: Innermost::default(),
            last_uid: Cell::default(),
            patterns: Patterns::default(),
            input: RefCell::new(run.settings().input.as_deref().map(Input::open).transpose()?),
            output: RefCell::default(),
            store: RefCell::default(),
            listing: OnceCell::new(),
        };
        cx.forget_records();
        if cx.is_tracing {
            cx.show_configuration();
        }
        Ok(cx)
    }

    /// What the variable holds at the start: null, unless a Rust program gave it a value.
    pub fn variable(&self, name: &str) -> Result<Value> {
        let given = self.frame.run().host().variables.iter().rfind(|(given, _)| given == name);
        Ok(match given.map(|(_, datum)| datum) {
            None | Some(Datum::Empty) => Value::Null,
            Some(Datum::Logical(holds)) => (*holds).into(),
            Some(Datum::Number(number)) => number.to_string().into(),
            Some(Datum::Text(text)) => text.clone().into(),
            Some(Datum::List(_) | Datum::Record(_)) => {
                let message = format!("the variable `{name}`: Selescript has no lists or records");
                return Err(Failure::refused(message));
            }
        })
    }

    /// Notes the line of the statement that starts.
    #[inline]
    pub fn at(&self, line: u32) -> &Self {
        self.frame.set_line(line);
        if self.is_tracing {
            self.trace(line);
        }
        self
    }

    /// Asks for `flow` to follow the current statement, and gives the builtin's value.
    #[inline]
    pub fn request(&self, flow: Flow) -> Value {
        self.requested.set(self.requested.get().max(flow));
        match flow {
            Flow::Next => Value::Null,
            Flow::Continue => "Continuing ...".into(),
            Flow::Break => "Breaking ...".into(),
            Flow::Abort => "Aborting ...".into(),
        }
    }

    /// What the statement that has just finished asked for.
    #[inline]
    pub fn flow(&self) -> Flow {
        self.requested.take()
    }

    /// A test outside any loop.
    pub fn require(&self, holds: bool) -> Result<()> {
        if holds { Ok(()) } else { Err(self.frame.fail("the test failed: its value is null")) }
    }

    /// A test of `==` outside any loop.
    pub fn require_same(&self, left: impl Into<Value>, right: impl Into<Value>) -> Result<()> {
        let (left, right) = (left.into(), right.into());
        if left == right {
            return Ok(());
        }
        Err(self.frame.fail(format!(
            "the test failed: {} is not {}",
            left.quoted(),
            right.quoted()
        )))
    }

    #[cold]
    fn trace(&self, line: u32) {
        let (run, file) = (self.frame.run(), self.frame.file());
        let listing = self.listing.get_or_init(|| run.program().text().lines().collect());
        let text = listing.get(line.wrapping_sub(run.program().starting_line()) as usize);
        let text = without_credentials(text.unwrap_or(&"").trim()).replace(char::is_control, " ");
        run.console().log(&format!("{file}:{line}: {text}"));
    }

    fn show_configuration(&self) {
        let configuration = [
            ("selescript", self.selescript()),
            ("source", self.source()),
            ("input", self.input()),
            ("browser", self.browser()),
            ("grid", self.grid()),
            ("mongo", self.mongo()),
            ("mongodb", self.mongodb()),
            ("mongocol", self.mongocol()),
        ];
        for (name, value) in configuration {
            self.frame.run().console().log(&format!("${name} = {value}"));
        }
    }
}
