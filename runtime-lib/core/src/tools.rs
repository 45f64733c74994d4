//! The outside programs that reenact starts, and how to get one that is missing.

use std::env;
use std::path::{Path, PathBuf};

use crate::{Failure, Result};

#[derive(Clone, Copy)]
pub struct Tool {
    pub program: &'static str,
    /// Its package in Debian and Ubuntu.
    pub package: &'static str,
    /// What needs it.
    pub purpose: &'static str,
}

impl Tool {
    pub fn find(&self) -> Option<PathBuf> {
        // Where distributions keep the programs that only other programs start.
        const HELPERS: [&str; 4] =
            ["/usr/libexec", "/usr/libexec/at-spi2", "/usr/lib/at-spi2-core", "/usr/lib"];
        let mut helpers = HELPERS.iter().map(|folder| Path::new(folder).join(self.program));
        find_program(self.program).or_else(|| helpers.find(|path| path.is_file()))
    }
}

/// Where `PATH` has a program of this name.
pub fn find_program(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders).map(|folder| folder.join(&file)).find(|path| path.is_file())
}

/// Refuses the run if any of `tools` is missing, and names them all at once.
pub fn require(tools: &[Tool]) -> Result<()> {
    let missing: Vec<_> = tools.iter().copied().filter(|tool| tool.find().is_none()).collect();
    let Some(first) = missing.first() else {
        return Ok(());
    };
    let programs: Vec<_> = missing.iter().map(|tool| tool.program).collect();
    let message = format!("{} needs {}: not found", first.purpose, programs.join(" and "));
    Err(Failure::refused(message).hint(install_command(&missing)))
}

pub fn install_command(tools: &[Tool]) -> String {
    let packages: Vec<_> = tools.iter().map(|tool| tool.package).collect();
    format!("sudo apt-get install {}", packages.join(" "))
}
