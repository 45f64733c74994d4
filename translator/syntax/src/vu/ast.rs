//! A checked file, with its variables resolved.

use super::vocabulary::{DescriptorType, SystemTask};
use crate::Span;
pub use crate::clauses::Clause;

#[derive(Debug, Default)]
pub struct File {
    pub libraries: Vec<Name>,
    pub tasks: Vec<Task>,
    /// The statements outside the tasks.
    pub main: Body,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Task {
    pub name: Name,
    pub head: Clause,
    /// Each one's variable, and its default.
    pub parameters: Vec<(VariableId, Option<Expression>)>,
    pub body: Body,
}

#[derive(Debug, Default)]
pub struct Body {
    pub statements: Vec<Statement>,
    pub variables: Vec<Variable>,
    /// Its calls of tasks other than the system's, with the number of arguments in each.
    pub calls: Vec<(Name, usize)>,
    pub returns: Vec<Span>,
    pub is_tracing: bool,
}

/// A position in [`Body::variables`].
pub type VariableId = usize;

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    /// Declared so in a task.
    pub is_global: bool,
    pub is_unified: bool,
}

#[derive(Debug)]
pub struct Statement {
    pub clause: Clause,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    /// One with nothing to do at run time, or only the comments before an `end`.
    Nothing,
    Assign(VariableId, Expression),
    /// A call or a match whose value is dropped.
    Evaluate(Expression),
    Print {
        values: Vec<Expression>,
        ends_line: bool,
    },
    Command(Box<Command>),
    If {
        arms: Vec<Arm>,
        otherwise: Vec<Statement>,
    },
    While(Expression, Vec<Statement>),
    /// With its start, its limit and its step.
    For(VariableId, Box<[Expression; 3]>, Vec<Statement>),
    ForEach(VariableId, Expression, Vec<Statement>),
    Return(Option<Expression>),
    Exit,
}

#[derive(Debug)]
pub struct Arm {
    pub clause: Clause,
    pub condition: Expression,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub enum Command {
    Select { object: Expression, by_key: Option<Expression> },
    Drag(Expression, Way),
    Size { window: Expression, width: Option<Expression>, height: Option<Expression> },
    SizeBy(Expression, Expression),
    Close(Expression),
    Zoom(Expression),
    Scroll(Expression, Way),
    Type(Expression),
    PressKey(Expression),
    ReleaseKey(Expression),
    Move(Way),
    Click,
    DoubleClick,
    PressMouse,
    ReleaseMouse,
}

#[derive(Debug)]
pub enum Way {
    Absolute(Expression),
    Relative(Expression),
}

#[derive(Debug)]
pub enum Expression {
    Integer(i16),
    /// A literal that no integer holds, as it was written.
    OutOfRange(String),
    Undefined,
    /// In the manual's spelling.
    Symbol(&'static str),
    Text(Delimiter, Vec<Piece>),
    Variable(VariableId),
    List(Vec<Expression>),
    Null,
    Descriptor(&'static DescriptorType, Vec<(char, Part)>),
    Unary(Unary, Box<Expression>),
    Binary(Binary, Box<[Expression; 2]>),
    /// A blank argument is `None`.
    Call(String, Vec<Option<Expression>>),
    System(&'static SystemTask, Vec<Option<Expression>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Single,
    Double,
    Slash,
    /// A regular expression whose operators have no ASCII spellings.
    ClassicSlash,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Piece {
    /// In a regular expression, `∂` stands before each character that was escaped.
    Text(String),
    Variable(VariableId),
}

#[derive(Debug)]
pub enum Part {
    Is(Expression),
    Unify(VariableId),
    UnifyAll(VariableId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Minus,
    Plus,
    Not,
    Match,
    Collect,
    Card,
    Perfect,
    Trait(char),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Fits,
    And,
    Or,
    Element,
}

impl Expression {
    /// Whether `test` holds for it or for any expression in it.
    pub fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::List(items) => items.iter().any(|item| item.contains(test)),
                Self::Descriptor(_, parts) => {
                    parts.iter().any(|(_, part)| matches!(part, Part::Is(it) if it.contains(test)))
                }
                Self::Unary(_, operand) => operand.contains(test),
                Self::Binary(_, operands) => operands.iter().any(|it| it.contains(test)),
                Self::Call(_, arguments) | Self::System(_, arguments) => {
                    arguments.iter().flatten().any(|it| it.contains(test))
                }
                _ => false,
            }
    }
}
