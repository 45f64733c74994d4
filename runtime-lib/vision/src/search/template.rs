//! An image, prepared for searching.

use std::cmp::Reverse;

use reenact_core::{Failure, Picture, Rect, Result, Size};

use super::smooth;
use crate::channels;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    /// Compare the means of 3x3 windows, and not single pixels.
    pub is_smoothed: bool,
    /// By how much a channel may differ. `None` is 29% of the image's widest range of a channel,
    /// which is what Eggplant gives a smoothed image.
    pub tolerance: Option<u8>,
    /// How many pixels may fail.
    pub discrepancy: u32,
}

impl Rule {
    /// Eggplant's usual search.
    pub const TOLERANT: Self = Self { is_smoothed: false, tolerance: Some(45), discrepancy: 0 };
}

pub struct Template {
    size: Size,
    pub(super) tolerance: u8,
    pub(super) discrepancy: u32,
    /// The least and the most that the screen may show at each pixel, before the tolerance. They
    /// differ where the image lets its background through.
    pub(super) shown: [Picture; 2],
    /// The same, widened by the tolerance.
    pub(super) allowed: [Picture; 2],
    /// The least and the most that any pixel allows.
    pub(super) gamut: [u32; 2],
    /// The pixels to try first, as they rule out the most places.
    pub(super) probes: Vec<Probe>,
}

#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub(super) x: u32,
    pub(super) y: u32,
    pub(super) low: u32,
    pub(super) high: u32,
}

impl Template {
    pub fn new(image: &Picture, rule: Rule) -> Result<Self> {
        let visible = || image.pixels().iter().map(|&it| channels(it)).filter(|it| it[3] > 0);
        let range = |channel: usize| {
            let values = || visible().map(|pixel| u32::from(pixel[channel]));
            Some(values().max()? - values().min()?)
        };
        let range = (0..3).map(range).max().flatten();
        let range = range.ok_or_else(|| Failure::error("it is wholly transparent"))?;
        let tolerance = rule.tolerance.unwrap_or((range * 29 / 100) as u8);

        let mut shown = [0, 255].map(|behind| mapped(image, |pixel| over(pixel, behind)));
        if rule.is_smoothed && image.size().width.min(image.size().height) >= 3 {
            shown = shown.each_ref().map(smooth::means);
        }
        let widened = |picture, widen: fn(u8, u8) -> u8| {
            mapped(picture, |pixel| pixel.map(|value| widen(value, tolerance)))
        };
        let allowed =
            [widened(&shown[0], u8::saturating_sub), widened(&shown[1], u8::saturating_add)];
        let gamut = [extreme(&allowed[0], u8::min), extreme(&allowed[1], u8::max)];
        let probes = probes(&allowed, rule.discrepancy);
        Ok(Self {
            size: image.size(),
            tolerance,
            discrepancy: rule.discrepancy,
            shown,
            allowed,
            gamut,
            probes,
        })
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn tolerance(&self) -> u8 {
        self.tolerance
    }

    /// The widest range of a channel among the pixels as they are compared.
    pub fn contrast(&self) -> u8 {
        let (darkest, lightest) =
            (extreme(&self.shown[1], u8::min), extreme(&self.shown[0], u8::max));
        let range = |at: usize| channels(lightest)[at].saturating_sub(channels(darkest)[at]);
        range(0).max(range(1)).max(range(2))
    }

    pub fn is_smoothed(&self) -> bool {
        self.shown[0].size() != self.size
    }

    /// Where the top left corner can be, with the whole image inside `area`.
    pub(super) fn corners_in(&self, area: Rect) -> Option<Rect> {
        let right = (area.right + 1).checked_sub(self.size.width).filter(|&it| it > area.left)?;
        let bottom = (area.bottom + 1).checked_sub(self.size.height).filter(|&it| it > area.top)?;
        Some(Rect { right, bottom, ..area })
    }
}

fn extreme(picture: &Picture, pick: impl Fn(u8, u8) -> u8) -> u32 {
    let both = |a: [u8; 4], b: [u8; 4]| std::array::from_fn(|at| pick(a[at], b[at]));
    picture.pixels().iter().map(|&it| channels(it)).reduce(both).map_or(0, u32::from_le_bytes)
}

fn mapped(picture: &Picture, map: impl Fn([u8; 4]) -> [u8; 4]) -> Picture {
    let pixels = picture.pixels().iter().map(|&pixel| u32::from_le_bytes(map(channels(pixel))));
    Picture::new(picture.size(), pixels.collect())
}

/// The pixel as it shows over black or white. Its alpha is that too, so a screen's never matters.
fn over([blue, green, red, alpha]: [u8; 4], behind: u8) -> [u8; 4] {
    let (alpha, back) = (u32::from(alpha), u32::from(behind));
    let mix = |value: u8| ((u32::from(value) * alpha + back * (255 - alpha)) / 255) as u8;
    [mix(blue), mix(green), mix(red), behind]
}

/// Pixels that must be light alternate with pixels that must be dark, so that any two rule out all
/// flat parts of a screen. They are taken from all over the image, since neighbours tend to agree.
fn probes([low, high]: &[Picture; 2], discrepancy: u32) -> Vec<Probe> {
    let width = low.size().width;
    let probe = |index: usize| {
        let (x, y) = (index as u32 % width, index as u32 / width);
        Probe { x, y, low: low.pixels()[index], high: high.pixels()[index] }
    };
    let mut all: Vec<_> = (0..low.pixels().len()).map(probe).collect();
    all.retain(|probe| (probe.low, probe.high) != (0, u32::MAX));
    let wanted = (16 + 3 * discrepancy as usize).min(all.len());
    // Among equals, the order is scattered.
    let scatter = |probe: &Probe| (probe.y * width + probe.x).wrapping_mul(0x9e37_79b9);
    let mut best_by = |count: usize, demand: &dyn Fn(&Probe) -> u32| -> Vec<Probe> {
        let key = |probe: &Probe| (demand(probe) / 8, scatter(probe));
        let rest = all.len() - count;
        if rest > 0 {
            all.select_nth_unstable_by_key(rest - 1, key);
        }
        let mut best = all.split_off(rest);
        best.sort_unstable_by_key(|probe| Reverse(key(probe)));
        best
    };
    let sum = |pixel: u32| channels(pixel)[..3].iter().map(|&it| u32::from(it)).sum();
    let light = best_by(wanted / 2, &|probe| sum(probe.low));
    let dark = best_by(wanted / 2, &|probe| sum(!probe.high));
    light.into_iter().zip(dark).flat_map(<[Probe; 2]>::from).collect()
}
