//! Facts about the machine, the user and reenact itself.

use std::env;
use std::path::PathBuf;

use reenact_core::Result;
use reenact_core::walk::with_slashes;

use super::host;
use crate::builtins::take;
use crate::exception::Fault;
use crate::library::files::cause;
use crate::value::Props;
use crate::{Context, Property, Value};

const PLATFORM: &str = match () {
    () if cfg!(target_os = "macos") => "MacOS",
    () if cfg!(windows) => "Windows",
    () => "Linux",
};
const MODULES: [&str; 2] = ["ST_Color", "ST_Tree"];

fn object<const N: usize>(entries: [(&str, Value); N]) -> Result<Value> {
    Ok(Props::from_iter(entries).into())
}

pub fn env(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
    let all: Vec<_> = env::vars_os().map(|(name, value)| (text(name), text(value))).collect();
    let Some(wanted) = arguments.first().map(|name| cx.text(name)).transpose()? else {
        return Ok(all.iter().map(|it| (&*it.0, (*it.1).into())).collect::<Props>().into());
    };
    let exact = all.iter().find(|(name, _)| *name == *wanted);
    let found = exact.or_else(|| all.iter().find(|(name, _)| name.eq_ignore_ascii_case(&wanted)));
    Ok(found.map_or(Value::EMPTY, |(_, value)| (**value).into()))
}

pub fn host_addresses(cx: &Context, _: &[Value]) -> Result<Value> {
    let interfaces = if_addrs::get_if_addrs().map_err(|error| {
        cx.raise(Fault::Socket, format!("cannot list the network interfaces: {}", cause(&error)))
    })?;
    let mut addresses: Vec<_> = interfaces.iter().map(if_addrs::Interface::ip).collect();
    addresses.sort_by_key(|address| (address.is_loopback(), address.is_ipv6()));
    Ok(Value::list(addresses.iter().map(|address| address.to_string().into())))
}

pub fn host_name(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(host::host_name().into())
}

pub fn host_names(_: &Context, _: &[Value]) -> Result<Value> {
    let name = host::host_name();
    let mut names = vec![&*name, name.split('.').next().unwrap_or_default(), "localhost"];
    names.dedup();
    Ok(Value::list(names.into_iter().map(Value::from)))
}

pub fn machine(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(host::machine().into())
}

pub fn processor(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(env::consts::ARCH.into())
}

pub fn platform(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(PLATFORM.into())
}

pub fn system_version(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(host::system_version().into())
}

pub fn os_info(_: &Context, _: &[Value]) -> Result<Value> {
    object([
        ("Platform", PLATFORM.into()),
        ("OperatingSystem", env::consts::OS.into()),
        ("Version", host::system_version().into()),
        ("Machine", host::machine().into()),
    ])
}

pub fn process_info(_: &Context, _: &[Value]) -> Result<Value> {
    let program = env::current_exe().unwrap_or_default();
    object([
        ("ProcessName", (*program.file_name().unwrap_or_default().to_string_lossy()).into()),
        ("ProcessID", f64::from(std::process::id()).into()),
        ("Parameters", Value::list(env::args_os().map(|it| (*it.to_string_lossy()).into()))),
    ])
}

pub fn system_info(_: &Context, _: &[Value]) -> Result<Value> {
    let byte_order = if cfg!(target_endian = "big") { "Big-Endian" } else { "Little-Endian" };
    object([
        ("HostName", host::host_name().into()),
        ("Machine", host::machine().into()),
        ("MemorySize", host::memory_bytes().map_or(Value::EMPTY, Value::from)),
        ("NativeByteOrder", byte_order.into()),
        ("Processor", env::consts::ARCH.into()),
        ("ProcessorCount", std::thread::available_parallelism().map_or(1, usize::from).into()),
    ])
}

pub fn user_info(_: &Context, _: &[Value]) -> Result<Value> {
    let (short, full) = host::user();
    object([
        ("FullName", if full.is_empty() { short.clone() } else { full }.into()),
        ("ShortName", short.into()),
        ("HomeDirectory", with_slashes(&host::home_of("").unwrap_or_default()).into()),
    ])
}

/// A folder's name, whether the user's own is the usual one, and then the user's and the shared
/// one on this system. `$NAME|other` is a variable of the environment, or else the other path.
#[rustfmt::skip]
const FOLDERS: &[(&str, bool, &str, &str)] = match PLATFORM.as_bytes() {
    b"MacOS" => &[
        ("adminapplications", false, "", "/Applications/Utilities"),
        ("applications", false, "~/Applications", "/Applications"),
        ("applicationsupport", true, "~/Library/Application Support", "/Library/Application Support"),
        ("caches", true, "~/Library/Caches", "/Library/Caches"),
        ("coreservices", false, "", "/System/Library/CoreServices"),
        ("developer", false, "~/Library/Developer", "/Library/Developer"),
        ("documentation", false, "", "/Library/Documentation"),
        ("fonts", true, "~/Library/Fonts", "/Library/Fonts"),
        ("library", true, "~/Library", "/Library"),
        ("preferences", true, "~/Library/Preferences", "/Library/Preferences"),
        ("system", false, "", "/System"),
        ("users", false, "", "/Users"),
    ],
    b"Windows" => &[
        ("applications", false, "~/AppData/Local/Programs", "$ProgramFiles|C:/Program Files"),
        ("applicationsupport", true, "$APPDATA|~/AppData/Roaming", "$ProgramData|C:/ProgramData"),
        ("caches", true, "$LOCALAPPDATA|~/AppData/Local", ""),
        ("fonts", false, "", "C:/Windows/Fonts"),
        ("library", true, "~/AppData", "$ProgramData|C:/ProgramData"),
        ("preferences", true, "$APPDATA|~/AppData/Roaming", "$ProgramData|C:/ProgramData"),
        ("system", false, "", "$SystemRoot|C:/Windows"),
        ("users", false, "", "~/.."),
    ],
    _ => &[
        ("adminapplications", false, "", "/usr/sbin"),
        ("applications", false, "~/.local/bin", "/usr/bin"),
        ("applicationsupport", true, "$XDG_DATA_HOME|~/.local/share", "/usr/share"),
        ("caches", true, "$XDG_CACHE_HOME|~/.cache", "/var/cache"),
        ("coreservices", false, "", "/usr/libexec"),
        ("documentation", false, "", "/usr/share/doc"),
        ("fonts", true, "~/.local/share/fonts", "/usr/share/fonts"),
        ("library", true, "$XDG_DATA_HOME|~/.local/share", "/usr/lib"),
        ("preferences", true, "$XDG_CONFIG_HOME|~/.config", "/etc"),
        ("system", false, "", "/usr"),
        ("users", false, "", "/home"),
    ],
};
const COMMON_FOLDERS: &[(&str, bool, &str, &str)] = &[
    ("desktop", true, "$XDG_DESKTOP_DIR|~/Desktop", ""),
    ("documents", true, "$XDG_DOCUMENTS_DIR|~/Documents", ""),
    ("home", true, "~", ""),
    ("root", false, "", "/"),
];

pub fn special_folder_path(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [name, domain] = take(arguments);
    let (name, domains) = (cx.text(name)?, ["", "user", "local", "network", "system", "all"]);
    let (key, domain) = (name.to_ascii_lowercase().replace(' ', ""), cx.choice(domain, &domains)?);
    let expand = |place: &str| match place.strip_prefix('$').and_then(|it| it.split_once('|')) {
        Some((variable, other)) => cx.path(
            &env::var(variable).ok().filter(|it| !it.is_empty()).unwrap_or(other.into()).into(),
        ),
        None => cx.path(&place.into()),
    };
    let found: Vec<PathBuf> = match FOLDERS.iter().chain(COMMON_FOLDERS).find(|it| it.0 == key) {
        _ if let Some(user) = name.strip_prefix('~') => Vec::from_iter(host::home_of(user)),
        _ if key == "temp" || key == "temporary" => vec![env::temp_dir()],
        Some(&(_, is_usually_own, own, shared)) => {
            let places = match (domain, is_usually_own) {
                ("all", _) => [own, shared],
                ("user", _) | ("", true) => [own, ""],
                ("network", _) => ["", ""],
                _ => [shared, ""],
            };
            places.into_iter().filter(|it| !it.is_empty()).map(expand).collect::<Result<_>>()?
        }
        None => Vec::new(),
    };
    let mut paths = found.iter().map(|path| with_slashes(path).into());
    if found.is_empty() {
        cx.frame.warn(&format!("this system has no special folder \"{name}\""));
    }
    Ok(if found.len() > 1 { Value::list(paths) } else { paths.next().unwrap_or(Value::EMPTY) })
}

fn version_parts() -> [f64; 3] {
    [
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
    ]
    .map(|part| part.parse().unwrap_or(0.0))
}

/// Two decimals for the minor version, so that later versions compare as greater.
pub fn version(_: &Context, _: &[Value]) -> Result<Value> {
    let [major, minor, _] = version_parts();
    Ok((major + minor / 100.0).into())
}

pub fn long_version(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(format!("reenact {} ({PLATFORM})", env!("CARGO_PKG_VERSION")).into())
}

pub fn build_number(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(version_parts().iter().fold(0.0, |number, part| number * 1000.0 + part).into())
}

pub fn loaded_modules(cx: &Context, _: &[Value]) -> Result<Value> {
    let lent = cx.loaded_modules().into_iter().map(Value::from);
    Ok(Value::list(MODULES.map(Value::from).into_iter().chain(lent)))
}

pub fn load_module(cx: &Context, arguments: &[Value]) -> Result<Value> {
    for path in arguments {
        let path = cx.written_path(path)?;
        let file = path.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
        let key = file.to_ascii_lowercase().replace(['_', ' '], "");
        let is_built_in =
            matches!(key.trim_end_matches(".xmodule"), "stcolor" | "sttree" | "sttreenode");
        if !is_built_in && !cx.load_lent_module(file.trim_end_matches(".xmodule")) {
            let reason = format!("there is no module \"{file}\", and none is loaded from disk");
            let hint = "a Rust test gives its script one with `Script::module`";
            return Err(cx.raise(Fault::BadValue, reason).hint(hint));
        }
    }
    Ok(Value::EMPTY)
}

pub fn breakpoint(cx: &Context, _: &[Value]) -> Result<Value> {
    if cx.is_on(Property::BreakpointsEnabled) {
        cx.frame.warn("passing a breakpoint");
    }
    Ok(Value::EMPTY)
}
