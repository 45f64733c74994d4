//! Expressions: precedence, and the limit on their depth.

use std::sync::LazyLock;

use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::ast::{Expression, ExpressionKind, Operator};
use super::checked::{Arithmetic, Comparison, Logic};
use super::line::{Builder, Rule, next, only};
use crate::{Diagnostic, Span, limits};

/// Loosest first.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(Op::infix(Rule::assign, Assoc::Right))
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(left(Rule::comparison))
        .op(left(Rule::add) | left(Rule::subtract) | left(Rule::join))
        .op(left(Rule::multiply) | left(Rule::divide))
});

/// An expression and the height of its tree.
type Built<'s> = Result<(Expression<'s>, usize), Diagnostic>;

impl<'s> Builder<'s> {
    pub(super) fn expression(&self, pair: Pair<'s, Rule>) -> Result<Expression<'s>, Diagnostic> {
        Ok(self.chain(pair, 0)?.0)
    }

    /// `depth` bounds the recursion on the way down, and the height bounds the tree on the way up.
    fn chain(&self, pair: Pair<'s, Rule>, depth: usize) -> Built<'s> {
        let span = self.span(&pair);
        let parts = pair.into_inner();
        // The Pratt parser recurses for each right-associative operator.
        let depth = depth + only(Rule::assign, parts.clone()).count();
        self.within_limit(depth, span)?;
        PRECEDENCE
            .map_primary(|operand| self.operand(operand, depth))
            .map_infix(|left, operator, right| self.binary(left, &operator, right))
            .parse(parts)
    }

    fn operand(&self, pair: Pair<'s, Rule>, depth: usize) -> Built<'s> {
        let span = self.span(&pair);
        let (kind, height) = match pair.as_rule() {
            Rule::integer => (ExpressionKind::Int(self.integer(&pair)?), 0),
            Rule::string => (ExpressionKind::String(self.string(pair)?), 0),
            Rule::group => {
                let (inner, height) =
                    self.chain(next(&mut only(Rule::expression, pair.into_inner())), depth + 1)?;
                (inner.kind, height)
            }
            _ => {
                let mut parts = pair.into_inner();
                let name = self.name(&next(&mut parts));
                match parts.next() {
                    None => (ExpressionKind::Name(name), 0),
                    Some(list) => {
                        let built = only(Rule::expression, list.into_inner())
                            .map(|pair| self.chain(pair, depth + 1));
                        let (arguments, heights): (_, Vec<_>) = built.collect::<Result<_, _>>()?;
                        let height = heights.into_iter().max().unwrap_or(0) + 1;
                        (ExpressionKind::Call(name, arguments), self.within_limit(height, span)?)
                    }
                }
            }
        };
        Ok((Expression { span, kind }, height))
    }

    fn binary(&self, left: Built<'s>, operator: &Pair<'s, Rule>, right: Built<'s>) -> Built<'s> {
        let ((left, left_height), (right, right_height)) = (left?, right?);
        let (span, operator_span) = (left.span.to(right.span), self.span(operator));
        let height = self.within_limit(left_height.max(right_height) + 1, operator_span)?;
        let kind = match (binary_operator(operator.as_str()), &left.kind) {
            (Some(operator), _) => {
                ExpressionKind::Binary(operator, operator_span, Box::new(left), Box::new(right))
            }
            (None, ExpressionKind::Name(name)) => ExpressionKind::Assign(*name, Box::new(right)),
            (None, _) => {
                let error =
                    self.source.error(left.span, "only a variable can stand to the left of `=`");
                return Err(error.hint("to compare, write `==`"));
            }
        };
        Ok((Expression { span, kind }, height))
    }

    fn within_limit(&self, levels: usize, span: Span) -> Result<usize, Diagnostic> {
        if levels > limits::NESTING {
            Err(limits::nested_too_deeply(self.source, span))
        } else {
            Ok(levels)
        }
    }
}

/// `None` for assignment.
fn binary_operator(text: &str) -> Option<Operator> {
    Some(match text {
        "or" => Operator::Logic(Logic::Or),
        "and" => Operator::Logic(Logic::And),
        "==" => Operator::Compare(Comparison::Equal),
        "<>" => Operator::Compare(Comparison::NotEqual),
        "<" => Operator::Compare(Comparison::Less),
        "<=" => Operator::Compare(Comparison::LessOrEqual),
        ">" => Operator::Compare(Comparison::Greater),
        ">=" => Operator::Compare(Comparison::GreaterOrEqual),
        "+" => Operator::Arithmetic(Arithmetic::Add),
        "-" => Operator::Arithmetic(Arithmetic::Subtract),
        "*" => Operator::Arithmetic(Arithmetic::Multiply),
        "/" => Operator::Arithmetic(Arithmetic::Divide),
        "++" => Operator::Join,
        _ => return None,
    })
}
