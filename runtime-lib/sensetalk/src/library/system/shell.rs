//! Running other programs. All of them, and their children, end with the run.

use std::cell::{OnceCell, RefCell};
use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, mpsc};
use std::thread;

use reenact_core::process::Process;
use reenact_core::{Console, Result, Stream, tools};

use super::host;
use crate::builtins::{Options, take};
use crate::exception::Fault;
use crate::library::files::{LARGEST_FILE, cause};
use crate::{Context, Property, Value};

/// Written to a program's pipes once it has ended. Its children may hold them open for longer.
const END: &[u8] = b"\n\0reenact: the program has ended\0\n";

#[derive(Default)]
struct Family {
    /// An idle process that the others are adopted by.
    head: OnceCell<Process>,
    /// Those that nothing waits for.
    launched: RefCell<Vec<Child>>,
}

impl Drop for Family {
    fn drop(&mut self) {
        self.head.take();
        self.launched.get_mut().iter_mut().for_each(|child| _ = child.try_wait());
    }
}

/// Lines, or parts of very long ones.
fn lines(pipe: PipeReader) -> impl Iterator<Item = Vec<u8>> {
    let mut pipe = BufReader::with_capacity(1 << 16, pipe);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        pipe.by_ref().take(1 << 20).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        Some(line)
    })
}

fn log(console: &Console, line: &[u8]) {
    // A log that cannot be written has nowhere to say so.
    let _ = console.write(Stream::Log, &String::from_utf8_lossy(line));
}

pub(crate) fn relay_to_log(pipe: PipeReader, console: Arc<Console>) {
    thread::spawn(move || lines(pipe).for_each(|line| log(&console, &line)));
}

/// One of a program's output pipes.
struct Outlet {
    pipe: PipeWriter,
    collected: mpsc::Receiver<io::Result<Vec<u8>>>,
}

impl Outlet {
    /// What is not kept goes to the log, as does all that comes after the program's end.
    fn open(keeps: bool, console: Arc<Console>) -> io::Result<Self> {
        let ((reader, pipe), (sender, collected)) = (io::pipe()?, mpsc::channel());
        thread::Builder::new().spawn(move || {
            let (mut lines, mut kept) = (lines(reader), Vec::new());
            for line in lines.by_ref().take_while(|line| *line != END[1..]) {
                // An empty line is held back, since it may be the start of the end mark.
                let is_held = keeps || line == b"\n";
                kept.extend(line);
                if !is_held {
                    log(&console, &std::mem::take(&mut kept));
                } else if kept.len() as u64 > LARGEST_FILE {
                    let error = io::Error::other("its output is too large: the limit is 2 GB");
                    return drop(sender.send(Err(error)));
                }
            }
            kept.pop();
            let _ = sender.send(Ok(if keeps { kept } else { Vec::new() }));
            lines.for_each(|line| log(&console, &line));
        })?;
        Ok(Self { pipe, collected })
    }

    fn finish(mut self) -> io::Result<Vec<u8>> {
        let marked = self.pipe.write_all(END);
        drop(self.pipe);
        self.collected.recv().map_err(io::Error::other)?.and_then(|kept| marked.map(|()| kept))
    }
}

impl Context<'_> {
    /// A command for a program that is named by a path or found on the `PATH`.
    pub(crate) fn program(&self, name: &str) -> Result<Command> {
        let is_path = name.contains(['/', '\\']);
        let mut command =
            Command::new(if is_path { self.path(&name.into())? } else { PathBuf::from(name) });
        let folder = self.current_folder();
        command.env("PWD", &folder).current_dir(folder).stdin(Stdio::null());
        Ok(command)
    }

    fn shell_program(&self) -> Result<Option<Command>> {
        match &*self.text(&self.global_property(Property::ShellCommand))? {
            "" => Ok(None),
            name if !name.eq_ignore_ascii_case("ShellExecute") => self.program(name).map(Some),
            _ if cfg!(windows) => self.program("cmd").map(Some),
            _ => Err(self.raise(Fault::Process, "ShellExecute is only available on Windows")),
        }
    }

    pub(crate) fn interactive_shell(&self) -> Result<Command> {
        let usual = || self.program(if cfg!(windows) { "cmd" } else { host::SHELL });
        self.shell_program()?.map_or_else(usual, Ok)
    }

    fn cannot_run(&self, command: &Command, error: &io::Error) -> reenact_core::Failure {
        let program = command.get_program().display();
        let why = match command.get_current_dir().filter(|folder| !folder.is_dir()) {
            Some(folder) => format!("the current folder \"{}\" is gone", folder.display()),
            None => cause(error),
        };
        self.raise(Fault::Process, format!("cannot run \"{program}\": {why}"))
    }

    fn adopt(&self, command: &mut Command) -> io::Result<Child> {
        let family = self.extension::<Family>();
        let head = match family.head.get() {
            Some(head) => head,
            None => {
                let mut idle = host::idle_command();
                idle.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
                let head = Process::start(&mut idle, None, self.frame.run().control())?;
                family.head.get_or_init(|| head)
            }
        };
        head.adopt(command)
    }

    /// Starts a program without waiting for it. What it says goes to the log.
    pub(super) fn launch(&self, mut command: Command) -> Result<Child> {
        let started = io::pipe().and_then(|(said, writer)| {
            relay_to_log(said, self.frame.run().shared_console());
            self.adopt(command.stdout(writer.try_clone()?).stderr(writer))
        });
        started.map_err(|error| self.cannot_run(&command, &error))
    }

    /// Gives the program's exit code, and its output if that is kept.
    fn run_to_end(&self, mut command: Command, keeps_output: bool) -> Result<(i32, Vec<u8>)> {
        let console = self.frame.run().shared_console();
        let mut start = || {
            let output = Outlet::open(keeps_output, console.clone())?;
            let errors = Outlet::open(false, console.clone())?;
            command.stdout(output.pipe.try_clone()?).stderr(errors.pipe.try_clone()?);
            Ok((self.adopt(&mut command)?, output, errors))
        };
        let (mut child, output, errors) = start().map_err(|it| self.cannot_run(&command, &it))?;
        let id = child.id();
        let ended = self.without_limit(move || {
            let code = host::exit_code(child.wait()?);
            errors.finish().and(output.finish()).map(|output| (code, output))
        })?;
        self.extension::<Family>().head.get().inspect(|head| head.release(id));
        ended.map_err(|error| self.cannot_run(&command, &error))
    }
}

fn shell_command_line(cx: &Context, arguments: &[Value]) -> Result<Command> {
    let texts = arguments.iter().map(|argument| Ok(cx.text(argument)?.to_string()));
    let texts = texts.collect::<Result<Vec<_>>>()?;
    let Some(mut shell) = cx.shell_program()? else {
        let words: Vec<&str> = match &*texts {
            [only] => only.split_whitespace().collect(),
            several => several.iter().map(String::as_str).collect(),
        };
        let mut command = cx.program(words.first().unwrap_or(&""))?;
        command.args(words.iter().skip(1));
        return Ok(command);
    };
    #[cfg(windows)]
    if shell.get_program() == "cmd" {
        if let Some(folder) = arguments.get(2).filter(|folder| !folder.is_empty()) {
            shell.current_dir(cx.path(folder)?);
        }
        let line = texts[..texts.len().min(2)].join(" ");
        std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/S /C \"{line}\""));
        return Ok(shell);
    }
    shell.args(["-c", &texts.join("\n")]);
    Ok(shell)
}

pub fn shell_function(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (code, output) = cx.run_to_end(shell_command_line(cx, arguments)?, true)?;
    cx.set_result(code.into())?;
    Ok(cx.decode_whole(output, "the command's output").0)
}

pub fn shell_command(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(cx.run_to_end(shell_command_line(cx, arguments)?, false)?.0.into())
}

pub fn open_application(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [target, options] = take(arguments);
    let (name, path) = (cx.written_path(target)?, cx.path(target)?);
    let is_program = |path: &Path| {
        path.metadata().is_ok_and(|found| found.is_file() && host::mode(&found) & 0o111 != 0)
    };
    let application = Options(options).get("with").map(|it| cx.text(it)).transpose()?;
    let is_address = name.contains("://") || name.starts_with("mailto:");
    let is_document = is_address || (path.exists() && !is_program(&path));
    let document = if is_address { PathBuf::from(&name) } else { path.clone() };
    let by_name =
        |name: &str| match cfg!(target_os = "macos") && tools::find_program(name).is_none() {
            true => cx.program("open").map(|open| with(open, ["-a", name])),
            false => cx.program(name),
        };
    let command = match application {
        Some(application) => with(by_name(&application)?, [document]),
        None if is_document && cfg!(windows) => with(cx.program("explorer")?, [document]),
        None if is_document && cfg!(target_os = "macos") => with(cx.program("open")?, [document]),
        None if is_document => with(cx.program("xdg-open")?, [document]),
        None if is_program(&path) => cx.program(&path.to_string_lossy())?,
        None => by_name(&name)?,
    };
    let child = cx.launch(command)?;
    cx.extension::<Family>().launched.borrow_mut().push(child);
    Ok(Value::EMPTY)
}

pub(super) fn with<const N: usize>(
    mut command: Command,
    arguments: [impl AsRef<std::ffi::OsStr>; N],
) -> Command {
    command.args(arguments);
    command
}

pub fn do_apple_script(cx: &Context, arguments: &[Value]) -> Result<Value> {
    if !cfg!(target_os = "macos") {
        return Err(cx.raise(Fault::Process, "AppleScript is not available on this system"));
    }
    let [script] = take(arguments);
    match cx.run_to_end(with(cx.program("osascript")?, ["-e", &cx.text(script)?]), true)? {
        (0, output) => Ok(String::from_utf8_lossy(&output).trim_end_matches('\n').into()),
        _ => Err(cx.raise(Fault::Process, "the AppleScript failed; the log has its error")),
    }
}
