//! A Selescript script, with its builtins and tags resolved.

use super::vocabulary::{Builtin, Tag};

pub struct Script<'s> {
    pub statements: Vec<Statement<'s>>,
    /// Every variable's name, in the order of first mention.
    pub variables: Vec<&'s str>,
}

/// An index into [`Script::variables`].
pub type VariableId = usize;

pub struct Statement<'s> {
    pub line: u32,
    /// Its source. For a loop, that ends with the opening brace.
    pub text: &'s str,
    pub kind: StatementKind<'s>,
}

pub enum StatementKind<'s> {
    Blank,
    Comment,
    Assign(VariableId, Value<'s>),
    /// `$url = ...`
    Navigate(Value<'s>),
    /// `$input = ...` or `$read = ...`
    OpenInput(Value<'s>),
    Test(Value<'s>),
    Go(Vec<Parameter<'s>>, Vec<Statement<'s>>),
    Print(Vec<Parameter<'s>>),
    Type(Vec<Parameter<'s>>),
    Shot(Vec<Parameter<'s>>),
    Db(Vec<(&'s str, Value<'s>)>),
    Click(Target<'s>),
    Submit(Target<'s>),
}

pub struct Parameter<'s> {
    pub tag: Tag,
    pub value: Value<'s>,
}

pub struct Target<'s> {
    pub xpath: Value<'s>,
    /// Whether to wait until the element has left the page.
    pub waits: bool,
}

pub enum Value<'s> {
    Null,
    Number(i64),
    /// Digits that do not fit 64 bits, which fail when they are evaluated.
    Overflow(&'s str),
    Text(&'s str),
    Variable(VariableId),
    Builtin(Builtin),
    Negate(Box<Self>),
    Not(Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
    /// The subject, the pattern and the replacement.
    Replace(Box<[Self; 3]>),
    At {
        attribute: Option<&'s str>,
        xpath: Box<Self>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Multiply,
    Divide,
    Add,
    Subtract,
    Find,
    Join,
    Equal,
    Unequal,
    Or,
    And,
}

impl<'s> Statement<'s> {
    /// The values that it evaluates itself, which leaves out those of a loop's body.
    pub fn values(&self) -> Vec<&Value<'s>> {
        use StatementKind::*;
        match &self.kind {
            Blank | Comment => Vec::new(),
            Assign(_, value) | Navigate(value) | OpenInput(value) | Test(value) => vec![value],
            Go(parameters, _) | Print(parameters) | Type(parameters) | Shot(parameters) => {
                parameters.iter().map(|parameter| &parameter.value).collect()
            }
            Db(fields) => fields.iter().map(|(_, value)| value).collect(),
            Click(target) | Submit(target) => vec![&target.xpath],
        }
    }

    /// Visits this statement and all inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if let StatementKind::Go(_, body) = &self.kind {
            body.iter().for_each(|inner| inner.walk(visit));
        }
    }
}

impl Value<'_> {
    /// Whether `holds` is true of this value or of a part of it.
    pub fn contains(&self, holds: &impl Fn(&Self) -> bool) -> bool {
        let parts = match self {
            Self::Negate(part) | Self::Not(part) | Self::At { xpath: part, .. } => {
                std::slice::from_ref(&**part)
            }
            Self::Binary(_, parts) => &parts[..],
            Self::Replace(parts) => &parts[..],
            _ => &[],
        };
        holds(self) || parts.iter().any(|part| part.contains(holds))
    }
}
