//! The message path: the objects that are offered a message, in order.

use std::cell::Cell;
use std::rc::Rc;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins;

use super::{Address, Message, MessageKind};
use crate::object::Code;
use crate::search::compare_folded;
use crate::{Chunks, Container, Context, Place, Property, Value};

/// One message on its way.
pub(crate) struct Route<'a> {
    pub(crate) name: &'a str,
    pub(crate) target: Rc<Place<'static>>,
    pub(super) stops: Vec<Stop>,
    pub(super) reach: Reach,
    /// For `undeliveredMessage`, the message that nobody took.
    pub(super) original: Option<(&'a str, Message<'a>)>,
    /// The first stop that has not had its turn.
    pub(super) next: Cell<usize>,
    /// The handler that just returned did not keep the message.
    pub(super) is_passed: Cell<bool>,
}

/// How far a message goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// To one object and its helpers.
    Object,
    /// To the front and back scripts too.
    Listeners,
    /// The same, but not to an initial handler.
    Handlers,
    /// On to the built-ins and the script files.
    Everything,
    /// The same, for the name of a property, which never means the running script.
    AsProperty,
}

pub(crate) struct Stop {
    pub(crate) code: Code,
    pub(crate) me: Rc<Place<'static>>,
    /// The object that holds the code, if that is not `me`.
    pub(crate) helper: Option<Value>,
    /// The first stop after this object's own helpers.
    pub(super) end: usize,
}

/// A message at one of its stops.
pub(crate) struct Delivery<'a> {
    pub(crate) route: &'a Route<'a>,
    pub(super) index: usize,
}

impl Delivery<'_> {
    pub(crate) fn stop(&self) -> &Stop {
        &self.route.stops[self.index]
    }

    /// Whether a compiled script is running for its own sake, as it is in a direct call.
    pub(crate) fn is_own(&self) -> bool {
        let stop = self.stop();
        matches!(stop.code, Code::Compiled(_)) && stop.helper.is_none()
    }
}

impl<'a> Route<'a> {
    fn new(name: &'a str, target: Rc<Place<'static>>, reach: Reach) -> Self {
        let (stops, original, next, is_passed) = Default::default();
        Self { name, target, stops, reach, original, next, is_passed }
    }

    fn visits(&self, code: &Code) -> bool {
        self.stops.iter().any(|stop| stop.code.is(code))
    }
}

impl Context<'_> {
    pub(super) fn route<'r>(
        &self,
        target: Place<'static>,
        name: &'r str,
        reach: Reach,
    ) -> Result<Route<'r>> {
        let mut route = Route::new(name, Rc::new(target), reach);
        let is_heard = reach != Reach::Object && self.state.scripts.has_bystanders.get();
        if is_heard {
            self.add_listeners(&mut route, Property::FrontScripts)?;
        }
        let target = route.target.clone();
        self.add_stops(&mut route, &self.read(&target)?, &target, false)?;
        if is_heard {
            self.add_listeners(&mut route, Property::BackScripts)?;
        }
        Ok(route)
    }

    /// The route of a message that this handler sends to nobody in particular.
    pub(super) fn own_route<'r>(&self, name: &'r str, reach: Reach) -> Result<Route<'r>> {
        let mut route = self.route(self.me()?, name, reach)?;
        // A script that runs as a handler of its folder still has its own handlers.
        if let Some(Stop { code: Code::Folder(_), me, .. }) =
            self.message.delivery.map(Delivery::stop)
        {
            let helper = Some(Value::Script(self.script_object(self.script)?));
            let (code, me, end) = (Code::Compiled(self.script), me.clone(), route.stops.len() + 1);
            route.stops.push(Stop { code, me, helper, end });
        }
        Ok(route)
    }

    fn add_listeners(&self, route: &mut Route, list: Property) -> Result<()> {
        for (index, listener) in self.items(self.global_property(list))?.iter().enumerate() {
            let me = match listener {
                Value::Script(_) => listener.clone().into(),
                _ => list.chunk(Chunks::LIST_ITEMS.at(index + 1)),
            };
            self.add_stops(route, listener, &Rc::new(me), false)?;
        }
        Ok(())
    }

    /// Adds `object` between its early helpers and its helpers. No script file is added twice.
    fn add_stops(
        &self,
        route: &mut Route,
        object: &Value,
        me: &Rc<Place<'static>>,
        is_helper: bool,
    ) -> Result<()> {
        let (Some(props), code) = (object.object_properties(), self.code_of(object)?) else {
            return Ok(());
        };
        if matches!(object, Value::Script(_)) && route.visits(&code) {
            return Ok(());
        }
        let (helper, mut own) = (is_helper.then(|| object.clone()), route.stops.len());
        route.stops.push(Stop { code, me: me.clone(), helper, end: 0 });
        let add = |route: &mut Route, helpers: &[Value]| {
            helpers.iter().try_for_each(|it| self.nested(|| self.add_stops(route, it, me, true)))
        };
        if let early @ [_, ..] = props.helpers(true) {
            // The object stood first while these were added, so that a circle of helpers ends.
            add(route, early)?;
            route.stops[own..].rotate_left(1);
            route.stops[own..].iter_mut().for_each(|stop| stop.end = stop.end.saturating_sub(1));
            own = route.stops.len() - 1;
        }
        add(route, props.helpers(false))?;
        route.stops[own].end = route.stops.len();
        Ok(())
    }

    pub(crate) fn code_of(&self, object: &Value) -> Result<Code> {
        let props = object.object_properties().filter(|props| props.has_behavior());
        let text = props.and_then(|props| props.code("script").cloned());
        Ok(match (text.map(|text| self.resolve(text)).transpose()?, object) {
            (Some(Value::Text(text)), _) => Code::Parsed(self.state.scripts.parsed(&text)),
            (_, Value::Script(script)) => script.code.clone(),
            _ => Code::None,
        })
    }

    /// Takes a message on from its route's next stop. Gives `None` if nothing keeps it.
    pub(super) fn follow(&self, route: &Route, message: Message) -> Result<Option<Value>> {
        while let Some(stop) = route.stops.get(route.next.get()) {
            let delivery = Delivery { route, index: route.next.replace(route.next.get() + 1) };
            let (code, kind) = (&stop.code, message.kind);
            let choice = code.named(route.name, kind).or_else(|| {
                self.means_script(route, code, kind).then(|| code.entry(kind)).flatten().or_else(
                    || {
                        code.for_any(kind)
                            .filter(|_| route.original.is_none() && !self.is_inside_any(code))
                    },
                )
            });
            if let Some(choice) = choice {
                let reply = code.run(self, choice, message.delivered(&delivery))?;
                if !route.is_passed.take() {
                    return Ok(Some(reply));
                }
            }
        }
        let has_ended = route.next.replace(usize::MAX) == usize::MAX;
        match route.reach {
            Reach::Everything | Reach::AsProperty if !has_ended => self.finish(route, message),
            _ => Ok(None),
        }
    }

    /// Whether a message is meant for the initial handler of `code`. A script that is named after
    /// a built-in can still call the built-in.
    fn means_script(&self, route: &Route, code: &Code, kind: MessageKind) -> bool {
        let is_builtin =
            || kind.builtin().is_some_and(|it| builtins::find(it, route.name).is_some());
        compare_folded(code.name(), route.name).is_eq()
            && match route.reach {
                Reach::Object | Reach::Handlers | Reach::AsProperty => false,
                Reach::Listeners => true,
                Reach::Everything => !is_builtin(),
            }
    }

    /// The end of the path: a built-in, or else the script of the message's name.
    fn finish(&self, route: &Route, message: Message) -> Result<Option<Value>> {
        if let Some(reply) = self.call_builtin(route.name, message)? {
            return Ok(Some(reply));
        }
        match self.script_named(route.name)? {
            Some(script) if !route.visits(&script.code) => {
                self.run_entry(Value::Script(script).into(), message)
            }
            _ => Ok(None),
        }
    }

    pub(super) fn call_builtin(&self, name: &str, message: Message) -> Result<Option<Value>> {
        if let Some(reply) = self.call_host(name, message.arguments)? {
            return Ok(Some(reply));
        }
        let row = message.kind.builtin().and_then(|kind| builtins::position(kind, name));
        row.map(|row| crate::builtins::FUNCTIONS[row](self, message.arguments)).transpose()
    }

    /// Runs the initial handler of `object`, and no helper's.
    pub(crate) fn run_entry(
        &self,
        object: Place<'static>,
        message: Message,
    ) -> Result<Option<Value>> {
        let code = self.code_of(&self.read(&object)?)?;
        let Some(choice) = code.entry(message.kind) else { return Ok(None) };
        let route = lone_route(object, code.name(), code.clone());
        code.run(self, choice, message.delivered(&Delivery { route: &route, index: 0 })).map(Some)
    }

    /// Gives `handle` a function message that has arrived at `object`.
    pub(crate) fn deliver_to(
        &self,
        object: &Value,
        name: &str,
        handle: &dyn Fn(Message) -> Result<Value>,
    ) -> Result<Value> {
        let route = lone_route(Place::from(object.clone()).detach(), name, self.code_of(object)?);
        handle(Message::function(&[]).delivered(&Delivery { route: &route, index: 0 }))
    }

    /// Runs `body` as if it were the handler `name` of `object`.
    pub(crate) fn on_behalf_of(
        &self,
        object: &Value,
        name: &str,
        body: &dyn Fn(&Context) -> Result<Value>,
    ) -> Result<Value> {
        self.deliver_to(object, name, &|message| {
            body(self.enter(self.script, name, &message)?.at(self.frame.line()))
        })
    }

    /// Whether `object` or a helper of it has a `getProp` or `setProp` handler for `key`.
    pub(crate) fn has_accessor(&self, object: &Value, key: &str) -> Result<bool> {
        let mut route = Route::new(key, Rc::new(Value::EMPTY.into()), Reach::Object);
        let nobody = route.target.clone();
        self.add_stops(&mut route, object, &nobody, false)?;
        let takes = |code: &Code, kind| code.named(key, kind).or(code.for_any(kind)).is_some();
        let kinds = [MessageKind::GetProp, MessageKind::SetProp];
        Ok(route.stops.iter().any(|stop| kinds.iter().any(|&kind| takes(&stop.code, kind))))
    }
}

fn lone_route<'r>(object: Place<'static>, name: &'r str, code: Code) -> Route<'r> {
    let mut route = Route::new(name, Rc::new(object), Reach::Object);
    route.stops.push(Stop { code, me: route.target.clone(), helper: None, end: 1 });
    route.next.set(1);
    route
}

impl<'a> Message<'a> {
    fn delivered(self, delivery: &'a Delivery<'a>) -> Self {
        let address = if self.address == Address::Start { self.address } else { Address::Settled };
        Self { delivery: Some(delivery), address, ..self }
    }
}
