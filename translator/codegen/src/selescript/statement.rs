//! Statements, each under a comment that holds its source.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};
use reenact_syntax::selescript::Tag;
use reenact_syntax::selescript::ast::{
    Parameter, Statement, StatementKind, Target, Value, VariableId,
};

use super::expression::joined_parts;
use super::function::Writer;
use crate::print::{blank_line, comment};

pub(super) fn at_line(line: u32) -> TokenStream {
    let line = Literal::u32_unsuffixed(line);
    quote! { cx.at(#line) }
}

impl Writer<'_> {
    pub(super) fn statement(&mut self, statement: &Statement<'_>) -> TokenStream {
        let (line, source) = (statement.line, comment(statement.text));
        let cx = at_line(line);
        let code = match &statement.kind {
            StatementKind::Blank => return blank_line(),
            StatementKind::Comment => return remark(statement.text),
            StatementKind::Test(value) => {
                let test = self.test(value, line);
                return quote! { #source #test };
            }
            StatementKind::Assign(id, value) => self.assignment(*id, value, line),
            StatementKind::Navigate(url) => {
                self.module.features.insert("web");
                let url = self.argument(url);
                quote! { #cx.navigate(#url)?; }
            }
            StatementKind::OpenInput(name) => {
                let name = self.argument(name);
                quote! { #cx.open_input(#name)?; }
            }
            StatementKind::Go(parameters, body) => self.go(parameters, body, line),
            StatementKind::Print(pieces) => {
                let call = self.print(pieces);
                quote! { #cx.#call?; }
            }
            StatementKind::Type(pieces) => {
                let pieces = self.parameters("Piece", pieces);
                let call = self.on_page(&quote! { #cx.type_pieces(#pieces) });
                quote! { #call; }
            }
            StatementKind::Shot(parameters) => self.shot(parameters, &cx),
            StatementKind::Db(fields) => {
                self.module.features.insert("mongo");
                let names = fields.iter().map(|(name, _)| name);
                let values = fields.iter().map(|(_, value)| self.value(value));
                quote! { #cx.db(&[#((#names, #values)),*])?; }
            }
            StatementKind::Click(target) => self.action("click", target, &cx),
            StatementKind::Submit(target) => self.action("submit", target, &cx),
        };
        let follow = self.follow_requests(&statement.values());
        quote! { #source #code #follow }
    }

    /// Makes `expression` note the line first: in its own first call, or by a statement before it.
    pub(super) fn located(expression: TokenStream, line: u32) -> (TokenStream, TokenStream) {
        let (cx, tokens) = (at_line(line), Vec::from_iter(expression.clone()));
        let start =
            usize::from(matches!(&tokens[0], TokenTree::Punct(not) if not.as_char() == '!'));
        match &tokens[start..] {
            [TokenTree::Ident(first), rest @ ..] if first == "cx" => {
                let not = &tokens[..start];
                (TokenStream::new(), quote! { #(#not)* #cx #(#rest)* })
            }
            _ => (quote! { #cx; }, expression),
        }
    }

    fn assignment(&mut self, id: VariableId, value: &Value<'_>, line: u32) -> TokenStream {
        let is_itself = |part: &Value<'_>| matches!(part, Value::Variable(read) if *read == id);
        let place = self.assigned(id);
        if let [first, rest @ ..] = &joined_parts(value)[..]
            && is_itself(first)
            && !rest.is_empty()
            && !rest.iter().any(|part| part.contains(&is_itself))
        {
            let (cx, rest) = (at_line(line), rest.iter().map(|part| self.value(part)));
            return quote! { #cx.append(&mut #place, &[#(#rest),*])?; };
        }
        let (before, value) = Self::located(self.value(value), line);
        quote! { #before #place = #value; }
    }

    fn print(&mut self, pieces: &[Parameter<'_>]) -> TokenStream {
        if let [Parameter { tag: Tag::Text, value }] = pieces {
            let value = self.argument(value);
            return quote! { print(#value) };
        }
        let pieces = self.parameters("Piece", pieces);
        quote! { print_pieces(#pieces) }
    }

    fn action(&mut self, verb: &str, target: &Target<'_>, cx: &TokenStream) -> TokenStream {
        let method = format_ident!("{verb}{}", if target.waits { "_and_wait" } else { "" });
        let xpath = self.argument(&target.xpath);
        let call = self.on_page(&quote! { #cx.#method(#xpath) });
        quote! { #call; }
    }

    fn shot(&mut self, parameters: &[Parameter<'_>], cx: &TokenStream) -> TokenStream {
        let is_name =
            |it: &&Parameter<'_>| matches!(it.tag, Tag::Base64Variable | Tag::HtmlVariable);
        let is_computed =
            parameters.iter().filter(is_name).any(|it| !matches!(it.value, Value::Text(_)));
        let passed =
            self.parameters("Shot", parameters.iter().filter(|it| is_computed || !is_name(it)));
        let call = self.on_page(&quote! { #cx.shot(#passed) });
        let stores =
            if is_computed { self.computed_stores() } else { self.named_stores(parameters) };
        match stores.is_empty() {
            true => quote! { #call; },
            false => quote! { if let Some(shot) = #call { #stores } },
        }
    }

    fn named_stores(&mut self, parameters: &[Parameter<'_>]) -> TokenStream {
        let store = |(tag, form)| {
            let Value::Text(name) = parameters.iter().rfind(|it| it.tag == tag)?.value else {
                return None;
            };
            let id = self.variables.iter().position(|variable| variable.script_name == name)?;
            let (place, form) = (self.assigned(id), format_ident!("{form}"));
            Some(quote! { #place = shot.#form(); })
        };
        [(Tag::Base64Variable, "base64"), (Tag::HtmlVariable, "html")]
            .into_iter()
            .filter_map(store)
            .collect()
    }

    /// A name that is computed may be that of any variable.
    fn computed_stores(&mut self) -> TokenStream {
        if self.variables.is_empty() {
            return TokenStream::new();
        }
        let places = Vec::from_iter((0..self.variables.len()).map(|id| self.assigned(id)));
        let names = self.variables.iter().map(|variable| variable.script_name);
        quote! {
            for shot in shot.assignments() {
                match shot.0 { #(#names => #places = shot.1,)* _ => {} }
            }
        }
    }

    /// A slice of the runtime's type `kind`, which has a constructor for each tag.
    pub(super) fn parameters<'p, 's: 'p>(
        &mut self,
        kind: &str,
        parameters: impl IntoIterator<Item = &'p Parameter<'s>>,
    ) -> TokenStream {
        let parameters = parameters.into_iter().map(|Parameter { tag, value }| {
            let constructor = match tag {
                Tag::Text => "text",
                Tag::UrlEncoded => "url_encoded",
                Tag::File => "file",
                Tag::NewFile => "new_file",
                Tag::Base64Variable => "base64_variable",
                Tag::HtmlVariable => "html_variable",
                Tag::Count => "count",
                Tag::XPath => "xpath",
                Tag::Time(name) | Tag::Selector(name) => name,
            };
            let (kind, constructor) = (format_ident!("{kind}"), format_ident!("{constructor}"));
            let value = self.argument(value);
            quote! { #kind::#constructor(#value) }
        });
        quote! { &[#(#parameters),*] }
    }
}

/// The script's own comment, without its marks.
fn remark(text: &str) -> TokenStream {
    let inner =
        text[2..].strip_suffix("*/").filter(|_| text.starts_with("/*")).unwrap_or(&text[2..]);
    inner.trim().lines().map(|line| comment(line.trim())).collect()
}
