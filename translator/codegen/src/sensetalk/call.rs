//! Messages. One whose handler is known here becomes a call of that Rust function.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use reenact_syntax::sensetalk::ast::{
    Arguments, Call, Expr, Handler, Name, Operation, Passing, StatementKind,
};
use reenact_syntax::sensetalk::builtins::{self, Builtin, Kind, Needs};

use super::code::{Code, Type};
use super::function::Writer;
use super::needs::literal;
use super::suite::File;
use super::walk;

/// A handler that was found at translation.
struct Callee {
    path: TokenStream,
    /// The method that says how the script addressed it.
    address: TokenStream,
    may_give_reference: bool,
}

impl Writer<'_> {
    pub(super) fn function(&mut self, call: &Call) -> Code {
        let kind = Kind::Function;
        Code::call(
            Type::Value,
            match self.callee(call, kind) {
                Some(callee) if !callee.may_give_reference => self.direct(&callee, call, kind),
                None if let Some(simple) = self.simple(call, kind) => simple,
                callee => {
                    let reply = self.general(callee, call, kind);
                    quote! { cx.resolve(#reply?) }
                }
            },
        )
    }

    /// `the name`
    pub(super) fn function_without_arguments(&mut self, name: &str) -> Code {
        let name = Name::Fixed(name.to_owned());
        self.function(&Call { receiver: None, name, arguments: Arguments::default() })
    }

    /// Gives a `Result<()>`.
    pub(super) fn command(&mut self, call: &Call) -> TokenStream {
        match self.callee(call, Kind::Command) {
            None if let Some(simple) = self.simple(call, Kind::Command) => simple,
            callee => {
                let reply = self.general(callee, call, Kind::Command);
                quote! { cx.set_result(#reply?) }
            }
        }
    }

    fn general(&mut self, callee: Option<Callee>, call: &Call, kind: Kind) -> TokenStream {
        match callee {
            Some(callee) => self.direct(&callee, call, kind),
            None => self.sent(call, kind),
        }
    }

    fn direct(
        &mut self,
        Callee { path, address, .. }: &Callee,
        call: &Call,
        kind: Kind,
    ) -> TokenStream {
        let message = match (call.arguments.values.len(), call.arguments.passing) {
            (1..=8, Passing::Plain) => {
                let (values, kind) = (self.array(&call.arguments.values), constructor(kind));
                quote! { Message::#kind(&args(#values)) }
            }
            _ => self.message(&call.arguments, kind, None),
        };
        quote! { #path(cx, #message #address) }
    }

    /// The short form of a call that has a plain name, plain arguments and no receiver.
    fn simple(&mut self, call: &Call, kind: Kind) -> Option<TokenStream> {
        let (None, Name::Fixed(name), Passing::Plain) =
            (&call.receiver, &call.name, call.arguments.passing)
        else {
            return None;
        };
        let builtin = builtins::find(kind, name);
        let arguments = self.arguments(&call.arguments.values, builtin);
        let builtin = builtin.filter(|_| self.file.handler_for("<any>", kind).is_none());
        Some(match (builtin.map(|it| format_ident!("{}", it.function)), kind) {
            (Some(it), Kind::Command) => quote! { cx.command(#name, builtins::#it, &#arguments) },
            (Some(it), _) => quote! { cx.function(#name, builtins::#it, &#arguments) },
            (None, Kind::Command) => quote! { cx.tell(#name, &#arguments) },
            (None, _) => quote! { cx.call(#name, &#arguments) },
        })
    }

    /// A message that takes the path at run time. Its reply may be a reference.
    pub(super) fn sent(&mut self, call: &Call, kind: Kind) -> TokenStream {
        let receiver = call.receiver.as_ref().map(|receiver| self.subject(receiver));
        let builtin = match (&receiver, &call.name) {
            (None, Name::Fixed(name)) => builtins::find(kind, name),
            _ => None,
        };
        let (name, message) = (self.name(&call.name), self.message(&call.arguments, kind, builtin));
        match receiver {
            Some(receiver) => quote! { cx.send_to(#receiver, #name, #message) },
            None => quote! { cx.send(#name, #message) },
        }
    }

    pub(super) fn message(
        &mut self,
        arguments: &Arguments,
        kind: Kind,
        builtin: Option<&Builtin>,
    ) -> TokenStream {
        let values = self.arguments(&arguments.values, builtin);
        let kind = constructor(kind);
        match arguments.passing {
            Passing::Plain => quote! { Message::#kind(&#values) },
            Passing::Spread => quote! { Message::#kind(&cx.spread_last(&#values)?) },
            Passing::ByName => quote! { Message::#kind(&#values).by_name() },
        }
    }

    fn arguments(&mut self, values: &[Expr], builtin: Option<&Builtin>) -> TokenStream {
        let changes_first = builtin.is_some_and(|builtin| builtin.needs == Needs::Container);
        self.array_of(values.len(), &mut |writer, at| match at {
            0 if changes_first => {
                let first = writer.subject(&values[0]);
                quote! { cx.reference(#first)? }
            }
            _ => writer.any(&values[at]).item(),
        })
    }

    /// Gives a `Result<Value>`.
    pub(super) fn operation(&mut self, Operation { name, operands }: &Operation) -> TokenStream {
        let builtin = builtins::find(Kind::Operation, name);
        let operands = self.arguments(operands, builtin);
        match builtin.map(|builtin| format_ident!("{}", builtin.function)) {
            Some(function) => quote! { builtins::#function(cx, &#operands) },
            None => quote! { cx.unsupported_operation(#name, &#operands) },
        }
    }

    fn callee(&self, call: &Call, kind: Kind) -> Option<Callee> {
        let Name::Fixed(name) = &call.name else { return None };
        let Some(receiver) = &call.receiver else {
            if let Some(position) = self.file.handler_for(name, kind) {
                return Some(self.found(self.file, position, quote! {}));
            }
            if builtins::find(kind, name).is_some()
                || self.file.handler_for("<any>", kind).is_some()
            {
                return None;
            }
            let script =
                self.suite.file_named(name, self.file).filter(|it| it.path != self.file.path)?;
            return Some(self.found(&script, script.entry(kind)?, quote! { .to_namesake() }));
        };
        // Evaluated text may store into what looks like a plain word.
        let is_sure = matches!(receiver, Expr::Text(_)) || !self.handler.evaluates_text;
        let script = literal(receiver, self.handler).filter(|_| is_sure)?;
        let script = self.suite.file_named(script, self.file)?;
        Some(match name.eq_ignore_ascii_case("run") {
            true => self.found(&script, script.entry(kind)?, quote! { .to_run() }),
            false => self.found(&script, script.handler_for(name, kind)?, quote! { .to_script() }),
        })
    }

    fn found(&self, script: &File, position: usize, address: TokenStream) -> Callee {
        let (module, function) = (&script.module, &script.functions[position]);
        let path = match script.path == self.file.path {
            true => quote! { #function },
            false => quote! { super::#module::#function },
        };
        Callee { path, address, may_give_reference: script.may_give_reference[position] }
    }
}

fn constructor(kind: Kind) -> TokenStream {
    if kind == Kind::Command {
        quote! { command }
    } else {
        quote! { function }
    }
}

/// Whether `handler` may return a reference, which its caller then has to follow.
pub(super) fn may_give_reference(handler: &Handler) -> bool {
    let mut may = false;
    walk::statements(&handler.body, &mut |statement| match &statement.kind {
        StatementKind::Pass(_) => may = true,
        StatementKind::Return(Some(value)) => {
            walk::within(value, &mut |part| may |= matches!(part, Expr::Reference(_)));
        }
        _ => {}
    });
    may
}
