//! Expressions and paths, from pest's pairs.

use std::iter::Peekable;

use pest::iterators::Pairs;

use super::ast::{Binary, Call, Expression, Step, Variable};
use super::parse::{Pair, Parser, Rule, parts};
use crate::limits::NESTING;

type Tokens<'i> = Peekable<Pairs<'i, Rule>>;

/// An expression, and how many levels it has.
type Tall = (Expression, usize);

const NOTHING: Expression = Expression::Text(String::new());

/// An infix operator, and how tightly it binds.
fn binary(sign: &str) -> (Binary, u8) {
    match sign {
        "=" => (Binary::Equal, 0),
        "<>" => (Binary::Unequal, 0),
        "<" => (Binary::Less, 0),
        ">" => (Binary::Greater, 0),
        "<=" => (Binary::AtMost, 0),
        ">=" => (Binary::AtLeast, 0),
        "+" => (Binary::Add, 1),
        "-" => (Binary::Subtract, 1),
        "#" => (Binary::Join, 1),
        "*" => (Binary::Multiply, 2),
        "/" => (Binary::Divide, 2),
        _ if sign.eq_ignore_ascii_case("or") => (Binary::Or, 1),
        _ if sign.eq_ignore_ascii_case("div") => (Binary::Div, 2),
        _ if sign.eq_ignore_ascii_case("mod") => (Binary::Mod, 2),
        _ => (Binary::And, 2),
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self, pair: Pair<'_>) -> Expression {
        self.part(pair, &mut 0)
    }

    /// An expression inside one that is at least `height` levels tall, which it raises.
    fn part(&mut self, pair: Pair<'_>, height: &mut usize) -> Expression {
        if self.depth > NESTING {
            self.too_deep(self.span(&pair));
            return NOTHING;
        }
        self.depth += 1;
        let (expression, own) = self.chain(&mut pair.into_inner().peekable(), 0);
        self.depth -= 1;
        *height = (*height).max(own + 1);
        expression
    }

    /// What is too tall is dropped at once, so that no tree is ever deeper than the limit.
    fn within_limit(&mut self, tall: Tall, operator: &Pair<'_>) -> Tall {
        if self.depth + tall.1 <= NESTING + 1 {
            return tall;
        }
        self.too_deep(self.span(operator));
        (NOTHING, 0)
    }

    fn chain(&mut self, tokens: &mut Tokens<'_>, loosest: u8) -> Tall {
        let mut left = self.operand(tokens);
        while let Some(sign) = tokens.next_if(|sign| binary(sign.as_str()).1 >= loosest) {
            let (operator, level) = binary(sign.as_str());
            let right = self.chain(tokens, level + 1);
            let joined = Expression::Binary(operator, Box::new([left.0, right.0]));
            left = self.within_limit((joined, left.1.max(right.1) + 1), &sign);
        }
        left
    }

    fn operand(&mut self, tokens: &mut Tokens<'_>) -> Tall {
        let is_prefix = |token: &Pair<'_>| matches!(token.as_rule(), Rule::not | Rule::minus);
        let prefixes = Vec::from_iter(std::iter::from_fn(|| tokens.next_if(is_prefix)));
        let (primary, mut height) = (tokens.next().expect("an operand follows its prefixes"), 0);
        let arguments = tokens.next_if(|token| token.as_rule() == Rule::arguments);
        let expression = match (primary.as_rule(), arguments) {
            (_, Some(arguments)) => Expression::Call(self.call(primary, arguments, &mut height)),
            (Rule::variable, _) => Expression::Variable(self.variable(primary, &mut height)),
            (Rule::group, _) => self.enclosed(&primary, &mut height),
            _ => Expression::Text(self.literal(&primary)),
        };
        prefixes.iter().rev().fold((expression, height), |(operand, height), prefix| {
            let apply =
                if prefix.as_rule() == Rule::not { Expression::Not } else { Expression::Negate };
            self.within_limit((apply(Box::new(operand)), height + 1), prefix)
        })
    }

    fn enclosed(&mut self, brackets: &Pair<'_>, height: &mut usize) -> Expression {
        parts(brackets, Rule::expression).next().map_or(NOTHING, |it| self.part(it, height))
    }

    pub(super) fn call(
        &mut self,
        method: Pair<'_>,
        arguments: Pair<'_>,
        height: &mut usize,
    ) -> Call {
        let method = self.variable(method, height);
        let arguments = parts(&arguments, Rule::expression).map(|it| self.part(it, height));
        Call { method, arguments: arguments.collect() }
    }

    pub(super) fn variable(&mut self, pair: Pair<'_>, height: &mut usize) -> Variable {
        let (mut steps, mut own) = (Vec::new(), 0);
        for token in pair.into_inner().filter(|token| token.as_rule() != Rule::dot) {
            own += usize::from(!steps.is_empty());
            steps.push(match token.as_rule() {
                Rule::name => Step::Name(self.name(&token).text),
                Rule::word => Step::Name(token.as_str().to_owned()),
                _ => Step::Computed(self.enclosed(&token, &mut own)),
            });
            if self.depth + own > NESTING + 1 {
                self.too_deep(self.span(&token));
                return Variable(vec![Step::Computed(NOTHING)]);
            }
        }
        *height = (*height).max(own);
        Variable(steps)
    }
}
