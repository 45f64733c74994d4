//! The portal Desktop.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use reenact_core::journal::MarkKind;
use reenact_core::{Button, Failure, Key as Press, Picture, Point, Result, Session};
use reenact_vision::text::{Matching, Page, Reader, Reading};

use super::{Opened, save};
use crate::remote::{ANY, Remote, Signature, no_method};
use crate::spelling::brief;
use crate::tree::Key;
use crate::{Context, Value};

/// How long `ClickText` waits for its text to show.
const PATIENCE: Duration = Duration::from_secs(10);

struct Desktop(RefCell<Reader>);

pub fn desktop(_: &Context<'_>) -> Opened {
    Ok(Rc::new(Desktop(RefCell::default())))
}

impl Remote for Desktop {
    fn methods(&self) -> &[Signature] {
        &[
            ("Move", 2, 2),
            ("Click", 0, 0),
            ("RightClick", 0, 0),
            ("DoubleClick", 0, 0),
            ("Type", 1, 1),
            ("Key", 1, ANY),
            ("Color", 2, 2),
            ("Text", 0, 0),
            ("ClickText", 1, 1),
            ("Screenshot", 1, 1),
        ]
    }

    fn attributes(&self, _: &Context<'_>) -> Result<Vec<Key>> {
        Ok(vec![Key::Word("Width"), Key::Word("Height")])
    }

    fn get(&self, cx: &Context<'_>, key: &Key) -> Result<Option<Value>> {
        let size = || cx.frame.desktop(|desktop| desktop.screen_size());
        Ok(Some(match key.word() {
            "Width" => i64::from(size()?.width).into(),
            "Height" => i64::from(size()?.height).into(),
            _ => return Ok(None),
        }))
    }

    fn call(&self, cx: &Context<'_>, method: &str, arguments: &[Value]) -> Result<Value> {
        let text = || arguments[0].text(method);
        cx.frame.desktop(|desktop| {
            match method {
                "Move" => point(desktop, method, arguments).and_then(|to| desktop.move_pointer(to)),
                "Click" => desktop.click(Button::Left),
                "RightClick" => desktop.click(Button::Right),
                "DoubleClick" => desktop.double_click(Button::Left),
                "Type" => type_text(desktop, &text()?),
                "Key" => press(desktop, arguments),
                "ClickText" => self.click_text(cx, desktop, &text()?),
                "Screenshot" => return save(cx, &text()?, &desktop.capture()?.to_png()),
                "Color" => {
                    let at = point(desktop, method, arguments)?;
                    return Ok(format!("{:06X}", desktop.pixel(at)?.0).into());
                }
                "Text" => {
                    let (screen, reading) = (desktop.capture()?, Reading::default());
                    return self.0.borrow_mut().read(page(cx, &screen, &reading)).map(Value::from);
                }
                _ => Err(no_method(method)),
            }
            .map(|()| Value::default())
        })
    }
}

fn page<'a>(cx: &Context<'a>, screen: &'a Picture, reading: &'a Reading) -> Page<'a> {
    Page { screen, area: screen.bounds(), reading, control: cx.frame.run().control() }
}

/// A place beyond an edge counts as that edge.
fn point(desktop: &mut Session, method: &str, coordinates: &[Value]) -> Result<Point> {
    let (x, y) = (coordinates[0].integer(method)?, coordinates[1].integer(method)?);
    let screen = desktop.screen_size()?;
    let within = |at: i128, side: u32| at.clamp(0, side.saturating_sub(1).into()) as u32;
    Ok(Point { x: within(x, screen.width), y: within(y, screen.height) })
}

fn type_text(desktop: &mut Session, text: &str) -> Result<()> {
    let key = |character| match character {
        '\n' | '\r' => Some(Press::Enter),
        '\t' => Some(Press::Tab),
        '\u{8}' => Some(Press::Backspace),
        '\u{1b}' => Some(Press::Escape),
        _ => None,
    };
    if let Some(other) = text.chars().find(|&it| it.is_control() && key(it).is_none()) {
        return Err(Failure::error(format!("no key types U+{:04X}", u32::from(other))));
    }
    text.replace("\r\n", "\n").split_inclusive(char::is_control).try_for_each(|piece| {
        let run = piece.trim_end_matches(char::is_control);
        if !run.is_empty() {
            desktop.type_text(run)?;
        }
        piece[run.len()..].chars().filter_map(key).try_for_each(|key| desktop.press_key(key))
    })
}

fn press(desktop: &mut Session, names: &[Value]) -> Result<()> {
    let key = |value: &Value| {
        let name = value.text("Key")?;
        let key = match Vec::from_iter(name.chars())[..] {
            [character] if !character.is_control() => Some(Press::Char(character)),
            _ => Press::named(&name.to_lowercase()),
        };
        key.ok_or_else(|| value.unfit("Key", "a character, or a name such as 'enter' or 'page-up'"))
    };
    let mut held = names.iter().map(key).collect::<Result<Vec<_>>>()?;
    let last = held.pop();
    held.iter().try_for_each(|&key| desktop.hold_key(key).map(drop))?;
    last.into_iter().try_for_each(|key| desktop.press_key(key))?;
    desktop.release_all()
}

impl Desktop {
    fn click_text(&self, cx: &Context<'_>, desktop: &mut Session, text: &str) -> Result<()> {
        let (mut reader, start) = (self.0.borrow_mut(), Instant::now());
        let (reading, matching) = (Reading::default(), Matching::default());
        loop {
            let (screen, is_last_look) = (desktop.capture()?, start.elapsed() >= PATIENCE);
            let page = page(cx, &screen, &reading);
            if let Some(found) = reader.find(page, text, &matching, false)?.first() {
                cx.frame.journal().inspect(|journal| journal.mark(MarkKind::Match, found.place));
                // A dense screen has more pixels than the pointer has places.
                let (centre, width) = (found.place.centre(), desktop.screen_size()?.width);
                let scaled = |at: u32| at * width / screen.size().width;
                desktop.move_pointer(Point { x: scaled(centre.x), y: scaled(centre.y) })?;
                return desktop.click(Button::Left);
            }
            if is_last_look || !desktop.wait_for_change(PATIENCE.saturating_sub(start.elapsed()))? {
                let failure = Failure::error(format!("\"{}\" is not on the screen", brief(text)));
                let nearest = reader.nearest(page, text, &matching)?.into_iter();
                return Err(nearest.fold(failure, |failure, near| {
                    failure.note(format!("the nearest text is \"{}\"", brief(&near.text)))
                }));
            }
            cx.frame.checkpoint()?;
        }
    }
}
