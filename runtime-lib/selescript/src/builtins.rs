//! The builtins that only tell of the run. Each method has its builtin's name.

use std::time::UNIX_EPOCH;

use reenact_core::browser::Make;
use reenact_core::without_credentials;

use crate::{Context, Value};

/// The version of the original whose language this is.
pub(crate) const VERSION: &str = "1.2.2";

impl Context<'_> {
    pub fn os(&self) -> Value {
        std::env::consts::OS.into()
    }

    pub fn java(&self) -> Value {
        "none".into()
    }

    pub fn selescript(&self) -> Value {
        VERSION.into()
    }

    pub fn grid(&self) -> Value {
        self.frame.run().settings().grid.as_deref().map(without_credentials).into()
    }

    pub fn mongo(&self) -> Value {
        self.frame.run().settings().mongo.as_deref().map(crate::records::without_secrets).into()
    }

    pub fn mongodb(&self) -> Value {
        self.frame.run().settings().database().to_owned().into()
    }

    pub fn mongocol(&self) -> Value {
        self.frame.run().settings().collection().to_owned().into()
    }

    pub fn debug(&self) -> Value {
        self.frame.run().settings().is_debug.into()
    }

    pub fn browser(&self) -> Value {
        Make::chosen(self.frame.run().settings()).name().into()
    }

    pub fn source(&self) -> Value {
        self.frame.run().program().file().into()
    }

    pub fn nl(&self) -> Value {
        "\n".into()
    }

    pub fn tab(&self) -> Value {
        "\t".into()
    }

    pub fn elapsed(&self) -> Value {
        (self.started.0.elapsed().as_millis() as i64).into()
    }

    pub fn startmillis(&self) -> Value {
        (self.started.1.duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as i64).into()
    }

    pub fn uid(&self) -> Value {
        self.last_uid.update(|last| last + 1);
        self.last_uid.get().into()
    }
}
