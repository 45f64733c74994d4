//! Descriptors written as a script would write them: for `reenact inspect`, and for messages.

use std::cmp::Reverse;
use std::fmt::Write;

use reenact_core::{Result, Session};

use super::describe;
use super::survey::{self, Candidate, Need};
use crate::kind::Holds;
use crate::{Descriptor, Kind, Matcher, Value};

/// Longer text is cut short. Its start still matches it.
const LONGEST_TEXT: usize = 60;
const CLOSEST: usize = 5;

/// All that is on the desktop, one descriptor a line, each indented under its owner.
pub fn inspect(session: &mut Session) -> Result<String> {
    let mut lines = String::new();
    let mut write = |depth: usize, descriptor: &Descriptor| {
        _ = writeln!(lines, "{}{}", "    ".repeat(depth), written(descriptor, &|_| true));
    };
    session.monitors()?.into_iter().for_each(|monitor| write(0, &describe::screen(monitor)));
    let interface = session.interface()?;
    interface.applications()?.into_iter().for_each(|name| write(0, &describe::application(name)));
    let [windows, menus, controls] = [Kind::Window, Kind::Menu, Kind::ContentItem]
        .map(|kind| survey::candidates(interface, &Descriptor::new(kind), Need::Everything));
    let parts = Vec::from_iter(menus?.into_iter().chain(controls?));
    for window in windows? {
        write(0, &window.descriptor);
        for part in parts.iter().filter(|part| part.window.id == window.window.id) {
            write(1, &part.descriptor);
            survey::items_below(part)
                .iter()
                .for_each(|item| write(item.path().len(), &item.descriptor));
        }
    }
    Ok(lines)
}

/// A line for each of the candidates that came closest. Most score nothing, since one wrong letter
/// in a title is enough, so those are told apart by how alike their titles are.
pub(super) fn closest(
    wanted: &Descriptor,
    matcher: &Matcher<'_>,
    candidates: &[Candidate],
) -> Vec<String> {
    let title = |it: &Descriptor| {
        let text = it.get('t').and_then(Value::as_text).map(|text| text.plain());
        String::from_iter(text.unwrap_or_default().chars().take(LONGEST_TEXT)).to_lowercase()
    };
    let mut ranked = Vec::from_iter(candidates.iter().map(|Candidate { descriptor, .. }| {
        let likeness = strsim::normalized_damerau_levenshtein(&title(wanted), &title(descriptor));
        (matcher.score(descriptor).percent, (likeness * 100.0) as u32, descriptor)
    }));
    ranked.sort_by_key(|&(score, likeness, _)| Reverse(score + likeness));
    let is_shown = |letter| matches!(letter, 't' | 'w' | 'm') || wanted.get(letter).is_some();
    let lines = ranked.into_iter().take(CLOSEST);
    lines
        .map(|(score, _, it)| format!("{} scores {score} of 100", written(it, &is_shown)))
        .collect()
}

/// With the traits that `is_shown` likes, but no lists of items, and of an owner only the title.
pub(super) fn written(descriptor: &Descriptor, is_shown: &dyn Fn(char) -> bool) -> String {
    let mut text = format!("[{}", descriptor.kind.name());
    for (letter, value) in descriptor.traits.iter().filter(|(letter, _)| is_shown(*letter)) {
        let value = match (descriptor.kind.trait_named(*letter), value) {
            (Some((.., Holds::Many(_))), _) => continue,
            (_, Value::Descriptor(owner)) => {
                match (owner.kind, owner.get('t').and_then(Value::as_text)) {
                    (Kind::Window | Kind::Menu, Some(title)) => literal(&title.plain()),
                    // Many popups have no title.
                    _ => written(owner, &|letter| matches!(letter, 't' | 'r')),
                }
            }
            (_, Value::Text(text)) => literal(&text.plain()),
            _ => value.to_string(),
        };
        _ = write!(text, " {letter}:{value}");
    }
    text + "]"
}

fn literal(text: &str) -> String {
    // Other control characters have no spelling, and a match gets by without them.
    let characters = text.chars().filter(|c| !c.is_control() || matches!(c, '\n' | '\t'));
    let text = String::from_iter(characters.take(LONGEST_TEXT));
    if !text.contains(['\'', '\n', '\t']) {
        return format!("'{text}'");
    }
    let escaped = text.chars().map(|c| match c {
        '\n' => "∂n".to_owned(),
        '\t' => "∂t".to_owned(),
        '"' | '∂' | '\\' | '{' => format!("∂{c}"),
        _ => c.to_string(),
    });
    format!("\"{}\"", String::from_iter(escaped))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_title_is_written_as_one_literal() {
        assert_eq!(literal("a \"b\" {c}"), "'a \"b\" {c}'");
        assert_eq!(literal("Don't \"{x}\"\n\\∂\u{1b}"), "\"Don't ∂\"∂{x}∂\"∂n∂\\∂∂\"");
    }
}
