//! Sessions between actors, and the messages that they carry.

use std::collections::VecDeque;
use std::sync::MutexGuard;
use std::time::Duration;

use crate::context::VALUE_BYTES;
use crate::stage::State;
use crate::{Context, FALSE, Kind, Result, TRUE, Value, quoted};

/// One actor's end of a session.
pub(crate) enum End {
    Asked,
    Open { inbox: VecDeque<String>, bytes: usize },
}

impl Context<'_> {
    pub fn open_session(&self, actor: &Value) -> Result<Value> {
        let me = self.actor.seat;
        self.with_peer("`openSession`", actor, Value::Undefined, |peer, mut state| {
            match (state.ends.get(&(me, peer)), state.ends.get(&(peer, me))) {
                _ if peer == me => return Value::Undefined,
                (Some(End::Open { .. }), _) => {}
                (_, Some(End::Asked)) => {
                    let open = |pair| (pair, End::Open { inbox: VecDeque::new(), bytes: 0 });
                    state.ends.extend([(me, peer), (peer, me)].map(open));
                    self.actor.stage.news.notify_all();
                }
                _ => {
                    state.ends.insert((me, peer), End::Asked);
                    self.give_way(peer, state);
                    return quoted("wait");
                }
            }
            quoted("open")
        })
    }

    pub fn close_session(&self, actor: &Value) -> Result<Value> {
        self.with_peer("`closeSession`", actor, Value::Undefined, |peer, mut state| {
            match state.ends.remove(&(self.actor.seat, peer)) {
                Some(End::Open { .. }) => quoted("done"),
                _ => Value::Undefined,
            }
        })
    }

    pub fn send(&self, actor: &Value, messages: &Value) -> Result<Value> {
        let is_message = |item: &Value| matches!(item, Value::Text(_) | Value::Integer(_));
        let Some(items) = messages.as_list().filter(|items| items.iter().all(is_message)) else {
            return Ok(self.wrong("`send`", "a list of strings and integers", messages));
        };
        let (me, mut is_full) = (self.actor.seat, false);
        let sent = self.with_peer("`send`", actor, FALSE, |peer, mut state| {
            let is_open_here = matches!(state.ends.get(&(me, peer)), Some(End::Open { .. }));
            let (true, Some(End::Open { inbox, bytes })) =
                (is_open_here, state.ends.get_mut(&(peer, me)))
            else {
                return FALSE;
            };
            is_full = *bytes > VALUE_BYTES;
            for message in items.iter().filter(|_| !is_full).map(Value::to_string) {
                *bytes += weight(&message);
                inbox.push_back(message);
            }
            self.actor.stage.news.notify_all();
            TRUE
        })?;
        if is_full {
            let limit = VALUE_BYTES >> 20;
            return Ok(self.error(format!("too many messages are unread: the limit is {limit} MB")));
        }
        Ok(sent)
    }

    pub fn receive(&self, actor: &Value) -> Result<Value> {
        self.with_peer("`receive`", actor, Value::Undefined, |peer, mut state| {
            if let Some(End::Open { inbox, bytes }) = state.ends.get_mut(&(self.actor.seat, peer))
                && let Some(message) = inbox.pop_front()
            {
                *bytes -= weight(&message);
                return Value::text(message);
            }
            self.give_way(peer, state);
            quoted("")
        })
    }

    /// Gives `if_none` where no actor matches.
    fn with_peer(
        &self,
        task: &str,
        actor: &Value,
        if_none: Value,
        act: impl FnOnce(usize, MutexGuard<'_, State>) -> Value,
    ) -> Result<Value> {
        let wanted = match actor {
            Value::Descriptor(wanted) if wanted.kind == Kind::Actor => wanted,
            Value::Null => return Ok(if_none),
            other => return Ok(self.wrong(task, "an [actor]", other)),
        };
        self.attempt(self.actors(wanted).and_then(|(seats, candidates)| {
            let best = self.choose(wanted, &candidates)?;
            Ok(best.first().map_or(if_none, |&found| act(seats[found], self.actor.stage.state())))
        }))
    }

    /// Scripts wait for each other by asking again and again, which must not starve the other.
    fn give_way(&self, peer: usize, state: MutexGuard<'_, State>) {
        const MOMENT: Duration = Duration::from_micros(250);
        if peer != self.actor.seat && !state.seats[peer].has_ended {
            drop(self.actor.stage.news.wait_timeout(state, MOMENT));
        }
    }
}

fn weight(message: &str) -> usize {
    size_of::<String>() + message.len()
}
