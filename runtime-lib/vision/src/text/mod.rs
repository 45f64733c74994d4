//! Reading and finding text on a screen, with Tesseract.

mod layout;
mod matching;
mod prepare;
mod tesseract;

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use reenact_core::{Control, Picture, Point, Rect, Result};

use self::layout::{Line, Word};
pub use self::matching::{Found, Matching};
use self::prepare::{Pass, Treatment};
pub use self::tesseract::TESSERACT;

/// How the pixels are to be read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reading {
    /// A language's English name, or Tesseract's code for it. Several are joined by commas.
    pub language: Option<String>,
    /// The only characters that can occur.
    pub characters: Option<String>,
    pub contrast: Option<Contrast>,
}

/// Reduces the picture to two colours first: those near one colour, and all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Contrast {
    /// By default, the colour at the top left.
    pub color: Option<u32>,
    pub tolerance: u8,
}

/// Remembers what it has read, so that an unchanged screen is not read twice.
#[derive(Default)]
pub struct Reader {
    remembered: VecDeque<(u64, Rc<[Word]>)>,
}

/// The part of a screen to read, and how.
#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub screen: &'a Picture,
    pub area: Rect,
    pub reading: &'a Reading,
    pub control: &'a Control,
}

/// Above this many pixels, enlarging threefold costs more time than it gains in words.
const LARGE: usize = 4_000_000;

impl Reader {
    /// Where `text` is, topmost first. Each pass reads some text that the others miss, so they are
    /// tried in turn: until one finds it, or all of them for `every` place.
    pub fn find(
        &mut self,
        page: Page<'_>,
        text: &str,
        matching: &Matching,
        every: bool,
    ) -> Result<Vec<Found>> {
        let mut found: Vec<Found> = Vec::new();
        for pass in scattered_passes(page.area) {
            for new in matching.find(text, &layout::paragraphs(&self.words(page, pass)?)) {
                if found.iter().all(|old| !old.place.contains(new.place.centre())) {
                    found.push(new);
                }
            }
            if !every && !found.is_empty() {
                break;
            }
        }
        layout::sort_for_reading(&mut found, |found| found.place);
        Ok(found)
    }

    /// What was read that comes nearest to `text`, with how many characters differ.
    pub fn nearest(
        &mut self,
        page: Page<'_>,
        text: &str,
        matching: &Matching,
    ) -> Result<Option<Found>> {
        let matching = Matching { differences: text.chars().count() / 2, ..*matching };
        let mut near = Vec::new();
        for pass in scattered_passes(page.area) {
            near.extend(matching.find(text, &layout::paragraphs(&self.words(page, pass)?)));
        }
        Ok(near.into_iter().min_by_key(|found| found.differences))
    }

    /// All the text of the page, a line for each row.
    pub fn read(&mut self, page: Page<'_>) -> Result<String> {
        const SURE: u32 = 85;
        let scale = if page.area.size().area() > LARGE / 8 { 2 } else { 3 };
        let passes = [
            (Treatment::DarkOnLight, scale, tesseract::BLOCK),
            (Treatment::NoBackground, scale, tesseract::BLOCK),
            (Treatment::DarkOnLight, 1, tesseract::BLOCK),
            (Treatment::NoBackground, 2, tesseract::SCATTERED),
        ];
        // A few sure words must not beat a reading that also has the hard ones.
        let merit = |words: &[Word]| -> usize {
            words
                .iter()
                .map(|word| word.text.chars().count() * word.confidence.pow(2) as usize)
                .sum()
        };
        let mut best: Rc<[Word]> = Rc::default();
        for (index, (treatment, scale, layout)) in passes.into_iter().enumerate() {
            let words = self.words(page, Pass { treatment, scale, layout })?;
            if merit(&words) > merit(&best) {
                best = words;
            }
            // Light text beside dark is lost without a trace in the first pass alone.
            if index > 0 && !best.is_empty() && best.iter().all(|word| word.confidence >= SURE) {
                break;
            }
        }
        Ok(layout::rows(&best).join("\n"))
    }

    /// The line of text at `point`.
    pub fn read_at(&mut self, page: Page<'_>, point: Point) -> Result<String> {
        const REACH: u32 = 60;
        let band =
            Rect { top: point.y.saturating_sub(REACH), bottom: point.y + REACH, ..page.area };
        let page = Page { area: band.within(page.area), ..page };
        for pass in scattered_passes(page.area) {
            let is_there =
                |line: &&Line| grown(line.place, line.place.size().height / 2).contains(point);
            let lines = layout::lines(&self.words(page, pass)?);
            if let Some(line) = lines
                .iter()
                .filter(is_there)
                .min_by_key(|line| line.place.centre().y.abs_diff(point.y))
            {
                return self.read(Page { area: grown(line.place, 3).within(page.area), ..page });
            }
        }
        Ok(String::new())
    }

    fn words(&mut self, page: Page<'_>, pass: Pass) -> Result<Rc<[Word]>> {
        const MOST_REMEMBERED: usize = 64;
        let area = page.area.within(page.screen.bounds());
        let mut hasher = DefaultHasher::new();
        (area, pass, page.reading).hash(&mut hasher);
        page.screen.rows(area).for_each(|row| row.hash(&mut hasher));
        let key = hasher.finish();
        if let Some((_, words)) = self.remembered.iter().find(|(known, _)| *known == key) {
            return Ok(words.clone());
        }
        let words = match pass.prepare(&page.screen.cut(area), page.reading.contrast) {
            Some(image) => tesseract::read(&image, pass, page.reading, page.control)?,
            None => Vec::new(),
        };
        let on_screen = |word: Word| Word { place: pass.on_screen(word.place, area), ..word };
        let words: Rc<[Word]> = words.into_iter().map(on_screen).collect();
        self.remembered.truncate(MOST_REMEMBERED - 1);
        self.remembered.push_front((key, words.clone()));
        Ok(words)
    }
}

fn scattered_passes(area: Rect) -> impl Iterator<Item = Pass> {
    let pixels = area.size().area();
    let passes = [
        (Treatment::NoBackground, 2, tesseract::SCATTERED, true),
        (Treatment::DarkOnLight, 3, tesseract::SCATTERED, pixels < LARGE),
        (Treatment::DarkOnLight, 1, tesseract::SCATTERED, true),
        // Looking for scattered text passes over a lone character.
        (Treatment::NoBackground, 3, tesseract::BLOCK, pixels < LARGE / 16),
    ];
    let wanted = passes.into_iter().filter(|pass| pass.3);
    wanted.map(|(treatment, scale, layout, _)| Pass { treatment, scale, layout })
}

fn grown(rect: Rect, by: u32) -> Rect {
    let (left, top) = (rect.left.saturating_sub(by), rect.top.saturating_sub(by));
    Rect { left, top, right: rect.right + by, bottom: rect.bottom + by }
}
