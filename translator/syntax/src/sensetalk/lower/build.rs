//! Short ways to make the nodes of the core form.

use crate::sensetalk::ast::{
    Access, Arguments, Arithmetic, Call, Chunk, ChunkKind, Comparison, Constant, Expr, LocalId,
    Name, Passing, Placement, Property, Relation, Selection, StatementKind, Store, Unit, Variable,
};

/// The entries of an operation's last operand.
pub(super) type Options = Vec<(&'static str, Expr)>;

pub(super) fn text(text: &str) -> Expr {
    Expr::Text(text.to_owned())
}

pub(super) fn truth(value: bool) -> Expr {
    Expr::Constant(if value { Constant::True } else { Constant::False })
}

pub(super) fn local(id: LocalId) -> Expr {
    Expr::Variable(Variable::Local(id))
}

pub(super) fn options(options: Options) -> Expr {
    let named = options.into_iter().map(|(key, value)| (Name::Fixed(key.to_owned()), value));
    Expr::PropertyList(named.collect())
}

pub(super) fn not(condition: Expr) -> Expr {
    Expr::Not(Box::new(condition))
}

pub(super) fn not_if(is_negated: bool, condition: Expr) -> Expr {
    if is_negated { not(condition) } else { condition }
}

pub(super) fn arithmetic(operator: Arithmetic, left: Expr, right: Expr) -> Expr {
    Expr::Arithmetic(operator, Box::new(left), Box::new(right))
}

pub(super) fn compare(left: Expr, relation: Relation, right: Expr) -> Expr {
    let comparison = Comparison { relation, left, right, case_sensitive: None, as_text: false };
    Expr::Compare(Box::new(comparison))
}

pub(super) fn with(local: LocalId, value: Expr, body: Expr) -> Expr {
    Expr::With { local, value: Box::new(value), body: Box::new(body) }
}

/// Adds to the parts of an [`Expr::Concat`], keeping it flat.
pub(super) fn append(parts: &mut Vec<Expr>, part: Expr) {
    match (parts.last_mut(), part) {
        (_, Expr::Concat(more)) => more.into_iter().for_each(|part| append(parts, part)),
        (Some(Expr::Text(last)), Expr::Text(text)) => last.push_str(&text),
        (_, part) => parts.push(part),
    }
}

pub(super) fn unit(kind: ChunkKind) -> Unit {
    Unit { kind, delimiter: None }
}

pub(super) fn chunk(selection: Selection, unit: Unit, source: Expr) -> Expr {
    Expr::Chunk(Box::new(Chunk { selection, unit, source }))
}

pub(super) fn property(object: Expr, name: Name, access: Access) -> Expr {
    Expr::Property(Box::new(Property { object, name, access, arguments: Vec::new() }))
}

pub(super) fn plain(values: Vec<Expr>) -> Arguments {
    Arguments { values, passing: Passing::Plain }
}

pub(super) fn call(receiver: Option<Expr>, name: &str, arguments: Arguments) -> Call {
    Call { receiver, name: Name::Fixed(name.to_owned()), arguments }
}

pub(super) fn function(name: &str, values: Vec<Expr>) -> Expr {
    Expr::Call(Box::new(call(None, name, plain(values))))
}

/// Whether `expr` calls the function `name`, with no receiver.
pub(super) fn calls(expr: &Expr, name: &str) -> bool {
    matches!(expr, Expr::Call(call) if call.receiver.is_none() && is_named(&call.name, name))
}

pub(super) fn is_named(name: &Name, wanted: &str) -> bool {
    matches!(name, Name::Fixed(name) if name.eq_ignore_ascii_case(wanted))
}

pub(super) fn put(value: Expr, placement: Placement, place: Expr) -> StatementKind {
    StatementKind::Put(Store { value, placement, place, nesting: None })
}

pub(super) fn bind(id: LocalId, value: Expr) -> StatementKind {
    StatementKind::Bind { variable: Variable::Local(id), value }
}
