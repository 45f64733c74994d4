//! Lists, property lists and iterators.

use std::cell::RefCell;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use super::take;
use crate::exception::Fault;
use crate::place::Edit;
use crate::value::{Props, Text};
use crate::{Context, Message, Place, Value};

pub fn append_lists(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.append_lists(arguments).map(Value::List)
}

pub fn keys(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [object] = take(arguments);
    Ok(Value::list(cx.props(object)?.keys()))
}

pub fn values(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [object] = take(arguments);
    let object = cx.props(object)?;
    match arguments {
        [_, keys @ ..] if !keys.is_empty() => {
            cx.property(Value::Props(object), cx.append_lists(keys)?)
        }
        _ => object.values().map(|it| cx.resolved(it)).collect::<Result<_>>().map(Value::List),
    }
}

pub fn entries(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source] = take(arguments);
    let source = &cx.resolved(source)?;
    Ok(match source.clone() {
        Value::Props(props) if !cx.is_generator(source)? => Value::list(
            props.iter().map(|(key, value)| Value::list([key.clone().into(), value.clone()])),
        ),
        other => other,
    })
}

pub fn adding_properties(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [whole, more] = take(arguments);
    let mut object = cx.props(whole)?;
    cx.props(more)?.iter().for_each(|(key, value)| object.set_if_missing(key, value.clone()));
    cx.with_properties(whole, object)
}

pub fn replacing_properties(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [whole, newer] = take(arguments);
    let mut object = cx.props(whole)?;
    cx.props(newer)?.iter().for_each(|(key, value)| object.set(key, value.clone()));
    cx.with_properties(whole, object)
}

pub fn removing_properties(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [whole, unwanted] = take(arguments);
    let mut object = cx.props(whole)?;
    key_names(cx, unwanted)?.iter().for_each(|key| object.remove(key));
    cx.with_properties(whole, object)
}

pub fn retaining_properties(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [whole, wanted] = take(arguments);
    let wanted: Props = key_names(cx, wanted)?.iter().map(|key| (&**key, Value::EMPTY)).collect();
    let mut object = cx.props(whole)?;
    object.retain(|key| wanted.get(key).is_some());
    cx.with_properties(whole, object)
}

/// One name, a list of names, or the keys of a property list.
fn key_names(cx: &Context, names: &Value) -> Result<Vec<Text>> {
    match cx.resolved(names)? {
        Value::Props(props) => Ok(props.iter().map(|(key, _)| key.clone()).collect()),
        other => cx.items(other)?.iter().map(|name| cx.text(name)).collect(),
    }
}

pub fn next_value(cx: &Context, arguments: &[Value]) -> Result<Value> {
    advance(cx, arguments, "nextValue", |_| true)
}

pub fn next_assigned_value(cx: &Context, arguments: &[Value]) -> Result<Value> {
    advance(cx, arguments, "nextAssignedValue", |item| !matches!(item, Value::Unassigned))
}

/// Moves an iterator to the next item that is `wanted`, and gives that or `end`.
fn advance(
    cx: &Context,
    arguments: &[Value],
    name: &str,
    wanted: fn(&Value) -> bool,
) -> Result<Value> {
    let place = Place::from(take::<1>(arguments)[0].clone()).detach();
    if cx.read(&place)?.has_behavior()
        && let Some(reply) = cx.ask(place.clone(), name, Message::function(&[]))?
    {
        return cx.resolve(reply);
    }
    if let other = cx.read(&place)?
        && !other.is_sequence()
    {
        return Err(cx.wrong_kind(Fault::Runtime, "a list, a range or an iterator", &other));
    }
    let next = RefCell::new(cx.global_property(Property::EndValue));
    let step = |iterator: &mut Value| {
        let start = iterator.cursor_mut().map_or(0, |cursor| cursor.index);
        let mut rest =
            (start..u32::MAX).map_while(|at| Some((at, iterator.sequence_item(at as usize)?)));
        if let Some((at, item)) = rest.find(|(_, item)| wanted(item)) {
            iterator.cursor_mut().into_iter().for_each(|cursor| cursor.index = at + 1);
            next.replace(item);
        }
        Ok(())
    };
    cx.edit(&place, Edit::Update(&step))?;
    cx.resolve(next.into_inner())
}
