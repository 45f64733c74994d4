//! Blocks, and the statements that affect the flow.

use std::collections::BTreeSet;
use std::mem;

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use reenact_syntax::sensetalk::ast::{
    Arm, Expr, LocalId, Loop, Pass, Statement, StatementKind, Variable,
};

use super::code::{Binding, Code, Type};
use super::function::Writer;
use super::numbers::Storage;
use super::walk;
use crate::parts::PART_LENGTH;
use crate::print::{blank_line, mentions};

/// The Rust function or closure that is being written.
#[derive(Default)]
pub(super) struct Scope {
    /// It is the body of a `try` or a part of a long handler, and so gives a `Flow`.
    is_inner: bool,
    loops: usize,
    /// The ways in which it asks the code around it to leave too.
    exits: BTreeSet<Exit>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Return,
    Repeat,
    Pass,
}

#[derive(Default)]
pub(super) struct Written {
    tokens: TokenStream,
    /// rustc can tell that nothing after it runs.
    pub(super) diverges: bool,
}

impl ToTokens for Written {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.tokens.clone());
    }
}

impl From<TokenStream> for Written {
    fn from(tokens: TokenStream) -> Self {
        Self { tokens, diverges: false }
    }
}

fn always_returns(block: &[Statement]) -> bool {
    block.last().is_some_and(|last| match &last.kind {
        StatementKind::Return(_) => true,
        StatementKind::If { arms, otherwise } => {
            arms.iter().all(|arm| always_returns(&arm.body)) && always_returns(otherwise)
        }
        _ => false,
    })
}

impl Writer<'_> {
    /// A handler's body, where a final `return` is the function's last expression.
    pub(super) fn last_block(&mut self, block: &[Statement]) -> Written {
        self.block_ending(block, self.parts.is_none() && always_returns(block))
    }

    fn block(&mut self, block: &[Statement]) -> Written {
        self.block_ending(block, false)
    }

    fn block_ending(&mut self, block: &[Statement], is_tail: bool) -> Written {
        if self.parts.is_none() || walk::count(block) <= PART_LENGTH {
            return self.sequence(block, is_tail);
        }
        let mut length = 0;
        let is_last_of_part = |statement: &Statement| {
            length += walk::count(std::slice::from_ref(statement));
            length >= PART_LENGTH && mem::take(&mut length) > 0
        };
        let parts: Vec<_> = block.split_inclusive(is_last_of_part).collect();
        self.parts_in_turn(&parts).into()
    }

    fn parts_in_turn(&mut self, parts: &[&[Statement]]) -> TokenStream {
        if parts.len() <= PART_LENGTH {
            let call =
                |part: &&[Statement]| self.part(part[0].line, &mut |it| it.sequence(part, false));
            return parts.iter().map(call).collect();
        }
        let call = |group: &[&[Statement]]| {
            self.part(group[0][0].line, &mut |it| it.parts_in_turn(group).into())
        };
        parts.chunks(parts.len().div_ceil(PART_LENGTH).max(PART_LENGTH)).map(call).collect()
    }

    /// Statements that can never run stay as comments.
    fn sequence(&mut self, block: &[Statement], is_tail: bool) -> Written {
        let mut written = Written::default();
        for (index, statement) in block.iter().enumerate() {
            written.tokens.extend(self.source(statement.span));
            if !written.diverges {
                let next = self.statement(statement, is_tail && index + 1 == block.len());
                written.tokens.extend(next.tokens);
                written.diverges = next.diverges;
            }
        }
        written
    }

    /// Moves what `write` gives to a function of its own, and gives the call.
    fn part(&mut self, line: u32, write: &mut dyn FnMut(&mut Self) -> Written) -> TokenStream {
        let (name, used) =
            (self.names.fresh(&format!("from line {line}")), mem::take(&mut self.used));
        let (body, exits) = self.inner(write);
        let declarations = self.declarations();
        self.used = used;
        let is_used = !declarations.is_empty() || mentions(&body, "cx");
        let (cx, blank) = (
            if is_used {
                quote! { cx }
            } else {
                quote! { _ }
            },
            blank_line(),
        );
        self.parts.get_or_insert_default().extend(quote! {
            #[inline(never)]
            fn #name(#cx: &Context) -> Result<Flow> { #declarations #blank #body }
            #blank
        });
        let arms = self.exits(&exits).into_iter().map(|(flow, exit)| quote! { #flow => #exit, });
        match exits.is_empty() {
            true => quote! { #name(cx)?; },
            false => quote! { match #name(cx)? { #(#arms)* _ => {} } },
        }
    }

    /// The body of a closure or function that gives a `Flow`, and the exits that it may ask for.
    fn inner(
        &mut self,
        write: &mut dyn FnMut(&mut Self) -> Written,
    ) -> (TokenStream, BTreeSet<Exit>) {
        let outer = mem::replace(&mut self.scope, Scope { is_inner: true, ..Scope::default() });
        let body = write(self);
        let end = (!body.diverges).then(|| quote! { Ok(Flow::End) });
        (quote! { #body #end }, mem::replace(&mut self.scope, outer).exits)
    }

    /// For each exit of an inner scope, its pattern and how this scope takes it.
    fn exits(&mut self, exits: &BTreeSet<Exit>) -> Vec<(TokenStream, TokenStream)> {
        let value = Code::primary(Type::Value, quote! { value });
        let take = |exit: &Exit| match exit {
            Exit::Return => (quote! { Flow::Return(value) }, self.leave_handler(&value)),
            Exit::Repeat => (quote! { Flow::ExitRepeat }, self.leave_loop(*exit)),
            Exit::Pass => (quote! { Flow::NextRepeat }, self.leave_loop(*exit)),
        };
        exits.iter().map(take).collect()
    }

    fn leave_handler(&mut self, value: &Code) -> TokenStream {
        let (result, item) = (value.result(), value.item());
        self.scope.exits.insert(Exit::Return);
        if self.scope.is_inner {
            quote! { return Ok(Flow::Return(#item)) }
        } else {
            quote! { return #result }
        }
    }

    fn leave_loop(&mut self, exit: Exit) -> TokenStream {
        self.scope.exits.extend((self.scope.loops == 0).then_some(exit));
        match (exit, self.scope.loops) {
            (Exit::Repeat, 0) => quote! { return Ok(Flow::ExitRepeat) },
            (Exit::Repeat, _) => quote! { break },
            (_, 0) => quote! { return Ok(Flow::NextRepeat) },
            _ => quote! { continue },
        }
    }

    fn statement(&mut self, statement: &Statement, is_tail: bool) -> Written {
        let leaves = |tokens| Written { tokens: quote! { #tokens; }, diverges: true };
        let written = match &statement.kind {
            StatementKind::If { arms, otherwise } => self.conditional(arms, otherwise, is_tail),
            StatementKind::Repeat { kind, index, body } => {
                return self.repeat(statement.line, kind, *index, body).into();
            }
            StatementKind::Try { body, exception, recovery } => {
                let step =
                    self.reads_result.then(|| self.located(statement.line, TokenStream::new()));
                let attempt = self.attempt(body, exception.as_ref(), recovery);
                return quote! { #step #attempt }.into();
            }
            StatementKind::ExitRepeat => leaves(self.leave_loop(Exit::Repeat)),
            StatementKind::NextRepeat => leaves(self.leave_loop(Exit::Pass)),
            StatementKind::Return(value) => {
                let empty = Code::primary(Type::Value, quote! { Value::EMPTY });
                let value = value.as_ref().map_or(empty, |value| self.any(value));
                match is_tail {
                    true => Written { tokens: value.result(), diverges: true },
                    false => leaves(self.leave_handler(&value)),
                }
            }
            StatementKind::Pass(pass) => self.pass_message(pass),
            simple => self.simple_statement(simple).into(),
        };
        match &statement.kind {
            StatementKind::If { .. } => written,
            _ => Written { tokens: self.located(statement.line, written.tokens), ..written },
        }
    }

    /// Notes the line before `code`, unless that can neither fail nor be asked where it is.
    fn located(&self, line: u32, code: TokenStream) -> TokenStream {
        let line = Literal::u32_unsuffixed(line);
        let note = if self.reads_result {
            quote! { step_to(#line) }
        } else {
            quote! { at(#line) }
        };
        chained(&note, &code).unwrap_or_else(|| {
            let is_needed = self.reads_result || mentions(&code, "cx") || mentions(&code, "get");
            if is_needed {
                quote! { cx.#note; #code }
            } else {
                code
            }
        })
    }

    fn conditional(&mut self, arms: &[Arm], otherwise: &[Statement], is_tail: bool) -> Written {
        let mut length = 0;
        let fits = |arm: &&Arm| {
            length += 1 + walk::count(&arm.body).min(PART_LENGTH);
            length <= PART_LENGTH
        };
        // A chain nests in Rust, so one of thousands goes on in the next part.
        let here = if self.parts.is_some() {
            arms.iter().take_while(fits).count().max(1)
        } else {
            arms.len()
        };
        let (mut tokens, mut diverges) = (TokenStream::new(), true);
        for (index, arm) in arms[..here].iter().enumerate() {
            let (condition, source) = (self.condition(&arm.condition), self.source(arm.span));
            let (line, body) =
                (Literal::u32_unsuffixed(arm.line), self.block_ending(&arm.body, is_tail));
            let head = quote! { if #condition };
            tokens.extend(match index {
                0 if arm.span.start() == arm.span.end() => self.located(arm.line, head),
                _ => {
                    let is_plain = !mentions(&head, "cx") && !mentions(&head, "get");
                    let noted = chained(&quote! { at(#line) }, &head).or(is_plain.then_some(head));
                    let head = noted.unwrap_or_else(|| quote! { if { cx.at(#line); #condition } });
                    if index == 0 {
                        head
                    } else {
                        quote! { else #head }
                    }
                }
            });
            tokens.extend(quote! {{ #source #body }});
            diverges &= body.diverges;
        }
        let rest = match &arms[here..] {
            [] => self.block_ending(otherwise, is_tail),
            rest => {
                self.part(rest[0].line, &mut |it| it.conditional(rest, otherwise, false)).into()
            }
        };
        tokens.extend((!rest.tokens.is_empty()).then(|| quote! { else { #rest } }));
        Written { tokens, diverges: diverges && rest.diverges }
    }

    /// The first statement of a loop's body, which fails once the run is stopped.
    pub(super) fn pass(&mut self, index: Option<LocalId>) -> TokenStream {
        index
            .map(|index| self.local(index))
            .map_or(quote! { pass?; }, |index| quote! { #index.bind(pass?); })
    }

    fn repeat(
        &mut self,
        line: u32,
        kind: &Loop,
        index: Option<LocalId>,
        body: &[Statement],
    ) -> TokenStream {
        let counter = match kind {
            Loop::Count { variable, .. } => self.plain(variable),
            _ => None,
        };
        let passes = self.passes(kind, counter.is_some());
        let test = match kind {
            Loop::While { condition, at_least_once } => self.loop_test(condition, *at_least_once),
            _ => TokenStream::new(),
        };
        counter
            .filter(|it| self.storage[it.0] == Storage::Counter)
            .map(|it| self.read.remove(&it.0));
        self.scope.loops += 1;
        let body = self.block(body);
        self.scope.loops -= 1;
        let start = match counter
            .map(|id| (self.local(id), self.storage[id.0], self.read.contains(&id.0)))
        {
            None => self.pass(index),
            Some((counter, storage, is_read)) => {
                let index = index.map(|index| self.local(index)).into_iter();
                let set = match (storage, is_read) {
                    (Storage::Counter, true) => quote! { let #counter = pass?; },
                    (Storage::Counter, false) => quote! { pass?; },
                    _ => quote! { #counter = pass?; },
                };
                quote! { #set #(#index.bind(cx.repeat_index());)* }
            }
        };
        let head = self.located(line, quote! { for pass in #passes });
        quote! { #head { #start #test #body } }
    }

    fn passes(&mut self, kind: &Loop, has_plain_counter: bool) -> TokenStream {
        match kind {
            Loop::Forever | Loop::While { .. } => quote! { cx.repeat() },
            Loop::Times(count) => {
                let count = self.any(count);
                quote! { cx.repeat_times(#count)? }
            }
            Loop::Count { variable, from, to, step, down } => {
                let step = step.as_ref().unwrap_or(&Expr::Number(1.0));
                let bounds = [from, to, step].map(|bound| self.any(bound));
                let variable = self.variable(variable);
                match (has_plain_counter, down) {
                    (true, false) => quote! { cx.numbers_up(#(#bounds),*)? },
                    (true, true) => quote! { cx.numbers_down(#(#bounds),*)? },
                    (false, false) => quote! { cx.count_up(&#variable, #(#bounds),*)? },
                    (false, true) => quote! { cx.count_down(&#variable, #(#bounds),*)? },
                }
            }
            Loop::Each { variable, unit, source, by_reference } => {
                let (variable, chunks) = (self.variable(variable), self.chunks(unit));
                let (method, source) = match by_reference {
                    true => (quote! { each_by_reference }, self.place(source)),
                    false => (quote! { each }, self.series(source)),
                };
                quote! { cx.#method(&#variable, #chunks, #source)? }
            }
        }
    }

    fn loop_test(&mut self, condition: &Expr, at_least_once: bool) -> TokenStream {
        let (not, condition) = match condition {
            Expr::Not(until) => (None, self.condition(until)),
            _ => (Some(quote! { ! }), self.condition(condition)),
        };
        let is_alone = not.is_none() && !at_least_once;
        let condition = condition.operand(if is_alone { Binding::Block } else { Binding::Prefix });
        let later = at_least_once.then(|| quote! { cx.repeat_index() > 1 && });
        quote! { if #later #not #condition { break; } }
    }

    fn attempt(
        &mut self,
        body: &[Statement],
        exception: Option<&Variable>,
        recovery: &[Statement],
    ) -> TokenStream {
        let (body, exits) = self.inner(&mut |writer| writer.block(body));
        let attempt = quote! { cx.attempt(&mut || { #body })? };
        let (pattern, bind) = match exception.map(|variable| self.variable(variable)) {
            Some(variable) => {
                (quote! { Err(exception) }, Some(quote! { #variable.bind(exception); }))
            }
            None => (quote! { Err(_) }, None),
        };
        let recovery = self.block(recovery);
        let arms =
            self.exits(&exits).into_iter().map(|(flow, exit)| quote! { Ok(#flow) => #exit, });
        let sequel = match (exits.is_empty(), &bind) {
            (true, None) if recovery.tokens.is_empty() => return quote! { _ = #attempt; },
            (true, None) => quote! { if outcome.is_err() { #recovery } },
            (true, Some(_)) => quote! { if let #pattern = outcome { #bind #recovery } },
            (false, None) if recovery.tokens.is_empty() => {
                quote! { match outcome { #(#arms)* _ => {} } }
            }
            (false, _) => {
                quote! { match outcome { #(#arms)* Ok(_) => {} #pattern => { #bind #recovery } } }
            }
        };
        quote! { let outcome = #attempt; #sequel }
    }

    fn pass_message(&mut self, pass: &Pass) -> Written {
        let cx = if pass.without_helping {
            quote! { cx.without_helping() }
        } else {
            quote! { cx }
        };
        match (pass.original_to.as_ref().map(|object| self.subject(object)), pass.and_continue) {
            (None, false) => {
                let exit = self.leave_handler(&Code::call(Type::Value, quote! { #cx.pass() }));
                Written { tokens: quote! { #exit; }, diverges: true }
            }
            (None, true) => quote! { #cx.pass_and_continue()?; }.into(),
            (Some(object), false) => {
                let exit = self.leave_handler(&Code::primary(Type::Value, quote! { reply }));
                quote! { if let Some(reply) = #cx.pass_original(#object)? { #exit; } }.into()
            }
            (Some(object), true) => quote! { #cx.pass_original_and_continue(#object)?; }.into(),
        }
    }
}

/// `code` with `.note` after its first `cx`, if nothing is evaluated before that.
fn chained(note: &TokenStream, code: &TokenStream) -> Option<TokenStream> {
    let is_lead_in = |token: &TokenTree| match token {
        TokenTree::Ident(word) => ["if", "for", "pass", "in", "return"].iter().any(|it| word == it),
        TokenTree::Punct(mark) => mark.as_char() == '!',
        _ => false,
    };
    let mut rest = code.clone().into_iter().peekable();
    let lead_in: Vec<_> = std::iter::from_fn(|| rest.next_if(is_lead_in)).collect();
    let first = match (rest.next()?, rest.peek()) {
        (TokenTree::Ident(word), _) if word == "cx" => quote! { cx.#note },
        (TokenTree::Ident(word), Some(TokenTree::Group(value))) if word == "Ok" => {
            let value = chained(note, &value.stream())?;
            rest.next();
            quote! { Ok(#value) }
        }
        _ => return None,
    };
    Some(quote! { #(#lead_in)* #first #(#rest)* })
}
