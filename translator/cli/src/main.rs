//! The `reenact` command.

mod arguments;
mod cache;
mod cargo;
mod disk;
mod doctor;
mod generate;
mod help;
mod inspect;
mod new;
mod program;
mod runtime;
mod scripts;
mod testing;
mod watch;

use std::ffi::OsString;
use std::path::Path;
use std::process::{self, ExitCode};

use clap::Parser;
use reenact_codegen::{Language, Translation};
use reenact_core::Failure;
use reenact_harness::{Status, terminal};

use crate::arguments::Command;
use crate::cache::{Cache, Profile};

/// Why a command stopped early. Nothing was run.
enum Refusal {
    /// The reasons are on the terminal already.
    Shown,
    Because(Failure),
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        Self::Because(failure)
    }
}

type Result<T> = std::result::Result<T, Refusal>;

fn main() -> ExitCode {
    let status = perform(Command::parse()).unwrap_or_else(|refusal| {
        if let Refusal::Because(failure) = refusal {
            terminal::note(failure);
        }
        Status::Refused
    });
    status.into()
}

fn perform(command: Command) -> Result<Status> {
    match command {
        Command::Check { scripts, libraries, format } => {
            scripts::check(&scripts, libraries.flags(), format)?
        }
        Command::Translate { script, libraries } => {
            terminal::output(&script.translate(libraries.flags())?.rust)?
        }
        Command::Generate { scripts, libraries, output, check } => {
            return generate::generate(&scripts, libraries.flags(), &output, check);
        }
        Command::Build { scripts, libraries, output } => {
            build(&scripts.translate(libraries.flags())?, &output)?
        }
        Command::Run { mut script, is_selescript, flags, arguments } => {
            if is_selescript && script.file.as_deref().and_then(Language::of_file).is_none() {
                script.language = script.language.or(Language::named("selescript"));
            }
            let script = script.translate(flags.values)?;
            let name = ["--", script.name()].map(OsString::from);
            let binary = Cache::open()?.binary(&[script], Profile::quick(&flags.words))?;
            let line = ["run".into()].into_iter().chain(flags.words).chain(name).chain(arguments);
            let mut command = process::Command::new(binary);
            command.args(line);
            return become_program(command);
        }
        Command::Test(testing) => return testing.perform(),
        Command::Inspect(inspection) => return inspection.perform(),
        Command::Doctor => return doctor::examine(),
        Command::New { folder, language } => new::write_starter(&folder, language)?,
        Command::Completions { shell } => terminal::output(&help::completions(shell))?,
    }
    Ok(Status::Passed)
}

fn build(scripts: &[Translation], output: &Path) -> Result<()> {
    let real = output.canonicalize().ok();
    let inputs = scripts.iter().flat_map(|script| &script.inputs);
    let is_input =
        real.is_some() && inputs.map(|input| input.canonicalize().ok()).any(|input| input == real);
    if output.is_dir() || is_input || Language::of_file(output).is_some() {
        let kind = if output.is_dir() { "a folder" } else { "a script's name" };
        let message = format!("cannot write the binary to {}: that is {kind}", output.display());
        return Err(Failure::refused(message).hint("-o takes the name of the binary").into());
    }
    Ok(disk::copy(&Cache::open()?.binary(scripts, Profile::Optimised)?, output)?)
}

/// Hands the terminal, the signals and the exit status over to `command`.
fn become_program(mut command: process::Command) -> Result<Status> {
    #[cfg(unix)]
    let error = std::os::unix::process::CommandExt::exec(&mut command);
    #[cfg(not(unix))]
    let error = {
        reenact_core::signals::Deferred::for_good();
        match command.status() {
            Ok(status) => process::exit(status.code().unwrap_or(1)),
            Err(error) => error,
        }
    };
    Err(disk::fault("run", command.get_program().as_ref(), &error).into())
}
