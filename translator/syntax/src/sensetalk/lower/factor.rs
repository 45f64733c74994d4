//! Factors: literals, names, calls and properties, with their signs and ranges.

use super::Lower;
use super::build::{self, function, text};
use super::chunk::chunk_kind;
use crate::sensetalk::ast::{Access, Call, ChunkKind, Constant, Expr, Name, Role};
use crate::sensetalk::builtins::{self, Predefined};
use crate::sensetalk::grammar::{Pair, Parts, Rule, words};
use crate::sensetalk::mistakes::Lowered;
use crate::sensetalk::spelling;

fn is_repeat_index(name: &str) -> bool {
    name.eq_ignore_ascii_case("repeatIndex") || name.eq_ignore_ascii_case("counter")
}

impl<'t> Lower<'t> {
    pub(super) fn factor(&mut self, factor: Pair<'t>) -> Lowered<Expr> {
        self.nested(factor.as_str(), |this| {
            let mut parts = Parts::of(factor);
            let from = this.signed(&mut parts)?;
            if !parts.skip_over(Rule::range_to) {
                return Ok(from);
            }
            let to = this.signed(&mut parts)?;
            this.range(from, to, parts.next())
        })
    }

    pub(super) fn factors(&mut self, parts: Parts<'t>) -> Lowered<Vec<Expr>> {
        parts.map(|factor| self.factor(factor)).collect()
    }

    pub(super) fn range(&mut self, from: Expr, to: Expr, step: Option<Pair<'t>>) -> Lowered<Expr> {
        let step = step.map(|step| self.step(Parts::of(step).required())).transpose()?;
        Ok(Expr::Range { from: Box::new(from), to: Box::new(to), step: step.map(Box::new) })
    }

    /// A term with the signs before it, and the members and units after it.
    pub(super) fn signed(&mut self, parts: &mut Parts<'t>) -> Lowered<Expr> {
        let first = parts.required();
        if first.as_rule() == Rule::minus {
            return Ok(match self.nested(first.as_str(), |this| this.signed(parts))? {
                Expr::Number(number) => Expr::Number(0.0 - number),
                value => Expr::Negate(Box::new(value)),
            });
        }
        let mut value = self.term(first)?;
        while let Some(rule @ (Rule::member | Rule::scale | Rule::measure | Rule::number_measure)) =
            parts.rule()
        {
            let suffix = parts.required();
            self.grow(suffix.as_str())?;
            value = match (rule, spelling::scale(words(&suffix)), value) {
                (Rule::member, _, value) => {
                    self.member(value, Parts::of(suffix), Access::Unified)?
                }
                (Rule::scale, Some(scale), Expr::Number(number)) => {
                    self.finite(Some(number * scale), &suffix)?
                }
                (_, _, value) => self.measure(value, suffix)?,
            };
        }
        Ok(value)
    }

    pub(super) fn term(&mut self, term: Pair<'t>) -> Lowered<Expr> {
        let at = term.as_str();
        Ok(match term.as_rule() {
            Rule::name => self.name(term)?,
            Rule::text => Expr::Text(spelling::text(self.written(&term))),
            Rule::number => self.finite(spelling::numeral(self.written(&term)), &term)?,
            Rule::number_words => self.finite(Some(spelling::number_in_words(at)), &term)?,
            Rule::parens | Rule::brackets | Rule::braces => self.group(&term)?,
            Rule::call => self.function_call(Parts::of(term))?,
            Rule::pieces => {
                let mut parts = Vec::new();
                for piece in Parts::of(term) {
                    build::append(&mut parts, self.term(piece)?);
                }
                Expr::Concat(parts)
            }
            Rule::text_constant => match builtins::predefined(words(&term)) {
                Some(Predefined::Text(value)) if !self.scope.has_value(words(&term)) => text(value),
                _ => self.name(term)?,
            },
            Rule::interpolation => self.interpolation(&Parts::of(term).required()),
            Rule::data => Expr::Data(spelling::data(self.written(&term)).ok_or_else(|| {
                self.mistake(&term, "this data has an odd number of hexadecimal digits")
                    .hint("each byte takes two digits")
            })?),
            Rule::money => {
                let amount = self.finite(spelling::numeral(self.written(&term)), &term)?;
                let before = &self.tokens.text[..self.span(&term).start()];
                let currency = before.trim_end().chars().next_back().unwrap_or('$');
                self.operation(at, "quantity", vec![amount, Expr::Text(currency.into())])
            }
            Rule::shared | Rule::variable => Expr::Variable(self.named_variable(term)?),
            Rule::setting => {
                let mut parts = Parts::of(term);
                let label = parts.required();
                match parts.next() {
                    Some(arguments) => self.named_call(&label, &arguments)?,
                    None => self.setting(&label),
                }
            }
            Rule::long_label => self.setting(&term),
            Rule::folder_name => {
                self.mention(Role::Function, "specialFolderPath", at);
                function("specialFolderPath", vec![text(words(&Parts::of(term).required()))])
            }
            Rule::my | Rule::my_word => {
                let mut parts = Parts::of(term);
                let is_direct = parts.skip_over(Rule::direct);
                let access = if is_direct { Access::Direct } else { Access::Unified };
                self.member(Expr::Constant(Constant::Me), parts, access)?
            }
            Rule::whose => {
                let Some(each) = self.scope.each.last().cloned() else {
                    return Err(self.mistake(&term, "`whose` belongs after an each expression"));
                };
                self.member(Expr::Variable(each), Parts::of(term), Access::Unified)?
            }
            Rule::phrase_constant => self.phrase_constant(at),
            Rule::factor | Rule::short_factor | Rule::plain_index => self.factor(term)?,
            Rule::pattern => self.pattern(term)?,
            Rule::each => self.each(term)?,
            Rule::chunk | Rule::short_chunk => self.chunk(term)?,
            Rule::count | Rule::short_count => self.count(term)?,
            Rule::chunk_number => self.chunk_number(term)?,
            Rule::search => self.search(term)?,
            _ => self.object_phrase(&term)?,
        })
    }

    pub(super) fn finite(&self, number: Option<f64>, written: &Pair) -> Lowered<Expr> {
        let number = number.filter(|number| number.is_finite());
        number.map(Expr::Number).ok_or_else(|| self.mistake(written, "this number is too large"))
    }

    pub(super) fn name(&mut self, name: Pair<'t>) -> Lowered<Expr> {
        let word = words(&name);
        Ok(match word {
            "true" => Expr::Constant(Constant::True),
            "false" => Expr::Constant(Constant::False),
            "end" => Expr::Constant(Constant::End),
            "me" => Expr::Constant(Constant::Me),
            "target" if !self.scope.has_value(word) => Expr::Constant(Constant::Target),
            "empty" => text(""),
            "return" => text("\n"),
            "up" | "down" => text(word),
            "each" | "which" if let Some(each) = self.scope.each.last() => {
                Expr::Variable(each.clone())
            }
            _ if let Some(number) = spelling::cardinal(word)
                && !self.scope.has_value(word) =>
            {
                Expr::Number(number)
            }
            "global" | "universal" => {
                return Err(self.mistake(&name, format!("`{word}` needs the name of a variable")));
            }
            _ => Expr::Variable(self.scope.variable(self.written(&name))),
        })
    }

    fn phrase_constant(&mut self, at: &str) -> Expr {
        match at.trim_start_matches("an ").trim_start_matches("a ") {
            "empty list " => Expr::List(Vec::new()),
            "empty string " => text(""),
            "empty tree " => self.operation(at, "empty tree", Vec::new()),
            "missing value " => self.operation(at, "missing value", Vec::new()),
            "this object " => Expr::Constant(Constant::ThisObject),
            _ => Expr::PropertyList(Vec::new()),
        }
    }

    /// One word as the script spells it, or several in their standard spelling.
    pub(super) fn label(&self, label: &Pair) -> String {
        match words(label).split_once(' ') {
            None => self.written(label).to_owned(),
            Some(("abbr" | "abbrev", rest)) => format!("abbreviated {rest}"),
            Some(("absolute", "value")) => "abs".to_owned(),
            Some(_) => words(label).to_owned(),
        }
    }

    /// `the name`
    fn setting(&mut self, label: &Pair) -> Expr {
        match words(label) {
            "target" => Expr::Constant(Constant::Target),
            "end" => Expr::Constant(Constant::End),
            name if is_repeat_index(name)
                && let Some(index) = self.repeat_index(label.as_str()) =>
            {
                build::local(index)
            }
            _ => {
                let name = self.label(label);
                self.mention(Role::Setting, &name, label.as_str());
                Expr::Setting(name)
            }
        }
    }

    /// The name of a property or a message: a word, a text, or a value in brackets.
    pub(super) fn key(&mut self, key: Pair<'t>) -> Lowered<Name> {
        Ok(match key.as_rule() {
            Rule::word | Rule::label | Rule::name | Rule::listing => Name::Fixed(self.label(&key)),
            Rule::number => Name::Fixed(self.written(&key).to_owned()),
            _ => match self.nested(key.as_str(), |this| this.term(key))? {
                Expr::Text(name) => Name::Fixed(name),
                name => Name::Computed(Box::new(name)),
            },
        })
    }

    /// `parts` is a key, and maybe arguments in parentheses.
    pub(super) fn member(
        &mut self,
        object: Expr,
        mut parts: Parts<'t>,
        access: Access,
    ) -> Lowered<Expr> {
        if parts.rule() == Some(Rule::ordinal) {
            let selection = self.ordinals(&mut parts)?;
            let kind = chunk_kind(parts.required().as_str()).unwrap_or(ChunkKind::Item);
            return Ok(build::chunk(selection, build::unit(kind), object));
        }
        let name = self.key(parts.required())?;
        if access == Access::Unified {
            self.scope.may_call(&name);
        }
        Ok(match parts.optional(Rule::parens) {
            Some(arguments) => {
                let arguments = self.arguments_in(&arguments)?;
                Expr::Call(Box::new(Call { receiver: Some(object), name, arguments }))
            }
            None => build::property(object, name, access),
        })
    }

    fn function_call(&mut self, mut parts: Parts<'t>) -> Lowered<Expr> {
        let (name, arguments) = (parts.required(), parts.required());
        if name.as_rule() != Rule::text {
            return self.named_call(&name, &arguments);
        }
        let script = self.term(name)?;
        Ok(Expr::Call(Box::new(build::call(Some(script), "run", self.arguments_in(&arguments)?))))
    }

    fn named_call(&mut self, label: &Pair, arguments: &Pair) -> Lowered<Expr> {
        let (name, arguments) = (self.label(label), self.arguments_in(arguments)?);
        if arguments.values.is_empty()
            && is_repeat_index(&name)
            && let Some(index) = self.repeat_index(label.as_str())
        {
            return Ok(build::local(index));
        }
        self.mention(Role::Function, &name, label.as_str());
        let call = build::call(None, &name, arguments);
        self.scope.may_call(&call.name);
        Ok(Expr::Call(Box::new(call)))
    }
}
