//! The examples under each command's help, and completions for shells.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Command;

/// What each does, and its command line.
#[rustfmt::skip]
const EXAMPLES: &[(&str, &str)] = &[
    ("Start a suite, as Eggplant lays one out", "new Shop.suite --language sensetalk"),
    ("Start one for a web site", "new web-tests --language selescript"),
    ("Find the mistakes in a suite, and what will not run", "check Shop.suite"),
    ("The same for an editor or a CI server", "check Shop.suite --format json"),
    ("See what a script becomes", "translate login.mmr"),
    ("Write a crate for `cargo test`", "generate Shop.suite -o shop-tests"),
    ("Fail if a script has changed since", "generate Shop.suite -o shop-tests --check"),
    ("Make a binary to copy to a test machine", "build Shop.suite -o shop"),
    ("Run a script with two arguments", "run report.script 2024 north"),
    ("Print its clicks and keys, and do nothing", "run login.mmr --target dry-run"),
    ("Run each test on a desktop of its own", "test Shop.suite --launch my-shop"),
    ("Run them on another machine", "test Shop.suite --target vnc://lab-3:5900"),
    ("Run those with Cart in their names, with a report", "test Shop.suite --junit results.xml -- Cart"),
    ("List an application's windows and controls", "inspect --launch mousepad"),
    ("Cut an image to search for", "inspect --screenshot Images/Save.png --region 10,20,110,45"),
    ("See whether this machine has all that scripts need", "doctor"),
    ("For Bash, in ~/.bashrc", "completions bash"),
    ("For Zsh, in ~/.zshrc after compinit", "completions zsh"),
];

pub(crate) fn with_examples(command: clap::Command) -> clap::Command {
    let own =
        EXAMPLES.iter().filter(|(_, line)| line.split(' ').next() == Some(command.get_name()));
    let examples = own.map(|(purpose, line)| match command.get_name() {
        "completions" => format!("  # {purpose}\n  source <(reenact {line})\n"),
        _ => format!("  # {purpose}\n  reenact {line}\n"),
    });
    let examples = Vec::from_iter(examples).join("\n");
    let heading = command.get_styles().get_header();
    let text = format!("{heading}Examples:{heading:#}\n{examples}");
    command.after_help(text)
}

pub(crate) fn completions(shell: Shell) -> String {
    // clap_complete panics on a failed write, so it gets memory and not the terminal.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "reenact", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[test]
    fn every_command_has_examples_and_every_example_parses() {
        for command in Command::command().get_subcommands() {
            let help = command.clone().render_help().to_string();
            let example = format!("reenact {}", command.get_name());
            assert!(help.split_once("Examples:").unwrap().1.contains(&example), "{help}");
        }
        for (_, line) in EXAMPLES {
            let words = ["reenact"].into_iter().chain(line.split(' '));
            Command::try_parse_from(words).map_err(|error| error.to_string()).unwrap();
        }
    }
}
