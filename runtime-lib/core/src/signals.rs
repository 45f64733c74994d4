//! Ctrl-C and its kin. A signal would skip all clean-up, so it is put off while a script runs.
//!
//! This is the runtime's only process-wide state, as signals are.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::lock;

struct Signals {
    received: Arc<AtomicUsize>,
    /// While true, a signal ends the process as it would without reenact.
    idle: Arc<AtomicBool>,
    deferrals: Mutex<usize>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals =
        Signals { received: Arc::default(), idle: Arc::new(true.into()), deferrals: Mutex::new(0) };
    for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
        // Only signals that cannot be caught are refused, and these can.
        let _ = flag::register_usize(signal, signals.received.clone(), signal as usize);
        let _ = flag::register_conditional_default(signal, signals.idle.clone());
    }
    signals
});

/// SIGHUP, unless the process was told to ignore it, as by `nohup`.
#[cfg(target_os = "linux")]
fn hang_up() -> Option<i32> {
    let signal = signal_hook::consts::SIGHUP;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let ignored = u64::from_str_radix(ignored.trim(), 16).ok()?;
    (ignored & (1 << (signal - 1)) == 0).then_some(signal)
}

#[cfg(not(target_os = "linux"))]
fn hang_up() -> Option<i32> {
    None
}

/// The name of the signal that asked the process to end, if one did.
pub fn received() -> Option<&'static str> {
    match SIGNALS.received.load(Ordering::SeqCst) as i32 {
        0 => None,
        SIGINT => Some("Ctrl-C"),
        signal => Some(low_level::signal_name(signal).unwrap_or("a signal")),
    }
}

/// While one of these lives, a signal only stops the scripts. It takes its usual effect when the
/// last is dropped.
pub struct Deferred(());

impl Deferred {
    pub fn begin() -> Self {
        let mut deferrals = lock(&SIGNALS.deferrals);
        *deferrals += 1;
        SIGNALS.idle.store(false, Ordering::SeqCst);
        Self(())
    }

    /// For a program that reports the signal and exits by itself.
    pub fn for_good() {
        std::mem::forget(Self::begin());
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        let mut deferrals = lock(&SIGNALS.deferrals);
        *deferrals -= 1;
        if *deferrals == 0 {
            SIGNALS.idle.store(true, Ordering::SeqCst);
            if let signal @ 1.. = SIGNALS.received.load(Ordering::SeqCst) {
                let _ = low_level::emulate_default_handler(signal as i32);
            }
        }
    }
}
