//! Expressions and paths, from pest's pairs.

use super::ast::{Binary, Call, Expression, Step, Variable};
use super::parse::{Pair, Parser, Rule, Thistle};
use crate::clauses::{Operators, Tokens, parts};
use crate::limits::NESTING;

/// An expression, and how many levels it has.
type Tall = (Expression, usize);

const NOTHING: Expression = Expression::Text(String::new());

impl Operators for Thistle {
    type Expression = Expression;
    type Infix = Binary;

    const DEEPEST: usize = NESTING + 1;
    const NOTHING: Expression = NOTHING;

    fn infix(sign: &str) -> (Binary, u8) {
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

    fn join(operator: Binary, operands: Box<[Expression; 2]>) -> Expression {
        Expression::Binary(operator, operands)
    }

    fn operand(parser: &mut Parser<'_>, tokens: &mut Tokens<'_, Rule>) -> Tall {
        parser.operand(tokens)
    }
}

impl Parser<'_> {
    fn operand(&mut self, tokens: &mut Tokens<'_, Rule>) -> Tall {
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
            if self.depth + own > Thistle::DEEPEST {
                self.too_deep(self.span(&token));
                return Variable(vec![Step::Computed(NOTHING)]);
            }
        }
        *height = (*height).max(own);
        Variable(steps)
    }
}
