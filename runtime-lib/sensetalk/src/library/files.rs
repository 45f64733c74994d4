//! A file as a container.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use crate::builtins::take;
use crate::exception::Fault;
use crate::place::Store;
use crate::value::Text;
use crate::{Context, Value};

struct File(Text);

impl Store for File {
    fn read(&self, cx: &Context) -> Result<Value> {
        cx.read_file(&self.0)
    }

    fn read_to_change(&self, cx: &Context) -> Result<Value> {
        cx.read_file_to_change(&self.0)
    }

    fn write(&self, cx: &Context, value: Value) -> Result<()> {
        cx.write_file(&self.0, &value)
    }
}

pub fn file(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [path] = take(arguments);
    Ok(Value::container(File(cx.text(path)?)))
}

pub fn exists(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, name] = take(arguments);
    match &*cx.text(kind)? {
        "file" => cx.file_exists(name.clone()),
        "folder" => cx.folder_exists(name.clone()),
        "link" => Ok(Path::new(&*cx.text(name)?).is_symlink()),
        _ => cx.object_exists(name),
    }
    .map(Value::from)
}

impl Context<'_> {
    pub(crate) fn file_exists(&self, path: impl Into<Value>) -> Result<bool> {
        Ok(Path::new(&*self.text(&path.into())?).is_file())
    }

    pub(crate) fn folder_exists(&self, path: impl Into<Value>) -> Result<bool> {
        Ok(Path::new(&*self.text(&path.into())?).is_dir())
    }

    /// A file that cannot be read is empty, and `the result` says why.
    fn read_file(&self, path: &str) -> Result<Value> {
        let error = match self.load_file(path) {
            Ok(contents) => return Ok(contents),
            Err(error) => error,
        };
        let reason = format!("cannot read the file \"{path}\": {error}");
        if self.is_on(Property::StrictFiles) {
            return Err(self.raise(Fault::File, reason));
        }
        self.set_result(reason.into())?;
        Ok(Value::EMPTY)
    }

    /// What a change starts from. A file that is there but unreadable must not be overwritten.
    fn read_file_to_change(&self, path: &str) -> Result<Value> {
        self.load_file(path).or_else(|error| match error.kind() {
            ErrorKind::NotFound => Ok(Value::EMPTY),
            _ => Err(self.raise(Fault::File, format!("cannot read the file \"{path}\": {error}"))),
        })
    }

    fn load_file(&self, path: &str) -> std::io::Result<Value> {
        Ok(match String::from_utf8(fs::read(path)?) {
            Ok(text) => text.into(),
            Err(binary) => Value::Data(binary.into_bytes().into()),
        })
    }

    fn write_file(&self, path: &str, contents: &Value) -> Result<()> {
        fs::write(path, &*self.bytes(contents)?).or_else(|error| {
            let reason = format!("cannot write the file \"{path}\": {error}");
            self.frame.warn(&reason);
            self.set_result(reason.into())
        })
    }
}
