//! Phrases that the messages of all languages share.

const LONGEST_NAME: usize = 64;

/// The candidate that `name` most likely misspells, if one is close.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    let name = name.to_lowercase();
    let allowed = (name.chars().count() / 3).min(3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// All of `candidates`, with those first that are spelt most like `name`.
pub fn by_nearness<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let start = |text: &str| text[..text.floor_char_boundary(LONGEST_NAME)].to_lowercase();
    let (name, mut all) = (start(name), Vec::from_iter(candidates));
    all.sort_by_cached_key(|candidate| strsim::osa_distance(&name, &start(candidate)));
    all
}

pub fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    nearest(name, candidates).map(|near| format!("did you mean `{near}`?"))
}

/// `a`, `a or b`, `a, b or c`.
pub fn one_of(choices: &[&str]) -> String {
    match choices {
        [] => String::new(),
        [only] => (*only).to_owned(),
        [first @ .., last] => format!("{} or {last}", first.join(", ")),
    }
}

/// `1 error`, `2 errors`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Names the first token of `rest`, to follow "found". Also gives its length in bytes.
pub fn found(rest: &str) -> (String, usize) {
    const LONGEST_SHOWN: usize = 40;
    let is_word = |c: &char| c.is_alphanumeric() || *c == '_';
    let word: String = rest.chars().take_while(is_word).take(LONGEST_SHOWN).collect();
    match rest.chars().next() {
        None | Some('\n') => ("the end of the line".to_owned(), 0),
        Some(_) if !word.is_empty() => (format!("`{word}`"), word.len()),
        Some(c) if is_invisible(c) => {
            (format!("the character U+{:04X}", u32::from(c)), c.len_utf8())
        }
        Some(c) => (format!("`{c}`"), c.len_utf8()),
    }
}

/// Control, zero-width and direction-changing characters, which must not reach a terminal or a
/// Rust comment as they are.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_close_names() {
        let names = ["click", "doubleClick", "x"];
        assert_eq!(nearest("clikc", names), Some("click"));
        assert_eq!(nearest("DOUBLECLICK", names), Some("doubleClick"));
        assert_eq!(nearest("y", names), None);
        assert_eq!(nearest("scroll", names), None);
    }

    #[test]
    fn names_what_was_found() {
        assert_eq!(found("total + 1"), ("`total`".to_owned(), 5));
        assert_eq!(found("\nnext"), ("the end of the line".to_owned(), 0));
        assert_eq!(found("\u{1b}[0m"), ("the character U+001B".to_owned(), 1));
    }
}
