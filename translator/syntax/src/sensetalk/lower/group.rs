//! What brackets and commas make: groups, lists, property lists and arguments.

use super::Lower;
use super::build::{self, text};
use crate::sensetalk::ast::{Arguments, Call, Expr, Name, Passing};
use crate::sensetalk::grammar::{Pair, Parts, Rule};
use crate::sensetalk::mistakes::Lowered;

/// Values between commas.
pub(super) struct Items {
    pub arguments: Arguments,
    has_comma: bool,
    /// The one value is a property list without brackets of its own.
    is_only_entries: bool,
}

impl<'t> Lower<'t> {
    pub(super) fn group(&mut self, group: &Pair) -> Lowered<Expr> {
        match self.inside(group, Rule::items) {
            Ok(parts) => self.bracketed(group.as_rule(), parts),
            Err(mistake) => self.bracket_message(group).unwrap_or(Err(mistake)),
        }
    }

    /// The value of `parts` in the kind of brackets that `rule` matches.
    pub(super) fn bracketed(&mut self, rule: Rule, mut parts: Parts<'t>) -> Lowered<Expr> {
        if let Some(choice) = parts.optional(Rule::choice) {
            return self.choice(choice);
        }
        if let Some(passing) =
            parts.clone().find(|it| matches!(it.as_rule(), Rule::as_parameters | Rule::by_name))
        {
            return Err(self.mistake(&passing, "only a call can pass values in this way"));
        }
        let items = self.items(&mut parts)?;
        let mut values = items.arguments.values;
        let is_group = rule == Rule::parens && !items.has_comma;
        Ok(match values.pop() {
            Some(only) if is_group || items.is_only_entries => only,
            None if rule == Rule::braces => Expr::PropertyList(Vec::new()),
            last => Expr::List(values.into_iter().chain(last).collect()),
        })
    }

    fn choice(&mut self, choice: Pair<'t>) -> Lowered<Expr> {
        let mut parts = Parts::of(choice);
        let condition = Box::new(self.value(parts.required())?);
        parts.skip_over(Rule::then);
        let then = Box::new(self.value(parts.required())?);
        let otherwise = Box::new(self.optional_value(parts.next())?.unwrap_or(text("")));
        Ok(Expr::Choice { condition, then, otherwise })
    }

    /// `[object message: arguments]`, if `group` is one.
    pub(super) fn bracket_message(&mut self, group: &Pair) -> Option<Lowered<Expr>> {
        if group.as_rule() != Rule::brackets {
            return None;
        }
        let mut parts = self.try_inside(group, Rule::bracket_message)?;
        Some(self.value(parts.required()).and_then(|receiver| {
            let name = self.key(parts.required())?;
            let arguments = self.items(&mut parts)?.arguments;
            Ok(Expr::Call(Box::new(Call { receiver: Some(receiver), name, arguments })))
        }))
    }

    /// The arguments between the parentheses of a call.
    pub(super) fn arguments_in(&mut self, parens: &Pair) -> Lowered<Arguments> {
        let mut parts = self.inside(parens, Rule::items)?;
        match parts.optional(Rule::choice) {
            Some(choice) => Ok(build::plain(vec![self.choice(choice)?])),
            None => Ok(self.items(&mut parts)?.arguments),
        }
    }

    /// Takes the values, commas and `key: value` entries that come next.
    pub(super) fn items(&mut self, parts: &mut Parts<'t>) -> Lowered<Items> {
        let (mut values, mut entries, mut passing) = (Vec::new(), Vec::new(), Passing::Plain);
        let (mut has_comma, mut is_filled, mut unkeyed) = (false, false, 0);
        while let Some(part) = parts.peek().cloned() {
            let value = match part.as_rule() {
                Rule::expression => Some(self.value(part.clone())?),
                // Two commas in a row leave an empty value between them.
                Rule::comma => (!is_filled).then(|| text("")),
                Rule::no_entries => Some(Expr::PropertyList(Vec::new())),
                Rule::entry => {
                    entries.push(self.entry(part.clone())?);
                    None
                }
                rule @ (Rule::as_parameters | Rule::by_name) => {
                    passing = if rule == Rule::by_name { Passing::ByName } else { Passing::Spread };
                    None
                }
                Rule::ellipsis => {
                    return Err(
                        self.mistake(&part, "`...` only follows the last of several containers")
                    );
                }
                _ => break,
            };
            if let Some(value) = value {
                values.extend(take_entries(&mut entries));
                values.push(value);
                unkeyed += usize::from(part.as_rule() != Rule::no_entries);
            }
            is_filled = part.as_rule() != Rule::comma;
            has_comma |= !is_filled;
            parts.next();
        }
        values.extend(take_entries(&mut entries));
        if values.is_empty() {
            passing = Passing::Plain;
        }
        let is_only_entries = unkeyed == 0;
        Ok(Items { arguments: Arguments { values, passing }, has_comma, is_only_entries })
    }

    pub(super) fn entry(&mut self, entry: Pair<'t>) -> Lowered<(Name, Expr)> {
        let mut parts = Parts::of(entry);
        Ok((self.key(parts.required())?, self.value(parts.required())?))
    }
}

fn take_entries(entries: &mut Vec<(Name, Expr)>) -> Option<Expr> {
    (!entries.is_empty()).then(|| Expr::PropertyList(std::mem::take(entries)))
}
