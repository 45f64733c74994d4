//! Throwing and catching. An exception travels as a `Failure`, while the run holds its object.

use reenact_core::{Failure, FailureKind, Result};
use reenact_syntax::sensetalk::builtins::Property;

use crate::value::Props;
use crate::{Context, Value};

/// The kinds of error that the runtime itself throws.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Assertion,
    #[cfg(feature = "gui")]
    BadImage,
    BadValue,
    CallDepth,
    Compiler,
    #[cfg(feature = "csv")]
    Csv,
    #[cfg(feature = "excel")]
    Database,
    File,
    #[cfg(feature = "gui")]
    FileNotFound,
    #[cfg(feature = "gui")]
    ImageNotFound,
    InvalidBoolean,
    InvalidNumber,
    #[cfg(feature = "gui")]
    InvalidPoint,
    #[cfg(feature = "json")]
    Json,
    #[cfg(feature = "gui")]
    NoConnection,
    Process,
    Runtime,
    Socket,
    UnknownMessage,
    #[cfg(feature = "http")]
    Url,
    #[cfg(feature = "excel")]
    Workbook,
    #[cfg(feature = "xml")]
    Xml,
}

impl Fault {
    /// The names that Eggplant uses, which scripts test for.
    fn name(self) -> &'static str {
        match self {
            #[cfg(feature = "gui")]
            Self::BadImage => "Invalid Image",
            #[cfg(feature = "gui")]
            Self::FileNotFound => "File Not Found",
            #[cfg(feature = "gui")]
            Self::ImageNotFound => "Image Not Found",
            #[cfg(feature = "gui")]
            Self::InvalidPoint => "Invalid Point",
            #[cfg(feature = "gui")]
            Self::NoConnection => "No Remote Connection",
            Self::BadValue => "BadValue",
            Self::CallDepth => "STMaxCallDepthExceeded",
            Self::Compiler => "SenseTalk Compiler Exception",
            Self::File => "STFileException",
            Self::InvalidBoolean => "STInvalidBoolean",
            Self::InvalidNumber => "STInvalidNumber",
            Self::Runtime => "SenseTalk Runtime Exception",
            Self::UnknownMessage => "STUnknownMessage",
            Self::Assertion => "AssertionFailed",
            #[cfg(feature = "json")]
            Self::Json => "Invalid JSON",
            // These names are reenact's own.
            #[cfg(feature = "csv")]
            Self::Csv => "Invalid CSV",
            #[cfg(feature = "excel")]
            Self::Database => "STDatabaseException",
            Self::Process => "STProcessException",
            Self::Socket => "STSocketException",
            #[cfg(feature = "http")]
            Self::Url => "STURLException",
            #[cfg(feature = "excel")]
            Self::Workbook => "STWorkbookException",
            #[cfg(feature = "xml")]
            Self::Xml => "Invalid XML",
        }
    }

    /// An exception for `the result`, which throws it unless the script chose otherwise.
    pub(crate) fn as_result(self, reason: String) -> Value {
        let mut object = exception(self.name(), &reason);
        object.set("objectType", "exception");
        object.set("asText", format!("{} - {reason}", self.name()));
        object.into()
    }
}

/// What the failure that is now unwinding stands for.
pub(crate) enum Thrown {
    Exception(Props),
    ExitAll,
}

/// How a block that became a closure or a function of its own was left.
pub enum Flow {
    End,
    NextRepeat,
    ExitRepeat,
    Return(Value),
}

impl Context<'_> {
    #[cold]
    pub(crate) fn raise(&self, fault: Fault, reason: impl Into<String>) -> Failure {
        let reason = reason.into();
        let failure = self.frame.fail(format!("{} - {reason}", fault.name()));
        self.state.thrown.set(Some(Thrown::Exception(exception(fault.name(), &reason))));
        failure
    }

    #[cold]
    pub(crate) fn bad_operand(&self, reason: impl Into<String>) -> Failure {
        self.raise(Fault::Runtime, reason)
    }

    /// Gives a failure from outside the language the name that `catch` will see.
    #[cold]
    pub(crate) fn name_failure(&self, fault: Fault, failure: Failure) -> Failure {
        self.state.thrown.set(Some(Thrown::Exception(exception(fault.name(), failure.message()))));
        failure
    }

    /// For a built-in that this program was compiled without.
    #[doc(hidden)]
    pub fn lacks_feature(&self, feature: &str) -> Failure {
        self.bad_operand(format!("this program was built without reenact's `{feature}` feature"))
    }

    /// For a construct that is valid SenseTalk, but that reenact cannot run.
    pub fn unsupported<T>(&self, what: &str) -> Result<T> {
        Err(self.bad_operand(format!("{what} is not supported")))
    }

    /// For an operation that has no row among the built-ins. Its operands are still evaluated.
    pub fn unsupported_operation(&self, name: &str, _operands: &[Value]) -> Result<Value> {
        self.unsupported(&format!("the operation `{name}`"))
    }

    /// For a call of a handler that could not be parsed.
    pub fn syntax_error<T>(&self, message: &str) -> Result<T> {
        Err(self.raise(Fault::Compiler, message))
    }

    /// Throws a name with any reasons, or an exception object.
    pub fn throw<T>(&self, arguments: &[Value]) -> Result<T> {
        let mut object = match self.resolve(arguments.first().cloned().unwrap_or_default())? {
            Value::Props(object) => object,
            name => Props::from_iter([("name", self.text(&name)?.into())]),
        };
        if let Some(reasons @ [_, ..]) = arguments.get(1..) {
            let reasons = reasons.iter().map(|reason| Ok(self.text(reason)?.to_string()));
            object.set("reason", reasons.collect::<Result<Vec<_>>>()?.join("\n"));
        }
        object.set_if_missing("name", "Unnamed Exception");
        object.set_if_missing("reason", "");
        let failure = self.frame.fail(self.summary(&object)?);
        self.state.thrown.set(Some(Thrown::Exception(object)));
        Err(failure)
    }

    /// Leaves every handler. The run passes, and no `try` intervenes.
    pub fn exit_all(&self) -> Result<()> {
        self.state.thrown.set(Some(Thrown::ExitAll));
        Err(Failure::stopped("exit all"))
    }

    /// Runs the body of a `try`, and gives its outcome or the exception that ended it. A time limit
    /// or a signal is not an exception, and is passed on.
    pub fn attempt(&self, body: &mut dyn FnMut() -> Result<Flow>) -> Result<Result<Flow, Value>> {
        self.set_global_property(Property::Exception, Value::EMPTY);
        self.state.try_depth.update(|depth| depth + 1);
        let outcome = body();
        self.state.try_depth.update(|depth| depth - 1);
        outcome.map(Ok).or_else(|failure| {
            let exception = self.catch(failure)?;
            self.count_exception();
            self.set_global_property(Property::Exception, exception.clone());
            Ok(Err(exception))
        })
    }

    /// The exception object for `failure`, or the failure again if it may not be caught.
    pub(crate) fn catch(&self, failure: Failure) -> Result<Value> {
        if failure.kind() != FailureKind::Error {
            return Err(failure);
        }
        let mut object = match self.state.thrown.take() {
            Some(Thrown::Exception(object)) => object,
            _ => exception(Fault::Runtime.name(), failure.message()),
        };
        let (file, line) = (failure.file().unwrap_or_default(), failure.line().unwrap_or(0));
        let details = [("file", file.into()), ("line", f64::from(line).into())];
        object.set_if_missing("objectType", "exception");
        object.set_if_missing("location", format!("line {line} of {file}"));
        object.set_if_missing("scriptError", Props::from_iter(details));
        object.set_if_missing("callStack", self.call_stack(&failure));
        object.set("asText", format!("Runtime Error at line {line}: {}", self.summary(&object)?));
        Ok(object.into())
    }

    /// The calls that led to `failure`, outermost first.
    pub(crate) fn call_stack(&self, failure: &Failure) -> Value {
        const MOST_FRAMES: usize = 100;
        Value::list(failure.trace().iter().take(MOST_FRAMES).rev().map(|place| {
            let script = std::path::Path::new(&place.file).file_stem().and_then(|it| it.to_str());
            Value::Props(Props::from_iter([
                ("objectType", "SenseTalkFrame".into()),
                ("Handler", place.function.as_deref().or(script).unwrap_or_default().into()),
                ("Line", f64::from(place.line).into()),
                ("ScriptObjectID", place.file.as_str().into()),
            ]))
        }))
    }

    pub(crate) fn is_exception(&self, value: &Value) -> Result<bool> {
        Ok(matches!(value, Value::Props(_)) && self.has_object_type(value, "exception")?)
    }

    fn summary(&self, exception: &Props) -> Result<String> {
        let part = |key| self.text(exception.get(key).unwrap_or(&Value::Unassigned));
        let (name, reason) = (part("name")?, part("reason")?);
        Ok(if reason.is_empty() { name.to_string() } else { format!("{name} - {reason}") })
    }
}

fn exception(name: &str, reason: &str) -> Props {
    Props::from_iter([("name", name.into()), ("reason", reason.into())])
}
