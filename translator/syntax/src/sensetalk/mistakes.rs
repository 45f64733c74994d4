//! Syntax errors in the author's words: what was expected, and what was probably meant.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::grammar::{Rule, first_word};
use super::tokens::Tokens;
use crate::{Span, limits, wording};

pub(super) type Lowered<T> = Result<T, Mistake>;

#[derive(Clone, Debug)]
pub(super) struct Mistake {
    pub span: Span,
    pub message: String,
    pub hint: Option<String>,
}

impl Mistake {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: None }
    }

    pub(super) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(super) fn too_deep(span: Span) -> Self {
        let message = format!("this is nested too deeply: the limit is {} levels", limits::NESTING);
        Self::new(span, message).hint(
            "blocks, brackets and chained operators all count; move a part into a variable or a \
             handler",
        )
    }

    pub(super) fn never_closed(written: &str, span: Span) -> Self {
        const PAIRS: &[(&str, &str, &str)] = &[
            ("(*", "comment", "*)"),
            ("/*", "comment", "*/"),
            ("<<", "text", ">>"),
            ("“", "text", "”"),
            ("«", "text", "»"),
            ("{{", "text block", "}}"),
            ("(", "`(`", ")"),
            ("[", "`[`", "]"),
            ("{", "`{`", "}"),
        ];
        match PAIRS.iter().find(|(opener, ..)| written.starts_with(opener)) {
            Some((opener, what, closer)) => {
                let span = Span::new(span.start(), span.start() + opener.len());
                Self::new(span, format!("this {what} has no closing `{closer}`"))
            }
            None => Self::new(span, "this text has no closing `\"` on its line")
                .hint("text that holds quotes or line ends stands between `<<` and `>>`"),
        }
    }

    pub(super) fn stray(written: &str, span: Span) -> Self {
        let message = format!("{} has no meaning here", wording::found(written).0);
        let hint = match written {
            "'" | "‘" | "’" | "`" | "”" => Some("text stands between double quotes"),
            ";" => Some("a statement ends with its line, without `;`"),
            "|" => Some("write `or`"),
            "\\" => Some("`\\` continues a statement only at the end of a line"),
            "?" => Some("to choose between values, write `(if condition then a else b)`"),
            _ => None,
        };
        Self { hint: hint.map(str::to_owned), ..Self::new(span, message) }
    }

    /// `stream` is what the grammar could not read.
    pub(super) fn of_grammar(tokens: &Tokens, stream: &str, error: &Error<Rule>) -> Self {
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        let (before, rest) = stream.split_at(offset);
        let span = tokens.first(rest).span;
        let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
            return Self::too_deep(tokens.first(stream).span);
        };
        let found = match (first_word(rest), tokens.slice(span)) {
            (_, "") => "the end of the line".to_owned(),
            ("\"", _) => "a text".to_owned(),
            (code, written) if written.len() <= 40 && !code.starts_with(['(', '[', '{', '#']) => {
                format!("`{written}`")
            }
            (_, written) => wording::found(written).0,
        };
        let closer = tokens.slice(tokens.first(&stream[stream.len()..]).span);
        let message = match expected(positives, before, closer).as_slice() {
            [] if rest.is_empty() => format!("expected more before {found}"),
            [] => format!("did not expect {found} here"),
            expected => format!("expected {}, found {found}", wording::one_of(expected)),
        };
        Self { hint: hint(before, rest, closer.is_empty()), ..Self::new(span, message) }
    }
}

/// The start of some source, short enough to quote in a message.
pub(super) fn excerpt(source: &str) -> &str {
    source[..source.floor_char_boundary(40)].lines().next().unwrap_or_default()
}

fn expected(rules: &[Rule], before: &str, closer: &str) -> Vec<&'static str> {
    if before.is_empty() && closer.is_empty() && rules.contains(&Rule::if_head) {
        return vec!["a statement"];
    }
    let mut named: Vec<_> = rules
        .iter()
        .filter_map(|&rule| describe(rule, before.is_empty() && closer.is_empty(), closer))
        .collect();
    named.sort_unstable();
    named.dedup();
    let has = |wanted| named.iter().any(|&(_, words)| words == wanted);
    // After a complete value, the grammar also looks for the start of longer phrases.
    let is_after_value = has("an operator");
    let is_before_value = has("a value") || has("a container");
    let is_useful = |words: &&str| match *words {
        "a value" => !is_after_value,
        "a name" => !is_after_value && !is_before_value,
        _ => true,
    };
    named.iter().map(|&(_, words)| words).filter(is_useful).collect()
}

/// A rule in the user's words, with its rank in a list. `None` for what is not worth naming.
fn describe(rule: Rule, is_first: bool, closer: &str) -> Option<(u8, &'static str)> {
    Some(match rule {
        Rule::expression | Rule::concatenation | Rule::factor => (0, "a value"),
        Rule::repeat_times | Rule::sought => (0, "a value"),
        Rule::alternatives => (0, "a part of a pattern"),
        Rule::destination => (0, "a container"),
        Rule::name | Rule::word | Rule::label | Rule::parameter | Rule::handler => (0, "a name"),
        Rule::stream => (0, "`file`, `socket` or `process`"),
        Rule::entry if is_first => (0, "`name: value`"),
        Rule::infix => (1, "an operator"),
        Rule::placement => (2, "`into`"),
        Rule::to | Rule::becomes => (2, "`to`"),
        Rule::from => (2, "`from`"),
        Rule::by_word => (2, "`by`"),
        Rule::then | Rule::case_mark => (2, "`then`"),
        Rule::comma => (3, "`,`"),
        Rule::EOI => match closer {
            ")" => (4, "`)`"),
            "]" => (4, "`]`"),
            "}" => (4, "`}`"),
            _ => (4, "the end of the line"),
        },
        _ => return None,
    })
}

/// How each command with a grammar of its own is written.
pub(super) const FORMS: &[(&str, &str)] = &[
    ("add", "add VALUE to CONTAINER"),
    ("answer", "answer PROMPT with BUTTON or BUTTON title TITLE"),
    ("ask", "ask PROMPT with ANSWER title TITLE"),
    ("assert", "assert that CONDITION with error MESSAGE"),
    ("close", "close file NAME"),
    ("convert", "convert VALUE to long date"),
    ("copy", "copy file NAME to NAME"),
    ("create", "create file NAME"),
    ("delete", "delete CHUNK of CONTAINER` or `delete TEXT from CONTAINER"),
    ("divide", "divide CONTAINER by VALUE"),
    ("exit", "exit repeat`, `exit handler` or `exit all"),
    ("get", "get VALUE"),
    ("global", "global NAME, NAME"),
    ("insert", "insert VALUE into LIST"),
    ("join", "join LIST by DELIMITER"),
    ("move", "move file NAME to NAME"),
    ("multiply", "multiply CONTAINER by VALUE"),
    ("next", "next repeat"),
    ("open", "open file NAME for reading"),
    ("params", "params NAME, NAME"),
    ("post", "post DATA to url ADDRESS"),
    ("put", "put VALUE into CONTAINER"),
    ("read", "read from file NAME until return"),
    ("rename", "rename file NAME as NAME"),
    ("repeat", "repeat 3 times`, `repeat with n = 1 to 9` or `repeat with each item of LIST"),
    ("replace", "replace OLD with NEW in CONTAINER"),
    ("return", "return VALUE"),
    ("run", "run SCRIPT, VALUE, VALUE"),
    ("seek", "seek in file NAME to POSITION"),
    ("send", "send MESSAGE to OBJECT"),
    ("set", "set CONTAINER to VALUE"),
    ("sort", "sort the lines of CONTAINER descending by KEY"),
    ("split", "split TEXT by DELIMITER"),
    ("subtract", "subtract VALUE from CONTAINER"),
    ("wait", "wait 2 seconds` or `wait until CONDITION"),
    ("write", "write VALUE to file NAME"),
];

pub(super) fn form(command: &str) -> Option<String> {
    FORMS.iter().find(|(name, _)| *name == command).map(|(_, form)| format!("the form is `{form}`"))
}

fn hint(before: &str, rest: &str, is_line: bool) -> Option<String> {
    let command = if is_line { first_word(before) } else { "" };
    let has_form = form(command).is_some() || matches!(command, "" | "if" | "else");
    let hint = match first_word(rest) {
        "==" => "write `=` or `is`",
        "!=" => "write `<>` or `is not`",
        _ if rest.starts_with("! ") || before.ends_with("! ") => "for \"not\", write `not`",
        "=" if !has_form => "to store a value, write `set CONTAINER to VALUE`",
        "[]" if !before.ends_with(", ") => "to take an item of a list, write `item 1 of LIST`",
        "..." if before.is_empty() => "a case belongs to an `if` whose line ends with `...`",
        "to" | "into" | "from" | "by" if !has_form => {
            return wording::did_you_mean(command, FORMS.iter().map(|&(name, _)| name));
        }
        _ if before.is_empty() && is_line => return form(first_word(rest)),
        _ => return form(command),
    };
    Some(hint.to_owned())
}
