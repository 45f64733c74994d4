//! The limits that the languages share while a script runs.

/// How many calls may be in progress at once.
pub const CALL_DEPTH: u32 = 10_000;

/// A text that doubles in a loop would otherwise take the whole machine's memory.
pub const TEXT_BYTES: usize = 256 << 20;

/// Says that `what` is past [`TEXT_BYTES`].
#[cold]
pub fn too_long(what: &str) -> String {
    format!("{what} is too long: the limit is {} MB", TEXT_BYTES >> 20)
}
