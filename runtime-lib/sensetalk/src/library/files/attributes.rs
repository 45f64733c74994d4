//! The properties of a file, and the permissions that new files get.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use chrono::{DateTime, Utc};
use reenact_core::Result;
use reenact_core::walk::with_slashes;

use super::cannot;
use crate::builtins::take;
use crate::exception::Fault;
use crate::library::system::host;
use crate::place::Store;
use crate::value::{Date, Text};
use crate::{Context, Property, Value};

const SPECIAL_BITS: [(&str, u32); 3] = [("setuid", 0o4000), ("setgid", 0o2000), ("sticky", 0o1000)];
const RIGHTS: [(&str, u32); 3] = [("read", 4), ("write", 2), ("execute", 1)];
const MAC_ONLY: [&str; 4] = ["typecode", "creatorcode", "fileextensionhidden", "appendonly"];

/// A path, and what is there.
pub(super) struct Entry<'a> {
    pub(super) path: &'a Path,
    pub(super) found: Option<&'a Metadata>,
}

fn key(name: &str) -> String {
    name.to_ascii_lowercase().replace(' ', "")
}

/// How far to the left the rights that a property is about lie in a mode.
fn rights_shift(key: &str) -> Option<u32> {
    let class = key.strip_suffix("permissions")?;
    ["other", "group", "owner"].iter().position(|&it| it == class).map(|index| 3 * index as u32)
}

impl Entry<'_> {
    /// `None` for an unknown property, and for one that only an existing file has.
    pub(super) fn get(&self, cx: &Context, key: &str) -> Option<Value> {
        let path = self.path;
        let name = |part: Option<&std::ffi::OsStr>| {
            Value::from(&*part.unwrap_or(path.as_os_str()).to_string_lossy())
        };
        let date = |time: SystemTime| {
            Value::from(Date::at(&DateTime::<Utc>::from(time), Date::INTERNATIONAL_TIME))
        };
        let mode = || self.found.map(host::mode);
        let owners = || self.found.map(host::owners);
        let id = |id: Option<u32>| id.map_or(Value::EMPTY, |id| f64::from(id).into());
        Some(match key {
            "name" | "displayname" => name(path.file_name()),
            "shortname" => name(path.file_stem()),
            "longname" => with_slashes(path).into(),
            "folder" | "directory" => cx.folder_name(path.parent().unwrap_or(path)).into(),
            "size" => (self.found?.len() as f64).into(),
            "creationdate" => date(self.found?.created().or(self.found?.modified()).ok()?),
            "modificationdate" => date(self.found?.modified().ok()?),
            "permissions" => permissions_text(mode()?).into(),
            "locked" | "immutable" => self.found?.permissions().readonly().into(),
            "entrytype" => host::entry_type(self.found?).into(),
            "ownername" => owners()?.map(|it| host::user_name(it.0)).unwrap_or_default().into(),
            "groupname" => owners()?.map(|it| host::group_name(it.1)).unwrap_or_default().into(),
            "ownerid" => id(owners()?.map(|it| it.0)),
            "groupid" => id(owners()?.map(|it| it.1)),
            "linkdestination" => with_slashes(&fs::read_link(path).unwrap_or_default()).into(),
            _ if MAC_ONLY.contains(&key) => Value::EMPTY,
            _ => {
                let rights = mode()? >> rights_shift(key)?;
                let held = RIGHTS.iter().filter(|right| rights & right.1 != 0);
                held.map(|right| right.0).collect::<Vec<_>>().join(",").into()
            }
        })
    }
}

fn permissions_text(mode: u32) -> String {
    let letter =
        |(at, letter): (usize, char)| if mode & (0o400_u32 >> at) == 0 { '-' } else { letter };
    let letters = "rwxrwxrwx".chars().enumerate().map(letter).collect::<String>();
    let special = SPECIAL_BITS.iter().filter(|special| mode & special.1 != 0);
    special.fold(letters, |text, special| text + ", " + special.0)
}

fn parse_permissions(text: &str) -> Option<u32> {
    let mut parts = text.split(',').map(str::trim);
    let letters = parts.next().filter(|letters| letters.len() == 9)?;
    let mode = letters.chars().zip("rwxrwxrwx".chars()).try_fold(0, |mode, (found, right)| {
        (found == right || found == '-').then_some(mode << 1 | u32::from(found == right))
    });
    with_named_bits(mode?, parts, &SPECIAL_BITS)
}

fn with_named_bits<'a>(
    start: u32,
    names: impl Iterator<Item = &'a str>,
    bits: &[(&str, u32)],
) -> Option<u32> {
    names.filter(|name| !name.is_empty()).try_fold(start, |all, name| {
        Some(all | bits.iter().find(|bit| bit.0.eq_ignore_ascii_case(name))?.1)
    })
}

struct FileProperty {
    path: PathBuf,
    name: Text,
    is_of_link: bool,
}

pub fn file_property(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, path, name] = take(arguments);
    let is_of_link = &*cx.text(kind)? == "link";
    Ok(Value::container(FileProperty { path: cx.path(path)?, name: cx.text(name)?, is_of_link }))
}

impl Store for FileProperty {
    fn read(&self, cx: &Context) -> Result<Value> {
        let (path, name) = (&*self.path, &self.name);
        let found = if self.is_of_link { fs::symlink_metadata(path) } else { fs::metadata(path) };
        let known = Entry { path, found: found.as_ref().ok() }.get(cx, &key(name));
        match (known.or_else(|| cx.describe(path).get(name).cloned()), found) {
            (Some(value), _) => Ok(value),
            (None, Ok(_)) => Err(cx.bad_operand(format!("a file has no property `{name}`"))),
            (None, Err(error)) => {
                Err(cx.raise(Fault::File, cannot(&format!("find the {name} of"), path, &error)))
            }
        }
    }

    fn write(&self, cx: &Context, value: Value) -> Result<()> {
        cx.set_file_property(&self.path, &self.name, &value)
    }
}

impl Context<'_> {
    pub(super) fn set_file_property(&self, path: &Path, name: &str, value: &Value) -> Result<()> {
        let expected = |what: &str| self.wrong_kind(Fault::File, what, value);
        let change_mode = |change: &dyn Fn(u32) -> u32| {
            host::set_mode(path, change(host::mode(&fs::metadata(path)?)))
        };
        let id = || u32::try_from(self.integer(value)?).map_err(|_| expected("an id"));
        let key = key(name);
        let changed = match &*key {
            "modificationdate" => {
                let time = self.local_time(&self.date(value)?)?.into();
                let file = fs::File::options().read(true).write(cfg!(windows)).open(path);
                file.and_then(|file| file.set_modified(time))
            }
            "permissions" => {
                let mode = parse_permissions(&self.text(value)?);
                host::set_mode(path, mode.ok_or_else(|| expected("permissions such as rw-r--r--"))?)
            }
            "locked" | "immutable" if self.condition(value)? => change_mode(&|old| old & !0o222),
            "locked" | "immutable" => change_mode(&|old| old | 0o200),
            "ownerid" => host::set_owners(path, Some(id()?), None),
            "groupid" => host::set_owners(path, None, Some(id()?)),
            "ownername" => {
                let id = host::user_id(&self.text(value)?).ok_or_else(|| expected("a user"))?;
                host::set_owners(path, Some(id), None)
            }
            "groupname" => {
                let id = host::group_id(&self.text(value)?).ok_or_else(|| expected("a group"))?;
                host::set_owners(path, None, Some(id))
            }
            _ if let Some(shift) = rights_shift(&key) => {
                let text = self.text(value)?;
                let words = text.split(|c: char| !c.is_alphabetic()).filter(|&word| word != "and");
                let rights = with_named_bits(0, words, &RIGHTS)
                    .ok_or_else(|| expected("any of read, write and execute"))?;
                change_mode(&|old| old & !(7 << shift) | rights << shift)
            }
            _ if MAC_ONLY.contains(&&*key) => Err(io::Error::other("only the classic Mac has it")),
            _ => Err(io::Error::other("it cannot be changed")),
        };
        changed
            .map_err(|it| self.raise(Fault::File, cannot(&format!("set the {name} of"), path, &it)))
    }

    /// The process has one mask for all its runs, so a script's own is applied afterwards.
    pub(super) fn apply_umask(&self, new: &Path) -> io::Result<()> {
        let Value::Text(mask) = self.global_property(Property::Umask) else { return Ok(()) };
        match u32::from_str_radix(&mask, 8) {
            Ok(mask) if !new.is_symlink() => {
                host::set_mode(new, if new.is_dir() { 0o777 } else { 0o666 } & !mask)
            }
            _ => Ok(()),
        }
    }
}
