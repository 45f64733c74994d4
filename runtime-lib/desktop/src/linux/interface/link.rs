//! A D-Bus connection on which many calls are under way at once, and none waits without end.

use std::collections::HashMap;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::Poll;
use std::time::{Duration, Instant};

use futures_core::Stream;
use reenact_core::Control;
use zbus::connection::Builder;
use zbus::export::serde::Serialize;
use zbus::export::serde::de::DeserializeOwned;
use zbus::message::Type;
use zbus::{Connection, DynamicType, Message, MessageStream, OwnedVariant};

/// A bus lets a client have only so many calls open.
const MOST_OPEN_CALLS: usize = 2048;

#[derive(Clone)]
pub(super) struct Link(Connection);

#[derive(Debug)]
pub(super) enum Fault {
    /// The other end kept silent for too long, or the run was stopped.
    Silent,
    Broken(String),
}

impl From<zbus::Error> for Fault {
    fn from(error: zbus::Error) -> Self {
        Self::Broken(error.to_string())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Patience<'a> {
    pub(super) limit: Duration,
    pub(super) control: &'a Control,
}

/// Calls that are sent together.
#[derive(Default)]
pub(super) struct Batch(Vec<Option<Message>>);

/// Stands for a call's answer.
#[derive(Clone, Copy)]
pub(super) struct Ticket(usize);

/// A call that was refused has no answer: its object is gone, or lacks the interface.
pub(super) struct Answers(Vec<Option<Message>>);

impl Patience<'_> {
    async fn bound<T>(self, work: impl Future<Output = Result<T, Fault>>) -> Result<T, Fault> {
        const TICK: Duration = Duration::from_millis(50);
        let runtime = zruntime::SharedRuntime::current();
        let runtime = runtime.map_err(|error| Fault::Broken(error.to_string()))?;
        let (start, mut work, mut tick) = (Instant::now(), pin!(work), pin!(runtime.sleep(TICK)));
        poll_fn(|context| {
            let outcome = work.as_mut().poll(context);
            while outcome.is_pending() && tick.as_mut().poll(context).is_ready() {
                if start.elapsed() > self.limit || self.control.is_stopping() {
                    return Poll::Ready(Err(Fault::Silent));
                }
                tick.set(runtime.sleep(TICK));
            }
            outcome
        })
        .await
    }
}

impl Link {
    pub(super) async fn open(builder: Builder<'_>, patience: Patience<'_>) -> Result<Self, Fault> {
        patience.bound(async { Ok(Self(builder.build().await?)) }).await
    }

    pub(super) async fn ask(&self, batch: Batch, patience: Patience<'_>) -> Result<Answers, Fault> {
        let mut answers = Vec::with_capacity(batch.0.len());
        for calls in batch.0.chunks(MOST_OPEN_CALLS) {
            answers.extend(patience.bound(self.exchange(calls)).await?);
        }
        Ok(Answers(answers))
    }

    /// Reads while it writes, since the other end may not read on until its answers are taken.
    async fn exchange(&self, calls: &[Option<Message>]) -> Result<Vec<Option<Message>>, Fault> {
        let serial = |call: &Message| call.primary_header().serial_num();
        let numbered = calls.iter().enumerate();
        let mut open: HashMap<_, _> =
            numbered.filter_map(|(index, call)| Some((serial(call.as_ref()?), index))).collect();
        let mut answers = vec![None; calls.len()];
        let calls = Vec::from_iter(calls.iter().flatten().cloned());
        let mut incoming = MessageStream::from(&self.0);
        let (mut sending, mut is_sent) = (pin!(self.0.send_all(&calls)), false);
        poll_fn(|context| {
            is_sent = is_sent || sending.as_mut().poll(context)?.is_ready();
            while !open.is_empty() {
                let Some(message) = std::task::ready!(Pin::new(&mut incoming).poll_next(context)?)
                else {
                    return Poll::Ready(Err(Fault::Broken("the connection closed".to_owned())));
                };
                let index = message.header().reply_serial().and_then(|it| open.remove(&it));
                if let Some(index) = index.filter(|_| message.message_type() == Type::MethodReturn)
                {
                    answers[index] = Some(message);
                }
            }
            Poll::Ready(Ok(()))
        })
        .await?;
        Ok(answers)
    }
}

impl Batch {
    /// `to` is a name on the bus and an object's path.
    pub(super) fn call(
        &mut self,
        to: (&str, &str),
        interface: &str,
        method: &str,
        arguments: &(impl Serialize + DynamicType),
    ) -> Ticket {
        let call = Message::method_call(to.1, method).destination(to.0).interface(interface);
        // A toolkit says "no object" with an empty name, which no message can be sent to.
        self.0.push(call.build(arguments).ok());
        Ticket(self.0.len() - 1)
    }

    pub(super) fn get(&mut self, of: (&str, &str), interface: &str, property: &str) -> Ticket {
        self.call(of, PROPERTIES, "Get", &(interface, property))
    }
}

pub(super) const PROPERTIES: &str = "org.freedesktop.DBus.Properties";

impl Answers {
    pub(super) fn has(&self, ticket: Ticket) -> bool {
        self.0[ticket.0].is_some()
    }

    pub(super) fn read<T: DeserializeOwned + zbus::Type>(&self, ticket: Ticket) -> Option<T> {
        self.0[ticket.0].as_ref()?.body().deserialize().ok()
    }

    pub(super) fn property<T: TryFrom<OwnedVariant>>(&self, ticket: Ticket) -> Option<T> {
        self.read::<OwnedVariant>(ticket)?.try_into().ok()
    }
}
