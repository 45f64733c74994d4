//! A driver of one run's own, which keeps all that it and its browser write in one folder.

use std::env;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use reenact_core::browser::{Make, Request};
use reenact_core::process::Process;
use reenact_core::tools::{find_program, install_command};
use reenact_core::{Control, Failure, Result};
use tempfile::TempDir;

const START_LIMIT: Duration = Duration::from_secs(60);

/// The fields end in the order given.
pub(crate) struct Driver {
    process: Process,
    _folder: TempDir,
    pub(crate) port: u16,
}

impl Driver {
    /// chromedriver takes a free IPv6 port, and gives up if that number is in use for IPv4.
    pub(crate) fn start(make: Make, request: &Request<'_>) -> Result<Self> {
        let is_final = |tried: &Result<Self>| {
            !tried.as_ref().is_err_and(|failure| failure.message().contains("port not available"))
        };
        let start = || Self::start_once(make, request);
        std::iter::repeat_with(start).take(3).find(is_final).unwrap_or_else(start)
    }

    fn start_once(make: Make, request: &Request<'_>) -> Result<Self> {
        let name = make.driver().program;
        let program = make.driver().find().ok_or_else(|| missing(make, request))?;
        let has_display = ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|it| env::var_os(it).is_some());
        if request.settings.is_headed && cfg!(target_os = "linux") && !has_display {
            return Err(Failure::refused("--headed needs a display, and DISPLAY is not set"));
        }
        let cannot = |cause: String| Failure::error(format!("cannot start {name}: {cause}"));
        let folder = private_folder().map_err(|error| {
            cannot(format!("cannot make a folder in {}: {error}", env::temp_dir().display()))
        })?;
        let log = folder.path().join("driver.log");
        let start = || {
            let output = File::create(&log)?;
            let mut command = Command::new(program);
            // The driver picks its own port, since any that we picked could be taken meanwhile.
            command.arg("--port=0").stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output);
            for variable in ["TMPDIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"] {
                command.env(variable, folder.path());
            }
            Process::start(&mut command, Some(folder.path()), request.control)
        };
        let process = start().map_err(|error| cannot(error.to_string()))?;
        let port = request.control.poll(START_LIMIT, || {
            let is_running = process.is_running();
            let said = fs::read_to_string(&log).unwrap_or_default();
            if is_running { Ok(port_in(&said)) } else { Err(cannot(format!("it ended\n{said}"))) }
        })?;
        let late = || cannot(format!("it was not ready after {} s", START_LIMIT.as_secs()));
        Ok(Self { port: port.ok_or_else(late)?, process, _folder: folder })
    }

    /// A process closes its sockets a moment before it is seen to have ended.
    pub(crate) fn has_died(&self, control: &Control) -> bool {
        let ended = || Ok((!self.process.is_running()).then_some(()));
        matches!(control.poll(Duration::from_secs(2), ended), Ok(Some(())))
    }
}

/// The profile holds the script's cookies, so no other user may read it.
fn private_folder() -> std::io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("reenact-").tempdir()
}

/// Chromium's driver does not look on the `PATH` for every name that its browser goes by.
pub(crate) fn browser_binary(make: Make) -> Option<PathBuf> {
    let names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
    let found = names.into_iter().filter(|_| make == Make::Chrome).find_map(find_program);
    // A snap's driver runs inside the snap, where it can start only its own browser.
    found.filter(|path| !path.starts_with("/snap"))
}

fn port_in(log: &str) -> Option<u16> {
    let complete = log.split_inclusive('\n').filter(|line| line.ends_with('\n'));
    complete.map(|line| line.trim_end().trim_end_matches('.')).find_map(|line| {
        let after = |words| Some(line.split_once(words)?.1);
        after("successfully on port ").or(after("Listening on 127.0.0.1:"))?.parse().ok()
    })
}

fn missing(make: Make, request: &Request<'_>) -> Failure {
    let (needed, hint) = match (make, request.settings.browser) {
        (_, None) => ("chromedriver or geckodriver", install_command(&[Make::Chrome.driver()])),
        (Make::Chrome, _) => ("chromedriver", install_command(&[make.driver()])),
        (Make::Firefox, _) => {
            let browser = install_command(&[make.driver()]);
            ("geckodriver", format!("{browser} && cargo install --locked geckodriver"))
        }
    };
    Failure::refused(format!("{} needs {needed}: not found", make.driver().purpose)).hint(hint)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_port_is_read_from_a_whole_line() {
        let chrome = "Starting on port 0\nChromeDriver was started successfully on port 4012.\n";
        assert_eq!(port_in(chrome), Some(4012));
        assert_eq!(port_in("17\tgeckodriver\tINFO\tListening on 127.0.0.1:39001\n"), Some(39001));
        assert_eq!(port_in("17\tgeckodriver\tINFO\tListening on 127.0.0.1:39"), None);
    }
}
