//! The properties of values, and property lists that have a script of their own.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use crate::evaluate::Parsed;
use crate::message::Script;
use crate::value::{Props, Text};
use crate::{Container, Context, Message, Place, Value};

/// The `script` properties that have been parsed, by their text.
#[derive(Default)]
pub(crate) struct ParsedScripts(RefCell<HashMap<String, Rc<Parsed>>>);

impl ParsedScripts {
    fn get(&self, text: &str) -> Rc<Parsed> {
        let known = self.0.borrow().get(text).cloned();
        known.unwrap_or_else(|| {
            let parsed = Rc::new(Parsed::from_property(text));
            self.0.borrow_mut().insert(text.to_owned(), parsed.clone());
            parsed
        })
    }
}

impl Context<'_> {
    /// `owner.name`: the owner's function of that name, else its property, else `name(owner)`.
    pub fn member<'p>(&self, owner: impl Container<'p>, name: impl Into<Value>) -> Result<Value> {
        let place = owner.into();
        self.read_member(&self.read(&place)?, &|| place.detach(), &name.into())
    }

    /// `property key of owner`
    pub fn property(&self, owner: impl Into<Value>, key: impl Into<Value>) -> Result<Value> {
        self.read_property(&self.resolve(owner.into())?, &key.into())
    }

    pub fn has_property(&self, owner: impl Into<Value>, key: impl Into<Value>) -> Result<bool> {
        Ok(self.own_property(&self.resolve(owner.into())?, &self.text(&key.into())?)?.is_some())
    }

    /// The object whose handler is running.
    pub fn me(&self) -> Result<Place<'static>> {
        self.message.me.cloned().map_or_else(|| self.unsupported("a script file as an object"), Ok)
    }

    pub(crate) fn object_exists(&self, name: &Value) -> Result<bool> {
        Ok(matches!(self.resolved(name)?, Value::Props(_)))
    }

    pub(crate) fn read_member(
        &self,
        owner: &Value,
        place: &dyn Fn() -> Place<'static>,
        name: &Value,
    ) -> Result<Value> {
        if let Value::List(names) = name {
            let each =
                names.iter().map(|name| self.nested(|| self.read_member(owner, place, name)));
            return each.collect::<Result<_>>().map(Value::List);
        }
        let (name, message) = (self.text(name)?, Message::function(&[]));
        let found = match self.ask_object(owner, place, &name, message)? {
            None => self.own_property(owner, &name)?,
            reply => reply,
        };
        match found.map(Ok).or_else(|| self.apply_function(&name, owner, place, message)) {
            Some(value) => self.resolve(value?),
            None => self.missing_property(&name),
        }
    }

    pub(crate) fn read_property(&self, owner: &Value, key: &Value) -> Result<Value> {
        if let Value::List(keys) = key {
            let each = keys.iter().map(|key| self.nested(|| self.read_property(owner, key)));
            return each.collect::<Result<_>>().map(Value::List);
        }
        let key = self.text(key)?;
        self.own_property(owner, &key)?
            .map_or_else(|| self.missing_property(&key), |it| self.resolve(it))
    }

    fn own_property(&self, owner: &Value, key: &str) -> Result<Option<Value>> {
        match owner {
            Value::Props(props) => Ok(props.get(key).cloned()),
            Value::Foreign(foreign) => foreign.get().property(self, key),
            _ => Ok(self.inner_property(owner, key)),
        }
    }

    /// A property that a list, range or date has by its nature.
    pub(crate) fn inner_property(&self, owner: &Value, key: &str) -> Option<Value> {
        let is = |name: &str| key.eq_ignore_ascii_case(name);
        Some(match owner {
            Value::List(list) if is("currentIndex") => f64::from(list.cursor.index).into(),
            Value::Range(range) if is("currentIndex") => f64::from(range.cursor.index).into(),
            Value::Range(range) if is("start") => range.bounds.start.clone(),
            Value::Range(range) if is("end") => range.bounds.end.clone(),
            Value::Range(range) if is("step") => range.bounds.step.unwrap_or(range.stride()).into(),
            Value::Date(date) if is("format") => date.format.clone().into(),
            _ => return None,
        })
    }

    fn missing_property(&self, key: &str) -> Result<Value> {
        match self.is_on(Property::StrictProperties) {
            true => Err(self.bad_operand(format!("there is no property `{key}`"))),
            false => Ok(Value::EMPTY),
        }
    }

    /// Offers a message to the script of `object`, which `place` holds and `me` then changes.
    pub(crate) fn ask_object(
        &self,
        object: &Value,
        place: &dyn Fn() -> Place<'static>,
        name: &str,
        message: Message,
    ) -> Result<Option<Value>> {
        let Value::Props(props) = object else { return Ok(None) };
        let Some(Value::Text(script)) = props.get("script") else { return Ok(None) };
        self.state.scripts.get(script).respond(self, name, message.to(&place())).transpose()
    }

    /// The text that an object gives for itself, if it does.
    pub(crate) fn own_text(&self, props: &Props) -> Result<Option<Text>> {
        let object = Value::Props(props.clone());
        let place = || Place::from(object.clone()).detach();
        let reply = self.ask_object(&object, &place, "asText", Message::function(&[]))?;
        let own = match (reply.or_else(|| props.get("asText").cloned()), props.get("asTextFormat"))
        {
            (Some(own), _) => own,
            (None, Some(format)) => {
                let me = place();
                let cx = self.enter("asTextFormat", Message::function(&[]).to(&me))?;
                cx.at(self.frame.line()).merge(&self.text(format)?, "[[", "]]")?
            }
            (None, None) => return Ok(None),
        };
        self.nested(|| self.text(&own)).map(Some)
    }

    pub(crate) fn has_object_type(&self, object: &Props, wanted: &str) -> Result<bool> {
        let types = self.items(object.get("objectType").cloned().unwrap_or_default())?;
        let names = types.iter().map(|name| self.text(name)).collect::<Result<Vec<_>>>()?;
        Ok(names.iter().any(|name| name.eq_ignore_ascii_case(wanted)))
    }

    /// Whether `value` is an object that makes its values with a `nextValue` handler.
    pub(crate) fn is_generator(&self, value: &Value) -> Result<bool> {
        match value {
            Value::Props(object) => self.has_object_type(object, "iterator"),
            _ => Ok(false),
        }
    }
}
