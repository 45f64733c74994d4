//! From a ledger's events to the record of a run. docs/ci.md describes its fields.

use std::collections::{BTreeMap, HashMap};

use serde_json::{Value, json};

const FORMAT: u32 = 1;

const UNFINISHED: &str = "the test did not finish: its process was killed, or is still running";

#[derive(Default)]
struct Test {
    name: String,
    is_ignored: bool,
    attempts: Vec<Value>,
}

impl Test {
    fn status(&self) -> &'static str {
        match &self.attempts[..] {
            [] if self.is_ignored => "ignored",
            [] => "not run",
            [.., last] if !last["failure"].is_null() => "failed",
            all if all.iter().any(|attempt| !attempt["failure"].is_null()) => "flaky",
            _ => "passed",
        }
    }
}

pub(super) fn assemble(events: &mut dyn Iterator<Item = Value>) -> Value {
    let mut tests = BTreeMap::<String, Test>::new();
    let mut open = HashMap::<String, (String, usize)>::new();
    for mut event in events {
        let text = |field| event[field].as_str().map(str::to_owned);
        match (text("test"), text("attempt")) {
            (Some(key), None) => {
                let test = tests.entry(key).or_default();
                (test.name, test.is_ignored) =
                    (text("name").unwrap_or_default(), event["ignored"] == true);
            }
            (Some(key), Some(id)) => {
                let attempts = &mut tests.entry(key.clone()).or_default().attempts;
                open.insert(id, (key, attempts.len()));
                attempts.push(unfinished(&event["started"]));
            }
            (None, Some(id)) => {
                let place = open.remove(&id);
                let attempt = place.and_then(|(key, at)| tests.get_mut(&key)?.attempts.get_mut(at));
                if let (Some(Value::Object(attempt)), Value::Object(end)) =
                    (attempt, event["end"].take())
                {
                    attempt.extend(end);
                }
            }
            (None, None) => {}
        }
    }
    let mut tests = Vec::from_iter(tests.into_values());
    tests.sort_by(|one, other| one.name.cmp(&other.name));
    let count = |status| tests.iter().filter(|test| test.status() == status).count();
    let summary = ["passed", "flaky", "failed", "ignored", "not run"].map(|it| (it, count(it)));
    let mut record = json!({ "format": FORMAT, "summary": Value::from_iter(summary) });
    record["tests"] = Value::from_iter(tests.into_iter().map(|test| {
        let mut entry = json!({ "name": test.name, "status": test.status() });
        entry["attempts"] = test.attempts.into();
        entry
    }));
    record
}

fn unfinished(started: &Value) -> Value {
    let text = format!("error: {UNFINISHED}");
    let failure = json!({
        "kind": "unfinished", "message": UNFINISHED, "text": text,
        "file": null, "line": null, "excerpt": [],
    });
    json!({ "started": started, "seconds": 0.0, "failure": failure, "timeline": [] })
}

/// The elements of a list in the record.
pub(super) fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}
