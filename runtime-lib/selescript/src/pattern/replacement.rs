//! Java's replacement text: `$1`, `${name}`, and a backslash that quotes.

use reenact_core::limits::TEXT_BYTES;

use super::Pattern;

pub(super) fn expand<'t>(
    replacement: &str,
    pattern: &Pattern,
    group: impl Fn(usize) -> &'t str,
    result: &mut String,
) -> Result<(), String> {
    let mut rest = replacement.chars();
    while let Some(c) = rest.next().filter(|_| result.len() <= TEXT_BYTES) {
        match c {
            '\\' => result.push(rest.next().ok_or("it ends with a backslash")?),
            '$' => {
                let (number, after) = reference(rest.as_str(), pattern)?;
                result.push_str(group(number));
                rest = after.chars();
            }
            _ => result.push(c),
        }
    }
    Ok(())
}

/// The group that `text` starts by naming, and what follows the name.
fn reference<'r>(text: &'r str, pattern: &Pattern) -> Result<(usize, &'r str), String> {
    if let Some(braced) = text.strip_prefix('{') {
        let (name, rest) = braced.split_once('}').ok_or("a `}` is missing")?;
        let number = pattern.names.get(name).ok_or(format!("there is no group `{name}`"))?;
        return Ok((*number, rest));
    }
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let groups = (1..=digits).map_while(|length| {
        let number = text[..length].parse().ok()?;
        (number < pattern.regex.captures_len()).then(|| (number, &text[length..]))
    });
    groups.last().ok_or_else(|| match digits {
        0 => "a `$` starts a group's number; write `\\$` for the sign itself".to_owned(),
        _ => format!("there is no group {}", &text[..1]),
    })
}
