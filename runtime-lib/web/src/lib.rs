//! Web browsers, driven by W3C WebDriver: one started here, or one that a Selenium Grid lends.
//!
//! This crate is a part of reenact's inside. Programs use the `reenact` crate.

mod capabilities;
mod driver;
mod selector;
mod session;
mod wire;

use reenact_core::Result;
use reenact_core::browser::{Browser, Request};

pub fn open(request: &Request<'_>) -> Result<Box<dyn Browser>> {
    Ok(Box::new(session::Session::open(request)?))
}
