//! Pauses, and the clock that times a loop.

use std::time::Duration;

use reenact_core::Result;

use super::take;
use crate::exception::Fault;
use crate::{Context, Value};

pub fn clock(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.state.started.elapsed().as_secs_f64().into())
}

pub fn wait(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [seconds] = take(arguments);
    let duration = Duration::try_from_secs_f64(cx.number(seconds)?.max(0.0))
        .map_err(|_| cx.wrong_kind(Fault::InvalidNumber, "a time to wait", seconds))?;
    cx.frame.wait(duration).map(|()| Value::EMPTY)
}

pub fn poll(cx: &Context, _: &[Value]) -> Result<Value> {
    const PAUSE: Duration = Duration::from_millis(5);
    let slept = cx.frame.run().control().sleep(PAUSE);
    slept.map(|()| Value::EMPTY).map_err(|failure| cx.frame.locate(failure))
}
