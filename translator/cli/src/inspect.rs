//! `reenact inspect`: a target's windows and controls as descriptors, or a picture of its screen,
//! or of a part of it to search for later.

use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use clap::Args;
use reenact_core::{Console, Failure, Frame, Job, Picture, Program, Rect, Run, Settings, Target};
use reenact_harness::Status;
use reenact_vision::{Rule, Scene, Template, file};

use crate::{Result, disk, terminal};

#[derive(Args)]
pub(crate) struct Inspection {
    /// Write a PNG file instead of the descriptors
    #[arg(long, value_name = "FILE")]
    screenshot: Option<PathBuf>,
    /// Keep only this part
    #[arg(long, value_name = "LEFT,TOP,RIGHT,BOTTOM", value_parser = region, requires = "screenshot")]
    region: Option<Rect>,
    /// Take an earlier screenshot for the screen
    #[arg(long, value_name = "FILE", conflicts_with_all = ["target", "launch", "screen", "after"])]
    #[arg(requires = "screenshot")]
    from: Option<PathBuf>,
    /// Wait first, so that there is time to open a menu
    #[arg(long, value_name = "SECONDS", default_value = "0")]
    after: u32,
    /// Whose screen: private, local or vnc://HOST:PORT
    #[arg(long)]
    target: Option<String>,
    /// An application to start there first
    #[arg(long, value_name = "COMMAND")]
    launch: Option<String>,
    /// The size of a private screen
    #[arg(long, value_name = "WxH")]
    screen: Option<String>,
}

fn region(text: &str) -> std::result::Result<Rect, &'static str> {
    let numbers: Option<Vec<u32>> = text.split(',').map(|it| it.trim().parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[left, top, right, bottom]) if left < right && top < bottom => {
            Ok(Rect { left, top, right, bottom })
        }
        _ => Err("expected the two corners of a rectangle, such as 10,20,110,45"),
    }
}

/// A program is a plain function, so this is how it hands the screen back.
static CAPTURED: OnceLock<Arc<Picture>> = OnceLock::new();

impl Inspection {
    pub(crate) fn perform(self) -> Result<Status> {
        let Some(screenshot) = &self.screenshot else {
            let program =
                Program::new("inspect", list).desktop(reenact_desktop::open_with_interface);
            return Ok(self
                .execute(program)
                .map_or_else(|failure| report(&failure), |()| Status::Passed));
        };
        let screen = match &self.from {
            Some(path) => {
                let bytes = fs::read(path).map_err(|error| disk::fault("read", path, &error))?;
                Arc::new(file::decode(&bytes).map_err(|cause| {
                    Failure::refused(format!("cannot use {}: {}", path.display(), cause.message()))
                })?)
            }
            None => match self
                .execute(Program::new("inspect", capture).desktop(reenact_desktop::open))
            {
                Ok(()) => CAPTURED.wait().clone(),
                Err(failure) => return Ok(report(&failure)),
            },
        };
        let region = self.region.unwrap_or(screen.bounds());
        if region.within(screen.bounds()) != region {
            let message = format!("the region leaves the screen, which is {}", screen.size());
            return Err(Failure::refused(message).into());
        }
        let image = screen.cut(region);
        disk::write(screenshot, image.to_png())?;
        terminal::note(format!("{} is {}", screenshot.display(), image.size()));
        if self.region.is_some() {
            warn_if_found_elsewhere(&image, region, screen)?;
        }
        Ok(Status::Passed)
    }

    fn execute(&self, program: Program) -> reenact_core::Result<()> {
        let flags = [("target", &self.target), ("launch", &self.launch), ("screen", &self.screen)];
        let flags: Vec<_> =
            flags.into_iter().filter_map(|(name, it)| Some((name, it.clone()?))).collect();
        let settings = Settings::resolve(&program, &flags, Target::for_run())?;
        let (arguments, console) = (vec![self.after.to_string()], Arc::new(Console::direct()));
        Job { program, settings, arguments, console, host: Default::default() }.execute().map_err(
            |mut failure| {
                // There is no script whose line could be named.
                failure.trace_mut().clear();
                failure
            },
        )
    }
}

fn report(failure: &Failure) -> Status {
    terminal::note(failure);
    Status::of(failure)
}

/// The frame of a run whose argument is the seconds to wait first.
fn after_waiting(run: &Run) -> reenact_core::Result<Frame<'_>> {
    let (frame, seconds) = (Frame::root(run), run.arguments()[0].parse().unwrap_or(0));
    if seconds > 0 {
        frame.wait(Duration::from_secs(seconds))?;
    }
    Ok(frame)
}

fn capture(run: &Run) -> reenact_core::Result<()> {
    after_waiting(run)?.desktop(|desktop| desktop.capture()).map(|screen| _ = CAPTURED.set(screen))
}

fn list(run: &Run) -> reenact_core::Result<()> {
    let frame = after_waiting(run)?;
    frame.print(&frame.desktop(reenact_vu::inspect)?)
}

/// An image that also fits an earlier place would send a click there.
fn warn_if_found_elsewhere(image: &Picture, region: Rect, screen: Arc<Picture>) -> Result<()> {
    let (whole, rule) = (screen.bounds(), Rule::TOLERANT);
    let found = Scene::new(screen).find(&Template::new(image, rule)?, whole, 2);
    if let Some(Rect { left, top, .. }) = found.into_iter().find(|&place| place != region) {
        terminal::note(format!(
            "warning: it also matches at {left},{top}: take in more of its surroundings"
        ));
    }
    Ok(())
}
