//! Expressions, from pest's pairs.

use super::ast::{Binary, Expression, Name, Part, Unary};
use super::literal;
use super::parse::{Pair, Parser, Rule, Vu};
use super::vocabulary::{self, DESCRIPTOR_TYPES};
use crate::clauses::{Operators, Tokens, parts};
use crate::limits::NESTING;
use crate::wording::{count, did_you_mean, one_of};

/// An expression, and how many levels it has.
type Tall = (Expression, usize);

impl Operators for Vu {
    type Expression = Expression;
    type Infix = Binary;

    const DEEPEST: usize = NESTING;
    const NOTHING: Expression = Expression::Undefined;

    fn infix(sign: &str) -> (Binary, u8) {
        match sign {
            "*" => (Binary::Multiply, 3),
            "/" => (Binary::Divide, 3),
            "+" => (Binary::Add, 2),
            "-" => (Binary::Subtract, 2),
            "=" => (Binary::Equal, 1),
            "<>" => (Binary::Unequal, 1),
            "<" => (Binary::Less, 1),
            ">" => (Binary::Greater, 1),
            "<=" => (Binary::AtMost, 1),
            ">=" => (Binary::AtLeast, 1),
            "~=" => (Binary::Fits, 1),
            _ if sign.eq_ignore_ascii_case("mod") => (Binary::Modulo, 3),
            _ if sign.eq_ignore_ascii_case("and") => (Binary::And, 0),
            _ => (Binary::Or, 0),
        }
    }

    fn join(operator: Binary, operands: Box<[Expression; 2]>) -> Expression {
        Expression::Binary(operator, operands)
    }

    fn operand(parser: &mut Parser<'_>, tokens: &mut Tokens<'_, Rule>) -> Tall {
        parser.operand(tokens)
    }
}

fn prefix(rule: Rule) -> Option<Unary> {
    Some(match rule {
        Rule::minus => Unary::Minus,
        Rule::plus => Unary::Plus,
        Rule::not => Unary::Not,
        Rule::match_ => Unary::Match,
        Rule::collect => Unary::Collect,
        Rule::card => Unary::Card,
        _ => return None,
    })
}

/// Only the first letter of a trait or an argument counts.
pub(super) fn letter(word: &Pair<'_>) -> char {
    word.as_str().chars().next().unwrap_or_default().to_ascii_lowercase()
}

pub(super) fn letters(known: &str) -> String {
    let labels = Vec::from_iter(known.chars().map(|letter| format!("`{letter}:`")));
    one_of(&Vec::from_iter(labels.iter().map(String::as_str)))
}

fn integer(digits: &str, sign: &str) -> Expression {
    const LONGEST_SHOWN: usize = 40;
    format!("{sign}{digits}").parse().map(Expression::Integer).unwrap_or_else(|_| {
        let cut = if digits.len() > LONGEST_SHOWN { "..." } else { "" };
        Expression::OutOfRange(format!("{sign}{digits:.LONGEST_SHOWN$}{cut}"))
    })
}

impl Parser<'_> {
    fn operand(&mut self, tokens: &mut Tokens<'_, Rule>) -> Tall {
        let mut prefixes = Vec::new();
        while let Some(operator) = tokens.peek().and_then(|token| prefix(token.as_rule())) {
            prefixes.extend(tokens.next().map(|token| (operator, token)));
        }
        let primary = tokens.next().expect("an operand follows its prefixes");
        let mut tall = match primary.as_rule() {
            Rule::integer => {
                let minus = prefixes.pop_if(|(operator, _)| *operator == Unary::Minus);
                (integer(primary.as_str(), minus.map_or("", |_| "-")), 0)
            }
            _ => self.primary(primary),
        };
        while let Some(suffix) = tokens.next_if(|token| token.as_rule() != Rule::infix) {
            let (operand, mut height) = (tall.0, tall.1 + 1);
            let applied = match suffix.as_rule() {
                Rule::dot => {
                    let word = tokens.next().expect("a word follows a dot");
                    Expression::Unary(Unary::Trait(letter(&word)), Box::new(operand))
                }
                Rule::bang => {
                    self.warn_of_unequal(&suffix);
                    Expression::Unary(Unary::Perfect, Box::new(operand))
                }
                _ => {
                    let position = self.enclosed(suffix.clone(), &mut height).remove(0);
                    Expression::Binary(Binary::Element, Box::new([operand, position]))
                }
            };
            tall = self.within_limit((applied, height), &suffix);
        }
        for (operator, token) in prefixes.into_iter().rev() {
            tall = self
                .within_limit((Expression::Unary(operator, Box::new(tall.0)), tall.1 + 1), &token);
        }
        tall
    }

    fn warn_of_unequal(&mut self, bang: &Pair<'_>) {
        let span = self.span(bang);
        if self.source.text()[span.end()..].starts_with('=') {
            let warning =
                self.source.warning(span, "`!=` is read as `!`, a perfect match, and then `=`");
            self.report(warning.hint("`<>` tests for inequality"));
        }
    }

    fn enclosed(&mut self, pair: Pair<'_>, height: &mut usize) -> Vec<Expression> {
        parts(&pair, Rule::expression).map(|part| self.part(part, height)).collect()
    }

    fn primary(&mut self, pair: Pair<'_>) -> Tall {
        let mut height = 0;
        let expression = match pair.as_rule() {
            Rule::text => {
                let (written, is_classic) = (pair.as_str(), self.source.is_classic_mac());
                let (delimiter, pieces) =
                    literal::read(written, is_classic, |it| self.state.scope.id(it, false));
                Expression::Text(delimiter, pieces)
            }
            Rule::list => Expression::List(self.enclosed(pair, &mut height)),
            Rule::group => self.enclosed(pair, &mut height).remove(0),
            Rule::descriptor => self.descriptor(pair, &mut height),
            _ => {
                let mut parts = pair.clone().into_inner();
                let first = parts.next().expect("a name has a word");
                match (parts.next(), vocabulary::symbol(first.as_str())) {
                    (Some(arguments), _) if arguments.as_rule() == Rule::arguments => {
                        self.call(&first, Some(arguments), &mut height)
                    }
                    (_, Some("undefined")) => Expression::Undefined,
                    (_, Some(symbol)) => Expression::Symbol(symbol),
                    (_, None) => Expression::Variable(self.variable(pair)),
                }
            }
        };
        (expression, height)
    }

    pub(super) fn call(
        &mut self,
        word: &Pair<'_>,
        given: Option<Pair<'_>>,
        height: &mut usize,
    ) -> Expression {
        let (name, span) = (word.as_str(), self.span(word));
        let (mut arguments, mut position) = (Vec::new(), 0);
        for token in given.into_iter().flat_map(Pair::into_inner) {
            position += usize::from(token.as_rule() == Rule::comma);
            if token.as_rule() == Rule::expression {
                arguments.resize_with(position, || None);
                arguments.push(Some(self.part(token, height)));
            }
        }
        let Some(task) = vocabulary::system_task(name) else {
            match vocabulary::reserved_as(name) {
                Some(what) => self.error(span, format!("`{name}` is {what}, and not a task")),
                None => self
                    .state
                    .scope
                    .body
                    .calls
                    .push((Name { text: name.to_owned(), span }, arguments.len())),
            }
            return Expression::Call(name.to_owned(), arguments);
        };
        let most = task.required + task.optional;
        if arguments.len() > most {
            let (most, given) = (count(most, "argument"), arguments.len());
            self.error(span, format!("`{}` takes {most}, and is given {given}", task.name));
        }
        self.state.scope.body.is_tracing |= task.name == "trace";
        Expression::System(task, arguments)
    }

    fn descriptor(&mut self, pair: Pair<'_>, height: &mut usize) -> Expression {
        let mut tokens = pair.into_inner();
        let Some(word) = tokens.find(|token| token.as_rule() == Rule::word) else {
            return Expression::Null;
        };
        let Some(kind) = vocabulary::descriptor_type(word.as_str()) else {
            let (name, types) = (word.as_str(), DESCRIPTOR_TYPES.iter().map(|known| known.name));
            let hint = did_you_mean(name, types.clone())
                .unwrap_or_else(|| format!("the types are {}", Vec::from_iter(types).join(", ")));
            let message = format!("there is no type of descriptor `{name}`");
            self.report(self.source.error(self.span(&word), message).hint(hint));
            return Expression::Null;
        };
        let mut parts: Vec<(char, Part)> = Vec::new();
        for written in tokens.filter(|token| token.as_rule() == Rule::trait_) {
            let mut tokens = written.into_inner();
            let label = tokens.next().expect("a trait has a label");
            let (letter, span) = (letter(&label), self.span(&label));
            if !kind.traits.contains(letter) {
                let error =
                    self.source.error(span, format!("[{}] has no trait `{letter}`", kind.name));
                self.report(error.hint(format!("a trait starts with {}", letters(kind.traits))));
            } else if parts.iter().any(|(earlier, _)| *earlier == letter) {
                let error = self.source.error(span, format!("the trait `{letter}` is given twice"));
                self.report(error.hint("only the first letter of a trait's name counts"));
            }
            for token in tokens {
                parts.push((
                    letter,
                    match token.as_rule() {
                        Rule::expression => Part::Is(self.part(token, height)),
                        Rule::unify => Part::Unify(self.unified(token)),
                        Rule::unify_all => Part::UnifyAll(self.unified(token)),
                        _ => continue,
                    },
                ));
            }
        }
        Expression::Descriptor(kind, parts)
    }

    fn unified(&mut self, pair: Pair<'_>) -> usize {
        let id = self.variable(pair.into_inner().next_back().expect("a variable follows the sign"));
        self.state.scope.body.variables[id].is_unified = true;
        id
    }
}
