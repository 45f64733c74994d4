//! The `where` of records, whose names are columns if the table has them.

use reenact_core::Result;
use reenact_syntax::sensetalk;
use reenact_syntax::sensetalk::ast::{self, Expr, LocalId, StatementKind, Variable};

use super::Evaluator;
use crate::Context;
use crate::exception::Fault;
use crate::value::Props;

/// The conditions of a `where`, with the columns that its hidden variables stand for.
struct Filter<'t> {
    cx: &'t Context<'t>,
    header: &'t [String],
    names: Vec<String>,
    columns: Vec<(LocalId, &'t str)>,
}

impl<'t> Filter<'t> {
    fn column(&self, name: &str) -> Option<&'t str> {
        let key = |name: &str| name.to_lowercase().replace([' ', '_'], "");
        let exact = self.header.iter().find(|own| **own == name.to_lowercase());
        let found = exact.or_else(|| self.header.iter().find(|own| key(own) == key(name)));
        found.map(String::as_str).filter(|own| !own.is_empty())
    }

    /// Makes what each test is about a column, even if a variable has its name.
    fn bind_subjects(&mut self, condition: &mut Expr) -> Result<()> {
        let subject = match condition {
            Expr::Not(inner) => return self.bind_subjects(inner),
            Expr::Logic(_, left, right) => {
                return self.bind_subjects(left).and_then(|()| self.bind_subjects(right));
            }
            Expr::Compare(comparison) => &mut comparison.left,
            Expr::Operation(test) => match test.operands.first_mut() {
                Some(first) => first,
                None => return Ok(()),
            },
            other => other,
        };
        let name = match &*subject {
            Expr::Text(name) | Expr::Setting(name) => name.clone(),
            Expr::Variable(Variable::Local(id)) => self.names[id.0].clone(),
            _ => return Ok(()),
        };
        let is_variable = matches!(subject, Expr::Variable(_));
        match self.column(&name) {
            Some(column) => {
                let id = LocalId(self.names.len());
                self.names.push(String::new());
                self.columns.push((id, column));
                *subject = Expr::Variable(Variable::Local(id));
            }
            None if is_variable && !self.cx.is_assigned(&self.cx.variable_named(&name)) => {
                let reason =
                    format!("there is no column \"{name}\", only {}", self.header.join(", "));
                return Err(self.cx.raise(Fault::Database, reason));
            }
            None => {}
        }
        Ok(())
    }
}

impl Context<'_> {
    /// Whether each of `records` meets `condition`.
    pub(crate) fn test_records<'r>(
        &self,
        condition: &str,
        header: &[String],
        records: impl Iterator<Item = &'r Props>,
    ) -> Result<Vec<bool>> {
        let mut parsed: ast::Handler =
            sensetalk::parse_expression(condition).or_else(|it| self.syntax_error(&it.message))?;
        let name =
            |local: &ast::Local| if local.hidden { String::new() } else { local.name.clone() };
        let names = parsed.locals.iter().map(name).collect();
        let mut filter = Filter { cx: self, header, names, columns: Vec::new() };
        if let Some(StatementKind::Return(Some(condition))) =
            parsed.body.last_mut().map(|it| &mut it.kind)
        {
            filter.bind_subjects(condition)?;
        }
        let (mut columns, mut locals) = (filter.columns.clone(), Vec::new());
        for (id, name) in filter.names.iter().enumerate() {
            let outer = (!name.is_empty()).then(|| self.variable_named(name));
            let column = filter
                .column(name)
                .filter(|_| outer.as_ref().is_some_and(|it| !self.is_assigned(it)));
            columns.extend(column.map(|column| (LocalId(id), column)));
            locals.push(outer.filter(|_| column.is_none()).unwrap_or_else(|| self.local(name)));
        }
        let evaluator = Evaluator { cx: self, locals, has_lines: false, line: Default::default() };
        let test = |record: &Props| {
            for (id, column) in &columns {
                evaluator.locals[id.0]
                    .bind(self.resolve(record.get(column).cloned().unwrap_or_default())?);
            }
            self.condition(&self.nested(|| evaluator.body(&parsed))?)
        };
        records.map(test).collect()
    }
}
