//! What Eggplant adds to SenseTalk: logs and results, a suite's folders, run options, and the screen.

#[cfg(feature = "gui")]
mod gui;
pub(crate) mod options;
mod results;
mod suite;

#[cfg(feature = "gui")]
pub use gui::*;
pub use options::{get_option, get_options, set_option, set_options};
pub use results::*;
pub use suite::*;

use reenact_core::Result;

use crate::{Context, Value};

impl Context<'_> {
    /// The arguments of a command. One list that holds them all stands for its items.
    fn unwrapped(&self, arguments: &[Value]) -> Result<Vec<Value>> {
        let resolved = |values: &[Value]| values.iter().map(|it| self.resolved(it)).collect();
        let arguments: Vec<Value> = resolved(arguments)?;
        match &arguments[..] {
            [Value::List(items)] => resolved(items),
            _ => Ok(arguments),
        }
    }
}
