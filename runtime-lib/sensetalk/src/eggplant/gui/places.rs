//! What a script's arguments point at: points, images and texts, with their search properties.

use reenact_core::Result;
use reenact_syntax::wording::did_you_mean;
use reenact_vision::text::{Matching, Reading};

use super::Spot;
use super::images::Candidate;
use crate::builtins::coordinates;
use crate::exception::Fault;
use crate::library::geometry::Rectangle;
use crate::value::Props;
use crate::{Context, Property, Value};

pub(super) enum Place {
    Point(Spot),
    Sought(Query),
}

pub(super) struct Query {
    /// The image's name, or the text.
    pub(super) name: String,
    pub(super) subject: Subject,
    pub(super) area: Option<Rectangle>,
    pub(super) wait: Option<f64>,
    pub(super) hot_spot: Option<Spot>,
    /// The properties as the script gave them.
    pub(super) given: Props,
}

pub(super) enum Subject {
    /// Any of them will do.
    Images(Vec<Candidate>),
    Text(Matching, Reading),
}

const IMAGE_KEYS: [&str; 3] = ["image", "imageName", "name"];

/// The properties that a search acts on, then those that only tuned Eggplant's own engines.
#[rustfmt::skip]
const KEYS: &[&str] = &[
    "image", "imageName", "name", "text", "waitFor", "searchRectangle", "hotSpot", "tolerance",
    "discrepancy", "searchType", "scale", "cropRectangle", "collectionFilter", "caseSensitive",
    "ignoreSpaces", "ignoreNewlines", "textDifference", "language", "validCharacters", "contrast",
    "contrastColor", "contrastTolerance", "trimWhitespace", "rectangle",
    "imageLocation", "imageRectangle", "foundText",
    "dpi", "validWords", "validPattern", "preferredWords", "preferredPattern", "prohibitedCharacters",
    "extraWords", "ignoreUnderscores", "multiLine", "singleColumnMode", "invertImage", "textStyle",
    "textPlatform", "textSize", "textFont", "textColor", "textBackgroundColor", "bold", "italic",
    "underline", "enhanceLocalContrast", "enableAggressiveTextExtraction", "lowResolutionMode",
    "preferDictionaryWords", "pulsing", "searchAlgorithm",
];

impl Context<'_> {
    /// A property list that names no image or text holds properties for the other arguments.
    pub(super) fn places(&self, arguments: &[Value]) -> Result<Vec<Place>> {
        let (arguments, shared) = self.without_properties(arguments)?;
        let mut places = Vec::new();
        let is_number = |value: &Value| matches!(value, Value::Number(_));
        if arguments.len() == 2 && arguments.iter().all(is_number) {
            self.add_places(&Value::list(arguments), &shared, &mut places)?;
        } else {
            arguments.iter().try_for_each(|it| self.add_places(it, &shared, &mut places))?;
        }
        Ok(places)
    }

    /// The arguments that are places, and the properties among the rest.
    pub(super) fn without_properties(&self, arguments: &[Value]) -> Result<(Vec<Value>, Props)> {
        let is_whole = matches!(arguments, [one] if !self.flat_numbers(one)?.is_empty());
        let arguments = if is_whole { arguments.to_vec() } else { self.unwrapped(arguments)? };
        let (mut places, mut shared) = (Vec::new(), Props::default());
        for argument in arguments {
            match argument {
                Value::Props(given) if subject_of(&given).is_none() => {
                    self.warn_of_unknown_keys(&given);
                    given.iter().for_each(|(key, value)| shared.set(key, value.clone()));
                }
                place => places.push(place),
            }
        }
        if places.is_empty() && !shared.is_empty() && shared.get("rectangle").is_none() {
            return Err(
                self.bad_operand("the properties name no `image` and no `text` to look for")
            );
        }
        Ok((places, shared))
    }

    /// The numbers of a point, or of a rectangle that is not given as two points.
    fn flat_numbers(&self, value: &Value) -> Result<Vec<f64>> {
        let (value, mut numbers) = (self.resolved(value)?, coordinates(self, value)?);
        if ![2, 4].contains(&numbers.len())
            || value.sequence_len().is_some_and(|it| it != numbers.len())
        {
            numbers.clear();
        }
        Ok(numbers)
    }

    fn add_places(&self, value: &Value, shared: &Props, places: &mut Vec<Place>) -> Result<()> {
        match (&*self.flat_numbers(value)?, self.resolved(value)?) {
            (&[x, y], _) => places.push(Place::Point([x, y])),
            (&[left, top, right, bottom], _) => {
                places.push(Place::Point([left.midpoint(right), top.midpoint(bottom)]));
            }
            (_, Value::List(items)) if !items.is_empty() => {
                self.nested(|| {
                    items.iter().try_for_each(|it| self.add_places(it, shared, places))
                })?;
            }
            (_, Value::Props(ref own)) if let Some((key, subject)) = subject_of(own) => {
                self.warn_of_unknown_keys(own);
                let mut given = shared.clone();
                own.iter().for_each(|(key, value)| given.set(key, value.clone()));
                if key == "text" {
                    for text in self.unwrapped(std::slice::from_ref(subject))? {
                        given.set("text", text.clone());
                        let subject = Subject::Text(self.matching(&given)?, self.reading(&given)?);
                        places.push(self.query(&text, subject, &given)?);
                    }
                } else {
                    IMAGE_KEYS.iter().for_each(|key| given.remove(key));
                    self.nested(|| self.add_places(subject, &given, places))?;
                }
            }
            (_, name) if name.is_empty() || matches!(name, Value::Props(_)) => {
                return Err(self.wrong_kind(Fault::Runtime, "a point, an image or a text", &name));
            }
            (_, name) => {
                let subject = Subject::Images(self.candidates(&self.written_path(&name)?, shared)?);
                places.push(self.query(&name, subject, shared)?);
            }
        }
        Ok(())
    }

    fn query(&self, name: &Value, subject: Subject, given: &Props) -> Result<Place> {
        let usual = self.global_property(Property::SearchRectangle);
        let area = Some(given.get("searchRectangle").unwrap_or(&usual)).filter(|it| !it.is_empty());
        let hot_spot = |spot| match *coordinates(self, spot)? {
            [x, y] => Ok([x, y]),
            _ => Err(self.wrong_kind(Fault::Runtime, "a point for the hotSpot", spot)),
        };
        Ok(Place::Sought(Query {
            name: self.text(name)?.to_string(),
            subject,
            area: area.map(|area| self.area(area)).transpose()?,
            wait: given.get("waitFor").map(|wait| self.number(wait)).transpose()?,
            hot_spot: given.get("hotSpot").map(hot_spot).transpose()?,
            given: given.clone(),
        }))
    }

    /// A rectangle, from its numbers or from the two places that are its corners.
    pub(crate) fn area(&self, value: &Value) -> Result<Rectangle> {
        if coordinates(self, value)?.len() == 4 {
            return self.rectangle(value);
        }
        // The corners are sought on the whole screen, since the old rectangle may not hold them.
        let whole = Props::from_iter([("searchRectangle", Value::EMPTY)]);
        let mut corners = Vec::new();
        self.add_places(value, &whole, &mut corners)?;
        if corners.len() != 2 {
            return Err(self.wrong_kind(Fault::Runtime, "a rectangle, or its two corners", value));
        }
        let corners = corners.chunks(1).map(|corner| self.locate_any(corner).map(super::pair));
        self.rectangle(&Value::list(corners.collect::<Result<Vec<_>>>()?))
    }

    fn warn_of_unknown_keys(&self, given: &Props) {
        let is_known = |key: &str| KEYS.iter().any(|known| known.eq_ignore_ascii_case(key));
        for (key, _) in given.iter().filter(|(key, _)| !is_known(key)) {
            let hint = did_you_mean(key, KEYS.iter().copied()).map(|it| format!("; {it}"));
            let hint = hint.unwrap_or_default();
            self.frame.warn(&format!("a search has no property `{key}`, so it is ignored{hint}"));
        }
    }
}

fn subject_of(given: &Props) -> Option<(&'static str, &Value)> {
    ["text"].into_iter().chain(IMAGE_KEYS).find_map(|key| Some((key, given.get(key)?)))
}
