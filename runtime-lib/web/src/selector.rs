//! A selector in WebDriver's terms.

use reenact_core::browser::Selector;
use serde_json::{Value, json};

pub(crate) fn locator(selector: Selector<'_>) -> Value {
    let has = |test: &str, text: &str| format!("[{test}\"{}\"]", escaped(text));
    let (using, value) = match selector {
        Selector::XPath(path) => ("xpath", path.to_owned()),
        Selector::LinkText(text) => ("link text", text.to_owned()),
        Selector::PartialLinkText(text) => ("partial link text", text.to_owned()),
        Selector::Id(id) => ("css selector", has("id=", id)),
        Selector::Name(name) => ("css selector", has("name=", name)),
        Selector::Tag("") => ("css selector", ":not(*)".to_owned()),
        Selector::Tag("*") => ("css selector", "*".to_owned()),
        Selector::Tag(tag) => ("css selector", escaped(tag)),
        Selector::Class(classes) => {
            let each = classes.split_ascii_whitespace().map(|class| has("class~=", class));
            ("css selector", each.reduce(|all, one| all + &one).unwrap_or(has("class~=", "")))
        }
    };
    json!({ "using": using, "value": value })
}

/// Safe both as a CSS name and inside a CSS string.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c.is_ascii_alphabetic() {
        true => c.to_string(),
        false => format!("\\{:x} ", u32::from(c)),
    };
    text.chars().map(escape).collect()
}
