//! The forms of `pass`.

use reenact_core::Result;

use super::route::{Reach, Route, Stop};
use super::{Address, Message};
use crate::{Container, Context, Place, Value};

impl Context<'_> {
    /// Gives what the handler has to return so that its message goes on.
    pub fn pass(&self) -> Result<Value> {
        match self.message.delivery {
            Some(delivery) => {
                delivery.route.is_passed.set(!self.has_passed());
                Ok(Value::EMPTY)
            }
            None => match self.rest_of_route()? {
                Some(route) => self.complete(&route, *self.message),
                None => Ok(Value::EMPTY),
            },
        }
    }

    /// Takes this object's own helpers out of the message's way.
    pub fn without_helping(&self) -> &Self {
        if let Some(delivery) = self.message.delivery {
            delivery.route.next.update(|next| next.max(delivery.stop().end));
        } else {
            self.extras().skips_helpers.set(true);
        }
        self
    }

    pub fn pass_and_continue(&self) -> Result<()> {
        let reply = match self.message.delivery {
            Some(delivery) => self.follow(delivery.route, *self.message)?,
            None => match self.rest_of_route()? {
                Some(route) => self.follow(&route, *self.message)?,
                None => None,
            },
        };
        self.extras().has_passed.set(true);
        self.set_result(reply.unwrap_or(Value::EMPTY))
    }

    /// Whether `pass` would deliver the message a second time.
    fn has_passed(&self) -> bool {
        self.extras().has_passed.get()
    }

    /// Where a direct call would have gone after this script, if anywhere.
    fn rest_of_route(&self) -> Result<Option<Route<'_>>> {
        if self.has_passed() || matches!(self.message.address, Address::Run | Address::ScriptByName)
        {
            return Ok(None);
        }
        let route = self.route(self.me()?, self.handler(), Reach::Everything)?;
        let is_this = |stop: &Stop| stop.helper.is_none() && stop.me.is_same_as(&route.target);
        let own = route.stops.iter().position(is_this).unwrap_or_default();
        let skips = self.extras().skips_helpers.get();
        route.next.set(route.stops.get(own).filter(|_| skips).map_or(own + 1, |stop| stop.end));
        Ok(Some(route))
    }

    /// Offers the undelivered message, or else this one, to `object`. Gives the reply, if any.
    pub fn pass_original<'p>(&self, object: impl Container<'p>) -> Result<Option<Value>> {
        let place: Place = object.into();
        let original = self.message.delivery.and_then(|delivery| delivery.route.original);
        let (name, message): (&str, Message) =
            original.unwrap_or((self.message_name(), *self.message));
        let object = match self.object(&self.read(&place)?)? {
            script @ Value::Script(_) => script.into(),
            _ => place.detach(),
        };
        self.ask(object, name, message)
    }

    pub fn pass_original_and_continue<'p>(&self, object: impl Container<'p>) -> Result<()> {
        self.set_result(self.pass_original(object)?.unwrap_or(Value::EMPTY))
    }
}
