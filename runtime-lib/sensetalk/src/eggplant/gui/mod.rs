//! The screen, the mouse and the keyboard.

mod capture;
mod connection;
mod images;
mod keyboard;
mod mouse;
mod places;
mod reading;
mod search;
mod searching;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub use capture::*;
pub use connection::*;
pub use images::{image_hot_spot, image_info, image_size};
pub use keyboard::*;
pub use mouse::*;
pub use reading::read_text;
use reenact_core::{Failure, FailureKind, Picture, Point, Rect, Result, Session, Size, Target};
use reenact_vision::Scene;
use reenact_vision::text::Reader;
pub use searching::*;

use crate::exception::Fault;
use crate::library::geometry::Rectangle;
use crate::{Context, Property, Value};

/// A point as a script has it: it may be fractional, or off the screen.
type Spot = [f64; 2];

#[derive(Default)]
struct Gui {
    link: RefCell<Link>,
    last_action: Cell<Option<Instant>>,
    last_scene: RefCell<Option<Rc<Scene>>>,
    last_found: RefCell<Option<search::Hit>>,
    reader: RefCell<Reader>,
    images: images::Store,
    /// What the script last saw on the clipboard, or put there.
    known_clipboard: RefCell<String>,
}

/// One look at the screen.
struct View {
    scene: Rc<Scene>,
    /// How many of the picture's pixels make one of the pointer's. Scripts only know the pointer's.
    density: f64,
}

impl View {
    fn pixel(&self, spot: Spot) -> Point {
        let [x, y] = spot.map(|at| (at * self.density + 0.5) as u32);
        Point { x, y }
    }

    /// The part of the picture that lies in `area`, or all of it.
    fn pixels(&self, area: Option<Rectangle>) -> Rect {
        let whole = self.scene.picture().bounds();
        area.map_or(whole, |area| {
            let Point { x: left, y: top } = self.pixel([area.left, area.top]);
            let Point { x: right, y: bottom } = self.pixel([area.right, area.bottom]);
            Rect { left, top, right, bottom }.within(whole)
        })
    }

    fn rectangle(&self, rect: Rect) -> Rectangle {
        let [left, top, right, bottom] =
            [rect.left, rect.top, rect.right, rect.bottom].map(|at| f64::from(at) / self.density);
        Rectangle { left, top, right, bottom }
    }
}

impl From<Rectangle> for Value {
    fn from(it: Rectangle) -> Self {
        Self::list([it.left, it.top, it.right, it.bottom].map(Self::from))
    }
}

fn pair(numbers: [impl Into<f64>; 2]) -> Value {
    Value::list(numbers.map(|number| Value::from(number.into())))
}

impl Context<'_> {
    fn gui(&self) -> Rc<Gui> {
        self.extension()
    }

    fn is_dry_run(&self) -> bool {
        self.frame.run().settings().target == Some(Target::DryRun)
    }

    /// Whether there is an application that takes time to react.
    fn is_live(&self) -> bool {
        !self.is_dry_run() && !self.gui().link.borrow().is_screenshot
    }

    fn keeps_pauses(&self) -> bool {
        self.is_live() && !self.frame.run().settings().skips_pauses
    }

    fn desktop<T>(&self, action: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        if self.gui().link.borrow().is_closed {
            return Err(self.raise(Fault::NoConnection, "the script has disconnected"));
        }
        self.frame.desktop(action).map_err(|failure| self.as_lost_connection(failure))
    }

    fn as_lost_connection(&self, failure: Failure) -> Failure {
        match failure.kind() {
            FailureKind::Error => {
                self.name_failure(Fault::NoConnection, self.frame.locate(failure))
            }
            FailureKind::Stopped | FailureKind::Refused => self.frame.locate(failure),
        }
    }

    /// One of Eggplant's own pauses, which a dry run does not print.
    fn pause(&self, seconds: f64) -> Result<()> {
        if !self.keeps_pauses() || seconds <= 0.0 {
            return Ok(());
        }
        let slept = self.frame.run().control().sleep(Duration::from_secs_f64(seconds));
        slept.map_err(|failure| self.frame.locate(failure))
    }

    /// Suites count on the application's having had this long since the last action.
    fn await_work_interval(&self) -> Result<()> {
        let since =
            self.gui().last_action.get().map_or(f64::INFINITY, |at| at.elapsed().as_secs_f64());
        self.pause(self.option(Property::RemoteWorkInterval)? - since)
    }

    /// Performs one command's input.
    fn act(&self, input: impl FnOnce() -> Result<()>) -> Result<Value> {
        self.await_work_interval()?;
        let outcome = input();
        self.gui().last_action.set(Some(Instant::now()));
        outcome.map(|()| Value::EMPTY)
    }

    fn look(&self) -> Result<View> {
        self.await_work_interval()?;
        self.view_of(self.desktop(|desktop| desktop.capture())?)
    }

    /// An unchanged screen gives the same scene again, so that nothing is searched or read twice.
    fn view_of(&self, picture: Arc<Picture>) -> Result<View> {
        let density = f64::from(picture.size().width) / f64::from(self.screen_size()?.width);
        let gui = self.gui();
        let mut last = gui.last_scene.borrow_mut();
        last.take_if(|it| !Arc::ptr_eq(it.picture(), &picture) && *it.picture() != picture);
        Ok(View { scene: last.get_or_insert_with(|| Scene::new(picture).into()).clone(), density })
    }

    fn screen_size(&self) -> Result<Size> {
        self.desktop(|desktop| desktop.screen_size())
    }

    /// The pixel that `spot` rounds to, halves up.
    fn on_screen(&self, spot: Spot) -> Result<Point> {
        let (size, [x, y]) = (self.screen_size()?, spot.map(|at| (at + 0.5).floor()));
        if (0.0..size.width.into()).contains(&x) && (0.0..size.height.into()).contains(&y) {
            return Ok(Point { x: x as u32, y: y as u32 });
        }
        Err(self
            .raise(Fault::InvalidPoint, format!("({x},{y}) is off the screen, which is {size}")))
    }
}
