//! The multi-case `if`.

use super::Lower;
use super::block::OpenIf;
use super::build::{self, local};
use crate::Span;
use crate::sensetalk::ast::{Arm, Block, Expr, LocalId, Relation, Statement, StatementKind};
use crate::sensetalk::grammar::{self, Pair, Parts, Rule, words};
use crate::sensetalk::mistakes::{Lowered, Mistake};

/// What `fall through` needs to know about the case that it is in.
#[derive(Clone, Copy)]
pub(super) struct Falling {
    /// Holds the number of the case to run. Only an `if` that falls through has one.
    chosen: Option<LocalId>,
    case: usize,
    /// The `fall through` statements of this case, and the place of the last.
    count: usize,
    last: Span,
}

/// The start of every case's condition.
struct Head<'t> {
    subject: Option<LocalId>,
    operator: Option<Pair<'t>>,
}

impl Head<'_> {
    /// Whether a case may bring an operator of its own.
    fn is_open(&self) -> bool {
        self.subject.is_some() && self.operator.as_ref().is_none_or(|it| words(it) == "is")
    }
}

/// How many statements that choose a case stand where nothing of the block runs after them.
fn final_choices(block: &[Statement], chosen: LocalId) -> usize {
    match block.last().map(|last| &last.kind) {
        Some(StatementKind::If { arms, otherwise }) => {
            let bodies = arms.iter().map(|arm| &arm.body).chain([otherwise]);
            bodies.map(|body| final_choices(body, chosen)).sum()
        }
        Some(StatementKind::Bind { variable, .. }) => {
            usize::from(Expr::Variable(variable.clone()) == local(chosen))
        }
        _ => 0,
    }
}

impl<'t> Lower<'t> {
    pub(super) fn cases(&mut self, block: &mut Block) -> Lowered<()> {
        let at = self.upcoming_words();
        self.load(Rule::cases_head)?;
        let (line, opener) = (self.line, self.line_span);
        let mut parts = std::mem::take(&mut self.clauses);
        let subject = self.optional_value(parts.next())?.map(|value| {
            let subject = self.scope.hidden("subject");
            self.emit(block, build::bind(subject, value));
            subject
        });
        let (head, span) = (Head { subject, operator: parts.next() }, self.take_span());
        let open_if = Some(OpenIf { indent: self.indent(opener), takes_else: true });
        let outer_if = std::mem::replace(&mut self.scope.open_if, open_if);
        let outer_falling = self.scope.falling.take();
        self.scope.blocks.push(Rule::if_head);
        let (mut arms, otherwise) = self.nested(at, |this| this.case_list(&head))?;
        self.scope.blocks.pop();
        let chosen = self.scope.falling.and_then(|falling| falling.chosen);
        (self.scope.open_if, self.scope.falling) = (outer_if, outer_falling);
        self.close_at(opener, &["if"])?;
        if arms.is_empty() {
            return Err(Mistake::new(opener, "this `if` has no case"));
        }
        let Some(chosen) = chosen else {
            block.push(Statement { kind: StatementKind::If { arms, otherwise }, line, span });
            return Ok(());
        };
        // One `if` picks the case, and then each case runs if it is the one.
        let added = |kind| Statement { kind, line, span: Span::default() };
        let pick = |case: usize| vec![added(build::bind(chosen, Expr::Number(case as f64)))];
        let swapped = arms.iter_mut().enumerate();
        let mut bodies: Vec<_> =
            swapped.map(|(case, arm)| std::mem::replace(&mut arm.body, pick(case))).collect();
        bodies.push(otherwise);
        let otherwise = pick(arms.len());
        block.push(Statement { kind: StatementKind::If { arms, otherwise }, line, span });
        for (case, body) in bodies.into_iter().enumerate().filter(|(_, body)| !body.is_empty()) {
            let condition =
                build::compare(local(chosen), Relation::Equal, Expr::Number(case as f64));
            let arms = vec![Arm { condition, line, span: Span::default(), body }];
            block.push(added(StatementKind::If { arms, otherwise: Block::new() }));
        }
        Ok(())
    }

    fn case_list(&mut self, head: &Head<'t>) -> Lowered<(Vec<Arm>, Block)> {
        let mut arms = Vec::new();
        loop {
            let next = self.upcoming_words();
            if next.trim_start_matches("... ").starts_with("else ") {
                self.load(Rule::default_case)?;
                self.clauses.skip_over(Rule::ellipsis);
                let otherwise = self.case_body(head, arms.len())?;
                return Ok((arms, otherwise));
            }
            if next.is_empty() || next.starts_with("end ") || super::block::is_header(next) {
                return Ok((arms, Block::new()));
            }
            let rule = self.case_rule(head).unwrap_or(match head.operator {
                None if head.is_open() => Rule::operator_case,
                _ => Rule::value_case,
            });
            self.load(rule)?;
            self.clauses.skip_over(Rule::ellipsis);
            let (line, span, written) = (self.line, self.take_span(), self.clauses.required());
            let condition = self.case_condition(head, written)?;
            self.clauses.skip_over(Rule::case_mark);
            arms.push(Arm { condition, line, span, body: self.case_body(head, arms.len())? });
        }
    }

    /// The rule that reads the next line as a case. Without `...`, a case needs `then` or `:`.
    fn case_rule(&self, head: &Head) -> Option<Rule> {
        let (line, next) = (self.upcoming()?, self.upcoming_words());
        let has_dots = next.starts_with("... ");
        if !has_dots && !next.contains(" : ") && !next.contains(" then ") {
            return None;
        }
        let rules = if head.is_open() {
            &[Rule::operator_case, Rule::value_case][..]
        } else {
            &[Rule::value_case]
        };
        let reads = |rule| grammar::attempt(self.tokens, rule, line.run);
        let is_marked = |mut parts: Parts| parts.any(|part| part.as_rule() == Rule::case_mark);
        rules.iter().copied().find(|&rule| match reads(rule) {
            Some(_) if has_dots => true,
            // `remind day: x` is a command, although `remind day` could be an amount of time.
            Some(parts) => {
                is_marked(parts) && (rule != Rule::value_case || reads(Rule::line).is_none())
            }
            None => false,
        })
    }

    fn case_condition(&mut self, head: &Head<'t>, written: Pair<'t>) -> Lowered<Expr> {
        let Some(subject) = head.subject.map(local) else { return self.value(written) };
        let operator = head.operator.clone().filter(|_| written.as_rule() == Rule::expression);
        if operator.is_none() && written.as_rule() == Rule::expression {
            return Ok(build::compare(subject, Relation::Equal, self.value(written)?));
        }
        self.limited(&written, |this| {
            this.operands_after(subject, operator, Parts::of(written.clone()))
        })
    }

    fn case_body(&mut self, head: &Head, case: usize) -> Lowered<Block> {
        let chosen = self.scope.falling.and_then(|falling| falling.chosen);
        self.scope.falling = Some(Falling { chosen, case, count: 0, last: Span::default() });
        let mut body = Block::new();
        if self.clauses.peek().is_some() {
            self.statement(&mut body)?;
            self.end_of_line()?;
        }
        self.lines(&mut body, |this| this.case_rule(head).is_some())?;
        match self.scope.falling {
            Some(Falling { chosen: Some(chosen), count, last, .. })
                if count > final_choices(&body, chosen) =>
            {
                Err(Mistake::new(
                    last,
                    "`fall through` has to be the last thing that its case does",
                ))
            }
            _ => Ok(body),
        }
    }

    pub(super) fn fall_through(&mut self, block: &mut Block, written: &Pair) -> Lowered<()> {
        let Some(falling) = self.scope.falling else {
            return Err(
                self.mistake(written, "`fall through` belongs in a case of a multi-case `if`")
            );
        };
        let chosen = falling.chosen.unwrap_or_else(|| self.scope.hidden("case"));
        let (count, last) = (falling.count + 1, self.span(written));
        self.scope.falling = Some(Falling { chosen: Some(chosen), count, last, ..falling });
        self.emit(block, build::bind(chosen, Expr::Number((falling.case + 1) as f64)));
        Ok(())
    }
}
