//! What a Rust program lends to a script that it runs, and what it gets back.

use std::sync::{Arc, Mutex};

/// A value that crosses between Rust and a script.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Datum {
    #[default]
    Empty,
    Logical(bool),
    Number(f64),
    Text(String),
    List(Vec<Datum>),
    Record(Vec<(String, Datum)>),
}

/// Gives a value, or the reason for the script's exception.
pub type HostFunction = Arc<dyn Fn(Vec<Datum>) -> Result<Datum, String> + Send + Sync>;

#[derive(Clone, Default)]
pub struct Host {
    /// Of two with one name, the later counts.
    pub variables: Vec<(String, Datum)>,
    pub functions: Vec<(String, HostFunction)>,
    /// Where the script leaves what it returned, if the program wants it.
    pub returned: Option<Arc<Mutex<Datum>>>,
}
