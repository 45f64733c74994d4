//! Looking for places until they show, and saying what came nearest when they do not.

use std::rc::Rc;
use std::time::{Duration, Instant};

use reenact_core::journal::MarkKind;
use reenact_core::{Failure, Rect, Result};
use reenact_vision::Miss;

use super::images::Candidate;
use super::places::{Place, Query, Subject};
use super::{Spot, View, pair};
use crate::exception::Fault;
use crate::library::geometry::Rectangle;
use crate::value::Props;
use crate::{Context, Property};

#[derive(Clone)]
pub(super) struct Hit {
    pub(super) location: Spot,
    pub(super) rectangle: Rectangle,
    pub(super) info: Props,
    /// Which of the places sought it is, from 1.
    pub(super) number: usize,
}

pub(super) fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)
}

impl Context<'_> {
    /// The point of the first of `places` that is there. Throws if none is.
    pub(super) fn locate_any(&self, places: &[Place]) -> Result<Spot> {
        match places {
            [Place::Point(spot), ..] => Ok(*spot),
            _ => self.require_any(places, None).map(|hit| hit.location),
        }
    }

    pub(super) fn require_any(&self, places: &[Place], seconds: Option<f64>) -> Result<Hit> {
        if let [place] = places
            && let Some(view) = self.early_view(place)?
            && let Some(hit) = self.hits(&view, place, false)?.pop()
        {
            self.gui().last_found.replace(Some(hit.clone()));
            return Ok(hit);
        }
        self.find_any(places, seconds)?.ok_or_else(|| self.not_found(places.iter(), seconds))
    }

    /// With pauses off, an image that stands still need not wait for the end of an animation
    /// elsewhere. Gives the first frame that has it where the look before did.
    fn early_view(&self, place: &Place) -> Result<Option<View>> {
        let Some(Query { subject: Subject::Images(candidates), area, .. }) =
            place.query().filter(|_| !self.keeps_pauses())
        else {
            return Ok(None);
        };
        while let Some(picture) = self.desktop(|desktop| desktop.glimpse())? {
            let earlier = self.gui().last_scene.borrow().clone();
            let (Some(earlier), view) = (earlier, self.view_of(picture)?) else { continue };
            let stands_still = |Candidate { template, .. }: &Candidate| {
                let place = view.scene.find(template, view.pixels(*area), 1).pop()?;
                Some(!earlier.find(template, place, 1).is_empty())
            };
            if candidates.iter().find_map(stands_still) == Some(true) {
                return Ok(Some(view));
            }
        }
        Ok(None)
    }

    pub(super) fn find_any(&self, places: &[Place], seconds: Option<f64>) -> Result<Option<Hit>> {
        let first = self.watch(places, seconds, |view| {
            for (number, place) in (1..).zip(places) {
                if let Some(hit) = self.hits(view, place, false)?.pop() {
                    return Ok(Some(Hit { number, ..hit }));
                }
            }
            Ok(None)
        })?;
        Ok(first.inspect(|hit| _ = self.gui().last_found.replace(Some(hit.clone()))))
    }

    /// Asks `seek` of each new state of the screen, until it has an answer or the time is up.
    pub(super) fn watch<T>(
        &self,
        places: &[Place],
        seconds: Option<f64>,
        mut seek: impl FnMut(&View) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        if places.is_empty() {
            return Err(self.bad_operand("this needs a point, an image or a text"));
        }
        let limit = duration(self.search_time(places.iter(), seconds)?);
        let mut view = self.look()?;
        let (start, mut is_new) = (Instant::now(), true);
        loop {
            // Reading text can outlast the time, so the last look is one that starts after it.
            let is_last = start.elapsed() >= limit;
            if is_new && let Some(answer) = seek(&view)? {
                return Ok(Some(answer));
            }
            let left = limit.saturating_sub(start.elapsed());
            if is_last || !self.desktop(|desktop| desktop.wait_for_change(left))? {
                self.frame.journal().inspect(|journal| journal.note("not found"));
                return Ok(None);
            }
            let earlier = std::mem::replace(&mut view, self.look()?);
            is_new = !Rc::ptr_eq(&earlier.scene, &view.scene);
        }
    }

    fn search_time<'p>(
        &self,
        places: impl Iterator<Item = &'p Place>,
        seconds: Option<f64>,
    ) -> Result<f64> {
        let own = |query: &Query| match &query.subject {
            Subject::Images(all) => query.wait.or(all.iter().find_map(|it| it.image.wait(self))),
            Subject::Text(..) => query.wait,
        };
        let longest = places.filter_map(Place::query).filter_map(own).reduce(f64::max);
        seconds.or(longest).map_or_else(|| self.option(Property::ImageSearchTime), Ok)
    }

    /// The first occurrence of `place`, or `every` one, topmost first.
    pub(super) fn hits(&self, view: &View, place: &Place, every: bool) -> Result<Vec<Hit>> {
        let query = match place {
            Place::Sought(query) => query,
            &Place::Point(location @ [x, y]) => {
                let rectangle = Rectangle { left: x, top: y, right: x, bottom: y };
                return Ok(vec![Hit { location, rectangle, info: Props::default(), number: 1 }]);
            }
        };
        let (area, most) = (view.pixels(query.area), if every { usize::MAX } else { 1 });
        let hit = |place: Rect, usual: Spot, (key, value): (&str, &str)| {
            if let Some(journal) = self.frame.journal() {
                journal.note(format!("find {:?}", query.name));
                journal.mark(MarkKind::Match, place);
            }
            let (rectangle, [x, y]) = (
                view.rectangle(place),
                query.hot_spot.unwrap_or(usual.map(|it| it / view.density)),
            );
            let (location, mut info) =
                ([rectangle.left + x, rectangle.top + y], query.given.clone());
            info.set(key, value);
            info.set_if_missing("imageName", query.name.as_str());
            info.set("imageLocation", pair(location));
            info.set("imageRectangle", rectangle);
            Hit { location, rectangle, info, number: 1 }
        };
        match &query.subject {
            Subject::Text(..) if self.is_dry_run() => Ok(Vec::new()),
            Subject::Text(matching, reading) => {
                let page = self.page(view, area, reading);
                let found = self.gui().reader.borrow_mut().find(page, &query.name, matching, every);
                let hits = found.map_err(|it| self.frame.locate(it))?.into_iter().take(most).map(
                    |found| {
                        let (centre, corner) = (found.place.centre(), found.place.corner());
                        let usual = [centre.x - corner.x, centre.y - corner.y].map(f64::from);
                        hit(found.place, usual, ("foundText", &found.text))
                    },
                );
                Ok(hits.collect())
            }
            Subject::Images(candidates) => {
                let mut found: Vec<(Rect, &Candidate)> = Vec::new();
                for candidate in candidates {
                    self.frame.checkpoint()?;
                    let mut new = view.scene.find(&candidate.template, area, most);
                    // Two images of a collection, or two scales, often fit the same thing.
                    new.retain(|place| found.iter().all(|(old, _)| !old.contains(place.centre())));
                    found.extend(new.into_iter().map(|place| (place, candidate)));
                    if found.len() >= most {
                        break;
                    }
                }
                found.sort_by_key(|(place, _)| (place.top, place.left));
                let hits = found
                    .into_iter()
                    .map(|(place, it)| hit(place, it.hot_spot, ("imageName", &it.image.name)));
                Ok(hits.collect())
            }
        }
    }

    pub(super) fn not_found<'p>(
        &self,
        places: impl Iterator<Item = &'p Place> + Clone,
        seconds: Option<f64>,
    ) -> Failure {
        let explain = || -> Result<String> {
            let view = self.look()?;
            let misses = places.clone().filter_map(Place::query).map(|it| self.explain(&view, it));
            let misses = misses.collect::<Result<Vec<_>>>()?.join(" ");
            let time = self.text(&self.search_time(places.clone(), seconds)?.into())?;
            Ok(if self.is_live() { format!("after {time} s, {misses}") } else { misses })
        };
        explain().map_or_else(|failure| failure, |reason| self.raise(Fault::ImageNotFound, reason))
    }

    fn explain(&self, view: &View, query: &Query) -> Result<String> {
        let shown = |rect| {
            let Rectangle { left, top, right, bottom } = view.rectangle(rect);
            format!("({left},{top},{right},{bottom})")
        };
        let area = view.pixels(query.area);
        let (kind, nearest) = match &query.subject {
            Subject::Text(..) if self.is_dry_run() => ("text", "A dry run's screen is blank".to_owned()),
            Subject::Text(matching, reading) => {
                let page = self.page(view, area, reading);
                let nearest = self.gui().reader.borrow_mut().nearest(page, &query.name, matching);
                ("text", nearest.map_err(|it| self.frame.locate(it))?.map_or_else(
                    || "Nothing like it was read".to_owned(),
                    |it| {
                        self.frame.journal().inspect(|journal| journal.mark(MarkKind::Miss, it.place));
                        format!("The nearest is {:?} at {}, which needs textDifference:{}", it.text, shown(it.place), it.differences)
                    },
                ))
            }
            Subject::Images(candidates) => ("image", nearest_image(view, candidates, area).map_or_else(
                || "Nothing of it fits there".to_owned(),
                |(it, Miss { place, pixels, failures, worst })| {
                    self.frame.journal().inspect(|journal| journal.missed(&it.image.picture, place));
                    let scale = if it.scale == 1.0 { String::new() } else { format!(" at scale {}", it.scale) };
                    format!(
                        "The nearest miss of {}{scale} is at {}, where {failures} of {pixels} pixels are \
                         beyond the tolerance of {}; it needs tolerance:{worst} or discrepancy:{failures}",
                        it.image.name, shown(place), it.template.tolerance(),
                    )
                },
            )),
        };
        let place = query.area.map_or("on the screen".to_owned(), |_| {
            format!("in the searchRectangle {}", shown(area))
        });
        Ok(format!("the {kind} {:?} is not {place}. {nearest}.", query.name))
    }
}

impl Place {
    fn query(&self) -> Option<&Query> {
        match self {
            Self::Sought(query) => Some(query),
            Self::Point(_) => None,
        }
    }
}

fn nearest_image<'c>(
    view: &View,
    candidates: &'c [Candidate],
    area: Rect,
) -> Option<(&'c Candidate, Miss)> {
    // Each costs about a hundred searches.
    const MOST_TRIED: usize = 12;
    let tried = candidates.iter().take(MOST_TRIED);
    let misses = tried.filter_map(|it| Some((it, view.scene.nearest_miss(&it.template, area)?)));
    misses.min_by_key(|(_, miss)| (miss.worst, miss.failures))
}
