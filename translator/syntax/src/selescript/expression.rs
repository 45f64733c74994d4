//! Precedence, and the comma that both separates parameters and makes a `~` a replacement.

use pest::iterators::Pair;

use super::ast::{Operator, Value};
use super::parse::{Builder, Rule, next};
use super::vocabulary::Builtin;
use crate::{Diagnostic, Span, limits, wording};

/// Loosest first. Each operator has a level of its own; `None` is the level of `!`.
const LEVELS: [(&str, Option<Operator>); 11] = [
    ("&", Some(Operator::And)),
    ("|", Some(Operator::Or)),
    ("!=", Some(Operator::Unequal)),
    ("==", Some(Operator::Equal)),
    ("!", None),
    ("+", Some(Operator::Join)),
    ("~", Some(Operator::Find)),
    ("-", Some(Operator::Subtract)),
    ("++", Some(Operator::Add)),
    ("/", Some(Operator::Divide)),
    ("*", Some(Operator::Multiply)),
];

fn level_of(symbol: &str) -> usize {
    LEVELS.iter().position(|(known, _)| *known == symbol).expect("the grammar's operators")
}

/// The tokens between one pair of brackets, or of one statement.
pub(super) struct Tokens<'s> {
    /// Last first. Each has the number of commas between it and the next tagged parameter.
    rest: Vec<(Pair<'s, Rule>, usize)>,
    /// How many replacements are waiting for their comma.
    claimed_commas: usize,
}

impl<'s> Tokens<'s> {
    pub(super) fn of(pair: Pair<'s, Rule>) -> Self {
        let (mut rest, mut commas, mut is_before_tag) = (Vec::new(), 0, false);
        for token in pair.into_inner().rev() {
            if token.as_rule() == Rule::comma {
                commas = if is_before_tag { 0 } else { commas + 1 };
            }
            is_before_tag = token.as_rule() == Rule::tag;
            rest.push((token, commas));
        }
        Self { rest, claimed_commas: 0 }
    }

    pub(super) fn peek(&self) -> Option<&Pair<'s, Rule>> {
        self.rest.last().map(|(token, _)| token)
    }

    pub(super) fn take_if(&mut self, rule: Rule) -> Option<Pair<'s, Rule>> {
        self.rest.pop_if(|(token, _)| token.as_rule() == rule).map(|(token, _)| token)
    }

    pub(super) fn tag(&mut self) -> Option<&'s str> {
        self.take_if(Rule::tag).map(|tag| tag.as_str().trim_end_matches(':'))
    }

    fn has_free_comma(&self) -> bool {
        self.rest.last().is_some_and(|&(_, commas)| commas > self.claimed_commas)
    }
}

/// A value and its height.
type Built<'s> = Result<(Value<'s>, usize), Diagnostic>;

impl<'s> Builder<'s, '_> {
    pub(super) fn whole_value(&mut self, pair: Pair<'s, Rule>) -> Result<Value<'s>, Diagnostic> {
        self.enclosed(pair, self.depth()).map(|(value, _)| value)
    }

    pub(super) fn value(&mut self, tokens: &mut Tokens<'s>) -> Result<Value<'s>, Diagnostic> {
        self.chain(tokens, 0, self.depth()).map(|(value, _)| value)
    }

    fn enclosed(&mut self, pair: Pair<'s, Rule>, depth: usize) -> Built<'s> {
        let mut tokens = Tokens::of(pair);
        let built = self.chain(&mut tokens, 0, depth)?;
        tokens.peek().map_or(Ok(built), |comma| {
            let error = self.source.error(self.span(comma), "this `,` belongs to no `~`");
            Err(error.hint("`+` joins values, and `TEXT ~ PATTERN, REPLACEMENT` replaces"))
        })
    }

    /// Reads operators of the level `loosest` and tighter.
    fn chain(&mut self, tokens: &mut Tokens<'s>, loosest: usize, depth: usize) -> Built<'s> {
        let (mut left, mut height) = self.operand(tokens, depth)?;
        while let Some(token) = tokens.peek().filter(|token| token.as_rule() == Rule::operator) {
            let (level, span) = (level_of(token.as_str()), self.span(token));
            let (_, Some(operator)) = LEVELS[level] else { break };
            if level < loosest {
                break;
            }
            tokens.take_if(Rule::operator);
            let mut pattern = None;
            if operator == Operator::Find && tokens.has_free_comma() {
                tokens.claimed_commas += 1;
                let (value, its_height) = self.chain(tokens, 0, depth + 1)?;
                tokens.claimed_commas -= 1;
                tokens.take_if(Rule::comma);
                (pattern, height) = (Some(value), height.max(its_height));
            }
            let (right, right_height) = self.chain(tokens, level + 1, depth + 1)?;
            height = height.max(right_height) + 1;
            self.within_limit(depth + height, span)?;
            left = match pattern {
                Some(pattern) => Value::Replace(Box::new([left, pattern, right])),
                None => Value::Binary(operator, Box::new([left, right])),
            };
        }
        Ok((left, height))
    }

    fn operand(&mut self, tokens: &mut Tokens<'s>, depth: usize) -> Built<'s> {
        let (token, _) = tokens.rest.pop().expect("the grammar requires an operand");
        self.within_limit(depth, self.span(&token))?;
        let wrapped = |wrap: &dyn Fn(Box<Value<'s>>) -> Value<'s>, (value, height)| {
            (wrap(Box::new(value)), height + 1)
        };
        Ok(match token.as_rule() {
            Rule::negate => wrapped(&Value::Negate, self.operand(tokens, depth + 1)?),
            Rule::not => wrapped(&Value::Not, self.chain(tokens, level_of("!"), depth + 1)?),
            Rule::at => {
                let attribute = tokens.tag();
                let xpath = match tokens.peek().map(Pair::as_rule) {
                    None | Some(Rule::operator | Rule::comma) => (Value::Text("."), 0),
                    Some(_) => self.chain(tokens, 0, depth + 1)?,
                };
                wrapped(&|xpath| Value::At { attribute, xpath }, xpath)
            }
            Rule::group => self.enclosed(next(&mut token.into_inner()), depth + 1)?,
            _ => (self.atom(&token)?, 0),
        })
    }

    fn atom(&mut self, token: &Pair<'s, Rule>) -> Result<Value<'s>, Diagnostic> {
        let text = token.as_str();
        Ok(match token.as_rule() {
            Rule::null => Value::Null,
            Rule::string => Value::Text(&text[1..text.len() - 1]),
            Rule::builtin => Value::Builtin(self.builtin(token)?),
            Rule::number => text.parse().map(Value::Number).unwrap_or_else(|_| {
                let message = "this number does not fit 64 bits, and fails when it is reached";
                let warning = self.source.warning(self.span(token), message);
                self.diagnostics.push(warning.hint("in quotes, it is text"));
                Value::Overflow(text)
            }),
            _ => match self.bare_exit(text) {
                Some(builtin) => Value::Builtin(builtin),
                None => Value::Variable(self.variable(text)),
            },
        })
    }

    pub(super) fn builtin(&self, token: &Pair<'s, Rule>) -> Result<Builtin, Diagnostic> {
        let name = &token.as_str()[1..];
        Builtin::named(name).ok_or_else(|| {
            let near = wording::nearest(name, Builtin::names());
            let hint = near.map(|near| format!("did you mean `${near}`?"));
            let error =
                self.source.error(self.span(token), format!("there is no builtin `${name}`"));
            error.hint("a script's own variables have no `$`").maybe_hint(hint)
        })
    }

    fn within_limit(&self, depth: usize, span: Span) -> Result<(), Diagnostic> {
        if depth > limits::NESTING {
            Err(limits::nested_too_deeply(self.source, span))
        } else {
            Ok(())
        }
    }
}
