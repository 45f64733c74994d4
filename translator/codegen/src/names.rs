//! Scripts' names as Rust identifiers: recognisable, legal, and distinct from each other.

use std::collections::{HashMap, HashSet};

use heck::ToSnakeCase;
use proc_macro2::{Ident, Span};

/// Raw identifiers would not do: `r#self`, `r#crate` and `r#super` are not legal.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Names become file names too.
const LONGEST_NAME: usize = 80;

/// The identifiers that are taken in one scope.
#[derive(Default)]
pub(crate) struct Names<'a> {
    outer: Option<&'a Names<'a>>,
    taken: HashSet<String>,
    last_numbers: HashMap<String, usize>,
}

impl<'a> Names<'a> {
    /// A scope in which generated code already uses `reserved`.
    pub(crate) fn reserving(reserved: &[&str]) -> Self {
        Self { taken: reserved.iter().map(|&name| name.to_owned()).collect(), ..Self::default() }
    }

    /// A scope whose names do not hide any of this one's.
    pub(crate) fn inner(&'a self) -> Self {
        Self { outer: Some(self), ..Self::default() }
    }

    /// A new identifier in snake case that is as near to `name` as it can be.
    pub(crate) fn fresh(&mut self, name: &str) -> Ident {
        let stem = snake_case(name);
        let mut candidate =
            if KEYWORDS.contains(&&*stem) { format!("{stem}_") } else { stem.clone() };
        while self.is_taken(&candidate) {
            let number = self.last_numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            candidate = format!("{stem}_{number}");
        }
        let ident = Ident::new(&candidate, Span::call_site());
        self.taken.insert(candidate);
        ident
    }

    fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name) || self.outer.is_some_and(|outer| outer.is_taken(name))
    }
}

/// ASCII only, since rustc warns of many other letters and refuses them in a module's name.
fn snake_case(name: &str) -> String {
    let mut ascii = String::new();
    for c in name.chars().take(LONGEST_NAME) {
        match without_accent(c) {
            Some(plain) => ascii.push(plain),
            None if c.is_alphanumeric() => ascii += &format!(" u{:x} ", u32::from(c)),
            None => ascii.push(' '),
        }
    }
    let mut snake = ascii.to_snake_case();
    snake.truncate(LONGEST_NAME);
    match snake.trim_end_matches('_') {
        "" => "unnamed".to_owned(),
        snake if snake.starts_with(|c: char| c.is_ascii_digit()) => format!("n{snake}"),
        snake => snake.to_owned(),
    }
}

fn without_accent(c: char) -> Option<char> {
    const FROM_A_GRAVE: &[u8; 64] =
        b"AAAAAAACEEEEIIIIDNOOOOO OUUUUYTsaaaaaaaceeeeiiiidnooooo ouuuuyty";
    match c {
        'À'..='ÿ' => Some(FROM_A_GRAVE[c as usize - 'À' as usize].into()),
        _ => c.is_ascii().then_some(c),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_legal_and_stay_distinct() {
        let outer = Names::reserving(&["cx"]);
        let mut names = outer.inner();
        let script_names =
            ["myVar", "my_var", "my_var_2", "crate", "Self", "cx", "1st try", "Größe", "名", "--"];
        let expected = [
            "my_var",
            "my_var_2",
            "my_var_2_2",
            "crate_",
            "self_",
            "cx_2",
            "n1st_try",
            "grose",
            "u540d",
            "unnamed",
        ];
        assert_eq!(script_names.map(|name| names.fresh(name).to_string()), expected);
    }
}
