//! How a run is stopped from outside, and how it waits so that it can be.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::{Failure, Result, lock};

/// Shared by a script's thread, its supervisor and whatever watches its processes.
#[derive(Default)]
pub struct Control {
    stopping: AtomicBool,
    reason: Mutex<Option<Failure>>,
    stopped: Condvar,
    clock_paused: AtomicBool,
    last_resorts: Mutex<Vec<Box<dyn FnOnce() + Send>>>,
}

impl Control {
    /// Makes the script fail with `reason` at its next loop pass, call, wait or action. The first
    /// reason stands.
    pub fn stop(&self, reason: Failure) {
        lock(&self.reason).get_or_insert(reason);
        self.stopping.store(true, Ordering::Relaxed);
        self.stopped.notify_all();
    }

    #[inline]
    pub fn is_stopping(&self) -> bool {
        self.stopping.load(Ordering::Relaxed)
    }

    pub fn check(&self) -> Result<()> {
        lock(&self.reason).clone().map_or(Ok(()), Err)
    }

    /// Waits for `duration`, or fails as soon as the run is stopped.
    pub fn sleep(&self, duration: Duration) -> Result<()> {
        let waited = self
            .stopped
            .wait_timeout_while(lock(&self.reason), duration, |reason| reason.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.clone().map_or(Ok(()), Err)
    }

    /// Asks `probe` until it gives a value. Gives `None` once `limit` has passed.
    pub fn poll<T>(
        &self,
        limit: Duration,
        mut probe: impl FnMut() -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        const SHORTEST_PAUSE: Duration = Duration::from_micros(300);
        const LONGEST_PAUSE: Duration = Duration::from_millis(10);
        let start = Instant::now();
        // So the pauses add an eighth to a wait, at most.
        let pause = || (start.elapsed() / 8).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
        loop {
            match probe()? {
                None if start.elapsed() < limit => self.sleep(pause())?,
                answer => return Ok(answer),
            }
        }
    }

    /// Does `work`, which may block, on a thread of its own, so that a stop is noticed. Gives `None`
    /// once `limit` has passed. Work that is given up on runs on until its call returns.
    pub fn blocking<T: Send + 'static>(
        &self,
        limit: Duration,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<Option<T>> {
        let (sender, outcome) = mpsc::channel();
        crate::spawn(move || _ = sender.send(work()))?;
        match self.receive(&outcome, limit)? {
            Err(RecvTimeoutError::Disconnected) => Err(Failure::stopped("a thread panicked")),
            received => Ok(received.ok()),
        }
    }

    /// Like `recv_timeout`, but fails soon after the run is stopped.
    pub fn receive<T>(
        &self,
        receiver: &Receiver<T>,
        limit: Duration,
    ) -> Result<Result<T, RecvTimeoutError>> {
        const LONGEST_PAUSE: Duration = Duration::from_millis(20);
        let start = Instant::now();
        loop {
            self.check()?;
            match receiver.recv_timeout(limit.saturating_sub(start.elapsed()).min(LONGEST_PAUSE)) {
                Err(RecvTimeoutError::Timeout) if start.elapsed() < limit => {}
                received => return Ok(received),
            }
        }
    }

    /// Runs `wait` without counting it against the time limit, as when queueing for a desktop.
    pub fn untimed<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.clock_paused.store(true, Ordering::Relaxed);
        let result = wait();
        self.clock_paused.store(false, Ordering::Relaxed);
        result
    }

    /// Registers what to do if the script ignores a stop because it is blocked on a process.
    pub fn if_stuck(&self, unblock: impl FnOnce() + Send + 'static) {
        lock(&self.last_resorts).push(Box::new(unblock));
    }

    pub(crate) fn is_clock_paused(&self) -> bool {
        self.clock_paused.load(Ordering::Relaxed)
    }

    pub(crate) fn unblock(&self) {
        let last_resorts = std::mem::take(&mut *lock(&self.last_resorts));
        last_resorts.into_iter().rev().for_each(|unblock| unblock());
    }
}
