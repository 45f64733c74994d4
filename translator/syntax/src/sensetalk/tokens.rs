//! Splits text into statement lines, and writes their tokens as the stream that the grammar reads.
//!
//! `grammar/words.pest` describes the stream. Comments and line continuations end here.

use std::ops::Range;

use pest::Parser;

use super::is_among;
use super::mistakes::Mistake;
use crate::{Span, limits};

#[derive(pest_derive::Parser)]
#[grammar = "sensetalk/grammar/tokens.pest"]
struct Lexicon;

/// A part of the stream that is parsed on its own: a line, or what a pair of brackets holds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Run {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    /// Its place in the stream.
    at: u32,
    pub span: Span,
    /// What it holds, if it is a pair of brackets.
    pub inside: Run,
}

pub(super) struct Line {
    pub run: Run,
    pub span: Span,
    pub kind: LineKind,
    /// Why it cannot be parsed at all.
    pub fault: Option<Box<Mistake>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineKind {
    Code,
    /// Text of a merge template.
    Literal,
    /// The only line between a template's delimiters, which may be an expression.
    Insertion,
}

pub(super) struct Tokens<'t> {
    pub text: &'t str,
    pub lines: Vec<Line>,
    stream: String,
    tokens: Vec<Token>,
}

impl<'t> Tokens<'t> {
    pub(super) fn of_code(text: &'t str) -> Self {
        let mut scanner = Scanner::new(text);
        scanner.scan(0..text.len());
        scanner.out
    }

    /// An opening delimiter that nothing closes is plain text.
    pub(super) fn of_template(text: &'t str, open: &str, close: &str) -> Self {
        let mut scanner = Scanner::new(text);
        let mut at = 0;
        while let Some(code) = next_insertion(text, at, open, close) {
            scanner.literal(at..code.start - open.len());
            at = code.end + close.len();
            let before = scanner.out.lines.len();
            scanner.scan(code);
            if let [only] = &mut scanner.out.lines[before..] {
                only.kind = LineKind::Insertion;
            }
        }
        scanner.literal(at..text.len());
        scanner.out
    }

    pub(super) fn stream(&self, run: Run) -> &str {
        &self.stream[run.start as usize..run.end as usize]
    }

    pub(super) fn slice(&self, span: Span) -> &'t str {
        &self.text[span.start()..span.end()]
    }

    /// The token at the start of `part`, a slice of the stream. Just past a run stands a token
    /// for its closing bracket or the end of its line.
    pub(super) fn first(&self, part: &str) -> Token {
        let at = part.as_ptr().addr() - self.stream.as_ptr().addr();
        self.tokens[self.tokens.partition_point(|token| token.at as usize <= at) - 1]
    }

    /// The source that `part`, a slice of the stream, stands for.
    pub(super) fn span(&self, part: &str) -> Span {
        self.first(part).span.to(self.first(&part[part.len().saturating_sub(1)..]).span)
    }
}

fn next_insertion(text: &str, from: usize, open: &str, close: &str) -> Option<Range<usize>> {
    if open.is_empty() || close.is_empty() {
        return None;
    }
    let start = from + text[from..].find(open)? + open.len();
    let mut end = start + text[start..].find(close)?;
    // In `[[item 1 of [a, b]]]` the first bracket of the three closes the list.
    if close == "]]" {
        let count = |bracket| text[start..end].matches(bracket).count();
        let unclosed = count('[').saturating_sub(count(']'));
        end += text[end + 2..].bytes().take(unclosed).take_while(|&byte| byte == b']').count();
    }
    Some(start..end)
}

/// A token of a run that is not yet complete.
struct Pending<'t> {
    code: &'t str,
    span: Span,
    inside: Run,
}

/// An open bracket, or the `<` of a pattern.
struct Opener<'t> {
    symbol: &'t str,
    span: Span,
    /// How many tokens were pending before it.
    base: usize,
}

struct Scanner<'t> {
    out: Tokens<'t>,
    pending: Vec<Pending<'t>>,
    open: Vec<Opener<'t>>,
    line: Option<Span>,
    fault: Option<Box<Mistake>>,
    /// A line ended inside brackets, and the next token decides whether the statement goes on.
    is_broken: bool,
    /// How many tokens the statement has had since its last comma or `&`.
    chained: usize,
}

/// So many tokens in a row are far past the limit on nesting, and the rest is not worth its memory.
const LONGEST_CHAIN: usize = 200_000;

impl<'t> Scanner<'t> {
    fn new(text: &'t str) -> Self {
        let out = Tokens { text, lines: Vec::new(), stream: String::new(), tokens: Vec::new() };
        Self {
            out,
            pending: Vec::new(),
            open: Vec::new(),
            line: None,
            fault: None,
            is_broken: false,
            chained: 0,
        }
    }

    fn literal(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            let (run, span) = (Run::default(), Span::new(range.start, range.end));
            self.out.lines.push(Line { run, span, kind: LineKind::Literal, fault: None });
        }
    }

    fn scan(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let read = Lexicon::parse(Rule::tokens, &self.out.text[start..end]);
            let Some(pairs) = read.ok().filter(|_| self.chained < LONGEST_CHAIN) else {
                let span = Span::new(start, start);
                self.extend_line(span);
                self.refuse(Mistake::too_deep(span));
                break;
            };
            let base = std::mem::replace(&mut start, end);
            for pair in pairs {
                let span = Span::new(base + pair.as_span().start(), base + pair.as_span().end());
                match pair.as_rule() {
                    Rule::comment => {}
                    Rule::part_end => start = span.end(),
                    Rule::line_end => {
                        self.line_end();
                        start = span.end();
                    }
                    rule => self.token(rule, span),
                }
            }
        }
        self.finish_line();
    }

    fn line_end(&mut self) {
        if let Some(last) = self.pending.last().filter(|last| last.code == "<")
            && self.open.last().is_none_or(|opener| opener.span != last.span)
        {
            self.open.push(Opener { symbol: "<", span: last.span, base: 0 });
        }
        match self.open.is_empty() {
            true => self.finish_line(),
            false => self.is_broken = true,
        }
    }

    fn token(&mut self, rule: Rule, span: Span) {
        let written = self.out.slice(span);
        if std::mem::take(&mut self.is_broken) {
            self.cross_line_end(rule, span);
        }
        self.extend_line(span);
        let is_link = self.fault.is_none() && written.starts_with([',', '&']);
        self.chained = if is_link { 0 } else { self.chained + 1 };
        let code = match rule {
            Rule::word if written.is_ascii() => written,
            Rule::word => respelt(written),
            Rule::text => "\"",
            Rule::number => "0",
            Rule::ordinal => "0th",
            Rule::data => "#",
            Rule::punctuation | Rule::symbol => return self.symbol(written, span),
            Rule::unclosed => return self.refuse(Mistake::never_closed(written, span)),
            _ => return self.refuse(Mistake::stray(written, span)),
        };
        if rule == Rule::word && self.completes_hyphenated_number(written, span) {
            self.pending.pop();
        }
        self.pending.push(Pending { code, span, inside: Run::default() });
    }

    /// `sixty-four` is `sixty four`, not a subtraction.
    fn completes_hyphenated_number(&self, word: &str, span: Span) -> bool {
        let [.., tens, hyphen] = &self.pending[..] else { return false };
        hyphen.code == "-"
            && tens.span.end() + 1 == span.start()
            && super::spelling::is_hyphenated_number(tens.code, word)
    }

    fn symbol(&mut self, written: &'t str, span: Span) {
        let code = match written {
            "(" | "[" | "{" => return self.open_bracket(written, span),
            ")" | "]" | "}" => return self.close_bracket(written, span),
            "…" => "...",
            "≠" => "<>",
            "≤" => "<=",
            "≥" => ">=",
            "×" => "*",
            "÷" => "/",
            "€" | "£" | "¥" => "$",
            _ if written.ends_with(['s', 'S']) => "'s",
            _ => written,
        };
        if code == "<" && self.expects_value() {
            self.open.push(Opener { symbol: code, span, base: 0 });
        } else if code == ">" {
            self.open.pop_if(|opener| opener.symbol == "<");
        }
        self.pending.push(Pending { code, span, inside: Run::default() });
    }

    /// The tokens of the innermost open run.
    fn current(&self) -> &[Pending<'t>] {
        let bracket = self.open.iter().rev().take(limits::NESTING).find(|it| it.symbol != "<");
        &self.pending[bracket.map_or(0, |bracket| bracket.base)..]
    }

    /// Whether a `<` here can only start a pattern.
    fn expects_value(&self) -> bool {
        const BEFORE: &[&str] =
            &[",", ":", "to", "put", "be", "of", "by", "with", "contains", "get", "return"];
        self.current().last().is_none_or(|last| is_among(last.code, BEFORE))
    }

    /// Inside brackets a statement goes on to the next line if either line shows that it does, so
    /// that a missing bracket costs one statement and not the rest of the file.
    fn cross_line_end(&mut self, rule: Rule, span: Span) {
        const LINKS: &[&str] = &[",", ":", "&", "&&", "&&&", "+", "-", "*", "/", "and", "or"];
        let (next, rest) = (self.out.slice(span), &self.out.text[span.end()..]);
        let is_linked = self.current().last().is_none_or(|last| is_among(last.code, LINKS))
            || is_among(next, LINKS)
            || matches!(next, ")" | "]" | "}");
        let is_key = rest.trim_start_matches([' ', '\t']).starts_with(':');
        let in_pattern = self.open.iter().rev().take(limits::NESTING).any(|it| it.symbol == "<");
        let in_list = self.open.last().is_some_and(|opener| opener.symbol != "(");
        let is_item =
            is_key || matches!(rule, Rule::text | Rule::number) || matches!(next, "[" | "{");
        if in_pattern && !is_key && starts_statement(next, rest) {
            self.finish_line();
        } else if !is_linked && (in_pattern || in_list && is_item) {
            let span = Span::new(span.start(), span.start());
            self.pending.push(Pending { code: ",", span, inside: Run::default() });
        } else if !is_linked {
            self.finish_line();
        }
    }

    fn open_bracket(&mut self, symbol: &'t str, span: Span) {
        if self.open.len() == limits::NESTING {
            self.refuse(Mistake::too_deep(span));
        }
        self.open.push(Opener { symbol, span, base: self.pending.len() });
    }

    fn close_bracket(&mut self, symbol: &str, span: Span) {
        while self.open.pop_if(|opener| opener.symbol == "<").is_some() {}
        let Some(opener) = self.open.pop() else {
            return self.refuse(Mistake::new(span, format!("this `{symbol}` closes nothing")));
        };
        let held = &self.pending[opener.base..];
        let starts = |words| held.len() > 2 && is_among(held[0].code, words);
        let code = match (opener.symbol, symbol) {
            ("(", ")") | ("{", "}")
                if starts(&["where", "which", "whose"]) && !matches!(held[1].code, ":" | ",") =>
            {
                "(where)"
            }
            ("(", ")") if starts(&["for"]) && is_among(held[1].code, &["each", "every"]) => "(for)",
            ("(", ")") => "()",
            ("[", "]") => "[]",
            ("{", "}") => "{}",
            _ => return self.refuse(Mistake::never_closed(opener.symbol, opener.span)),
        };
        let inside = self.write_run(opener.base, span);
        self.pending.push(Pending { code, span: opener.span.to(span), inside });
    }

    fn write_run(&mut self, base: usize, closer: Span) -> Run {
        let Tokens { stream, tokens, .. } = &mut self.out;
        let start = stream.len();
        for Pending { code, span, inside } in self.pending.drain(base..) {
            tokens.push(Token { at: stream.len() as u32, span, inside });
            stream.push_str(code);
            stream.push(' ');
        }
        stream[start..].make_ascii_lowercase();
        let run = Run { start: start as u32, end: stream.len() as u32 };
        tokens.push(Token { at: run.end, span: closer, inside: Run::default() });
        stream.push('\n');
        run
    }

    fn extend_line(&mut self, span: Span) {
        self.line = Some(self.line.unwrap_or(span).to(span));
    }

    fn refuse(&mut self, mistake: Mistake) {
        self.fault.get_or_insert_with(|| Box::new(mistake));
    }

    fn finish_line(&mut self) {
        // What looked like a pattern may have been a comparison: the grammar decides.
        if let Some(opener) = self.open.iter().rev().find(|opener| opener.symbol != "<") {
            self.refuse(Mistake::never_closed(opener.symbol, opener.span));
        }
        self.open.clear();
        (self.is_broken, self.chained) = (false, 0);
        if let Some(span) = self.line.take() {
            let run = self.write_run(0, Span::new(span.end(), span.end()));
            self.out.lines.push(Line { run, span, kind: LineKind::Code, fault: self.fault.take() });
        }
    }
}

/// What stands in the stream for a word that is not ASCII.
fn respelt(word: &str) -> &'static str {
    let plain = word.replace('’', "'");
    let contractions = ["isn't", "aren't", "doesn't"];
    contractions.into_iter().find(|it| it.eq_ignore_ascii_case(&plain)).unwrap_or("_")
}

fn starts_statement(word: &str, rest: &str) -> bool {
    const STARTS: &[&str] = &["put", "set", "if", "end", "to", "on", "function", "repeat", "log"];
    is_among(word, STARTS) && !rest.get(..4).is_some_and(|of| of.eq_ignore_ascii_case(" of "))
}
