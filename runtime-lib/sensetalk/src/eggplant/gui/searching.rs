//! The commands and functions that search the screen.

use std::time::Instant;

use reenact_core::Result;

use super::pair;
use super::places::Place;
use super::search::Hit;
use crate::value::Props;
use crate::{Context, Value};

impl Context<'_> {
    /// The time that leads the arguments, if one does, and the places that follow.
    fn timed_places(&self, arguments: &[Value]) -> Result<(Option<f64>, Vec<Place>)> {
        if let [first, places @ ..] = &self.unwrapped(arguments)?[..]
            && !places.is_empty()
            && !first.is_empty()
            && let Some(seconds) = self.as_number(first)?
            // An image may be called "5".
            && !(matches!(first, Value::Text(name) if !self.images_named(name)?.is_empty()))
        {
            return Ok((Some(seconds), self.places(places)?));
        }
        Ok((None, self.places(arguments)?))
    }

    /// Gives the time that `wait` took.
    fn waiting(
        &self,
        arguments: &[Value],
        wait: impl FnOnce(&[Place], Option<f64>) -> Result<()>,
    ) -> Result<Value> {
        let start = Instant::now();
        let (seconds, places) = self.timed_places(arguments)?;
        if seconds.is_none() {
            let failure = self.bad_operand("the first argument must be the seconds to wait");
            return Err(failure.hint("write it as `WaitFor 10, \"Image\"`"));
        }
        wait(&places, seconds).map(|()| Value::Seconds(start.elapsed().as_secs_f64()))
    }

    fn every_hit(&self, arguments: &[Value], part: fn(Hit) -> Value) -> Result<Value> {
        let (seconds, places) = self.timed_places(arguments)?;
        let hits = self.watch(&places, seconds, |view| {
            let each = places.iter().map(|place| self.hits(view, place, true));
            Ok(Some(each.collect::<Result<Vec<_>>>()?.concat()).filter(|hits| !hits.is_empty()))
        })?;
        let hits = hits.unwrap_or_default();
        hits.last().inspect(|&last| _ = self.gui().last_found.replace(Some(last.clone())));
        Ok(Value::list(hits.into_iter().map(part)))
    }

    /// Empty if no search has succeeded yet.
    fn last_found(&self, part: fn(Hit) -> Value) -> Result<Value> {
        Ok(self.gui().last_found.borrow().clone().map_or(Value::EMPTY, part))
    }
}

pub fn image_found(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (seconds, places) = cx.timed_places(arguments)?;
    Ok(cx.find_any(&places, seconds)?.is_some().into())
}

pub fn image_location(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.locate_any(&cx.places(arguments)?).map(pair)
}

pub fn image_rectangle(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(cx.require_any(&cx.places(arguments)?, None)?.rectangle.into())
}

pub fn every_image_location(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.every_hit(arguments, |hit| pair(hit.location))
}

pub fn every_image_rectangle(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.every_hit(arguments, |hit| hit.rectangle.into())
}

pub fn wait_for(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.waiting(arguments, |places, seconds| cx.require_any(places, seconds).map(drop))
}

pub fn wait_for_all(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.waiting(arguments, |places, seconds| {
        let mut missing = Vec::new();
        let last = cx.watch(places, seconds, |view| {
            let each = places.iter().map(|place| Ok(cx.hits(view, place, false)?.pop()));
            let mut hits = each.collect::<Result<Vec<_>>>()?;
            missing =
                places.iter().zip(&hits).filter(|(_, hit)| hit.is_none()).map(|it| it.0).collect();
            Ok(hits.pop().flatten().filter(|_| missing.is_empty()))
        })?;
        let last = last.ok_or_else(|| cx.not_found(missing.into_iter(), seconds))?;
        cx.gui().last_found.replace(Some(last));
        Ok(())
    })
}

pub fn found_image_info(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.gui().last_found.borrow().as_ref().map_or(Props::default(), |it| it.info.clone()).into())
}

pub fn found_image_location(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.last_found(|hit| pair(hit.location))
}

pub fn found_image_rectangle(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.last_found(|hit| hit.rectangle.into())
}

pub fn found_image_name(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.last_found(|hit| hit.info.get("imageName").cloned().unwrap_or(Value::EMPTY))
}

pub fn found_image_number(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.last_found(|hit| hit.number.into())
}
