//! Results as JUnit XML, which most CI servers show.

use std::fs;
use std::path::Path;

use reenact_core::{Failure, Result, Stream};

use crate::flags::Flags;
use crate::outcome::{Outcome, Status, Verdict};

/// Writes the file that the flags ask for, if any.
pub(crate) fn write(flags: &Flags, outcomes: &[Outcome]) -> Result<()> {
    let Some(path) = &flags.junit else {
        return Ok(());
    };
    fs::create_dir_all(path.parent().unwrap_or(Path::new("")))
        .and_then(|()| fs::write(path, document(outcomes)))
        .map_err(|error| Failure::refused(format!("cannot write {}: {error}", path.display())))
}

fn document(outcomes: &[Outcome]) -> String {
    let count = |name| outcomes.iter().filter(|test| element(test) == Some(name)).count();
    let totals = format!(
        r#"name="reenact" tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3}""#,
        outcomes.len(),
        count("failure"),
        count("error"),
        count("skipped"),
        outcomes.iter().fold(0.0, |sum, outcome| sum + outcome.time.as_secs_f64()),
    );
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites>\n  <testsuite {totals}>\n{}  </testsuite>\n</testsuites>\n",
        outcomes.iter().map(test_case).collect::<String>()
    )
}

/// The element that says why a test did not pass.
fn element(outcome: &Outcome) -> Option<&'static str> {
    match (&outcome.verdict, outcome.status()) {
        (Verdict::Passed, _) => None,
        (Verdict::Failed(_), Status::Refused) => Some("error"),
        (Verdict::Failed(_), _) => Some("failure"),
        (Verdict::Ignored | Verdict::NotRun, _) => Some("skipped"),
    }
}

fn test_case(outcome: &Outcome) -> String {
    let folder = outcome.name.rsplit_once('/').map_or("scripts", |(folder, _)| folder);
    let mut xml = format!(
        "    <testcase name=\"{}\" classname=\"{}\" time=\"{:.3}\">\n",
        escaped(outcome.name),
        escaped(folder),
        outcome.time.as_secs_f64()
    );
    if let Some(name) = element(outcome) {
        let (message, text) = match &outcome.verdict {
            Verdict::Failed(failure) => (failure.message(), failure.to_string()),
            Verdict::NotRun => ("the run was interrupted", String::new()),
            Verdict::Passed | Verdict::Ignored => ("ignored", String::new()),
        };
        let (message, text) = (escaped(message), escaped(&text));
        xml += &format!("      <{name} message=\"{message}\">{text}</{name}>\n");
    }
    for (name, wanted) in [("system-out", Stream::Output), ("system-err", Stream::Log)] {
        let text = escaped(&outcome.text(|stream| stream == wanted));
        if !text.is_empty() {
            xml += &format!("      <{name}>{text}</{name}>\n");
        }
    }
    xml + "    </testcase>\n"
}

/// XML 1.0 has no way to hold most control characters, not even escaped.
fn escaped(text: &str) -> String {
    let is_illegal = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_illegal, "\u{fffd}").replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
