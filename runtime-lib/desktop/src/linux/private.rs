//! A desktop of one run's own: an X server with no screen, and a window manager.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use reenact_core::process::{Exit, Process};
use reenact_core::tools;
use reenact_core::{Control, Failure, Result, Size};
use tempfile::TempDir;

use super::x11::{COOKIE_PROTOCOL, Display};
use crate::{OPENBOX, XVFB};

/// Far more than it takes, even with many desktops starting on a busy machine.
pub(super) const START_LIMIT: Duration = Duration::from_secs(60);

/// The fields end in the order given.
pub(super) struct PrivateDesktop {
    /// The accessibility bus and the session bus, for a script that needs them.
    buses: Vec<Process>,
    window_manager: Option<Process>,
    server: Process,
    folder: TempDir,
    display_name: String,
}

impl PrivateDesktop {
    pub(super) fn start(size: Size, control: &Arc<Control>) -> Result<(Self, Display)> {
        tools::require(&[XVFB, OPENBOX])?;
        let (folder, cookie) = new_folder().map_err(|error| {
            let place = std::env::temp_dir();
            Failure::error(format!("cannot make a folder in {}: {error}", place.display()))
        })?;
        let path = folder.path().to_owned();

        // The server picks its own number, since any that we picked could be taken meanwhile.
        let mut command = Command::new(XVFB.program);
        command.args(["-displayfd", "1", "-dpi", "96", "-noreset", "-nolisten", "tcp"]);
        command.args(["-s", "0", "-screen", "0", &format!("{}x{}x24", size.width, size.height)]);
        command.arg("-auth").arg(path.join("authority"));
        let (server, number) = start_until(&mut command, &path, control, || {
            let said = fs::read_to_string(path.join("Xvfb.out")).unwrap_or_default();
            Ok(said.strip_suffix('\n').and_then(|number| number.parse::<u16>().ok()))
        })?;
        let display_name = format!(":{number}");
        let (buses, window_manager) = Default::default();
        let mut desktop = Self { buses, window_manager, server, folder, display_name };
        let display = Display::connect_private(number, &cookie)?;

        let mut command = Command::new(OPENBOX.program);
        desktop.enter(command.arg("--sm-disable"));
        let is_ready = || Ok(display.window_manager_answers(control)?.then_some(()));
        desktop.window_manager = Some(start_until(&mut command, &path, control, is_ready)?.0);
        Ok((desktop, display))
    }

    /// How the X server ended. A process's connections close a moment before that can be read.
    pub(super) fn server_end(&self) -> Option<Failure> {
        let exit = Control::default().poll(Duration::from_secs(1), || Ok(self.server.exit()));
        Some(ended(XVFB.program, exit.ok()??))
    }

    /// Makes `command` show up on this desktop, and nowhere in the user's own session.
    pub(super) fn enter(&self, command: &mut Command) {
        let folder = self.folder.path();
        for name in ["WAYLAND_DISPLAY", "SESSION_MANAGER", "XMODIFIERS", "GTK_IM_MODULE"] {
            command.env_remove(name);
        }
        for name in ["QT_IM_MODULE", "GDK_SCALE", "QT_SCALE_FACTOR", "LC_ALL", "LANGUAGE"] {
            command.env_remove(name);
        }
        command
            .env("DISPLAY", &self.display_name)
            .env("XAUTHORITY", folder.join("authority"))
            .env("XDG_RUNTIME_DIR", folder)
            .env("XDG_CONFIG_HOME", folder.join("config"))
            .env("XDG_STATE_HOME", folder.join("state"))
            .env("XDG_SESSION_TYPE", "x11")
            .env("GDK_BACKEND", "x11")
            .env("QT_QPA_PLATFORM", "xcb")
            .env("LANG", "C.UTF-8")
            .env("GSETTINGS_BACKEND", "memory");
        if self.buses.is_empty() {
            // An address with no bus behind it keeps toolkits from starting one.
            command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:").env("NO_AT_BRIDGE", "1");
            return;
        }
        for name in ["NO_AT_BRIDGE", "GTK_A11Y", "AT_SPI_BUS_ADDRESS"] {
            command.env_remove(name);
        }
        command.env("DBUS_SESSION_BUS_ADDRESS", self.session_bus());
    }

    fn session_bus(&self) -> String {
        let socket = self.folder.path().join("bus").into_os_string().into_encoded_bytes();
        let escaped = socket.into_iter().map(|byte| match byte {
            b'/' | b'-' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
            _ => format!("%{byte:02x}"),
        });
        format!("unix:path={}", String::from_iter(escaped))
    }

    /// Starts the session bus, and then the accessibility bus, whose address it gives.
    #[cfg(feature = "interface")]
    pub(super) fn start_buses(
        &mut self,
        display: &Display,
        control: &Arc<Control>,
    ) -> Result<String> {
        use crate::{AT_SPI, DBUS};

        tools::require(&[DBUS, AT_SPI])?;
        let (folder, address) = (self.folder.path().to_owned(), self.session_bus());
        let write = |name: &str, text: &str| {
            let path = folder.join(name);
            let written =
                fs::create_dir_all(path.with_file_name("")).and_then(|()| fs::write(&path, text));
            written.map_err(|error| {
                Failure::error(format!("cannot write {}: {error}", path.display()))
            })
        };
        // An application that animates never settles, and its controls move under the pointer.
        for file in ["config/gtk-3.0/settings.ini", "config/gtk-4.0/settings.ini"] {
            write(file, "[Settings]\ngtk-enable-animations=false\n")?;
        }
        // The stock configuration would start portals and other services for each application.
        let configuration = format!(
            "<busconfig><type>session</type><listen>{address}</listen><auth>EXTERNAL</auth>\
             <policy context='default'><allow send_destination='*'/><allow receive_sender='*'/>\
             <allow own='*'/></policy></busconfig>"
        );
        write("bus.conf", &configuration)?;

        let mut command = Command::new(DBUS.find().unwrap_or_default());
        command
            .args(["--nofork", "--print-address=1", "--config-file"])
            .arg(folder.join("bus.conf"));
        self.enter(&mut command);
        let said = || fs::read_to_string(folder.join("dbus-daemon.out")).unwrap_or_default();
        let is_ready = || Ok(said().ends_with('\n').then_some(()));
        self.buses.push(start_until(&mut command, &folder, control, is_ready)?.0);

        let mut command = Command::new(AT_SPI.find().unwrap_or_default());
        self.enter(command.args(["--launch-immediately", "--a11y=1"]));
        let is_ready = || Ok(display.accessibility_bus());
        let (launcher, address) = start_until(&mut command, &folder, control, is_ready)?;
        self.buses.insert(0, launcher);
        Ok(address)
    }
}

/// A folder that only this user can read, and the secret in its X authority file.
fn new_folder() -> io::Result<(TempDir, [u8; 16])> {
    let only_user = fs::Permissions::from_mode(0o700);
    let folder = tempfile::Builder::new().prefix("reenact-").permissions(only_user).tempdir()?;
    let mut cookie = [0; 16];
    File::open("/dev/urandom")?.read_exact(&mut cookie)?;
    // One record: any address family, then the address, display, protocol and secret, each counted.
    let mut record = vec![0xff, 0xff];
    for field in [b"", b"", COOKIE_PROTOCOL, &cookie] {
        record.extend((field.len() as u16).to_be_bytes());
        record.extend(field);
    }
    fs::write(folder.path().join("authority"), record)?;
    Ok((folder, cookie))
}

fn ended(program: &str, exit: Exit) -> Failure {
    Failure::stopped(format!("lost the private desktop: {program} {exit}"))
}

/// Starts `command`, with its output in `folder`, and waits until `is_ready` gives a value. From
/// then on, its death stops the run.
fn start_until<T>(
    command: &mut Command,
    folder: &Path,
    control: &Arc<Control>,
    mut is_ready: impl FnMut() -> Result<Option<T>>,
) -> Result<(Process, T)> {
    let name = Path::new(command.get_program()).file_name().unwrap_or_default();
    let name = name.to_string_lossy().into_owned();
    let log = folder.join(format!("{name}.log"));
    let fault = |cause: String| {
        let said = fs::read_to_string(&log).unwrap_or_default();
        let message = format!("cannot start a private desktop: {name} {cause}\n{said}");
        Failure::error(message.trim_end())
    };
    let mut start = || {
        command.stdin(Stdio::null()).stdout(File::create(folder.join(format!("{name}.out")))?);
        Process::start(command.stderr(File::create(&log)?), Some(folder), control)
    };
    let process = start().map_err(|error| fault(format!("did not start: {error}")))?;
    let ready = control.poll(START_LIMIT, || match process.exit() {
        Some(exit) => Err(fault(exit.to_string())),
        None => is_ready(),
    })?;
    let late = || fault(format!("was not ready after {} s", START_LIMIT.as_secs()));
    let ready = ready.ok_or_else(late)?;
    let (watch, control, program) = (process.watch(), control.clone(), name.clone());
    let watching = thread::Builder::new().spawn(move || {
        // An application may bring its own window manager, and then ours exits in good order.
        let is_fatal = |exit: &Exit| program == XVFB.program || matches!(exit, Exit::Signal(_));
        if let Some(exit) = watch.wait().filter(is_fatal) {
            control.stop(ended(&program, exit));
        }
    });
    watching.map_err(|error| fault(format!("cannot be watched: {error}")))?;
    Ok((process, ready))
}
