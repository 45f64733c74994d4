//! Rust's closures as functions of a script, and a handler's arguments as a tuple.

use std::any::type_name;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use reenact_core::{Datum, HostFunction, lock, panic_message};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::datum::{datum, read};

/// A closure that a script can call. It takes up to six arguments that serde can read, and gives a
/// value that serde can write, or a `Result` of one.
///
/// `Signature` only tells the kinds of closure apart, and is inferred. It cannot be for an error
/// type that is both `Serialize` and `Error`, or neither: turn such an error into a `String`.
///
/// ```
/// fn lend<S>(parse: impl reenact::Function<S>) -> reenact::Script {
///     reenact::sensetalk! { return parse("12") + 1 }.function("parse", parse)
/// }
/// assert_eq!(lend(|text: String| text.parse::<u8>()).run()?.value::<u8>()?, 13);
/// # Ok::<(), reenact::Failure>(())
/// ```
pub trait Function<Signature>: Send + 'static {
    #[doc(hidden)]
    fn call(&mut self, arguments: Vec<Datum>) -> Result<Datum, String>;
}

/// The arguments of [`Script::call`](crate::Script::call): a tuple of up to six values that serde
/// can write.
///
/// ```
/// fn share(arguments: impl reenact::Arguments) -> Result<f64, reenact::Failure> {
///     reenact::include_script!("doc/prices.script").call("share", arguments)?.value()
/// }
/// assert_eq!(share((9, "2"))?, 4.5);
/// # Ok::<(), reenact::Failure>(())
/// ```
pub trait Arguments {
    #[doc(hidden)]
    fn into_data(self) -> Result<Vec<Datum>, String>;
}

/// What a closure may give. `Kind` keeps the implementations from overlapping.
pub trait Reply<Kind> {
    fn into_datum(self) -> Result<Datum, String>;
}

impl<T: Serialize> Reply<()> for T {
    /// A `Result` whose error is `Serialize` arrives here, as `{"Ok": ..}` or `{"Err": ..}`.
    fn into_datum(self) -> Result<Datum, String> {
        match datum(self)? {
            Datum::Record(mut entries) if type_name::<T>().contains("::result::Result<") => {
                match (entries.pop(), entries.is_empty()) {
                    (Some((key, value)), true) if key == "Ok" => Ok(value),
                    (Some((key, error)), true) if key == "Err" => {
                        Err(read(error.clone()).unwrap_or_else(|_| format!("{error:?}")))
                    }
                    (last, _) => Ok(Datum::Record(entries.into_iter().chain(last).collect())),
                }
            }
            value => Ok(value),
        }
    }
}

macro_rules! replies {
    ($($kind:literal [$($generic:ident)?] $error:ty;)*) => {$(
        impl<T: Serialize $(, $generic: Error)?> Reply<[(); $kind]> for Result<T, $error> {
            fn into_datum(self) -> Result<Datum, String> {
                datum(self.map_err(|error| error.to_string())?)
            }
        }
    )*};
}

replies! { 1 [E] E; 2 [] Box<dyn Error>; 3 [] Box<dyn Error + Send + Sync>; }

macro_rules! tuples {
    ($(($($index:tt $argument:ident)*))*) => {$(
        impl<Body, Output, Kind, $($argument),*> Function<(Kind, $($argument,)*)> for Body
        where
            Body: FnMut($($argument),*) -> Output + Send + 'static,
            Output: Reply<Kind>,
            $($argument: DeserializeOwned,)*
        {
            fn call(&mut self, arguments: Vec<Datum>) -> Result<Datum, String> {
                let most = <[usize]>::len(&[$($index),*]);
                if arguments.len() > most {
                    return Err(format!("it takes {most} arguments at most, and got {}", arguments.len()));
                }
                self($(argument::<$argument>(&arguments, $index)?),*).into_datum()
            }
        }

        impl<$($argument: Serialize),*> Arguments for ($($argument,)*) {
            fn into_data(self) -> Result<Vec<Datum>, String> {
                Ok(vec![$(datum(self.$index)?),*])
            }
        }
    )*};
}

tuples! {
    () (0 A) (0 A 1 B) (0 A 1 B 2 C) (0 A 1 B 2 C 3 D) (0 A 1 B 2 C 3 D 4 E) (0 A 1 B 2 C 3 D 4 E 5 F)
}

/// One that the script left out is empty, which an `Option` reads as `None`.
fn argument<T: DeserializeOwned>(arguments: &[Datum], index: usize) -> Result<T, String> {
    read(arguments.get(index).cloned().unwrap_or_default())
        .map_err(|error| format!("argument {}: {error}", index + 1))
}

/// A panic in `function` becomes its error.
pub(super) fn shared<Signature>(function: impl Function<Signature>) -> HostFunction {
    let function = Mutex::new(function);
    Arc::new(move |arguments| {
        let called = catch_unwind(AssertUnwindSafe(|| lock(&function).call(arguments)));
        called.unwrap_or_else(|panic| Err(format!("it panicked: {}", panic_message(&*panic))))
    })
}
