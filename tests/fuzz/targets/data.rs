//! The formats that a SenseTalk script reads while it runs. The first line picks the reader, the
//! second is a path or a format for those that take one, and the rest is the data.
#![no_main]

use std::sync::Arc;

use reenact_core::{Console, Datum, Host, Job, Program, Settings, Target};
use reenact_sensetalk::{Dialect, evaluate_script};

const READERS: &[(&str, &str)] = &[
    ("colour", "put color(given)"),
    ("csv", "put CSVFormat(CSVValue(given))"),
    ("date", "put the international time of given"),
    ("format", "put formattedTime(extra, given)"),
    ("html", "put treeFromHTML(given)"),
    ("json", "put JSONFormat(JSONValue(given))"),
    ("number", "put given + 0"),
    ("rtf", "put rtfToText(given)"),
    ("url", "put URLDecode(given) & makeURL(extractURL(given))"),
    ("xml", "put given as tree into parsed\nput parsed\nput all nodes extra of parsed"),
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let [name, extra, given] = Vec::from_iter(text.splitn(3, '\n'))[..] else { return };
    let Some((_, script)) = READERS.iter().find(|(known, _)| *known == name) else { return };
    let program = Program::new("main.script", |run| {
        evaluate_script(run, run.program().text(), Dialect::Of2011)
    });
    let lent = |(name, text): (&str, &str)| (name.to_owned(), Datum::Text(text.to_owned()));
    let variables = [("extra", extra), ("given", given)].map(lent).into();
    let job = Job {
        program: program.listing(script),
        settings: Settings { target: Some(Target::DryRun), ..Settings::default() },
        arguments: Vec::new(),
        console: Arc::new(Console::captured()),
        host: Host { variables, ..Host::default() },
    };
    let _ = job.execute();
});
