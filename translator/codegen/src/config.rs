//! `reenact.toml`: settings for the scripts in and below its folder.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};

use reenact_core::walk::absolute;
use reenact_core::{parameters, settings};
use reenact_syntax::wording::did_you_mean;
use reenact_syntax::{Diagnostics, Legacy, Source, Span};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

pub const CONFIG_FILE: &str = "reenact.toml";

/// What holds for one script.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Options {
    pub(crate) settings: BTreeMap<&'static str, String>,
    pub(crate) ignore: Option<bool>,
    /// Overrides the language's rule for what is a test.
    pub(crate) test: Option<bool>,
}

#[derive(Default)]
pub(crate) struct Config {
    suite: Options,
    /// By absolute path.
    scripts: HashMap<PathBuf, Options>,
}

impl Config {
    /// The file that governs the scripts in `folder`.
    pub(crate) fn nearest(folder: &Path) -> Option<PathBuf> {
        absolute(folder)
            .ancestors()
            .map(|folder| folder.join(CONFIG_FILE))
            .find(|file| file.is_file())
    }

    /// Reads all that is valid in the file, and reports the rest.
    pub(crate) fn read(path: &Path, diagnostics: &mut Diagnostics) -> Self {
        let here = std::env::current_dir().unwrap_or_default();
        let name = path.strip_prefix(here).unwrap_or(path).to_string_lossy();
        let Some(source) = Source::read(path, &name, Legacy::Either, diagnostics) else {
            return Self::default();
        };
        Reader { source: &source, diagnostics }.config(path.parent().unwrap_or(path))
    }

    pub(crate) fn options(&self, script: Option<&Path>) -> Options {
        let mut options = self.suite.clone();
        // A folder's settings hold for all that is in it, and the nearest win.
        let script = script.map(absolute).unwrap_or_default();
        let places = Vec::from_iter(script.ancestors());
        for own in places.into_iter().rev().filter_map(|place| self.scripts.get(place)) {
            options.test = own.test.or(options.test);
            for (&name, value) in &own.settings {
                let outer = options.settings.remove(name).filter(|_| name == parameters::SETTING);
                let all = outer.iter().chain([value]).filter(|it| !it.is_empty());
                options
                    .settings
                    .insert(name, Vec::from_iter(all.cloned()).join(parameters::SEPARATOR));
            }
            options.ignore = own.ignore.or(options.ignore);
        }
        options
    }
}

struct Reader<'a> {
    source: &'a Source,
    diagnostics: &'a mut Diagnostics,
}

type Entry<'a> = (&'a Spanned<DeString<'a>>, &'a Spanned<DeValue<'a>>);

fn span(range: Range<usize>) -> Span {
    Span::new(range.start, range.end)
}

fn scalar(value: &DeValue<'_>) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(number) => Some(number.to_string()),
        DeValue::Float(number) => Some(number.to_string()),
        DeValue::Boolean(switch) => Some(switch.to_string()),
        _ => None,
    }
}

impl Reader<'_> {
    fn config(&mut self, folder: &Path) -> Config {
        let mut config = Config::default();
        let table = match DeTable::parse(self.source.text()) {
            Ok(table) => table,
            Err(error) => {
                self.error(error.span().unwrap_or_default(), error.message(), None);
                return config;
            }
        };
        for (key, value) in table.get_ref() {
            if key.get_ref() != "script" {
                self.option((key, value), &mut config.suite);
                continue;
            }
            for (file, table) in self.entries(value) {
                let path = absolute(&folder.join(file.get_ref().as_ref()));
                if !path.exists() {
                    let message = format!("there is no script `{}`", file.get_ref());
                    let warning = self.source.warning(span(file.span()), message);
                    self.diagnostics.push(warning.hint("give its path from this file's folder"));
                }
                let options = config.scripts.entry(path).or_default();
                self.entries(table).into_iter().for_each(|entry| self.option(entry, options));
            }
        }
        config
    }

    fn entries<'t>(&mut self, table: &'t Spanned<DeValue<'t>>) -> Vec<Entry<'t>> {
        let DeValue::Table(entries) = table.get_ref() else {
            let hint = "one script's settings stand under a heading such as [script.\"login.mmr\"]";
            self.error(table.span(), "expected a table", Some(hint.to_owned()));
            return Vec::new();
        };
        entries.iter().collect()
    }

    fn option(&mut self, (key, value): Entry<'_>, options: &mut Options) {
        let name: &str = key.get_ref();
        let text = match (name, value.get_ref()) {
            ("ignore", DeValue::Boolean(ignore)) => return options.ignore = Some(*ignore),
            ("test", DeValue::Boolean(test)) => return options.test = Some(*test),
            ("ignore" | "test", _) => {
                return self.error(value.span(), "expected true or false", None);
            }
            (_, DeValue::Array(entries)) if settings::LISTS.contains(&name) => {
                let entries = entries.iter().map(|entry| entry.get_ref().as_str());
                entries.collect::<Option<Vec<_>>>().map(|entries| entries.join(","))
            }
            (parameters::SETTING, DeValue::Table(entries)) => {
                let entries = entries.iter().map(|(name, value)| {
                    Some(format!("{}={}", name.get_ref(), scalar(value.get_ref())?))
                });
                entries.collect::<Option<Vec<_>>>().map(|all| all.join(parameters::SEPARATOR))
            }
            (_, value) => scalar(value),
        };
        match (settings::named(name), text) {
            (None, _) => {
                let mut known: Vec<_> = settings::ALL.iter().map(|known| known.name).collect();
                known.extend(["ignore", "script", "test"]);
                let hint = did_you_mean(name, known.iter().copied())
                    .unwrap_or_else(|| format!("the keys are {}", known.join(", ")));
                self.error(key.span(), &format!("there is no setting `{name}`"), Some(hint));
            }
            (_, None) => self.error(value.span(), "expected one string or number", None),
            (Some(setting), Some(text)) => match setting.validate(&text) {
                Ok(()) => _ = options.settings.insert(setting.name, text),
                Err(fault) => self.error(value.span(), &fault, None),
            },
        }
    }

    fn error(&mut self, at: Range<usize>, message: &str, hint: Option<String>) {
        self.diagnostics.push(self.source.error(span(at), message).maybe_hint(hint));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> (Options, Options, Vec<String>) {
        let folder = tempfile::tempdir().unwrap();
        let (file, script) = (folder.path().join(CONFIG_FILE), folder.path().join("slow.mmr"));
        std::fs::write(&file, text).unwrap();
        std::fs::write(&script, "").unwrap();
        let mut diagnostics = Diagnostics::default();
        let config = Config::read(&file, &mut diagnostics);
        let shown = diagnostics.into_sorted().into_iter().map(|found| {
            format!("{}: {}", found.position.map_or(0, |position| position.line), found.message)
        });
        (config.options(None), config.options(Some(&script)), shown.collect())
    }

    #[test]
    fn a_script_overrides_its_suite() {
        let (suite, script, faults) = read(
            "\u{feff}timeout = 1.5\r\nretries = 1_0\r\n\
             [script.\"./slow.mmr\"]\r\ntimeout = 60\r\nignore = true\r\n",
        );
        assert_eq!(faults, [""; 0]);
        assert_eq!((suite.settings["timeout"].as_str(), suite.ignore), ("1.5", None));
        assert_eq!((script.settings["timeout"].as_str(), script.ignore), ("60", Some(true)));
        assert_eq!(script.settings["retries"], "10");
    }

    #[test]
    fn every_mistake_is_reported_at_its_line() {
        let (.., faults) =
            read("timout = 1\nscreen = 3\nignore = 1\nlaunch = []\n[script]\n\"gone.mmr\" = 1\n");
        assert_eq!(faults[0], "1: there is no setting `timout`");
        assert!(faults[1].starts_with("2: expected a size"), "{faults:?}");
        assert_eq!(
            faults[2..],
            [
                "3: expected true or false",
                "4: expected one string or number",
                "6: there is no script `gone.mmr`",
                "6: expected a table"
            ]
        );
        assert!(read("\ntimeout = = 1").2[0].starts_with("2: "));
    }
}
