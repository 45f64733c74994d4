//! `reenact doctor`: what is installed, and how to get what is not.

use std::process::Command;

use reenact_core::browser::Make;
use reenact_core::tools::{self, Tool};
use reenact_harness::Status;
use reenact_vision::text::TESSERACT;

use crate::cache::Cache;
use crate::cargo::INSTALL_RUST;
use crate::{Result, terminal};

const LINKER: Tool = Tool { program: "cc", package: "gcc", purpose: "compiling scripts" };
const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");

pub(crate) fn examine() -> Result<Status> {
    let line = |is_ok, name: &str, detail: &str| {
        format!("{:<9}{name:<21}{detail}\n", if is_ok { "ok" } else { "missing" })
    };
    let (mut report, mut remedies) = (String::new(), Vec::new());
    match cargo_version() {
        Some(version) if numbers(&version) >= numbers(OLDEST_RUST) => {
            report += &line(true, "cargo", &version);
        }
        found => {
            let has = found.as_ref().map(|old| format!(", and this is {old}")).unwrap_or_default();
            report += &line(false, "cargo", &format!("compiling scripts needs {OLDEST_RUST}{has}"));
            remedies.push(if found.is_some() { "rustup update" } else { INSTALL_RUST }.to_owned());
        }
    }
    let mut missing = Vec::new();
    let wanted = [LINKER].iter().chain(reenact_desktop::TOOLS).chain(&[TESSERACT]);
    for tool in wanted.filter(|_| cfg!(target_os = "linux")) {
        report += &match tool.find() {
            Some(path) => line(true, tool.program, &path.to_string_lossy()),
            None => {
                missing.push(*tool);
                line(false, tool.program, &format!("{} needs it", tool.purpose))
            }
        };
    }
    let drivers = [Make::Firefox, Make::Chrome].map(Make::driver);
    let found = drivers.iter().filter_map(|driver| Some((driver.program, driver.find()?)));
    let found: String =
        found.map(|(name, path)| line(true, name, &path.to_string_lossy())).collect();
    report += &found;
    if found.is_empty() {
        let driver = Make::Chrome.driver();
        report += &line(false, driver.program, &format!("{} needs it", driver.purpose));
        missing.push(driver);
    }
    remedies.extend((!missing.is_empty()).then(|| tools::install_command(&missing)));
    report += &format!("\nCompiled scripts are kept in {}\n", Cache::open()?.folder.display());
    if !remedies.is_empty() {
        report += &format!("\nTo get what is missing:\n    {}\n", remedies.join("\n    "));
    }
    terminal::output(&report)?;
    Ok(if remedies.is_empty() { Status::Passed } else { Status::Refused })
}

fn cargo_version() -> Option<String> {
    let said = Command::new("cargo").arg("--version").output().ok()?.stdout;
    Some(String::from_utf8_lossy(&said).split(' ').nth(1)?.to_owned())
}

fn numbers(version: &str) -> Vec<u32> {
    version.split(['.', '-']).map_while(|part| part.parse().ok()).collect()
}
