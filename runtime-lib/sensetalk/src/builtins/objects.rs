//! Making objects, and asking about them.

use reenact_core::Result;

use super::{Options, take};
use crate::value::Props;
use crate::{Context, Message, Place, Property, Value};

pub fn object(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [name] = take(arguments);
    cx.object(name)
}

pub fn target(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.identity(&cx.read(&cx.target()?)?))
}

pub fn handler_names(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let code = cx.code_of(&subject(cx, arguments, 1)?.0)?;
    Ok(Value::list(code.handler_names().into_iter().map(Value::from)))
}

/// The object that a function is about, and its other arguments. It is `me` unless there are at
/// least `count`.
fn subject<'a>(cx: &Context, arguments: &'a [Value], count: usize) -> Result<(Value, &'a [Value])> {
    match arguments.split_first() {
        Some((first, rest)) if arguments.len() >= count => Ok((cx.object(first)?, rest)),
        _ => Ok((cx.read(&cx.me()?)?, arguments)),
    }
}

pub fn contains_item(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let names_object = cx.resolved(take::<1>(arguments)[0])?.is_object();
    let (object, arguments) = subject(cx, arguments, if names_object { 2 } else { 3 })?;
    let comparer = match arguments.get(1) {
        Some(case) => cx.comparing().case_sensitive(cx.condition(case)?),
        None => cx.comparing(),
    };
    comparer.object_contains(&object, &cx.resolved(take::<1>(arguments)[0])?).map(Value::from)
}

pub fn is_object_type(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (object, arguments) = subject(cx, arguments, 2)?;
    cx.has_object_type(&object, &cx.text(take::<1>(arguments)[0])?).map(Value::from)
}

pub fn run_command(cx: &Context, arguments: &[Value]) -> Result<Value> {
    run(cx, arguments, Message::command(arguments.get(1..).unwrap_or_default()))
}

pub fn run_function(cx: &Context, arguments: &[Value]) -> Result<Value> {
    run(cx, arguments, Message::function(arguments.get(1..).unwrap_or_default()))
}

fn run(cx: &Context, arguments: &[Value], message: Message) -> Result<Value> {
    cx.send_to(take::<1>(arguments)[0].clone(), "run", message)
}

pub fn helped_by(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let mut object = cx.props(take::<1>(arguments)[0])?;
    for helpers in arguments.iter().skip(1) {
        object.helpers_mut(false).extend(cx.objects(helpers.clone())?);
    }
    Ok(object.into())
}

pub fn new_object(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let options = Options(take::<1>(arguments)[0]);
    let given = cx.props(options.get("properties").unwrap_or(&Value::Unassigned))?;
    // A literal keeps its `helpers` hidden, and the options are one.
    let helpers = cx.props(options.0)?.helpers(false).to_vec();
    let Some(prototype) = options.get("prototype") else {
        return initialized(cx, given, helpers);
    };
    let prototype = cx.object(prototype)?;
    match cx.consult(&prototype, "makeNewObject", &[given.clone().into()])? {
        Some(made) if helpers.is_empty() => Ok(made),
        Some(made) => helped_by(cx, &[made, Value::list(helpers)]),
        None if options.is_on(cx, "empty")? => {
            initialized(cx, given, [vec![prototype], helpers].concat())
        }
        None => initialized(cx, inherit(given, &prototype), [vec![prototype], helpers].concat()),
    }
}

pub fn make_new_object(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let names_script =
        matches!(cx.resolved(take::<1>(arguments)[0])?, Value::Script(_) | Value::Text(_));
    let (prototype, arguments) = subject(cx, arguments, if names_script { 1 } else { 2 })?;
    let given = cx.props(take::<1>(arguments)[0])?;
    initialized(cx, inherit(given, &prototype), vec![prototype])
}

fn inherit(mut object: Props, prototype: &Value) -> Props {
    let inherited = prototype.object_properties().unwrap_or_default();
    let inherited = inherited.iter().filter(|(key, _)| !key.eq_ignore_ascii_case("script"));
    inherited.for_each(|(key, value)| object.set_if_missing(key, value.clone()));
    object
}

fn initialized(cx: &Context, mut object: Props, helpers: Vec<Value>) -> Result<Value> {
    object.helpers_mut(false).splice(0..0, helpers);
    let place = Place::from(Value::Props(object)).detach();
    cx.ask(place.clone(), "initialize", Message::command(&[]))?;
    cx.read(&place)
}

pub fn start_using(cx: &Context, arguments: &[Value]) -> Result<Value> {
    change_listeners(cx, arguments, true)
}

pub fn stop_using(cx: &Context, arguments: &[Value]) -> Result<Value> {
    change_listeners(cx, arguments, false)
}

/// An object is in a list once at most.
fn change_listeners(cx: &Context, arguments: &[Value], adds: bool) -> Result<Value> {
    let [objects, side] = take(arguments);
    let is_front = &*cx.text(side)? == "front";
    let list = if is_front { Property::FrontScripts } else { Property::BackScripts };
    let mut listeners = cx.items(cx.global_property(list))?.to_vec();
    for object in cx.objects(objects.clone())? {
        let is_it = listeners.iter().map(|listener| cx.comparing().equal(listener, &object));
        match (is_it.collect::<Result<Vec<_>>>()?.iter().position(|&is_it| is_it), adds) {
            (None, true) => listeners.push(object),
            (Some(index), false) => _ = listeners.remove(index),
            _ => {}
        }
    }
    cx.set_the(list, Value::list(listeners)).map(|()| Value::EMPTY)
}
