//! Visiting every statement and expression of the core form.

use reenact_syntax::sensetalk::ast::{
    Block, Call, Expr, Handler, Loop, Name, Selection, Statement, StatementKind, Unit,
};

/// Every statement of `block`, at any depth.
pub(super) fn statements<'a>(block: &'a [Statement], visit: &mut dyn FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        blocks(statement).into_iter().for_each(|inner| statements(inner, visit));
    }
}

pub(super) fn count(block: &[Statement]) -> usize {
    let mut count = 0;
    statements(block, &mut |it| count += 1 + blocks(it).len() / 2);
    count
}

/// Every expression of `handler`, at any depth.
pub(super) fn expressions<'a>(handler: &'a Handler, visit: &mut dyn FnMut(&'a Expr)) {
    let defaults = handler.parameters.iter().filter_map(|parameter| parameter.default.as_ref());
    defaults.for_each(|default| within(default, visit));
    statements(&handler.body, &mut |statement| {
        operands(statement).into_iter().for_each(|operand| within(operand, visit));
    });
}

/// `expr` and every expression inside it.
pub(super) fn within<'a>(expr: &'a Expr, visit: &mut dyn FnMut(&'a Expr)) {
    visit(expr);
    parts(expr).into_iter().for_each(|part| within(part, visit));
}

fn blocks(statement: &Statement) -> Vec<&Block> {
    match &statement.kind {
        StatementKind::If { arms, otherwise } => {
            arms.iter().map(|arm| &arm.body).chain([otherwise]).collect()
        }
        StatementKind::Repeat { body, .. } => vec![body],
        StatementKind::Try { body, recovery, .. } => vec![body, recovery],
        _ => Vec::new(),
    }
}

/// The statement's own expressions, without those of its blocks.
pub(super) fn operands(statement: &Statement) -> Vec<&Expr> {
    use StatementKind::*;
    match &statement.kind {
        Display(values) => values.iter().collect(),
        Put(store) | Insert(store) => vec![&store.value, &store.place],
        Destructure { value, targets, .. } => targets.iter().flatten().chain([value]).collect(),
        Bind { value, .. } | Delete(value) | Evaluate(value) | Do(value) => vec![value],
        Calculate { place, operand: value, .. } | Update { place, value, .. } => vec![place, value],
        Command(call) => call_parts(call),
        Perform(operation) => operation.operands.iter().collect(),
        If { arms, .. } => arms.iter().map(|arm| &arm.condition).collect(),
        Repeat { kind, .. } => match kind {
            Loop::Forever => Vec::new(),
            Loop::Times(value) | Loop::While { condition: value, .. } => vec![value],
            Loop::Count { from, to, step, .. } => [from, to].into_iter().chain(step).collect(),
            Loop::Each { unit, source, .. } => delimiter(unit).chain([source]).collect(),
        },
        Return(value) => value.iter().collect(),
        Send { message, arguments, receiver } => {
            [message].into_iter().chain(&arguments.values).chain(receiver).collect()
        }
        Pass(pass) => pass.original_to.iter().collect(),
        Forget(_) | ExitRepeat | NextRepeat | ExitAll | Try { .. } => Vec::new(),
    }
}

fn parts(expr: &Expr) -> Vec<&Expr> {
    use Expr::*;
    match expr {
        Number(_) | Text(_) | Data(_) | Constant(_) | Variable(_) | Setting(_) => Vec::new(),
        List(items) | Concat(items) => items.iter().collect(),
        PropertyList(entries) => {
            entries.iter().flat_map(|(key, value)| computed(key).chain([value])).collect()
        }
        Range { from, to, step } => [&**from, to].into_iter().chain(step.as_deref()).collect(),
        Negate(one) | Not(one) | Reference(one) | Referent(one) | IsReference(one)
        | Exists(one) => {
            vec![one]
        }
        Arithmetic(_, left, right)
        | Logic(_, left, right)
        | With { value: left, body: right, .. } => {
            vec![left, right]
        }
        Compare(comparison) => vec![&comparison.left, &comparison.right],
        Choice { condition, then, otherwise } => vec![condition, then, otherwise],
        Chunk(chunk) => {
            let positions = match &chunk.selection {
                Selection::One(one) | Selection::First(one) | Selection::Last(one) => vec![one],
                Selection::Range(first, last) => vec![first, last],
            };
            delimiter(&chunk.unit).chain(positions).chain([&chunk.source]).collect()
        }
        Count { unit, source } => delimiter(unit).chain([&**source]).collect(),
        Property(it) => computed(&it.name).chain([&it.object]).chain(&it.arguments).collect(),
        Call(call) => call_parts(call),
        Operation(operation) => operation.operands.iter().collect(),
        Each(each) => {
            delimiter(&each.unit).chain([&each.source, &each.result]).chain(&each.filter).collect()
        }
    }
}

fn call_parts(call: &Call) -> Vec<&Expr> {
    call.receiver.iter().chain(computed(&call.name)).chain(&call.arguments.values).collect()
}

fn computed(name: &Name) -> impl Iterator<Item = &Expr> {
    match name {
        Name::Computed(name) => Some(&**name),
        Name::Fixed(_) => None,
    }
    .into_iter()
}

fn delimiter(unit: &Unit) -> impl Iterator<Item = &Expr> {
    unit.delimiter.as_deref().into_iter()
}
