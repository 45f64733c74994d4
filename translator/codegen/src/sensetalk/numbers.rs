//! Which locals hold a number whenever they are read, and so can be a plain `f64`.

use reenact_syntax::sensetalk::ast::{
    Expr, Handler, Local, LocalId, Loop, Placement, Statement, StatementKind, Store, Variable,
};

use super::walk;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    /// A `Var`, which holds anything.
    Dynamic,
    Number,
    /// A number that only `repeat with` sets, so that it can belong to the loop.
    Counter,
}

/// By `LocalId`.
pub(super) fn storage(handler: &Handler) -> Vec<Storage> {
    let may_be_plain = |id, local: &Local| {
        let is_parameter = handler.parameters.iter().any(|it| it.local.0 == id);
        local.assigned
            && !(handler.evaluates_text || local.referenced || local.hidden || is_parameter)
    };
    let locals = handler.locals.iter().enumerate();
    let hope = |(id, it)| if may_be_plain(id, it) { Storage::Counter } else { Storage::Dynamic };
    let mut analysis = Analysis { storage: locals.map(hope).collect() };
    loop {
        let (before, mut assigned) = (analysis.storage.clone(), vec![false; handler.locals.len()]);
        for default in handler.parameters.iter().filter_map(|it| it.default.as_ref()) {
            analysis.read(default, &assigned);
        }
        analysis.block(&handler.body, &mut assigned);
        if analysis.storage == before {
            return before;
        }
    }
}

/// Whether `expr` always gives a number. The code for it then has the type `f64`.
fn is_number(expr: &Expr, storage: &[Storage]) -> bool {
    match expr {
        Expr::Number(_) | Expr::Count { .. } => true,
        Expr::Variable(Variable::Local(id)) => storage[id.0] != Storage::Dynamic,
        Expr::Negate(operand) => is_number(operand, storage),
        Expr::Arithmetic(_, a, b) | Expr::Choice { then: a, otherwise: b, .. } => {
            is_number(a, storage) && is_number(b, storage)
        }
        _ => false,
    }
}

struct Analysis {
    storage: Vec<Storage>,
}

impl Analysis {
    /// `assigned` says which locals surely hold their number, before the block and then after it.
    fn block(&mut self, block: &[Statement], assigned: &mut Vec<bool>) {
        block.iter().for_each(|statement| self.statement(statement, assigned));
    }

    fn statement(&mut self, statement: &Statement, assigned: &mut Vec<bool>) {
        use StatementKind::*;
        match &statement.kind {
            Put(Store {
                value,
                placement: Placement::Into,
                place: Expr::Variable(variable),
                ..
            })
            | Calculate { place: Expr::Variable(variable), operand: value, .. }
            | Bind { variable, value } => {
                self.read(value, assigned);
                let Variable::Local(id) = variable else { return };
                let starts_unassigned =
                    matches!(statement.kind, Calculate { .. }) && !assigned[id.0];
                self.storage[id.0] = match self.storage[id.0] {
                    Storage::Dynamic => Storage::Dynamic,
                    _ if starts_unassigned || !is_number(value, &self.storage) => Storage::Dynamic,
                    _ => Storage::Number,
                };
                assigned[id.0] = true;
            }
            If { arms, otherwise } => {
                arms.iter().for_each(|arm| self.read(&arm.condition, assigned));
                let before = assigned.clone();
                self.block(otherwise, assigned);
                for arm in arms {
                    self.branch(&arm.body, before.clone(), assigned);
                }
            }
            Repeat { kind, index, body } => self.repeat(statement, kind, *index, body, assigned),
            Try { body, exception, recovery } => {
                exception.iter().for_each(|variable| self.give_up_variable(variable));
                let mut interrupted = assigned.clone();
                forget_counters(body, &mut interrupted);
                self.block(body, assigned);
                self.branch(recovery, interrupted.clone(), assigned);
                // rustc does not see that a `try` always leaves, so what follows it is still written.
                if !assigned.contains(&false) {
                    *assigned = interrupted;
                }
            }
            Return(_) | ExitRepeat | NextRepeat => {
                walk::operands(statement).into_iter().for_each(|it| self.read(it, assigned));
                assigned.fill(true);
            }
            other => {
                walk::operands(statement).into_iter().for_each(|it| self.read(it, assigned));
                match other {
                    Put(Store { place, .. }) | Insert(Store { place, .. }) => self.give_up(place),
                    Calculate { place, .. } | Update { place, .. } | Delete(place) => {
                        self.give_up(place);
                    }
                    Destructure { targets, .. } => {
                        targets.iter().flatten().for_each(|it| self.give_up(it));
                    }
                    Forget(variable) => self.give_up_variable(variable),
                    _ => {}
                }
            }
        }
    }

    /// Follows one more way to the point where `joined` holds.
    fn branch(&mut self, block: &[Statement], mut assigned: Vec<bool>, joined: &mut [bool]) {
        self.block(block, &mut assigned);
        joined.iter_mut().zip(assigned).for_each(|(joined, here)| *joined &= here);
    }

    fn repeat(
        &mut self,
        statement: &Statement,
        kind: &Loop,
        index: Option<LocalId>,
        body: &[Statement],
        assigned: &mut [bool],
    ) {
        let is_tested_again = matches!(kind, Loop::While { .. });
        if is_tested_again {
            forget_counters(body, assigned);
        }
        walk::operands(statement).into_iter().for_each(|it| self.read(it, assigned));
        forget_counters(std::slice::from_ref(statement), assigned);
        index.inspect(|index| self.storage[index.0] = Storage::Dynamic);
        let mut inside = assigned.to_vec();
        match kind {
            Loop::Count { variable: counter @ Variable::Local(id), .. } => {
                inside[id.0] = true;
                // A body that changes the counter changes the course of the loop.
                walk::statements(body, &mut |inner| {
                    if stored_variable(inner) == Some(counter) {
                        self.give_up_variable(counter);
                    }
                });
            }
            Loop::Each { variable, source, by_reference, .. } => {
                self.give_up_variable(variable);
                by_reference.then(|| self.give_up(source));
            }
            _ => {}
        }
        self.block(body, &mut inside);
    }

    fn read(&mut self, expr: &Expr, assigned: &[bool]) {
        walk::within(expr, &mut |part| match part {
            Expr::Variable(variable @ Variable::Local(id)) if !assigned[id.0] => {
                self.give_up_variable(variable);
            }
            Expr::Exists(place) | Expr::Referent(place) | Expr::Reference(place) => {
                self.give_up(place);
            }
            _ => {}
        });
    }

    /// Marks the variable in which `place` lies.
    fn give_up(&mut self, place: &Expr) {
        match place {
            Expr::Variable(variable) => self.give_up_variable(variable),
            Expr::Chunk(chunk) => self.give_up(&chunk.source),
            Expr::Property(property) => self.give_up(&property.object),
            Expr::Choice { then, otherwise, .. } => {
                [then, otherwise].into_iter().for_each(|it| self.give_up(it));
            }
            _ => {}
        }
    }

    fn give_up_variable(&mut self, variable: &Variable) {
        if let Variable::Local(id) = variable {
            self.storage[id.0] = Storage::Dynamic;
        }
    }
}

fn stored_variable(statement: &Statement) -> Option<&Variable> {
    match &statement.kind {
        StatementKind::Put(Store { place: Expr::Variable(variable), .. })
        | StatementKind::Calculate { place: Expr::Variable(variable), .. }
        | StatementKind::Bind { variable, .. }
        | StatementKind::Repeat { kind: Loop::Count { variable, .. }, .. } => Some(variable),
        _ => None,
    }
}

/// The counters of the loops in `block`.
fn counters(block: &[Statement]) -> Vec<LocalId> {
    let mut counters = Vec::new();
    walk::statements(block, &mut |statement| {
        if let StatementKind::Repeat {
            kind: Loop::Count { variable: Variable::Local(id), .. },
            ..
        } = statement.kind
        {
            counters.push(id);
        }
    });
    counters
}

/// A plain counter is not kept up outside its loop's passes, so reading it there must not be plain.
fn forget_counters(block: &[Statement], assigned: &mut [bool]) {
    counters(block).into_iter().for_each(|id| assigned[id.0] = false);
}
