//! Statements and blocks. Each function also says whether its code always returns, since Rust warns
//! of whatever follows that.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::vu::ast::{
    Arm, Binary, Clause, Command, Expression, Piece, Statement, StatementKind, Unary, VariableId,
    Way,
};

use super::function::{Function, Storage};
use crate::print::{blank_line, quoted_clause};

/// rustc's time grows faster than a function does, so a longer block is cut into closures.
const LONGEST_BLOCK: usize = 150;
/// `else if` nests, for syn and for rustc, so a longer chain is written flat.
const LONGEST_CHAIN: usize = 30;

/// How many statements it stands for.
fn weight(statement: &Statement) -> usize {
    let all = |statements: &[Statement]| statements.iter().map(weight).sum::<usize>();
    match &statement.kind {
        StatementKind::Nothing => 0,
        StatementKind::If { arms, otherwise } => {
            arms.iter().map(|arm| 1 + all(&arm.body)).sum::<usize>() + all(otherwise)
        }
        StatementKind::While(_, body)
        | StatementKind::For(.., body)
        | StatementKind::ForEach(.., body) => 1 + all(body),
        _ => 1,
    }
}

impl Function<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> (TokenStream, bool) {
        let weights = Vec::from_iter(statements.iter().map(weight));
        if weights.iter().sum::<usize>() - weights.iter().max().unwrap_or(&0) <= LONGEST_BLOCK {
            return self.run_of(statements);
        }
        let (mut code, mut start) = (TokenStream::new(), 0);
        while start < statements.len() {
            let mut room = LONGEST_BLOCK / 2;
            let fits =
                |weight: &&usize| room.checked_sub(**weight).map(|left| room = left).is_some();
            let end = start + weights[start..].iter().take_while(fits).count().max(1);
            code.extend([self.part(&statements[start..end]), blank_line()]);
            start = end;
        }
        (code, false)
    }

    fn part(&mut self, statements: &[Statement]) -> TokenStream {
        let was_in_part = std::mem::replace(&mut self.is_in_part, true);
        let (code, returns) = self.run_of(statements);
        self.is_in_part = was_in_part;
        let end = (!returns).then(|| quote! { Ok(None) });
        let call = quote! { part(&mut || { #code #end })? };
        if self.body.returns.is_empty() {
            return quote! { #call; };
        }
        let leave = self.leave(quote! { returned });
        quote! { if let Some(returned) = #call { #leave } }
    }

    fn run_of(&mut self, statements: &[Statement]) -> (TokenStream, bool) {
        let (mut code, mut has_returned) = (TokenStream::new(), false);
        for statement in statements {
            code.extend(self.heading(statement.clause));
            if !has_returned {
                code.extend(
                    self.begin(statement.clause, !matches!(statement.kind, StatementKind::Nothing)),
                );
                let (own, returns) = self.statement(statement);
                code.extend(own);
                has_returned = returns;
            }
        }
        (code, has_returned)
    }

    /// The script's comments and the clause itself, as comments.
    pub(super) fn heading(&self, clause: Clause) -> TokenStream {
        quoted_clause(self.source.slice(clause.remarks), self.source.slice(clause.span))
    }

    /// Makes the clause's line the one to note, and traces it where the script may ask for that.
    fn begin(&mut self, clause: Clause, is_traced: bool) -> Option<TokenStream> {
        const LONGEST_TRACE: usize = 200;
        let line = self.source.line(clause.span);
        self.line = Some(line);
        (self.program.is_tracing && is_traced).then(|| {
            let text = self.source.slice(clause.span).lines().next().unwrap_or_default();
            let (line, text) =
                (Literal::u32_unsuffixed(line), &text[..text.floor_char_boundary(LONGEST_TRACE)]);
            quote! { cx.step(#line, #text); }
        })
    }

    fn statement(&mut self, statement: &Statement) -> (TokenStream, bool) {
        let line = Literal::u32_unsuffixed(self.source.line(statement.clause.span));
        let checkpoint = quote! { cx.at(#line).checkpoint()?; };
        let code = match &statement.kind {
            StatementKind::Nothing => TokenStream::new(),
            StatementKind::Assign(id, value) => self.assign(*id, value),
            StatementKind::Evaluate(value) => {
                let value = self.value(value);
                quote! { #value; }
            }
            StatementKind::Print { values, ends_line } => {
                let (cx, method) =
                    (self.cx(), format_ident!("{}", if *ends_line { "println" } else { "print" }));
                let values = Vec::from_iter(values.iter().map(|value| self.reference(value)));
                quote! { #cx.#method(&[#(#values),*])?; }
            }
            StatementKind::Command(command) => self.command(command),
            StatementKind::If { arms, otherwise } => return self.conditional(arms, otherwise),
            StatementKind::While(condition, body) => {
                let (condition, body) = (self.condition(condition), self.block(body).0);
                quote! { while #condition { #checkpoint #body } }
            }
            StatementKind::For(id, bounds, body) => {
                let (cx, bounds) =
                    (self.cx(), bounds.each_ref().map(|bound| self.reference(bound)));
                let (start, at) =
                    (self.store(*id, quote! { start }), self.reference(&Expression::Variable(*id)));
                let (body, returns) = self.block(body);
                let place = self.place(*id);
                let advance = (!returns)
                    .then(|| quote! { if !cx.at(#line).advance(#place, count) { break; } });
                quote! {
                    if let Some((start, count)) = #cx.count(#(#bounds),*) {
                        #start
                        while count.includes(#at) { #checkpoint #body #advance }
                    }
                }
            }
            StatementKind::ForEach(id, list, body) => {
                let (list, take) = (self.receiver(list), self.store(*id, quote! { element }));
                let body = self.block(body).0;
                quote! { for element in #list.elements() { #checkpoint #take #body } }
            }
            StatementKind::Return(value) => {
                let value = self.value(value.as_ref().unwrap_or(&Expression::Undefined));
                return (self.leave(value), true);
            }
            StatementKind::Exit => quote! { cx.exit()?; },
        };
        (code, false)
    }

    fn leave(&self, value: TokenStream) -> TokenStream {
        match (self.is_in_part, self.is_task) {
            (true, _) => quote! { return Ok(Some(#value)); },
            (false, true) => quote! { return Ok(#value); },
            (false, false) => quote! { return cx.hand_back(&#value); },
        }
    }

    fn conditional(&mut self, arms: &[Arm], otherwise: &[Statement]) -> (TokenStream, bool) {
        let (is_flat, mut all_return) = (arms.len() > LONGEST_CHAIN, true);
        let mut branches = Vec::new();
        for (index, arm) in arms.iter().enumerate() {
            self.begin(arm.clause, false);
            let heading = (index > 0).then(|| self.heading(arm.clause));
            let (condition, (body, returns)) =
                (self.condition(&arm.condition), self.block(&arm.body));
            let done = (is_flat && !returns).then(|| quote! { break 'chosen; });
            branches.push(quote! { if #condition { #heading #body #done } });
            all_return &= returns;
        }
        let (rest, returns) = self.block(otherwise);
        let code = match (is_flat, otherwise) {
            (true, _) if all_return => quote! { #(#branches)* #rest },
            (true, _) => quote! { 'chosen: { #(#branches)* #rest } },
            (false, []) => quote! { #(#branches)else* },
            (false, _) => quote! { #(#branches)else* else { #rest } },
        };
        (code, all_return && returns)
    }

    pub(super) fn assign(&mut self, id: VariableId, value: &Expression) -> TokenStream {
        let is_same = |it: &Expression| matches!(it, Expression::Variable(other) if *other == id);
        let may_use_it = |it: &Expression| match it {
            Expression::Text(_, pieces) => pieces.contains(&Piece::Variable(id)),
            Expression::Call(..)
            | Expression::System(..)
            | Expression::Unary(Unary::Match | Unary::Collect, _) => {
                matches!(self.storage[id], Storage::Shared(_))
            }
            _ => is_same(it),
        };
        if let Expression::Binary(Binary::Add, operands) = value
            && is_same(&operands[0])
            && !operands[1].contains(&may_use_it)
        {
            let cx = self.cx();
            let (method, added) = match &operands[1] {
                Expression::List(items) if let [only] = &items[..] => {
                    (quote! { push }, self.value(only))
                }
                added => (quote! { add_to }, self.reference(added)),
            };
            let place = self.place(id);
            return quote! { #cx.#method(#place, #added); };
        }
        let value = self.value(value);
        self.store(id, value)
    }

    fn store(&mut self, id: VariableId, value: TokenStream) -> TokenStream {
        match &self.storage[id] {
            Storage::Plain(local) => {
                self.changed.insert(id);
                quote! { #local = #value; }
            }
            Storage::Shared(variable) => quote! { #variable.set(#value); },
        }
    }

    /// The variable as a `&mut Value`.
    fn place(&mut self, id: VariableId) -> TokenStream {
        match &self.storage[id] {
            Storage::Plain(local) => {
                self.changed.insert(id);
                quote! { &mut #local }
            }
            Storage::Shared(variable) => quote! { &mut #variable.edit() },
        }
    }

    fn command(&mut self, command: &Command) -> TokenStream {
        let cx = self.cx();
        let (method, arguments) = match command {
            Command::Select { object, by_key: None } => ("select", vec![self.sought(object)]),
            Command::Select { object, by_key: Some(by_key) } => {
                ("select_item", vec![self.sought(object), self.reference(by_key)])
            }
            Command::Drag(window, way) => ("drag", vec![self.sought(window), self.way(way)]),
            Command::Size { window, width, height } => (
                "size",
                vec![
                    self.sought(window),
                    self.optional(width.as_ref()),
                    self.optional(height.as_ref()),
                ],
            ),
            Command::SizeBy(window, change) => {
                ("size_by", vec![self.sought(window), self.reference(change)])
            }
            Command::Close(window) => ("close", vec![self.sought(window)]),
            Command::Zoom(window) => ("zoom", vec![self.sought(window)]),
            Command::Scroll(bar, way) => ("scroll", vec![self.sought(bar), self.way(way)]),
            Command::Type(keys) => ("type_keys", vec![self.reference(keys)]),
            Command::PressKey(keys) => ("press_key", vec![self.reference(keys)]),
            Command::ReleaseKey(keys) => ("release_key", vec![self.reference(keys)]),
            Command::Move(way) => ("move_mouse", vec![self.way(way)]),
            Command::Click => ("click", Vec::new()),
            Command::DoubleClick => ("double_click", Vec::new()),
            Command::PressMouse => ("press_mouse", Vec::new()),
            Command::ReleaseMouse => ("release_mouse", Vec::new()),
        };
        self.program.needs.borrow_mut().desktop = true;
        let method = format_ident!("{method}");
        quote! { #cx.#method(#(#arguments),*)?; }
    }

    fn way(&mut self, way: &Way) -> TokenStream {
        let (name, pair) = match way {
            Way::Absolute(pair) => (quote! { Absolute }, self.reference(pair)),
            Way::Relative(pair) => (quote! { Relative }, self.reference(pair)),
        };
        quote! { #name(#pair) }
    }
}
