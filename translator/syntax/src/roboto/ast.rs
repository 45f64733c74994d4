//! A script as it was written, before names and types are checked.

use std::collections::HashSet;

use super::Type;
use super::checked::{Arithmetic, Comparison, Logic, Piece};
use crate::Span;

#[derive(Default)]
pub(super) struct Script<'s> {
    pub(super) main: Block<'s>,
    pub(super) functions: Vec<Function<'s>>,
    /// Comments after the last function.
    pub(super) closing_remarks: Vec<&'s str>,
    /// The words on lines that did not parse. Errors about these names would only be echoes.
    pub(super) doubtful_names: HashSet<&'s str>,
}

pub(super) type Block<'s> = Vec<Statement<'s>>;

#[derive(Clone, Copy)]
pub(super) struct Name<'s> {
    pub(super) text: &'s str,
    pub(super) span: Span,
}

pub(super) struct Function<'s> {
    /// The comments above it.
    pub(super) remarks: Vec<&'s str>,
    pub(super) span: Span,
    pub(super) header: Header<'s>,
    pub(super) body: Block<'s>,
}

pub(super) struct Header<'s> {
    pub(super) name: Name<'s>,
    pub(super) parameters: Vec<(Type, Name<'s>)>,
}

pub(super) struct Statement<'s> {
    /// For a block, the line that opens it.
    pub(super) span: Span,
    pub(super) kind: StatementKind<'s>,
}

pub(super) enum StatementKind<'s> {
    Blank,
    Comment(&'s str),
    Declare(Type, Name<'s>),
    Evaluate(Expression<'s>),
    Return(Expression<'s>),
    If {
        condition: Expression<'s>,
        then: Block<'s>,
        otherwise: Block<'s>,
    },
    While {
        condition: Expression<'s>,
        body: Block<'s>,
    },
    For {
        range: Box<Range<'s>>,
        body: Block<'s>,
    },
    /// A line that did not parse, with the block that it seemed to open.
    Broken(Block<'s>),
}

pub(super) struct Range<'s> {
    pub(super) counter: Name<'s>,
    pub(super) start: Expression<'s>,
    pub(super) limit: Expression<'s>,
    pub(super) step: Option<Expression<'s>>,
}

pub(super) struct Expression<'s> {
    pub(super) span: Span,
    pub(super) kind: ExpressionKind<'s>,
}

pub(super) enum ExpressionKind<'s> {
    Int(i64),
    String(Vec<Piece>),
    Name(Name<'s>),
    Call(Name<'s>, Vec<Expression<'s>>),
    Assign(Name<'s>, Box<Expression<'s>>),
    Binary(Operator, Span, Box<Expression<'s>>, Box<Expression<'s>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Logic(Logic),
    Compare(Comparison),
    /// `+` also joins strings.
    Arithmetic(Arithmetic),
    Join,
}
