//! Descriptions of files, and the contents of folders.

use std::fs;
use std::path::Path;

use reenact_core::Result;
use reenact_core::walk::with_slashes;

use super::attributes::Entry;
use super::cannot;
use crate::builtins::take;
use crate::exception::Fault;
use crate::library::system::host;
use crate::search::compare_folded;
use crate::value::Props;
use crate::{Context, Value};

/// The keys of a description, each with the file property that it holds.
const KEYS: &[(&str, &str)] = &[
    ("asText", "name"),
    ("name", "name"),
    ("short name", "shortname"),
    ("long name", "longname"),
    ("folder", "folder"),
    ("size", "size"),
    ("entry type", "entrytype"),
    ("permissions", "permissions"),
    ("creation date", "creationdate"),
    ("modification date", "modificationdate"),
    ("owner name", "ownername"),
    ("group name", "groupname"),
    ("NSFileSize", "size"),
    ("NSFileCreationDate", "creationdate"),
    ("NSFileModificationDate", "modificationdate"),
    ("NSFileOwnerAccountName", "ownername"),
    ("NSFileGroupOwnerAccountName", "groupname"),
];

impl Context<'_> {
    /// Of a path where nothing is, it has only the names.
    pub(crate) fn describe(&self, path: &Path) -> Props {
        let found = fs::metadata(path).or_else(|_| fs::symlink_metadata(path)).ok();
        let entry = Entry { path, found: found.as_ref() };
        let known = KEYS.iter().filter_map(|&(key, name)| Some((key, entry.get(self, name)?)));
        let mut description: Props = known.collect();
        description.set("objectType", "fileDescription");
        if let Some(found) = &found {
            let kind = match host::entry_type(found) {
                "File" => "Regular",
                "Folder" => "Directory",
                other => other,
            };
            description.set("NSFileType", format!("NSFileType{kind}"));
            description.set("NSFilePosixPermissions", f64::from(host::mode(found)));
        }
        description
    }
}

pub fn file_description(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [path] = take(arguments);
    Ok(cx.describe(&cx.path(path)?).into())
}

fn list(cx: &Context, arguments: &[Value], is_wanted: fn(&Path) -> bool) -> Result<Value> {
    let [folder] = take(arguments);
    let folder = cx.path(folder)?;
    let entries = fs::read_dir(&folder).and_then(|entries| {
        entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()
    });
    let entries = entries
        .map_err(|error| cx.raise(Fault::File, cannot("list the folder", &folder, &error)))?;
    let mut named: Vec<_> =
        entries.iter().filter(|path| is_wanted(path)).map(|it| (with_slashes(it), it)).collect();
    named.sort_by(|(a, _), (b, _)| compare_folded(a, b).then(a.cmp(b)));
    Ok(Value::list(named.into_iter().map(|(_, path)| cx.describe(path).into())))
}

pub fn files(cx: &Context, arguments: &[Value]) -> Result<Value> {
    list(cx, arguments, |path| !path.is_dir())
}

pub fn folders(cx: &Context, arguments: &[Value]) -> Result<Value> {
    list(cx, arguments, Path::is_dir)
}

pub fn files_and_folders(cx: &Context, arguments: &[Value]) -> Result<Value> {
    list(cx, arguments, |_| true)
}

pub fn disk_space(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [path] = take(arguments);
    let path = cx.path(path)?;
    match host::free_bytes(&path) {
        Ok(bytes) => Ok((bytes as f64).into()),
        Err(error) => Err(cx.raise(Fault::File, cannot("find the free space at", &path, &error))),
    }
}
