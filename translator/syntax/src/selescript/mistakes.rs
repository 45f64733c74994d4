//! Turns a parse error into words: what was expected, and what the author probably meant.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::parse::Rule;
use crate::{Diagnostic, Source, Span, limits, wording};

/// `start` is where the statement starts.
pub(super) fn explain(source: &Source, start: usize, error: &Error<Rule>) -> Diagnostic {
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return limits::nested_too_deeply(source, Span::new(start, start));
    };
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let (before, rest) = source.text()[start..].split_at(offset);
    let at = |offset, length| Span::new(start + offset, start + offset + length);
    if rest.starts_with("/*") {
        return source.error(at(offset, 2), "this comment is never closed");
    }
    if rest.strip_prefix(['\'', '"']).is_some_and(|text| !text.contains(&rest[..1])) {
        let error = source.error(at(offset, 1), "this string is never closed");
        return error.hint("a string has no escapes; it may hold the other kind of quote");
    }
    let (found, length) = match rest {
        "" => ("the end of the script".to_owned(), 0),
        _ => wording::found(rest),
    };
    let written = before.trim_end();
    let is_line_done = rest.is_empty() || before[written.len()..].contains('\n');
    if positives.contains(&Rule::semicolon) && is_line_done {
        return source.error(at(written.len(), 0), format!("expected `;` before {found}"));
    }
    let expected = if before.is_empty() { "a statement".to_owned() } else { expected(positives) };
    let error = source.error(at(offset, length), format!("expected {expected}, found {found}"));
    error.maybe_hint(hint(written, rest).map(str::to_owned))
}

fn expected(rules: &[Rule]) -> String {
    let mut words: Vec<_> = rules.iter().filter_map(|&rule| describe(rule)).collect();
    words.sort_unstable();
    words.dedup();
    wording::one_of(&Vec::from_iter(words.into_iter().map(|(_, word)| word)))
}

/// A rule in the user's words, with its rank in a list. `None` for what is not worth naming.
fn describe(rule: Rule) -> Option<(u8, &'static str)> {
    use Rule::*;
    Some(match rule {
        value | string | number | null | name | builtin | group | at | not | negate => {
            (0, "a value")
        }
        operator => (1, "an operator"),
        assign => (2, "`=`"),
        close => (3, "`)`"),
        semicolon => (3, "`;`"),
        block_start => (3, "`{`"),
        _ => return None,
    })
}

/// Habits from other languages, told by what stands at the fault.
const HABITS: &[(&[&str], &str)] = &[
    (&["&", "|"], "\"and\" is one `&`, and \"or\" one `|`"),
    (&["<", ">"], "values are compared with `==` and `!=` only, or matched with `~`"),
    (&["="], "`==` compares; `=` assigns, at the start of a statement"),
    (&["#"], "a comment starts with `//`"),
    (&["“", "”", "‘", "’"], "a string stands between straight quotes"),
    (&[":"], "a tag starts a parameter or follows `@`, and has no blank before its `:`"),
    (&["}"], "the last statement of a loop needs its `;` too"),
    (&["{"], "only `go` has a block"),
    (&["."], "numbers are whole; anything else stands in quotes"),
    (&["0"], "a number has no leading zero, unless it is in quotes"),
];

fn hint(before: &str, rest: &str) -> Option<&'static str> {
    if before.is_empty() && rest.starts_with(';') {
        return Some("no `;` follows a `}` or another `;`");
    }
    let stands_here = |starts: &[&str]| starts.iter().any(|start| rest.starts_with(start));
    HABITS.iter().find(|(starts, _)| stands_here(starts)).map(|&(_, hint)| hint)
}
