//! What stands between the delimiters of a string or a regular expression.

use super::ast::{Delimiter, Piece, VariableId};

/// `written` includes the delimiters. `variable` resolves an embedded name.
pub(super) fn read(
    written: &str,
    is_classic: bool,
    mut variable: impl FnMut(&str) -> VariableId,
) -> (Delimiter, Vec<Piece>) {
    let mut rest = written.chars();
    let delimiter = match (rest.next(), rest.next_back()) {
        (Some('/'), _) if is_classic => Delimiter::ClassicSlash,
        (Some('/'), _) => Delimiter::Slash,
        (Some('"' | '“' | '”'), _) => Delimiter::Double,
        _ => return (Delimiter::Single, vec![Piece::Text(rest.as_str().to_owned())]),
    };
    let is_pattern = delimiter != Delimiter::Double;
    let (mut pieces, mut text) = (Vec::new(), String::new());
    // The character that ends the quotation or the list that a regular expression is in.
    let mut closer = None;
    while let Some(c) = rest.next() {
        let is_literalized = closer == Some('\'');
        if (c == '∂' || (c == '\\' && !is_classic)) && !is_literalized {
            match rest.next().unwrap_or(c) {
                'n' => text.push('\n'),
                't' => text.push('\t'),
                other if is_pattern => text.extend(['∂', other]),
                other => text.push(other),
            }
        } else if let Some((name, after)) = embedded(c, rest.as_str()).filter(|_| !is_literalized) {
            pieces.extend((!text.is_empty()).then(|| Piece::Text(std::mem::take(&mut text))));
            pieces.push(Piece::Variable(variable(name)));
            rest = after.chars();
        } else if is_pattern {
            text.extend(matches!(c, '∂' | '\\').then_some('∂').into_iter().chain([c]));
            closer = match (closer, c) {
                (None, '\'' | '"') => Some(c),
                (None, '[') => Some(']'),
                _ => closer.filter(|&closer| closer != c),
            };
        } else {
            text.push(c);
        }
    }
    pieces.extend((pieces.is_empty() || !text.is_empty()).then_some(Piece::Text(text)));
    (delimiter, pieces)
}

/// The name in `{name}`, and what follows it.
fn embedded(first: char, rest: &str) -> Option<(&str, &str)> {
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    if first != '{' || !rest.starts_with(is_letter) {
        return None;
    }
    let after = rest.trim_start_matches(|c: char| is_letter(c) || c.is_ascii_digit());
    Some((&rest[..rest.len() - after.len()], after.strip_prefix('}')?))
}
