//! Expressions. Operands stand in the order in which the evaluator takes them.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::sensetalk::ast::{
    Access, Arithmetic, ChunkKind, Comparison, Constant, Each, Expr, Gather, Logic, Name, Property,
    Relation,
};
use reenact_syntax::sensetalk::builtins;

use super::code::{Binding, Code, Type};
use super::function::Writer;
use super::place::setting;

/// How many values one array expression holds.
pub(super) const LONGEST_ARRAY: usize = 100;

impl Writer<'_> {
    /// For a parameter that takes any kind of value.
    pub(super) fn any(&mut self, expr: &Expr) -> Code {
        let code = self.expression(expr);
        self.loosen(code)
    }

    /// For a parameter that reads a variable by itself.
    pub(super) fn operand(&mut self, expr: &Expr) -> Code {
        match expr {
            Expr::Variable(variable) if self.plain(variable).is_none() => {
                let name = self.variable(variable);
                Code::new(Type::Value, Binding::Prefix, quote! { &#name })
            }
            _ => self.expression(expr),
        }
    }

    /// The operator reads a variable on its left only after the right side has run, so that side
    /// must not be able to change it.
    fn operands(&mut self, left: &Expr, right: &Expr) -> (Code, Code) {
        (
            if is_inert(right) { self.operand(left) } else { self.expression(left) },
            self.operand(right),
        )
    }

    pub(super) fn loosen(&self, code: Code) -> Code {
        if self.avoids_integers { code } else { code.with_integer() }
    }

    pub(super) fn condition(&mut self, expr: &Expr) -> Code {
        match self.any(expr) {
            code if code.ty == Type::Logical => code,
            code => Code::call(Type::Logical, quote! { cx.truth(#code) }),
        }
    }

    pub(super) fn name(&mut self, name: &Name) -> Code {
        match name {
            Name::Fixed(name) => Code::text(name),
            Name::Computed(name) => self.any(name),
        }
    }

    pub(super) fn expression(&mut self, expr: &Expr) -> Code {
        let value = |tokens| Code::call(Type::Value, tokens);
        match expr {
            Expr::Number(number) => Code::number(*number),
            Expr::Text(text) => Code::text(text),
            Expr::Data(bytes) => {
                let bytes = Literal::byte_string(bytes);
                Code::primary(Type::Value, quote! { Value::data(#bytes) })
            }
            Expr::Constant(Constant::True) => Code::primary(Type::Logical, quote! { true }),
            Expr::Constant(Constant::False) => Code::primary(Type::Logical, quote! { false }),
            Expr::Constant(Constant::End) => value(quote! { cx.the(Property::EndValue) }),
            Expr::Constant(_) | Expr::Referent(_) => {
                let place = self.place(expr);
                value(quote! { cx.get(#place) })
            }
            Expr::Variable(variable) => {
                let name = self.variable(variable);
                match self.plain(variable).map(|id| self.read.insert(id.0)) {
                    Some(_) => Code::primary(Type::Number, quote! { #name }),
                    None => value(quote! { #name.get() }),
                }
            }
            Expr::Setting(name) => match builtins::Property::named(name).map(setting) {
                Some(property) => value(quote! { cx.the(#property) }),
                None => self.function_without_arguments(name),
            },
            Expr::List(items) => {
                let items = self.array(items);
                Code::primary(Type::Value, quote! { Value::list(#items) })
            }
            Expr::PropertyList(entries) if let Some(keys) = plain_keys(entries) => {
                let values = entries.iter().map(|(_, value)| self.any(value).item());
                Code::primary(Type::Value, quote! { Value::props([#((#keys, #values)),*]) })
            }
            Expr::PropertyList(entries) => {
                let entries =
                    self.array_of(entries.len() * 2, &mut |writer, at| match &entries[at / 2] {
                        (key, _) if at % 2 == 0 => writer.name(key).item(),
                        (_, value) => writer.any(value).item(),
                    });
                value(quote! { cx.property_list(&#entries) })
            }
            Expr::Range { from, to, step } => {
                let (from, to) = (self.any(from), self.any(to));
                match step.as_ref().map(|step| self.any(step)) {
                    Some(step) => value(quote! { cx.range_by(#from, #to, #step) }),
                    None => value(quote! { cx.range(#from, #to) }),
                }
            }
            Expr::Negate(operand) => negation(self.operand(operand)),
            Expr::Not(operand) => {
                let operand = self.condition(operand).operand(Binding::Prefix);
                Code::new(Type::Logical, Binding::Prefix, quote! { !#operand })
            }
            Expr::Arithmetic(operator, left, right) => {
                let (left, right) = self.operands(left, right);
                self.arithmetic(*operator, left, right)
            }
            Expr::Concat(parts) if let [Expr::Text(text)] = &**parts => Code::text(text),
            Expr::Concat(parts) => {
                let parts = self.array(parts);
                value(quote! { cx.concat(&#parts) })
            }
            Expr::Compare(comparison) => self.comparison(comparison),
            Expr::Logic(logic, left, right) => self.logic(*logic, left, right),
            Expr::Choice { condition, then, otherwise } => self.choice(condition, then, otherwise),
            Expr::Chunk(chunk)
                if let Some((position, list)) = self.chunk_of_variable(ChunkKind::Item, chunk) =>
            {
                value(quote! { cx.item(#position, &#list) })
            }
            Expr::Chunk(chunk)
                if let Some((position, text)) = self.chunk_of_variable(ChunkKind::Word, chunk) =>
            {
                value(quote! { cx.word(#position, &#text) })
            }
            Expr::Chunk(chunk) => {
                let (selected, source) = (self.chunk(chunk), self.any(&chunk.source));
                value(quote! { cx.chunk(#selected, #source) })
            }
            Expr::Count { unit, source }
                if let Some(list) = self.divided_variable(ChunkKind::Item, unit, source) =>
            {
                Code::call(Type::Number, quote! { cx.count_items(&#list) })
            }
            Expr::Count { unit, source } => {
                let (chunks, source) = (self.chunks(unit), self.any(source));
                Code::call(Type::Number, quote! { cx.count(#chunks, #source) })
            }
            Expr::Property(property) => value(self.property(property)),
            Expr::Call(call) => self.function(call),
            Expr::Operation(operation) => {
                let call = self.operation(operation);
                let row = builtins::find(builtins::Kind::Operation, operation.name);
                // Only the library's operations may stand for a container.
                value(if row.is_some_and(|it| it.is_of_library()) {
                    quote! { cx.resolve(#call?) }
                } else {
                    call
                })
            }
            Expr::Each(each) => self.each(each),
            Expr::With { local, value, body } => {
                let (local, value, body) =
                    (self.local(*local), self.any(value), self.expression(body));
                Code::new(body.ty, Binding::Block, quote! {{ #local.bind(#value); #body }})
            }
            Expr::Reference(place) => {
                let place = self.place(place);
                value(quote! { cx.reference(#place) })
            }
            Expr::IsReference(place) => {
                let place = self.subject(place);
                Code::call(Type::Logical, quote! { cx.is_reference(#place) })
            }
            Expr::Exists(place) => self.exists(place),
        }
    }

    /// An array of values, or a `Vec` where that would be too long.
    pub(super) fn array(&mut self, items: &[Expr]) -> TokenStream {
        self.array_of(items.len(), &mut |writer, at| writer.any(&items[at]).item())
    }

    pub(super) fn array_of(
        &mut self,
        len: usize,
        item: &mut dyn FnMut(&mut Self, usize) -> TokenStream,
    ) -> TokenStream {
        let avoided = self.avoids_integers;
        self.avoids_integers |= len > LONGEST_ARRAY / 4;
        let items: Vec<_> = (0..len).map(|at| item(self, at)).collect();
        self.avoids_integers = avoided;
        if len <= LONGEST_ARRAY {
            return quote! { [#(#items),*] };
        }
        let parts =
            items.chunks(LONGEST_ARRAY).map(|part| quote! { &|| Ok(Vec::from([#(#part),*])) });
        quote! { cx.gather(&[#(#parts),*])? }
    }

    pub(super) fn arithmetic(&self, operator: Arithmetic, left: Code, right: Code) -> Code {
        let name = format_ident!(
            "{}",
            match operator {
                Arithmetic::Add => "add",
                Arithmetic::Subtract => "subtract",
                Arithmetic::Multiply => "multiply",
                Arithmetic::Divide => "divide",
                Arithmetic::Power => "power",
                Arithmetic::Div => "quotient",
                Arithmetic::Rem => "remainder",
                Arithmetic::Mod => "modulo",
            }
        );
        if (left.ty, right.ty) != (Type::Number, Type::Number) {
            let (left, right) = (self.loosen(left), self.loosen(right));
            return Code::call(Type::Quantity, quote! { cx.#name(#left, #right) });
        }
        let (symbol, binding, tighter) = match operator {
            Arithmetic::Add => (quote! { + }, Binding::Sum, Binding::Product),
            Arithmetic::Subtract => (quote! { - }, Binding::Sum, Binding::Product),
            Arithmetic::Multiply => (quote! { * }, Binding::Product, Binding::Prefix),
            Arithmetic::Divide if right.constant.is_some_and(|divisor| divisor != 0.0) => {
                (quote! { / }, Binding::Product, Binding::Prefix)
            }
            _ => return Code::primary(Type::Number, quote! { math::#name(#left, #right) }),
        };
        let (left, right) = (left.operand(binding), right.operand(tighter));
        Code::new(Type::Number, binding, quote! { #left #symbol #right })
    }

    fn comparison(&mut self, comparison: &Comparison) -> Code {
        let Comparison { relation, left, right, case_sensitive, as_text } = comparison;
        let (left, right) = match case_sensitive.is_none() && !as_text {
            true => self.operands(left, right),
            false => (self.expression(left), self.expression(right)),
        };
        let (name, orders) = match relation {
            Relation::Equal => ("equal", true),
            Relation::Less => ("less", true),
            Relation::LessOrEqual => ("at_most", true),
            Relation::Greater => ("greater", true),
            Relation::GreaterOrEqual => ("at_least", true),
            Relation::Contains => ("contains", false),
            Relation::IsIn => ("is_in", false),
            Relation::BeginsWith => ("begins_with", false),
            Relation::EndsWith => ("ends_with", false),
            Relation::Matches => ("matches", false),
        };
        let name = format_ident!("{name}");
        if orders && !as_text && (left.ty, right.ty) == (Type::Number, Type::Number) {
            return Code::primary(Type::Logical, quote! { math::#name(#left, #right) });
        }
        let (left, right) = (self.loosen(left), self.loosen(right));
        if case_sensitive.is_none() && !as_text {
            return Code::call(Type::Logical, quote! { cx.#name(#left, #right) });
        }
        let (case, textually) = (case_sensitive.iter(), as_text.then(|| quote! { .textually() }));
        let relation = format_ident!("{}", format!("{relation:?}"));
        let comparer = quote! { cx.comparing() #(.case_sensitive(#case))* #textually };
        Code::call(Type::Logical, quote! { #comparer.holds(#left, Relation::#relation, #right) })
    }

    fn logic(&mut self, logic: Logic, left: &Expr, right: &Expr) -> Code {
        let is_chain = matches!(left, Expr::Logic(inner, ..) if *inner == logic);
        let left =
            self.condition(left).operand(if is_chain { Binding::Logic } else { Binding::Prefix });
        let right = self.condition(right).operand(Binding::Prefix);
        let symbol = match logic {
            Logic::And => quote! { & },
            Logic::Or => quote! { | },
            Logic::AndIf => quote! { && },
            Logic::OrIf => quote! { || },
        };
        Code::new(Type::Logical, Binding::Logic, quote! { #left #symbol #right })
    }

    fn choice(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) -> Code {
        let (condition, then) = (self.condition(condition), self.expression(then));
        let (ty, then, otherwise) = match self.expression(otherwise) {
            otherwise if otherwise.ty == then.ty => {
                (then.ty, quote! { #then }, quote! { #otherwise })
            }
            otherwise => (Type::Value, then.value(), otherwise.value()),
        };
        Code::new(ty, Binding::Block, quote! { if #condition { #then } else { #otherwise } })
    }

    fn property(&mut self, property: &Property) -> TokenStream {
        let (object, name) = (self.subject(&property.object), self.name(&property.name));
        if !property.arguments.is_empty() && property.access != Access::Direct {
            let arguments = self.array(&property.arguments);
            return match property.access {
                Access::Unified => quote! { cx.member_with(#object, #name, &#arguments) },
                _ => quote! { cx.property_with(#object, #name, &#arguments) },
            };
        }
        match (property.access, super::place::accessor(property)) {
            (Access::Direct, _) => {
                let object = object.receiver();
                quote! { cx.get(#object.direct(#name)) }
            }
            (_, accessor) => quote! { cx.#accessor(#object, #name) },
        }
    }

    fn exists(&mut self, place: &Expr) -> Code {
        if let Expr::Property(property) = place {
            let (object, name) = (self.any(&property.object), self.name(&property.name));
            return Code::call(Type::Logical, quote! { cx.has_property(#object, #name) });
        }
        let variable = self.place(place);
        Code::primary(Type::Logical, quote! { cx.is_assigned(#variable) })
    }

    fn each(&mut self, each: &Each) -> Code {
        let (element, chunks) = (self.local(each.element), self.chunks(&each.unit));
        let (source, pass) = (self.series(&each.source), self.pass(each.index));
        let filter = each.filter.as_ref().map(|filter| self.condition(filter));
        let passes = quote! { for pass in cx.each(&#element, #chunks, #source)? };
        if each.gather == Gather::List {
            let result = self.any(&each.result).value();
            let keep = quote! { found.push(#result); };
            let keep = filter.map_or(keep.clone(), |filter| quote! { if #filter { #keep } });
            let block =
                quote! {{ let mut found = Vec::new(); #passes { #pass #keep } Value::list(found) }};
            return Code::new(Type::Value, Binding::Block, block);
        }
        let (usual, other) = (each.gather == Gather::All, each.gather == Gather::Any);
        let filter = filter.map(|filter| filter.operand(Binding::Prefix)).into_iter();
        let (not, result) = (usual.then(|| quote! { ! }), self.condition(&each.result));
        let result = result.operand(if usual || each.filter.is_some() {
            Binding::Prefix
        } else {
            Binding::Block
        });
        let settle = quote! { if #(#filter &&)* #not #result { holds = #other; break; } };
        let block = quote! {{ let mut holds = #usual; #passes { #pass #settle } holds }};
        Code::new(Type::Logical, Binding::Block, block)
    }
}

/// The keys of a short property list, if they are spelt out, differ, and cannot name helpers.
fn plain_keys(entries: &[(Name, Expr)]) -> Option<Vec<&str>> {
    let mut keys: Vec<&str> = Vec::new();
    for (name, _) in entries {
        let Name::Fixed(key) = name else { return None };
        let is_plain = key.is_ascii() && !key.to_ascii_lowercase().ends_with("helpers");
        let is_new = !keys.iter().any(|known| known.eq_ignore_ascii_case(key));
        (is_plain && is_new && keys.len() < LONGEST_ARRAY / 8).then_some(())?;
        keys.push(key);
    }
    Some(keys)
}

fn negation(operand: Code) -> Code {
    match (operand.constant, operand.ty) {
        (Some(number), _) if number != 0.0 => Code::number(-number),
        (_, Type::Number) => {
            let operand = operand.operand(Binding::Primary);
            Code::new(Type::Number, Binding::Prefix, quote! { -#operand })
        }
        _ => Code::call(Type::Quantity, quote! { cx.negate(#operand) }),
    }
}

fn is_inert(expr: &Expr) -> bool {
    match expr {
        Expr::Number(_) | Expr::Text(_) | Expr::Variable(_) => true,
        Expr::Negate(operand) => is_inert(operand),
        Expr::Arithmetic(_, left, right) => is_inert(left) && is_inert(right),
        _ => false,
    }
}
