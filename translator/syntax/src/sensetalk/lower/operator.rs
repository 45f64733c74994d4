//! Operators and their precedence.

use super::Lower;
use super::build::{self, Options, arithmetic, local, not_if, text};
use crate::sensetalk::ast::{Arithmetic, Comparison, Expr, Logic, Relation, Variable};
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::Lowered;

/// From the loosest to the tightest. `not` and a sign are tighter still.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Lowest,
    Or,
    And,
    Equality,
    Order,
    Append,
    Concatenation,
    Format,
    Sum,
    Product,
    Power,
}

fn level(operator: &Pair) -> Option<Level> {
    Some(match operator.as_rule() {
        Rule::infix | Rule::index_infix | Rule::logic | Rule::suffix_word => {
            match first_word(operator.as_str()) {
                "or" => Level::Or,
                "and" => Level::And,
                "&&&" => Level::Append,
                "&" | "&&" => Level::Concatenation,
                "but" => Level::Format,
                "*" | "/" | "times" | "multiplied" | "divided" | "div" | "rem" | "mod"
                | "modulo" | "reversed" | "shuffled" => Level::Product,
                "^" | "to" | "%" | "percent" | "squared" | "cubed" | "ago" | "hence" | "from" => {
                    Level::Power
                }
                _ => Level::Sum,
            }
        }
        Rule::comparison | Rule::implied_comparison => match relation(operator.clone()).0 {
            Rule::equal | Rule::begins | Rule::ends | Rule::matches => Level::Equality,
            Rule::multiple => Level::Concatenation,
            _ => Level::Order,
        },
        Rule::test | Rule::implied_test => Level::Order,
        Rule::formatting => Level::Format,
        Rule::helped => Level::Sum,
        Rule::splitting | Rule::joining | Rule::rounding | Rule::sorting | Rule::repeating => {
            Level::Product
        }
        Rule::conversion => Level::Power,
        _ => return None,
    })
}

/// Takes `isn't`, `doesn't` and `not` from the start of a comparison.
pub(super) fn is_negated(parts: &mut Parts) -> bool {
    (parts.skip_over(Rule::isnt) || parts.skip_over(Rule::doesnt))
        != parts.skip_over(Rule::negation)
}

fn relation(comparison: Pair) -> (Rule, bool) {
    let mut parts = Parts::of(comparison);
    let is_negated = is_negated(&mut parts);
    match parts.rule().unwrap_or(Rule::equal) {
        Rule::unequal => (Rule::equal, !is_negated),
        rule => (rule, is_negated),
    }
}

/// `considering case` or `ignoring case`, if it comes next.
pub(super) fn case(parts: &mut Parts) -> Option<bool> {
    let is_considered = parts.skip_over(Rule::considering);
    (is_considered || parts.skip_over(Rule::ignoring)).then_some(is_considered)
}

pub(super) fn case_option(parts: &mut Parts) -> Options {
    case(parts).map(|case| ("case", build::truth(case))).into_iter().collect()
}

/// A value, and whether its last operator is `%`, which changes what `+` and `-` do with it.
struct Operand {
    value: Expr,
    is_percentage: bool,
}

impl<'t> Lower<'t> {
    /// Lowers all the operands and operators in `parts`.
    pub(super) fn operands(&mut self, mut parts: Parts<'t>) -> Lowered<Expr> {
        let value = self.leading_operands(&mut parts)?;
        self.nothing_left(&parts).map(|()| value)
    }

    pub(super) fn leading_operands(&mut self, parts: &mut Parts<'t>) -> Lowered<Expr> {
        self.climb(parts, Level::Lowest).map(|operand| operand.value)
    }

    /// The same, where the first operand is given and `operator` may stand before `parts`.
    pub(super) fn operands_after(
        &mut self,
        first: Expr,
        operator: Option<Pair<'t>>,
        mut parts: Parts<'t>,
    ) -> Lowered<Expr> {
        let mark = self.scope.generators.len();
        let left = match operator {
            Some(operator) => {
                let level = level(&operator).unwrap_or(Level::Equality);
                self.apply(first, operator, level, &mut parts)?
            }
            None => first,
        };
        let value = self.operators(left, mark, &mut parts, Level::Lowest)?.value;
        self.nothing_left(&parts).map(|()| value)
    }

    pub(super) fn nothing_left(&self, rest: &Parts) -> Lowered<()> {
        let Some(left) = rest.peek() else { return Ok(()) };
        Err(match left.as_rule() {
            Rule::considering | Rule::ignoring => {
                self.mistake(left, format!("`{}` needs a comparison", words(left)))
            }
            _ => self.mistake(left, "this does not go with what stands before it"),
        })
    }

    /// An operand with the operators after it that are tighter than `above`.
    fn climb(&mut self, parts: &mut Parts<'t>, above: Level) -> Lowered<Operand> {
        self.measured(|this| {
            let mark = this.scope.generators.len();
            let left = this.operand(parts)?;
            this.operators(left, mark, parts, above)
        })
    }

    fn operand(&mut self, parts: &mut Parts<'t>) -> Lowered<Expr> {
        let first = parts.required();
        if first.as_rule() == Rule::not {
            return self.nested(first.as_str(), |this| this.operand(parts).map(build::not));
        }
        match parts.optional(Rule::existence) {
            Some(exists) => Ok(not_if(is_negated(&mut Parts::of(exists)), self.exists(first)?)),
            None => self.factor(first),
        }
    }

    fn operators(
        &mut self,
        mut value: Expr,
        mark: usize,
        parts: &mut Parts<'t>,
        above: Level,
    ) -> Lowered<Operand> {
        let (mut is_percentage, mut was_ordering) = (false, false);
        while let Some(level) = parts.peek().and_then(level).filter(|&level| level > above) {
            let operator = parts.required();
            let at = operator.as_str();
            if level <= Level::And {
                value = self.close_quantifiers(mark, value, at)?;
            }
            is_percentage = matches!(at, "% " | "percent ");
            let is_ordering = matches!(at, "< " | "<= " | "> " | ">= ");
            value = match value {
                Expr::Compare(first) if is_ordering && was_ordering => {
                    self.chained(*first, operator, parts)?
                }
                value => self.apply(value, operator, level, parts)?,
            };
            was_ordering = is_ordering;
            if level <= Level::Order {
                value = self.close_quantifiers(mark, value, at)?;
            }
            if !at.starts_with('&') {
                self.grow(at)?;
            }
        }
        Ok(Operand { value, is_percentage })
    }

    /// `a < b <= c` is `a < b and b <= c`, with `b` evaluated once.
    fn chained(
        &mut self,
        first: Comparison,
        operator: Pair<'t>,
        parts: &mut Parts<'t>,
    ) -> Lowered<Expr> {
        let (low, middle) = (self.scope.hidden("first"), self.scope.hidden("middle"));
        let second = self.apply(local(middle), operator, Level::Order, parts)?;
        let (low_value, middle_value) = (first.left, first.right);
        let first = Comparison { left: local(low), right: local(middle), ..first };
        let both =
            Expr::Logic(Logic::And, Box::new(Expr::Compare(Box::new(first))), Box::new(second));
        Ok(build::with(low, low_value, build::with(middle, middle_value, both)))
    }

    fn apply(
        &mut self,
        left: Expr,
        operator: Pair<'t>,
        level: Level,
        parts: &mut Parts<'t>,
    ) -> Lowered<Expr> {
        match operator.as_rule() {
            Rule::infix | Rule::index_infix | Rule::logic => {
                let right = self.climb(parts, level)?;
                Ok(self.infix(left, &operator, right))
            }
            Rule::comparison | Rule::implied_comparison => {
                let right = self.climb(parts, level)?.value;
                let (at, (relation, is_negated)) = (operator.as_str(), relation(operator));
                Ok(not_if(is_negated, self.comparison(at, left, relation, right, parts)))
            }
            Rule::test | Rule::implied_test => {
                let mut test = Parts::of(operator);
                let is_negated = is_negated(&mut test);
                Ok(not_if(is_negated, self.test(left, test.required(), case_option(parts))?))
            }
            _ => self.postfix(left, operator),
        }
    }

    fn infix(&mut self, left: Expr, operator: &Pair, right: Operand) -> Expr {
        let (at, Operand { value: right, is_percentage }) = (operator.as_str(), right);
        let logic = |logic, left, right| Expr::Logic(logic, Box::new(left), Box::new(right));
        let operator = match first_word(at) {
            sign @ ("+" | "plus" | "-" | "minus") if is_percentage => {
                let is_sum = matches!(sign, "+" | "plus");
                let name = if is_sum { "add percent" } else { "subtract percent" };
                return self.operation(at, name, vec![left, right]);
            }
            "+" | "plus" => Arithmetic::Add,
            "-" | "minus" => Arithmetic::Subtract,
            "*" | "times" | "multiplied" => Arithmetic::Multiply,
            "/" | "divided" => Arithmetic::Divide,
            "^" | "to" => Arithmetic::Power,
            "div" => Arithmetic::Div,
            "rem" => Arithmetic::Rem,
            "mod" | "modulo" => Arithmetic::Mod,
            "and" => {
                return logic(if at == "and " { Logic::And } else { Logic::AndIf }, left, right);
            }
            "or" => return logic(if at == "or " { Logic::Or } else { Logic::OrIf }, left, right),
            "&" | "&&" => return concatenated(left, at == "&& ", right),
            "&&&" => return self.appended(at, left, right),
            "but" if at.contains(" le") => return build::function("max", vec![left, right]),
            "but" => return build::function("min", vec![left, right]),
            verb => return self.operation(at, property_operation(verb), vec![left, right]),
        };
        arithmetic(operator, left, right)
    }

    fn appended(&mut self, at: &str, left: Expr, right: Expr) -> Expr {
        match left {
            Expr::Operation(mut lists) if lists.name == "append lists" => {
                lists.operands.push(right);
                Expr::Operation(lists)
            }
            left => self.operation(at, "append lists", vec![left, right]),
        }
    }

    fn comparison(
        &mut self,
        at: &str,
        left: Expr,
        relation: Rule,
        right: Expr,
        parts: &mut Parts,
    ) -> Expr {
        let relation = match relation {
            Rule::less | Rule::before => Relation::Less,
            Rule::greater | Rule::after => Relation::Greater,
            Rule::at_most => Relation::LessOrEqual,
            Rule::at_least => Relation::GreaterOrEqual,
            Rule::contains => Relation::Contains,
            Rule::is_in => Relation::IsIn,
            Rule::begins => Relation::BeginsWith,
            Rule::ends => Relation::EndsWith,
            Rule::matches => Relation::Matches,
            Rule::is_within => return self.operation(at, "is within", vec![left, right]),
            Rule::multiple => return self.operation(at, "is multiple of", vec![left, right]),
            Rule::one_of => {
                return self.operation_with(at, "is among", [left, right], case_option(parts));
            }
            _ if let Some(kind) = self.adjective(&right) => {
                return self.is_so(at, left, right, kind);
            }
            _ => Relation::Equal,
        };
        let as_text = build::calls(&left, "asText") || build::calls(&right, "asText");
        let case_sensitive = case(parts);
        Expr::Compare(Box::new(Comparison { relation, left, right, case_sensitive, as_text }))
    }

    /// The kind of number that an unassigned `negative` or the like names.
    fn adjective(&self, value: &Expr) -> Option<&'static str> {
        let Expr::Variable(Variable::Local(id)) = value else { return None };
        let local = Some(&self.scope.handler.locals[id.0]).filter(|local| !local.assigned)?;
        let kinds = ["positive number", "negative number", "even number", "odd number"];
        kinds.into_iter().find(|kind| first_word(kind).eq_ignore_ascii_case(&local.name))
    }

    /// `x is negative` holds for such a number, and for that word.
    fn is_so(&mut self, at: &str, value: Expr, adjective: Expr, kind: &str) -> Expr {
        let tested = self.scope.hidden("tested");
        let is_word = build::compare(local(tested), Relation::Equal, adjective);
        let is_number = self.operation(at, "is a", vec![local(tested), text(kind)]);
        build::with(tested, value, Expr::Logic(Logic::OrIf, Box::new(is_word), Box::new(is_number)))
    }

    fn test(&mut self, value: Expr, test: Pair<'t>, mut options: Options) -> Lowered<Expr> {
        let (at, mut parts) = (test.as_str(), Parts::of(test.clone()));
        match test.as_rule() {
            Rule::between => {
                let one_end = self.operands(Parts::of(parts.required()))?;
                let Some(other_end) = parts.next() else {
                    return Err(self.mistake(&test, "`between` needs `and` and a second value"));
                };
                let other_end = self.operands(Parts::of(other_end))?;
                Ok(self.operation_with(at, "is between", [value, one_end, other_end], options))
            }
            Rule::among => {
                let source = self.among(test, &mut options)?;
                Ok(self.operation_with(at, "is among", [value, source], options))
            }
            _ => {
                let kind = parts.required();
                let kind = match (kind.as_rule(), words(&kind)) {
                    (Rule::kind_name, "reference") if matches!(value, Expr::Reference(_)) => {
                        return Ok(build::truth(true));
                    }
                    (Rule::kind_name, "reference") => {
                        return Ok(Expr::IsReference(Box::new(value)));
                    }
                    (Rule::kind_name, _) => text(self.tokens.slice(self.span(&kind))),
                    _ => self.term(kind)?,
                };
                Ok(self.operation(at, "is a", vec![value, kind]))
            }
        }
    }
}

fn concatenated(left: Expr, is_spaced: bool, right: Expr) -> Expr {
    let mut parts = match left {
        Expr::Concat(parts) => parts,
        left => vec![left],
    };
    if is_spaced {
        build::append(&mut parts, text(" "));
    }
    build::append(&mut parts, right);
    Expr::Concat(parts)
}

/// The operation of `adding` or `add`, and of their like.
pub(super) fn property_operation(verb: &str) -> &'static str {
    match verb {
        "add" | "adding" => "adding properties",
        "replace" | "replacing" => "replacing properties",
        "remove" | "removing" => "removing properties",
        "rename" | "renaming" => "renaming properties",
        _ => "retaining properties",
    }
}
