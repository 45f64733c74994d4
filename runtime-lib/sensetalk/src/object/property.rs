//! Reading the properties of values, and the handlers that stand in for an object's properties.

use reenact_core::Result;

use super::ScriptObject;
use crate::message::MessageKind;
use crate::operators::Operand;
use crate::search::compare_folded;
use crate::{Container, Context, Message, Place, Property, Value};

/// Where the search for a property may go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    /// To the object's function, its property, then any function of that name.
    Unified,
    /// The same for a computed name, but a key that an object lacks is not taken for a function:
    /// `counts.(word)` is empty for the word "length" too.
    Keyed,
    /// To `getProp`, then the property.
    Property,
    Direct,
}

/// Whether `key` names a hidden list of helpers, and if so whether the early ones.
#[inline]
pub(crate) fn helpers_key(key: &str) -> Option<bool> {
    let is = |name: &str| key.eq_ignore_ascii_case(name);
    let is_early = is("earlyHelpers") || is("early helpers");
    (is_early || is("helpers")).then_some(is_early)
}

/// A value that was read, and the container that it lies in if it is not computed.
pub(crate) struct Found<'f> {
    pub(crate) value: Value,
    pub(crate) home: Option<&'f dyn Fn() -> Place<'static>>,
}

impl Found<'_> {
    /// Where a handler that this object receives finds `me`. The value is given up, so that a
    /// change through `me` does not have to copy it.
    pub(crate) fn into_place(self) -> Place<'static> {
        match self.home {
            Some(home) if !matches!(self.value, Value::Script(_)) => home(),
            _ => Place::from(self.value).detach(),
        }
    }
}

impl Context<'_> {
    /// `owner.name`: the owner's function of that name, else its property, else `name(owner)`.
    pub fn member<'p>(&self, owner: impl Container<'p>, name: impl Operand) -> Result<Value> {
        self.access_plainly(owner, name, Access::Unified)
    }

    /// `owner.(key)`
    pub fn keyed<'p>(&self, owner: impl Container<'p>, key: impl Operand) -> Result<Value> {
        self.access_plainly(owner, key, Access::Keyed)
    }

    /// `the name of owner with arguments`
    pub fn member_with<'p>(
        &self,
        owner: impl Container<'p>,
        name: impl Into<Value>,
        arguments: &[Value],
    ) -> Result<Value> {
        self.access(&owner.into(), &name.into(), Access::Unified, arguments)
    }

    /// `property key of owner`
    pub fn property<'p>(&self, owner: impl Container<'p>, key: impl Operand) -> Result<Value> {
        self.access_plainly(owner, key, Access::Property)
    }

    pub fn property_with<'p>(
        &self,
        owner: impl Container<'p>,
        key: impl Into<Value>,
        arguments: &[Value],
    ) -> Result<Value> {
        self.access(&owner.into(), &key.into(), Access::Property, arguments)
    }

    pub fn has_property(&self, owner: impl Into<Value>, key: impl Into<Value>) -> Result<bool> {
        let (owner, key) = (self.resolve(owner.into())?, self.text(&key.into())?);
        Ok(match owner.object_properties() {
            Some(props) => props.get(&key).is_some(),
            None => self.stored_property(&owner, &key)?.is_some(),
        })
    }

    #[inline]
    fn access_plainly<'p>(
        &self,
        owner: impl Container<'p>,
        key: impl Operand,
        access: Access,
    ) -> Result<Value> {
        if let (Some(variable), Some(key)) = (owner.as_variable(), key.quick_text())
            && let Some(value) = variable.plain_property(key)
        {
            return Ok(match *value {
                Value::Number(number) => Value::Number(number),
                _ => value.clone(),
            });
        }
        self.access(&owner.into(), &key.into_value()?, access, &[])
    }

    pub(crate) fn access(
        &self,
        owner: &Place,
        key: &Value,
        access: Access,
        arguments: &[Value],
    ) -> Result<Value> {
        let (value, is_stored) = self.locate(owner)?;
        let home: &dyn Fn() -> _ = &|| owner.detach();
        let owner = Found { value, home: is_stored.then_some(home) };
        Ok(self.read_property(owner, key, access, arguments)?.0)
    }

    /// Also says whether the value is stored in the owner, rather than computed.
    pub(crate) fn read_property(
        &self,
        mut owner: Found,
        key: &Value,
        access: Access,
        arguments: &[Value],
    ) -> Result<(Value, bool)> {
        if let Value::List(keys) = key {
            let read = |key| {
                let owner = Found { value: owner.value.clone(), home: owner.home };
                Ok(self.nested(|| self.read_property(owner, key, access, arguments))?.0)
            };
            return Ok((Value::List(keys.iter().map(read).collect::<Result<_>>()?), false));
        }
        let key = self.text(key)?;
        if owner.value.has_behavior() && access != Access::Direct {
            let home = owner.home;
            let object = owner.into_place();
            if let Some(reply) = self.compute_property(&object, &key, access, arguments)? {
                return Ok((self.resolve(reply)?, false));
            }
            owner = Found { value: self.read(&object)?, home };
        }
        if let Some(stored) = self.stored_property(&owner.value, &key)? {
            return Ok((self.resolve(stored)?, true));
        }
        let message = Message::function(arguments);
        let is_keyed_value =
            access == Access::Keyed && !owner.value.is_object() && !owner.value.is_empty();
        match (access == Access::Unified || is_keyed_value)
            .then(|| self.apply_as_property(&key, owner, message))
        {
            Some(Ok(Some(reply))) => Ok((self.resolve(reply)?, false)),
            Some(Err(failure)) => Err(failure),
            _ if self.is_on(Property::StrictProperties) => {
                Err(self.bad_operand(format!("there is no property `{key}`")))
            }
            _ => Ok((Value::EMPTY, true)),
        }
    }

    /// What a function or a `getProp` handler of `object` gives for `key`, if it has one.
    fn compute_property(
        &self,
        object: &Place<'static>,
        key: &str,
        access: Access,
        arguments: &[Value],
    ) -> Result<Option<Value>> {
        let running = self.handles_property(object, key);
        let message = Message::function(arguments);
        if access != Access::Property
            && running.is_none()
            && let Some(reply) = self.ask(object.clone(), key, message)?
        {
            return Ok(Some(reply));
        }
        match running {
            Some(MessageKind::GetProp | MessageKind::SetProp) => Ok(None),
            _ => self.ask(object.clone(), key, message.of_kind(MessageKind::GetProp)),
        }
    }

    /// The kind of the running message, if that is `key` on behalf of `object`. Such a handler
    /// means the property itself, and not to call itself again.
    pub(crate) fn handles_property(&self, object: &Place, key: &str) -> Option<MessageKind> {
        let is_running = compare_folded(self.message_name(), key).is_eq()
            && self.me().is_ok_and(|me| me.is_same_as(object));
        is_running.then_some(self.message.kind)
    }

    pub(crate) fn stored_property(&self, owner: &Value, key: &str) -> Result<Option<Value>> {
        let props = match owner {
            Value::Props(props) => props,
            Value::Script(script) => &script.properties(),
            Value::Foreign(foreign) => return foreign.get().property(self, key),
            _ => return Ok(self.inner_property(owner, key)),
        };
        Ok(props.get(key).cloned().or_else(|| match (helpers_key(key), owner) {
            (Some(early), _) => Some(self.identities(props.helpers(early))),
            (None, Value::Script(script)) if key.eq_ignore_ascii_case("script") => {
                self.frame.run().program().text_of(script.file()).map(Value::from)
            }
            (None, Value::Script(script)) => self.naming_property(script, key),
            (None, _) => None,
        }))
    }

    /// A hidden property that says which file a script is.
    pub(crate) fn naming_property(&self, script: &ScriptObject, key: &str) -> Option<Value> {
        let key = key.to_ascii_lowercase().replace(' ', "");
        let names = ["name", "abbreviatedname", "abbrevname", "abbrname"];
        let others = ["shortname", "longname", "longid", "id", "folder", "directory"];
        if !names.contains(&&*key) && !others.contains(&&*key) {
            return None;
        }
        let path = self.state.scripts.long_id(script.file());
        let (folder, file) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
        Some(
            match &*key {
                "shortname" => {
                    [".script", ".st"].iter().find_map(|it| file.strip_suffix(it)).unwrap_or(file)
                }
                "longname" | "longid" | "id" => &path,
                "folder" | "directory" => folder,
                _ => file,
            }
            .into(),
        )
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
}
