//! What differs between systems, as Unix does it.

use std::fs::{self, Metadata, Permissions};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use rustix::termios::{self, LocalModes, OptionalActions, Termios};
use uzers::os::unix::UserExt;

pub(crate) const SHELL: &str = "/bin/sh";

/// A process that waits until its input ends.
pub(crate) fn idle_command() -> Command {
    let mut command = Command::new(SHELL);
    command.args(["-c", "trap '' HUP; read _", "reenact-shell"]);
    command
}

/// As a shell reports it.
pub(crate) fn exit_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0))
}

/// Without a name, this user's.
pub(crate) fn home_of(user: &str) -> Option<PathBuf> {
    match user {
        "" => std::env::home_dir(),
        name => Some(uzers::get_user_by_name(name)?.home_dir().to_owned()),
    }
}

/// This user's login name and full name.
pub(crate) fn user() -> (String, String) {
    let id = uzers::get_effective_uid();
    let full = uzers::get_user_by_uid(id).map(|user| user.gecos().to_string_lossy().into_owned());
    (user_name(id), full.unwrap_or_default().split(',').next().unwrap_or_default().to_owned())
}

pub(crate) fn user_name(id: u32) -> String {
    uzers::get_user_by_uid(id).map_or(id.to_string(), |it| it.name().to_string_lossy().into())
}

pub(crate) fn group_name(id: u32) -> String {
    uzers::get_group_by_gid(id).map_or(id.to_string(), |it| it.name().to_string_lossy().into())
}

pub(crate) fn user_id(name: &str) -> Option<u32> {
    Some(uzers::get_user_by_name(name)?.uid())
}

pub(crate) fn group_id(name: &str) -> Option<u32> {
    Some(uzers::get_group_by_name(name)?.gid())
}

pub(crate) fn owners(file: &Metadata) -> Option<(u32, u32)> {
    Some((file.uid(), file.gid()))
}

pub(crate) fn set_owners(path: &Path, user: Option<u32>, group: Option<u32>) -> io::Result<()> {
    std::os::unix::fs::chown(path, user, group)
}

pub(crate) fn mode(file: &Metadata) -> u32 {
    file.mode() & 0o7777
}

pub(crate) fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    fs::set_permissions(path, Permissions::from_mode(mode))
}

/// The process's mask. Only Linux shows it without changing it.
pub(crate) fn umask() -> u32 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("Umask:"));
    mask.and_then(|mask| u32::from_str_radix(mask.trim(), 8).ok()).unwrap_or(0o022)
}

pub(crate) fn entry_type(file: &Metadata) -> &'static str {
    match file.file_type() {
        kind if kind.is_file() => "File",
        kind if kind.is_dir() => "Folder",
        kind if kind.is_symlink() => "SymbolicLink",
        kind if kind.is_socket() => "Socket",
        kind if kind.is_char_device() => "CharacterSpecial",
        kind if kind.is_block_device() => "BlockSpecial",
        _ => "Unknown",
    }
}

pub(crate) fn link(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

pub(crate) fn free_bytes(path: &Path) -> io::Result<u64> {
    let disk = rustix::fs::statvfs(path)?;
    Ok(disk.f_bavail.saturating_mul(disk.f_frsize))
}

pub(crate) fn host_name() -> String {
    rustix::system::uname().nodename().to_string_lossy().into()
}

pub(crate) fn machine() -> String {
    rustix::system::uname().machine().to_string_lossy().into()
}

fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

pub(crate) fn system_version() -> String {
    let of_mac = cfg!(target_os = "macos").then(|| output_of("sw_vers", &["-productVersion"]));
    of_mac.flatten().unwrap_or_else(|| rustix::system::uname().release().to_string_lossy().into())
}

pub(crate) fn memory_bytes() -> Option<f64> {
    let Ok(memory) = fs::read_to_string("/proc/meminfo") else {
        return output_of("sysctl", &["-n", "hw.memsize"])?.parse().ok();
    };
    let total = memory.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
    Some(total.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0)
}

/// While it exists, the terminal does not show what is typed.
pub(crate) struct HiddenTyping(Option<Termios>);

impl HiddenTyping {
    pub(crate) fn begin() -> io::Result<Self> {
        let Ok(usual) = termios::tcgetattr(io::stdin()) else { return Ok(Self(None)) };
        let mut hidden = usual.clone();
        hidden.local_modes.remove(LocalModes::ECHO);
        hidden.local_modes.insert(LocalModes::ECHONL);
        termios::tcsetattr(io::stdin(), OptionalActions::Now, &hidden)?;
        Ok(Self(Some(usual)))
    }
}

impl Drop for HiddenTyping {
    fn drop(&mut self) {
        if let Some(usual) = &self.0 {
            let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, usual);
        }
    }
}

pub(crate) fn suspend(id: u32, is_suspended: bool) -> io::Result<()> {
    use rustix::process::{Pid, Signal, kill_process};
    let id = Pid::from_raw(id.cast_signed()).ok_or(io::ErrorKind::NotFound)?;
    Ok(kill_process(id, if is_suspended { Signal::STOP } else { Signal::CONT })?)
}
