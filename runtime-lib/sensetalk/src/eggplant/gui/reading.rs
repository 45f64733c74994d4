//! `ReadText`, and the properties that say how text is read and matched.

use reenact_core::{Rect, Result};
use reenact_vision::text::{Contrast, Matching, Page, Reading};

use super::View;
use crate::builtins::coordinates;
use crate::value::Props;
use crate::{Context, Property, Value};

impl Context<'_> {
    pub(super) fn page<'p>(&'p self, view: &'p View, area: Rect, reading: &'p Reading) -> Page<'p> {
        Page { screen: view.scene.picture(), area, reading, control: self.frame.run().control() }
    }

    /// `given`, over the defaults that the run option `usual` holds.
    fn over(&self, given: &Props, usual: Property) -> Result<Props> {
        let mut all = self.props(&self.global_property(usual))?;
        given.iter().for_each(|(key, value)| all.set(key, value.clone()));
        Ok(all)
    }

    fn flag(&self, given: &Props, key: &str, usual: bool) -> Result<bool> {
        given.get(key).map_or(Ok(usual), |value| self.condition(value))
    }

    pub(super) fn matching(&self, given: &Props) -> Result<Matching> {
        let given = &self.over(given, Property::TextStyle)?;
        let differences = given.get("textDifference").map(|it| self.integer(it)).transpose()?;
        Ok(Matching {
            is_case_sensitive: self.flag(given, "caseSensitive", false)?,
            // Gaps are what is misread most.
            ignores_spaces: self.flag(given, "ignoreSpaces", true)?,
            ignores_newlines: self.flag(given, "ignoreNewlines", false)?,
            differences: differences.unwrap_or(0).max(0).unsigned_abs(),
        })
    }

    pub(super) fn reading(&self, given: &Props) -> Result<Reading> {
        let given = &self.over(given, Property::TextStyle)?;
        let text = |key| -> Result<Option<String>> {
            let parts = self.unwrapped(given.get(key).map_or(&[], std::slice::from_ref))?;
            let parts = parts.iter().map(|part| Ok(self.text(part)?.to_string()));
            Ok(Some(parts.collect::<Result<Vec<_>>>()?.join(",")).filter(|it| !it.is_empty()))
        };
        let characters = match (text("validCharacters")?, text("text")?) {
            // A star stands for the characters of the text that is sought.
            (Some(star), Some(sought)) if star == "*" => {
                Some(sought.to_lowercase() + &sought.to_uppercase())
            }
            (characters, _) => characters,
        };
        let color = given.get("contrastColor").map(|it| self.screen_color(it)).transpose()?;
        let tolerance =
            given.get("contrastTolerance").map_or(Ok(45.0), |it| self.number(it))? as u8;
        let contrast =
            self.flag(given, "contrast", color.is_some())?.then_some(Contrast { color, tolerance });
        Ok(Reading { language: text("language")?, characters, contrast })
    }

    /// Three numbers run from 0 to 255 here, as `ColorAtLocation` gives them.
    fn screen_color(&self, value: &Value) -> Result<u32> {
        let text = self.text(value)?;
        let parts =
            text.trim_matches(['(', ')', '[', ']']).split(',').map(|it| it.trim().parse().ok());
        let [red, green, blue] = match parts.collect::<Option<Vec<u8>>>().as_deref() {
            Some(&[red, green, blue]) => [red, green, blue],
            _ => self.color(value)?.to_rgb(),
        };
        Ok(u32::from_be_bytes([0, red, green, blue]))
    }
}

pub fn read_text(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (places, given) = cx.without_properties(arguments)?;
    let given = cx.over(&given, Property::ReadTextSettings)?;
    let place = match (&places[..], given.get("rectangle")) {
        ([], Some(rectangle)) => rectangle.clone(),
        ([one], _) => one.clone(),
        _ => Value::list(places),
    };
    let is_rectangle = match coordinates(cx, &place)?.len() {
        0 => cx.resolved(&place)?.sequence_len() == Some(2),
        numbers => numbers == 4,
    };
    let area = is_rectangle.then(|| cx.area(&place)).transpose()?;
    let spot = (!is_rectangle).then(|| cx.locate_any(&cx.places(&[place])?)).transpose()?;
    let reading = cx.reading(&given)?;
    if cx.is_dry_run() {
        return Ok(Value::EMPTY);
    }
    let (view, gui) = (cx.look()?, cx.gui());
    let (page, mut reader) = (cx.page(&view, view.pixels(area), &reading), gui.reader.borrow_mut());
    let mut text = match spot {
        Some(spot) => cx.on_screen(spot).and_then(|_| reader.read_at(page, view.pixel(spot))),
        None => reader.read(page),
    }
    .map_err(|failure| cx.frame.locate(failure))?;
    for (key, gap) in [("ignoreSpaces", ' '), ("ignoreNewlines", '\n')] {
        if cx.flag(&given, key, false)? {
            text.retain(|c| c != gap);
        }
    }
    Ok(text.into())
}
