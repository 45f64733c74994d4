//! Amounts with units, and the operators that follow their operand.

use super::Lower;
use super::build::{self, Options, arithmetic, function, local, text};
use crate::sensetalk::ast::{Arithmetic, ChunkKind, Expr, Role, Unit};
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::Lowered;
use crate::sensetalk::spelling::{self, PlainUnit};

fn scaled(amount: Expr, times: f64, over: f64) -> Expr {
    let by = |amount, operator, factor| arithmetic(operator, amount, Expr::Number(factor));
    match amount {
        Expr::Number(number) if (number * times).is_finite() => Expr::Number(number * times / over),
        _ if over == 1.0 => by(amount, Arithmetic::Multiply, times),
        _ => by(amount, Arithmetic::Divide, over / times),
    }
}

/// Whether an expression is written with a unit of time.
pub(super) fn is_duration(expression: &Pair) -> bool {
    let mut parts = expression.clone().into_inner().flatten();
    parts.any(|part| {
        matches!(part.as_rule(), Rule::long_unit | Rule::measure_unit)
            && spelling::plain_unit(part.as_str()).is_some_and(|unit| unit.is_time)
    })
}

impl<'t> Lower<'t> {
    /// `amount` with the units and further amounts that follow it.
    pub(super) fn measure(&mut self, amount: Expr, measure: Pair<'t>) -> Lowered<Expr> {
        let mut parts = Parts::of(measure);
        let mut total = self.amount_of(amount, &parts.required());
        while let Some(amount) = parts.next() {
            self.grow(amount.as_str())?;
            let amount = self.term(amount)?;
            total = match (total, self.amount_of(amount, &parts.required())) {
                (Expr::Number(a), Expr::Number(b)) if (a + b).is_finite() => Expr::Number(a + b),
                (a, b) => arithmetic(Arithmetic::Add, a, b),
            };
        }
        Ok(total)
    }

    pub(super) fn amount_of(&mut self, amount: Expr, unit: &Pair) -> Expr {
        match spelling::plain_unit(unit.as_str()) {
            Some(PlainUnit { times, over, .. }) => scaled(amount, times, over),
            None => self.operation(unit.as_str(), "quantity", vec![amount, text(words(unit))]),
        }
    }

    pub(super) fn in_unit(&mut self, amount: Expr, unit: &Pair) -> Expr {
        match spelling::plain_unit(unit.as_str()) {
            Some(PlainUnit { times, over, .. }) => scaled(amount, over, times),
            None => self.operation(unit.as_str(), "in unit", vec![amount, text(words(unit))]),
        }
    }

    pub(super) fn postfix(&mut self, value: Expr, operator: Pair<'t>) -> Lowered<Expr> {
        let (at, rule) = (operator.as_str(), operator.as_rule());
        let mut parts = Parts::of(operator);
        Ok(match rule {
            Rule::conversion => self.conversion(value, &parts.required()),
            Rule::splitting | Rule::joining => {
                let name = if rule == Rule::splitting { "split text" } else { "join items" };
                let separators = self.factors(parts)?;
                let options = ["delimiter", "keyDelimiter"].into_iter().zip(separators).collect();
                self.operation_with(at, name, [value], options)
            }
            Rule::rounding if parts.skip_over(Rule::nearest) => {
                let multiple = self.step(parts.required())?;
                function("roundToNearest", vec![value, multiple])
            }
            Rule::rounding => function("round", prefixed(value, self.factors(parts)?)),
            Rule::sorting => {
                let unsorted = self.scope.hidden("unsorted");
                let items = build::unit(ChunkKind::Item);
                let sorted = self.sorted(at, local(unsorted), items, parts.collect())?;
                build::with(unsorted, value, sorted)
            }
            Rule::repeating | Rule::formatting | Rule::helped => {
                let name = match rule {
                    Rule::repeating => "repeat text",
                    Rule::formatting => "with format",
                    _ => "helped by",
                };
                let operands = prefixed(value, self.factors(parts)?);
                self.operation(at, name, operands)
            }
            _ => match first_word(at) {
                "squared" => arithmetic(Arithmetic::Power, value, Expr::Number(2.0)),
                "cubed" => arithmetic(Arithmetic::Power, value, Expr::Number(3.0)),
                "ago" => self.operation(at, "from now", vec![Expr::Negate(Box::new(value))]),
                "hence" | "from" => self.operation(at, "from now", vec![value]),
                "reversed" => self.operation_with(at, "reverse chunks", [value], Vec::new()),
                "shuffled" => self.operation_with(at, "shuffle chunks", [value], Vec::new()),
                _ => scaled(value, 1.0, 100.0),
            },
        })
    }

    /// A factor, or a unit that stands for one of itself, as in `by weeks`.
    pub(super) fn step(&mut self, step: Pair<'t>) -> Lowered<Expr> {
        match step.as_rule() {
            Rule::long_unit if self.scope.has_value(words(&step)) => self.name(step),
            Rule::long_unit => Ok(self.amount_of(Expr::Number(1.0), &step)),
            _ => self.factor(step),
        }
    }

    pub(super) fn conversion(&mut self, value: Expr, target: &Pair) -> Expr {
        let name = match words(target) {
            _ if target.as_rule() == Rule::measure_name => return self.in_unit(value, target),
            "text" | "string" => "asText",
            "number" => "asNumber",
            "date" => "asDate",
            "time" => "asTime",
            "color" => "asColor",
            "data" => "asData",
            "list" => "asList",
            "object" | "property list" => "asObject",
            "tree" => "asTree",
            "word" | "words" => "numberWords",
            _ => return self.in_unit(value, target),
        };
        let call = build::call(None, name, build::plain(vec![value]));
        if !matches!(call.arguments.values[..], [Expr::Range { .. } | Expr::List(_)]) {
            self.scope.may_call(&call.name);
        }
        self.mention(Role::Function, name, target.as_str());
        Expr::Call(Box::new(call))
    }

    /// `unsorted` is read twice if there is a key.
    pub(super) fn sorted(
        &mut self,
        at: &str,
        unsorted: Expr,
        unit: Unit,
        written: Vec<Pair<'t>>,
    ) -> Lowered<Expr> {
        let mut options: Options = super::chunk::unit_options(unit.clone());
        for option in written {
            let entry = match option.as_rule() {
                Rule::ascending => ("descending", build::truth(false)),
                Rule::descending => ("descending", build::truth(true)),
                Rule::numeric => ("order", text("numeric")),
                Rule::chronologic => ("order", text("chronologic")),
                Rule::alphabetic => ("order", text("text")),
                Rule::sort_key => {
                    let key = Parts::of(option.clone()).required();
                    ("keys", self.for_each_of(unsorted.clone(), unit.clone(), key)?)
                }
                rule => ("case", build::truth(rule == Rule::considering)),
            };
            self.add_option(&mut options, entry, &option)?;
        }
        Ok(self.operation_with(at, "sort chunks", [unsorted], options))
    }

    pub(super) fn add_option(
        &self,
        options: &mut Options,
        entry: (&'static str, Expr),
        written: &Pair,
    ) -> Lowered<()> {
        if options.iter().any(|(key, _)| *key == entry.0) {
            return Err(self.mistake(written, "the command already has an option of this kind"));
        }
        options.push(entry);
        Ok(())
    }
}

fn prefixed(first: Expr, mut rest: Vec<Expr>) -> Vec<Expr> {
    rest.insert(0, first);
    rest
}
