//! The record as a page that opens from disk. Its script builds the view, with text as text nodes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use reenact_core::{Failure, Result};
use serde_json::Value;

pub(super) const PAGE: &str = "index.html";

const TEMPLATE: &str = include_str!("page.html");
const SIGNATURE: &str = r#"<meta name="generator" content="reenact">"#;

pub(super) fn page(record: &Value) -> String {
    // Without `<`, nothing in the record can end the element that holds it.
    let record = record.to_string().replace('<', "\\u003c");
    let page = TEMPLATE.replace("{{style}}", include_str!("page.css"));
    page.replace("{{script}}", include_str!("page.js")).replace("{{record}}", &record)
}

/// Refuses a folder whose page is somebody else's.
pub(super) fn require_ours(folder: &Path) -> Result<()> {
    let (path, mut start) = (folder.join(PAGE), Vec::new());
    let _ = File::open(&path).and_then(|file| file.take(512).read_to_end(&mut start));
    if start.is_empty() || String::from_utf8_lossy(&start).contains(SIGNATURE) {
        return Ok(());
    }
    let message = format!("{} is not a report of reenact's, and is left as it is", path.display());
    Err(Failure::refused(message).hint("give the report a folder of its own"))
}
