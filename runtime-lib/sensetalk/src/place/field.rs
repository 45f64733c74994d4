//! One property of a variable: the commonest path, which needs no list of steps.

use super::{Container, Place, Step};
use crate::object::Access;
use crate::{Value, Var};

pub struct Field<'a> {
    variable: &'a Var<'a>,
    key: Value,
    access: Access,
}

impl<'a> Var<'a> {
    #[inline]
    pub fn member(&'a self, name: impl Into<Value>) -> Field<'a> {
        Field { variable: self, key: name.into(), access: Access::Unified }
    }

    #[inline]
    pub fn keyed(&'a self, key: impl Into<Value>) -> Field<'a> {
        Field { variable: self, key: key.into(), access: Access::Keyed }
    }
}

impl<'a> Container<'a> for Field<'a> {
    #[inline]
    fn update_number(&self, update: impl Fn(f64) -> f64) -> bool {
        matches!(&self.key, Value::Text(key) if self.variable.update_property(key, update))
    }
}

impl<'a> From<Field<'a>> for Place<'a> {
    fn from(Field { variable, key, access }: Field<'a>) -> Self {
        Self::from(variable).then(Step::Property(key, access))
    }
}
