//! The names that SenseTalk defines: functions, commands, properties and predefined variables.
//!
//! Each is declared once. The runtime expands the same tables for dispatch, so a name that `check`
//! accepts is a name that runs.

#[macro_use]
mod eggplant;
mod keys;
#[macro_use]
mod language;
#[macro_use]
mod library;
mod predefined;
mod properties;

use std::sync::LazyLock;

use super::is_among;

pub use eggplant::{TAKE_PLACES, is_unsupported};
pub use keys::{KeyAction, key_action};
pub use predefined::{Predefined, predefined};
pub use properties::Property;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Command,
    Function,
    /// Not a message, so no handler can take it over.
    Operation,
}

/// What a built-in needs from the handler that calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    /// Only the values of its arguments.
    Values,
    /// The same, of which the last is a property list of options that may be left out.
    Options,
    /// Its first argument as a container, which it changes.
    Container,
    /// The handler's variables by name, because it evaluates text.
    Variables,
}

#[derive(Debug)]
pub struct Builtin {
    pub kind: Kind,
    pub names: &'static [&'static str],
    /// The name of its function in the runtime's `builtins` module.
    pub function: &'static str,
    pub needs: Needs,
    pub summary: &'static str,
    /// The cargo feature without which the runtime leaves it out.
    pub feature: Option<&'static str>,
}

impl Builtin {
    /// Whether it is declared in the library's table.
    pub fn is_of_library(&self) -> bool {
        LIBRARY.contains(&self.function)
    }
}

macro_rules! functions {
    ($($kind:ident $names:tt $function:ident $needs:ident $summary:literal $(in $feature:literal)?;)*) => {
        const LIBRARY: &[&str] = &[$(stringify!($function)),*];
    };
}
sensetalk_library!(functions);

macro_rules! describe {
    ($($kind:ident $names:tt $function:ident $needs:ident $summary:literal $(in $feature:literal)?;)*) => {
        pub const ALL: &[Builtin] = &[$(Builtin {
            kind: Kind::$kind,
            names: &$names,
            function: stringify!($function),
            needs: Needs::$needs,
            summary: $summary,
            feature: [$($feature)?].first().copied(),
        }),*];
    };
}
sensetalk_builtins!(describe);

/// The position in [`ALL`] of the built-in called `name`, in any case.
pub fn position(kind: Kind, name: &str) -> Option<usize> {
    static ROWS: LazyLock<Vec<(Key, usize)>> = LazyLock::new(|| {
        let rows = ALL.iter().enumerate();
        let keyed =
            rows.flat_map(|(row, it)| it.names.iter().map(move |name| (key(it.kind, name), row)));
        let mut keyed: Vec<_> = keyed.filter_map(|(key, row)| Some((key?, row))).collect();
        keyed.sort_unstable();
        keyed
    });
    let key = key(kind, name)?;
    ROWS.get(ROWS.partition_point(|row| row.0 < key)).filter(|row| row.0 == key).map(|row| row.1)
}

/// A kind, and up to 31 letters in lower case. Scripts look names up in their loops, so a key
/// needs no allocation.
type Key = [u128; 2];

fn key(kind: Kind, name: &str) -> Option<Key> {
    let mut key = [kind as u128 + 1, 0];
    for (count, letter) in name.bytes().filter(|&byte| byte != b' ').enumerate() {
        let half = key.get_mut((count + 1) / 16).filter(|_| letter != 0)?;
        *half = *half << 8 | u128::from(letter.to_ascii_lowercase());
    }
    Some(key)
}

pub fn find(kind: Kind, name: &str) -> Option<&'static Builtin> {
    position(kind, name).map(|index| &ALL[index])
}

pub fn names(kind: Kind) -> impl Iterator<Item = &'static str> {
    ALL.iter().filter(move |builtin| builtin.kind == kind).flat_map(|it| it.names).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_finds_its_own_row() {
        for (row, builtin) in ALL.iter().enumerate() {
            for name in builtin.names {
                assert_eq!(position(builtin.kind, &name.to_uppercase()), Some(row), "{name}");
            }
        }
        assert_eq!(position(Kind::Command, "abs"), None);
        assert_eq!(position(Kind::Function, &"a".repeat(100)), None);
    }
}
