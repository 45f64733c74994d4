//! Each expressions, which take in the operators around them as far as the nearest brackets.

use super::Lower;
use super::build::{self, local};
use crate::sensetalk::ast::{ChunkKind, Each, Expr, Gather, LocalId, Logic, Unit, Variable};
use crate::sensetalk::grammar::{Pair, Parts, Rule};
use crate::sensetalk::mistakes::Lowered;

/// An each expression whose result is not yet known.
pub(super) struct Generator {
    pub unit: Unit,
    pub source: Expr,
    pub element: LocalId,
    pub index: Option<LocalId>,
    pub filter: Option<Expr>,
    /// The rule that matched `each`, `every`, `none` or the like.
    quantifier: Rule,
}

impl Generator {
    fn gather(self, result: Expr, gather: Gather) -> Expr {
        let Self { unit, source, element, index, filter, .. } = self;
        Expr::Each(Box::new(Each { unit, source, element, index, filter, result, gather }))
    }

    fn test(self, condition: Expr) -> Expr {
        match self.quantifier {
            Rule::every => self.gather(condition, Gather::All),
            Rule::not_every => build::not(self.gather(condition, Gather::All)),
            Rule::some => self.gather(condition, Gather::Any),
            Rule::none => build::not(self.gather(condition, Gather::Any)),
            _ => self.gather(condition, Gather::List),
        }
    }
}

/// The parts of `source` for which all `conditions` hold.
pub(super) fn selection(
    unit: Unit,
    source: Expr,
    element: LocalId,
    index: LocalId,
    conditions: Vec<Expr>,
) -> Expr {
    let both = |a, b| Expr::Logic(Logic::AndIf, Box::new(a), Box::new(b));
    let (index, filter) = (Some(index), conditions.into_iter().reduce(both));
    let (result, gather) = (local(element), Gather::List);
    Expr::Each(Box::new(Each { unit, source, element, index, filter, result, gather }))
}

impl<'t> Lower<'t> {
    /// A whole expression or a factor, beyond which no each expression inside it reaches.
    pub(super) fn value(&mut self, pair: Pair<'t>) -> Lowered<Expr> {
        self.limited(&pair.clone(), |this| match pair.as_rule() {
            Rule::expression => this.expression(pair),
            Rule::concatenation | Rule::index => this.operands(Parts::of(pair)),
            _ => this.term(pair),
        })
    }

    pub(super) fn optional_value(&mut self, pair: Option<Pair<'t>>) -> Lowered<Option<Expr>> {
        pair.map(|pair| self.value(pair)).transpose()
    }

    /// Ends the reach of the each expressions that `lower` meets.
    pub(super) fn limited(
        &mut self,
        pair: &Pair<'t>,
        lower: impl FnOnce(&mut Self) -> Lowered<Expr>,
    ) -> Lowered<Expr> {
        let (mark, outer) = (self.scope.generators.len(), self.enclosing.replace(pair.clone()));
        let value = self.measured(|this| {
            let mut value = lower(this)?;
            for generator in this.scope.generators.split_off(mark).into_iter().rev() {
                this.grow(pair.as_str())?;
                // With nothing to test, `every item of x` is a list.
                value = match generator.quantifier {
                    Rule::every => generator.gather(value, Gather::List),
                    _ => generator.test(value),
                };
            }
            Ok(value)
        });
        self.enclosing = outer;
        value
    }

    /// `every`, `none` and the like reach no further than their comparison.
    pub(super) fn close_quantifiers(
        &mut self,
        mark: usize,
        mut value: Expr,
        at: &str,
    ) -> Lowered<Expr> {
        while self.scope.generators.len() > mark
            && let Some(generator) =
                self.scope.generators.pop_if(|it| it.quantifier != Rule::each_word)
        {
            self.grow(at)?;
            value = generator.test(value);
        }
        Ok(value)
    }

    fn expression(&mut self, expression: Pair<'t>) -> Lowered<Expr> {
        let last = expression.clone().into_inner().next_back();
        let Some(mut for_each) = last.filter(|last| last.as_rule() == Rule::for_each) else {
            return self.operands(Parts::of(expression));
        };
        while for_each.as_str() == "(for) " {
            for_each = self.inside(&for_each, Rule::whole_for_each)?.required();
        }
        let element = self.for_each_element(Parts::of(for_each).required())?;
        let mut parts = Parts::of(expression);
        let result =
            self.with_each(Variable::Local(element), |this| this.leading_operands(&mut parts))?;
        parts.skip_over(Rule::for_each);
        self.nothing_left(&parts).map(|()| result)
    }

    fn for_each_element(&mut self, each: Pair<'t>) -> Lowered<LocalId> {
        let mark = self.scope.generators.len();
        let value = self.nested(each.as_str(), |this| this.term(each.clone()))?;
        match self.scope.generators[mark..].last_mut() {
            Some(generator) if value == local(generator.element) => {
                generator.quantifier = Rule::each_word;
                Ok(generator.element)
            }
            _ => self.generate(Rule::each_word, build::unit(ChunkKind::Item), value, None),
        }
    }

    pub(super) fn with_each<T>(
        &mut self,
        each: Variable,
        lower: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        self.scope.each.push(each);
        let lowered = lower(self);
        self.scope.each.pop();
        lowered
    }

    pub(super) fn each(&mut self, each: Pair<'t>) -> Lowered<Expr> {
        let mut parts = Parts::of(each);
        let quantifier = match parts.rule() {
            Some(Rule::factor) => Rule::each_word,
            _ => parts.required().as_rule(),
        };
        let (unit, source) = self.unit_and_source(&mut parts)?;
        self.generate(quantifier, unit, source, parts.next()).map(local)
    }

    /// Starts an each expression, and gives the local that stands for each part.
    pub(super) fn generate(
        &mut self,
        quantifier: Rule,
        unit: Unit,
        source: Expr,
        filter: Option<Pair<'t>>,
    ) -> Lowered<LocalId> {
        let (element, index) = (self.scope.hidden("each"), self.scope.early_index.take());
        let position = self.scope.generators.len();
        self.scope.generators.push(Generator {
            unit,
            source,
            element,
            index,
            filter: None,
            quantifier,
        });
        if let Some(filter) = filter {
            self.scope.generators[position].filter =
                Some(self.filter(Variable::Local(element), filter)?);
        }
        Ok(element)
    }

    /// `where`, `which` or `whose` and a condition, maybe in brackets.
    pub(super) fn filter(&mut self, each: Variable, mut filter: Pair<'t>) -> Lowered<Expr> {
        if filter.as_rule() == Rule::filter_group {
            filter = self.inside(&filter, Rule::whole_filter)?.required();
        }
        self.with_each(each, |this| this.value(Parts::of(filter).required()))
    }

    /// A list of the value of `result` for each part of `source`.
    pub(super) fn for_each_of(
        &mut self,
        source: Expr,
        unit: Unit,
        result: Pair<'t>,
    ) -> Lowered<Expr> {
        self.limited(&result.clone(), |this| {
            let element = this.generate(Rule::each_word, unit, source, None)?;
            let result = |this: &mut Self| this.nested(result.as_str(), |this| this.value(result));
            this.with_each(Variable::Local(element), result)
        })
    }

    /// The local that `repeatIndex()` reads at this place in the stream, if it is in a loop.
    pub(super) fn repeat_index(&mut self, at: &str) -> Option<LocalId> {
        let is_later_each =
            |pair: Pair| pair.as_rule() == Rule::each && pair.as_str().as_ptr() > at.as_ptr();
        let is_early = self.scope.generators.is_empty()
            && self.enclosing.as_ref().is_some_and(|enclosing| {
                enclosing.as_str().contains("each ")
                    && enclosing.clone().into_inner().flatten().any(is_later_each)
            });
        let index =
            (*self.index_slot(is_early)?).unwrap_or_else(|| self.scope.hidden("repeatIndex"));
        *self.index_slot(is_early)? = Some(index);
        Some(index)
    }

    fn index_slot(&mut self, is_early: bool) -> Option<&mut Option<LocalId>> {
        match self.scope.generators.last_mut() {
            Some(generator) => Some(&mut generator.index),
            None if is_early => Some(&mut self.scope.early_index),
            None => self.scope.loops.last_mut(),
        }
    }
}
