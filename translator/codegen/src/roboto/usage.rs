//! How a body uses each of its variables, which decides how Rust declares it.

use reenact_syntax::roboto::checked::{
    Block, Body, Expression, ExpressionKind, Range, StatementKind, VariableId,
};

#[derive(Clone, Default)]
pub(super) struct Usage {
    pub(super) is_read: bool,
    pub(super) is_assigned: bool,
    /// Whether some path assigns it when it has a value already.
    pub(super) is_mutable: bool,
    /// Whether it is more than the counter of loops that Rust's own `for` can run.
    pub(super) needs_storage: bool,
    /// The line of its first assignment, if `let` can wait until there.
    pub(super) let_line: Option<u32>,
}

pub(super) fn of(body: &Body<'_>, parameter_count: usize) -> Vec<Usage> {
    let count = body.variables.len();
    let mut walk = Walk {
        usages: vec![Usage::default(); count],
        homes: vec![Nesting::default(); count],
        counting: vec![false; count],
        assigned: (0..count).map(|id| id < parameter_count).collect(),
        trail: Vec::new(),
        nesting: Nesting::default(),
    };
    walk.usages[..parameter_count].iter_mut().for_each(|usage| usage.needs_storage = true);
    walk.block(&body.statements);
    walk.usages
}

/// The step of `range`, if it is a constant that cannot take the counter past the largest int.
pub(super) fn safe_step(range: &Range) -> Option<i64> {
    match (&range.limit.kind, &range.step.kind) {
        (_, ExpressionKind::Int(1)) => Some(1),
        (ExpressionKind::Int(limit), &ExpressionKind::Int(step @ 2..=0xFFFF)) => {
            limit.checked_add(step).and(Some(step))
        }
        _ => None,
    }
}

#[derive(Clone, Copy, Default)]
struct Nesting {
    blocks: usize,
    loops: usize,
}

struct Walk {
    usages: Vec<Usage>,
    /// Where each variable is declared.
    homes: Vec<Nesting>,
    /// Whether a `for` around this point counts with it.
    counting: Vec<bool>,
    /// Whether some path to this point assigns it.
    assigned: Vec<bool>,
    /// The variables that became `assigned`, in order, so that a branch can be undone.
    trail: Vec<VariableId>,
    nesting: Nesting,
}

impl Walk {
    fn block(&mut self, block: &Block<'_>) {
        self.nesting.blocks += 1;
        for statement in block {
            let is_while = usize::from(matches!(statement.kind, StatementKind::While { .. }));
            self.nesting.loops += is_while;
            statement.expressions().into_iter().for_each(|part| self.expression(part));
            match &statement.kind {
                StatementKind::Declare(id) => self.homes[*id] = self.nesting,
                StatementKind::Assign(targets, _) => self.assignment(targets, statement.line),
                StatementKind::If { then, otherwise, .. } => self.branches(then, otherwise),
                StatementKind::While { body, .. } => self.block(body),
                StatementKind::For { range, body } => self.counted_loop(range, body),
                _ => {}
            }
            self.nesting.loops -= is_while;
        }
        self.nesting.blocks -= 1;
    }

    fn assignment(&mut self, targets: &[VariableId], line: u32) {
        for (index, &id) in targets.iter().enumerate() {
            if !self.usages[id].is_assigned && self.homes[id].blocks == self.nesting.blocks {
                self.usages[id].let_line = Some(line);
            }
            self.assign(id);
            // The next target of a chain takes its value from this one.
            self.usages[id].is_read |= index + 1 < targets.len();
        }
    }

    fn branches(&mut self, then: &Block<'_>, otherwise: &Block<'_>) {
        let trail_start = self.trail.len();
        self.block(then);
        let assigned_in_then = self.trail.split_off(trail_start);
        assigned_in_then.iter().for_each(|&id| self.assigned[id] = false);
        self.block(otherwise);
        assigned_in_then.into_iter().for_each(|id| _ = self.note_assigned(id));
    }

    fn counted_loop(&mut self, range: &Range, body: &Block<'_>) {
        let id = range.counter;
        let was_counting = std::mem::replace(&mut self.counting[id], true);
        let usage = &mut self.usages[id];
        usage.needs_storage |= was_counting || safe_step(range).is_none();
        (usage.is_read, usage.is_assigned, usage.is_mutable) = (true, true, true);
        self.nesting.loops += 1;
        self.block(body);
        self.nesting.loops -= 1;
        self.counting[id] = was_counting;
    }

    fn expression(&mut self, expression: &Expression) {
        expression.walk(&mut |part| match part.kind {
            ExpressionKind::Variable(id) => {
                self.usages[id].is_read = true;
                self.usages[id].needs_storage |= !self.counting[id];
            }
            ExpressionKind::Assign(id, _) => {
                self.assign(id);
                self.usages[id].is_read = true;
            }
            _ => {}
        });
    }

    fn assign(&mut self, id: VariableId) {
        let is_again = self.note_assigned(id) || self.nesting.loops > self.homes[id].loops;
        let usage = &mut self.usages[id];
        usage.is_mutable |= is_again;
        (usage.is_assigned, usage.needs_storage) = (true, true);
    }

    /// Gives whether it was assigned already.
    fn note_assigned(&mut self, id: VariableId) -> bool {
        let was_assigned = std::mem::replace(&mut self.assigned[id], true);
        if !was_assigned {
            self.trail.push(id);
        }
        was_assigned
    }
}
