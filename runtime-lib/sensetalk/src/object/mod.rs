//! Objects: script files, folders of them, and property lists that have a script or helpers.

mod code;
mod property;
mod script;
mod suite;

use std::rc::Rc;

use reenact_core::Result;

pub(crate) use code::Code;
pub(crate) use property::{Access, Found, helpers_key};
pub use script::{Handler, Script};
pub(crate) use script::{ScriptObject, stem};
pub(crate) use suite::Scripts;
pub use suite::Suite;

use crate::exception::Fault;
use crate::value::{Props, Text};
use crate::{Context, Message, Place, Value};

impl Value {
    /// The properties of a property list or a script.
    pub(crate) fn object_properties(&self) -> Option<Props> {
        match self {
            Self::Props(props) => Some(props.clone()),
            Self::Script(script) => Some(script.properties()),
            _ => None,
        }
    }

    pub(crate) fn is_object(&self) -> bool {
        matches!(self, Self::Props(_) | Self::Script(_))
    }

    /// Whether this is an object that may have handlers.
    #[inline]
    pub(crate) fn has_behavior(&self) -> bool {
        match self {
            Self::Props(props) => props.has_behavior(),
            Self::Script(_) => true,
            _ => false,
        }
    }
}

impl Context<'_> {
    /// The object on whose behalf this handler runs.
    pub fn me(&self) -> Result<Place<'static>> {
        match self.message.delivery {
            Some(delivery) => Ok(Place::clone(&delivery.stop().me)),
            None => Ok(Value::Script(self.script_object(self.script)?).into()),
        }
    }

    /// The object whose script holds this handler.
    pub fn this_object(&self) -> Result<Place<'static>> {
        match self.message.delivery.and_then(|delivery| delivery.stop().helper.clone()) {
            Some(helper) => Ok(Place::from(helper).detach()),
            None => self.me(),
        }
    }

    /// The object that the message was sent to.
    pub fn target(&self) -> Result<Place<'static>> {
        match self.message.delivery {
            Some(delivery) => Ok(Place::clone(&delivery.route.target)),
            None => self.me(),
        }
    }

    /// `value` as an object, where text is the name of a script.
    pub(crate) fn object(&self, value: &Value) -> Result<Value> {
        self.find_object(value)?.ok_or_else(|| self.no_such_object(value))
    }

    pub(crate) fn object_exists(&self, value: &Value) -> Result<bool> {
        Ok(self.find_object(value)?.is_some())
    }

    pub(crate) fn find_object(&self, value: &Value) -> Result<Option<Value>> {
        Ok(match self.resolved(value)? {
            object if object.is_object() => Some(object),
            name @ (Value::Text(_) | Value::Number(_)) => {
                self.script_named(&self.text(&name)?)?.map(Value::Script)
            }
            _ => None,
        })
    }

    #[cold]
    pub(crate) fn no_such_object(&self, value: &Value) -> reenact_core::Failure {
        match self.resolved(value) {
            Ok(Value::Text(name)) if !name.is_empty() => self
                .raise(Fault::BadValue, format!("there is no script or object \"{name}\""))
                .hint(self.state.scripts.advice(&name)),
            _ => self.wrong_kind(Fault::BadValue, "an object or the name of a script", value),
        }
    }

    /// The objects that a list of helpers, or of front or back scripts, names.
    pub(crate) fn objects(&self, list: Value) -> Result<Vec<Value>> {
        self.items(list)?.iter().map(|item| self.object(item)).collect()
    }

    /// Such a list as a script sees it, with each script file as its long id.
    pub(crate) fn identities(&self, objects: &[Value]) -> Value {
        Value::list(objects.iter().map(|object| self.identity(object)))
    }

    pub(crate) fn identity(&self, object: &Value) -> Value {
        match object {
            Value::Script(script) => self.state.scripts.long_id(script.file()).into(),
            other => other.clone(),
        }
    }

    /// Offers a function message to `object` and its helpers. What they change in it is not kept.
    pub(crate) fn consult(
        &self,
        object: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Result<Option<Value>> {
        if !object.has_behavior() {
            return Ok(None);
        }
        let place = Place::from(object.clone()).detach();
        self.ask(place, name, Message::function(arguments))
    }

    /// What an object gives for a conversion such as `asNumber`, by a handler or a property.
    pub(crate) fn own_form(&self, object: &Value, conversion: &str) -> Result<Option<Value>> {
        let stored = || object.object_properties()?.get(conversion).cloned();
        Ok(self.consult(object, conversion, &[])?.or_else(stored))
    }

    /// The text that an object gives for itself, if it does.
    pub(crate) fn own_text(&self, object: &Value) -> Result<Option<Text>> {
        let props = object.object_properties().unwrap_or_default();
        let own = match (self.own_form(object, "asText")?, props.code("asTextFormat")) {
            (Some(own), _) => own,
            (None, Some(format)) => {
                let format = self.text(format)?;
                self.on_behalf_of(object, "asTextFormat", &|cx| cx.merge(&format, "[[", "]]"))?
            }
            (None, None) => return Ok(None),
        };
        self.nested(|| self.text(&own)).map(Some)
    }

    /// A script with nothing else to show is its long id.
    pub(crate) fn script_text(&self, script: &Rc<ScriptObject>) -> Result<Text> {
        let object = Value::Script(script.clone());
        match (self.own_text(&object)?, script.properties()) {
            (Some(text), _) => Ok(text),
            (None, props) if props.is_empty() => self.text(&self.identity(&object)),
            (None, props) => self.text(&props.without_helpers().into()),
        }
    }

    pub(crate) fn has_object_type(&self, object: &Value, wanted: &str) -> Result<bool> {
        let props = object.object_properties().unwrap_or_default();
        let Some(types) = props.get("objectType") else { return Ok(false) };
        let types = self.items(types.clone())?;
        let names = types.iter().map(|name| self.text(name)).collect::<Result<Vec<_>>>()?;
        Ok(names.iter().any(|name| name.eq_ignore_ascii_case(wanted)))
    }

    /// Whether `value` is an object that makes its values with a `nextValue` handler.
    pub(crate) fn is_generator(&self, value: &Value) -> Result<bool> {
        Ok(value.is_object() && self.has_object_type(value, "iterator")?)
    }
}
