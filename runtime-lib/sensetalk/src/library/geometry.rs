//! Points and rectangles.

use reenact_core::Result;

use crate::builtins::{coordinates, take};
use crate::exception::Fault;
use crate::{Context, Value};

/// The top is the smaller y, as on a screen.
#[derive(Clone, Copy)]
pub(crate) struct Rectangle {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

impl Rectangle {
    fn center(self) -> [f64; 2] {
        [self.left.midpoint(self.right), self.top.midpoint(self.bottom)]
    }
}

impl Context<'_> {
    /// The rectangle between two opposite corners.
    pub(crate) fn rectangle(&self, value: &Value) -> Result<Rectangle> {
        let &[x, y, other_x, other_y] = &*coordinates(self, value)? else {
            return Err(self.wrong_kind(Fault::Runtime, "a rectangle", value));
        };
        let (left, top) = (x.min(other_x), y.min(other_y));
        Ok(Rectangle { left, top, right: x.max(other_x), bottom: y.max(other_y) })
    }
}

fn pair(numbers: [f64; 2]) -> Value {
    Value::list(numbers.map(Value::from))
}

/// Two numbers as they are, or what `of_rectangle` makes of four.
fn two(
    cx: &Context,
    arguments: &[Value],
    of_rectangle: fn(Rectangle) -> [f64; 2],
) -> Result<[f64; 2]> {
    let value = subject(arguments);
    match *coordinates(cx, &value)? {
        [first, second] => Ok([first, second]),
        [] => Err(cx.wrong_kind(Fault::Runtime, "a point, a size or a rectangle", &value)),
        _ => cx.rectangle(&value).map(of_rectangle),
    }
}

/// `width(1, 2, 3, 4)` is the width of that rectangle.
fn subject(arguments: &[Value]) -> Value {
    let [first] = take(arguments);
    if arguments.len() > 1 { Value::list(arguments.iter().cloned()) } else { first.clone() }
}

macro_rules! measures {
    ($($both:ident $first:ident $second:ident |$it:ident| $measure:expr;)*) => {$(
        pub fn $both(cx: &Context, arguments: &[Value]) -> Result<Value> {
            two(cx, arguments, |$it| $measure).map(pair)
        }

        pub fn $first(cx: &Context, arguments: &[Value]) -> Result<Value> {
            Ok(two(cx, arguments, |$it| $measure)?[0].into())
        }

        pub fn $second(cx: &Context, arguments: &[Value]) -> Result<Value> {
            Ok(two(cx, arguments, |$it| $measure)?[1].into())
        }
    )*};
}

measures! {
    origin x y |it| [it.left, it.top];
    size width height |it| [it.right - it.left, it.bottom - it.top];
}

macro_rules! parts {
    ($($function:ident |$it:ident| $part:expr;)*) => {$(
        pub fn $function(cx: &Context, arguments: &[Value]) -> Result<Value> {
            cx.rectangle(&subject(arguments)).map(|$it| $part)
        }
    )*};
}

parts! {
    top |it| it.top.into();
    bottom |it| it.bottom.into();
    left |it| it.left.into();
    right |it| it.right.into();
    top_left |it| pair([it.left, it.top]);
    top_right |it| pair([it.right, it.top]);
    bottom_left |it| pair([it.left, it.bottom]);
    bottom_right |it| pair([it.right, it.bottom]);
    center |it| pair(it.center());
    top_center |it| pair([it.center()[0], it.top]);
    bottom_center |it| pair([it.center()[0], it.bottom]);
    left_center |it| pair([it.left, it.center()[1]]);
    right_center |it| pair([it.right, it.center()[1]]);
}
