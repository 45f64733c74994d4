//! A desktop behind a VNC server.
//!
//! The protocol is written out here, and not taken from a crate, because those bring an async
//! runtime that every user would have to compile.

mod clipboard;
mod decode;
mod link;
mod login;
mod wire;

use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use reenact_core::{
    Button, Control, Desktop, DesktopRequest, Failure, Key, Picture, Point, Result, Rgb, Size,
    VncServer,
};

use self::link::{Link, State};
use self::login::SILENCE_LIMIT;
use crate::keysym::keysym;
#[cfg(target_os = "linux")]
use crate::linux::Application;
use crate::turn::Turn;

/// A screen that has been still for this long after input has shown its effect.
const QUIET: Duration = Duration::from_millis(100);
/// A screen that animates is never still.
const QUIET_LIMIT: Duration = Duration::from_secs(1);
/// A whole screen can take a while over a slow line.
const FIRST_SCREEN_LIMIT: Duration = Duration::from_secs(30);

/// The fields end in the order given.
pub(crate) struct VncDesktop {
    #[cfg(target_os = "linux")]
    application: Option<Application>,
    link: Link,
    address: String,
    control: Arc<Control>,
    pointer: Point,
    buttons: u8,
    is_shift_held: bool,
    /// Whether input was sent that the screen may not show yet.
    is_unsettled: bool,
    last_answer: Instant,
    last_capture: Instant,
    _turn: Turn,
}

impl VncDesktop {
    pub(crate) fn open(server: &VncServer, request: &DesktopRequest<'_>) -> Result<Self> {
        let (address, control) = (server.to_string(), request.control.clone());
        let turn = Turn::wait_for(&format!("vnc-{address}"), request)?;
        let fault = |error| failure("cannot connect to", &address, &error);
        let server = server.clone();
        let connect = move || login::connect(&server).and_then(|(to, size)| Link::open(to, size));
        // Each step of it has a limit of its own.
        let link = control.blocking(Duration::MAX, connect)?;
        let link = link.unwrap_or_else(|| Err(ErrorKind::TimedOut.into()));
        let desktop = Self {
            #[cfg(target_os = "linux")]
            application: None,
            link: link.map_err(fault)?,
            address,
            control,
            pointer: Point::default(),
            buttons: 0,
            is_shift_held: false,
            is_unsettled: false,
            last_answer: Instant::now(),
            last_capture: Instant::now(),
            _turn: turn,
        };
        #[cfg(target_os = "linux")]
        if let Some(command) = &request.settings.launch {
            return desktop.launch(command, request);
        }
        Ok(desktop)
    }

    #[cfg(target_os = "linux")]
    fn launch(mut self, command: &str, request: &DesktopRequest<'_>) -> Result<Self> {
        // The window of an earlier test may still be on its way out.
        self.is_unsettled = true;
        let before = self.capture()?;
        let has_changed = || self.probe(|state| (state.screen != before).then_some(()));
        self.application = Some(Application::launch_remote(command, request, has_changed)?);
        self.is_unsettled = true;
        self.settle().map(|()| self)
    }

    /// Looks at the connection's state, and fails if it has ended.
    fn probe<T>(&self, look: impl FnOnce(&State) -> T) -> Result<T> {
        let state = self.link.state();
        match &state.end {
            Some(end) => Err(failure("lost", &self.address, end)),
            None => Ok(look(&state)),
        }
    }

    fn wait_until(&self, limit: Duration, holds: impl Fn(&State) -> bool) -> Result<bool> {
        let probe = || self.probe(|state| holds(state).then_some(()));
        Ok(self.control.poll(limit, probe)?.is_some())
    }

    fn expect(&self, limit: Duration, holds: impl Fn(&State) -> bool) -> Result<()> {
        let stalled = || failure("lost", &self.address, &ErrorKind::TimedOut.into());
        self.wait_until(limit, holds)?.then_some(()).ok_or_else(stalled)
    }

    /// Makes sure that the server is alive, and has taken all that was sent.
    fn exchange_ping(&mut self) -> Result<()> {
        let before = self.probe(|state| state.updates)?;
        self.link.ping().map_err(|error| failure("lost", &self.address, &error))?;
        self.expect(SILENCE_LIMIT, |state| state.updates > before)?;
        self.last_answer = Instant::now();
        Ok(())
    }

    fn settle(&mut self) -> Result<()> {
        if std::mem::take(&mut self.is_unsettled) {
            self.exchange_ping()?;
            let answered = self.last_answer;
            self.wait_until(QUIET_LIMIT, |state| state.changed.max(answered).elapsed() >= QUIET)?;
        }
        Ok(())
    }

    fn send(&mut self, message: &[u8]) -> Result<()> {
        self.is_unsettled = true;
        self.probe(|_| ())?;
        self.link.send(message).map_err(|error| failure("lost", &self.address, &error))
    }

    fn send_pointer(&mut self, buttons: u8) -> Result<()> {
        self.buttons = buttons;
        let [x, y] = [self.pointer.x, self.pointer.y].map(|at| (at as u16).to_be_bytes());
        self.send(&[[5, buttons], x, y].concat())
    }

    fn send_key(&mut self, key: Key, is_down: bool) -> Result<()> {
        self.send(&[[4, is_down.into(), 0, 0], keysym(key)?.raw().to_be_bytes()].concat())
    }

    /// Some servers press only the key that bears a symbol, and leave Shift to the client.
    fn shifted(&mut self, key: Key, send: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let needs_shift = |c: char| c.is_ascii_uppercase() || "~!@#$%^&*()_+{}|:\"<>?".contains(c);
        if self.is_shift_held || !matches!(key, Key::Char(c) if needs_shift(c)) {
            return send(self);
        }
        self.send_key(Key::Shift, true)?;
        let sent = send(self);
        self.send_key(Key::Shift, false).and(sent)
    }

    fn press_bit(&mut self, bit: u8) -> Result<()> {
        self.send_pointer(self.buttons | bit)?;
        self.send_pointer(self.buttons & !bit)
    }
}

fn failure(verb: &str, address: &str, error: &io::Error) -> Failure {
    let cause = match error.kind() {
        ErrorKind::TimedOut | ErrorKind::WouldBlock => "it does not answer".to_owned(),
        ErrorKind::UnexpectedEof | ErrorKind::BrokenPipe | ErrorKind::ConnectionReset => {
            "it closed the connection".to_owned()
        }
        _ => error.to_string(),
    };
    Failure::error(format!("{verb} the VNC server {address}: {cause}"))
}

fn bit(button: Button) -> u8 {
    match button {
        Button::Left => 1,
        Button::Middle => 2,
        Button::Right => 4,
    }
}

impl Desktop for VncDesktop {
    fn screen_size(&mut self) -> Result<Size> {
        self.probe(|state| state.screen.size())
    }

    fn pointer(&mut self) -> Result<Point> {
        Ok(self.pointer)
    }

    fn pixel(&mut self, at: Point) -> Result<Rgb> {
        self.capture()?.color(at).ok_or_else(|| Failure::error("the pointer is off the screen"))
    }

    fn capture(&mut self) -> Result<Arc<Picture>> {
        self.settle()?;
        // A still screen and a dead server look alike, unless the server is asked.
        if self.last_answer.elapsed() > SILENCE_LIMIT / 2 {
            self.exchange_ping()?;
        }
        loop {
            self.expect(FIRST_SCREEN_LIMIT, |state| state.is_complete)?;
            self.last_capture = Instant::now();
            if let Some(screen) = self.probe(|it| it.is_complete.then(|| it.screen.clone()))? {
                return Ok(screen);
            }
        }
    }

    fn wait_for_change(&mut self, limit: Duration) -> Result<bool> {
        let limit = limit.min(SILENCE_LIMIT / 2);
        self.wait_until(limit, |state| state.changed >= self.last_capture).map(|_| true)
    }

    fn move_pointer(&mut self, to: Point) -> Result<()> {
        self.pointer = to;
        self.send_pointer(self.buttons)
    }

    fn click(&mut self, button: Button) -> Result<()> {
        self.press_bit(bit(button))
    }

    fn double_click(&mut self, button: Button) -> Result<()> {
        self.click(button)?;
        self.click(button)
    }

    fn button_down(&mut self, button: Button) -> Result<()> {
        self.send_pointer(self.buttons | bit(button))
    }

    fn button_up(&mut self, button: Button) -> Result<()> {
        self.send_pointer(self.buttons & !bit(button))
    }

    fn scroll(&mut self, notches: i32) -> Result<()> {
        (0..notches.unsigned_abs())
            .try_for_each(|_| self.press_bit(if notches < 0 { 8 } else { 16 }))
    }

    fn type_text(&mut self, text: &str) -> Result<()> {
        text.chars()
            .try_for_each(|c| self.control.check().and_then(|()| self.press_key(Key::Char(c))))
    }

    fn press_key(&mut self, key: Key) -> Result<()> {
        self.shifted(key, |this| this.send_key(key, true).and_then(|()| this.send_key(key, false)))
    }

    fn key_down(&mut self, key: Key) -> Result<()> {
        self.is_shift_held |= key == Key::Shift;
        self.shifted(key, |this| this.send_key(key, true))
    }

    fn key_up(&mut self, key: Key) -> Result<()> {
        self.is_shift_held &= key != Key::Shift;
        self.send_key(key, false)
    }

    fn clipboard(&mut self) -> Result<String> {
        self.settle()?;
        self.expect(SILENCE_LIMIT, |state| !state.clipboard.is_awaited)?;
        self.probe(|state| state.clipboard.text.clone())
    }

    fn set_clipboard(&mut self, text: &str) -> Result<()> {
        // By its answer, the server has also said which kind of clipboard it has.
        self.is_unsettled = true;
        self.settle()?;
        let offer = self.link.state().clipboard.offer(text);
        self.send(&offer.map_err(|c| {
            Failure::error(format!("this VNC server's clipboard takes only Latin-1, and not `{c}`"))
        })?)
    }

    fn close(mut self: Box<Self>) -> Result<()> {
        let had_input = self.is_unsettled;
        let delivered = if had_input { self.exchange_ping() } else { Ok(()) };
        #[cfg(target_os = "linux")]
        if let Some(application) = self.application.take() {
            let waited =
                if had_input { application.wait_for_reaction(&self.control) } else { Ok(()) };
            return application.close().and(delivered).and(waited);
        }
        delivered
    }
}
