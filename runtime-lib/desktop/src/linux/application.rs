//! The application under test, which the `launch` setting names.

use std::cell::RefCell;
use std::io;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use reenact_core::process::procfs::{self, Living};
use reenact_core::process::{Exit, Log, Process};
use reenact_core::{Control, DesktopRequest, Failure, Result};

use super::private::PrivateDesktop;
use super::x11::Display;

const WINDOW_LIMIT: Duration = Duration::from_secs(60);
/// How long a window may follow a command that handed its work to a program already running.
const HAND_OVER_LIMIT: Duration = Duration::from_secs(5);
/// Not every window takes the focus, and those that do take it at once.
const FOCUS_LIMIT: Duration = Duration::from_secs(1);
/// An application may sleep before it acts, as GTK does for 250 ms while it shows a button pressed.
const REACTION: Duration = Duration::from_millis(400);

/// The fields end in the order given.
pub(crate) struct Application {
    process: Process,
    _log: Log,
    command: String,
    /// Its processes, and the machine's newest process when they were looked for.
    known: RefCell<(Vec<i32>, Option<i32>)>,
}

impl Application {
    /// Starts the application, and waits until it shows a window.
    pub(super) fn launch(
        command: &str,
        private: Option<&PrivateDesktop>,
        display: &Display,
        request: &DesktopRequest<'_>,
    ) -> Result<Self> {
        let earlier = display.windows()?;
        let new_window = || Ok(display.windows()?.into_iter().find(|it| !earlier.contains(it)));
        let (application, window) = Self::launch_until(command, private, request, new_window)?;
        request.control.poll(FOCUS_LIMIT, || Ok(display.has_focus(window)?.then_some(())))?;
        Ok(application)
    }

    /// Starts the application on this machine, for a screen that `has_changed` watches from afar.
    pub(crate) fn launch_remote(
        command: &str,
        request: &DesktopRequest<'_>,
        has_changed: impl FnMut() -> Result<Option<()>>,
    ) -> Result<Self> {
        Ok(Self::launch_until(command, None, request, has_changed)?.0)
    }

    fn launch_until<T>(
        command: &str,
        private: Option<&PrivateDesktop>,
        request: &DesktopRequest<'_>,
        mut window: impl FnMut() -> Result<Option<T>>,
    ) -> Result<(Self, T)> {
        let application = Self::start(command, private, request)
            .map_err(|error| Failure::error(format!("cannot launch `{command}`: {error}")))?;
        let no_window = |cause: &dyn std::fmt::Display| {
            Failure::error(format!("the application `{command}` showed no window: it {cause}"))
        };
        let start = Instant::now();
        let may_yet_show = || {
            (private.is_none() && start.elapsed() < HAND_OVER_LIMIT)
                || !application.process.family().is_empty()
        };
        let window = request.control.poll(WINDOW_LIMIT, || {
            let exit = application.process.exit();
            match (window()?, exit) {
                (None, Some(Exit::Status(0))) if may_yet_show() => Ok(None),
                (None, Some(exit)) => Err(no_window(&exit)),
                (new, _) => Ok(new),
            }
        })?;
        let late = format!("was given {} s", WINDOW_LIMIT.as_secs());
        Ok((application, window.ok_or_else(|| no_window(&late))?))
    }

    fn start(
        command: &str,
        private: Option<&PrivateDesktop>,
        request: &DesktopRequest<'_>,
    ) -> io::Result<Self> {
        let (output, writer) = io::pipe()?;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", command]).stdout(writer.try_clone()?).stderr(writer);
        if let Some(private) = private {
            private.enter(&mut shell);
        }
        let process = Process::start(shell.stdin(Stdio::null()), None, request.control)?;
        let (watch, control): (_, Arc<Control>) = (process.watch(), request.control.clone());
        let watched = command.to_owned();
        thread::Builder::new().spawn(move || {
            if let Some(crash) = crash(&watched, watch.wait()) {
                control.stop(crash);
            }
        })?;
        let log = Log::copy(output, request.console.clone())?;
        Ok(Self { process, _log: log, command: command.to_owned(), known: RefCell::default() })
    }

    /// Waits ask this often, so all of `/proc` is only read if some process has started since.
    pub(super) fn processes(&self) -> Vec<i32> {
        let ((processes, earlier), newest) = (&mut *self.known.borrow_mut(), procfs::newest());
        if newest.is_some() && newest == *earlier {
            processes.retain(|&id| Living::with_id(id).is_some());
        } else {
            (*processes, *earlier) = (self.process.family(), newest);
        }
        processes.clone()
    }

    /// Gives the application time to act on a script's last input, which often makes it exit.
    pub(crate) fn wait_for_reaction(&self, control: &Control) -> Result<()> {
        control.poll(REACTION, || Ok(self.processes().is_empty().then_some(()))).map(drop)
    }

    /// Stops the application. Fails if it had crashed.
    pub(crate) fn close(self) -> Result<()> {
        crash(&self.command, self.process.exit()).map_or(Ok(()), Err)
    }
}

fn crash(command: &str, exit: Option<Exit>) -> Option<Failure> {
    let exit = exit.filter(|exit| matches!(exit, Exit::Signal(_)))?;
    Some(Failure::stopped(format!("the application `{command}` crashed: it {exit}")))
}
