//! The browser under every language that uses one.

mod endings;
mod grid;
mod pages;
