//! The command line's grammar.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches, Parser, ValueEnum};
use reenact_codegen::{LANGUAGES, Language};
use reenact_core::settings;
use reenact_harness::flags::{FOR_TESTS, Flag};

use crate::inspect::Inspection;
use crate::testing::Testing;

/// Translates test scripts to Rust, and builds and runs them.
#[derive(Parser)]
#[command(name = "reenact", version)]
#[command(mut_subcommands(crate::help::with_examples))]
#[command(
    after_help = "To start:  reenact new Shop.suite --language sensetalk && reenact test Shop.suite
`reenact COMMAND --help` has examples.

Exit status: 0 passed, 1 a script failed, 2 refused."
)]
pub(crate) enum Command {
    /// Write a starter suite that passes. No file is written over
    New {
        /// The suite's folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The scripts' language
        #[arg(long, value_parser = language())]
        language: &'static Language,
    },
    /// Find the mistakes in scripts, without compiling them
    Check {
        #[command(flatten)]
        scripts: Scripts,
        #[command(flatten)]
        libraries: Libraries,
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Print a script's Rust
    Translate {
        #[command(flatten)]
        script: OneScript,
        #[command(flatten)]
        libraries: Libraries,
    },
    /// Write a crate with one test a script, for `cargo test`
    Generate {
        #[command(flatten)]
        scripts: Scripts,
        #[command(flatten)]
        libraries: Libraries,
        /// The crate's folder
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
        /// Write nothing, and fail if DIR is out of date
        #[arg(long)]
        check: bool,
    },
    /// Make one binary that holds the scripts, and needs neither Rust nor them
    Build {
        #[command(flatten)]
        scripts: Scripts,
        #[command(flatten)]
        libraries: Libraries,
        /// The binary
        #[arg(short, long, value_name = "BIN")]
        output: PathBuf,
    },
    /// Run one script, or one for each actor
    #[command(mut_args(|arg| arg.required(false)))]
    Run {
        #[command(flatten)]
        script: OneScript,
        /// May stand in front of FILE, which is then Selescript unless its extension says otherwise
        #[arg(short = 's')]
        is_selescript: bool,
        /// Arguments for the script. Those that look like flags follow a `--`
        #[arg(value_name = "ARG", allow_negative_numbers = true)]
        arguments: Vec<OsString>,
        #[command(flatten)]
        flags: Forwarded<false>,
    },
    /// Run scripts as tests
    Test(Testing),
    /// Print the windows and controls as descriptors, or save a picture of the screen
    Inspect(Inspection),
    /// Show what is installed, what is missing, and how to install it
    Doctor,
    /// Print the script that makes a shell complete reenact's commands and flags
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct Scripts {
    /// A script, or a folder of them
    #[arg(value_name = "PATH", required = true)]
    pub(crate) paths: Vec<PathBuf>,
    /// The language, where the extension does not say
    #[arg(long, value_parser = language())]
    pub(crate) language: Option<&'static Language>,
}

#[derive(Args)]
pub(crate) struct OneScript {
    /// The script
    #[arg(required = true)]
    pub(crate) file: Option<PathBuf>,
    /// The language, where the extension does not say
    #[arg(long, value_parser = language())]
    pub(crate) language: Option<&'static Language>,
}

/// The one setting that commands which run nothing have a use for.
#[derive(Args)]
pub(crate) struct Libraries {
    /// Another folder that holds Virtual User libraries or Thistle usecases
    #[arg(long, value_name = "DIR")]
    lib_path: Vec<String>,
}

impl Libraries {
    pub(crate) fn flags(self) -> Flags {
        self.lib_path.into_iter().map(|folder| ("lib-path", folder)).collect()
    }
}

/// Settings by name, in the order given.
pub(crate) type Flags = Vec<(&'static str, String)>;

fn language() -> impl TypedValueParser<Value = &'static Language> {
    PossibleValuesParser::new(LANGUAGES.iter().map(|language| language.name))
        .try_map(|name| Language::named(&name).ok_or("there is no such language"))
}

/// Flags that the built binary acts on. They are declared here too, for the help, and so that a
/// mistake is refused before a build.
pub(crate) struct Forwarded<const FOR_TESTING: bool> {
    pub(crate) words: Vec<OsString>,
    pub(crate) values: Flags,
}

impl<const FOR_TESTING: bool> Forwarded<FOR_TESTING> {
    const FLAGS: &[Flag] = if FOR_TESTING { FOR_TESTS } else { &[] };
}

/// The name and the help of each flag that gives a setting.
fn setting_flags() -> impl Iterator<Item = (&'static str, String)> {
    let own = settings::ALL.iter().map(|setting| (setting.name, setting.help.to_owned()));
    own.chain(settings::SHORTHANDS.iter().map(|shorthand| (shorthand.name, shorthand.help())))
}

impl<const FOR_TESTING: bool> Args for Forwarded<FOR_TESTING> {
    fn augment_args(command: clap::Command) -> clap::Command {
        let named = |name: &'static str, help: &str| {
            let arg = Arg::new(name).help(help.to_owned()).action(ArgAction::Append);
            if name.len() == 1 { arg.short(name.chars().next()) } else { arg.long(name) }
        };
        let settings = setting_flags().filter_map(|(name, help)| {
            let (setting, fixed) = settings::for_flag(name)?;
            let arg = named(name, &help)
                .help_heading("Settings, each also read from REENACT_<NAME> and reenact.toml");
            Some(match fixed {
                Some(value) if name == setting.name => arg
                    .num_args(0..=1)
                    .require_equals(true)
                    .value_name("on|off")
                    .default_missing_value(value),
                Some(value) => arg.num_args(0).default_missing_value(value),
                None => arg.value_name(setting.value_name),
            })
        });
        let flags = Self::FLAGS.iter().map(|flag| {
            let arg = named(flag.name, flag.help).short((flag.name == "quiet").then_some('q'));
            match flag.value_name {
                Some(value_name) => arg.value_name(value_name),
                None => arg.action(ArgAction::SetTrue),
            }
        });
        command.args(flags).args(settings)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl<const FOR_TESTING: bool> FromArgMatches for Forwarded<FOR_TESTING> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let (switches, with_values): (Vec<_>, Vec<_>) =
            Self::FLAGS.iter().partition(|flag| flag.value_name.is_none());
        let switches = switches.iter().filter(|flag| matches.get_flag(flag.name));
        let mut words: Vec<_> = switches.map(|flag| format!("--{}", flag.name)).collect();
        let names = with_values.iter().map(|flag| flag.name);
        let mut given = Vec::new();
        for flag in names.chain(setting_flags().map(|(name, _)| name)) {
            let setting = settings::for_flag(flag).map(|(setting, _)| setting);
            let places = matches.indices_of(flag).into_iter().flatten();
            for (place, value) in places.zip(matches.get_many::<String>(flag).into_iter().flatten())
            {
                let name = setting.map_or(flag, |setting| setting.name);
                // clap's own message would repeat the value, which may hold a password.
                if let Some(Err(fault)) = setting.map(|setting| setting.validate(value)) {
                    let message = format!("--{name}: {fault}");
                    return Err(clap::Error::raw(ErrorKind::InvalidValue, message));
                }
                given.push((place, (name, value.clone())));
            }
        }
        // The last of two flags for one setting wins.
        given.sort();
        let values: Flags = given.into_iter().map(|(_, flag)| flag).collect();
        words.extend(values.iter().map(|(name, value)| format!("--{name}={value}")));
        Ok(Self { words: words.into_iter().map(OsString::from).collect(), values })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|read| *self = read)
    }
}
