//! The screen's size, colours and picture.

use std::path::{Path, PathBuf};
use std::{fs, io};

use reenact_core::walk::with_slashes;
use reenact_core::{Failure, Picture, Result, Rgb, files};
use reenact_syntax::sensetalk::images;

use super::pair;
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Value};

fn save(picture: &Picture, path: &Path) -> io::Result<()> {
    fs::create_dir_all(path.with_file_name(""))?;
    files::replace(path, &picture.to_png())
}

impl Context<'_> {
    /// Saves what the screen shows now that the run has failed, and says where.
    pub(crate) fn with_screenshot(&self, failure: Failure) -> Failure {
        let last_seen = || Some(self.gui().last_scene.take()?.picture().clone());
        let screen = || self.frame.run().last_look().or_else(last_seen);
        let Some(screen) = (!self.is_dry_run()).then(screen).flatten() else {
            return failure;
        };
        let path = self.results_folder().join("Screen_Error.png");
        let here = std::env::current_dir().unwrap_or_default();
        let shown = path.strip_prefix(here).unwrap_or(&path).display();
        failure.note(match save(&screen, &path) {
            Ok(()) => format!("the screen is saved as {shown}"),
            Err(error) => format!("the screen could not be saved as {shown}: {error}"),
        })
    }

    fn capture_path(&self, given: &Props) -> Result<PathBuf> {
        let name = given.get("name").filter(|name| !name.is_empty());
        let written = name.map_or(Ok("Screen_Capture".to_owned()), |it| self.written_path(it))?;
        let stem = images::stem(&written).unwrap_or(&written);
        let path = |ending: &str| {
            self.path_from(&self.results_folder(), &format!("{stem}{ending}.png").into())
        };
        if !given.get("increment").map_or(Ok(false), |it| self.condition(it))? {
            return path("");
        }
        let mut numbered = (1..).map(|number: u64| path(&format!("_{number:04}")));
        numbered.find(|path| !path.as_ref().is_ok_and(|it| it.exists())).unwrap_or_else(|| path(""))
    }
}

pub fn capture_screen(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let mut given = Props::default();
    for (argument, key) in
        cx.unwrapped(arguments)?.into_iter().zip(["name", "rectangle", "increment"])
    {
        match argument {
            Value::Props(named) => named.iter().for_each(|(key, it)| given.set(key, it.clone())),
            _ => given.set(key, argument),
        }
    }
    let area =
        given.get("rectangle").filter(|it| !it.is_empty()).map(|it| cx.area(it)).transpose()?;
    let (path, view) = (cx.capture_path(&given)?, cx.look()?);
    let picture = view.scene.picture().cut(view.pixels(area));
    if picture.pixels().is_empty() {
        return Err(cx.raise(Fault::InvalidPoint, "the rectangle holds nothing of the screen"));
    }
    save(&picture, &path).map_err(|error| {
        cx.raise(Fault::File, format!("cannot write {}: {error}", path.display()))
    })?;
    Ok(with_slashes(&path).into())
}

pub fn color_at_location(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let at = cx.on_screen(cx.locate_any(&cx.places(arguments)?)?)?;
    let view = cx.look()?;
    let color = view.scene.picture().color(view.pixel([at.x, at.y].map(f64::from)));
    let Rgb(color) = color.ok_or_else(|| cx.raise(Fault::InvalidPoint, "the screen has shrunk"))?;
    let [_, red, green, blue] = color.to_be_bytes();
    Ok(format!("{red},{green},{blue}").into())
}

pub fn remote_screen_size(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.screen_size().map(|size| pair([size.width, size.height]))
}

pub fn remote_screen_rectangle(cx: &Context, _: &[Value]) -> Result<Value> {
    let size = cx.screen_size()?;
    Ok(Value::list([0, 0, size.width, size.height].map(|edge| f64::from(edge).into())))
}

pub fn refresh_screen(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.look().map(|_| Value::EMPTY)
}
