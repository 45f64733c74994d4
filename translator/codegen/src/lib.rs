//! Scripts to Rust. The command line and the macros are both thin callers of [`Translator`].
//!
//! This crate is a part of reenact's inside: its interface changes between releases.

mod config;
mod find;
mod in_crate;
mod language;
mod lookup;
mod names;
mod obstacles;
mod partners;
mod parts;
mod print;
mod roboto;
pub mod scaffold;
mod selescript;
mod sensetalk;
mod thistle;
mod tidy;
mod translator;
mod vu;

pub use config::CONFIG_FILE;
pub use find::{ScriptFile, find, rename_from_common_folder};
pub use in_crate::InCrate;
pub use language::{LANGUAGES, Language};
pub use obstacles::Obstacle;
pub use reenact_syntax::{Diagnostic, Severity, Source, wording};
pub use translator::{NO_TESTS, Translation, Translator};
