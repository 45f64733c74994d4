//! What a translated Thistle package calls.
//!
//! Only generated code uses this crate, as `reenact::thistle`. A failure gets its place when it
//! leaves the artefact in which it arose, so nothing below has to know the line.
//!
//! What generated code calls is never inlined, and its inside is. So an operator is compiled once for
//! each kind of operand, and not once for each use.

mod address;
mod call;
mod compare;
mod context;
mod host;
mod instance;
mod number;
mod operand;
mod package;
mod path;
pub mod portals;
mod remote;
mod scopes;
mod spelling;
mod system;
mod tree;
mod value;

pub use context::{Artefact, Context, Flow};
pub use operand::Operand;
pub use package::Package;
pub use reenact_core::{Result, Run};
pub use value::Value;
