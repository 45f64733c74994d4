//! The portal Process.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::rc::Rc;

use reenact_core::limits::TEXT_BYTES;
use reenact_core::process::{Log, Process};
use reenact_core::{FailureKind, Result, Run, Target};

use super::settings::{Settings, TIMEOUT, is_seconds, is_text};
use super::{Opened, cannot};
use crate::remote::{ANY, Remote, Signature};
use crate::tree::Tree;
use crate::value::too_long;
use crate::{Context, Value};

const DIRECTORY: &str = "Directory";

struct Processes(Settings);

/// A program that runs on. The process ends first, and then the log of its last words.
struct Started(RefCell<Option<(Process, Option<Log>)>>);

pub fn process(_: &Context<'_>) -> Opened {
    Ok(Rc::new(Processes(Settings::new(&[(DIRECTORY, ".", is_text), (TIMEOUT, "60", is_seconds)]))))
}

impl Remote for Processes {
    fn methods(&self) -> &[Signature] {
        &[("Run", 1, ANY), ("Start", 1, ANY)]
    }

    fn settings(&self) -> Option<&Settings> {
        Some(&self.0)
    }

    fn call(&self, cx: &Context<'_>, method: &str, arguments: &[Value]) -> Result<Value> {
        let words = arguments.iter().map(|it| it.text(method)).collect::<Result<Vec<_>>>()?;
        let (program, directory) = (&*words[0], self.0.text(DIRECTORY));
        if !Path::new(&directory).is_dir() {
            return Err(cannot("run", program, format!("there is no folder \"{directory}\"")));
        }
        let mut command = Command::new(program);
        command
            .args(words[1..].iter().map(|word| &**word))
            .current_dir(directory)
            .stdin(Stdio::null());
        give_display(cx, &mut command)?;
        cx.note(|| format!("run {program}"));
        match method {
            "Run" => self.run(cx, program, command),
            _ => start(cx, command).map_err(|error| cannot("run", program, error)),
        }
    }
}

/// A private desktop opens for this, since nothing tells which programs show windows.
fn give_display(cx: &Context<'_>, command: &mut Command) -> Result<()> {
    let settings = cx.frame.run().settings();
    if settings.target != Some(Target::Private) && settings.launch.is_none() {
        return Ok(());
    }
    let entered = cx.frame.desktop(|desktop| {
        desktop.enter(command);
        Ok(())
    });
    match entered {
        Err(lack) if lack.kind() == FailureKind::Refused && !settings.is_target_given => {
            cx.frame.warn(&format!("the program gets no display: {}", lack.message()));
            command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
            Ok(())
        }
        entered => entered,
    }
}

fn start(cx: &Context<'_>, mut command: Command) -> io::Result<Value> {
    let (run, (output, writer)) = (cx.frame.run(), io::pipe()?);
    command.stdout(writer.try_clone()?).stderr(writer);
    let process = Process::start(&mut command, None, run.control())?;
    let log = Log::copy(output, run.shared_console())?;
    Ok(cx.world.keep(Rc::new(Started(RefCell::new(Some((process, Some(log))))))))
}

impl Processes {
    /// The output goes to files, as a pipe would stay open for a child that the program leaves.
    fn run(&self, cx: &Context<'_>, program: &str, mut command: Command) -> Result<Value> {
        let (control, limit) = (cx.frame.run().control(), self.0.limit()?);
        let fault = |error: io::Error| cannot("run", program, error);
        let mut start = || {
            let [output, errors] = [tempfile::tempfile()?, tempfile::tempfile()?];
            command.stdout(output.try_clone()?).stderr(errors.try_clone()?);
            Ok((Process::start(&mut command, None, control)?, [output, errors]))
        };
        let (process, files) = start().map_err(fault)?;
        let is_flooded = |file: &File| file.metadata().is_ok_and(|it| it.len() > TEXT_BYTES as u64);
        let code = control.poll(limit, || match files.iter().any(is_flooded) {
            true => Err(too_long("the program's output")),
            false => Ok(process.exit_code()),
        })?;
        let code = code.ok_or_else(|| {
            cannot("run", program, format!("it did not end within {} s", limit.as_secs_f64()))
                .hint(format!("the portal's {TIMEOUT} sets that limit, and `Start` does not wait"))
        })?;
        cx.note(|| format!("exit code {code}"));
        if !process.is_over() {
            cx.world.keep(Rc::new(Started(RefCell::new(Some((process, None))))));
        }
        let [output, errors] = files.map(|file| text_of(file).map_err(fault));
        let fields =
            [("ExitCode", i64::from(code).into()), ("Output", output?), ("Errors", errors?)];
        Ok(Tree::record(fields).into())
    }
}

fn text_of(mut file: File) -> io::Result<Value> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(TEXT_BYTES as u64).read_to_end(&mut bytes)?;
    let windows_line = bytes.strip_suffix(b"\r\n").filter(|_| cfg!(windows));
    let text = windows_line.or(bytes.strip_suffix(b"\n")).unwrap_or(&bytes);
    Ok(String::from_utf8_lossy(text).into_owned().into())
}

impl Remote for Started {
    fn methods(&self) -> &[Signature] {
        &[("Stop", 0, 0)]
    }

    fn call(&self, cx: &Context<'_>, _: &str, _: &[Value]) -> Result<Value> {
        self.close(cx.frame.run()).map(|()| Value::default())
    }

    fn is_open(&self) -> bool {
        self.0.borrow().as_ref().is_some_and(|(process, _)| !process.is_over())
    }

    fn close(&self, _: &Run) -> Result<()> {
        drop(self.0.take());
        Ok(())
    }
}
