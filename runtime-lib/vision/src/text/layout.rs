//! From words to lines and paragraphs, by where they stand. Tesseract's own grouping expects a page
//! of print, and breaks up or joins a screen's labels at random.

use reenact_core::Rect;

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) place: Rect,
    /// In percent.
    pub(super) confidence: u32,
}

/// Words that stand level with each other and close together.
pub(super) struct Line {
    pub(super) words: Vec<Word>,
    pub(super) place: Rect,
}

fn are_level(a: Rect, b: Rect) -> bool {
    let shared = a.bottom.min(b.bottom).saturating_sub(a.top.max(b.top));
    shared * 2 > a.size().height.min(b.size().height)
}

/// Top to bottom, and left to right among things that are level.
pub(super) fn sort_for_reading<T>(things: &mut [T], place: impl Fn(&T) -> Rect) {
    things.sort_by_key(|thing| place(thing).centre().y);
    for row in things.chunk_by_mut(|a, b| are_level(place(a), place(b))) {
        row.sort_by_key(|thing| place(thing).left);
    }
}

pub(super) fn lines(words: &[Word]) -> Vec<Line> {
    let mut words = words.to_vec();
    words.sort_by_key(|word| word.place.left);
    let mut lines: Vec<Line> = Vec::new();
    for word in words {
        let goes_on = |line: &&mut Line| {
            let last = line.words[line.words.len() - 1].place;
            let reach = 2 * last.size().height.max(word.place.size().height);
            are_level(last, word.place) && word.place.left <= last.right + reach
        };
        let off_level = |line: &&mut Line| line.place.centre().y.abs_diff(word.place.centre().y);
        match lines.iter_mut().filter(goes_on).min_by_key(off_level) {
            Some(line) => {
                line.place = line.place.and(word.place);
                line.words.push(word);
            }
            None => lines.push(Line { place: word.place, words: vec![word] }),
        }
    }
    sort_for_reading(&mut lines, |line| line.place);
    lines
}

/// Lines that stand directly under each other.
pub(super) fn paragraphs(words: &[Word]) -> Vec<Vec<Line>> {
    let mut paragraphs: Vec<Vec<Line>> = Vec::new();
    for line in lines(words) {
        let is_above = |paragraph: &&mut Vec<Line>| {
            let (above, below) = (paragraph[paragraph.len() - 1].place, line.place);
            let is_close = below.top <= above.bottom + 2 * above.size().height;
            is_close
                && !are_level(above, below)
                && above.left < below.right
                && below.left < above.right
        };
        match paragraphs.iter_mut().rev().find(is_above) {
            Some(paragraph) => paragraph.push(line),
            None => paragraphs.push(vec![line]),
        }
    }
    paragraphs
}

/// The text of each row, with everything that is level joined, however far apart.
pub(super) fn rows(words: &[Word]) -> Vec<String> {
    let text = |row: &[Line]| {
        let words = row.iter().flat_map(|line| &line.words);
        Vec::from_iter(words.map(|word| word.text.as_str())).join(" ")
    };
    lines(words).chunk_by(|a, b| are_level(a.place, b.place)).map(text).collect()
}
