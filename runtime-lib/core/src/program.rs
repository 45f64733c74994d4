//! A translated script, as generated code describes it to the runtime.

use crate::secrets::{start_of_secret, without_credentials};
use crate::{Failure, OpenDesktop, Result, Run, browser};

/// The function that a script's main part becomes.
pub type Entry = fn(&Run) -> Result<()>;

#[derive(Clone, Copy)]
pub struct Program {
    file: &'static str,
    pub(crate) entry: Entry,
    first_line: u32,
    listing: &'static str,
    other_listings: &'static [(&'static str, &'static str)],
    pub(crate) open_desktop: Option<OpenDesktop>,
    pub(crate) open_browser: Option<browser::Open>,
    pub(crate) settings: &'static [(&'static str, &'static str)],
    carried_files: &'static [(&'static str, &'static [u8])],
    pub(crate) partners: &'static [(&'static str, Program)],
    ignored: bool,
    takes_host: bool,
    takes_arguments: bool,
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.file)
    }
}

impl Program {
    /// `file` names the script in failures, and is its name as a test.
    pub const fn new(file: &'static str, entry: Entry) -> Self {
        Self {
            file,
            entry,
            first_line: 1,
            listing: "",
            other_listings: &[],
            open_desktop: None,
            open_browser: None,
            settings: &[],
            carried_files: &[],
            partners: &[],
            ignored: false,
            takes_host: false,
            takes_arguments: true,
        }
    }

    /// The script's text. It is quoted in failures, and never run.
    pub const fn listing(self, listing: &'static str) -> Self {
        Self { listing, ..self }
    }

    /// The name and the text of each script that this one may call.
    pub const fn other_listings(
        self,
        other_listings: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { other_listings, ..self }
    }

    /// The line of `file` on which an inline script starts.
    pub const fn first_line(self, first_line: u32) -> Self {
        Self { first_line, ..self }
    }

    /// Given only to a script that acts on a desktop, so that the others do not link a back end.
    pub const fn desktop(self, open: OpenDesktop) -> Self {
        Self { open_desktop: Some(open), ..self }
    }

    /// Given only to a script that uses a browser.
    pub const fn browser(self, open: browser::Open) -> Self {
        Self { open_browser: Some(open), ..self }
    }

    /// The settings that `reenact.toml` held for this script when it was translated.
    pub const fn settings(self, settings: &'static [(&'static str, &'static str)]) -> Self {
        Self { settings, ..self }
    }

    /// The files that the script may ask for, by keys that its language chose.
    pub const fn carrying(self, carried_files: &'static [(&'static str, &'static [u8])]) -> Self {
        Self { carried_files, ..self }
    }

    pub fn carried_files(&self) -> &'static [(&'static str, &'static [u8])] {
        self.carried_files
    }

    /// The scripts of its other actors, by the names that the `actors` setting gives them.
    pub const fn partners(self, partners: &'static [(&'static str, Self)]) -> Self {
        Self { partners, ..self }
    }

    pub const fn ignored(self) -> Self {
        Self { ignored: true, ..self }
    }

    /// Given to a script whose language can use a Rust program's variables and functions.
    pub const fn hosted(self) -> Self {
        Self { takes_host: true, ..self }
    }

    /// Given to a script whose language has no arguments, so that all after its name are flags.
    pub const fn without_arguments(self) -> Self {
        Self { takes_arguments: false, ..self }
    }

    pub fn takes_arguments(&self) -> bool {
        self.takes_arguments
    }

    /// The line of its file on which its text starts.
    pub fn starting_line(&self) -> u32 {
        self.first_line
    }

    pub fn takes_host(&self) -> bool {
        self.takes_host
    }

    pub fn file(&self) -> &'static str {
        self.file
    }

    /// Whether a user who typed `file` means this script.
    pub fn is_named(&self, file: &str) -> bool {
        let plain = |name: &str| name.replace('\\', "/").trim_start_matches("./").to_owned();
        plain(self.file) == plain(file)
    }

    pub fn text(&self) -> &'static str {
        self.listing
    }

    pub fn text_of(&self, file: &str) -> Option<&'static str> {
        let mut listings =
            [(self.file, self.listing)].into_iter().chain(self.other_listings.iter().copied());
        listings.find(|(name, _)| *name == file).map(|(_, text)| text)
    }

    pub fn is_ignored(&self) -> bool {
        self.ignored
    }

    /// A line of one of its scripts, fit to be shown: not too long, and without passwords.
    pub fn line(&self, file: &str, line: u32) -> Option<String> {
        const LONGEST_QUOTE: usize = 200;
        let first_line = if file == self.file { self.first_line } else { 1 };
        let whole = self.text_of(file)?.lines().nth(line.checked_sub(first_line)? as usize)?;
        let (line, indent) =
            (without_credentials(whole.trim()), whole.len() - whole.trim_start().len());
        let end = start_of_secret(&line).unwrap_or(line.len()).min(LONGEST_QUOTE);
        let shown = &line[..line.floor_char_boundary(end)];
        let rest = if shown.len() < line.len() { "..." } else { "" };
        Some(
            format!("{}{}{rest}", whole[..indent].replace('\t', "    "), shown)
                .replace(char::is_control, " "),
        )
    }

    /// Adds the text of the line that failed.
    pub fn quote(&self, mut failure: Failure) -> Failure {
        if let Some(place) = failure.trace_mut().first_mut()
            && self.text_of(&place.file).is_some()
        {
            place.text = self.line(&place.file, place.line).map(|it| it.trim_start().to_owned());
        }
        failure
    }
}
