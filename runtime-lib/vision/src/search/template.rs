//! An image, prepared for searching.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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
        let alpha_of = |pick| channels(extreme(image, pick))[3];
        if alpha_of(Extreme::Most) == 0 {
            return Err(Failure::error("it is wholly transparent"));
        }
        let tolerance = rule.tolerance.unwrap_or_else(|| (widest_range(image) * 29 / 100) as u8);

        let mut shown = match alpha_of(Extreme::Least) {
            u8::MAX => [mapped(image, |pixel| pixel & !Picture::OPAQUE), image.clone()],
            _ => [0, 255].map(|behind| mapped(image, |pixel| over(pixel, behind))),
        };
        if rule.is_smoothed && image.size().width.min(image.size().height) >= 3 {
            shown = shown.each_ref().map(smooth::means);
        }
        let allowed = [
            with_channels(&shown[0], |value| value.saturating_sub(tolerance)),
            with_channels(&shown[1], |value| value.saturating_add(tolerance)),
        ];
        let gamut = [extreme(&allowed[0], Extreme::Least), extreme(&allowed[1], Extreme::Most)];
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
            (extreme(&self.shown[1], Extreme::Least), extreme(&self.shown[0], Extreme::Most));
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

fn widest_range(image: &Picture) -> u32 {
    let visible = || image.pixels().iter().map(|&it| channels(it)).filter(|it| it[3] > 0);
    let range = |channel: usize| {
        let values = || visible().map(|pixel| u32::from(pixel[channel]));
        Some(values().max()? - values().min()?)
    };
    (0..3).filter_map(range).max().unwrap_or(0)
}

#[derive(Clone, Copy)]
enum Extreme {
    Least,
    Most,
}

/// Of each channel.
fn extreme(picture: &Picture, which: Extreme) -> u32 {
    // The least is the opposite of the opposites' most, and one loop over bytes is vectorised.
    let flip = if matches!(which, Extreme::Least) { u8::MAX } else { 0 };
    let mut most = [0; 64];
    for block in picture.pixels().chunks(16) {
        let bytes = most.iter_mut().zip(bytemuck::cast_slice::<_, u8>(block));
        bytes.for_each(|(most, byte)| *most = (byte ^ flip).max(*most));
    }
    let of = |channel: usize| most[channel..].iter().step_by(4).fold(0, |all, &it| it.max(all));
    u32::from_ne_bytes(std::array::from_fn(|channel| of(channel) ^ flip))
}

fn mapped(picture: &Picture, map: impl Fn(u32) -> u32) -> Picture {
    Picture::new(picture.size(), picture.pixels().iter().map(|&pixel| map(pixel)).collect())
}

fn with_channels(picture: &Picture, map: impl Fn(u8) -> u8) -> Picture {
    let mut pixels = picture.pixels().to_vec();
    bytemuck::cast_slice_mut::<_, u8>(&mut pixels).iter_mut().for_each(|it| *it = map(*it));
    Picture::new(picture.size(), pixels)
}

/// The pixel as it shows over black or white. Its alpha is that too, so a screen's never matters.
fn over(pixel: u32, behind: u8) -> u32 {
    let [blue, green, red, alpha] = channels(pixel);
    let (alpha, back) = (u32::from(alpha), u32::from(behind));
    let mix = |value: u8| ((u32::from(value) * alpha + back * (255 - alpha)) / 255) as u8;
    u32::from_le_bytes([mix(blue), mix(green), mix(red), behind])
}

/// Pixels that must be light alternate with pixels that must be dark, so that any two rule out all
/// flat parts of a screen. They are taken from all over the image, since neighbours tend to agree.
fn probes([low, high]: &[Picture; 2], discrepancy: u32) -> Vec<Probe> {
    let (width, low, high) = (low.size().width, low.pixels(), high.pixels());
    let wanted = (8 + 3 * discrepancy as usize / 2).min(low.len() / 2);
    let light = most_demanding(low.iter().copied(), wanted, &[]);
    // A pixel may not be probed twice, or it would count as two failures.
    let dark = most_demanding(high.iter().map(|it| !it), wanted, &light);
    let probe = |index: usize| {
        let (x, y) = (index as u32 % width, index as u32 / width);
        Probe { x, y, low: low[index], high: high[index] }
    };
    light.into_iter().zip(dark).flat_map(<[usize; 2]>::from).map(probe).collect()
}

/// The places of the `count` lightest of `bounds`, the lightest first.
fn most_demanding(bounds: impl Iterator<Item = u32>, count: usize, taken: &[usize]) -> Vec<usize> {
    let key = |(index, bound): (usize, u32)| {
        let sum = (bound & 0xff) + (bound >> 8 & 0xff) + (bound >> 16 & 0xff);
        // Among equals, the order is scattered.
        (sum / 8 + 1) << 24 | (index as u32).wrapping_mul(0x9e37_79b9) >> 8
    };
    let mut keys = Vec::from_iter(bounds.enumerate().map(key));
    taken.iter().for_each(|&index| keys[index] = 0);
    let mut best = BinaryHeap::from(vec![Reverse((0, 0)); count]);
    let mut least = 0;
    for (start, block) in (0..).step_by(32).zip(keys.chunks(32)) {
        if !block.iter().fold(false, |any, &key| any | (key > least)) {
            continue;
        }
        for (index, &key) in (start..).zip(block).filter(|(_, key)| **key > least) {
            if let Some(mut weakest) = best.peek_mut().filter(|weakest| key > weakest.0.0) {
                *weakest = Reverse((key, index));
            }
        }
        least = best.peek().map_or(u32::MAX, |weakest| weakest.0.0);
    }
    best.into_sorted_vec().into_iter().map(|Reverse((_, index))| index).collect()
}
