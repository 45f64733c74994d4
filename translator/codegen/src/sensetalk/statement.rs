//! The statements that do not affect the flow.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use reenact_syntax::sensetalk::ast::{
    Arithmetic, ChunkKind, Expr, LocalId, Nesting, Operation, Placement, StatementKind, Store,
};
use reenact_syntax::sensetalk::builtins::Kind;

use super::code::{Code, Type};
use super::expression::LONGEST_ARRAY;
use super::function::Writer;
use super::place::Place;

impl Writer<'_> {
    pub(super) fn simple_statement(&mut self, statement: &StatementKind) -> TokenStream {
        use StatementKind::*;
        let call = match statement {
            Display(values) if values.is_empty() => quote! { cx.display("") },
            Display(values) if values.len() > 100 => {
                let values = self.array(values);
                quote! { #values.into_iter().try_for_each(|value| cx.display(value)) }
            }
            Display(values) => {
                let values = values.iter().map(|value| self.any(value));
                return quote! { #(cx.display(#values)?;)* };
            }
            Put(Store { value, place: Expr::Variable(variable), .. })
            | Bind { variable, value }
                if let Some(id) = self.plain(variable) =>
            {
                return self.store_number(id, None, value);
            }
            Calculate { operator, place: Expr::Variable(variable), operand }
                if let Some(id) = self.plain(variable) =>
            {
                return self.store_number(id, Some(*operator), operand);
            }
            Put(store) => self.put(store),
            Insert(Store { value, placement, place, nesting }) => {
                let (value, place) = (self.any(value), self.destination(place));
                let placement = format_ident!("{}", format!("{placement:?}"));
                match nesting.map(self::nesting) {
                    Some(it) => {
                        quote! { cx.insert_list(#value, #it, Placement::#placement, #place) }
                    }
                    None => quote! { cx.insert(#value, Placement::#placement, #place) },
                }
            }
            Destructure { value, targets, gathers } => {
                let value = self.any(value);
                let targets = targets.iter().map(|target| {
                    let place = target.as_ref().map(|target| self.destination(target).path());
                    place.map_or(quote! { None }, |place| quote! { Some(#place) })
                });
                quote! { cx.put_each(#value, &[#(#targets),*], #gathers) }
            }
            Bind { variable, value } => {
                let (variable, value) = (self.variable(variable), self.any(value));
                return quote! { #variable.bind(#value); };
            }
            Calculate { operator, place, operand } => self.calculate(*operator, place, operand),
            Update { place, current, value } => return self.update(place, *current, value),
            Delete(place) => {
                let place = self.destination(place);
                quote! { cx.delete(#place) }
            }
            Forget(variable) => {
                let variable = self.variable(variable);
                return quote! { cx.delete_variable(&#variable); };
            }
            Command(call) => self.command(call),
            Evaluate(expr) => {
                let value = self.any(expr).item();
                quote! { cx.set_result(#value) }
            }
            Perform(operation) => {
                let call = self.operation(operation);
                quote! { cx.set_result(#call?) }
            }
            Do(text) => {
                let text = self.any(text);
                quote! { cx.execute(#text) }
            }
            Send { message, arguments, receiver } => {
                let (text, message) =
                    (self.any(message), self.message(arguments, Kind::Command, None));
                let receiver = receiver.as_ref().map(|receiver| self.subject(receiver).path());
                let receiver = receiver.map_or(quote! { None }, |it| quote! { Some(#it) });
                quote! { cx.set_result(cx.send_text(#text, #message, #receiver)?) }
            }
            ExitAll => quote! { cx.exit_all() },
            If { .. }
            | Repeat { .. }
            | ExitRepeat
            | NextRepeat
            | Return(_)
            | Try { .. }
            | Pass(_) => {
                unreachable!("these affect the flow")
            }
        };
        quote! { #call?; }
    }

    fn store_number(
        &mut self,
        id: LocalId,
        operator: Option<Arithmetic>,
        value: &Expr,
    ) -> TokenStream {
        // To rustc, a variable that is read only to compute itself is unused.
        let was_read = self.read.contains(&id.0);
        let (name, value) = (self.local(id), self.expression(value));
        if !was_read {
            self.read.remove(&id.0);
        }
        match operator {
            None => quote! { #name = #value; },
            Some(Arithmetic::Add) => quote! { #name += #value; },
            Some(Arithmetic::Subtract) => quote! { #name -= #value; },
            Some(Arithmetic::Multiply) => quote! { #name *= #value; },
            Some(operator) => {
                let value =
                    self.arithmetic(operator, Code::primary(Type::Number, quote! { #name }), value);
                quote! { #name = #value; }
            }
        }
    }

    fn put(&mut self, Store { value, placement, place, nesting }: &Store) -> TokenStream {
        // `put x & y into x` in a loop must not copy `x` each time.
        let growth = match value {
            Expr::Concat(parts) => Some((quote! { extend_text }, parts)),
            Expr::Operation(Operation { name: "append lists", operands }) => {
                Some((quote! { extend_list }, operands))
            }
            _ => None,
        };
        if let (Some((method, parts)), Placement::Into, Expr::Variable(_)) =
            (growth, placement, place)
            && let [start, more @ ..] = &**parts
            && start == place
        {
            let (start, more, place) =
                (self.any(start).value(), self.array(more), self.place(place));
            return quote! { cx.#method(#start, &#more, #place) };
        }
        if let (Placement::After, Expr::Concat(parts), Expr::Variable(variable)) =
            (placement, value, place)
            && (2..=LONGEST_ARRAY).contains(&parts.len())
            && self.plain(variable).is_none()
        {
            let (parts, text) = (self.array(parts), self.variable(variable));
            return quote! { cx.append(#parts, &#text) };
        }
        if let (Placement::Into, None, Expr::Chunk(chunk)) = (placement, nesting, place)
            && let Some((position, list)) = self.chunk_of_variable(ChunkKind::Item, chunk)
        {
            let value = self.any(value);
            return quote! { cx.put_item(#value, #position, &#list) };
        }
        let value = match (placement, nesting, place) {
            (Placement::Into, None, Expr::Variable(_)) => self.operand(value),
            _ => self.expression(value),
        };
        let (value, place) = (self.loosen(value), self.destination(place));
        match (placement, nesting.map(self::nesting)) {
            (Placement::Into, None) => quote! { cx.put(#value, #place) },
            (Placement::Into, Some(nesting)) => quote! { cx.put_list(#value, #nesting, #place) },
            (Placement::Before, _) => quote! { cx.put_before(#value, #place) },
            (Placement::After, _) => quote! { cx.put_after(#value, #place) },
        }
    }

    fn calculate(&mut self, operator: Arithmetic, place: &Expr, operand: &Expr) -> TokenStream {
        let (place, operand) = (self.destination(place), self.operand(operand));
        let operand = self.loosen(operand);
        match operator {
            Arithmetic::Add => quote! { cx.increase(#place, #operand) },
            Arithmetic::Subtract => quote! { cx.decrease(#place, #operand) },
            Arithmetic::Multiply => quote! { cx.multiply_by(#place, #operand) },
            _ => quote! { cx.divide_by(#place, #operand) },
        }
    }

    fn update(&mut self, place: &Expr, current: LocalId, value: &Expr) -> TokenStream {
        let (place, current, value) =
            (self.destination(place), self.local(current), self.any(value));
        if let Place::Variable(_) = place {
            return quote! { #current.bind(cx.current(#place)?); cx.update(#value, #place)?; };
        }
        let place = place.path();
        quote! {
            let place = #place;
            #current.bind(cx.current(place.clone())?);
            cx.update(#value, place)?;
        }
    }
}

fn nesting(nesting: Nesting) -> TokenStream {
    match nesting {
        Nesting::Nested => quote! { Nesting::Nested },
        Nesting::ItemByItem => quote! { Nesting::ItemByItem },
    }
}
