//! The product as its users meet it. All of this is one binary, so that it is linked once.

// Helpers of tests may unwrap as the tests do.
#![allow(clippy::unwrap_used)]

mod bad_input;
mod browser;
mod command_line;
mod desktop;
mod eggplant;
mod every_language;
mod every_way;
mod examples;
mod faults;
mod generate;
mod harness;
mod interface;
mod macros;
mod manual;
mod processes;
mod reports;
mod roboto;
mod selescript;
mod sensetalk;
mod snapshots;
mod thistle;
mod vu;
