//! Stands in for the parser and for patterns.
#![allow(unreachable_pub, dead_code)]

pub(crate) mod sensetalk {
    use reenact_syntax::sensetalk::ast::{Fault, Handler, Script};
    use reenact_syntax::{Diagnostics, Source};
    pub enum Broken {
        Refuse,
        Defer,
    }
    pub fn parse_script(_: &Source, _: Broken, _: &mut Diagnostics) -> Script {
        Script { initial: Handler::default(), handlers: vec![], properties: None, mentions: vec![] }
    }
    pub fn parse_statements(_: &str) -> Result<Handler, Fault> {
        Err(Fault { line: 0, message: "no parser".into() })
    }
    pub use {parse_statements as parse_expression, parse_statements as parse_message};
    pub fn parse_template(text: &str, _: &str, _: &str) -> Result<Handler, Fault> {
        parse_statements(text)
    }
}

pub(crate) mod pattern {
    use std::ops::Range;
    pub type PatternError = String;
    pub type Found<T> = Result<T, PatternError>;
    pub struct Pattern;
    pub enum Part<'a> {
        Text(&'a str),
        Pattern(&'a Pattern),
    }
    pub struct Match {
        pub range: Range<usize>,
        pub captures: Vec<(String, Range<usize>)>,
    }
    impl Match {
        pub fn expand(&self, _: &str, new: &str) -> String {
            new.into()
        }
    }
    impl Pattern {
        pub fn new(_: &str, _: &str, _: &[Part]) -> Found<Self> {
            Err("no patterns".into())
        }
        pub fn find_all(&self, _: &str, _: bool) -> Found<Vec<Match>> {
            Ok(vec![])
        }
        pub fn occurs_in(&self, _: &str, _: bool) -> Found<bool> {
            Ok(false)
        }
        pub fn begins(&self, _: &str, _: bool) -> Found<bool> {
            Ok(false)
        }
        pub fn ends(&self, _: &str, _: bool) -> Found<bool> {
            Ok(false)
        }
        pub fn matches(&self, _: &str, _: bool) -> Found<bool> {
            Ok(false)
        }
    }
    impl std::fmt::Display for Pattern {
        fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            Ok(())
        }
    }
}
