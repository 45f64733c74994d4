//! Lines into blocks: reading them in turn, `if` and `try`.

use super::Lower;
use super::build::{self, local};
use crate::Span;
use crate::sensetalk::ast::{Arm, Block, Expr, Placement, Statement, StatementKind};
use crate::sensetalk::grammar::{self, Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::{Lowered, Mistake, excerpt};
use crate::sensetalk::tokens::{Line, LineKind};

/// The `if` whose block directly holds the statement that is being read.
#[derive(Clone, Copy)]
pub(super) struct OpenIf {
    pub indent: usize,
    pub takes_else: bool,
}

pub(super) fn is_header(line: &str) -> bool {
    matches!(first_word(line), "to" | "on" | "function" | "getprop" | "setprop")
        || line == "properties "
}

fn ends_block(line: &str) -> bool {
    matches!(first_word(line), "end" | "else" | "catch" | "...") || is_header(line)
}

impl<'t> Lower<'t> {
    pub(super) fn upcoming(&self) -> Option<&'t Line> {
        self.tokens.lines.get(self.next_line)
    }

    /// The stream of the next line. It is empty at the end of the text.
    pub(super) fn upcoming_words(&self) -> &'t str {
        self.upcoming().map_or("", |line| self.tokens.stream(line.run))
    }

    /// Moves to the next line, which has to be there, without parsing it.
    pub(super) fn advance(&mut self) -> Lowered<&'t Line> {
        let line = &self.tokens.lines[self.next_line];
        self.next_line += 1;
        self.line = self.source.map_or(self.next_line as u32, |source| source.line(line.span));
        self.line_span = line.span;
        self.clauses = Parts::default();
        line.fault.as_deref().map_or(Ok(line), |fault| Err(fault.clone()))
    }

    pub(super) fn load(&mut self, rule: Rule) -> Lowered<()> {
        let line = self.advance()?;
        self.clauses = grammar::parse(self.tokens, rule, line.run)?;
        Ok(())
    }

    pub(super) fn indent(&self, start: Span) -> usize {
        let before = &self.tokens.text[..start.start()];
        let margin = before.bytes().rev().take_while(|byte| matches!(byte, b' ' | b'\t'));
        margin.map(|byte| if byte == b'\t' { 4 } else { 1 }).sum()
    }

    fn current_indent(&self) -> usize {
        self.indent(self.tokens.lines[self.next_line - 1].span)
    }

    /// The first statement of a line takes the line's source.
    pub(super) fn take_span(&mut self) -> Span {
        std::mem::take(&mut self.line_span)
    }

    pub(super) fn emit(&mut self, block: &mut Block, kind: StatementKind) {
        block.push(Statement { kind, line: self.line, span: self.take_span() });
    }

    /// Reads lines up to one that ends a block, or of which `is_end` holds.
    pub(super) fn lines(
        &mut self,
        block: &mut Block,
        is_end: impl Fn(&Self) -> bool,
    ) -> Lowered<()> {
        while let Some(line) = self.upcoming() {
            let words = self.upcoming_words();
            if ends_block(words) || is_end(self) {
                break;
            }
            if let Some(output) = self.scope.output
                && let Some(value) = self.merged_value(line)?
            {
                self.emit(
                    block,
                    build::put(Expr::Concat(vec![value]), Placement::After, local(output)),
                );
            } else if words.starts_with("if ") && words.ends_with("... ") {
                self.cases(block)?;
            } else {
                self.load(Rule::line)?;
                self.statement(block)?;
                self.end_of_line()?;
            }
        }
        Ok(())
    }

    /// The text that a line of a merge template adds, unless the line is a statement.
    pub(super) fn merged_value(&mut self, line: &Line) -> Lowered<Option<Expr>> {
        let is_statement = matches!(self.tokens.stream(line.run), "try " | "else " | "catch ");
        let value = match line.kind {
            LineKind::Literal => build::text(self.tokens.slice(line.span)),
            LineKind::Insertion if line.fault.is_none() && !is_statement => {
                let Some(mut parts) = grammar::attempt(self.tokens, Rule::whole_value, line.run)
                else {
                    return Ok(None);
                };
                self.value(parts.required())?
            }
            _ => return Ok(None),
        };
        self.next_line += 1;
        Ok(Some(value))
    }

    pub(super) fn end_of_line(&mut self) -> Lowered<()> {
        self.clauses.next().map_or(Ok(()), |clause| Err(self.misplaced(&clause)))
    }

    fn misplaced(&self, clause: &Pair) -> Mistake {
        let span = self.tokens.first(clause.as_str()).span;
        match clause.as_rule() {
            Rule::else_word | Rule::then => {
                Mistake::new(span, format!("this `{}` has no `if`", words(clause)))
            }
            _ => Mistake::new(span, "a statement cannot start here"),
        }
    }

    /// The block that `opener` starts on the next line.
    pub(super) fn inner_block(&mut self, opener: &Pair, open_if: Option<OpenIf>) -> Lowered<Block> {
        self.end_of_line()?;
        let (mut block, outer) =
            (Block::new(), std::mem::replace(&mut self.scope.open_if, open_if));
        let rule = opener.as_rule();
        self.scope.blocks.push(if rule == Rule::else_word { Rule::if_head } else { rule });
        self.nested(opener.as_str(), |this| this.lines(&mut block, |_| false))?;
        self.scope.blocks.pop();
        self.scope.open_if = outer;
        block.shrink_to_fit();
        Ok(block)
    }

    /// The statement that follows `opener` on its line.
    fn inline_block(&mut self, opener: &Pair) -> Lowered<Block> {
        let mut block = Block::with_capacity(1);
        self.nested(opener.as_str(), |this| this.statement(&mut block))?;
        Ok(block)
    }

    /// Reads the `end` line of the block that `opener` started.
    pub(super) fn close(&mut self, opener: &Pair, kinds: &[&'static str]) -> Lowered<()> {
        self.close_at(self.tokens.first(opener.as_str()).span, kinds)
    }

    pub(super) fn close_at(&mut self, opener: Span, kinds: &[&'static str]) -> Lowered<()> {
        let (kind, next) = (kinds[0], self.upcoming_words());
        if next.strip_prefix("end ").is_some_and(|rest| kinds.contains(&rest.trim_end())) {
            let end = self.advance()?.span;
            if self.indent(end) < self.indent(opener) {
                self.scope.outdented.push((kind, opener));
            }
            return Ok(());
        }
        // An inner block whose `end` stands further left has probably taken this one's.
        let mut outdented = self.scope.outdented.iter();
        let inner = outdented.find(|(inner, span)| *inner == kind && span.start() > opener.start());
        let unclosed = inner.map_or(opener, |&(_, span)| span);
        let mistake = Mistake::new(unclosed, format!("this `{kind}` has no `end {kind}`"));
        let Some(line) = self.upcoming().filter(|_| !is_header(next)) else { return Err(mistake) };
        let found = excerpt(self.tokens.slice(line.span));
        if self.indent(line.span) > self.indent(opener) || !self.continues_outer_block(next) {
            return Err(Mistake::new(line.span, format!("expected `end {kind}`, found `{found}`")));
        }
        let place = self.source.map(|source| format!(" on line {}", source.line(line.span)));
        Err(mistake.hint(format!("`{found}`{} comes first", place.unwrap_or_default())))
    }

    /// Whether `line` could belong to the handler, or to a block around the one being closed.
    fn continues_outer_block(&self, line: &str) -> bool {
        let ended = line.strip_prefix("end ").map(first_word);
        let name = &self.scope.handler.name;
        match ended.unwrap_or(first_word(line)) {
            "if" | "else" | "..." => self.scope.blocks.contains(&Rule::if_head),
            "try" | "catch" => self.scope.blocks.contains(&Rule::try_head),
            "repeat" => self.scope.blocks.contains(&Rule::repeat),
            "tell" => self.scope.blocks.contains(&Rule::tell),
            "function" | "handler" | "on" | "to" => !name.is_empty(),
            ended => !name.is_empty() && ended.eq_ignore_ascii_case(name),
        }
    }

    /// Lowers the next clause of the current line, with the lines of its block if it has one.
    pub(super) fn statement(&mut self, block: &mut Block) -> Lowered<()> {
        let clause = self.clauses.required();
        match clause.as_rule() {
            Rule::if_head => self.conditional(block, clause),
            Rule::try_head => self.attempt(block, &clause),
            Rule::repeat => self.repeat(block, &clause),
            Rule::tell => self.tell(block, &clause),
            Rule::exit | Rule::next => self.leave(block, &clause),
            Rule::fall_through => self.fall_through(block, &clause),
            Rule::else_word | Rule::then | Rule::end | Rule::catch => Err(self.misplaced(&clause)),
            _ => self.command(block, clause),
        }
    }

    fn conditional(&mut self, block: &mut Block, first: Pair<'t>) -> Lowered<()> {
        let (line, span, indent) = (self.line, self.take_span(), self.current_indent());
        let (mut arms, mut otherwise, mut head) = (Vec::new(), Block::new(), first.clone());
        let mut has_block = false;
        let mut is_block;
        loop {
            let (line, span) = (self.line, self.take_span());
            let mut parts = Parts::of(head.clone());
            let condition = self.value(parts.required())?;
            if !parts.skip_over(Rule::then) && self.upcoming_words().starts_with("then ") {
                self.load(Rule::line)?;
                self.clauses.next();
            }
            is_block = self.clauses.peek().is_none();
            has_block |= is_block;
            let body = self.branch(&head, OpenIf { indent, takes_else: true })?;
            arms.push(Arm { condition, line, span, body });
            if self.clauses.peek().is_none() && self.owns_upcoming_else(indent, has_block) {
                self.load(Rule::line)?;
            }
            let Some(else_word) = self.clauses.optional(Rule::else_word) else { break };
            if let Some(next) = self.clauses.optional(Rule::if_head) {
                head = next;
                continue;
            }
            is_block = self.clauses.peek().is_none();
            otherwise = self.branch(&else_word, OpenIf { indent, takes_else: false })?;
            break;
        }
        if is_block || has_block && self.owns_upcoming_end(indent) {
            self.close(&first, &["if"])?;
        }
        block.push(Statement { kind: StatementKind::If { arms, otherwise }, line, span });
        Ok(())
    }

    fn branch(&mut self, opener: &Pair, open_if: OpenIf) -> Lowered<Block> {
        match self.clauses.peek() {
            Some(_) => self.inline_block(opener),
            None => self.inner_block(opener, Some(open_if)),
        }
    }

    /// After an `if` of one line inside the block of another, an `else` could be either's. The
    /// indentation decides, or else whether the `else` is of one line too.
    fn owns_upcoming_else(&self, indent: usize, has_block: bool) -> bool {
        let next = self.upcoming_words();
        let Some(line) = self.upcoming().filter(|_| next.starts_with("else ")) else {
            return false;
        };
        match self.scope.open_if {
            Some(outer) if outer.takes_else && !has_block && outer.indent < indent => {
                self.indent(line.span) > outer.indent
            }
            Some(outer) if outer.takes_else && !has_block => {
                let is_head = next.starts_with("else if ") && !next.contains(" then ");
                !(next == "else " || is_head || next.ends_with(" then "))
            }
            _ => true,
        }
    }

    /// An `if` that has a block but ends in a branch of one line may leave out its `end if`.
    fn owns_upcoming_end(&self, indent: usize) -> bool {
        self.clauses.peek().is_none()
            && self.upcoming_words() == "end if "
            && self.upcoming().is_some_and(|line| {
                self.scope.open_if.is_none_or(|outer| {
                    outer.indent >= indent || self.indent(line.span) > outer.indent
                })
            })
    }

    fn attempt(&mut self, block: &mut Block, opener: &Pair<'t>) -> Lowered<()> {
        let (line, span) = (self.line, self.take_span());
        let (mut exception, mut recovery) = (None, Block::new());
        let is_block = self.clauses.peek().is_none();
        let body =
            if is_block { self.inner_block(opener, None) } else { self.inline_block(opener) }?;
        if is_block && self.upcoming_words().starts_with("catch ") {
            self.load(Rule::line)?;
            let catch = self.clauses.required();
            exception =
                Parts::of(catch).next().map(|name| self.assigned_variable(name)).transpose()?;
            recovery = self.inner_block(opener, None)?;
        }
        if is_block {
            self.close(opener, &["try", "catch"])?;
        }
        block.push(Statement {
            kind: StatementKind::Try { body, exception, recovery },
            line,
            span,
        });
        Ok(())
    }
}
