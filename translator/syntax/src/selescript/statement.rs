//! One statement, from pest's pairs to the AST.

use pest::iterators::Pair;

use super::ast::{Parameter, StatementKind, Target, Value};
use super::expression::Tokens;
use super::parse::{Builder, Rule, next};
use super::vocabulary::{self, Builtin, Tag, Tags};
use crate::{Diagnostic, Span, wording};

/// A parameter as it was written.
struct Written<'s> {
    tag: Option<&'s str>,
    /// Its first token.
    span: Span,
    value: Value<'s>,
}

impl<'s> Builder<'s, '_> {
    pub(super) fn statement(
        &mut self,
        pair: Pair<'s, Rule>,
    ) -> Result<StatementKind<'s>, Diagnostic> {
        let (rule, mut parts) = (pair.as_rule(), pair.into_inner());
        match rule {
            Rule::remark => Ok(StatementKind::Comment),
            Rule::test => Ok(StatementKind::Test(self.whole_value(next(&mut parts))?)),
            Rule::assignment => self.assignment(next(&mut parts), next(&mut parts)),
            _ => {
                let verb = next(&mut parts).as_str();
                let written = self.written(verb, next(&mut parts))?;
                Ok(self.command(verb, written))
            }
        }
    }

    fn assignment(
        &mut self,
        target: Pair<'s, Rule>,
        value: Pair<'s, Rule>,
    ) -> Result<StatementKind<'s>, Diagnostic> {
        let target = next(&mut target.into_inner());
        if target.as_rule() == Rule::name {
            let id = self.assigned(target.as_str());
            return Ok(StatementKind::Assign(id, self.whole_value(value)?));
        }
        match self.builtin(&target)? {
            Builtin::Reading("url") => self.whole_value(value).map(StatementKind::Navigate),
            Builtin::Reading("input" | "read") => {
                self.whole_value(value).map(StatementKind::OpenInput)
            }
            _ => Err(self
                .source
                .error(self.span(&target), format!("`{}` cannot be assigned", target.as_str()))
                .hint("of the builtins, only `$url`, `$input` and `$read` can")),
        }
    }

    fn written(
        &mut self,
        verb: &str,
        parameters: Pair<'s, Rule>,
    ) -> Result<Vec<Written<'s>>, Diagnostic> {
        let (mut tokens, mut written) = (Tokens::of(parameters), Vec::new());
        loop {
            if let (Some(comma), "click" | "submit") = (tokens.take_if(Rule::comma), verb) {
                let message = format!("`{verb}` takes only one XPath");
                let hint = format!("to wait, write `{verb} w: XPATH;`");
                return Err(self.source.error(self.span(&comma), message).hint(hint));
            }
            let Some(span) = tokens.peek().map(|first| self.span(first)) else { break };
            written.push(Written { tag: tokens.tag(), span, value: self.value(&mut tokens)? });
        }
        Ok(written)
    }

    fn command(&mut self, verb: &str, written: Vec<Written<'s>>) -> StatementKind<'s> {
        match verb {
            "go" => StatementKind::Go(self.tagged(verb, vocabulary::GO, written), Vec::new()),
            "print" => StatementKind::Print(self.tagged(verb, vocabulary::PRINT, written)),
            "type" => StatementKind::Type(self.tagged(verb, vocabulary::TYPE, written)),
            "shot" => StatementKind::Shot(self.shot(written)),
            "db" => StatementKind::Db(self.fields(written)),
            "click" => StatementKind::Click(self.target(verb, written)),
            _ => StatementKind::Submit(self.target(verb, written)),
        }
    }

    fn tagged(&mut self, verb: &str, tags: Tags, written: Vec<Written<'s>>) -> Vec<Parameter<'s>> {
        let resolve = |Written { tag, span, value }| {
            let name = tag.unwrap_or(tags[0].0);
            if let Some(&(_, tag)) = tags.iter().find(|(known, _)| *known == name) {
                return Some(Parameter { tag, value });
            }
            let known = Vec::from_iter(tags.iter().map(|(known, _)| format!("`{known}:`")));
            let known = wording::one_of(&Vec::from_iter(known.iter().map(String::as_str)));
            let error = self.source.error(span, format!("`{verb}` has no tag `{name}:`"));
            self.diagnostics.push(error.hint(format!("it takes {known}")));
            None
        };
        written.into_iter().filter_map(resolve).collect()
    }

    fn shot(&mut self, written: Vec<Written<'s>>) -> Vec<Parameter<'s>> {
        let parameters = self.tagged("shot", vocabulary::SHOT, written);
        for Parameter { tag, value } in &parameters {
            if let (Tag::Base64Variable | Tag::HtmlVariable, Value::Text(name)) = (tag, value) {
                self.assigned(name);
            }
        }
        parameters
    }

    fn fields(&mut self, written: Vec<Written<'s>>) -> Vec<(&'s str, Value<'s>)> {
        let field = |Written { tag, span, value }| {
            if tag.is_none() {
                let error = self.source.error(span, "this field of `db` has no name");
                self.diagnostics.push(error.hint("give it a tag, as in `db price: 12;`"));
            }
            Some((tag?, value))
        };
        written.into_iter().filter_map(field).collect()
    }

    fn target(&mut self, verb: &str, written: Vec<Written<'s>>) -> Target<'s> {
        let Some(Written { tag, span, value }) = written.into_iter().next() else {
            return Target { xpath: Value::Text("."), waits: false };
        };
        if let Some(tag) = tag.filter(|tag| !["w", "x", "xpath"].contains(tag)) {
            let warning = self.source.warning(span, format!("`{verb}` ignores the tag `{tag}:`"));
            self.diagnostics.push(warning.hint("its value is read as an XPath"));
        }
        Target { xpath: value, waits: tag == Some("w") }
    }
}
