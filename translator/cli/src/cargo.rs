//! Compiling the cached program with cargo.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use reenact_core::{Failure, Result, signals};
use serde_json::Value;

pub(crate) const INSTALL_RUST: &str = "install Rust from https://rustup.rs";

/// Gives the path of the binary.
pub(crate) fn build(
    program: &Path,
    target: &Path,
    variables: &[(String, String)],
    show_progress: bool,
) -> Result<PathBuf> {
    let mut command = Command::new("cargo");
    command.args(["build", "--release", "--message-format=json", "--target-dir"]).arg(target);
    command.args((!show_progress).then_some("--quiet")).current_dir(program);
    command.envs(variables.iter().cloned()).stdin(Stdio::null()).stdout(Stdio::piped());
    let messages = output_of(&mut command).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            Failure::refused("compiling scripts needs cargo: not found").hint(INSTALL_RUST)
        }
        _ => Failure::refused(format!("cannot run cargo: {error}")),
    })?;
    let messages = messages.lines().filter_map(|line| serde_json::from_str(line).ok());
    let messages: Vec<Value> = messages.collect();
    let binary = messages.iter().find_map(|message| message["executable"].as_str());
    binary.map(PathBuf::from).ok_or_else(|| explain(&messages, program))
}

fn explain(messages: &[Value], program: &Path) -> Failure {
    const MOST_SHOWN: usize = 5;
    let errors: Vec<_> = messages.iter().filter(|one| one["message"]["level"] == "error").collect();
    let shown = errors.iter().filter_map(|error| error["message"]["rendered"].as_str());
    let shown: String = shown.take(MOST_SHOWN).collect();
    let is_in_our_code = |error: &&Value| {
        error["target"]["name"].as_str().is_some_and(|name| name.starts_with(crate::program::NAME))
            && error["message"]["spans"][0].is_object()
    };
    if errors.iter().any(is_in_our_code) {
        let cache = program.parent().unwrap_or(program).display();
        let hint = format!("the Rust is under {cache}; please report this with the script");
        let message = "the translation does not compile, which is a bug in reenact";
        return Failure::refused(format!("{message}\n{}", shown.trim_end())).hint(hint);
    }
    Failure::refused(format!("cargo could not compile the scripts\n{shown}").trim_end())
        .hint("`reenact doctor` checks the tools; the first build also needs the crate registry")
}

/// Runs `command` to its end. A signal ends it and its compilers first, and then this process.
fn output_of(command: &mut Command) -> io::Result<String> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let _signals = signals::Deferred::begin();
    let mut child = command.spawn()?;
    let (mut text, stdout) = (String::new(), child.stdout.take());
    thread::scope(|scope| {
        let reader = scope.spawn(|| stdout.map(|mut pipe| pipe.read_to_string(&mut text)));
        while !reader.is_finished() {
            if signals::received().is_some() {
                kill_with_children(&mut child);
            }
            thread::sleep(Duration::from_millis(5));
        }
    });
    child.wait().map(|_| text)
}

fn kill_with_children(child: &mut Child) {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    let _ = child.kill();
}
