//! What pest could not read, in the author's words.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::parse::Rule;
use super::vocabulary::{STATEMENT_WORDS, is_reserved};
use crate::wording::{did_you_mean, found, one_of};
use crate::{Diagnostic, Source, Span, limits};

const VALUE: &str = "a value";
const NAME: &str = "a name";
const STRING: &str = "a string";

pub(super) fn reserved(source: &Source, span: Span) -> Diagnostic {
    let word = source.slice(span);
    source
        .error(span, format!("`{word}` is a reserved word, and cannot start a name"))
        .hint(format!("after a dot it may stand, as in `local.{word}`"))
}

/// Explains `error`, which came from reading `rule` at `start`. Also gives where reading can go on.
pub(super) fn explain(
    source: &Source,
    start: usize,
    rule: Rule,
    error: &Error<Rule>,
) -> (Diagnostic, usize) {
    let text = source.text();
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let at = start + at;
    if limits::is_stack_limit(error) {
        return (limits::nested_too_deeply(source, Span::new(at, at)), text.len());
    }
    let (read, rest) = (text[start..at].trim_end(), &text[at..]);
    if rest.starts_with('{') {
        return (source.error(Span::new(at, at + 1), "this comment has no `}`"), text.len());
    }
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => expectations(rule, positives),
        ErrorVariant::CustomError { .. } => expectations(rule, &[]),
    };
    let (what, length) =
        if rest.is_empty() { ("the end of the file".to_owned(), 0) } else { found(rest) };
    let (span, end_of_read) = (Span::new(at, at + length), start + read.len());
    let is_on_later_line = text[end_of_read..at].contains('\n') || rest.is_empty();
    if is_on_later_line && expected.contains(&"`;`") && rule != Rule::last_clause {
        let behind = Span::new(end_of_read, end_of_read);
        return (source.error(behind, "expected `;` after the statement"), at);
    }
    let is_text_due = expected.iter().any(|it| matches!(*it, VALUE | STRING));
    let error = if is_text_due && rest.starts_with(['\'', '"']) {
        let has_backslash = rest.lines().next().is_some_and(|line| line.contains('\\'));
        let hint = has_backslash.then(|| "write `\\\\` for a backslash".to_owned());
        source.error(span, "this string does not end on its line").maybe_hint(hint)
    } else if expected == [NAME] && is_reserved(source.slice(span)) {
        reserved(source, span)
    } else {
        source
            .error(span, format!("expected {}, found {what}", one_of(&expected)))
            .maybe_hint(hint(read, rest, &expected))
    };
    // Past what is left of a preamble, its statements would each be reported as no section.
    let is_statement = rule == Rule::preamble_clause && expected.contains(&"`begin`");
    let line_end = rest.find('\n').filter(|_| !is_statement);
    (error, at + line_end.map_or(rest.len(), |end| end + 1))
}

fn hint(read: &str, rest: &str, expected: &[&str]) -> Option<String> {
    let is_statement_begun = expected.contains(&"`:=`");
    let fixed = match rest.chars().next()? {
        '=' if is_statement_begun => "an assignment is written `:=`",
        ';' if is_statement_begun => "a call has brackets, even with nothing in them",
        '=' if read.ends_with('=') => "`=` alone tests for equality",
        '!' if rest.starts_with("!=") => "`<>` tests for a difference",
        ':' if rest.starts_with(":=") => "an assignment is a statement; `=` tests for equality",
        '0'..='9' if read.ends_with('.') => "a number in a path stands in brackets, as in `a[1]`",
        '}' => "comments do not nest: the first `}` ends one",
        '/' | '#' if rest.starts_with("//") || read.trim().is_empty() => {
            "a comment stands between `{` and `}`"
        }
        '‘' | '’' | '“' | '”' => "a string stands between straight quotation marks",
        _ => {
            let first_word = read.rsplit('\n').next()?.split_whitespace().next()?;
            let first_word = Some(first_word).filter(|word| !is_reserved(word))?;
            return did_you_mean(first_word, STATEMENT_WORDS.iter().copied());
        }
    };
    Some(fixed.to_owned())
}

/// What could have finished the clause. What could only have made it longer is left out.
fn expectations(entry: Rule, rules: &[Rule]) -> Vec<&'static str> {
    let has = |rule| rules.contains(&rule);
    let whole: &[&str] = match entry {
        Rule::first_clause if has(Rule::header) || has(Rule::kind) || rules.is_empty() => {
            &["`package`", "`usecase`", "`interface`", "`instance`"]
        }
        Rule::preamble_clause if has(Rule::begin) => &["a section of the preamble", "`begin`"],
        Rule::interface_clause if has(Rule::end) => &["`set`", "`end`"],
        Rule::last_clause => &["`.` after the last `end`"],
        Rule::nothing_more => &["the end of the file"],
        _ if has(Rule::begin) || rules.is_empty() => &["a statement"],
        _ if has(Rule::expression) || has(Rule::number) => &[VALUE],
        _ => &[],
    };
    if !whole.is_empty() {
        return whole.to_vec();
    }
    let phrases = [
        (Rule::variable, NAME),
        (Rule::dotted, NAME),
        (Rule::name, NAME),
        (Rule::word, NAME),
        (Rule::text, STRING),
        (Rule::iso_date, "a date such as 2024-12-31T23:59:00"),
        (Rule::by, "`by`"),
        (Rule::becomes, "`:=`"),
        (Rule::colon, "`:`"),
        (Rule::in_, "`in`"),
        (Rule::direction, "`to`"),
        (Rule::do_, "`do`"),
        (Rule::then, "`then`"),
        (Rule::when, "`when`"),
        (Rule::comma, "`,`"),
        (Rule::semicolon, "`;`"),
        (Rule::close, "`)`"),
        (Rule::close_bracket, "`]`"),
    ];
    let mut expected = Vec::from_iter(phrases.iter().filter(|it| has(it.0)).map(|it| it.1));
    expected.dedup();
    if expected == ["`:=`"] && (has(Rule::open) || has(Rule::arguments)) {
        expected.push("`(`");
    }
    expected
}
