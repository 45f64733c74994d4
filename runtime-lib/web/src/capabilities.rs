//! What kind of browser to ask a driver for.

use std::path::Path;
use std::time::Duration;

use reenact_core::browser::Make;
use reenact_core::{Settings, Size};
use serde_json::{Value, json};

/// Keeps Chromium from calling home, and from filling a container's small shared memory.
const QUIET_CHROME: &[&str] = &[
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
];

pub(crate) struct Wanted<'a> {
    pub(crate) make: Make,
    pub(crate) settings: &'a Settings,
    /// `None` leaves it to the driver to find the browser.
    pub(crate) binary: Option<&'a Path>,
    pub(crate) is_on_this_machine: bool,
}

pub(crate) fn page_timeout(settings: &Settings) -> Duration {
    settings.page_timeout.unwrap_or(Duration::from_secs(30))
}

impl Wanted<'_> {
    /// The body of a request for a new session.
    pub(crate) fn request(&self) -> Value {
        let mut options = json!({ "args": self.arguments() });
        if let Some(binary) = self.binary {
            options["binary"] = binary.to_string_lossy().into();
        }
        let key = match self.make {
            Make::Chrome => "goog:chromeOptions",
            Make::Firefox => "moz:firefoxOptions",
        };
        let timeouts = json!({ "pageLoad": page_timeout(self.settings).as_millis() as u64 });
        json!({ "capabilities": { "alwaysMatch": {
            "browserName": self.make.name(), "timeouts": timeouts, key: options,
        }}})
    }

    fn arguments(&self) -> Vec<String> {
        let Size { width, height } = self.settings.screen();
        let mut arguments = Vec::from_iter((!self.settings.is_headed).then_some("--headless"));
        let size = match self.make {
            Make::Chrome => {
                arguments.extend(QUIET_CHROME);
                arguments.extend((!self.settings.is_headed).then_some("--disable-gpu"));
                // Chromium refuses to start as root with its sandbox on.
                arguments.extend((self.is_on_this_machine && is_root()).then_some("--no-sandbox"));
                vec![format!("--window-size={width},{height}")]
            }
            Make::Firefox => vec![format!("--width={width}"), format!("--height={height}")],
        };
        arguments.into_iter().map(str::to_owned).chain(size).collect()
    }
}

fn is_root() -> bool {
    #[cfg(unix)]
    return rustix::process::geteuid().is_root();
    #[cfg(not(unix))]
    false
}
