//! The search itself. A few probes rule out 32 places at a time, and the rare place that is left
//! is compared in full.

use reenact_core::{Picture, Point, Rect, Size};

use super::Template;
use super::lanes::{LANES, is_between};
use super::template::Probe;

/// `corners` are the places to try for the template's top left. `between` is the step in `lanes`.
#[inline(always)]
pub(super) fn scan(
    screen: &Picture,
    template: &Template,
    corners: Rect,
    most: usize,
    between: impl Fn(&[u32; LANES], u32, u32) -> u32,
) -> Vec<Rect> {
    let mut search = Search { screen, template, probes: template.probes.clone(), obstacle: None };
    let mut found = Vec::new();
    // For each column of corners, the first row that is not ruled out yet.
    let mut free_from = vec![0; corners.right as usize];
    for y in corners.top..corners.bottom {
        let mut next = corners.left;
        while let first = search.skip(Point { x: next, y }, corners.right, &between)
            && first < corners.right
        {
            next = first + LANES as u32;
            let lanes = u32::MAX >> (LANES as u32).saturating_sub(corners.right - first);
            let mut left = search.sift(Point { x: first, y }, lanes, &between);
            if left != 0 && free_from[first as usize..].iter().take(LANES).all(|&row| row > y) {
                continue;
            }
            while left != 0 {
                let corner = Point { x: first + left.trailing_zeros(), y };
                left &= left - 1;
                if free_from[corner.x as usize] > y {
                    continue;
                }
                if !search.is_at(corner) {
                    if let Some(stranger) = search.stranger() {
                        rule_out(&mut free_from, stranger, template.allowed[0].size());
                    }
                    continue;
                }
                let place = Rect::at(corner, template.size());
                found.push(place);
                if found.len() >= most {
                    return found;
                }
                rule_out(&mut free_from, place, template.size());
            }
        }
    }
    found
}

/// Rules out the places that are still to come at which a window of `size` would overlap `area`.
fn rule_out(free_from: &mut [u32], area: Rect, size: Size) {
    let columns = free_from.iter_mut().take(area.right as usize);
    let overlapping = columns.skip((area.left + 1).saturating_sub(size.width) as usize);
    overlapping.for_each(|row| *row = area.bottom.max(*row));
}

struct Search<'a> {
    screen: &'a Picture,
    template: &'a Template,
    probes: Vec<Probe>,
    /// The screen's pixel that spoilt the last full comparison. It tends to spoil the next places
    /// too, as a speck on a flat screen does for a flat image.
    obstacle: Option<Point>,
}

impl Search<'_> {
    /// Passes over the places in a row, up to `end`, that the two best probes rule out between them.
    /// That is nearly all of a screen, so this loop has nothing else in it.
    #[inline(always)]
    fn skip(&self, from: Point, end: u32, between: impl Fn(&[u32; LANES], u32, u32) -> u32) -> u32 {
        let (&[one, other, ..], 0, true) =
            (&self.probes[..], self.template.discrepancy, from.x < end)
        else {
            return from.x;
        };
        let (pixels, width) = (self.screen.pixels(), self.screen.size().width as usize);
        let blocks = |probe: Probe| {
            let start = (from.y + probe.y) as usize * width + (from.x + probe.x) as usize;
            pixels[start..].as_chunks().0
        };
        let mut x = from.x;
        for (first, second) in blocks(one).iter().zip(blocks(other)) {
            let left = between(first, one.low, one.high);
            if x >= end || (left != 0 && left & between(second, other.low, other.high) != 0) {
                break;
            }
            x += LANES as u32;
        }
        x
    }

    /// Of the `lanes` places that start at `first`, those that the probes do not rule out.
    #[inline(always)]
    fn sift(
        &mut self,
        first: Point,
        mut lanes: u32,
        between: impl Fn(&[u32; LANES], u32, u32) -> u32,
    ) -> u32 {
        let (pixels, width) = (self.screen.pixels(), self.screen.size().width as usize);
        let passes = |probe: &Probe| {
            let start = (first.y + probe.y) as usize * width + (first.x + probe.x) as usize;
            // At the screen's very end there are too few pixels, and the full comparison decides.
            pixels[start..]
                .first_chunk()
                .map_or(u32::MAX, |block| between(block, probe.low, probe.high))
        };
        let discrepancy = self.template.discrepancy;
        if discrepancy > 0 {
            return sift_counting(self.probes.iter().map(passes), lanes, discrepancy);
        }
        for index in 0..self.probes.len() {
            lanes &= passes(&self.probes[index]);
            if lanes == 0 {
                // What ruled out these places is likely to rule out the next.
                self.probes.swap(index, index / 2);
                break;
            }
        }
        lanes
    }

    #[inline(always)]
    fn is_at(&mut self, corner: Point) -> bool {
        let [low, high] = &self.template.allowed;
        let covered = Rect::at(corner, low.size());
        if let Some(Point { x, y }) = self.obstacle.filter(|&at| covered.contains(at)) {
            let own = |bounds: &Picture| bounds.row(y - corner.y)[(x - corner.x) as usize];
            if !is_between(self.screen.row(y)[x as usize], own(low), own(high)) {
                return false;
            }
        }
        let mut failures = 0;
        for (y, row) in (0..).zip(self.screen.rows(covered)) {
            let pixels = || row.iter().zip(low.row(y)).zip(high.row(y));
            let fails = |((&pixel, &low), &high)| !is_between(pixel, low, high);
            failures += pixels().map(|pixel| u32::from(fails(pixel))).sum::<u32>();
            if failures > self.template.discrepancy {
                if self.template.discrepancy == 0 {
                    let x = pixels().rposition(fails).unwrap_or(0) as u32;
                    self.obstacle = Some(Point { x: corner.x + x, y: corner.y + y });
                    self.learn(Probe {
                        x,
                        y,
                        low: low.row(y)[x as usize],
                        high: high.row(y)[x as usize],
                    });
                }
                return false;
            }
        }
        true
    }

    /// The last obstacle, if no pixel of the image could match it.
    fn stranger(&self) -> Option<Rect> {
        let (at, [low, high]) = (self.obstacle?, self.template.gamut);
        let is_foreign = !is_between(self.screen.row(at.y)[at.x as usize], low, high);
        is_foreign.then(|| Rect::at(at, Size { width: 1, height: 1 }))
    }

    /// The probes missed what sets the image apart here, so the least useful one makes way for it.
    fn learn(&mut self, probe: Probe) {
        if let Some(last) = self.probes.last_mut() {
            *last = probe;
        }
    }
}

/// Drops each lane at its failure number `discrepancy + 1`.
#[inline(always)]
fn sift_counting(passes: impl Iterator<Item = u32>, mut lanes: u32, discrepancy: u32) -> u32 {
    // All 32 counters count down at once: word n holds bit n of each, and a borrow is an underflow.
    let mut counters: [u32; 32] =
        std::array::from_fn(|bit| (discrepancy >> bit & 1).wrapping_neg());
    let counters = &mut counters[..=discrepancy.ilog2() as usize];
    for passed in passes {
        let mut borrow = !passed;
        for bit in &mut *counters {
            *bit ^= borrow;
            borrow &= *bit;
        }
        lanes &= !borrow;
        if lanes == 0 {
            break;
        }
    }
    lanes
}
