//! Waiting until applications have dealt with the input that was sent.
//!
//! X11 delivers input at once, but an application reads it when it gets to it. Until then the
//! screen is out of date, the keymap must stay as it is, and stopping the application loses input.

use std::time::{Duration, Instant};

use reenact_core::process::procfs;
use reenact_core::{Control, Result};

use super::application::Application;
use super::x11::Display;

/// Longer than a frame, since toolkits put off drawing until the next one.
const QUIET: Duration = Duration::from_millis(40);
/// An application that animates is never quiet.
const QUIET_LIMIT: Duration = Duration::from_secs(1);
/// How long a busy application may take to read its input.
const READ_LIMIT: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub(super) struct Audience<'a> {
    pub(super) display: &'a Display,
    pub(super) application: Option<&'a Application>,
    pub(super) control: &'a Control,
}

impl Audience<'_> {
    /// Waits until the window with the focus has read all input. Gives false if it never does.
    pub(super) fn wait_until_read(self) -> Result<bool> {
        self.reads_within(READ_LIMIT)
    }

    pub(super) fn reads_within(self, limit: Duration) -> Result<bool> {
        let focus = self.display.focus()?;
        if let Some(window) = focus
            && let Some(answered) = self.display.ping(window, limit, self.control)?
        {
            return Ok(answered);
        }
        // A process that sleeps has nothing left to read. It is seen twice, since the server may
        // wake it a moment after answering us.
        let owner = Vec::from_iter(focus.and_then(|window| self.display.owner(window)));
        let is_asleep = || {
            let was_asleep = procfs::wakings(&owner).is_some();
            self.control.sleep(if owner.is_empty() { QUIET } else { QUIET / 8 })?;
            Ok((was_asleep && procfs::wakings(&owner).is_some()).then_some(()))
        };
        Ok(self.control.poll(limit, is_asleep)?.is_some())
    }

    /// Waits, within reason, until the application has also finished what the input set off.
    pub(super) fn wait_until_quiet(self) -> Result<()> {
        self.wait_until_read()?;
        self.falls_quiet().map(drop)
    }

    /// Gives false if the application is still busy after a second.
    pub(super) fn falls_quiet(self) -> Result<bool> {
        let mut activity = Activity::watch(self)?;
        Ok(self.control.poll(QUIET_LIMIT, || Ok(activity.is_over(self).then_some(())))?.is_some())
    }

    /// After a script's last input, which nothing else will wait for.
    pub(super) fn wait_for_last_reaction(self) -> Result<()> {
        if let Some(application) = self.application {
            self.wait_until_read()?;
            application.wait_for_reaction(self.control)?;
        }
        self.wait_until_quiet()
    }
}

/// How far the application has got with the input.
pub(super) enum Reaction {
    /// It has just shown its window, and may not take input yet.
    Starting,
    /// Nothing has waited for it yet.
    Awaited,
    /// It has read the input, and its frames are being looked at.
    Showing(Activity),
    Over,
}

/// A watch on whether the application's processes still wake up.
pub(super) struct Activity {
    /// The process of the window with the focus, which reenact need not have started.
    owner: Option<i32>,
    start: Instant,
    wakings: Option<(u64, Vec<i32>)>,
    last_woken: Instant,
}

impl Activity {
    pub(super) fn watch(audience: Audience<'_>) -> Result<Self> {
        let owner = audience.display.focus()?.and_then(|window| audience.display.owner(window));
        let start = Instant::now();
        Ok(Self { owner, start, wakings: None, last_woken: start })
    }

    fn is_over(&mut self, audience: Audience<'_>) -> bool {
        let mut processes = audience.application.map(Application::processes).unwrap_or_default();
        processes.extend(self.owner);
        let now = procfs::wakings(&processes).map(|count| (count, processes));
        if now.is_none() || now != self.wakings {
            (self.wakings, self.last_woken) = (now, Instant::now());
        }
        self.last_woken.elapsed() >= QUIET
    }

    /// Waits until the application has drawn, and has paused. Gives false if it falls quiet first.
    pub(super) fn draws(&mut self, audience: Audience<'_>) -> Result<bool> {
        let left = QUIET_LIMIT.saturating_sub(self.start.elapsed());
        let outcome = audience.control.poll(left, || {
            let has_drawn = audience.display.is_damaged()?;
            let is_over = self.is_over(audience);
            Ok((is_over || (has_drawn && self.wakings.is_some())).then_some(!is_over))
        })?;
        Ok(outcome == Some(true) && !left.is_zero())
    }
}
