//! Selescript to Rust. A script is one function, its variables are locals, and `go` is a `for`.

mod control;
mod expression;
mod function;
mod statement;

use reenact_syntax::{Legacy, selescript};

use self::function::module;
use crate::Language;

pub(crate) const LANGUAGE: Language = Language {
    name: "selescript",
    extensions: &["ss"],
    legacy: Legacy::Either,
    takes_host: true,
    has_actors: false,
    is_test: |_, _| true,
    check: |script, diagnostics| _ = selescript::check(&script.source, diagnostics),
    translate: |script, diagnostics| Some(module(&selescript::check(&script.source, diagnostics)?)),
};
