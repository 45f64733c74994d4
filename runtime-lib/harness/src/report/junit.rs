//! The record as JUnit XML, which most CI servers show. Retries are as Maven's Surefire has them.

use serde_json::Value;

use super::record::items;

pub(super) fn document(record: &Value) -> String {
    let tests = items(&record["tests"]);
    let count = |name| tests.iter().filter(|test| element(test) == Some(name)).count();
    let totals = format!(
        r#"name="reenact" tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3}""#,
        tests.len(),
        count("failure"),
        count("error"),
        count("skipped"),
        tests.iter().fold(0.0, |sum, test| sum + seconds(test)),
    );
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites>\n  <testsuite {totals}>\n{}  </testsuite>\n</testsuites>\n",
        tests.iter().map(test_case).collect::<String>()
    )
}

fn seconds(test: &Value) -> f64 {
    let times = items(&test["attempts"]).iter().filter_map(|attempt| attempt["seconds"].as_f64());
    times.fold(0.0, |sum, time| sum + time)
}

/// The element that says why a test did not pass.
fn element(test: &Value) -> Option<&'static str> {
    let Some(last) = items(&test["attempts"]).last() else {
        return Some("skipped");
    };
    last["failure"]["kind"].as_str().map(|kind| match kind {
        "refused" | "unfinished" => "error",
        _ => "failure",
    })
}

fn test_case(test: &Value) -> String {
    let name = escaped(&test["name"]);
    let folder = name.rsplit_once('/').map_or("scripts", |(folder, _)| folder);
    let mut xml = format!(
        "    <testcase name=\"{name}\" classname=\"{folder}\" time=\"{:.3}\">\n",
        seconds(test)
    );
    let Some((last, earlier)) = items(&test["attempts"]).split_last() else {
        let why = if test["status"] == "ignored" { "ignored" } else { "the run was interrupted" };
        return format!("{xml}      <skipped message=\"{why}\"></skipped>\n    </testcase>\n");
    };
    let parts = |attempt: &Value| ["message", "text"].map(|it| escaped(&attempt["failure"][it]));
    if let Some(name) = element(test) {
        let [message, text] = parts(last);
        xml += &format!("      <{name} message=\"{message}\">{text}</{name}>\n");
    }
    let name = if test["status"] == "flaky" { "flakyFailure" } else { "rerunFailure" };
    for attempt in earlier.iter().filter(|attempt| !attempt["failure"].is_null()) {
        let ([message, text], output) = (parts(attempt), output(attempt, "        "));
        xml += &format!(
            "      <{name} message=\"{message}\" type=\"failure\">\n        \
             <stackTrace>{text}</stackTrace>\n{output}      </{name}>\n"
        );
    }
    xml + &output(last, "      ") + "    </testcase>\n"
}

fn output(attempt: &Value, indent: &str) -> String {
    let of_kind = |(name, kind)| {
        let entries = items(&attempt["timeline"]).iter().filter(|entry| entry["kind"] == kind);
        let text = String::from_iter(entries.map(|entry| escaped(&entry["text"])));
        (!text.is_empty()).then(|| format!("{indent}<{name}>{text}</{name}>\n"))
    };
    [("system-out", "output"), ("system-err", "log")].into_iter().filter_map(of_kind).collect()
}

/// XML 1.0 has no way to hold most control characters, not even escaped.
fn escaped(text: &Value) -> String {
    let is_illegal = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    let text = text.as_str().unwrap_or_default().replace(is_illegal, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
