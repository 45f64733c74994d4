//! Each macro hands `$crate` to the procedural one, so that this crate may go by any name.

/// Translates a SenseTalk script as the crate compiles, and gives it as a [`Script`](crate::Script).
///
/// It takes one raw string, which always works, or the bare script, where Rust's lexer allows it.
///
/// ```
/// let bare = reenact::sensetalk! { put the second word of "one two" };
/// let quoted = reenact::sensetalk!(r#"put ("two" & empty)'s length -- it's 3"#);
/// assert_eq!(bare.run()?.output(), "two\n");
/// assert_eq!(quoted.run()?.output(), "3\n");
/// # Ok::<(), reenact::Failure>(())
/// ```
#[cfg(feature = "sensetalk")]
#[macro_export]
macro_rules! sensetalk {
    ($($script:tt)*) => { $crate::generated::inline! { $crate sensetalk $($script)* } };
}

/// Translates a Virtual User script as the crate compiles, and gives it as a
/// [`Script`](crate::Script). A string in single quotes needs the raw string.
///
/// ```
/// let script = reenact::vu! { println "tax: ", tax(net); return card { net, net }; };
/// let outcome = script.with("net", 50).function("tax", |net: i16| net / 5).run()?;
/// assert_eq!((outcome.output(), outcome.value::<u8>()?), ("tax: 10\n", 2));
/// # Ok::<(), reenact::Failure>(())
/// ```
#[cfg(feature = "vu")]
#[macro_export]
macro_rules! vu {
    ($($script:tt)*) => { $crate::generated::inline! { $crate vu $($script)* } };
}

/// Translates an M.R. Roboto script as the crate compiles, and gives it as a
/// [`Script`](crate::Script). A key code such as `"\ENTER\"` needs the raw string.
///
/// ```
/// let outcome = reenact::roboto!(r#"press("\ENTER\")"#).target("dry-run").run()?;
/// assert_eq!(outcome.output(), "key enter\n");
/// # Ok::<(), reenact::Failure>(())
/// ```
#[cfg(feature = "roboto")]
#[macro_export]
macro_rules! roboto {
    ($($script:tt)*) => { $crate::generated::inline! { $crate roboto $($script)* } };
}

/// Translates a Selescript script as the crate compiles, and gives it as a
/// [`Script`](crate::Script). Text in single quotes needs the raw string.
///
/// ```
/// let script = reenact::selescript!(r#"print 'size ', label ~ '\d+';"#);
/// assert_eq!(script.with("label", "boots (42)").run()?.output(), "size 42\n");
/// # Ok::<(), reenact::Failure>(())
/// ```
#[cfg(feature = "selescript")]
#[macro_export]
macro_rules! selescript {
    ($($script:tt)*) => { $crate::generated::inline! { $crate selescript $($script)* } };
}

/// Translates a Thistle package as the crate compiles, and gives it as a [`Script`](crate::Script).
/// Declarations and statements will do, without a header. Text in single quotes needs the raw string.
///
/// ```
/// let script = reenact::thistle! { for price in prices do price := price * 1.2; return prices };
/// let gross = script.with("prices", [0.1, 5.0]).run()?.value::<Vec<String>>()?;
/// assert_eq!(gross, ["0.12", "6"]);
/// # Ok::<(), reenact::Failure>(())
/// ```
#[cfg(feature = "thistle")]
#[macro_export]
macro_rules! thistle {
    ($($script:tt)*) => { $crate::generated::inline! { $crate thistle $($script)* } };
}

/// Translates the script at a path from the crate's root, with the scripts that it calls, and gives
/// it as a [`Script`](crate::Script).
///
/// ```
/// assert_eq!(reenact::include_script!("doc/prices.script").run()?.output(), "7.5\n");
/// # Ok::<(), reenact::Failure>(())
/// ```
#[macro_export]
macro_rules! include_script {
    ($($path:tt)*) => { $crate::generated::file! { $crate $($path)* } };
}

/// Makes one `#[test]` of each script in a folder, given by its path from the crate's root.
/// Subfolders become modules, and `reenact.toml` holds as it does for the command line.
///
/// A second argument is a function that prepares each [`Script`](crate::Script) before it runs.
///
/// ```
/// mod plain {
///     reenact::suite!("doc");
/// }
///
/// mod prepared {
///     reenact::suite!("doc", |script| script.function("today", || "Monday"));
/// }
/// ```
#[macro_export]
macro_rules! suite {
    ($($arguments:tt)*) => { $crate::generated::suite! { $crate $($arguments)* } };
}
