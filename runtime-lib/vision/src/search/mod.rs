//! Image search. An image is at a place if each channel of each of its pixels is within a tolerance
//! of the screen's there.

mod lanes;
mod miss;
mod scan;
mod smooth;
mod template;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::sync::Arc;

use reenact_core::{Picture, Rect};

use self::lanes::Instructions;
pub use self::miss::Miss;
pub use self::template::{Rule, Template};

/// One frame of a screen.
pub struct Scene {
    picture: Arc<Picture>,
    smoothed: OnceCell<Picture>,
}

impl Scene {
    pub fn new(picture: Arc<Picture>) -> Self {
        Self { picture, smoothed: OnceCell::new() }
    }

    pub fn picture(&self) -> &Arc<Picture> {
        &self.picture
    }

    /// Up to `most` places wholly inside `area`, topmost first and then leftmost. None overlap.
    pub fn find(&self, template: &Template, area: Rect, most: usize) -> Vec<Rect> {
        self.find_with(Instructions::best(), template, area, most)
    }

    fn find_with(
        &self,
        vectors: Instructions,
        template: &Template,
        area: Rect,
        most: usize,
    ) -> Vec<Rect> {
        let Some(corners) = template.corners_in(area.within(self.picture.bounds())) else {
            return Vec::new();
        };
        vectors.scan(self.compared_with(template, vectors), template, corners, most)
    }

    /// The place that looks most like the image, or `None` if `area` is too small to hold it.
    pub fn nearest_miss(&self, template: &Template, area: Rect) -> Option<Miss> {
        let corners = template.corners_in(area.within(self.picture.bounds()))?;
        let vectors = Instructions::best();
        let screen = self.compared_with(template, vectors);
        Some(vectors.compile_for(
            #[inline(always)]
            || miss::nearest(screen, template, corners),
        ))
    }

    fn compared_with(&self, template: &Template, vectors: Instructions) -> &Picture {
        if !template.is_smoothed() {
            return &self.picture;
        }
        self.smoothed.get_or_init(|| {
            vectors.compile_for(
                #[inline(always)]
                || smooth::means(&self.picture),
            )
        })
    }
}
