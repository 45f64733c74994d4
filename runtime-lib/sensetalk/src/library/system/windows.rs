//! What differs between systems, as Windows does it.

use std::env;
use std::fs::{self, Metadata};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

pub(crate) const SHELL: &str = "ShellExecute";

fn lacking<T>(what: &str) -> io::Result<T> {
    Err(io::Error::other(format!("{what} is not available on Windows")))
}

fn powershell(expression: &str) -> Option<String> {
    let output = Command::new("powershell").args(["-NoProfile", "-Command", expression]).output();
    let output = output.ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// A process that waits until its input ends.
pub(crate) fn idle_command() -> Command {
    Command::new("cmd")
}

pub(crate) fn exit_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or(1)
}

/// Without a name, this user's.
pub(crate) fn home_of(user: &str) -> Option<PathBuf> {
    let own = env::home_dir()?;
    if user.is_empty() {
        Some(own)
    } else {
        Some(own.with_file_name(user)).filter(|it| it.is_dir())
    }
}

/// This user's login name and full name.
pub(crate) fn user() -> (String, String) {
    let name = env::var("USERNAME").unwrap_or_default();
    (name.clone(), name)
}

pub(crate) fn user_name(_: u32) -> String {
    String::new()
}

pub(crate) fn group_name(_: u32) -> String {
    String::new()
}

pub(crate) fn user_id(_: &str) -> Option<u32> {
    None
}

pub(crate) fn group_id(_: &str) -> Option<u32> {
    None
}

pub(crate) fn owners(_: &Metadata) -> Option<(u32, u32)> {
    None
}

pub(crate) fn set_owners(_: &Path, _: Option<u32>, _: Option<u32>) -> io::Result<()> {
    lacking("changing an owner")
}

pub(crate) fn mode(file: &Metadata) -> u32 {
    let (writing, entering) = (!file.permissions().readonly(), file.is_dir());
    0o444 | if writing { 0o222 } else { 0 } | if entering { 0o111 } else { 0 }
}

pub(crate) fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    let mut permissions = fs::metadata(path)?.permissions();
    permissions.set_readonly(mode & 0o222 == 0);
    fs::set_permissions(path, permissions)
}

pub(crate) fn umask() -> u32 {
    0
}

pub(crate) fn entry_type(file: &Metadata) -> &'static str {
    match file.file_type() {
        kind if kind.is_symlink() => "SymbolicLink",
        kind if kind.is_dir() => "Folder",
        _ => "File",
    }
}

pub(crate) fn link(target: &Path, link: &Path) -> io::Result<()> {
    match link.with_file_name("").join(target).is_dir() {
        true => std::os::windows::fs::symlink_dir(target, link),
        false => std::os::windows::fs::symlink_file(target, link),
    }
}

pub(crate) fn free_bytes(path: &Path) -> io::Result<u64> {
    fs::metadata(path)?;
    let drive = path.to_string_lossy().chars().next().filter(char::is_ascii_alphabetic);
    let free = drive.and_then(|drive| powershell(&format!("(Get-PSDrive {drive}).Free")));
    free.and_then(|free| free.parse().ok()).map_or_else(|| lacking("the space of a share"), Ok)
}

pub(crate) fn host_name() -> String {
    env::var("COMPUTERNAME").unwrap_or_default()
}

pub(crate) fn machine() -> String {
    env::consts::ARCH.to_owned()
}

pub(crate) fn system_version() -> String {
    powershell("[Environment]::OSVersion.Version.ToString()").unwrap_or_default()
}

pub(crate) fn memory_bytes() -> Option<f64> {
    powershell("(Get-CimInstance Win32_ComputerSystem).TotalPhysicalMemory")?.parse().ok()
}

pub(crate) struct HiddenTyping;

impl HiddenTyping {
    pub(crate) fn begin() -> io::Result<Self> {
        if io::stdin().is_terminal() { lacking("hiding what is typed") } else { Ok(Self) }
    }
}

pub(crate) fn suspend(_: u32, _: bool) -> io::Result<()> {
    lacking("pausing a sound")
}
