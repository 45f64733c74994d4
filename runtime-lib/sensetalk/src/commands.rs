//! The commands that show a value or change a container.

use reenact_core::Result;
use reenact_syntax::sensetalk::ast::Arithmetic;

use crate::operators::{Operand, apply};
use crate::place::Edit;
use crate::{Container, Context, Nesting, Place, Placement, Value, Var, number};

macro_rules! arithmetic_commands {
    ($($name:ident $operator:ident)*) => {$(
        #[inline(always)]
        pub fn $name<'p>(
            &self,
            container: impl Container<'p>,
            operand: impl Operand,
        ) -> Result<()> {
            self.calculate(Arithmetic::$operator, container, operand)
        }
    )*};
}

impl Context<'_> {
    /// `put` with no destination.
    pub fn display(&self, value: impl Into<Value>) -> Result<()> {
        let mut line = self.take_text(value.into())?;
        line.push("\n");
        self.frame.print(&line)
    }

    #[inline(always)]
    pub fn put<'p>(&self, value: impl Operand, container: impl Container<'p>) -> Result<()> {
        if let Some(number) = value.quick_number()
            && container.update_number(|_| number)
        {
            std::mem::forget(value);
            return Ok(());
        }
        self.put_slowly(value, container)
    }

    #[inline(never)]
    fn put_slowly<'p>(&self, value: impl Operand, container: impl Container<'p>) -> Result<()> {
        match container.as_variable().filter(|variable| !variable.is_reference()) {
            Some(variable) => value.into_value().map(|value| variable.bind(value)),
            None => self.store(value.into_value()?, &container.into()),
        }
    }

    fn store(&self, value: Value, place: &Place) -> Result<()> {
        match place.cell() {
            Some(cell) if !matches!(*cell.borrow(), Value::Reference(_)) => {
                cell.replace(value);
                Ok(())
            }
            _ => self.edit(place, Edit::Store(value, Nesting::Usual)),
        }
    }

    /// `put` with `nested` or `item by item`.
    pub fn put_list<'p>(
        &self,
        value: impl Into<Value>,
        nesting: Nesting,
        container: impl Container<'p>,
    ) -> Result<()> {
        self.edit(&container.into(), Edit::Store(value.into(), nesting))
    }

    pub fn put_before<'p>(
        &self,
        value: impl Into<Value>,
        container: impl Container<'p>,
    ) -> Result<()> {
        self.attach(&value.into(), Placement::Before, &container.into())
    }

    pub fn put_after<'p>(
        &self,
        value: impl Into<Value>,
        container: impl Container<'p>,
    ) -> Result<()> {
        let value = value.into();
        match container.as_variable() {
            Some(variable) if variable.push_text(self, &value)? => Ok(()),
            _ => self.attach(&value, Placement::After, &container.into()),
        }
    }

    fn attach(&self, value: &Value, side: Placement, place: &Place) -> Result<()> {
        let addition = self.resolved(value)?;
        if let (Some(store), Placement::After) = (place.store(), side)
            && store.append(self, &addition)?
        {
            return Ok(());
        }
        self.edit(place, Edit::Update(&|target| self.attach_to(target, &addition, side)))
    }

    /// Adds to one end of a text. A list passes the addition on to the item at that end.
    fn attach_to(&self, target: &mut Value, addition: &Value, side: Placement) -> Result<()> {
        let is_before = side == Placement::Before;
        match target {
            Value::List(list) => {
                list.grow_to(1);
                let end = if is_before { 0 } else { list.len() - 1 };
                self.nested(|| self.attach_to(&mut list.items_mut()[end], addition, side))?;
            }
            Value::Data(bytes) => {
                let at = if is_before { 0 } else { bytes.len() };
                std::rc::Rc::make_mut(bytes).splice(at..at, self.bytes(addition)?.iter().copied());
            }
            _ if target.is_blank() && matches!(addition, Value::Data(_)) => {
                *target = addition.clone();
            }
            // As text, these bytes would be lost.
            _ if matches!(addition, Value::Data(bytes) if str::from_utf8(bytes).is_err()) => {
                *target = Value::Data(self.bytes(target)?);
                self.attach_to(target, addition, side)?;
            }
            _ => {
                let (addition, text) = (self.text(addition)?, self.text_mut(target)?);
                self.room_for_text(text.len() + addition.len())?;
                let at = if is_before { 0 } else { text.len() };
                text.splice(at..at, &addition);
            }
        }
        Ok(())
    }

    /// `put start & more into container`, where `start` came from that container. Emptying the
    /// container first leaves the text one owner, so that it grows without being copied.
    pub fn extend_text<'p>(
        &self,
        start: Value,
        more: &[Value],
        container: impl Container<'p>,
    ) -> Result<()> {
        let (mut text, more) = (self.take_text(start)?, self.take_text(self.concat(more)?)?);
        self.room_for_text(text.len() + more.len())?;
        let place = container.into();
        place.release();
        text.push(&more);
        self.store(text.into(), &place)
    }

    /// `put start &&& more into container`, in the manner of `extend_text`.
    pub fn extend_list<'p>(
        &self,
        start: Value,
        more: &[Value],
        container: impl Container<'p>,
    ) -> Result<()> {
        let (mut list, more) = (self.items(start)?, self.append_lists(more)?);
        self.room_for(list.len() + more.len())?;
        let place = container.into();
        place.release();
        list.cursor = Default::default();
        list.splice(list.len()..list.len(), &more);
        self.store(list.into(), &place)
    }

    /// Deals the items of a list out to `targets`, or gives each of them a single value.
    pub fn put_each(
        &self,
        value: impl Into<Value>,
        targets: &[Option<Place>],
        last_takes_rest: bool,
    ) -> Result<()> {
        let value = value.into();
        for (index, target) in targets.iter().enumerate() {
            let Some(target) = target else { continue };
            let share = match value.is_sequence() {
                false => value.clone(),
                true if last_takes_rest && index + 1 == targets.len() => {
                    Value::list(self.items(value.clone())?.iter().skip(index).cloned())
                }
                true => self.resolve(value.sequence_item(index).unwrap_or_default())?,
            };
            self.store(share, target)?;
        }
        Ok(())
    }

    #[inline]
    pub fn insert<'p>(
        &self,
        value: impl Operand,
        placement: Placement,
        container: impl Container<'p>,
    ) -> Result<()> {
        if let Some(variable) = container.as_variable().filter(|_| placement != Placement::Before)
            && let Some(mut list) = variable.list_mut()
        {
            if let Some(number) = value.quick_number() {
                list.push_number(number);
                std::mem::forget(value);
                return Ok(());
            }
            drop(list);
            return self.insert_at_end(value.into_value()?, placement, variable);
        }
        self.insert_list(value.into_value()?, Nesting::Usual, placement, container)
    }

    fn insert_at_end(&self, item: Value, placement: Placement, variable: &Var) -> Result<()> {
        match variable.list_mut().filter(|_| !item.is_sequence()) {
            Some(mut list) => list.push(item),
            None => self.insert_list(item, Nesting::Usual, placement, variable)?,
        }
        Ok(())
    }

    /// `insert` with `nested` or `item by item`.
    pub fn insert_list<'p>(
        &self,
        value: impl Into<Value>,
        nesting: Nesting,
        placement: Placement,
        container: impl Container<'p>,
    ) -> Result<()> {
        self.edit(&container.into(), Edit::Insert(value.into(), placement, nesting))
    }

    pub fn delete<'p>(&self, container: impl Container<'p>) -> Result<()> {
        self.edit(&container.into(), Edit::Delete)
    }

    arithmetic_commands! { increase Add decrease Subtract multiply_by Multiply divide_by Divide }

    #[inline(always)]
    pub(crate) fn calculate<'p>(
        &self,
        operator: Arithmetic,
        container: impl Container<'p>,
        operand: impl Operand,
    ) -> Result<()> {
        if let Some(right) = operand.quick_number()
            && container.update_number(|left| apply(operator, left, right))
        {
            std::mem::forget(operand);
            return Ok(());
        }
        self.calculate_slowly(operator, container, operand)
    }

    #[inline(never)]
    fn calculate_slowly<'p>(
        &self,
        operator: Arithmetic,
        container: impl Container<'p>,
        operand: impl Operand,
    ) -> Result<()> {
        let (variable, operand) = (container.as_variable(), operand.into_value()?);
        if let (Some(variable), Value::Text(text)) = (variable, &operand)
            && let Some(right) = number::parse(text)
            && variable.update_number(|left| apply(operator, left, right))
        {
            operand.discard();
            return Ok(());
        }
        self.calculate_in(operator, &container.into(), operand)?;
        variable.inspect(|variable| variable.settle());
        Ok(())
    }

    fn calculate_in(&self, operator: Arithmetic, place: &Place, operand: Value) -> Result<()> {
        let operand = self.resolve(operand)?;
        let update = |target: &mut Value| {
            match (target, &operand) {
                (Value::Number(left), Value::Number(right)) => {
                    *left = apply(operator, *left, *right);
                }
                (target, _) => {
                    *target = self.arithmetic(operator, target.clone(), operand.clone())?;
                }
            }
            Ok(())
        };
        self.edit(place, Edit::Update(&update))
    }
}
