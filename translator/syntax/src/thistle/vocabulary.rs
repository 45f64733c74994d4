//! The reserved words, and the portals that are built in.

#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "accept", "and", "array", "begin", "break", "by", "case", "check", "created", "date", "delete",
    "desc", "div", "do", "downto", "else", "end", "exit", "external", "file", "for", "forward",
    "function", "goto", "if", "in", "int", "interface", "isodate", "label", "mod", "modified", "not",
    "note", "of", "or", "package", "packed", "procedure", "real", "repeat", "return", "run", "set",
    "string", "target", "then", "to", "type", "until", "usecase", "var", "when", "while", "with",
];

pub(super) const STATEMENT_WORDS: &[&str] = &[
    "begin", "break", "check", "delete", "else", "end", "repeat", "return", "until", "while",
    "with",
];

pub fn is_reserved(word: &str) -> bool {
    RESERVED.iter().any(|reserved| reserved.eq_ignore_ascii_case(word))
}

pub struct Portal {
    pub name: &'static str,
    pub settings: &'static [&'static str],
}

/// The folder in which the built-in portals seem to lie.
pub const MAKER: &str = "CodeMagus";

pub const PORTALS: &[Portal] = &[
    Portal { name: "Excel", settings: &[] },
    Portal { name: "CSV", settings: &["Delimiter"] },
    Portal { name: "HTTP", settings: &["BaseUrl", "Timeout"] },
    Portal { name: "Process", settings: &["Directory", "Timeout"] },
    Portal { name: "Desktop", settings: &[] },
    Portal { name: "Web", settings: &["Browser", "Grid", "Timeout"] },
];

pub fn portal(name: &str) -> Option<&'static Portal> {
    PORTALS.iter().find(|portal| portal.name.eq_ignore_ascii_case(name))
}
