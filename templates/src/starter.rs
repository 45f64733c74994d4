//! The suites that `reenact new` writes.

/// Each file's path in the suite, and its text.
pub type Starter = &'static [(&'static str, &'static str)];

pub const GITIGNORE: &str = include_str!("../files/new/gitignore");

macro_rules! starters {
    ($($language:literal: [$($path:literal),*],)*) => {
        pub fn starter(language: &str) -> Option<Starter> {
            match language {
                $($language => Some(&[
                    $(($path, include_str!(concat!("../files/new/", $language, "/", $path)))),*
                ]),)*
                _ => None,
            }
        }
    };
}

starters! {
    "roboto": ["reenact.toml", "greeting.mmr", "terminal.mmr"],
    "selescript": ["reenact.toml", "greeting.ss", "form.ss", "pages/form.html"],
    "sensetalk": [
        "reenact.toml", "Scripts/Common.script", "Scripts/Dialog.script", "Scripts/Greeting.script",
        "Resources/names.txt"
    ],
    "thistle": ["reenact.toml", "Common/Greeting.tuc", "dialog.tpk", "greeting.tpk"],
    "vu": ["reenact.toml", "common.vulib", "dialog.vu", "greeting.vu"],
}
