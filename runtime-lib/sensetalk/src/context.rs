//! The state of a run, and of each handler that is running.

use std::cell::{Cell, OnceCell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::time::Instant;

use reenact_core::limits::CALL_DEPTH;
use reenact_core::{Frame, OneOfEach, Result, Run};
use reenact_syntax::sensetalk::builtins::Property;

use crate::exception::{Fault, Thrown};
use crate::message::{Address, Message};
use crate::object::{Script, ScriptObject, Scripts};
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
    /// The local properties that a handler starts with: the latest last, and before it those that
    /// running handlers started with.
    defaults: RefCell<Vec<Rc<Options>>>,
    latest_defaults: Cell<usize>,
    pub(crate) thrown: Cell<Option<Thrown>>,
    pub(crate) try_depth: Cell<usize>,
    pub(crate) random: RefCell<fastrand::Rng>,
    pub(crate) scripts: Scripts,
    /// How many loops have claimed the `currentIndex` of a list.
    pub(crate) iterations: Cell<u32>,
    pub(crate) started: Instant,
    nesting: Cell<u32>,
    /// Room in which to join texts, so that only the outcome is allocated.
    pub(crate) scratch: Cell<String>,
    /// What the library keeps for the run.
    extensions: OneOfEach,
}

impl State {
    fn new(dialect: Dialect, scripts: Scripts) -> Self {
        let initial = |&property| properties::initial(property, dialect == Dialect::Current);
        Self {
            dialect,
            globals: Variables::default(),
            universals: Variables::default(),
            properties: RefCell::new(Property::ALL.iter().map(initial).collect()),
            defaults: RefCell::new(vec![Rc::default()]),
            latest_defaults: Cell::default(),
            thrown: Cell::default(),
            try_depth: Cell::default(),
            random: RefCell::default(),
            scripts,
            iterations: Cell::default(),
            started: Instant::now(),
            nesting: Cell::default(),
            scratch: Cell::default(),
            extensions: OneOfEach::default(),
        }
    }
}

/// One call of a handler. Every operation of the language is a method of it.
pub struct Context<'a> {
    pub(crate) frame: Frame<'a>,
    pub(crate) state: &'a State,
    caller: Option<&'a Context<'a>>,
    /// The script file that holds the handler, or from which its text was run.
    pub(crate) script: &'static Script,
    pub(crate) message: &'a Message<'a>,
    /// Whether `me` is that script, so that its own handlers are the first to get its messages.
    pub(crate) is_own: bool,
    /// Which of the run's `defaults` the handler started with.
    defaults: usize,
    /// The `repeatIndex`.
    pub(crate) pass: Cell<usize>,
    /// Left to `Drop`, where the test for none is cheaper than the general drop.
    extras: ManuallyDrop<OnceCell<Box<Extras>>>,
}

impl Drop for Context<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.extras.get().is_some() {
            self.drop_extras();
        }
    }
}

/// What few handlers need, and the rest do not pay for.
#[derive(Default)]
pub(crate) struct Extras {
    /// The locals that are found by name.
    pub(crate) locals: Variables,
    /// The globals and universals that the handler declares, for the text that it evaluates.
    pub(crate) declared: Variables,
    /// The local properties, once the handler has set one.
    pub(crate) options: RefCell<Option<Rc<Options>>>,
    pub(crate) has_passed: Cell<bool>,
    pub(crate) skips_helpers: Cell<bool>,
    /// What the previous statement gave, and what this one has so far.
    results: RefCell<[Option<Value>; 2]>,
}

impl<'a> Context<'a> {
    /// Runs the initial handler of the object that `main` gives, with the run's arguments.
    pub(crate) fn start(
        run: &Run,
        usual_dialect: Dialect,
        scripts: Scripts,
        main: &dyn Fn(&Context) -> Result<Rc<ScriptObject>>,
    ) -> Result<()> {
        let state = State::new(run.settings().dialect.unwrap_or(usual_dialect), scripts);
        state.scripts.note_listeners(false, run.host().lends());
        let arguments: Vec<Value> = run.arguments().iter().map(|it| it.as_str().into()).collect();
        let mut message = Message::command(&arguments);
        message.address = Address::Start;
        let root = Context::new(Frame::root(run), &state, None, state.scripts.main, &message, true);
        root.lend_globals();
        let outcome = main(&root).map(Value::Script).and_then(|main| match &run.host().call {
            Some((handler, arguments)) => root.call_for_host(main, handler, arguments).map(Some),
            None => root.run_entry(main.into(), message),
        });
        root.conclude(match outcome {
            Err(_) if matches!(state.thrown.take(), Some(Thrown::ExitAll)) => Ok(()),
            Err(mut failure) => {
                // The script's properties are loaded before any of its lines has run.
                failure.trace_mut().retain(|place| place.line > 0);
                Err(failure)
            }
            Ok(returned) => root.hand_back(&returned.unwrap_or_default()),
        })
    }

    #[inline(always)]
    fn new(
        frame: Frame<'a>,
        state: &'a State,
        caller: Option<&'a Context<'a>>,
        script: &'static Script,
        message: &'a Message<'a>,
        is_own: bool,
    ) -> Self {
        let defaults = state.latest_defaults.get();
        let (pass, extras) = (Cell::new(0), ManuallyDrop::new(OnceCell::new()));
        Self { frame, state, caller, script, message, is_own, defaults, pass, extras }
    }

    /// The context for a call of `handler`.
    #[inline(never)]
    pub fn enter<'b>(
        &'b self,
        script: &'static Script,
        handler: &'b str,
        message: &'b Message<'b>,
    ) -> Result<Context<'b>> {
        let frame = match message.address {
            Address::Start => Frame::root(self.frame.run()),
            _ => self.next_frame(script, handler)?,
        };
        let is_own = message.delivery.is_none_or(|delivery| delivery.is_own());
        Ok(Context::new(frame, self.state, Some(self), script, message, is_own))
    }

    /// `enter`, for a call of which [`Self::is_own_call`] holds.
    #[inline(always)]
    pub fn enter_own<'b>(
        &'b self,
        script: &'static Script,
        handler: &'b str,
        message: &'b Message<'b>,
    ) -> Result<Context<'b>> {
        let frame = self.next_frame(script, handler)?;
        Ok(Context::new(frame, self.state, Some(self), script, message, true))
    }

    #[inline(always)]
    fn next_frame<'b>(&'b self, script: &'static Script, handler: &'b str) -> Result<Frame<'b>> {
        match self.frame.enter_file(script.file, handler) {
            Ok(frame) => Ok(frame),
            Err(failure) => Err(self.name_failure(Fault::CallDepth, failure)),
        }
    }

    /// The name of the running handler.
    pub(crate) fn handler(&self) -> &str {
        let first = || self.message.delivery.map_or("", |delivery| delivery.route.name);
        self.frame.function().unwrap_or_else(first)
    }

    /// This call, then each that led to it.
    pub(crate) fn callers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |cx| cx.caller).filter(|cx| cx.caller.is_some())
    }

    /// Notes that the script has reached `line`.
    #[inline(always)]
    pub fn at(&self, line: u32) -> &Self {
        self.frame.set_line(line);
        self
    }

    /// Like `at`, in a handler that reads `the result`, which each new line replaces.
    pub fn step_to(&self, line: u32) -> &Self {
        if line != self.frame.line() {
            self.age_result();
        }
        self.at(line)
    }

    pub(crate) fn age_result(&self) {
        if let Some(extras) = self.extras.get() {
            let [previous, current] = &mut *extras.results.borrow_mut();
            *previous = current.take();
        }
    }

    pub(crate) fn is_current_dialect(&self) -> bool {
        self.state.dialect == Dialect::Current
    }

    #[inline]
    pub(crate) fn options(&self) -> Rc<Options> {
        let own = self.extras.get().and_then(|extras| extras.options.borrow().clone());
        own.unwrap_or_else(|| self.state.defaults.borrow()[self.defaults].clone())
    }

    pub(crate) fn default_options(&self) -> Rc<Options> {
        self.state.defaults.borrow()[self.state.latest_defaults.get()].clone()
    }

    /// No running handler started after this one, so none needs defaults that are later than its.
    pub(crate) fn set_default_options(&self, options: Rc<Options>) {
        let mut defaults = self.state.defaults.borrow_mut();
        defaults.truncate(self.defaults + 1);
        defaults.push(options);
        self.state.latest_defaults.set(self.defaults + 1);
    }

    /// The run's one `T`. It is made at first use, and dropped when the run ends.
    pub(crate) fn extension<T: Default + 'static>(&self) -> Rc<T> {
        self.state.extensions.get()
    }

    #[inline(never)]
    fn drop_extras(&mut self) {
        self.extras.take();
    }

    pub(crate) fn extras(&self) -> &Extras {
        self.extras.get_or_init(Box::default)
    }

    /// Makes `value` `the result` for the next statement.
    #[inline]
    pub fn set_result(&self, value: Value) -> Result<()> {
        match (&value, self.extras.get()) {
            (Value::Text(text), None) if text.is_empty() => Ok(()),
            _ => self.record_result(value),
        }
    }

    fn record_result(&self, value: Value) -> Result<()> {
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
        }
        self.extras().results.borrow_mut()[1] = Some(value);
        Ok(())
    }

    pub(crate) fn result(&self) -> Value {
        let [previous, current] = &*self.extras().results.borrow();
        current.as_ref().or(previous.as_ref()).cloned().unwrap_or(Value::EMPTY)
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

    #[inline]
    pub(crate) fn room_for_text(&self, bytes: usize) -> Result<()> {
        match bytes {
            ..=MOST_TEXT_BYTES => Ok(()),
            _ => Err(self.bad_operand("the text is too long: the limit is 2 GB")),
        }
    }
}
