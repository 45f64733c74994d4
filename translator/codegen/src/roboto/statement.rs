//! Statements, each under a comment that holds its source.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::roboto::Type;
use reenact_syntax::roboto::checked::{
    Block, Expression, ExpressionKind, Range, Statement, StatementKind, VariableId,
};

use super::expression::{Site, int};
use super::function::{Local, Writer, is_code, rust_type, weight};
use super::usage::safe_step;
use crate::parts::PART_LENGTH;
use crate::print::{blank_line, comment, mentions};

impl Writer<'_> {
    pub(super) fn block(&mut self, block: &[Statement<'_>]) -> TokenStream {
        let is_return = |statement: &Statement| matches!(statement.kind, StatementKind::Return(_));
        let Some(end) = block.iter().position(is_return) else {
            return self.sequence(block);
        };
        // The result is the block's last expression, so comments after it move in front of it.
        let pieces = [&block[..end], &block[end + 1..], &block[end..=end]];
        pieces.into_iter().map(|piece| self.sequence(piece)).collect()
    }

    fn sequence(&mut self, block: &[Statement<'_>]) -> TokenStream {
        if self.parts.is_none() || block.iter().map(weight).sum::<usize>() <= PART_LENGTH {
            return block.iter().map(|statement| self.statement(statement)).collect();
        }
        let mut length = 0;
        let is_last_of_part = |statement: &Statement| {
            length += weight(statement);
            length >= PART_LENGTH && std::mem::take(&mut length) > 0
        };
        block.split_inclusive(is_last_of_part).map(|part| self.part(part)).collect()
    }

    /// Moves `statements` to a function of their own, and gives the call.
    fn part(&mut self, statements: &[Statement<'_>]) -> TokenStream {
        let body: TokenStream = statements.iter().map(|inner| self.statement(inner)).collect();
        let (Some(parts), Some(first)) = (&mut self.parts, statements.iter().find(|s| is_code(s)))
        else {
            return body;
        };
        let name = self.names.fresh(&format!("from line {}", first.line));
        let [cx, vars] = ["cx", "vars"].map(|parameter| {
            format_ident!("{}{parameter}", if mentions(&body, parameter) { "" } else { "_" })
        });
        let (variables, blank) = (&parts.variables, blank_line());
        parts.functions.extend(quote! {
            #blank
            #[inline(never)]
            fn #name(#cx: &Context, #vars: &mut #variables) -> Result<()> { #body Ok(()) }
        });
        quote! { #name(cx, vars)?; }
    }

    fn statement(&mut self, statement: &Statement<'_>) -> TokenStream {
        let site = Site::of(statement);
        let code = match &statement.kind {
            StatementKind::Blank => return blank_line(),
            StatementKind::Comment(text) => return comment(text),
            StatementKind::Declare(id) => self.declaration(*id),
            StatementKind::Assign(targets, value) => self.assignments(targets, value, site),
            StatementKind::Command(builtin, arguments) => {
                let call = self.builtin(builtin, arguments, site);
                quote! { #call; }
            }
            StatementKind::Evaluate(expression) => {
                let value = self.value(expression, site);
                match expression.kind {
                    ExpressionKind::Call(..) => quote! { #value; },
                    _ => quote! { let _unused = #value; },
                }
            }
            StatementKind::Return(value) => as_result(self.value(value, site)),
            StatementKind::If { condition, then, otherwise } => {
                let (condition, then) = (self.condition(condition, site), self.block(then));
                let otherwise = (!otherwise.is_empty()).then(|| self.block(otherwise)).into_iter();
                quote! { if #condition { #then } #(else { #otherwise })* }
            }
            StatementKind::While { condition, body } => {
                let (condition, body) =
                    (self.condition(condition, site), self.loop_body(body, site));
                quote! { while #condition { #body } }
            }
            StatementKind::For { range, body } => self.counted_loop(range, body, site),
        };
        let source = comment(statement.text);
        quote! { #source #code }
    }

    fn declaration(&self, id: VariableId) -> TokenStream {
        let local = &self.locals[id];
        if self.parts.is_some() || !local.usage.needs_storage || local.usage.let_line.is_some() {
            return TokenStream::new();
        }
        let (binding, ty) = (binding(local), rust_type(local.ty));
        quote! { #binding: #ty; }
    }

    fn assignments(&self, targets: &[VariableId], value: &Expression, site: Site) -> TokenStream {
        let mut code = self
            .appending(targets[0], value, site)
            .unwrap_or_else(|| self.assignment(targets[0], &self.value(value, site), site));
        for pair in targets.windows(2) {
            let earlier = Expression { ty: value.ty, kind: ExpressionKind::Variable(pair[0]) };
            code.extend(self.assignment(pair[1], &self.value(&earlier, site), site));
        }
        code
    }

    fn assignment(&self, id: VariableId, value: &TokenStream, site: Site) -> TokenStream {
        let local = &self.locals[id];
        if self.parts.is_some() || local.usage.let_line != Some(site.line) {
            let place = self.place(id);
            return quote! { #place = #value; };
        }
        let (binding, ty) = (binding(local), (local.ty == Type::Int).then(|| quote! { : i64 }));
        quote! { #binding #ty = #value; }
    }

    /// `text = text ++ more` adds in place, so that building a string in a loop takes linear time.
    fn appending(&self, id: VariableId, value: &Expression, site: Site) -> Option<TokenStream> {
        let ExpressionKind::Join(parts) = &value.kind else { return None };
        let (first, rest) = parts.split_first()?;
        let starts_with_itself = matches!(first.kind, ExpressionKind::Variable(read) if read == id);
        if !starts_with_itself || rest.iter().any(|part| part.reads(id) || part.assigns()) {
            return None;
        }
        let (cx, place, rest) = (site.cx(), self.place(id), self.join_parts(rest, site.inner()));
        Some(quote! { #cx.append(&mut #place, #rest)?; })
    }

    fn loop_body(&mut self, body: &Block<'_>, site: Site) -> TokenStream {
        let (cx, body) = (site.cx(), self.block(body));
        quote! { #cx.checkpoint()?; #body }
    }

    fn counted_loop(&mut self, range: &Range, body: &Block<'_>, site: Site) -> TokenStream {
        let Local { name, usage, .. } = &self.locals[range.counter];
        let step = safe_step(range).filter(|_| !usage.needs_storage && self.parts.is_none());
        let Some(step) = step else {
            return self.loop_with_variable(range, body, site);
        };
        let name = name.clone();
        let (start, limit) = (self.value(&range.start, site), self.value(&range.limit, site));
        let values = match (step, Literal::i64_unsuffixed(step)) {
            (1, _) => quote! { #start..#limit },
            (_, step) => quote! { (#start..#limit).step_by(#step) },
        };
        let mut is_read = false;
        for statement in body {
            statement.walk(&mut |inner| {
                is_read |= inner.expressions().iter().any(|part| part.reads(range.counter));
            });
        }
        let (pattern, body) = (
            if is_read {
                quote! { #name }
            } else {
                quote! { _ }
            },
            self.loop_body(body, site),
        );
        quote! { for #pattern in #values { #body } }
    }

    /// For a counter that the body assigns or that is read after the loop.
    fn loop_with_variable(&mut self, range: &Range, body: &Block<'_>, site: Site) -> TokenStream {
        let is_constant = |bound: &Expression| matches!(bound.kind, ExpressionKind::Int(1..));
        let (cx, counter) = (site.cx(), self.place(range.counter));
        let mut lets = TokenStream::new();
        let mut once = |writer: &mut Self, role: &str, value: TokenStream| {
            let name = writer.names.fresh(&format!("{} {role}", writer.locals[range.counter].name));
            lets.extend(quote! { let #name: i64 = #value; });
            quote! { #name }
        };
        let (mut start, mut limit) =
            (self.value(&range.start, site), self.value(&range.limit, site));
        let is_fixed = is_constant(&range.limit) && is_constant(&range.step);
        if !is_fixed && !matches!(range.start.kind, ExpressionKind::Int(_)) {
            start = once(self, "start", start);
        }
        if !is_constant(&range.limit) {
            limit = once(self, "limit", limit);
        }
        let step = match range.step.kind {
            ExpressionKind::Int(step @ 1..) => int(step),
            _ => {
                let step = self.value(&range.step, site.inner());
                once(self, "step", quote! { #cx.step(#step)? })
            }
        };
        let body = self.loop_body(body, site);
        quote! {
            #lets
            #counter = #start;
            while #counter < #limit {
                #body
                #counter = #cx.add(#counter, #step)?;
            }
        }
    }
}

/// `Ok(value)`, or just the call where `value` is one that passes its failure on.
fn as_result(value: TokenStream) -> TokenStream {
    match syn::parse2(value.clone()) {
        Ok(syn::Expr::Try(syn::ExprTry { expr, .. })) => quote! { #expr },
        _ => quote! { Ok(#value) },
    }
}

fn binding(local: &Local) -> TokenStream {
    let (mutable, name) = (local.usage.is_mutable.then(|| quote! { mut }), &local.name);
    quote! { let #mutable #name }
}
