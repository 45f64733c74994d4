//! Ranges of numbers, characters or dates. Their items are computed, never stored.

use std::rc::Rc;

use super::{Cursor, Date, Text, Value};

#[derive(Clone)]
pub struct Range {
    pub(crate) bounds: Rc<Bounds>,
    pub(crate) cursor: Cursor,
}

pub(crate) struct Bounds {
    pub(crate) start: Value,
    pub(crate) end: Value,
    /// The step, if the script gave one.
    pub(crate) step: Option<f64>,
    pub(crate) scale: Scale,
    /// `start` and `end` as points on the scale.
    pub(crate) first: f64,
    pub(crate) last: f64,
}

pub(crate) enum Scale {
    Numbers,
    Characters,
    Dates { format: Text },
}

impl Range {
    pub(crate) fn new(bounds: Bounds) -> Self {
        Self { bounds: Rc::new(bounds), cursor: Cursor::default() }
    }

    pub(crate) fn of_positions(first: f64, last: f64) -> Self {
        let (start, end) = (first.into(), last.into());
        Self::new(Bounds { start, end, step: None, scale: Scale::Numbers, first, last })
    }

    /// The distance between two items.
    pub(crate) fn stride(&self) -> f64 {
        const MINUTE: f64 = 60.0;
        const DAY: f64 = 86_400.0;
        let Bounds { step, scale, first, last, .. } = &*self.bounds;
        match (step, scale, (last - first).abs()) {
            (Some(step), ..) => step.abs(),
            (_, Scale::Dates { .. }, DAY..) => DAY,
            (_, Scale::Dates { .. }, span) if span > MINUTE => MINUTE,
            _ => 1.0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        // A tenth added ten times must still reach 1.
        const SLACK: f64 = 1e-9;
        let steps = (self.bounds.last - self.bounds.first).abs() / self.stride();
        ((steps + SLACK) as usize).saturating_add(1)
    }

    pub(crate) fn get(&self, index: usize) -> Option<Value> {
        let Bounds { scale, first, last, .. } = &*self.bounds;
        let point = first + (index as f64 * self.stride()).copysign(last - first);
        (index < self.len()).then(|| match scale {
            Scale::Numbers => point.into(),
            Scale::Characters => {
                let character = char::from_u32(point as u32);
                Text::from(character.unwrap_or(char::REPLACEMENT_CHARACTER)).into()
            }
            Scale::Dates { format } => Date { seconds: point, format: format.clone() }.into(),
        })
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Value> {
        (0..).map_while(|index| self.get(index))
    }
}
