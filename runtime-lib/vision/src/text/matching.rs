//! Finding a text among the words that were read, also inside them.

use reenact_core::Rect;

use super::layout::{Line, Word};

#[derive(Clone, Copy, Debug, Default)]
pub struct Matching {
    pub is_case_sensitive: bool,
    pub ignores_spaces: bool,
    pub ignores_newlines: bool,
    /// How many characters may be wrong, missing or extra.
    pub differences: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    pub place: Rect,
    /// As it was read.
    pub text: String,
    pub differences: usize,
}

/// A character that was read. Gaps have no place.
type Letter = (char, Option<Rect>);

impl Matching {
    pub(super) fn find(&self, text: &str, paragraphs: &[Vec<Line>]) -> Vec<Found> {
        let mut wanted: Vec<char> = text.trim().chars().filter_map(|c| self.plain(c)).collect();
        wanted.dedup_by(|a, b| a == b && a.is_whitespace());
        let mut found = Vec::new();
        for paragraph in paragraphs.iter().filter(|_| !wanted.is_empty()) {
            let letters: Vec<Letter> = paragraph.iter().flat_map(letters).collect();
            let kept =
                letters.iter().enumerate().filter_map(|(at, &(c, _))| Some((at, self.plain(c)?)));
            let (positions, read): (Vec<usize>, Vec<char>) = kept.unzip();
            for (range, differences) in
                occurrences(&wanted, &read, self.differences.min(wanted.len() - 1))
            {
                let part = &letters[positions[range.start]..=positions[range.end - 1]];
                let text = String::from_iter(part.iter().map(|&(c, _)| c)).trim().to_owned();
                let place = part.iter().filter_map(|&(_, place)| place).reduce(Rect::and);
                found.extend(place.map(|place| Found { place, text, differences }));
            }
        }
        found
    }

    /// The character as it is compared, or `None` if it does not count.
    fn plain(&self, c: char) -> Option<char> {
        let c = match c {
            '\r' => return None,
            '\n' if !self.ignores_newlines => return Some('\n'),
            _ if c.is_whitespace() => return (!self.ignores_spaces).then_some(' '),
            '‘' | '’' | '`' => '\'',
            '“' | '”' => '"',
            '–' | '—' | '−' => '-',
            _ if self.is_case_sensitive => c,
            _ => c.to_lowercase().next().unwrap_or(c),
        };
        // Most screen fonts draw these alike.
        let is_a_stroke = matches!(c, 'I' | '|') || (c == 'i' && !self.is_case_sensitive);
        Some(if is_a_stroke { 'l' } else { c })
    }
}

/// A line's characters, with its end. Those of a word share its width equally.
fn letters(line: &Line) -> Vec<Letter> {
    let mut letters = Vec::new();
    for Word { text, place, .. } in &line.words {
        let edge =
            |index: u32| place.left + place.size().width * index / text.chars().count() as u32;
        let share = |index| Rect { left: edge(index), right: edge(index + 1), ..*place };
        letters.extend(text.chars().zip(0..).map(|(c, index)| (c, Some(share(index)))));
        letters.push((' ', None));
    }
    letters.pop();
    letters.push(('\n', None));
    letters
}

/// The parts of `read` that at most `most` edits turn into `wanted`, with their numbers of edits.
/// Of parts that overlap, the best is kept.
fn occurrences(
    wanted: &[char],
    read: &[char],
    most: usize,
) -> Vec<(std::ops::Range<usize>, usize)> {
    // For each prefix of `wanted`: the fewest edits to a part that ends here, and where that starts.
    let mut column: Vec<(usize, usize)> = (0..=wanted.len()).map(|edits| (edits, 0)).collect();
    let mut found: Vec<(std::ops::Range<usize>, usize)> = Vec::new();
    for (end, &c) in (1..).zip(read) {
        let mut diagonal = std::mem::replace(&mut column[0], (0, end));
        for (row, &expected) in (1..).zip(wanted) {
            let step = |(edits, start), cost| (edits + cost, start);
            let ways = [
                step(diagonal, usize::from(c != expected)),
                step(column[row], 1),
                step(column[row - 1], 1),
            ];
            diagonal = std::mem::replace(&mut column[row], ways[0].min(ways[1]).min(ways[2]));
        }
        let (edits, start) = column[wanted.len()];
        match found.last_mut() {
            _ if edits > most => {}
            Some(last) if start < last.0.end => {
                let is_whole =
                    edits == last.1 && start == last.0.start && end - start <= wanted.len();
                if edits < last.1 || is_whole {
                    *last = (start..end, edits);
                }
            }
            _ => found.push((start..end, edits)),
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::super::layout::paragraphs;
    use super::*;

    /// Finds `text` on a screen of characters that are 10 pixels square.
    fn find(text: &str, matching: Matching) -> Vec<(u32, u32, String)> {
        let screen = ["Applications      Total 18", "Sign in", "", "", "", "sign  ln"];
        let mut words = Vec::new();
        for (top, line) in (0..).step_by(12).zip(screen) {
            let mut left = 0;
            for word in line.split(' ') {
                let place =
                    Rect { left, top, right: left + 10 * word.len() as u32, bottom: top + 10 };
                words.extend((!word.is_empty()).then(|| Word {
                    text: word.into(),
                    place,
                    confidence: 90,
                }));
                left = place.right + 10;
            }
        }
        let found = matching.find(text, &paragraphs(&words)).into_iter();
        found.map(|found| (found.place.left, found.place.top, found.text)).collect()
    }

    #[test]
    fn text_is_found_inside_words_and_across_them() {
        let plain = Matching::default();
        assert_eq!(find("CAT", plain), [(50, 0, "cat".into())]);
        assert_eq!(find("sign in", plain), [(0, 12, "Sign in".into()), (0, 60, "sign ln".into())]);
        assert_eq!(find("Sign", Matching { is_case_sensitive: true, ..plain }).len(), 1);
        assert_eq!(find("Applications Total", plain), []);
        assert_eq!(find("", plain), []);
    }

    #[test]
    fn options_loosen_the_match_and_only_they_do() {
        let plain = Matching::default();
        for (text, loose, read) in [
            ("Total 13", Matching { differences: 1, ..plain }, "Total 18"),
            ("Total18", Matching { ignores_spaces: true, ..plain }, "Total 18"),
            ("tions Sign", Matching { ignores_newlines: true, ..plain }, "tions\nSign"),
        ] {
            assert_eq!(find(text, plain), []);
            assert_eq!(Vec::from_iter(find(text, loose).into_iter().map(|it| it.2)), [read]);
        }
    }
}
