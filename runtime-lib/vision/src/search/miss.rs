//! The place that comes nearest to an image that was not found.

use reenact_core::{Picture, Point, Rect};

use super::Template;
use crate::channels;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Miss {
    pub place: Rect,
    /// How many pixels were compared, and how many of them are beyond the tolerance.
    pub pixels: u32,
    pub failures: u32,
    /// The largest difference in a channel: the tolerance at which the image would match here.
    pub worst: u8,
}

/// Comparing every pixel at every place would take minutes. So a sample of the image picks the best
/// place in each row, and only those are compared in full, by their squared differences.
#[inline(always)]
pub(super) fn nearest(screen: &Picture, template: &Template, corners: Rect) -> Miss {
    const TELLING: usize = 16;
    const SPREAD: usize = 48;
    let [low, high] = &template.shown;
    let size = low.size();
    let spread = (0..SPREAD).map(|step| step * 0x9e37_79b9 % size.area());
    let spread = spread.map(|index| (index as u32 % size.width, index as u32 / size.width));
    let telling = template.probes.iter().take(TELLING).map(|probe| (probe.x, probe.y));
    let sample: Vec<_> = telling.chain(spread).collect();

    let mut sums = vec![0u32; corners.size().width as usize];
    let mut best = (u64::MAX, corners.corner());
    for top in corners.top..corners.bottom {
        sums.fill(0);
        for &(x, y) in &sample {
            let (low, high) = (low.row(y)[x as usize], high.row(y)[x as usize]);
            let row = &screen.row(top + y)[(corners.left + x) as usize..];
            for (sum, &pixel) in sums.iter_mut().zip(row) {
                *sum += squared(excess(pixel, low, high));
            }
        }
        let least = sums.iter().copied().min().unwrap_or(0);
        let x = sums.iter().position(|&sum| sum == least).unwrap_or(0) as u32;
        let corner = Point { x: corners.left + x, y: top };
        let mut total = 0;
        let is_better = excesses(screen, template, corner).all(|excess| {
            total += u64::from(squared(excess));
            total < best.0
        });
        if is_better {
            best = (total, corner);
        }
    }
    let all = || excesses(screen, template, best.1).map(|[a, b, c]| a.max(b).max(c));
    Miss {
        place: Rect::at(best.1, template.size()),
        pixels: size.area() as u32,
        failures: all().filter(|&difference| difference > template.tolerance.into()).count() as u32,
        worst: all().max().unwrap_or(0) as u8,
    }
}

fn excesses(
    screen: &Picture,
    template: &Template,
    corner: Point,
) -> impl Iterator<Item = [u32; 3]> {
    let [low, high] = &template.shown;
    let pixels = screen.rows(Rect::at(corner, low.size())).flatten();
    pixels.zip(low.pixels()).zip(high.pixels()).map(|((&it, &low), &high)| excess(it, low, high))
}

/// How far each channel of the pixel lies outside the two colours.
#[inline(always)]
fn excess(pixel: u32, low: u32, high: u32) -> [u32; 3] {
    let of = |channel: usize| {
        let [pixel, low, high] = [pixel, low, high].map(|it| i32::from(channels(it)[channel]));
        (low - pixel).max(pixel - high).max(0).cast_unsigned()
    };
    [of(0), of(1), of(2)]
}

/// By its worst channel alone, a glyph in another colour would be no nearer than a blank place.
#[inline(always)]
fn squared([a, b, c]: [u32; 3]) -> u32 {
    a * a + b * b + c * c
}
