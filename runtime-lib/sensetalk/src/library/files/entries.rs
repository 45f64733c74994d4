//! Creating, deleting, copying and moving files and folders.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use reenact_core::Result;

use super::cannot;
use crate::builtins::{Options, take};
use crate::exception::Fault;
use crate::library::system::host;
use crate::{Context, Value};

impl Context<'_> {
    pub(crate) fn file_exists(&self, path: impl Into<Value>) -> Result<bool> {
        let path = self.path(&path.into())?;
        Ok(path.exists() && !path.is_dir())
    }

    pub(crate) fn folder_exists(&self, path: impl Into<Value>) -> Result<bool> {
        let path = path.into();
        Ok(!self.written_path(&path)?.is_empty() && self.path(&path)?.is_dir())
    }

    /// Makes the folders above `path`, and applies `the umask` to whatever `action` creates there.
    pub(crate) fn creating<T>(
        &self,
        path: &Path,
        action: impl FnOnce() -> io::Result<T>,
    ) -> io::Result<T> {
        if is_there(path) {
            return action();
        }
        if let Some(parent) = path.parent().filter(|parent| !parent.exists()) {
            self.create_folders(parent)?;
        }
        let outcome = action()?;
        self.apply_umask(path).map(|()| outcome)
    }

    fn create_folders(&self, folder: &Path) -> io::Result<()> {
        // A run in parallel may just have made it.
        self.creating(folder, || fs::create_dir(folder).or_else(|it| require(folder.is_dir(), it)))
    }

    /// A failed command gives an exception as its result.
    pub(crate) fn outcome(&self, action: &str, path: &Path, done: io::Result<()>) -> Result<Value> {
        self.frame.checkpoint()?;
        Ok(match done {
            Ok(()) => Value::EMPTY,
            Err(error) => Fault::File.as_result(cannot(action, path, &error)),
        })
    }

    fn copy_tree(&self, source: &Path, copy: &Path) -> io::Result<()> {
        let found = fs::symlink_metadata(source)?;
        if self.frame.run().control().is_stopping() {
            return Err(ErrorKind::Interrupted.into());
        } else if found.is_symlink() {
            return host::link(&fs::read_link(source)?, copy);
        } else if found.is_file() {
            return fs::copy(source, copy).map(drop);
        }
        let what = format!("\"{}\" is neither a file nor a folder", source.display());
        require(found.is_dir(), io::Error::other(what))?;
        fs::create_dir(copy)?;
        for entry in fs::read_dir(source)? {
            let name = entry?.file_name();
            self.copy_tree(&source.join(&name), &copy.join(&name))?;
        }
        fs::set_permissions(copy, found.permissions())
    }

    /// Leaves no half of a copy behind.
    fn copy_whole(&self, source: &Path, copy: &Path) -> io::Result<()> {
        self.copy_tree(source, copy).inspect_err(|_| _ = remove(copy))
    }
}

fn require(condition: bool, error: io::Error) -> io::Result<()> {
    if condition { Ok(()) } else { Err(error) }
}

fn is_there(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

fn remove(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path)?.is_dir() {
        true => fs::remove_dir_all(path),
        false => fs::remove_file(path),
    }
}

pub fn exists(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, name] = take(arguments);
    match &*cx.text(kind)? {
        "file" => cx.file_exists(name.clone()),
        "folder" => cx.folder_exists(name.clone()),
        "link" => Ok(cx.path(name)?.is_symlink()),
        _ => cx.object_exists(name),
    }
    .map(Value::from)
}

pub fn create_entry(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, name, options] = take(arguments);
    let (kind, path) = (cx.text(kind)?, cx.named_path(name)?);
    let created = match (&*kind, Options(options).get("to")) {
        ("link", Some(target)) => {
            let target = link_target(cx, &path, target)?;
            cx.creating(&path, || host::link(&target, &path))
        }
        ("link", None) => Err(io::Error::other("it needs `to` and the file that it leads to")),
        ("folder", _) => cx.creating(&path, || fs::create_dir(&path)),
        _ => cx.creating(&path, || fs::File::create_new(&path).map(drop)),
    };
    if let (Ok(()), Some(properties)) = (&created, Options(options).get("properties")) {
        let properties = cx.props(properties)?;
        // Once it is locked, nothing else about it may change.
        let (locks, others): (Vec<_>, _) =
            properties.iter().partition(|(key, _)| key.eq_ignore_ascii_case("locked"));
        for (key, value) in others.into_iter().chain(locks) {
            cx.set_file_property(&path, key, value).inspect_err(|_| _ = remove(&path))?;
        }
    }
    cx.outcome(&format!("create the {kind}"), &path, created)
}

/// A relative name is from the current folder, but the system reads it from the link's.
fn link_target(cx: &Context, link: &Path, target: &Value) -> Result<PathBuf> {
    let (absolute, folder) = (cx.named_path(target)?, link.parent().unwrap_or(link));
    let is_relative = Path::new(&cx.written_path(target)?).is_relative();
    Ok(absolute.strip_prefix(folder).ok().filter(|_| is_relative).unwrap_or(&absolute).to_owned())
}

pub fn delete_entry(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, name] = take(arguments);
    let (kind, path) = (cx.text(kind)?, cx.named_path(name)?);
    let deleted = fs::symlink_metadata(&path).and_then(|found| match (&*kind, found.is_dir()) {
        ("folder", false) if !path.is_dir() => Err(io::Error::other("it is a file")),
        ("file" | "link", true) => Err(io::Error::other("it is a folder")),
        _ => remove(&path),
    });
    cx.outcome(&format!("delete the {kind}"), &path, deleted)
}

/// Finds the new path, which must be free, and lets `transfer` fill it.
fn transfer(
    cx: &Context,
    arguments: &[Value],
    verb: &str,
    transfer: impl FnOnce(&Path, &Path) -> io::Result<()>,
) -> Result<Value> {
    let [kind, source, preposition, destination] = take(arguments);
    let source = cx.named_path(source)?;
    cx.named_path(destination)?;
    let mut new = cx.path_from(source.parent().unwrap_or(&source), destination)?;
    let goes_inside = match &*cx.text(preposition)? {
        "into" => true,
        "to" if verb != "rename" => new.is_dir() || cx.written_path(destination)?.ends_with('/'),
        _ => false,
    };
    if goes_inside {
        new.push(source.file_name().unwrap_or_default());
    }
    let refusal = |what: &str| io::Error::other(format!("\"{}\" {what}", new.display()));
    let done = fs::symlink_metadata(&source)
        .and_then(|_| require(!is_there(&new), refusal("already exists")))
        .and_then(|()| require(!new.starts_with(&source), refusal("is inside it")))
        .and_then(|()| cx.create_folders(new.parent().unwrap_or(&new)))
        .and_then(|()| transfer(&source, &new));
    cx.outcome(&format!("{verb} the {}", cx.text(kind)?), &source, done)
}

fn relocate(cx: &Context, source: &Path, new: &Path) -> io::Result<()> {
    fs::rename(source, new).or_else(|error| match error.kind() {
        ErrorKind::CrossesDevices => cx.copy_whole(source, new).and_then(|()| remove(source)),
        _ => Err(error),
    })
}

pub fn rename_entry(cx: &Context, arguments: &[Value]) -> Result<Value> {
    transfer(cx, arguments, "rename", |source, new| relocate(cx, source, new))
}

pub fn move_entry(cx: &Context, arguments: &[Value]) -> Result<Value> {
    transfer(cx, arguments, "move", |source, new| relocate(cx, source, new))
}

pub fn copy_entry(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind] = take(arguments);
    let is_link = &*cx.text(kind)? == "link";
    transfer(cx, arguments, "copy", |source, new| {
        let source = if is_link { source.to_owned() } else { fs::canonicalize(source)? };
        let folder = fs::canonicalize(new.parent().unwrap_or(new))?;
        require(!folder.starts_with(&source), io::Error::other("the copy would be inside it"))?;
        cx.copy_whole(&source, new)
    })
}
