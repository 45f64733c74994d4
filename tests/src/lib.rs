//! What the end-to-end tests share: a scratch folder in which to run the real command line.

mod display;
mod running;
mod site;

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

pub use display::Display;
pub use running::{Ran, Running};
pub use site::{Answer, Site, Visit, free_port};
use tempfile::TempDir;

/// The workspace's folder.
pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are in the workspace")
}

/// A folder that outlives the tests, for what is slow to build.
pub fn kept(name: &str) -> PathBuf {
    project().join("target/end-to-end").join(name)
}

/// The command line, built from the present sources unless `tests/run` has done that.
pub fn reenact_binary() -> &'static Path {
    static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
        if let Some(built) = std::env::var_os("END_TO_END_BINARY") {
            return built.into();
        }
        let mut build = Command::new(env!("CARGO"));
        build.args(["build", "--package", "reenact-cli", "--message-format=json"]);
        // ring's build script watches these, so with them cargo would compile it and its users anew.
        let is_of_package = |name: &String| {
            ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|start| name.starts_with(start))
        };
        let names = std::env::vars_os().flat_map(|(name, _)| name.into_string());
        names.filter(is_of_package).for_each(|name| _ = build.env_remove(name));
        let built = Running::start(build.current_dir(project())).finish().passed();
        let mut messages = built.stdout.lines().flat_map(serde_json::from_str::<serde_json::Value>);
        let path = messages.find_map(|message| message["executable"].as_str().map(PathBuf::from));
        path.expect("cargo names the binary")
    });
    &BINARY
}

/// The build cache of all tests. Optimising would take most of the tests' time, so only the search
/// of the screen is optimised.
fn cache() -> &'static Path {
    static CACHE: LazyLock<PathBuf> = LazyLock::new(|| {
        let (cache, config) = (kept("cache"), kept("cache/.cargo/config.toml"));
        let profile = "[profile.release]\nopt-level = 0\n\
                       [profile.release.package.scripts]\nopt-level = 0\n\
                       [profile.release.package.reenact-vision]\nopt-level = 3\n";
        fs::create_dir_all(config.with_file_name("")).expect("a writable target folder");
        fs::write(config, profile).expect("a writable target folder");
        compile_the_whole_runtime(&cache);
        cache
    });
    &CACHE
}

/// Else the cache would grow to it one feature at a time, compiling much of it again each time.
fn compile_the_whole_runtime(cache: &Path) {
    let folder = Folder::with(&[
        ("a.mmr", ""),
        ("a.script", "do the date"),
        ("a.ss", ""),
        ("a.tpk", include_str!("../benchmarks/thistle/loops.tpk")),
        ("a.vu", "match [window];"),
    ]);
    let mut list = Command::new(reenact_binary());
    list.args(["test", ".", "--list"]).env("REENACT_CACHE_DIR", cache).current_dir(&folder.0);
    Ran::of(&mut list).passed();
}

/// Fails, with the command that installs it, if `program` is missing.
pub fn require(program: &str, package: &str) {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let is_there = std::env::split_paths(&path).any(|folder| folder.join(program).is_file());
    assert!(is_there, "this test needs {program}: sudo apt-get install {package}");
}

/// Waits until `probe` gives a value. The limit is only there to end a test that would hang.
pub fn wait_for<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = probe() {
            return value;
        }
        assert!(start.elapsed() < Duration::from_secs(900), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A user's folder of scripts.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::Builder::new().prefix("folder-").tempdir();
        let folder = Self(folder.expect("a temporary folder"));
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// A copy of the project's folder `name`.
    pub fn copy_of(name: &str) -> Self {
        let folder = Self::with(&[]);
        folder.copy_in(name, ".");
        folder
    }

    /// Copies the project's folder `name` to `to`.
    pub fn copy_in(&self, name: &str, to: &str) {
        fs::create_dir_all(self.path(to)).expect("a writable folder");
        Ran::of(self.command("cp", &["-r"]).arg(project().join(name).join(".")).arg(to)).passed();
    }

    /// The paths of the files that end in `extension`, at any depth and in order.
    pub fn files(&self, extension: &str) -> Vec<String> {
        let pattern = format!("*{extension}");
        let find = [".", "-type", "f", "-name", &pattern, "-printf", "%P\\n"];
        let found = Ran::of(&mut self.command("find", &find)).passed().stdout;
        let mut names = Vec::from_iter(found.lines().map(String::from));
        names.sort();
        names
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.with_file_name("")).expect("a writable folder");
        fs::write(path, contents).expect("a writable file");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"));
    }

    /// `program` in this folder, with no display and no settings from outside.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        let names = std::env::vars_os().map(|(name, _)| name.to_string_lossy().into_owned());
        for name in
            names.filter(|name| name.starts_with("REENACT_") || name.starts_with("RUST_TEST"))
        {
            command.env_remove(name);
        }
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command.env("REENACT_CACHE_DIR", cache()).env("REENACT_DENY_WARNINGS", "1");
        command.env("CARGO_TARGET_DIR", kept("crates")).env("CARGO_TERM_COLOR", "never");
        command.env(FOLDER_VARIABLE, self.0.path()).current_dir(self.0.path()).args(arguments);
        command
    }

    pub fn reenact(&self, arguments: &[&str]) -> Ran {
        Ran::of(&mut self.command(reenact_binary(), arguments))
    }

    /// Builds the scripts at `paths` into the binary `bin`.
    pub fn build(self, paths: &[&str]) -> Self {
        self.reenact(&[&["build", "-o", "bin"], paths].concat()).passed();
        self
    }

    pub fn bin_command(&self, arguments: &[&str]) -> Command {
        self.command(self.path("bin"), arguments)
    }

    /// Runs the binary that [`Folder::build`] made.
    pub fn bin(&self, arguments: &[&str]) -> Ran {
        Ran::of(&mut self.bin_command(arguments))
    }

    /// The command lines of the living processes that descend from this folder's commands.
    pub fn processes(&self) -> Vec<String> {
        self.living().into_iter().map(|(_, command)| command).collect()
    }

    /// Kills those of [`Folder::processes`] whose command lines `is_victim` picks.
    #[track_caller]
    pub fn kill(&self, is_victim: impl Fn(&str) -> bool) {
        let victims = self.living().into_iter().filter(|(_, command)| is_victim(command));
        let ids = Vec::from_iter(victims.map(|(id, _)| id));
        assert!(!ids.is_empty(), "no such process among {:#?}", self.processes());
        // One that ends in the meantime is no fault.
        Ran::of(Command::new("sh").args(["-c", "kill -KILL \"$@\"", "kill"]).args(ids));
    }

    /// The inode numbers of the sockets that [`Folder::processes`] have open.
    pub fn sockets(&self) -> HashSet<String> {
        let lists =
            self.living().into_iter().flat_map(|(id, _)| fs::read_dir(format!("/proc/{id}/fd")));
        let files = lists.flatten().flatten().flat_map(|file| fs::read_link(file.path()));
        let inode = |file: PathBuf| Some(file.to_str()?.strip_prefix("socket:[")?.replace(']', ""));
        files.filter_map(inode).collect()
    }

    /// Each process's id and command line. Chromium overwrites its environment, so its processes are
    /// known by the profile folder that they name.
    fn living(&self) -> Vec<(String, String)> {
        let mark = format!("{FOLDER_VARIABLE}={}\0", self.0.path().display());
        let text =
            |path: PathBuf| Some(String::from_utf8_lossy(&fs::read(path).ok()?).into_owned());
        let all = fs::read_dir("/proc").expect("Linux").flatten().map(|entry| entry.path());
        let profile = format!("--user-data-dir={}/", self.0.path().display());
        all.filter_map(|process| {
            let command = text(process.join("cmdline"))?.replace('\0', " ");
            let is_ours =
                command.contains(&profile) || text(process.join("environ"))?.contains(&mark);
            is_ours.then_some((process.file_name()?.to_str()?.to_owned(), command))
        })
        .collect()
    }
}

const FOLDER_VARIABLE: &str = "END_TO_END_FOLDER";
