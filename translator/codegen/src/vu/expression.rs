//! Expressions, each as a `Value`, a reference to one, or a `bool`.

use heck::ToSnakeCase;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::vu::ast::{Binary, Delimiter, Expression, Part, Piece, Unary};
use reenact_syntax::vu::vocabulary::{DescriptorType, SystemTask};

use super::function::{Function, Storage};

/// rustc is slow to compile the clean-up of a longer list's elements, so it is made in pieces.
const LONGEST_LIST: usize = 100;
/// The system tasks that the end of the run can interrupt.
const INTERRUPTIBLE: &[&str] =
    &["acquireTarget", "closeSession", "openSession", "receive", "releaseTarget", "send", "wait"];

/// The runtime's name for a symbol or a type of descriptor.
fn variant(name: &str) -> Ident {
    format_ident!("{}{}", name[..1].to_ascii_uppercase(), name[1..])
}

impl Function<'_> {
    pub(super) fn value(&mut self, expression: &Expression) -> TokenStream {
        match expression {
            Expression::Integer(number) => {
                let (sign, digits) = (
                    (*number < 0).then(|| quote! { - }),
                    Literal::u16_unsuffixed(number.unsigned_abs()),
                );
                quote! { int(#sign #digits) }
            }
            Expression::OutOfRange(number) => {
                let cx = self.cx();
                quote! { #cx.out_of_range(#number) }
            }
            Expression::Undefined => quote! { UNDEFINED },
            Expression::Null => quote! { NULL },
            Expression::Symbol("true") => quote! { TRUE },
            Expression::Symbol("false") => quote! { FALSE },
            Expression::Symbol(name) => {
                let name = variant(name);
                quote! { symbol(Symbol::#name) }
            }
            Expression::Text(delimiter, pieces) => self.text(*delimiter, pieces),
            Expression::Variable(id) => match &self.storage[*id] {
                Storage::Plain(local) => quote! { #local.clone() },
                Storage::Shared(variable) => quote! { #variable.get() },
            },
            Expression::List(items) => self.list(items),
            Expression::Descriptor(kind, parts) => self.descriptor(kind, parts),
            Expression::Unary(Unary::Not, _) | Expression::Binary(Binary::And | Binary::Or, _) => {
                let condition = self.condition(expression);
                quote! { boolean(#condition) }
            }
            Expression::Unary(operator, operand) => self.unary(*operator, operand),
            Expression::Binary(operator, operands) => {
                // The runtime's methods have the operators' names.
                let method = format_ident!("{}", format!("{operator:?}").to_snake_case());
                let (cx, operands) = (self.cx(), operands.each_ref().map(|it| self.reference(it)));
                quote! { #cx.#method(#(#operands),*) }
            }
            Expression::Call(name, arguments) => self.call(name, arguments),
            Expression::System(task, arguments) => self.system(task, arguments),
        }
    }

    /// A value to call a method on, with no copy of a local.
    pub(super) fn receiver(&mut self, expression: &Expression) -> TokenStream {
        match expression {
            Expression::Variable(id) if let Storage::Plain(local) = &self.storage[*id] => {
                quote! { #local }
            }
            _ => self.value(expression),
        }
    }

    pub(super) fn reference(&mut self, expression: &Expression) -> TokenStream {
        let value = self.receiver(expression);
        quote! { &#value }
    }

    pub(super) fn optional(&mut self, expression: Option<&Expression>) -> TokenStream {
        let given = expression.map(|it| self.reference(it));
        given.map_or(quote! { None }, |given| quote! { Some(#given) })
    }

    /// A reference to what a match or a command looks for.
    pub(super) fn sought(&mut self, expression: &Expression) -> TokenStream {
        let plain = match expression {
            Expression::Unary(Unary::Perfect, plain) => plain,
            _ => expression,
        };
        let mut needs = self.program.needs.borrow_mut();
        needs.searches = true;
        needs.searches_interface |=
            !matches!(plain, Expression::Descriptor(kind, _) if !kind.is_interface);
        drop(needs);
        self.reference(expression)
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> TokenStream {
        match expression {
            Expression::Unary(Unary::Not, operand) => {
                let operand = self.bracketed(operand, None);
                quote! { !#operand }
            }
            Expression::Binary(operator @ (Binary::And | Binary::Or), operands) => {
                let left = self.bracketed(&operands[0], Some(*operator));
                // The right side may be skipped, and its note of the line with it.
                let line = self.line;
                let right = self.bracketed(&operands[1], None);
                self.line = line;
                if *operator == Binary::And {
                    quote! { #left && #right }
                } else {
                    quote! { #left || #right }
                }
            }
            _ => {
                let value = self.receiver(expression);
                quote! { #value.is_true() }
            }
        }
    }

    /// A condition, in brackets if it is an `and` or an `or` other than `chained`.
    fn bracketed(&mut self, expression: &Expression, chained: Option<Binary>) -> TokenStream {
        let condition = self.condition(expression);
        match expression {
            Expression::Binary(own @ (Binary::And | Binary::Or), _) if Some(*own) != chained => {
                quote! { (#condition) }
            }
            _ => condition,
        }
    }

    fn unary(&mut self, operator: Unary, operand: &Expression) -> TokenStream {
        let cx = self.cx();
        let is_search = matches!(operator, Unary::Match | Unary::Collect);
        let operand = if is_search { self.sought(operand) } else { self.reference(operand) };
        match operator {
            Unary::Minus => quote! { #cx.negate(#operand) },
            Unary::Plus => quote! { #cx.plus(#operand) },
            Unary::Card => quote! { #cx.card(#operand) },
            Unary::Perfect => quote! { #cx.perfect(#operand) },
            Unary::Trait(letter) => quote! { #cx.trait_of(#operand, #letter) },
            Unary::Match => quote! { #cx.find(#operand)? },
            Unary::Collect => quote! { #cx.collect(#operand)? },
            Unary::Not => unreachable!("`not` is written as a condition"),
        }
    }

    fn list(&mut self, items: &[Expression]) -> TokenStream {
        let cx = self.cx();
        let items = Vec::from_iter(items.iter().map(|item| self.value(item)));
        if items.len() <= LONGEST_LIST {
            return quote! { #cx.list(vec![#(#items),*]) };
        }
        let pieces = items.chunks(LONGEST_LIST).map(|items| quote! { &|| Ok(vec![#(#items),*]) });
        quote! { #cx.long_list(&[#(#pieces),*])? }
    }

    fn text(&mut self, delimiter: Delimiter, pieces: &[Piece]) -> TokenStream {
        if let [Piece::Text(text)] = pieces {
            if text.to_ascii_lowercase().ends_with(".json") {
                self.program.needs.borrow_mut().json_names.insert(text.clone());
            }
            return match delimiter {
                Delimiter::Single => quote! { quoted(#text) },
                Delimiter::Double => quote! { string(#text) },
                Delimiter::Slash => quote! { pattern(#text) },
                Delimiter::ClassicSlash => quote! { classic_pattern(#text) },
            };
        }
        let (cx, delimiter) = (self.cx(), format_ident!("{}", format!("{delimiter:?}")));
        let pieces = Vec::from_iter(pieces.iter().map(|piece| match piece {
            Piece::Text(text) => quote! { Text(#text) },
            Piece::Variable(id) => {
                let (name, value) =
                    (&self.body.variables[*id].name, self.reference(&Expression::Variable(*id)));
                quote! { Variable(#name, #value) }
            }
        }));
        quote! { #cx.embed(Delimiter::#delimiter, &[#(#pieces),*]) }
    }

    fn descriptor(&mut self, kind: &DescriptorType, parts: &[(char, Part)]) -> TokenStream {
        let mut needs = self.program.needs.borrow_mut();
        needs.describes_interface |= kind.is_interface;
        needs.describes_target |= matches!(kind.name, "target" | "screen" | "mouse");
        // An actor's target is looked at by whatever names the actor.
        needs.desktop |= kind.name == "actor" && parts.iter().any(|(letter, _)| *letter == 'u');
        drop(needs);
        let (cx, kind) = (self.cx(), variant(kind.name));
        let parts = Vec::from_iter(parts.iter().map(|(letter, part)| {
            let (name, id) = match part {
                Part::Is(value) => {
                    let value = self.value(value);
                    return quote! { Is(#letter, #value) };
                }
                Part::Unify(id) => (quote! { Unify }, *id),
                Part::UnifyAll(id) => (quote! { UnifyAll }, *id),
            };
            let Storage::Shared(variable) = &self.storage[id] else {
                unreachable!("a variable that is unified is shared");
            };
            quote! { #name(#letter, &#variable) }
        }));
        quote! { #cx.descriptor(Kind::#kind, &[#(#parts),*]) }
    }

    fn call(&mut self, name: &str, arguments: &[Option<Expression>]) -> TokenStream {
        let (cx, program) = (self.cx(), self.program);
        let Some(task) = program.linked.task(name) else {
            let arguments = arguments
                .iter()
                .map(|it| self.reference(it.as_ref().unwrap_or(&Expression::Undefined)));
            let arguments = Vec::from_iter(arguments);
            return quote! { #cx.call_rust(#name, &[#(#arguments),*]) };
        };
        let arguments =
            Vec::from_iter(task.parameters.iter().enumerate().map(|(index, (_, default))| {
                let given = arguments.get(index).and_then(Option::as_ref).map(|it| self.value(it));
                match (given, default) {
                    (Some(given), Some(_)) => quote! { Some(#given) },
                    (None, Some(_)) => quote! { None },
                    (given, None) => given.unwrap_or(quote! { UNDEFINED }),
                }
            }));
        let function = &program.functions[&name.to_lowercase()];
        let globals = (!program.globals.is_empty()).then(|| quote! { globals, });
        quote! { #function(#cx, #globals #(#arguments),*)? }
    }

    fn system(&mut self, task: &SystemTask, arguments: &[Option<Expression>]) -> TokenStream {
        let mut needs = self.program.needs.borrow_mut();
        needs.desktop |= task.name == "acquireTarget";
        if matches!(task.name, "getString" | "getIndString") {
            match arguments.get(task.required).and_then(Option::as_ref) {
                None => needs.default_strings = true,
                Some(file) => {
                    needs.reads_strings = true;
                    if let Expression::Text(_, pieces) = file
                        && let [Piece::Text(name)] = &pieces[..]
                    {
                        needs.json_names.insert(name.clone());
                    }
                }
            }
        }
        drop(needs);
        let (cx, method) = (self.cx(), format_ident!("{}", task.name.to_snake_case()));
        let arguments = Vec::from_iter((0..task.required + task.optional).map(|index| {
            match arguments.get(index).and_then(Option::as_ref) {
                given if index < task.required => {
                    self.reference(given.unwrap_or(&Expression::Undefined))
                }
                given => self.optional(given),
            }
        }));
        let interruptible = INTERRUPTIBLE.contains(&task.name).then(|| quote! { ? });
        quote! { #cx.#method(#(#arguments),*) #interruptible }
    }
}
