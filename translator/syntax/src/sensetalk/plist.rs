//! The old-style property lists in which Eggplant keeps what it knows of a suite or an image.

/// A `key = value` whose value is no list or dictionary.
#[derive(Debug, PartialEq, Eq)]
pub struct Scalar {
    /// The top-level key that it stands under, or its own.
    pub section: String,
    pub key: String,
    pub value: String,
}

/// Reads as much as can be read, so that a fault in one entry does not lose the others.
pub fn scalars(text: &str) -> Vec<Scalar> {
    let mut rest = text.chars().peekable();
    let tokens = std::iter::from_fn(|| {
        let is_bare = |c: &char| !c.is_whitespace() && !"{}();,=\"".contains(*c);
        Some(match rest.find(|&c| !c.is_whitespace() && c != '\u{feff}')? {
            '"' => Ok(quoted(&mut rest)),
            first if is_bare(&first) => Ok([first]
                .into_iter()
                .chain(std::iter::from_fn(|| rest.next_if(is_bare)))
                .collect()),
            mark => Err(mark),
        })
    });
    let tokens: Vec<Result<String, char>> = tokens.collect();
    let (mut depth, mut section, mut found) = (0, String::new(), Vec::new());
    for window in tokens.windows(3) {
        match window {
            [Err('{' | '('), ..] => depth += 1,
            [Err('}' | ')'), ..] => depth -= 1,
            [Ok(key), Err('='), value] => {
                if depth <= 1 {
                    section.clone_from(key);
                }
                let scalar = |value| Scalar { section: section.clone(), key: key.clone(), value };
                found.extend(value.clone().map(scalar));
            }
            _ => {}
        }
    }
    found
}

fn quoted(rest: &mut impl Iterator<Item = char>) -> String {
    let mut text = String::new();
    while let Some(character) = rest.next().filter(|&c| c != '"') {
        text.extend(match (character, (character == '\\').then(|| rest.next())) {
            (_, Some(Some('U'))) => {
                let digits: String = rest.by_ref().take(4).collect();
                u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32)
            }
            (_, Some(escaped)) => escaped,
            (plain, None) => Some(plain),
        });
    }
    text
}
