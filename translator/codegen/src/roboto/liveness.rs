//! Finds values that a script stores and never reads. They are legal, but rustc warns of them.

use std::collections::{BTreeSet, HashMap};

use reenact_syntax::roboto::checked::{
    Block, Body, Expression, ExpressionKind, StatementKind, VariableId,
};

use super::usage::Usage;

/// It may say yes where rustc would not warn, but never the other way round.
pub(super) fn has_dead_store(body: &Body<'_>, parameter_count: usize, usages: &[Usage]) -> bool {
    let mut pass = Pass { usages, loop_heads: HashMap::new(), has_grown: true, found: false };
    while std::mem::take(&mut pass.has_grown) {
        pass.found = false;
        let mut live = Live::new();
        pass.block(&body.statements, &mut live);
        (0..parameter_count).for_each(|id| pass.store(id, &mut live));
    }
    pass.found
}

/// The variables whose present values may yet be read.
type Live = BTreeSet<VariableId>;

/// A walk from the end of a body to its start.
struct Pass<'a> {
    usages: &'a [Usage],
    /// What was live at the top of each loop in earlier passes, by its line.
    loop_heads: HashMap<u32, Live>,
    has_grown: bool,
    found: bool,
}

impl Pass<'_> {
    fn block(&mut self, block: &Block<'_>, live: &mut Live) {
        for statement in block.iter().rev() {
            match &statement.kind {
                StatementKind::Assign(targets, _) => {
                    targets.iter().rev().take(1).for_each(|&last| self.store(last, live));
                    live.retain(|id| !targets.contains(id));
                }
                StatementKind::If { then, otherwise, .. } => {
                    let mut live_in_then = live.clone();
                    self.block(then, &mut live_in_then);
                    self.block(otherwise, live);
                    live.extend(live_in_then);
                }
                StatementKind::While { condition, body } => {
                    self.repeat(statement.line, body, live, |live| evaluate(condition, live));
                    continue;
                }
                StatementKind::For { range, body } => {
                    self.repeat(statement.line, body, live, |live| _ = live.insert(range.counter));
                    live.remove(&range.counter);
                }
                _ => {}
            }
            statement.expressions().into_iter().rev().for_each(|part| evaluate(part, live));
        }
    }

    fn repeat(&mut self, line: u32, body: &Block<'_>, live: &mut Live, test: impl Fn(&mut Live)) {
        let earlier = self.loop_heads.remove(&line).unwrap_or_default();
        let mut live_in_body = earlier.clone();
        self.block(body, &mut live_in_body);
        live.extend(live_in_body);
        test(live);
        self.has_grown |= *live != earlier;
        self.loop_heads.insert(line, live.clone());
    }

    fn store(&mut self, id: VariableId, live: &mut Live) {
        // A variable that is never read has a name that rustc leaves alone.
        self.found |= !live.remove(&id) && self.usages[id].is_read;
    }
}

fn evaluate(expression: &Expression, live: &mut Live) {
    let mut accesses = Vec::new();
    expression.walk(&mut |part| match part.kind {
        ExpressionKind::Variable(id) => accesses.push((id, true)),
        ExpressionKind::Assign(id, _) => accesses.push((id, false)),
        _ => {}
    });
    for (id, is_read) in accesses.into_iter().rev() {
        _ = if is_read { live.insert(id) } else { live.remove(&id) };
    }
}
