//! Text that becomes code: what a script evaluates while it runs, and interpolated literals.

use super::Lower;
use super::build::{self, function, local, text};
use crate::Span;
use crate::sensetalk::ast::{Block, Expr, Fault, Handler, Role, Statement, StatementKind};
use crate::sensetalk::grammar::{Pair, Rule};
use crate::sensetalk::mistakes::{Lowered, Mistake};
use crate::sensetalk::spelling;
use crate::sensetalk::tokens::Tokens;

fn handler<'t>(
    tokens: &'t Tokens,
    read: impl FnOnce(&mut Lower<'t>) -> Lowered<Block>,
) -> Result<Handler, Fault> {
    let mut lower = Lower::new(tokens, None);
    match read(&mut lower) {
        Ok(body) => Ok(Handler { body, line: 1, ..lower.scope.handler }),
        Err(Mistake { span, message, .. }) => {
            let line = tokens.text[..span.start()].matches('\n').count() as u32 + 1;
            Err(Fault { line, message })
        }
    }
}

fn returning(value: Expr) -> Block {
    vec![Statement { kind: StatementKind::Return(Some(value)), line: 1, span: Span::default() }]
}

pub(in crate::sensetalk) fn statements(code: &str) -> Result<Handler, Fault> {
    handler(&Tokens::of_code(code), Lower::all_statements)
}

pub(in crate::sensetalk) fn expression(code: &str) -> Result<Handler, Fault> {
    handler(&Tokens::of_code(code), |lower| {
        if lower.upcoming().is_none() {
            return Ok(returning(text("")));
        }
        lower.only_line(Rule::items)?;
        let parts = std::mem::take(&mut lower.clauses);
        lower.bracketed(Rule::parens, parts).map(returning)
    })
}

pub(in crate::sensetalk) fn message(code: &str) -> Result<Handler, Fault> {
    handler(&Tokens::of_code(code), |lower| {
        if lower.upcoming().is_none() {
            return Err(Mistake::new(Span::default(), "expected the name of a message"));
        }
        lower.only_line(Rule::whole_message)?;
        let mut parts = std::mem::take(&mut lower.clauses);
        let mut values = vec![text(lower.written(&parts.required()))];
        values.extend(lower.command_arguments(&mut parts)?.values);
        Ok(returning(Expr::List(values)))
    })
}

pub(in crate::sensetalk) fn template(
    code: &str,
    open: &str,
    close: &str,
) -> Result<Handler, Fault> {
    let tokens = Tokens::of_template(code, open, close);
    let plain = handler(&tokens, |lower| lower.merged_values().map(returning));
    plain.or_else(|_| {
        handler(&tokens, |lower| {
            let output = lower.scope.hidden("merged");
            lower.scope.output = Some(output);
            let mut body = Block::new();
            lower.emit(&mut body, build::bind(output, text("")));
            body.extend(lower.all_statements()?);
            body.extend(returning(local(output)));
            Ok(body)
        })
    })
}

impl<'t> Lower<'t> {
    fn all_statements(&mut self) -> Lowered<Block> {
        let body = self.loose_statements()?;
        if self.upcoming().is_some() { Err(self.stray_line()) } else { Ok(body) }
    }

    fn only_line(&mut self, rule: Rule) -> Lowered<()> {
        self.load(rule)?;
        self.upcoming()
            .map_or(Ok(()), |line| Err(Mistake::new(line.span, "expected only one line")))
    }

    /// The text of a template that has no statements in it.
    fn merged_values(&mut self) -> Lowered<Expr> {
        let mut parts = vec![text("")];
        while let Some(line) = self.upcoming() {
            let value = self.merged_value(line)?;
            build::append(
                &mut parts,
                value.ok_or_else(|| Mistake::new(line.span, "expected a value"))?,
            );
        }
        if parts.len() > 1 && parts[0] == text("") {
            parts.remove(0);
        }
        Ok(Expr::Concat(parts))
    }

    /// `!"..."` is translated like any expression, unless it holds statements or a mistake. Then
    /// it is left to `merge`, which runs them or throws.
    pub(super) fn interpolation(&mut self, literal: &Pair) -> Expr {
        let template = spelling::text(self.written(literal));
        let tokens = Tokens::of_template(&template, "[[", "]]");
        let mut inner = Lower::new(&tokens, None);
        inner.scope = std::mem::take(&mut self.scope);
        let (mentions, generators) = (inner.scope.mentions.len(), inner.scope.generators.len());
        inner.scope.depth += 1;
        let merged = inner.merged_values();
        self.scope = inner.scope;
        self.scope.depth -= 1;
        self.scope.generators.truncate(generators);
        let span = self.span(literal);
        self.scope.mentions[mentions..].iter_mut().for_each(|mention| mention.span = span);
        merged.unwrap_or_else(|_| {
            self.scope.mentions.truncate(mentions);
            self.mention(Role::Function, "merge", literal.as_str());
            self.scope.handler.evaluates_text = true;
            function("merge", vec![text(&template)])
        })
    }
}
