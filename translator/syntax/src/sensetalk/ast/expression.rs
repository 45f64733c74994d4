//! Expressions of the core form.

use super::{LocalId, Operation, Variable};

/// An expression for which [`Expr::is_container`] holds.
pub type Place = Expr;

/// Operands are evaluated from left to right, in the order of the fields.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// Always finite.
    Number(f64),
    /// Also `empty`, `return`, `up` and `down`.
    Text(String),
    Data(Vec<u8>),
    Constant(Constant),
    Variable(Variable),
    /// `the name`: a local or global property if there is one of that name, or else a function
    /// called with no arguments. A name of several words, such as `long date`, has single spaces.
    Setting(String),
    List(Vec<Expr>),
    /// Keys may repeat: `the duplicatePropertyKeyMode` then decides.
    PropertyList(Vec<(Name, Expr)>),
    /// A step of `by weeks` is already seconds.
    Range {
        from: Box<Expr>,
        to: Box<Expr>,
        step: Option<Box<Expr>>,
    },
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Arithmetic(Arithmetic, Box<Expr>, Box<Expr>),
    /// The parts as one text. There may be one, or thousands.
    Concat(Vec<Expr>),
    Compare(Box<Comparison>),
    Logic(Logic, Box<Expr>, Box<Expr>),
    /// `(if condition then a else b)`
    Choice {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Chunk(Box<Chunk>),
    /// `the number of words in source`
    Count {
        unit: Unit,
        source: Box<Expr>,
    },
    Property(Box<Property>),
    /// A function message.
    Call(Box<Call>),
    Operation(Operation),
    Each(Box<Each>),
    /// Sets a hidden local, so that `body` can use a value twice, and gives `body`.
    With {
        local: LocalId,
        value: Box<Expr>,
        body: Box<Expr>,
    },
    /// `@place`
    Reference(Box<Place>),
    /// The container that a variable's or a call's value stands for: `the container referred to by
    /// x`, `container f(x)`, and a spreadsheet's `cell(...)` as a destination.
    Referent(Box<Expr>),
    /// `place is a reference`
    IsReference(Box<Expr>),
    /// Whether a [`Expr::Variable`] is assigned, or a [`Expr::Property`] is present.
    Exists(Box<Place>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    True,
    False,
    /// `the endValue`
    End,
    Me,
    ThisObject,
    /// `the target`
    Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Div,
    Rem,
    Mod,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// Evaluates both sides, as does `Or`.
    And,
    Or,
    /// Evaluates the right side only if it matters, as does `OrIf`.
    AndIf,
    OrIf,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub relation: Relation,
    pub left: Expr,
    pub right: Expr,
    /// `considering case` or `ignoring case`. `None` leaves it to `the caseSensitive`.
    pub case_sensitive: Option<bool>,
    /// A side is written `as text`, so numbers are compared as text too.
    pub as_text: bool,
}

/// The negative forms are wrapped in [`Expr::Not`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Contains,
    IsIn,
    BeginsWith,
    EndsWith,
    /// One side is a pattern, which has to match all of the other.
    Matches,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Chunk {
    pub selection: Selection,
    pub unit: Unit,
    pub source: Expr,
}

/// What a value is divided into.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub kind: ChunkKind,
    pub delimiter: Option<Box<Expr>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChunkKind {
    Character,
    Word,
    Line,
    /// List items of a list, range or iterator; text items of anything else.
    Item,
    TextItem,
    ListItem,
    Byte,
    /// Of a property list. Keys and values are counted and gone through, never selected.
    Key,
    Value,
}

/// An index is a number, negative from the end, or the text `middle` or `any`.
#[derive(Clone, Debug, PartialEq)]
pub enum Selection {
    /// At run time the value may also be a range or a list of indexes.
    One(Expr),
    Range(Expr, Expr),
    /// `the first n`
    First(Expr),
    Last(Expr),
}

/// The name of a property or a message.
#[derive(Clone, Debug, PartialEq)]
pub enum Name {
    /// A name of several words, such as `short name`, has single spaces.
    Fixed(String),
    /// Of a property, it may give a list of names.
    Computed(Box<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Property {
    pub object: Expr,
    pub name: Name,
    pub access: Access,
    /// What follows `with`.
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// `x.p`, `x's p`, `the p of x`: the object's function, else its property, else `p(x)`.
    Unified,
    /// `property p of x`: never a function.
    Property,
    /// `my direct p`: not even `getProp` or `setProp`.
    Direct,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    /// The `x` of `x.f(a)`. `run script a` is the message `run` with the script as its receiver.
    pub receiver: Option<Expr>,
    pub name: Name,
    pub arguments: Arguments,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arguments {
    /// Trailing `key:value` pairs are already one property list.
    pub values: Vec<Expr>,
    pub passing: Passing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Passing {
    #[default]
    Plain,
    /// `as parameters`: the last value is a list of further arguments.
    Spread,
    /// `by name`: the last value is a property list that binds parameters by their names.
    ByName,
}

/// Goes through the parts of `source`. The operators around an each expression are in `result`.
#[derive(Clone, Debug, PartialEq)]
pub struct Each {
    pub unit: Unit,
    pub source: Expr,
    /// The hidden local that is set to each part.
    pub element: LocalId,
    /// If `repeatIndex()` is used: the hidden local that is set to each part's number.
    pub index: Option<LocalId>,
    pub filter: Option<Expr>,
    /// Evaluated for each part that passes the filter.
    pub result: Expr,
    pub gather: Gather,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gather {
    /// A list of the results.
    List,
    /// Whether every result is true. It stops at the first that is not.
    All,
    /// Whether any result is true. It stops at the first that is.
    Any,
}

impl Expr {
    /// Whether it names a container that lives in memory, so that naming it again costs nothing
    /// and has no effect.
    pub fn is_stored(&self) -> bool {
        match self {
            Self::Variable(_) | Self::Referent(_) => true,
            Self::Constant(_) => self.is_container(),
            Self::Chunk(chunk) => chunk.source.is_stored(),
            Self::Property(property) => property.arguments.is_empty(),
            _ => false,
        }
    }

    /// Whether a script may store into it.
    ///
    /// The object of a property need not be a container: `(object "A").total` is one.
    pub fn is_container(&self) -> bool {
        match self {
            Self::Variable(_) | Self::Setting(_) | Self::Property(_) | Self::Referent(_) => true,
            Self::Constant(constant) => {
                matches!(constant, Constant::Me | Constant::ThisObject | Constant::Target)
            }
            Self::Chunk(chunk) => chunk.source.is_container(),
            Self::Choice { then, otherwise, .. } => then.is_container() && otherwise.is_container(),
            Self::Operation(operation) => operation.is_container(),
            _ => false,
        }
    }
}
