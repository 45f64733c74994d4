//! Moving, clicking, dragging and scrolling.

use std::time::Duration;

use reenact_core::{Button, Point, Result};

use super::{Spot, pair};
use crate::builtins::take;
use crate::exception::Fault;
use crate::{Context, Property, Value};

impl Context<'_> {
    /// Finds the first of the places that is there, if the script gave any, then moves to it and acts.
    fn at_place(&self, arguments: &[Value], action: impl FnOnce() -> Result<()>) -> Result<Value> {
        let places = self.places(arguments)?;
        let spot = if places.is_empty() { None } else { Some(self.locate_any(&places)?) };
        self.act(|| {
            spot.map_or(Ok(()), |spot| self.glide(spot))?;
            action()
        })
    }

    fn glide(&self, to: Spot) -> Result<()> {
        let to = self.on_screen(to)?;
        if self.is_live() {
            self.approach(to)?;
        }
        self.desktop(|desktop| desktop.move_pointer(to))
    }

    /// Moves through the points on the way. Toolkits start a drag only after several moves.
    fn approach(&self, to: Point) -> Result<()> {
        const FEWEST_DRAG_STEPS: u32 = 8;
        let is_dragging = self.desktop(|desktop| Ok(desktop.holds_a_button()))?;
        let speed = self.option(if is_dragging {
            Property::MouseDragSpeed
        } else {
            Property::MouseMoveSpeed
        })?;
        let is_paced = self.keeps_pauses() && speed > 0.0;
        if !is_paced && !is_dragging {
            return Ok(());
        }
        let from = self.desktop(|desktop| desktop.pointer())?;
        let way =
            [(from.x, to.x), (from.y, to.y)].map(|(from, to)| f64::from(to) - f64::from(from));
        let paced = if is_paced { (way[0].hypot(way[1]) / speed.max(1.0)) as u32 } else { 0 };
        let steps = paced.max(if is_dragging && from != to { FEWEST_DRAG_STEPS } else { 0 });
        let delay = if is_paced { self.option(Property::MouseMoveDelay)? } else { 0.01 };
        for step in 1..=steps {
            let along = |from: u32, way: f64| {
                (f64::from(from) + way * f64::from(step) / f64::from(steps)).round() as u32
            };
            let at = Point { x: along(from.x, way[0]), y: along(from.y, way[1]) };
            self.desktop(|desktop| {
                desktop.move_pointer(at)?;
                self.frame.run().control().sleep(Duration::from_secs_f64(delay))
            })?;
        }
        Ok(())
    }

    fn click_button(&self, button: Button) -> Result<()> {
        if !self.keeps_pauses() {
            return self.desktop(|desktop| desktop.click(button));
        }
        self.desktop(|desktop| desktop.hold_button(button))?;
        self.pause(self.option(Property::MouseClickDelay)?)?;
        self.desktop(|desktop| desktop.release_button(button)).map(drop)
    }

    fn set_button(&self, button: Button, is_down: bool) -> Result<()> {
        let has_changed = self.desktop(|desktop| match is_down {
            true => desktop.hold_button(button),
            false => desktop.release_button(button),
        })?;
        if !has_changed {
            let state = if is_down { "down already" } else { "not down" };
            self.frame.warn(&format!("the {button} button is {state}"));
        }
        Ok(())
    }

    fn numbered_button(&self, arguments: &[Value]) -> Result<Button> {
        match arguments.first().map(|number| self.integer(number)).transpose()? {
            None | Some(1) => Ok(Button::Left),
            Some(2) => Ok(Button::Middle),
            Some(3) => Ok(Button::Right),
            _ => Err(self.wrong_kind(Fault::Runtime, "a mouse button: 1, 2 or 3", &arguments[0])),
        }
    }

    fn scroll(&self, arguments: &[Value], direction: i32) -> Result<Value> {
        const MOST_NOTCHES: isize = 100_000;
        let [count] = take(arguments);
        let notches = if arguments.is_empty() { 1 } else { self.integer(count)? };
        if notches.unsigned_abs() > MOST_NOTCHES.unsigned_abs() {
            return Err(
                self.bad_operand(format!("the wheel turns by {MOST_NOTCHES} notches at most"))
            );
        }
        self.act(|| match notches {
            0 => Ok(()),
            _ => self.desktop(|desktop| desktop.scroll(notches as i32 * direction)),
        })
    }

    /// Every place, each found in turn.
    fn locate_each(&self, arguments: &[Value], fewest: usize) -> Result<Vec<Spot>> {
        let places = self.places(arguments)?;
        if places.len() < fewest {
            return Err(self.bad_operand(format!("this command needs at least {fewest} places")));
        }
        places.chunks(1).map(|place| self.locate_any(place)).collect()
    }
}

pub fn click(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.at_place(arguments, || cx.click_button(Button::Left))
}

pub fn right_click(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.at_place(arguments, || cx.click_button(Button::Right))
}

pub fn double_click(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.at_place(arguments, || {
        if !cx.keeps_pauses() {
            return cx.desktop(|desktop| desktop.double_click(Button::Left));
        }
        cx.click_button(Button::Left)?;
        cx.pause(cx.option(Property::MouseDoubleClickDelay)?)?;
        cx.click_button(Button::Left)
    })
}

pub fn move_to(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let spot = cx.locate_any(&cx.places(arguments)?)?;
    cx.act(|| cx.glide(spot))
}

pub fn move_to_each(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let spots = cx.locate_each(arguments, 1)?;
    cx.act(|| spots.into_iter().try_for_each(|spot| cx.glide(spot)))
}

pub fn drag(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.at_place(arguments, || cx.set_button(Button::Left, true))
}

pub fn drop_command(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.at_place(arguments, || cx.set_button(Button::Left, false))
}

pub fn drag_and_drop(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let spots = cx.locate_each(arguments, 2)?;
    // A point that is off the screen must not leave the button down.
    spots.iter().try_for_each(|&spot| cx.on_screen(spot).map(drop))?;
    cx.act(|| {
        cx.glide(spots[0])?;
        cx.set_button(Button::Left, true)?;
        spots[1..].iter().try_for_each(|&spot| cx.glide(spot))?;
        cx.set_button(Button::Left, false)
    })
}

pub fn mouse_button_down(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.act(|| cx.set_button(cx.numbered_button(arguments)?, true))
}

pub fn mouse_button_up(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.act(|| cx.set_button(cx.numbered_button(arguments)?, false))
}

pub fn scroll_wheel_down(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.scroll(arguments, 1)
}

pub fn scroll_wheel_up(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.scroll(arguments, -1)
}

pub fn mouse_location(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.desktop(|desktop| desktop.pointer()).map(|at| pair([at.x, at.y]))
}
