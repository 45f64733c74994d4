//! Paths, and the folder that is current for one run.

use std::cell::RefCell;
use std::env;
use std::path::{Path, PathBuf};

use reenact_core::Result;
use reenact_core::walk::{with_slashes, without_dots};

use crate::builtins::take;
use crate::exception::Fault;
use crate::library::system::host;
use crate::{Context, Property, Value};

struct CurrentFolder(RefCell<PathBuf>);

impl Default for CurrentFolder {
    fn default() -> Self {
        Self(env::current_dir().unwrap_or_default().into())
    }
}

impl Context<'_> {
    pub(crate) fn current_folder(&self) -> PathBuf {
        self.extension::<CurrentFolder>().0.borrow().clone()
    }

    pub(crate) fn is_current_folder(&self, folder: &Path) -> bool {
        self.extension::<CurrentFolder>().0.borrow().as_os_str() == folder.as_os_str()
    }

    pub(crate) fn set_current_folder(&self, folder: &Value) -> Result<()> {
        let folder = self.path(folder)?;
        if !folder.is_dir() {
            let reason = format!("there is no folder \"{}\"", folder.display());
            return Err(self.raise(Fault::File, reason));
        }
        self.extension::<CurrentFolder>().0.replace(folder);
        Ok(())
    }

    /// The absolute path that `value` names: as text, as a list of parts or as a description.
    pub(crate) fn path(&self, value: &Value) -> Result<PathBuf> {
        self.path_from(&self.current_folder(), value)
    }

    pub(crate) fn path_from(&self, base: &Path, value: &Value) -> Result<PathBuf> {
        let written = self.written_path(value)?;
        let (first, rest) = written.split_once('/').unwrap_or((&written, ""));
        let joined = match first.strip_prefix('~').and_then(host::home_of) {
            Some(home) => home.join(rest.trim_start_matches('/')),
            None => base.join(&written),
        };
        Ok(without_dots(&joined))
    }

    /// The path of something to change. Empty text would otherwise mean the current folder.
    pub(crate) fn named_path(&self, value: &Value) -> Result<PathBuf> {
        let written = self.written_path(value)?;
        if written.trim().is_empty() {
            return Err(self.raise(Fault::File, "the name of the file or folder is empty"));
        } else if !cfg!(windows) && has_drive(&written) {
            let reason = format!("\"{written}\" is on a Windows drive, which this system lacks");
            return Err(self.raise(Fault::File, reason));
        }
        self.path(value)
    }

    /// The path with slashes between its parts, and nothing else done to it.
    pub(crate) fn written_path(&self, value: &Value) -> Result<String> {
        let value = self.resolved(value)?;
        Ok(match &value {
            Value::List(parts) => {
                let parts = parts.iter().map(|part| self.nested(|| self.written_path(part)));
                parts.collect::<Result<Vec<_>>>()?.iter().fold(String::new(), |path, part| {
                    let is_parted = path.is_empty() || path.ends_with('/') || part.starts_with('/');
                    path + if is_parted { "" } else { "/" } + part
                })
            }
            // A description holds a real name, in which a backslash may be just that.
            _ if value.is_object()
                && let Some(path) = self.stored_property(&value, "long name")? =>
            {
                with_slashes(Path::new(&*self.text(&path)?))
            }
            _ => self.text(&value)?.replace('\\', "/"),
        })
    }

    /// A folder's path as a script sees it.
    pub(crate) fn folder_name(&self, folder: &Path) -> String {
        let name = with_slashes(folder);
        let adds_slash = self.is_on(Property::FolderNamesEndWithSlash) && !name.ends_with('/');
        if adds_slash { name + "/" } else { name }
    }

    /// The description of a folder that prints as its whole path.
    pub(crate) fn folder_value(&self, folder: &Path) -> Value {
        let mut description = self.describe(folder);
        description.set("asText", self.folder_name(folder));
        description.into()
    }
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', b'/', ..] if letter.is_ascii_alphabetic())
}

fn written(cx: &Context, arguments: &[Value]) -> Result<String> {
    let [path] = take(arguments);
    cx.written_path(path)
}

fn last_part(path: &str) -> &str {
    path.rsplit('/').find(|part| !part.is_empty()).unwrap_or(&path[..path.len().min(1)])
}

pub fn last_path_component(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(last_part(&written(cx, arguments)?).into())
}

pub fn file_extension(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(last_part(&written(cx, arguments)?).rsplit_once('.').unwrap_or_default().1.into())
}

pub fn path_list(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let path = written(cx, arguments)?;
    let mut parts: Vec<_> = path.split('/').filter(|part| !part.is_empty()).collect();
    if path.starts_with('/') || has_drive(&path) {
        parts.insert(usize::from(has_drive(&path)), "/");
    }
    Ok(Value::list(parts.into_iter().map(Value::from)))
}

pub fn file_path(cx: &Context, arguments: &[Value]) -> Result<Value> {
    written(cx, arguments).map(Value::from)
}

pub fn windows_file_path(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(written(cx, arguments)?.replace('/', "\\").into())
}

pub fn resolved_file_path(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [path] = take(arguments);
    Ok(with_slashes(&cx.path(path)?).into())
}

pub fn folder(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let Some(path) = arguments.first() else { return Ok(cx.folder_value(&cx.current_folder())) };
    let path = cx.path(path)?;
    Ok(cx.folder_value(path.parent().unwrap_or(&path)))
}
