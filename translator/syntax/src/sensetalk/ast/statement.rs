//! Statements of the core form.

use super::{Arguments, Arithmetic, Call, Expr, LocalId, Operation, Place, Unit, Variable};
use crate::Span;

pub type Block = Vec<Statement>;

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub line: u32,
    /// The source, or the first line of a block. It is empty in a statement that lowering added,
    /// and in one that stands on the line of its `if` or `try`.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    /// `put` with no destination: each value on a line of its own. With none, an empty line.
    Display(Vec<Expr>),
    /// `put` and `set`. Storing an [`Expr::Reference`] into a variable rebinds the variable.
    Put(Store),
    /// `insert` and `push`.
    Insert(Store),
    /// `put value into (a, , rest...)`. The value is evaluated before any store.
    Destructure {
        value: Expr,
        /// `None` skips an item.
        targets: Vec<Option<Place>>,
        /// The last target takes a list of all remaining items.
        gathers: bool,
    },
    /// Sets a variable as `get` sets `it`: a reference that it held is dropped, not followed.
    Bind {
        variable: Variable,
        value: Expr,
    },
    /// `add`, `subtract`, `multiply` and `divide`.
    Calculate {
        operator: Arithmetic,
        place: Place,
        operand: Expr,
    },
    /// A command that rewrites a container, such as `sort`: reads `place` into `current`, then
    /// stores `value` into `place`. An unassigned variable is read as empty.
    Update {
        place: Place,
        current: LocalId,
        value: Expr,
    },
    /// Deletes a chunk or a property; given a variable, the one that it refers to.
    Delete(Place),
    /// `delete variable`: makes it unassigned again.
    Forget(Variable),
    /// A command message. What it returns becomes `the result`.
    Command(Call),
    /// Evaluates an expression for its effect. Its value becomes `the result`.
    Evaluate(Expr),
    /// A command of the library that is not a message. Its value becomes `the result`.
    Perform(Operation),
    /// The first arm whose condition holds runs, or else `otherwise`.
    If {
        arms: Vec<Arm>,
        otherwise: Block,
    },
    Repeat {
        kind: Loop,
        /// If the loop uses `repeatIndex()`: the local to set to 1, 2, 3... before each pass and
        /// before the condition that leads to it.
        index: Option<LocalId>,
        body: Block,
    },
    /// Always inside a `Repeat`, as is `NextRepeat`.
    ExitRepeat,
    NextRepeat,
    /// `return`, and `exit handler`.
    Return(Option<Expr>),
    ExitAll,
    Try {
        body: Block,
        exception: Option<Variable>,
        recovery: Block,
    },
    /// Runs text as statements of this handler.
    Do(Expr),
    /// `message` is text: a name, maybe with arguments, which `arguments` follow.
    Send {
        message: Expr,
        arguments: Arguments,
        receiver: Option<Expr>,
    },
    Pass(Pass),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Store {
    pub value: Expr,
    pub placement: Placement,
    pub place: Place,
    /// `None` leaves it to the place and `the listInsertionMode`.
    pub nesting: Option<Nesting>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Into,
    Before,
    After,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    Nested,
    ItemByItem,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub condition: Expr,
    pub line: u32,
    /// The `else if` line. Empty in the first arm, whose source is the statement's.
    pub span: Span,
    pub body: Block,
}

/// Counts, bounds and sources are evaluated once. A loop variable is set as by
/// [`StatementKind::Bind`].
#[derive(Clone, Debug, PartialEq)]
pub enum Loop {
    Forever,
    Times(Expr),
    /// With `at_least_once`, the condition is not evaluated before the first pass.
    While {
        condition: Expr,
        at_least_once: bool,
    },
    /// The size of `step` counts, not its sign.
    Count {
        variable: Variable,
        from: Expr,
        to: Expr,
        step: Option<Expr>,
        down: bool,
    },
    /// With `by_reference`, `source` is a container and the variable refers to each part in turn.
    Each {
        variable: Variable,
        unit: Unit,
        source: Expr,
        by_reference: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pass {
    /// `pass original message to` this object.
    pub original_to: Option<Expr>,
    pub without_helping: bool,
    pub and_continue: bool,
}
