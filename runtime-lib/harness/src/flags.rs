//! A test binary's command line: libtest's flags, the settings, and `run`.

use std::env;
use std::ffi::OsString;
use std::num::NonZeroUsize;

use lexopt::{Arg, Parser, ValueExt};
use reenact_core::{Failure, Program, Result, cast, settings};

/// A flag that chooses tests or says how to report them.
pub struct Flag {
    pub name: &'static str,
    pub value_name: Option<&'static str>,
    pub help: &'static str,
}

const fn flag(name: &'static str, value_name: Option<&'static str>, help: &'static str) -> Flag {
    Flag { name, value_name, help }
}

pub const FOR_TESTS: &[Flag] = &[
    flag("list", None, "List the tests and run none"),
    flag("exact", None, "A filter must be a test's whole name"),
    flag("skip", Some("FILTER"), "Leave out the tests that match; may be repeated"),
    flag("ignored", None, "Run only the ignored tests"),
    flag("include-ignored", None, "Run the ignored tests too"),
    flag("nocapture", None, "Show each test's output as the test ends"),
    flag("show-output", None, "Show the output of passed tests at the end"),
    flag("test-threads", Some("N"), "How many tests run at once [default: one a core]"),
    flag("format", Some("FORMAT"), "pretty or terse"),
    flag("quiet", None, "The same as --format terse"),
    flag("color", Some("WHEN"), "auto, always or never"),
];

/// The flag by which `reenact test` says how many tests its filters kept out of the binary.
pub const LEFT_OUT: &str = "left-out";

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) enum Action {
    #[default]
    Test,
    List,
    Help,
    Run {
        file: String,
        arguments: Vec<String>,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Flags {
    pub(crate) action: Action,
    pub(crate) settings: Vec<(&'static str, String)>,
    pub(crate) nocapture: bool,
    pub(crate) show_output: bool,
    pub(crate) terse: bool,
    pub(crate) color: Option<bool>,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) left_out: usize,
    filters: Vec<String>,
    skips: Vec<String>,
    exact: bool,
    only_ignored: bool,
    include_ignored: bool,
}

impl Flags {
    /// `takes_arguments` is asked about the script that is to be run.
    pub(crate) fn parse(
        arguments: impl IntoIterator<Item = OsString>,
        takes_arguments: impl Fn(&str) -> bool,
    ) -> Result<Self> {
        let mut flags = Self::default();
        let read = flags
            .read(Parser::from_args(arguments), takes_arguments)
            .and_then(|()| flags.read_environment());
        read.map(|()| flags).map_err(|error| {
            Failure::refused(error.to_string())
                .hint("--help lists the flags; a script's own flags follow a `--`")
        })
    }

    fn read(
        &mut self,
        mut parser: Parser,
        takes_arguments: impl Fn(&str) -> bool,
    ) -> Result<(), lexopt::Error> {
        let (mut words, mut test_flag) = (Vec::<String>::new(), None);
        loop {
            // A script's argument may start with one dash, as a negative number does.
            if matches!(&words[..], [run, file, ..] if run == "run" && takes_arguments(file))
                && let Some(mut rest) = parser.try_raw_args()
                && let Some(word) = rest.next_if(|next| !next.as_encoded_bytes().starts_with(b"--"))
            {
                words.push(word.string()?);
                continue;
            }
            let name = match parser.next()? {
                None => break,
                Some(Arg::Value(word)) => {
                    words.push(word.string()?);
                    continue;
                }
                Some(Arg::Short('s')) if words.is_empty() || words == ["run"] => {
                    words = vec!["run".to_owned(), parser.value()?.string()?];
                    continue;
                }
                Some(Arg::Short('h')) => "help".to_owned(),
                Some(Arg::Short('q')) => "quiet".to_owned(),
                Some(Arg::Short(letter)) if settings::for_flag(&letter.to_string()).is_some() => {
                    letter.to_string()
                }
                Some(Arg::Long(name)) => name.to_owned(),
                Some(other) => return Err(other.unexpected()),
            };
            self.read_flag(&name, &mut parser)?;
            if settings::for_flag(&name).is_none() {
                test_flag = Some(name);
            }
        }
        match (&words[..], test_flag) {
            _ if self.action == Action::Help => {}
            ([run], None) if run == "run" => {
                let file = cast::first_file(&self.settings).ok_or("`run` needs a script's name")?;
                self.action = Action::Run { file, arguments: Vec::new() };
            }
            ([run, file, arguments @ ..], None) if run == "run" => {
                self.action = Action::Run { file: file.clone(), arguments: arguments.to_vec() };
            }
            ([run, _, ..], Some(name)) if run == "run" => {
                return Err(format!("--{name} is for tests, not for `run`").into());
            }
            _ => self.filters = words,
        }
        Ok(())
    }

    fn read_flag(&mut self, name: &str, parser: &mut Parser) -> Result<(), lexopt::Error> {
        let mut one_of = |choices: &[&'static str]| -> Result<_, lexopt::Error> {
            let value = parser.value()?.string()?;
            let fault = format!("--{name}: expected {}, found `{value}`", choices.join(" or "));
            Ok(*choices.iter().find(|&&choice| choice == value).ok_or(fault)?)
        };
        match name {
            "help" => self.action = Action::Help,
            "list" if self.action == Action::Help => {}
            "list" => self.action = Action::List,
            "exact" => self.exact = true,
            "ignored" => self.only_ignored = true,
            "include-ignored" => self.include_ignored = true,
            "nocapture" | "no-capture" => self.nocapture = true,
            "show-output" => self.show_output = true,
            "quiet" => self.terse = true,
            "format" => self.terse = one_of(&["pretty", "terse"])? == "terse",
            "color" => {
                let when = one_of(&["auto", "always", "never"])?;
                self.color = (when != "auto").then_some(when == "always");
            }
            LEFT_OUT => self.left_out = parser.value()?.parse()?,
            "skip" => self.skips.push(parser.value()?.string()?),
            "test-threads" => self.threads = Some(threads("--test-threads", parser.value()?)?),
            _ => {
                let (setting, fixed) =
                    settings::for_flag(name).ok_or(format!("there is no flag --{name}"))?;
                let value = match fixed {
                    Some(fixed) if name != setting.name => fixed.to_owned(),
                    Some(fixed) => parser.optional_value().unwrap_or(fixed.into()).string()?,
                    None => parser.value()?.string()?,
                };
                setting.validate(&value).map_err(|fault| format!("--{name}: {fault}"))?;
                self.settings.push((setting.name, value));
            }
        }
        Ok(())
    }

    fn read_environment(&mut self) -> Result<(), lexopt::Error> {
        let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
        if let (None, Some(value)) = (self.threads, variable("RUST_TEST_THREADS")) {
            self.threads = Some(threads("RUST_TEST_THREADS", value)?);
        }
        self.nocapture |= variable("RUST_TEST_NOCAPTURE").is_some_and(|value| value != "0");
        Ok(())
    }

    fn matches(&self, name: &str) -> bool {
        let names = [name, &listed(name)];
        let matches = |text: &String| {
            names.iter().any(|name| if self.exact { name == text } else { name.contains(text) })
        };
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.skips.iter().any(matches)
    }

    /// The tests that the filters leave, in the order of their names.
    pub(crate) fn select<'a>(&self, programs: &'a [Program]) -> Vec<&'a Program> {
        let is_selected = |program: &&Program| {
            self.matches(program.file()) && (program.is_ignored() || !self.only_ignored)
        };
        let mut selected: Vec<_> = programs.iter().filter(is_selected).collect();
        selected.sort_by_key(|program| program.file());
        selected
    }

    /// Whether the flags are those with which nextest runs each test in a process of its own.
    pub(crate) fn is_one_test(&self) -> bool {
        self.exact && self.nocapture && self.filters.len() == 1
    }

    pub(crate) fn ignores(&self, program: &Program) -> bool {
        program.is_ignored() && !self.only_ignored && !self.include_ignored
    }
}

/// nextest takes each line of the list for a name, and gives that back among the flags.
pub(crate) fn listed(name: &str) -> String {
    let name = name.replace('\n', "\\n").replace('\r', "\\r");
    if name.starts_with('-') { format!("./{name}") } else { name }
}

/// Tells whether a binary that is given `arguments` would want the test of a name.
pub fn name_filter(arguments: Vec<OsString>) -> Result<impl Fn(&str) -> bool> {
    Flags::parse(arguments, |_| false).map(|flags| move |name: &str| flags.matches(name))
}

fn threads(origin: &str, value: OsString) -> Result<NonZeroUsize, String> {
    let value = value.to_string_lossy();
    value.parse().map_err(|_| format!("{origin}: expected a number above 0, found `{value}`"))
}

pub(crate) fn help() -> String {
    let program = env::args_os().next().unwrap_or_default();
    let program = program.to_string_lossy();
    let line = |name: &str, value: Option<&str>, help: &str| {
        let dashes = if name.len() == 1 { "-" } else { "--" };
        format!("  {:<22} {help}\n", format!("{dashes}{name} {}", value.unwrap_or_default()))
    };
    let tests = FOR_TESTS.iter().map(|flag| line(flag.name, flag.value_name, flag.help));
    let settings = settings::ALL.iter().map(|one| line(one.name, Some(one.value_name), one.help));
    let settings = settings.chain(settings::SHORTHANDS.iter().map(|one| {
        let takes = settings::named(one.setting).filter(|_| one.value.is_none());
        line(one.name, takes.map(|setting| setting.value_name), &one.help())
    }));
    format!(
        "Usage: {program} [FLAG...] [FILTER...]        run the scripts as tests\n       \
         {program} run [SETTING...] FILE [ARG...]   run one script\n       \
         {program} -s FILE [SETTING...]             the same\n\n\
         Tests:\n{}\nSettings, each also read from REENACT_<NAME>:\n{}",
        String::from_iter(tests),
        String::from_iter(settings),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Flags> {
        Flags::parse(line.split(' ').map(OsString::from), |file| !file.ends_with(".ss"))
    }

    #[test]
    fn every_listed_flag_is_read() {
        for flag in FOR_TESTS {
            let value = match flag.value_name {
                None => "",
                Some("FORMAT") => "=terse",
                Some("WHEN") => "=never",
                Some(_) => "=1",
            };
            parse(&format!("--{}{value}", flag.name)).unwrap();
        }
    }

    #[test]
    fn run_tells_settings_from_the_arguments_of_the_script() {
        let flags = parse("--timeout 1 run a.mmr -5 --target dry-run x -- --target").unwrap();
        let arguments = ["-5", "x", "--target"].map(str::to_owned).to_vec();
        assert_eq!(flags.action, Action::Run { file: "a.mmr".to_owned(), arguments });
        assert_eq!(flags.settings, [("timeout", "1".to_owned()), ("target", "dry-run".to_owned())]);
    }

    #[test]
    fn short_flags_follow_only_a_script_that_has_no_arguments() {
        let run = |file: &str, arguments| Action::Run { file: file.to_owned(), arguments };
        for line in ["-d -s a.ss -i in", "run -d -s a.ss -i in", "run a.ss -d -i in"] {
            let flags = parse(line).unwrap();
            assert_eq!(flags.action, run("a.ss", Vec::new()));
            assert_eq!(flags.settings, [("debug", "on".to_owned()), ("input", "in".to_owned())]);
        }
        assert!(parse("run a.ss -x").is_err());
        assert_eq!(parse("run a.st -d").unwrap().action, run("a.st", vec!["-d".to_owned()]));
    }

    #[test]
    fn a_misspelt_setting_is_not_passed_to_the_script() {
        let failure = parse("run a.mmr --tagret dry-run").unwrap_err();
        assert_eq!(failure.message(), "there is no flag --tagret");
    }
}
