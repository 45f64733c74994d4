//! The state of a run, and of each handler that is running.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::time::Instant;

use reenact_core::{CALL_DEPTH, Frame, Result, Run};
use reenact_syntax::sensetalk::builtins::Property;

use crate::exception::{Fault, Thrown};
use crate::message::{Message, Script};
use crate::object::ParsedScripts;
use crate::properties::{self, Options};
use crate::variable::Variables;
use crate::{Dialect, Value};

/// The most items that one operation may create. Past it, memory would run out before long.
const MOST_ITEMS: usize = 100_000_000;
const MOST_TEXT_BYTES: usize = 2 << 30;

/// What all the handlers of a run share.
pub(crate) struct State {
    dialect: Dialect,
    pub(crate) globals: Variables,
    pub(crate) universals: Variables,
    /// By `Property as usize`.
    pub(crate) properties: RefCell<Vec<Value>>,
    /// The local properties that a handler starts with.
    pub(crate) defaults: RefCell<Rc<Options>>,
    pub(crate) thrown: Cell<Option<Thrown>>,
    pub(crate) try_depth: Cell<usize>,
    pub(crate) random: RefCell<fastrand::Rng>,
    pub(crate) scripts: ParsedScripts,
    /// How many loops have claimed the `currentIndex` of a list.
    pub(crate) iterations: Cell<u32>,
    pub(crate) started: Instant,
    nesting: Cell<u32>,
    /// What the library keeps for the run, one of each type.
    extensions: RefCell<Vec<Rc<dyn Any>>>,
}

/// One call of a handler. Every operation of the language is a method of it.
pub struct Context<'a> {
    pub(crate) frame: Frame<'a>,
    pub(crate) state: &'a State,
    pub(crate) script: &'a dyn Script,
    pub(crate) handler: &'a str,
    pub(crate) message: Message<'a>,
    pub(crate) options: RefCell<Rc<Options>>,
    /// The `repeatIndex`.
    pub(crate) pass: Cell<usize>,
    /// Counts the moves from one line to another, which is how `the result` goes stale.
    step: Cell<u32>,
    extras: OnceCell<Box<Extras>>,
}

/// What few handlers need, and the rest do not pay for.
#[derive(Default)]
struct Extras {
    variables: Variables,
    /// `the result`, and the step that set it.
    result: RefCell<(Value, u32)>,
}

impl<'a> Context<'a> {
    /// Runs `main`, the first handler of `script`, with the run's arguments.
    pub fn start(
        run: &Run,
        script: &dyn Script,
        usual_dialect: Dialect,
        main: impl FnOnce(&Context) -> Result<Value>,
    ) -> Result<()> {
        let dialect = run.settings().dialect.unwrap_or(usual_dialect);
        let initial = |&property| properties::initial(property, dialect == Dialect::Current);
        let state = State {
            dialect,
            globals: Variables::default(),
            universals: Variables::default(),
            properties: RefCell::new(Property::ALL.iter().map(initial).collect()),
            defaults: RefCell::default(),
            thrown: Cell::default(),
            try_depth: Cell::default(),
            random: RefCell::default(),
            scripts: ParsedScripts::default(),
            iterations: Cell::default(),
            started: Instant::now(),
            nesting: Cell::default(),
            extensions: RefCell::default(),
        };
        let arguments: Vec<Value> = run.arguments().iter().map(|it| it.as_str().into()).collect();
        let name = std::path::Path::new(run.program().file()).file_stem().unwrap_or_default();
        let name = name.to_string_lossy();
        let message = Message::command(&arguments);
        match main(&Context::new(Frame::root(run), &state, script, &name, message)) {
            Err(_) if matches!(state.thrown.take(), Some(Thrown::ExitAll)) => Ok(()),
            outcome => outcome.map(drop),
        }
    }

    #[inline]
    fn new(
        frame: Frame<'a>,
        state: &'a State,
        script: &'a dyn Script,
        handler: &'a str,
        message: Message<'a>,
    ) -> Self {
        let options = RefCell::new(state.defaults.borrow().clone());
        let (pass, step, extras) = Default::default();
        Self { frame, state, script, handler, message, options, pass, step, extras }
    }

    /// The context for a call of `handler`, which stands in the same script.
    #[inline]
    pub fn enter<'b>(&'b self, handler: &'b str, message: Message<'b>) -> Result<Context<'b>> {
        self.enter_script(self.script, handler, message)
    }

    #[inline]
    pub(crate) fn enter_script<'b>(
        &'b self,
        script: &'b dyn Script,
        handler: &'b str,
        message: Message<'b>,
    ) -> Result<Context<'b>> {
        match self.frame.enter(handler) {
            Ok(frame) => Ok(Context::new(frame, self.state, script, handler, message)),
            Err(failure) => Err(self.name_failure(Fault::CallDepth, failure)),
        }
    }

    /// Notes that the script has reached `line`.
    #[inline]
    pub fn at(&self, line: u32) -> &Self {
        self.step.set(self.step.get().wrapping_add(u32::from(line != self.frame.line())));
        self.frame.set_line(line);
        self
    }

    pub(crate) fn is_current_dialect(&self) -> bool {
        self.state.dialect == Dialect::Current
    }

    #[inline]
    pub(crate) fn options(&self) -> Rc<Options> {
        self.options.borrow().clone()
    }

    /// The run's one `T`. It is made at first use, and dropped when the run ends.
    pub(crate) fn extension<T: Default + 'static>(&self) -> Rc<T> {
        let mut extensions = self.state.extensions.borrow_mut();
        extensions.iter().find_map(|it| it.clone().downcast().ok()).unwrap_or_else(|| {
            let new = Rc::new(T::default());
            extensions.push(new.clone());
            new
        })
    }

    /// The variables that evaluated text can see.
    pub(crate) fn variables(&self) -> &Variables {
        &self.extras.get_or_init(Box::default).variables
    }

    /// Makes `value` `the result` for the next statement.
    pub fn set_result(&self, value: Value) -> Result<()> {
        let value = self.resolve(value)?;
        if !value.is_blank() {
            if self.is_exception(&value)? && self.is_on(Property::ThrowExceptionResults) {
                return self.throw(&[value]);
            }
            let limit = self.integer(&self.global_property(Property::ResultHistoryLimit))?;
            let mut history = self.items(self.global_property(Property::ResultHistory))?;
            self.set_global_property(Property::ResultHistory, Value::EMPTY);
            history.push(value.clone());
            history.splice(0..history.len().saturating_sub(limit.max(0) as usize), &[]);
            self.set_global_property(Property::ResultHistory, history.into());
        } else if self.extras.get().is_none() {
            return Ok(());
        }
        self.extras.get_or_init(Box::default).result.replace((value, self.step.get()));
        Ok(())
    }

    pub(crate) fn result(&self) -> Value {
        match self.extras.get().map(|extras| extras.result.borrow().clone()) {
            Some((value, step)) if self.step.get().wrapping_sub(step) <= 1 => value,
            _ => Value::EMPTY,
        }
    }

    /// Goes one level into a value or into evaluated text. References can form a circle, so every
    /// such descent is counted.
    pub(crate) fn nested<T>(&self, descend: impl FnOnce() -> Result<T>) -> Result<T> {
        const DEEPEST: u32 = CALL_DEPTH / 10;
        let depth = self.state.nesting.get();
        if depth == DEEPEST {
            return Err(self
                .raise(Fault::CallDepth, format!("a value is nested over {DEEPEST} levels deep"))
                .hint("does a reference lead back to itself?"));
        }
        self.frame.checkpoint()?;
        self.state.nesting.set(depth + 1);
        let outcome = descend();
        self.state.nesting.set(depth);
        outcome
    }

    pub(crate) fn room_for(&self, items: usize) -> Result<()> {
        match items {
            ..=MOST_ITEMS => Ok(()),
            _ => Err(self.bad_operand(format!("too many items: the limit is {MOST_ITEMS}"))),
        }
    }

    pub(crate) fn room_for_text(&self, bytes: usize) -> Result<()> {
        match bytes {
            ..=MOST_TEXT_BYTES => Ok(()),
            _ => Err(self.bad_operand("the text is too long: the limit is 2 GB")),
        }
    }
}
