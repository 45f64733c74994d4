//! The actors of a run, as the `actors` setting names them.

use crate::{Failure, Program, Result, Settings};

/// More than this many private desktops are no longer a test, but a mistake.
const MOST_ACTORS: usize = 256;

#[derive(Clone, Debug)]
pub struct Actor {
    pub name: String,
    /// `None` for an actor that runs the run's own script.
    pub file: Option<String>,
    /// That file's program and settings, once they are resolved.
    pub script: Option<Box<(Program, Settings)>>,
}

/// The entries of a setting that holds several.
pub fn entries(value: &str) -> impl Iterator<Item = &str> {
    value.split([',', '\n']).map(str::trim).filter(|entry| !entry.is_empty())
}

impl Actor {
    /// Reads `NAME` and `NAME=FILE` entries, or says what they should be.
    pub fn parse_all(value: &str) -> Result<Vec<Self>, &'static str> {
        let mut actors: Vec<Self> = Vec::new();
        for entry in entries(value) {
            let (name, file) = match entry.split_once('=') {
                Some((name, file)) => (name.trim_end(), Some(file.trim_start())),
                None => (entry, None),
            };
            if name.is_empty() || file == Some("") {
                return Err("entries such as Ann or Ann=client.vu");
            } else if actors.iter().any(|other| other.name == name) {
                return Err("a different name for each actor");
            } else if actors.len() == MOST_ACTORS {
                return Err("at most 256 actors");
            }
            actors.push(Self {
                name: name.to_owned(),
                file: file.map(str::to_owned),
                script: None,
            });
        }
        Ok(actors)
    }
}

/// The script of the first actor that `flags` or the environment give one.
pub fn first_file(flags: &[(&str, String)]) -> Option<String> {
    let actors = Actor::parse_all(&crate::settings::named("actors")?.given(flags)?).ok()?;
    actors.into_iter().find_map(|actor| actor.file)
}

/// The script that `file` means: a partner of `program`, or else one of `others`.
pub(crate) fn find(file: &str, program: &Program, others: &[Program]) -> Result<Program> {
    let partner = program.partners.iter().find(|(name, _)| *name == file).map(|(_, it)| it);
    let found =
        partner.or_else(|| [program].into_iter().chain(others).find(|it| it.is_named(file)));
    found.copied().ok_or_else(|| {
        Failure::refused(format!("this program holds no script `{file}` for an actor"))
            .hint("name it in `actors` in reenact.toml, or give it to `reenact build` too")
    })
}
