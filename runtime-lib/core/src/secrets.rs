//! Keeping passwords out of logs and messages.

/// `text` with the user name and password of every address in it replaced by `***`.
pub fn without_credentials(text: &str) -> String {
    let mut pieces = text.split("://");
    let mut shown = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let address = piece.split(char::is_whitespace).next().unwrap_or_default();
        let host_end = address.find(['/', '?', '#']).unwrap_or(address.len());
        // People leave a `/` in a password unescaped. What then follows the `:` is no port.
        let is_cut_short = address[..host_end].rsplit_once(':').is_some_and(|(_, port)| {
            !port.ends_with(']') && port.parse::<u16>().is_err() && !port.contains('@')
        });
        let sought_in = if is_cut_short { address } else { &address[..host_end] };
        shown += "://";
        shown += &match sought_in.rfind('@') {
            Some(at) => format!("***{}", &piece[at..]),
            None => piece.to_owned(),
        };
    }
    shown
}

/// Where a script's line goes on to spell out a password.
pub(crate) fn start_of_secret(line: &str) -> Option<usize> {
    let line = line.to_ascii_lowercase();
    let after = |word: &'static str| line.match_indices(word).map(move |(at, _)| at + word.len());
    let is_key = |&end: &usize| line[end..].trim_start_matches(['"', ' ', '\t']).starts_with(':');
    after("password").filter(is_key).chain(after("typehiddentext")).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_credentials_are_hidden() {
        let hidden = [
            ("see http://ann:pw@host:1/a and ftp://b@c", "see http://***@host:1/a and ftp://***@c"),
            ("mongodb://ann:p@ss@one,two/db", "mongodb://***@one,two/db"),
            ("mongodb://ann:p/w@host/db", "mongodb://***@host/db"),
        ];
        for (text, shown) in hidden {
            assert_eq!(without_credentials(text), shown);
        }
        for text in ["http://host:80/@ann", "http://[::1]/?to=a@b", "ann@host", "://"] {
            assert_eq!(without_credentials(text), text);
        }
    }
}
