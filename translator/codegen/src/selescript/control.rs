//! Blocks, loops, and the ways out of them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use reenact_syntax::selescript::ast::{Operator, Parameter, Statement, StatementKind, Value};
use reenact_syntax::selescript::{Builtin, Exit, Tag};

use super::function::{Writer, is_code, weight};
use super::statement::at_line;
use crate::parts::PART_LENGTH;
use crate::print::{blank_line, comment, mentions, unless_stale};

const EXITS: [Exit; 3] = [Exit::Continue, Exit::Break, Exit::Abort];

/// What surrounds the statement that is being written.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    is_in_loop: bool,
    /// Whether that loop stands in the same Rust function.
    is_loop_near: bool,
    is_timed: bool,
    is_in_part: bool,
}

pub(super) fn flow(exit: Exit) -> TokenStream {
    match exit {
        Exit::Continue => quote! { Flow::Continue },
        Exit::Break => quote! { Flow::Break },
        Exit::Abort => quote! { Flow::Abort },
    }
}

/// What a value that is only a builtin asks for.
fn plain_exit(value: &Value<'_>) -> Option<Exit> {
    if let Value::Builtin(Builtin::Leave(exit)) = value { Some(*exit) } else { None }
}

fn always_leaves(statement: &Statement<'_>) -> bool {
    matches!(&statement.kind, StatementKind::Test(value) if plain_exit(value).is_some())
}

/// What evaluating `values` may ask for.
fn requests(values: &[&Value<'_>]) -> Vec<Exit> {
    let asks = |exit, part: &Value<'_>| match part {
        Value::Builtin(Builtin::Reading("read")) => exit == Exit::Break,
        _ => plain_exit(part) == Some(exit),
    };
    let is_asked = |&exit: &Exit| values.iter().any(|it| it.contains(&|part| asks(exit, part)));
    EXITS.into_iter().filter(is_asked).collect()
}

impl Writer<'_> {
    /// `result` ends it, unless its last statement has left already.
    pub(super) fn function_body(
        &mut self,
        block: &[Statement<'_>],
        result: &TokenStream,
    ) -> TokenStream {
        let (statements, has_left) = self.block(block);
        let result = (!has_left).then_some(result);
        quote! { #statements #result }
    }

    /// Also gives whether rustc can see that its end is never reached.
    fn block(&mut self, block: &[Statement<'_>]) -> (TokenStream, bool) {
        let exit = block.iter().position(always_leaves);
        let (live, dead) = block.split_at(exit.map_or(block.len(), |exit| exit + 1));
        let is_cut = self.parts.is_some() && weight(live) > PART_LENGTH;
        let mut code = if is_cut { self.in_parts(live) } else { self.sequence(live) };
        for statement in dead.iter().filter(|statement| is_code(statement)) {
            code.extend(comment(&format!("Never reached: {}", statement.text)));
        }
        (code, exit.is_some() && !is_cut)
    }

    fn sequence(&mut self, block: &[Statement<'_>]) -> TokenStream {
        let mut code = TokenStream::new();
        let first = block.iter().position(is_code);
        for (index, statement) in block.iter().enumerate() {
            if self.scope.is_timed && is_code(statement) && Some(index) != first {
                code.extend(self.time_check());
            }
            code.extend(self.statement(statement));
        }
        code
    }

    fn time_check(&self) -> TokenStream {
        let leave = self.leave(Exit::Break);
        quote! { if cx.is_time_up() { #leave; } }
    }

    fn in_parts(&mut self, block: &[Statement<'_>]) -> TokenStream {
        let mut length = 0;
        let is_last_of_part = |statement: &Statement| {
            length += weight(std::slice::from_ref(statement));
            length >= PART_LENGTH && std::mem::take(&mut length) > 0
        };
        block.split_inclusive(is_last_of_part).map(|part| self.part(part)).collect()
    }

    /// Moves `statements` to a function of their own, and gives the call.
    fn part(&mut self, statements: &[Statement<'_>]) -> TokenStream {
        let Some(first) = statements.iter().find(|statement| is_code(statement)) else {
            return self.sequence(statements);
        };
        let outer = self.scope;
        self.scope = Scope { is_loop_near: false, is_in_part: true, ..outer };
        let body = self.sequence(statements);
        self.scope = outer;
        let result = (!statements.iter().any(always_leaves)).then(|| quote! { Ok(Flow::Next) });
        let [cx, vars] = ["cx", "vars"].map(|parameter| {
            format_ident!("{}{parameter}", if mentions(&body, parameter) { "" } else { "_" })
        });
        let (name, blank) = (self.names.fresh(&format!("from line {}", first.line)), blank_line());
        self.parts.get_or_insert_default().extend(quote! {
            #blank
            #[inline(never)]
            fn #name(#cx: &Context, #vars: &mut Variables) -> Result<Flow> { #body #result }
        });
        let check = outer.is_timed.then(|| self.time_check());
        let call = self.follow(&quote! { #name(cx, vars)? }, &EXITS);
        quote! { #check #call }
    }

    /// An expression that does what `exit` asks for.
    fn leave(&self, exit: Exit) -> TokenStream {
        let Scope { is_in_loop, is_loop_near, is_in_part, .. } = self.scope;
        match exit {
            Exit::Continue if is_loop_near => quote! { continue },
            Exit::Break if is_loop_near => quote! { break },
            _ if !is_in_part => quote! { return Ok(()) },
            _ => {
                let flow = flow(if is_in_loop { exit } else { Exit::Abort });
                quote! { return Ok(#flow) }
            }
        }
    }

    /// Acts on a `Flow` that is `Next` or one of `exits`.
    fn follow(&self, asked: &TokenStream, exits: &[Exit]) -> TokenStream {
        let (flows, leaves) =
            (exits.iter().map(|&it| flow(it)), exits.iter().map(|&it| self.leave(it)));
        match exits {
            [] => TokenStream::new(),
            [_] => quote! { #(if #asked == #flows { #leaves; })* },
            _ => quote! { match #asked { #(#flows => #leaves,)* _ => {} } },
        }
    }

    /// Acts on what the builtins of a statement that has finished asked for.
    pub(super) fn follow_requests(&self, values: &[&Value<'_>]) -> TokenStream {
        self.follow(&quote! { cx.flow() }, &requests(values))
    }

    /// The value of `call`, which gives a `Result` and uses the current element.
    pub(super) fn on_page(&mut self, call: &TokenStream) -> TokenStream {
        self.module.features.insert("web");
        match self.scope {
            Scope { is_in_loop: false, .. } => quote! { #call? },
            Scope { is_loop_near: true, .. } => unless_stale(call),
            _ => unless_stale(&quote! { #call, return Ok(Flow::Break) }),
        }
    }

    pub(super) fn go(
        &mut self,
        parameters: &[Parameter<'_>],
        body: &[Statement<'_>],
        line: u32,
    ) -> TokenStream {
        if parameters.iter().any(|it| matches!(it.tag, Tag::XPath | Tag::Selector(_))) {
            self.module.features.insert("web");
        }
        let is_timed = parameters.iter().any(|it| matches!(it.tag, Tag::Time(_)));
        let (parameters, cx, outer) =
            (self.parameters("Go", parameters), at_line(line), self.scope);
        self.scope = Scope { is_in_loop: true, is_loop_near: true, is_timed, ..outer };
        let (body, _) = self.block(body);
        self.scope = outer;
        quote! { for pass in #cx.go(#parameters)? { pass?; #body } }
    }

    /// A statement that is only a value.
    pub(super) fn test(&mut self, value: &Value<'_>, line: u32) -> TokenStream {
        if let Some(exit) = plain_exit(value) {
            let leave = self.leave(exit);
            return quote! { #leave; };
        }
        let asked = requests(&[value]);
        let (condition, exit) = match value {
            Value::Binary(Operator::Or, parts) if requests(&[&parts[0]]).is_empty() => {
                plain_exit(&parts[1]).map_or((value, None), |exit| (&parts[0], Some(exit)))
            }
            _ => (value, None),
        };
        if exit.is_some() || self.scope.is_in_loop && asked.is_empty() {
            let (fails, leave) =
                (self.condition(condition, false), self.leave(exit.unwrap_or(Exit::Break)));
            let (before, fails) = Self::located(fails, line);
            return quote! { #before if #fails { #leave; } };
        }
        let cx = at_line(line);
        if self.scope.is_in_loop {
            let (before, fails) = Self::located(self.condition(value, false), line);
            let exits = Vec::from_iter(
                EXITS.into_iter().filter(|it| *it == Exit::Break || asked.contains(it)),
            );
            let follow = self.follow(&quote! { cx.flow() }, &exits);
            return quote! { #before if #fails { cx.request(Flow::Break); } #follow };
        }
        let require = if let Value::Binary(Operator::Equal, parts) = value {
            let arguments = self.arguments(&parts[..]);
            quote! { require_same(#arguments) }
        } else {
            let holds = self.condition(value, true);
            quote! { require(#holds) }
        };
        let follow = self.follow_requests(&[value]);
        quote! { #cx.#require?; #follow }
    }
}
