//! A script whose names are resolved and whose types agree. Any such script can be translated.

use super::{Builtin, Type};

pub struct Script<'s> {
    pub main: Body<'s>,
    pub functions: Vec<Function<'s>>,
    pub closing_remarks: Vec<&'s str>,
}

pub struct Function<'s> {
    /// The comments above it.
    pub remarks: Vec<&'s str>,
    /// The line that opens it.
    pub text: &'s str,
    pub name: &'s str,
    /// The parameters are the body's first variables.
    pub parameter_count: usize,
    pub body: Body<'s>,
}

pub struct Body<'s> {
    pub variables: Vec<Variable<'s>>,
    pub statements: Block<'s>,
}

pub struct Variable<'s> {
    pub name: &'s str,
    pub ty: Type,
}

/// An index into [`Body::variables`].
pub type VariableId = usize;
/// An index into [`Script::functions`].
pub type FunctionId = usize;

pub type Block<'s> = Vec<Statement<'s>>;

pub struct Statement<'s> {
    pub line: u32,
    /// As written; for a block, the line that opens it.
    pub text: &'s str,
    pub kind: StatementKind<'s>,
}

pub enum StatementKind<'s> {
    Blank,
    Comment(&'s str),
    Declare(VariableId),
    /// `a = b = 1` gives `b`, then `a`.
    Assign(Vec<VariableId>, Expression),
    /// A call of a built-in function that has no result.
    Command(&'static Builtin, Vec<Expression>),
    Evaluate(Expression),
    /// Only ever the last thing that a function does.
    Return(Expression),
    If {
        condition: Expression,
        then: Block<'s>,
        otherwise: Block<'s>,
    },
    While {
        condition: Expression,
        body: Block<'s>,
    },
    For {
        range: Box<Range>,
        body: Block<'s>,
    },
}

pub struct Range {
    pub counter: VariableId,
    pub start: Expression,
    pub limit: Expression,
    pub step: Expression,
}

pub struct Expression {
    pub ty: Type,
    pub kind: ExpressionKind,
}

pub enum ExpressionKind {
    Int(i64),
    String(Vec<Piece>),
    Color(&'static str),
    Variable(VariableId),
    Assign(VariableId, Box<Expression>),
    Call(FunctionId, Vec<Expression>),
    Builtin(&'static Builtin, Vec<Expression>),
    /// Two or more strings, none of them a join itself.
    Join(Vec<Expression>),
    Arithmetic(Arithmetic, Box<[Expression; 2]>),
    Compare(Comparison, Box<[Expression; 2]>),
    Logic(Logic, Box<[Expression; 2]>),
}

/// A part of a string literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(String),
    /// One of [`super::KEY_CODES`].
    Key(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    And,
    Or,
}

impl<'s> Statement<'s> {
    /// The expressions on this statement's own line, in the order they are evaluated.
    pub fn expressions(&self) -> Vec<&Expression> {
        match &self.kind {
            StatementKind::Blank | StatementKind::Comment(_) | StatementKind::Declare(_) => vec![],
            StatementKind::Assign(_, value)
            | StatementKind::Evaluate(value)
            | StatementKind::Return(value) => vec![value],
            StatementKind::Command(_, arguments) => arguments.iter().collect(),
            StatementKind::If { condition, .. } | StatementKind::While { condition, .. } => {
                vec![condition]
            }
            StatementKind::For { range, .. } => vec![&range.start, &range.limit, &range.step],
        }
    }

    /// Calls `visit` on this statement and on every one inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        let blocks: [&[Self]; 2] = match &self.kind {
            StatementKind::If { then, otherwise, .. } => [then, otherwise],
            StatementKind::While { body, .. } | StatementKind::For { body, .. } => [body, &[]],
            _ => return,
        };
        blocks.into_iter().flatten().for_each(|statement| statement.walk(visit));
    }
}

impl Expression {
    /// Calls `visit` on every part in the order of evaluation, operands first.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        use ExpressionKind::*;
        let operands: &[Self] = match &self.kind {
            Int(_) | String(_) | Color(_) | Variable(_) => &[],
            Assign(_, value) => std::slice::from_ref(value),
            Call(_, operands) | Builtin(_, operands) | Join(operands) => operands,
            Arithmetic(_, pair) | Compare(_, pair) | Logic(_, pair) => &**pair,
        };
        operands.iter().for_each(|operand| operand.walk(visit));
        visit(self);
    }

    pub fn contains(&self, test: impl Fn(&ExpressionKind) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(&part.kind));
        found
    }

    pub fn assigns(&self) -> bool {
        self.contains(|kind| matches!(kind, ExpressionKind::Assign(..)))
    }

    pub fn reads(&self, variable: VariableId) -> bool {
        self.contains(|kind| matches!(kind, ExpressionKind::Variable(read) if *read == variable))
    }
}
