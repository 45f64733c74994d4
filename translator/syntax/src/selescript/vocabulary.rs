//! The builtins, and the tags that each statement takes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// Ends the pass, the loop or the script, once its statement has finished.
    Leave(Exit),
    /// Gives a value. This is its name without the `$`.
    Reading(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Continue,
    Break,
    Abort,
}

pub(super) const EXITS: [(&str, Exit); 4] = [
    ("continue", Exit::Continue),
    ("break", Exit::Break),
    ("abort", Exit::Abort),
    ("quit", Exit::Abort),
];

const READINGS: &[&str] = &[
    "browser",
    "count",
    "debug",
    "depth",
    "elapsed",
    "grid",
    "input",
    "java",
    "mongo",
    "mongocol",
    "mongodb",
    "nl",
    "os",
    "output",
    "read",
    "selescript",
    "source",
    "startmillis",
    "tab",
    "title",
    "uid",
    "url",
];

impl Builtin {
    pub(super) fn names() -> impl Iterator<Item = &'static str> {
        READINGS.iter().copied().chain(EXITS.map(|(name, _)| name))
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        let exit = EXITS.iter().find(|(known, _)| *known == name);
        let reading = || READINGS.iter().find(|known| **known == name).copied().map(Self::Reading);
        exit.map(|&(_, exit)| Self::Leave(exit)).or_else(reading)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Text,
    UrlEncoded,
    File,
    NewFile,
    Base64Variable,
    HtmlVariable,
    Count,
    /// A time limit, in the unit of this name.
    Time(&'static str),
    XPath,
    /// Any other selector, by the name of its kind.
    Selector(&'static str),
}

/// The first entry is what an untagged value means.
pub(super) type Tags = &'static [(&'static str, Tag)];

pub(super) const PRINT: Tags = &[
    ("t", Tag::Text),
    ("u", Tag::UrlEncoded),
    ("f", Tag::File),
    ("file", Tag::File),
    ("nf", Tag::NewFile),
    ("nfile", Tag::NewFile),
];

pub(super) const TYPE: Tags =
    &[("t", Tag::Text), ("u", Tag::UrlEncoded), ("x", Tag::XPath), ("xpath", Tag::XPath)];

pub(super) const SHOT: Tags = &[
    ("x", Tag::XPath),
    ("xpath", Tag::XPath),
    ("f", Tag::File),
    ("file", Tag::File),
    ("mem", Tag::Base64Variable),
    ("html", Tag::HtmlVariable),
];

pub(super) const GO: Tags = &[
    ("x", Tag::XPath),
    ("xpath", Tag::XPath),
    ("id", Tag::Selector("id")),
    ("class", Tag::Selector("class")),
    ("name", Tag::Selector("name")),
    ("tag", Tag::Selector("tag")),
    ("linktext", Tag::Selector("link_text")),
    ("plinktext", Tag::Selector("partial_link_text")),
    ("c", Tag::Count),
    ("count", Tag::Count),
    ("ms", Tag::Time("milliseconds")),
    ("sec", Tag::Time("seconds")),
    ("min", Tag::Time("minutes")),
    ("hour", Tag::Time("hours")),
    ("hours", Tag::Time("hours")),
    ("day", Tag::Time("days")),
];
