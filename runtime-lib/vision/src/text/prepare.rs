//! Making screen text look like what Tesseract was trained on: large, dark print on blank paper.

use reenact_core::{Picture, Rect, Size};

use super::Contrast;
use crate::channels;
use crate::resample::resized_plane;

/// Tesseract drops what touches the edge.
const MARGIN: u32 = 16;
/// Tesseract takes no longer side.
const LONGEST_SIDE: u32 = 32_000;

#[derive(Clone, Copy, Hash)]
pub(super) struct Pass {
    pub(super) treatment: Treatment,
    pub(super) scale: u32,
    /// Tesseract's page segmentation mode.
    pub(super) layout: &'static str,
}

#[derive(Clone, Copy, Hash)]
pub(super) enum Treatment {
    /// Grey, and inverted if it is mostly dark.
    DarkOnLight,
    /// Whatever differs from its surroundings becomes dark, so that any two colours will do.
    NoBackground,
}

impl Pass {
    /// A PGM file, or `None` if the picture is too flat to hold text.
    pub(super) fn prepare(self, picture: &Picture, contrast: Option<Contrast>) -> Option<Vec<u8>> {
        let (size, first) = (picture.size(), *picture.pixels().first()?);
        let mut grey: Vec<u8> = match contrast {
            Some(Contrast { color, tolerance }) => {
                let is_near = |&pixel: &u32| distance(pixel, color.unwrap_or(first)) <= tolerance;
                picture.pixels().iter().map(|it| if is_near(it) { 255 } else { 0 }).collect()
            }
            None => picture.pixels().iter().map(|&pixel| brightness(pixel)).collect(),
        };
        match self.treatment {
            Treatment::NoBackground => grey = without_background(&grey, size),
            Treatment::DarkOnLight => {
                let sum: usize = grey.iter().map(|&value| usize::from(value)).sum();
                // Text pulls the mean away from the paper, which is the median.
                if usize::from(median(&grey)) * grey.len() < sum && median(&grey) < 160 {
                    grey.iter_mut().for_each(|value| *value = !*value);
                }
            }
        }
        if grey.iter().max()? - grey.iter().min()? < 16 {
            return None;
        }
        let (paper, scale) = (median(&grey), self.scale_for(size));
        let large = Size { width: size.width * scale, height: size.height * scale };
        let (width, height) = (large.width + 2 * MARGIN, large.height + 2 * MARGIN);
        let mut file = format!("P5 {width} {height} 255\n").into_bytes();
        let blank = |count: u32| std::iter::repeat_n(paper, count as usize);
        file.extend(blank(width * MARGIN));
        for row in resized_plane(&grey, size, large).chunks_exact(large.width as usize) {
            file.extend(blank(MARGIN).chain(row.iter().copied()).chain(blank(MARGIN)));
        }
        file.extend(blank(width * MARGIN));
        Some(file)
    }

    /// Where a rectangle of the prepared `area` is on the screen.
    pub(super) fn on_screen(self, prepared: Rect, area: Rect) -> Rect {
        let scale = self.scale_for(area.size());
        let back = |at: u32| (at.saturating_sub(MARGIN) + scale / 2) / scale;
        let (left, right) = (area.left + back(prepared.left), area.left + back(prepared.right));
        let (top, bottom) = (area.top + back(prepared.top), area.top + back(prepared.bottom));
        Rect { left, top, right, bottom }.within(area)
    }

    fn scale_for(self, size: Size) -> u32 {
        self.scale.min(LONGEST_SIDE / size.width.max(size.height).max(1)).max(1)
    }
}

fn brightness(pixel: u32) -> u8 {
    let [blue, green, red, _] = channels(pixel).map(u32::from);
    ((red * 77 + green * 150 + blue * 29) >> 8) as u8
}

fn distance(a: u32, b: u32) -> u8 {
    (0..3).map(|channel| channels(a)[channel].abs_diff(channels(b)[channel])).max().unwrap_or(0)
}

fn median(values: &[u8]) -> u8 {
    let mut window = Window::default();
    values.iter().for_each(|&value| window.add(value));
    window.median()
}

/// Each pixel's distance from the median of the 21x21 pixels around it, as darkness.
fn without_background(grey: &[u8], size: Size) -> Vec<u8> {
    const REACH: usize = 10;
    let (width, mut result) = (size.width as usize, Vec::with_capacity(grey.len()));
    for (y, row) in grey.chunks_exact(width).enumerate() {
        let band = &grey[y.saturating_sub(REACH) * width..grey.len().min((y + REACH + 1) * width)];
        let column = |x: usize| band[x..].iter().step_by(width).copied();
        let mut window = Window::default();
        (0..REACH.min(width)).flat_map(column).for_each(|value| window.add(value));
        for (x, &value) in row.iter().enumerate() {
            match (x.checked_sub(REACH + 1), Some(x + REACH).filter(|&new| new < width)) {
                (Some(old), Some(new)) => {
                    for (old, new) in column(old).zip(column(new)).filter(|(old, new)| old != new) {
                        window.remove(old);
                        window.add(new);
                    }
                }
                (old, new) => {
                    old.into_iter().flat_map(column).for_each(|value| window.remove(value));
                    new.into_iter().flat_map(column).for_each(|value| window.add(value));
                }
            }
            result.push(!value.abs_diff(window.median()).saturating_mul(2));
        }
    }
    result
}

/// A histogram that keeps its median as values come and go.
struct Window {
    counts: [usize; 256],
    total: usize,
    median: u8,
    below: usize,
}

impl Default for Window {
    fn default() -> Self {
        Self { counts: [0; 256], total: 0, median: 0, below: 0 }
    }
}

impl Window {
    fn add(&mut self, value: u8) {
        self.counts[usize::from(value)] += 1;
        self.total += 1;
        self.below += usize::from(value < self.median);
    }

    fn remove(&mut self, value: u8) {
        self.counts[usize::from(value)] -= 1;
        self.total -= 1;
        self.below -= usize::from(value < self.median);
    }

    fn median(&mut self) -> u8 {
        let half = self.total / 2;
        while self.below > half {
            self.median -= 1;
            self.below -= self.counts[usize::from(self.median)];
        }
        while self.median < u8::MAX && self.below + self.counts[usize::from(self.median)] <= half {
            self.below += self.counts[usize::from(self.median)];
            self.median += 1;
        }
        self.median
    }
}
