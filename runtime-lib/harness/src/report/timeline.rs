//! One attempt's part of the record: its journal and its failure as JSON.

use std::time::Duration;

use reenact_core::journal::{Mark, MarkKind, Screen, Step, Text, Timeline};
use reenact_core::{Failure, FailureKind, Program, Stream};
use serde_json::{Value, json};

pub(super) fn seconds(time: Duration) -> f64 {
    time.as_millis() as f64 / 1000.0
}

/// `screens` is the path from the report's folder to this attempt's pictures.
pub(super) fn entries(timeline: &Timeline, program: &Program, screens: &str) -> Value {
    let Timeline { steps, texts, steps_left_out, bytes_left_out, fault } = timeline;
    let steps = steps.iter().map(|it| (it.at, step(it, program, screens)));
    let texts = texts.iter().map(|Text { at, stream, text }| {
        let kind = if *stream == Stream::Output { "output" } else { "log" };
        (*at, json!({ "kind": kind, "at": seconds(*at), "text": text }))
    });
    let mut entries = Vec::from_iter(steps.chain(texts));
    entries.sort_by_key(|(at, _)| *at);
    let end = entries.last().map_or(0.0, |(at, _)| seconds(*at));
    let left_out = [(steps_left_out, "steps"), (bytes_left_out, "bytes of output")];
    let left_out = left_out.into_iter().filter(|(count, _)| **count > 0).map(|(count, what)| {
        format!("the record leaves out {count} {what} from the middle of this test")
    });
    let warnings = left_out.chain(fault.clone());
    let warnings = warnings.map(|it| format!("warning: {it}\n"));
    let warnings = warnings.map(|text| json!({ "kind": "log", "at": end, "text": text }));
    entries.into_iter().map(|(_, entry)| entry).chain(warnings).collect()
}

fn step(step: &Step, program: &Program, screens: &str) -> Value {
    let picture = |Screen { file_name, size }: &Screen| {
        let path = format!("{screens}/{file_name}");
        json!({ "path": path, "width": size.width, "height": size.height })
    };
    let is_statement = step.line > 0;
    json!({
        "kind": "step",
        "at": seconds(step.at),
        "seconds": seconds(step.until.saturating_sub(step.at)),
        "file": is_statement.then_some(&step.file),
        "line": is_statement.then_some(step.line),
        "source": program.line(&step.file, step.line).map(|line| line.trim().to_owned()),
        "actions": Value::from_iter(step.actions.iter().map(ToString::to_string)),
        "screen": step.screen.as_deref().map(picture),
        "marks": Value::from_iter(step.marks.iter().map(mark)),
        "sought": step.sought.as_deref().map(picture),
    })
}

fn mark(Mark { kind, place }: &Mark) -> Value {
    let kind = match kind {
        MarkKind::Click => "click",
        MarkKind::Match => "match",
        MarkKind::Miss => "miss",
    };
    let size = place.size();
    json!({ "kind": kind, "x": place.left, "y": place.top, "width": size.width, "height": size.height })
}

pub(super) fn failure(failure: &Failure, program: &Program) -> Value {
    const AROUND: u32 = 3;
    let excerpt = failure.trace().first().into_iter().flat_map(|place| {
        (place.line.saturating_sub(AROUND)..=place.line + AROUND).filter_map(|line| {
            Some(json!({ "line": line, "source": program.line(&place.file, line)? }))
        })
    });
    let kind = match failure.kind() {
        FailureKind::Error => "error",
        FailureKind::Stopped => "stopped",
        FailureKind::Refused => "refused",
    };
    json!({
        "kind": kind,
        "message": failure.message(),
        "text": failure.to_string(),
        "file": failure.file(),
        "line": failure.line(),
        "excerpt": Value::from_iter(excerpt),
    })
}
