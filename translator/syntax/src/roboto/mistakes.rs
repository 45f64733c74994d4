//! Turns a parse error into words: what was expected, and what the author probably meant.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::line::Rule;
use super::vocabulary::KEYWORDS;
use crate::{Diagnostic, Source, Span, limits, wording};

pub(super) fn explain(source: &Source, line: Span, error: &Error<Rule>) -> Diagnostic {
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return limits::nested_too_deeply(source, line);
    };
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let (before, rest) = source.slice(line).split_at(offset);
    let (found, length) = wording::found(rest);
    let span = Span::new(line.start() + offset, line.start() + offset + length);
    let before = before.trim();
    let expected = if before.is_empty() { "a statement".to_owned() } else { expected(positives) };
    source.error(span, format!("expected {expected}, found {found}")).maybe_hint(hint(before, rest))
}

fn expected(rules: &[Rule]) -> String {
    let mut words: Vec<_> = rules.iter().filter_map(|&rule| describe(rule)).collect();
    words.sort_unstable();
    words.dedup();
    let wants_value = words.iter().any(|&(_, word)| word == "a value");
    let words: Vec<_> = words
        .into_iter()
        .map(|(_, word)| word)
        .filter(|&word| !(wants_value && word == "`(`"))
        .collect();
    wording::one_of(&words)
}

/// A rule in the user's words, with its rank in a list. `None` for what is not worth naming.
fn describe(rule: Rule) -> Option<(u8, &'static str)> {
    use Rule::*;
    Some(match rule {
        expression | integer | string | group | named | name => (0, "a value"),
        or | and | comparison | assign | join | add | subtract | multiply | divide => {
            (1, "an operator")
        }
        new_name => (0, "a name"),
        parameter | type_name => (0, "a type (`int`, `string` or `color`)"),
        open => (2, "`(`"),
        comma => (3, "`,`"),
        close => (4, "`)`"),
        to_keyword => (5, "`to`"),
        step_keyword => (5, "`step`"),
        EOI => (6, "the end of the line"),
        _ => return None,
    })
}

/// Habits from other languages, told by what stands at the fault.
const HABITS: &[(&[&str], &str)] = &[
    (&["**"], "`**` starts a comment only at the start of a line"),
    (&["//", "/*", "#", "--"], "a comment is a line of its own that starts with `**`"),
    (&["!="], "\"not equal\" is written `<>`"),
    (&["!"], "there is no \"not\"; compare with `== 0`"),
    (&["&&"], "write `and`"),
    (&["||"], "write `or`"),
    (&["&"], "strings are joined with `++`"),
    (&[";"], "a statement ends with its line, without `;`"),
    (&["{", "}"], "a block has no braces, and closes with `end`"),
    (&["'", "“", "”", "‘", "’"], "a string stands between straight double quotes"),
    (&["-"], "an int is never negative, so there is no minus sign"),
    (&["%"], "there is no remainder operator; write `a - a / b * b`"),
    (&["_"], "a name starts with a letter"),
];

fn hint(before: &str, rest: &str) -> Option<String> {
    let (first_word, next_word) = (first_word(before), first_word(rest));
    let is_declaration = matches!(first_word, "int" | "string" | "color");
    let hint = match (before, rest.chars().next()) {
        ("else", _) if next_word == "if" => {
            "`else` stands alone; put the `if` on the next line, with an `end` of its own"
        }
        ("else", _) => "`else` stands alone on its line",
        ("end", _) => "`end` stands alone on its line",
        (_, Some('=')) if is_declaration => {
            "declare the variable on one line, and assign it on the next"
        }
        (_, Some(',')) if is_declaration => "declare one variable a line",
        (_, Some('.')) if before.ends_with(|c: char| c.is_ascii_digit()) => "numbers are whole",
        _ if let Some((_, hint)) = HABITS
            .iter()
            .find(|(starts, _)| starts.iter().any(|start| rest.starts_with(start))) =>
        {
            hint
        }
        _ if first_word == "for" => "a loop reads `for i, 0 to 10`, or `for i, 0 to 10 step 2`",
        _ if first_word == "function" => {
            "a function starts with a line like `function area(int width, int height)`"
        }
        _ if is_declaration && rest.starts_with(char::is_alphanumeric) && before == first_word => {
            "a name starts with a letter from A to Z, and goes on with those, digits and `_`"
        }
        _ if before == first_word && !before.is_empty() && !KEYWORDS.contains(&before) => {
            let misspelt = wording::did_you_mean(first_word, KEYWORDS.iter().copied());
            return Some(
                misspelt.unwrap_or(format!("to call a function, write `{first_word}(...)`")),
            );
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

pub(super) fn first_word(text: &str) -> &str {
    text.split(|c| !is_name_character(c)).next().unwrap_or_default()
}

pub(super) fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
