//! One Thistle file.

use crate::Span;
pub use crate::clauses::Clause;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Package,
    Usecase,
    Interface,
    Instance,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Package, Self::Usecase, Self::Interface, Self::Instance];

    /// The word that its header starts with.
    pub fn word(self) -> &'static str {
        ["package", "usecase", "interface", "instance"][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["tpk", "tuc", "tid", "tin"][self as usize]
    }
}

#[derive(Debug, Default)]
pub struct Artefact {
    pub kind: Kind,
    pub header: Clause,
    pub name: String,
    pub parameters: Vec<String>,
    pub about: Option<About>,
    pub declarations: Vec<Declaration>,
    pub body: Vec<Statement>,
    /// Only an interface has one.
    pub external: Option<External>,
}

/// The texts of the preamble's mandatory sections.
#[derive(Debug, Default)]
pub struct About {
    pub creator: String,
    pub description: String,
    pub target: String,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Declaration {
    pub clause: Clause,
    pub kind: Kind,
    /// Where it is attached in the tree.
    pub node: Vec<String>,
    /// Where it is found, with dots between the parts.
    pub origin: Name,
}

#[derive(Debug)]
pub struct External {
    pub portal: Name,
    pub settings: Vec<(Name, String)>,
}

#[derive(Debug)]
pub struct Statement {
    pub clause: Clause,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    /// Stands for the comments in front of what is no statement.
    Nothing,
    Assign(Variable, Expression),
    Call(Call),
    If {
        arms: Vec<Arm>,
        otherwise: Vec<Statement>,
    },
    Count {
        counter: Variable,
        bounds: [Expression; 2],
        is_downward: bool,
        body: Vec<Statement>,
    },
    Each {
        alias: String,
        tree: Variable,
        body: Vec<Statement>,
    },
    While(Expression, Vec<Statement>),
    Repeat {
        body: Vec<Statement>,
        until: Clause,
        condition: Expression,
    },
    With(Vec<Variable>, Vec<Statement>),
    Delete(Variable),
    Return(Option<Expression>),
    Check {
        condition: Expression,
        written: Span,
        message: Option<Expression>,
    },
    Break(Option<Expression>),
}

#[derive(Debug)]
pub struct Arm {
    pub clause: Clause,
    pub condition: Expression,
    pub body: Vec<Statement>,
}

/// A path in the tree. It has at least one step.
#[derive(Debug)]
pub struct Variable(pub Vec<Step>);

#[derive(Debug)]
pub enum Step {
    Name(String),
    Computed(Expression),
}

#[derive(Debug)]
pub struct Call {
    pub method: Variable,
    pub arguments: Vec<Expression>,
}

#[derive(Debug)]
pub enum Expression {
    /// Any literal. A number is the text that spells it.
    Text(String),
    Variable(Variable),
    Call(Call),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    Binary(Binary, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Add,
    Subtract,
    Join,
    Or,
    Multiply,
    Divide,
    Div,
    Mod,
    And,
}

impl Expression {
    /// Whether evaluating it may have an effect.
    pub fn has_call(&self) -> bool {
        match self {
            Self::Text(_) => false,
            Self::Call(_) => true,
            Self::Variable(variable) => variable.has_call(),
            Self::Not(operand) | Self::Negate(operand) => operand.has_call(),
            Self::Binary(_, operands) => operands.iter().any(Self::has_call),
        }
    }
}

impl Variable {
    pub fn has_call(&self) -> bool {
        self.0.iter().any(|step| matches!(step, Step::Computed(key) if key.has_call()))
    }
}
