//! Lines to blocks. A line that does not parse is reported, and the rest is still read.

use super::ast::{Block, Function, Script, Statement, StatementKind};
use super::line::{self, Line, Opener};
use super::mistakes::{first_word, is_name_character};
use crate::{Diagnostic, Diagnostics, Source, Span, limits};

/// Gives `None` only when the script cannot be read to its end.
pub(super) fn script<'s>(source: &'s Source, diagnostics: &mut Diagnostics) -> Option<Script<'s>> {
    let mut parser = Parser {
        source,
        diagnostics,
        script: Script::default(),
        open: Vec::new(),
        past_main: false,
    };
    for line in source.lines() {
        let text = source.slice(line);
        let start = line.end() - text.trim_start().len();
        let span = Span::new(start, start + text.trim().len());
        match line::parse(source, line) {
            Ok(Line::Simple(kind)) => parser.add(Statement { span, kind }),
            Ok(Line::Opens(opener)) => parser.open(span, Some(opener)),
            Ok(Line::Else) => parser.otherwise(span),
            Ok(Line::End) => parser.end(span),
            Err(error) => parser.recover(span, error),
        }
        if parser.open.len() > limits::NESTING {
            parser.diagnostics.push(limits::nested_too_deeply(source, span));
            return None;
        }
        if parser.diagnostics.is_full() {
            return None;
        }
    }
    parser.close_all();
    if parser.past_main {
        parser.script.closing_remarks = parser.take_remarks();
    }
    Some(parser.script)
}

struct Parser<'s, 'd> {
    source: &'s Source,
    diagnostics: &'d mut Diagnostics,
    script: Script<'s>,
    open: Vec<OpenBlock<'s>>,
    past_main: bool,
}

struct OpenBlock<'s> {
    span: Span,
    keyword: &'s str,
    /// `None` if the opening line did not parse.
    opener: Option<Opener<'s>>,
    remarks: Vec<&'s str>,
    /// The first branch of an `if`, once its `else` is passed.
    then: Option<Block<'s>>,
    statements: Block<'s>,
}

impl<'s> Parser<'s, '_> {
    fn add(&mut self, statement: Statement<'s>) {
        let is_blank = |statement: &Statement| matches!(statement.kind, StatementKind::Blank);
        let is_code = !matches!(
            statement.kind,
            StatementKind::Blank | StatementKind::Comment(_) | StatementKind::Broken(_)
        );
        if self.open.is_empty() && self.past_main && is_code {
            let error = self
                .source
                .error(statement.span, "this statement stands after a function, outside of any");
            self.diagnostics
                .push(error.hint("the main block comes first: move it above the first function"));
            self.doubt(statement.span);
            return;
        }
        let block = self.open.last_mut().map_or(&mut self.script.main, |open| &mut open.statements);
        if !is_blank(&statement) || block.last().is_some_and(|last| !is_blank(last)) {
            block.push(statement);
        }
    }

    fn open(&mut self, span: Span, opener: Option<Opener<'s>>) {
        let keyword = first_word(self.source.slice(span).trim_start_matches('\u{feff}'));
        let mut remarks = Vec::new();
        if keyword == "function" {
            self.close_all();
            remarks = self.take_remarks();
            self.past_main = true;
        }
        self.open.push(OpenBlock {
            span,
            keyword,
            opener,
            remarks,
            then: None,
            statements: Vec::new(),
        });
    }

    fn otherwise(&mut self, span: Span) {
        let error = self.source.error(span, "this `else` belongs to no `if`");
        match self.open.last_mut() {
            Some(open) if open.keyword == "if" && open.then.is_none() => {
                open.then = Some(std::mem::take(&mut open.statements));
            }
            Some(open) => {
                let (keyword, line) = (open.keyword, self.source.line(open.span));
                let state = if keyword == "if" { "has an `else` already" } else { "is still open" };
                self.diagnostics
                    .push(error.hint(format!("the `{keyword}` on line {line} {state}")));
            }
            None => self.diagnostics.push(error),
        }
    }

    fn end(&mut self, span: Span) {
        match self.open.pop() {
            Some(open) => self.close(open),
            None => self.diagnostics.push(self.source.error(span, "this `end` closes nothing")),
        }
    }

    fn close(&mut self, open: OpenBlock<'s>) {
        let OpenBlock { span, opener, remarks, then, statements: body, .. } = open;
        let kind = match (opener, then) {
            (Some(Opener::Function(header)), _) => {
                return self.script.functions.push(Function { remarks, span, header, body });
            }
            (Some(Opener::If(condition)), Some(then)) => {
                StatementKind::If { condition, then, otherwise: body }
            }
            (Some(Opener::If(condition)), None) => {
                StatementKind::If { condition, then: body, otherwise: Vec::new() }
            }
            (Some(Opener::While(condition)), _) => StatementKind::While { condition, body },
            (Some(Opener::For(range)), _) => StatementKind::For { range, body },
            (None, _) if open.keyword == "function" => return,
            (None, then) => {
                let branches = then.into_iter().chain([body]);
                StatementKind::Broken(
                    branches
                        .map(|block| Statement { span, kind: StatementKind::Broken(block) })
                        .collect(),
                )
            }
        };
        self.add(Statement { span, kind });
    }

    fn close_all(&mut self) {
        while let Some(open) = self.open.pop() {
            if open.opener.is_some() {
                let error =
                    self.source.error(open.span, format!("this `{}` is not closed", open.keyword));
                self.diagnostics.push(error.hint("close it with a line that says `end`"));
            }
            self.close(open);
        }
    }

    /// Keeps the blocks paired as the author meant them, so that one mistake gives one error.
    fn recover(&mut self, span: Span, error: Diagnostic) {
        self.diagnostics.push(error);
        self.doubt(span);
        match first_word(self.source.slice(span)) {
            "if" | "while" | "for" | "function" => self.open(span, None),
            "end" if !self.open.is_empty() => self.end(span),
            _ => self.add(Statement { span, kind: StatementKind::Broken(Vec::new()) }),
        }
    }

    fn doubt(&mut self, line: Span) {
        self.script.doubtful_names.extend(self.source.slice(line).split(|c| !is_name_character(c)));
    }

    /// Takes the comments that end the main block, which are about the function that follows.
    fn take_remarks(&mut self) -> Vec<&'s str> {
        let mut remarks = Vec::new();
        while let Some(last) = self.script.main.last() {
            match last.kind {
                StatementKind::Comment(text) => remarks.push(text),
                // Before the first function, a blank line ends the main block's own comments.
                StatementKind::Blank if self.past_main || remarks.is_empty() => {}
                _ => break,
            }
            self.script.main.pop();
        }
        while matches!(self.script.main.last(), Some(Statement { kind: StatementKind::Blank, .. }))
        {
            self.script.main.pop();
        }
        remarks.reverse();
        remarks
    }
}
