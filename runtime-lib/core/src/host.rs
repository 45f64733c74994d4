//! What a Rust program lends to a script that it runs, and what it gets back.

use std::any::Any;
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
    /// Named sets of functions, which count once the script has loaded them.
    pub modules: Vec<(String, Vec<(String, HostFunction)>)>,
    /// What opens each of Thistle's portals, in that runtime's own terms.
    pub portals: Vec<(String, Arc<dyn Any + Send + Sync>)>,
    /// A handler to run in place of the script's main part, and its arguments.
    pub call: Option<(String, Vec<Datum>)>,
    /// Where the script leaves what it returned, if the program wants it.
    pub returned: Option<Arc<Mutex<Datum>>>,
}

impl Host {
    /// Whether the script has to do anything about it.
    pub fn lends(&self) -> bool {
        !(self.variables.is_empty() && self.functions.is_empty() && self.modules.is_empty())
    }
}
