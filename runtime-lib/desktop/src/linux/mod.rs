//! A desktop on Linux: an X display, private or the user's own, with the application on it.

mod application;
#[cfg(feature = "interface")]
mod interface;
mod keyboard;
mod local;
mod private;
mod settle;
mod x11;

use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use reenact_core::interface::Monitor;
use reenact_core::{
    Button, Control, Desktop, DesktopRequest, Failure, Key, Picture, Point, Result, Rgb, Size,
    Target,
};

pub(crate) use self::application::Application;
use self::keyboard::Keyboard;
use self::private::PrivateDesktop;
use self::settle::{Activity, Audience, Reaction};
use self::x11::{Camera, ClipboardOwner, Display};
use crate::input::Input;
use crate::turn::Turn;

/// GTK takes 250 ms to activate a button by a key, and its file chooser does that twice.
const ACTIVATION: Duration = Duration::from_millis(700);

/// The fields end in the order given.
pub(crate) struct LinuxDesktop {
    stage: Stage,
    keyboard: Keyboard,
    input: Input,
    camera: Option<Camera>,
    clipboard: Option<ClipboardOwner>,
    reaction: Reaction,
    /// When Enter was last pressed, which may activate a button some time later.
    entered: Option<Instant>,
    had_caps_lock: bool,
    #[cfg(feature = "interface")]
    view: Option<interface::View>,
    private: Option<PrivateDesktop>,
}

struct Stage {
    application: Option<Application>,
    display: Display,
    control: Arc<Control>,
}

impl Stage {
    fn audience(&self) -> Audience<'_> {
        let application = self.application.as_ref();
        Audience { display: &self.display, application, control: &self.control }
    }

    /// Gives a button that Enter may have pressed its time, unless the application ends.
    fn wait_for_activation(&self, entered: Option<Instant>) -> Result<()> {
        let left = entered.map_or(Duration::ZERO, |it| ACTIVATION.saturating_sub(it.elapsed()));
        let application = self.application.as_ref();
        let has_ended = || Ok(application.filter(|it| it.processes().is_empty()).map(drop));
        if left.is_zero() { Ok(()) } else { self.control.poll(left, has_ended).map(drop) }
    }
}

impl LinuxDesktop {
    pub(crate) fn open(request: &DesktopRequest<'_>) -> Result<Self> {
        Self::open_prepared(request, |_, _| Ok(()))
    }

    /// `prepare` adds to a private desktop before the application starts.
    fn open_prepared(
        request: &DesktopRequest<'_>,
        prepare: impl FnOnce(&mut PrivateDesktop, &Display) -> Result<()>,
    ) -> Result<Self> {
        let (private, display, turn) = if request.settings.target == Some(Target::Local) {
            let display = local::connect()?;
            let turn = Turn::wait_for(display.server_name(), request)?;
            (None, display, Some(turn))
        } else {
            let size = request.settings.screen();
            let (mut private, display) = PrivateDesktop::start(size, request.control)?;
            prepare(&mut private, &display)?;
            (Some(private), display, None)
        };
        let mut input = Input::open(Some(display.name()), turn)?;
        input.follow_mapping(&display.button_mapping()?);
        if private.is_some() {
            // In the middle, where it starts, it would raise a tooltip over the first window.
            input.move_pointer(Point::default())?;
        }
        let launch = |command| Application::launch(command, private.as_ref(), &display, request);
        let application = request.settings.launch.as_deref().map(launch).transpose()?;
        let stage = Stage { application, display, control: request.control.clone() };
        let reaction =
            if stage.application.is_some() { Reaction::Starting } else { Reaction::Over };
        // Caps Lock would turn the case of all that is typed.
        let had_caps_lock = stage.display.set_caps_lock(false)?;
        let (keyboard, camera, clipboard) = Default::default();
        let mut desktop = Self {
            stage,
            keyboard,
            input,
            camera,
            clipboard,
            reaction,
            entered: None,
            had_caps_lock,
            #[cfg(feature = "interface")]
            view: None,
            private,
        };
        if !request.settings.skips_pauses {
            desktop.settle()?;
        }
        Ok(desktop)
    }

    /// Gives whether there is a reaction to wait for, which is then the caller's job.
    fn take_reaction(&mut self) -> bool {
        !matches!(std::mem::replace(&mut self.reaction, Reaction::Over), Reaction::Over)
    }

    fn settle(&mut self) -> Result<()> {
        if self.take_reaction() { self.stage.audience().wait_until_quiet() } else { Ok(()) }
    }

    fn prepare_for_input(&mut self) -> Result<()> {
        if matches!(self.reaction, Reaction::Starting) {
            self.settle()?;
        }
        self.reaction = Reaction::Awaited;
        Ok(())
    }

    fn camera(&mut self) -> Result<(&Camera, &Display)> {
        let camera = match &mut self.camera {
            Some(camera) => camera,
            none => none.insert(Camera::new(&self.stage.display)?),
        };
        Ok((camera, &self.stage.display))
    }

    fn picture(&mut self) -> Result<Arc<Picture>> {
        let (camera, display) = self.camera()?;
        camera.capture(display).map(Arc::new)
    }

    /// A window manager may hold a click back while it moves the focus. Keys that follow must not
    /// overtake it.
    fn with_button(&mut self, send: impl FnOnce(&mut Input) -> Result<()>) -> Result<()> {
        self.prepare_for_input()?;
        send(&mut self.input)?;
        self.stage.display.window_manager_answers(&self.stage.control).map(drop)
    }

    fn press_keys(&mut self, keys: impl IntoIterator<Item = Key>) -> Result<()> {
        self.prepare_for_input()?;
        self.keyboard.press(keys, &mut self.input, self.stage.audience())
    }
}

impl Desktop for LinuxDesktop {
    fn enter(&self, command: &mut Command) {
        self.private.iter().for_each(|private| private.enter(command));
    }

    fn screen_size(&mut self) -> Result<Size> {
        self.stage.display.size()
    }

    fn pointer(&mut self) -> Result<Point> {
        self.input.pointer()
    }

    fn pixel(&mut self, at: Point) -> Result<Rgb> {
        self.settle()?;
        self.stage.display.pixel(at)
    }

    fn capture(&mut self) -> Result<Arc<Picture>> {
        self.settle()?;
        self.picture()
    }

    fn glimpse(&mut self) -> Result<Option<Arc<Picture>>> {
        if matches!(self.reaction, Reaction::Starting | Reaction::Awaited) {
            let is_starting = matches!(self.reaction, Reaction::Starting);
            self.camera()?;
            self.stage.audience().wait_until_read()?;
            self.reaction = Reaction::Showing(Activity::watch(self.stage.audience())?);
            if is_starting {
                return self.picture().map(Some);
            }
            // What was drawn until now may be from before the input.
            let (camera, display) = self.camera()?;
            camera.forget_damage(display)?;
        }
        if let Reaction::Showing(activity) = &mut self.reaction
            && activity.draws(self.stage.audience())?
        {
            return self.picture().map(Some);
        }
        self.reaction = Reaction::Over;
        Ok(None)
    }

    fn wait_for_change(&mut self, limit: Duration) -> Result<bool> {
        // A compositor can draw without the server's knowing, so the wait is never long.
        let limit = limit.min(Duration::from_millis(250));
        let has_changed = || Ok(self.stage.display.is_damaged()?.then_some(()));
        self.stage.control.poll(limit, has_changed).map(|_| true)
    }

    fn move_pointer(&mut self, to: Point) -> Result<()> {
        self.prepare_for_input()?;
        self.input.move_pointer(to)
    }

    fn click(&mut self, button: Button) -> Result<()> {
        self.with_button(|input| input.click(button))
    }

    fn double_click(&mut self, button: Button) -> Result<()> {
        self.with_button(|input| input.double_click(button))
    }

    fn button_down(&mut self, button: Button) -> Result<()> {
        // No waiting after it: a stop during it would leave a held button that nobody knows of.
        self.prepare_for_input()?;
        self.input.button_down(button)
    }

    fn button_up(&mut self, button: Button) -> Result<()> {
        self.with_button(|input| input.button_up(button))
    }

    fn scroll(&mut self, notches: i32) -> Result<()> {
        self.with_button(|input| input.scroll(notches))
    }

    fn type_text(&mut self, text: &str) -> Result<()> {
        self.press_keys(text.chars().map(Key::Char))
    }

    fn press_key(&mut self, key: Key) -> Result<()> {
        self.press_keys([key])?;
        self.entered = (key == Key::Enter).then(Instant::now).or(self.entered);
        Ok(())
    }

    fn key_down(&mut self, key: Key) -> Result<()> {
        self.prepare_for_input()?;
        self.keyboard.hold(key, &mut self.input, self.stage.audience())
    }

    fn key_up(&mut self, key: Key) -> Result<()> {
        self.prepare_for_input()?;
        self.keyboard.release(key, &mut self.input)
    }

    fn clipboard(&mut self) -> Result<String> {
        self.settle()?;
        self.stage.display.clipboard(&self.stage.control)
    }

    fn set_clipboard(&mut self, text: &str) -> Result<()> {
        // A paste that is under way must still get the earlier text.
        self.settle()?;
        self.clipboard = Some(ClipboardOwner::offer(self.stage.display.name(), text)?);
        Ok(())
    }

    fn wait_until_settled(&mut self) -> Result<()> {
        #[cfg(feature = "interface")]
        if self.view.is_some() {
            return self.settled().map(drop);
        }
        self.settle()
    }

    fn monitors(&mut self) -> Result<Vec<Monitor>> {
        self.stage.display.monitors()
    }

    fn active_application(&mut self) -> Result<Option<String>> {
        self.wait_until_settled()?;
        let display = &self.stage.display;
        Ok(display.active_window().and_then(|window| display.class(window)))
    }

    #[cfg(feature = "interface")]
    fn try_interface(&mut self) -> Option<&mut dyn reenact_core::interface::Interface> {
        self.view.is_some().then_some(self)
    }

    fn loss(&self) -> Option<Failure> {
        let display = &self.stage.display;
        display.size().err()?;
        let lost = || Failure::error(format!("lost the display {}", display.name()));
        Some(self.private.as_ref().and_then(PrivateDesktop::server_end).unwrap_or_else(lost))
    }

    fn close(mut self: Box<Self>) -> Result<()> {
        let audience = self.stage.audience();
        let is_awaited = matches!(self.reaction, Reaction::Awaited);
        let settled = if is_awaited { audience.wait_for_last_reaction() } else { Ok(()) };
        let settled = settled.and_then(|()| self.stage.wait_for_activation(self.entered));
        if settled.is_err() {
            // A stopped run cannot wait for the application, but can spare it a moment.
            std::thread::sleep(Duration::from_millis(50));
        }
        let unbound = self.keyboard.unbind_all(&self.stage.display);
        let restored = self.stage.display.set_caps_lock(self.had_caps_lock).map(drop);
        let closed = self.stage.application.take().map_or(Ok(()), Application::close);
        closed.and(settled).and(unbound).and(restored)
    }
}
