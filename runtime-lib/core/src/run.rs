//! One run of one script: its state, its thread, and the supervisor that enforces its limits.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::browser::{self, Browser};
use crate::desktop::seconds;
use crate::dry_run::DryRun;
use crate::journal::{Journal, WatchedBrowser, WatchedDesktop};
use crate::{
    Console, Control, Desktop, DesktopRequest, Failure, Host, Picture, Program, Result, Session,
    Settings, Target, signals,
};

/// Room for the deepest calls allowed. Only the pages that a script reaches use memory.
const STACK_BYTES: usize = 256 * 1024 * 1024;
/// Kept free for the next call's frame and for the runtime below it.
const STACK_RESERVE: usize = 16 * 1024 * 1024;

/// How often the supervisor looks at the clock and the signals, and flushes output.
const TICK: Duration = Duration::from_millis(20);
/// How long a stopped script gets to clean up before its processes are ended under it.
const GRACE: Duration = Duration::from_secs(5);

/// A script and all that is needed to run it.
#[derive(Clone)]
pub struct Job {
    pub program: Program,
    pub settings: Settings,
    pub arguments: Vec<String>,
    pub console: Arc<Console>,
    pub host: Host,
}

/// All the state of a run. Nothing of it is global, so runs can share a process.
pub struct Run {
    job: Job,
    control: Arc<Control>,
    session: RefCell<Option<Session>>,
    /// A desktop that the script chose, which stands in for the run's own while it is open.
    visited: RefCell<Option<Session>>,
    browser: RefCell<Option<Box<dyn Browser>>>,
    /// What the run that forked this one wants of it.
    role: Option<Box<dyn Any + Send>>,
    journal: Option<Arc<Journal>>,
    stack_floor: usize,
}

/// A run that goes on beside the one that started it.
pub struct Fork(Result<thread::JoinHandle<Result<()>>>);

impl Fork {
    pub fn join(self) -> Result<()> {
        self.0?.join().unwrap_or_else(|_| Err(Failure::stopped("the script's clean-up panicked")))
    }
}

fn spawn<T: Send + 'static>(
    program: Program,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<thread::JoinHandle<T>> {
    let thread = thread::Builder::new().name(program.file().replace('\0', ""));
    let started = thread.stack_size(STACK_BYTES).spawn(work);
    started.map_err(|error| Failure::stopped(format!("cannot start the script's thread: {error}")))
}

impl Job {
    /// Runs the script to its end, on a thread of its own, and cleans up after it.
    pub fn execute(self) -> Result<()> {
        let _signals = signals::Deferred::begin();
        let control = Arc::new(Control::default());
        let (program, limit, console) = (self.program, self.settings.timeout, self.console.clone());
        let (sender, outcome) = mpsc::channel();
        let script_control = control.clone();
        spawn(program, move || sender.send(Run::perform(self, script_control, None)))?;
        supervise(&outcome, &control, &console, limit).map_err(|failure| program.quote(failure))
    }
}

fn supervise(
    outcome: &Receiver<Result<()>>,
    control: &Control,
    console: &Console,
    limit: Option<Duration>,
) -> Result<()> {
    let (mut timed, mut since_stop) = (Duration::ZERO, Duration::ZERO);
    loop {
        let tick_start = Instant::now();
        match outcome.recv_timeout(TICK) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Failure::stopped("the script's clean-up panicked"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if control.is_stopping() {
            since_stop += tick_start.elapsed();
        } else if !control.is_clock_paused() {
            timed += tick_start.elapsed();
        }
        if let Some(signal) = signals::received() {
            control.stop(Failure::stopped(format!("interrupted by {signal}")));
        } else if let Some(limit) = limit.filter(|&limit| timed >= limit) {
            control.stop(Failure::stopped(format!("timed out after {} s", seconds(limit))));
        } else if let Err(failure) = console.flush_if_idle() {
            control.stop(failure);
        }
        if since_stop > GRACE {
            control.unblock();
        }
        if since_stop > 2 * GRACE {
            // Nothing more can be done for the thread, and the other tests must go on.
            return control.check();
        }
    }
}

impl Run {
    fn perform(job: Job, control: Arc<Control>, role: Option<Box<dyn Any + Send>>) -> Result<()> {
        let stack_floor =
            std::ptr::from_ref(&job).addr().saturating_sub(STACK_BYTES - STACK_RESERVE);
        let (session, visited, browser) = Default::default();
        let journal = job.console.journal();
        let run = Self { job, control, session, visited, browser, role, journal, stack_floor };
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| (run.job.program.entry)(&run)))
            .unwrap_or_else(|panic| {
                let (file, text) = (run.job.program.file(), crate::panic_message(&*panic));
                Err(Failure::stopped(format!("{file} panicked: {text}")))
            });
        // A stop that came after the script's last checkpoint still fails the run.
        let outcome = outcome.and(run.control.check());
        drop(run.browser.take());
        let closed = run.leave().and(run.close());
        let flushed = run.job.console.flush();
        if let (Err(failure), Err(also)) = (&outcome, &closed)
            && failure.message() != also.message()
        {
            run.job.console.log(&also.to_string());
        }
        outcome.and(closed).and(flushed)
    }

    fn close(&self) -> Result<()> {
        match (self.session.take(), &self.job.settings.launch) {
            (Some(session), _) => return session.close(),
            (None, Some(command)) if self.job.program.open_desktop.is_none() => {
                self.console().log(&format!(
                    "note: `{command}` was not launched: the script uses no desktop"
                ));
            }
            (None, _) => {}
        }
        Ok(())
    }

    /// Runs `program` beside this run, with its console and its limits, and on a desktop of its own.
    /// If it fails, this run and all its forks are stopped.
    pub fn fork(&self, program: Program, settings: Settings, role: impl Any + Send) -> Fork {
        let (arguments, host) = (self.job.arguments.clone(), self.job.host.clone());
        let job = Job { program, settings, arguments, console: self.shared_console(), host };
        let control = self.control.clone();
        let started = spawn(program, move || {
            let outcome = Self::perform(job, control.clone(), Some(Box::new(role)));
            let outcome = outcome.map_err(|failure| program.quote(failure));
            outcome.inspect_err(|failure| control.stop(failure.clone()))
        });
        Fork(started.inspect_err(|failure| self.control.stop(failure.clone())))
    }

    /// What [`Run::fork`] was given for this run.
    pub fn role<T: Any>(&self) -> Option<&T> {
        self.role.as_ref()?.downcast_ref()
    }

    pub fn program(&self) -> &Program {
        &self.job.program
    }

    pub fn settings(&self) -> &Settings {
        &self.job.settings
    }

    /// What followed the script's name on the command line.
    pub fn arguments(&self) -> &[String] {
        &self.job.arguments
    }

    pub fn host(&self) -> &Host {
        &self.job.host
    }

    pub fn console(&self) -> &Console {
        &self.job.console
    }

    /// The console, for a thread that passes on what a child process says.
    pub fn shared_console(&self) -> Arc<Console> {
        self.job.console.clone()
    }

    pub(crate) fn journal(&self) -> Option<&Journal> {
        self.journal.as_deref()
    }

    #[inline]
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Whether a frame at `address` is close to the end of the thread's stack.
    #[inline]
    pub(crate) fn is_stack_low(&self, address: usize) -> bool {
        // The range matters: a parser that a script calls may move to a stack of its own.
        self.stack_floor.wrapping_sub(address) < STACK_RESERVE
    }

    pub(crate) fn wait(&self, duration: Duration) -> Result<()> {
        if self.settings().target == Some(Target::DryRun) {
            return self.console().print(&format!("wait {}\n", seconds(duration)));
        }
        // A script that starts with a wait is waiting for its application.
        if self.settings().launch.is_some() && self.program().open_desktop.is_some() {
            self.with_desktop(|_| Ok(()))?;
        }
        self.control.sleep(duration)
    }

    pub(crate) fn with_desktop<T>(
        &self,
        action: impl FnOnce(&mut Session) -> Result<T>,
    ) -> Result<T> {
        let is_visiting = self.visited.borrow().is_some();
        let mut session = if is_visiting { &self.visited } else { &self.session }.borrow_mut();
        let outcome = match &mut *session {
            Some(session) => action(session).map_err(|fault| session.loss().unwrap_or(fault)),
            None => self.open(self.settings()).and_then(|opened| action(session.insert(opened))),
        };
        // When a stop is what broke the action, the stop is the cause to report.
        outcome.map_err(|failure| self.control.check().err().unwrap_or(failure))
    }

    pub(crate) fn with_browser<T>(
        &self,
        action: impl FnOnce(&mut dyn Browser) -> Result<T>,
    ) -> Result<T> {
        let mut browser = self.browser.borrow_mut();
        match &mut *browser {
            Some(browser) => action(&mut **browser),
            None => action(&mut **browser.insert(self.open_browser(self.settings())?)),
        }
    }

    /// A browser besides the run's own. It closes when it is dropped.
    pub fn open_browser(&self, settings: &Settings) -> Result<Box<dyn Browser>> {
        let open = self.program().open_browser;
        let open = open.ok_or(Failure::refused("this program was built without a browser"))?;
        let browser = open(&browser::Request {
            settings,
            control: &self.control,
            console: &self.job.console,
        })?;
        Ok(match self.journal.clone() {
            Some(journal) => Box::new(WatchedBrowser::new(browser, journal)),
            None => browser,
        })
    }

    /// The screen of the desktop that is open, if it can still be had when the run has failed.
    pub fn last_look(&self) -> Option<Arc<Picture>> {
        let (mut visited, mut own) = (self.visited.borrow_mut(), self.session.borrow_mut());
        let session = visited.as_mut().or(own.as_mut())?;
        // In a stopped run, the first try fails on its wait for the application.
        let first = session.capture().ok();
        first.or_else(|| self.control.is_stopping().then(|| session.capture().ok())?)
    }

    /// Sends the script's actions to `target`, until it leaves.
    pub fn visit(&self, target: Target) -> Result<()> {
        self.leave()?;
        let session = self.open(&Settings { target: Some(target), ..self.settings().clone() })?;
        self.visited.replace(Some(session));
        Ok(())
    }

    /// Makes `screenshot` the screen, until the script leaves it.
    pub fn visit_picture(&self, screenshot: Picture) -> Result<()> {
        self.leave()?;
        let desktop = DryRun::showing(screenshot, &self.job.console);
        self.visited.replace(Some(self.session_on(Box::new(desktop), false)));
        Ok(())
    }

    /// Gives up the desktop that the script acts on, if it is open, without closing it.
    pub fn hand_over(&self) -> Option<Session> {
        self.visited.take().or_else(|| self.session.take())
    }

    /// Sends the script's actions to a desktop that was handed over.
    pub fn take_over(&self, session: Session) -> Result<()> {
        self.visited.replace(Some(session)).map_or(Ok(()), Session::close)
    }

    /// Closes the desktop that the script is visiting, if any.
    pub fn leave(&self) -> Result<()> {
        self.visited.take().map_or(Ok(()), Session::close)
    }

    fn open(&self, settings: &Settings) -> Result<Session> {
        let request =
            DesktopRequest { settings, control: &self.control, console: &self.job.console };
        match (&settings.target, self.program().open_desktop) {
            (Some(Target::DryRun), _) => {
                Ok(self.session_on(Box::new(DryRun::open(&request)), true))
            }
            (_, Some(open)) => Ok(self.session_on(open(&request)?, false)),
            (_, None) => Err(Failure::refused("this program was built without a desktop")),
        }
    }

    fn session_on(&self, desktop: Box<dyn Desktop>, is_blank: bool) -> Session {
        Session::new(match self.journal.clone() {
            Some(journal) => Box::new(WatchedDesktop { desktop, journal, is_blank }),
            None => desktop,
        })
    }
}
