//! The settings of a run, and which of their sources wins.

mod table;

use std::env::{self, VarError};
use std::path::PathBuf;
use std::time::Duration;

pub use table::ALL;

use crate::browser::Make;
use crate::cast::{self, Actor};
use crate::{Failure, Program, Result, Size, Target, VncServer, parameters, without_credentials};

/// How SenseTalk prints logical values, lists and elapsed times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Of2011,
    Current,
}

/// The files that a run's results go to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reports {
    pub junit: Option<PathBuf>,
    pub json: Option<PathBuf>,
    /// A folder.
    pub html: Option<PathBuf>,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub target: Option<Target>,
    /// False where the target is only the default, which a script's own choice beats.
    pub is_target_given: bool,
    /// The targets that scripts connect to by name.
    pub connections: Vec<(String, Target)>,
    pub skips_pauses: bool,
    pub results: Option<PathBuf>,
    pub launch: Option<String>,
    pub dialect: Option<Dialect>,
    pub screen: Option<Size>,
    pub timeout: Option<Duration>,
    pub retries: Option<u32>,
    pub reports: Reports,
    pub actors: Vec<Actor>,
    /// The targets that actors acquire by name.
    pub named_targets: Vec<(String, Target)>,
    pub is_case_sensitive: bool,
    pub browser: Option<Make>,
    pub is_headed: bool,
    pub grid: Option<String>,
    pub page_timeout: Option<Duration>,
    pub input: Option<String>,
    pub output: Option<String>,
    pub is_debug: bool,
    pub mongo: Option<String>,
    pub database: Option<String>,
    pub collection: Option<String>,
    /// Of two with one name, the later counts.
    pub parameters: Vec<(String, String)>,
    pub instance: Option<PathBuf>,
}

pub struct Setting {
    /// The flag without its dashes, and the key in `reenact.toml`.
    pub name: &'static str,
    pub value_name: &'static str,
    pub help: &'static str,
    /// Stores a value, or says what a valid one is.
    store: fn(&mut Settings, &str) -> Result<(), &'static str>,
}

/// The settings whose flags may be repeated, each adding entries.
pub const LISTS: &[&str] = &["actors", "named-target", "lib-path"];

/// The `value_name` of a setting whose flag takes no value, and turns it on.
pub const SWITCH: &str = "";

/// Another flag for a setting.
pub struct Shorthand {
    /// Without dashes. It takes one dash if it is one letter, and else two.
    pub name: &'static str,
    pub setting: &'static str,
    /// `None` if the flag is given the value.
    pub value: Option<&'static str>,
}

pub const SHORTHANDS: &[Shorthand] = &[
    Shorthand { name: "actor", setting: "actors", value: None },
    Shorthand { name: "chrome", setting: "browser", value: Some("chrome") },
    Shorthand { name: "firefox", setting: "browser", value: Some("firefox") },
    Shorthand { name: "i", setting: "input", value: None },
    Shorthand { name: "o", setting: "output", value: None },
    Shorthand { name: "d", setting: "debug", value: Some("on") },
];

/// The setting that a flag is for, and its value unless the flag is given one.
pub fn for_flag(name: &str) -> Option<(&'static Setting, Option<&'static str>)> {
    match SHORTHANDS.iter().find(|shorthand| shorthand.name == name) {
        Some(shorthand) => Some((named(shorthand.setting)?, shorthand.value)),
        None => named(name).map(|it| (it, (it.value_name == SWITCH).then_some("on"))),
    }
}

impl Shorthand {
    pub fn help(&self) -> String {
        let is_switch = named(self.setting).is_some_and(|it| it.value_name == SWITCH);
        let value = self.value.filter(|_| !is_switch).unwrap_or_default();
        format!("The same as --{} {value}", self.setting).trim_end().to_owned()
    }
}

pub fn named(name: &str) -> Option<&'static Setting> {
    ALL.iter().find(|setting| setting.name == name)
}

impl Setting {
    pub fn variable(&self) -> String {
        format!("REENACT_{}", self.name.to_uppercase().replace('-', "_"))
    }

    /// The value that `flags` give it, if they do.
    pub fn among(&self, flags: &[(&str, String)]) -> Option<String> {
        let mut values = flags.iter().filter(|(name, _)| *name == self.name).map(|(_, it)| &**it);
        match LISTS.contains(&self.name) {
            true => values.map(str::to_owned).reduce(|all, next| format!("{all},{next}")),
            false => values.next_back().map(str::to_owned),
        }
    }

    /// The value that `flags` give it, or else the environment.
    pub fn given(&self, flags: &[(&str, String)]) -> Option<String> {
        self.among(flags).or_else(|| env::var(self.variable()).ok().filter(|it| !it.is_empty()))
    }

    /// Says what is wrong with `value`, if anything.
    pub fn validate(&self, value: &str) -> Result<(), String> {
        self.apply(&mut Settings::default(), value)
    }

    fn apply(&self, settings: &mut Settings, value: &str) -> Result<(), String> {
        (self.store)(settings, value).map_err(|expected| {
            if value.contains("vnc://") && value.contains('@') {
                let variable = VncServer::PASSWORD_VARIABLE;
                return format!("an address may not hold a password: put it in {variable}");
            }
            format!("expected {expected}, found `{}`", without_credentials(value))
        })
    }
}

impl Settings {
    /// The settings for `program`: a flag beats the environment, which beats `reenact.toml`.
    pub fn resolve(
        program: &Program,
        flags: &[(&str, String)],
        default_target: Target,
    ) -> Result<Self> {
        Self::resolve_among(program, &[], flags, default_target)
    }

    /// As `resolve`, where actors may also run the `others` of the same binary.
    pub fn resolve_among(
        program: &Program,
        others: &[Program],
        flags: &[(&str, String)],
        default_target: Target,
    ) -> Result<Self> {
        let mut settings = Self::of_one(program, flags, default_target.clone())?;
        for actor in &mut settings.actors {
            let Some(file) = &actor.file else { continue };
            let script = cast::find(file, program, others)?;
            actor.script =
                Some(Box::new((script, Self::of_one(&script, flags, default_target.clone())?)));
        }
        Ok(settings)
    }

    fn of_one(program: &Program, flags: &[(&str, String)], default_target: Target) -> Result<Self> {
        let mut settings = Self { target: Some(default_target), ..Self::default() };
        for setting in ALL {
            let stored = program.settings.iter().rfind(|(name, _)| *name == setting.name);
            let (origin, value) = match (setting.among(flags), env::var(setting.variable()), stored)
            {
                (Some(value), ..) => (format!("--{}", setting.name), value),
                (_, Ok(value), _) if !value.is_empty() => (setting.variable(), value),
                (_, Err(VarError::NotUnicode(_)), _) => {
                    return Err(Failure::refused(format!("{} is not UTF-8", setting.variable())));
                }
                (_, _, Some((name, value))) => {
                    (format!("{name} in reenact.toml"), (*value).to_owned())
                }
                _ => continue,
            };
            setting
                .apply(&mut settings, &value)
                .map_err(|fault| Failure::refused(format!("{origin}: {fault}")))?;
        }
        settings.parameters = parameters::gather(program.settings, flags)?;
        Ok(settings)
    }

    pub fn database(&self) -> &str {
        self.database.as_deref().unwrap_or("ssdb")
    }

    pub fn collection(&self) -> &str {
        self.collection.as_deref().unwrap_or("sscol")
    }

    pub fn screen(&self) -> Size {
        self.screen.unwrap_or(Size { width: 1280, height: 800 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bad_values_say_what_is_expected() {
        let bad = [
            ("target", "xvfb"),
            ("screen", "1280"),
            ("screen", "0x0"),
            ("screen", "32767x32767"),
            ("timeout", "-1"),
            ("timeout", "NaN"),
            ("timeout", "1e99"),
            ("retries", "1.5"),
        ];
        for (name, value) in bad {
            let fault = named(name).unwrap().validate(value).unwrap_err();
            assert!(
                fault.starts_with("expected ") && fault.ends_with(&format!("`{value}`")),
                "{fault}"
            );
        }
    }
}
