//! Opening and closing.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::net::TcpStream;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use reenact_core::process::Process;
use reenact_core::{Result, files};

use super::reader::Reader;
use super::{Head, Link, Open, Partner, Stream};
use crate::builtins::{Options, take};
use crate::exception::Fault;
use crate::library::files::{cause, is_special};
use crate::library::system::relay_to_log;
use crate::{Context, Property, Value};

type Opened = io::Result<(Reader, Link)>;

pub fn open_stream(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, written, options] = take(arguments);
    let ((kind, name), options) = (cx.identify(kind, written)?, Options(options));
    let modes = ["reading", "writing", "readwrite", "appending", "updating"];
    let mode = options.get("mode").map_or(Ok("updating"), |mode| cx.choice(mode, &modes))?;
    // A file that is opened again starts afresh. A peer or a process would be lost that way.
    cx.set_result(close(cx, |it| it.kind == "file" && kind == "file" && it.name == name)?)?;
    let (opened, fault) = match kind {
        _ if cx.find_stream(kind, &name).is_some() => {
            (Err(io::Error::other("it is open already")), Fault::File)
        }
        "file" => (open_file(cx, name.clone().into(), mode)?, Fault::File),
        "socket" => (open_socket(cx, &name)?, Fault::Socket),
        "process" => (open_process(cx, &name, options.get("options"))?, Fault::Process),
        _ => return Ok(Value::EMPTY),
    };
    Ok(match opened {
        Ok((reader, link)) => {
            let (may_read, may_write) = (mode != "writing", mode != "reading");
            let opened_as = (cx.resolved(written)?, cx.current_folder());
            let stream =
                Stream { kind, name, opened_as, reader: reader.into(), link, may_read, may_write };
            cx.extension::<Open>().0.borrow_mut().push(stream.into());
            Value::EMPTY
        }
        Err(error) => {
            fault.as_result(format!("cannot open the {kind} \"{name}\": {}", cause(&error)))
        }
    })
}

fn open_file(cx: &Context, path: PathBuf, mode: &str) -> Result<Opened> {
    let (mut options, writes) = (File::options(), mode != "reading");
    options.read(mode != "writing").write(writes);
    if is_special(&path) {
        let reads = mode != "writing";
        return Ok(cx.without_limit(move || options.open(path))?.and_then(|device| {
            let reader = match reads {
                true => Reader::of_pipe(device.try_clone()?),
                false => Reader::of_pipe(io::empty()),
            };
            Ok((reader, Link::Device(Arc::new(Mutex::new(device)))))
        }));
    }
    options.create(writes).truncate(mode == "writing");
    let open = || {
        let mut file = match writes {
            _ if path.is_dir() => return Err(io::Error::other("it is a folder")),
            true => files::require_writable(&path)
                .and_then(|()| cx.creating(&path, || options.open(&path))),
            false => options.open(&path),
        }?;
        let mut head = Vec::new();
        if mode != "writing" {
            (&file).take(4096).read_to_end(&mut head)?;
        }
        file.seek(if mode == "appending" { SeekFrom::End(0) } else { SeekFrom::Start(0) })?;
        let cut = (mode == "readwrite").then(Cell::default);
        Ok((Reader::of_file(file), Link::File { head: Head::new(head).into(), cut }))
    };
    Ok(open())
}

fn open_socket(cx: &Context, name: &str) -> Result<Opened> {
    let address = name.split(['#', '|']).next().unwrap_or_default().trim().to_owned();
    if address.rsplit_once(':').is_none_or(|(_, port)| port.parse::<u16>().is_err()) {
        return Ok(Err(io::Error::other("a socket is named as host:port")));
    }
    let limit = cx.duration(&cx.global_property(Property::ReadTimeout))?;
    let Some(connected) = cx.within(limit, move || TcpStream::connect(address))? else {
        let seconds = limit.as_secs_f64();
        let reason = format!("cannot open the socket \"{name}\": timed out after {seconds} s");
        return Err(cx.raise(Fault::Socket, reason));
    };
    Ok(connected.and_then(|socket| {
        socket.set_nodelay(true)?;
        let output = Arc::new(Mutex::new(socket.try_clone()?));
        Ok((Reader::of_pipe(socket.try_clone()?), Link::Socket(output, socket)))
    }))
}

fn open_process(cx: &Context, name: &str, options: Option<&Value>) -> Result<Opened> {
    let options = cx.props(options.unwrap_or(&Value::Unassigned))?;
    let mut command = match name.rsplit_once('#').map_or(name, |(program, _)| program) {
        "" => cx.interactive_shell()?,
        program => cx.program(program)?,
    };
    for parameter in cx.items(options.get("parameters").cloned().unwrap_or_default())?.iter() {
        command.arg(&*cx.text(parameter)?);
    }
    if let Some(folder) = options.get("folder").or(options.get("directory")) {
        let folder = cx.path(folder)?;
        if !folder.is_dir() {
            return Ok(Err(io::Error::other(format!(
                "there is no folder \"{}\"",
                folder.display()
            ))));
        }
        command.current_dir(folder);
    }
    for (name, value) in cx.props(options.get("environment").unwrap_or(&Value::Unassigned))?.iter()
    {
        command.env(&**name, &*cx.text(value)?);
    }
    let mut start = || {
        let ((its_input, input), (output, its_output)) = (io::pipe()?, io::pipe()?);
        let (errors, its_errors) = io::pipe()?;
        command.stdin(its_input).stdout(its_output).stderr(its_errors);
        let _process = Partner(Process::start(&mut command, None, cx.frame.run().control())?);
        relay_to_log(errors, cx.frame.run().shared_console());
        Ok((
            Reader::of_pipe(output),
            Link::Process { input: Arc::new(Mutex::new(input)), _process },
        ))
    };
    Ok(start())
}

fn close(cx: &Context, is_closed: impl Fn(&Stream) -> bool) -> Result<Value> {
    let closed: Vec<_> =
        cx.extension::<Open>().0.borrow_mut().extract_if(.., |it| is_closed(it)).collect();
    let failed = closed.iter().find_map(|stream| Some((stream, stream.finish().err()?)));
    Ok(failed.map_or(Value::EMPTY, |(stream, error)| {
        Fault::File.as_result(format!("cannot close \"{}\": {}", stream.name, cause(&error)))
    }))
}

/// Closing what is not open does no harm, so that is only `the result`.
pub fn close_stream(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, name] = take(arguments);
    let (kind, name) = cx.identify(kind, name)?;
    match cx.find_stream(kind, &name).is_some() {
        true => close(cx, |stream| stream.kind == kind && stream.name == name),
        false => Ok(format!("the {kind} \"{name}\" is not open").into()),
    }
}

pub fn close_all(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind] = take(arguments);
    let kind = cx.text(kind)?;
    close(cx, |stream| stream.kind == &*kind)
}
