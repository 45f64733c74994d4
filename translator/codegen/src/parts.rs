//! rustc's time and memory grow faster than a function does, so a long body is cut into parts.

/// The most statements that stay in one function.
pub(crate) const LONGEST_BODY: usize = 300;
/// How many statements one part of a longer body holds.
pub(crate) const PART_LENGTH: usize = 50;
