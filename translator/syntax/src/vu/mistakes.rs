//! What pest could not read, in the author's words.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::parse::Rule;
use super::vocabulary::STATEMENT_WORDS;
use crate::wording::{did_you_mean, found, one_of};
use crate::{Diagnostic, Source, Span, limits};

/// Explains `error`, which came from reading at `start`. Also gives where reading can go on.
pub(super) fn explain(source: &Source, start: usize, error: &Error<Rule>) -> (Diagnostic, usize) {
    let text = source.text();
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let mut at = start + at;
    if limits::is_stack_limit(error) {
        return (limits::nested_too_deeply(source, Span::new(at, at)), text.len());
    }
    // Only the bracket of an unclosed comment can have been read.
    at -= usize::from(at > start && text.as_bytes()[at - 1..].starts_with(b"(*"));
    let (read, rest) = (text[start..at].trim_end(), &text[at..]);
    if rest.starts_with("(*") {
        return (source.error(Span::new(at, at + 2), "this comment has no `*)`"), text.len());
    }
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => expectations(positives),
        ErrorVariant::CustomError { .. } => Vec::new(),
    };
    let (what, length) =
        if rest.is_empty() { ("the end of the file".to_owned(), 0) } else { found(rest) };
    let (span, end_of_read) = (Span::new(at, at + length), start + read.len());
    let first_word = read.rsplit('\n').next().and_then(|line| line.split_whitespace().next());
    let misspelt = first_word.and_then(|word| did_you_mean(word, STATEMENT_WORDS.iter().copied()));
    let misspelt = misspelt
        .filter(|_| first_word.is_some_and(|it| super::vocabulary::reserved_as(it).is_none()));
    let is_on_later_line = text[end_of_read..at].contains('\n') || rest.is_empty();
    if is_on_later_line && expected.contains(&"`;`") {
        return (
            source.error(Span::new(end_of_read, end_of_read), "expected `;` after the statement"),
            at,
        );
    }
    let is_text_due = expected.iter().any(|it| matches!(*it, VALUE | STRING));
    let line_start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let has_escaped_quote = text[line_start..].lines().next().is_some_and(|it| it.contains("\\\""));
    let on_backslash = has_escaped_quote.then_some(match source.is_classic_mac() {
        true => "in a file of Mac Roman or with CR line ends, the only escape character is `∂`",
        false => "`\\` is an escape character between double quotes: write `\\\\` for a backslash",
    });
    let error = match rest.chars().next() {
        Some('\'' | '"' | '‘' | '’' | '“' | '”') if is_text_due => source
            .error(span, "this string does not end on its line")
            .maybe_hint(on_backslash.map(str::to_owned)),
        Some('/') if is_text_due => {
            source.error(span, "this regular expression does not end on its line")
        }
        first => {
            let hint = match first {
                Some('=') if expected.contains(&"`:=`") => Some("an assignment is written `:=`"),
                Some('=') if read.ends_with('=') => Some("`=` alone tests for equality"),
                Some(':') if rest.starts_with(":=") => Some("`=` tests for equality"),
                Some('0'..='9') if read.ends_with('.') => Some("the only numbers are integers"),
                _ => on_backslash.filter(|_| source.is_classic_mac()),
            };
            let expected =
                if expected.is_empty() { STATEMENT.to_owned() } else { one_of(&expected) };
            source
                .error(span, format!("expected {expected}, found {what}"))
                .maybe_hint(hint.map(str::to_owned).or(misspelt))
        }
    };
    (error, at + rest.find('\n').map_or(rest.len(), |end| end + 1))
}

const VALUE: &str = "a value";
const STRING: &str = "a string";
const STATEMENT: &str = "a statement";

/// What could have finished the clause. What could only have made it longer is left out.
fn expectations(rules: &[Rule]) -> Vec<&'static str> {
    if rules.contains(&Rule::EOI) {
        return vec![STATEMENT];
    }
    let phrases = [
        (Rule::expression, VALUE),
        (Rule::integer, VALUE),
        (Rule::variable, "a name"),
        (Rule::parameter, "a name"),
        (Rule::word, "a name"),
        (Rule::text, STRING),
        (Rule::label, "a trait such as `t:`"),
        (Rule::becomes, "`:=`"),
        (Rule::to, "`to`"),
        (Rule::in_, "`in`"),
        (Rule::begin, "`begin`"),
        (Rule::comma, "`,`"),
        (Rule::semicolon, "`;`"),
        (Rule::close, "`)`"),
        (Rule::close_brace, "`}`"),
        (Rule::close_bracket, "`]`"),
    ];
    let is_value_due = rules.contains(&Rule::expression) || rules.contains(&Rule::integer);
    let applies = |rule| match rule {
        Rule::word | Rule::text => !is_value_due,
        Rule::becomes => !is_value_due && !rules.contains(&Rule::text),
        Rule::label => rules.contains(&Rule::close_bracket),
        _ => true,
    };
    let phrases = phrases.into_iter().filter(|&(rule, _)| rules.contains(&rule) && applies(rule));
    let mut expected = Vec::from_iter(phrases.map(|(_, phrase)| phrase));
    expected.dedup();
    expected
}
