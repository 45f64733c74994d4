//! MPW's and Java's patterns. The first line is the pattern, and the rest its subject.
#![no_main]

use reenact_vu::{Case, Descriptor, Kind, Matcher, Patterns, Value, classic_pattern, pattern};

// These are private to their crate.
#[path = "../../../runtime-lib/selescript/src/pattern/class.rs"]
mod class;
#[path = "../../../runtime-lib/selescript/src/pattern/property.rs"]
mod property;
#[path = "../../../runtime-lib/selescript/src/pattern/translate.rs"]
mod translate;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, subject) = text.split_once('\n').unwrap_or((text, ""));

    let kept: &'static str = source.to_owned().leak();
    for wanted in [pattern(kept), classic_pattern(kept)] {
        let titled = |title| Descriptor::new(Kind::Window).with('t', title);
        if let Ok(matcher) = Matcher::new(&titled(wanted), &Patterns::new(Case::Sensitive)) {
            matcher.score(&titled(Value::text(subject)));
        }
    }

    if let Ok((expression, _)) = translate::from_java(source)
        && let Ok(regex) = fancy_regex::Regex::new(&expression)
        && let Ok(Some(groups)) = regex.captures(subject)
    {
        groups.iter().flatten().for_each(|group| assert!(subject.get(group.range()).is_some()));
    }
});
