//! The commands that use the keyboard and the mouse directly.

use std::time::{Duration, Instant};

use reenact_core::{Button, Failure, Key, Point, Result, Session, Target};

use crate::commands::{Way, needs};
use crate::{Context, Value, interface};

/// What each level of patience above the first adds after a command.
const PATIENCE_STEP: Duration = Duration::from_millis(100);
/// The time between the steps of a slow mouse move.
const MOUSE_STEP: Duration = Duration::from_millis(5);
/// GTK's file chooser ignores Return and its button until the name has been left alone for 150 ms.
const AFTER_TEXT: Duration = Duration::from_millis(250);

enum Stroke {
    Text(String),
    Key(Key),
}

impl Context<'_> {
    /// `type k:keystrokes`
    pub fn type_keys(&self, keystrokes: &Value) -> crate::Result<()> {
        self.act_settled(|| {
            let is_paced = self.is_paced();
            let gap = Duration::from_secs(1) / self.actor.type_speed.get().unsigned_abs().into();
            let paced = |stroke: &dyn Fn(&mut Session) -> Result<()>| {
                let start = self.frame.desktop(|desktop| {
                    let start = Instant::now();
                    stroke(desktop).map(|()| start)
                })?;
                self.pause(gap.saturating_sub(start.elapsed()))
            };
            strokes("`type`", keystrokes)?.iter().try_for_each(|stroke| match stroke {
                Stroke::Key(key) => {
                    if *key == Key::Enter {
                        self.let_text_be_accepted()?;
                    }
                    paced(&|desktop| desktop.press_key(*key))
                }
                Stroke::Text(text) => {
                    self.actor.has_typed.set(true);
                    let mut runs = text.split_inclusive(|_| is_paced);
                    runs.try_for_each(|run| paced(&|desktop| desktop.type_text(run)))
                }
            })
        })
    }

    /// A key goes down even if it is held already, and comes up even if it is not.
    pub fn press_key(&self, keystrokes: &Value) -> crate::Result<()> {
        self.act_settled(|| {
            self.each_key("`pressKey`", keystrokes, |desktop, key| {
                if desktop.hold_key(key)? { Ok(()) } else { desktop.key_down(key) }
            })
        })
    }

    pub fn release_key(&self, keystrokes: &Value) -> crate::Result<()> {
        self.act(|| {
            self.each_key("`releaseKey`", keystrokes, |desktop, key| {
                if desktop.release_key(key)? { Ok(()) } else { desktop.key_up(key) }
            })
        })
    }

    /// `move`. The pointer stops at the edges of the screen.
    pub fn move_mouse(&self, way: Way<'_>) -> crate::Result<()> {
        self.act(|| {
            let [x, y] = way.pair("move")?;
            self.glide(self.frame.desktop(|desktop| {
                let from = if way.is_relative() { desktop.pointer()? } else { Point::default() };
                let screen = desktop.screen_size()?;
                let within = |from: u32, by: i16, side: u32| {
                    from.saturating_add_signed(by.into()).min(side.saturating_sub(1))
                };
                Ok(Point {
                    x: within(from.x, x, screen.width),
                    y: within(from.y, y, screen.height),
                })
            })?)
        })
    }

    pub fn click(&self) -> crate::Result<()> {
        self.act_settled(|| {
            self.let_text_be_accepted()?;
            self.use_button(|desktop, button| desktop.click(button))
        })
    }

    pub fn double_click(&self) -> crate::Result<()> {
        self.act_settled(|| self.use_button(|desktop, button| desktop.double_click(button)))
    }

    pub fn press_mouse(&self) -> crate::Result<()> {
        self.act_settled(|| {
            self.use_button(|desktop, button| {
                if desktop.hold_button(button)? { Ok(()) } else { desktop.button_down(button) }
            })
        })
    }

    pub fn release_mouse(&self) -> crate::Result<()> {
        self.act(|| {
            self.use_button(|desktop, button| {
                if desktop.release_button(button)? { Ok(()) } else { desktop.button_up(button) }
            })
        })
    }

    fn use_button(&self, action: fn(&mut Session, Button) -> Result<()>) -> Result<()> {
        self.frame.desktop(|desktop| action(desktop, Button::Left))
    }

    /// Carries out one command. An error in it is flagged, and the script goes on.
    pub(crate) fn act(&self, command: impl FnOnce() -> Result<()>) -> crate::Result<()> {
        let levels = self.actor.patience.get().unsigned_abs() - 1;
        let outcome = self.actor.target().and_then(|_| command());
        let outcome = outcome.and_then(|()| self.pause(PATIENCE_STEP * levels.into()));
        self.attempt(outcome.map(|()| Value::Undefined)).map(drop)
    }

    /// For a command whose input goes to whatever is in front.
    fn act_settled(&self, command: impl FnOnce() -> Result<()>) -> crate::Result<()> {
        self.act(|| interface::settle(self).and_then(|()| command()))
    }

    /// Comes before whatever may confirm the text that was typed last.
    pub(crate) fn let_text_be_accepted(&self) -> Result<()> {
        if !self.actor.has_typed.take() || self.actor.target()?.1 == Target::DryRun {
            return Ok(());
        }
        interface::settle(self)?;
        self.frame.run().control().sleep(AFTER_TEXT)
    }

    /// Moves the pointer at the script's mouse speed.
    pub(crate) fn glide(&self, to: Point) -> Result<()> {
        let speed = self.actor.mouse_speed.get();
        if speed > 0 && self.is_paced() {
            let from = self.frame.desktop(|desktop| desktop.pointer())?;
            let distance = f64::from(from.x.abs_diff(to.x)).hypot(from.y.abs_diff(to.y).into());
            let steps = (distance / f64::from(speed)).ceil() as u32;
            for step in 1..steps {
                let between = |from: u32, to: u32| (from * (steps - step) + to * step) / steps;
                let at = Point { x: between(from.x, to.x), y: between(from.y, to.y) };
                self.frame.desktop(|desktop| desktop.move_pointer(at))?;
                self.pause(MOUSE_STEP)?;
            }
        }
        self.frame.desktop(|desktop| desktop.move_pointer(to))
    }

    fn each_key(
        &self,
        command: &str,
        keystrokes: &Value,
        change: fn(&mut Session, Key) -> Result<()>,
    ) -> Result<()> {
        let mut keys = strokes(command, keystrokes)?.into_iter().flat_map(|stroke| match stroke {
            Stroke::Key(key) => vec![key],
            Stroke::Text(text) => text.chars().map(Key::Char).collect(),
        });
        keys.try_for_each(|key| self.frame.desktop(|desktop| change(desktop, key)))
    }

    /// Whether the speeds and the patience slow this actor down.
    fn is_paced(&self) -> bool {
        !self.frame.run().settings().skips_pauses
            && self.actor.target().is_ok_and(|(_, target)| target != Target::DryRun)
    }

    fn pause(&self, duration: Duration) -> Result<()> {
        match !duration.is_zero() && self.is_paced() {
            true => self.frame.run().control().sleep(duration),
            false => Ok(()),
        }
    }
}

fn strokes(command: &str, keystrokes: &Value) -> Result<Vec<Stroke>> {
    let unfit = |value| needs(command, "a list of strings, integers and keys", value);
    let mut strokes = Vec::new();
    for item in keystrokes.as_list().ok_or_else(|| unfit(keystrokes))? {
        let text = match item {
            Value::Text(_) | Value::Integer(_) => item.to_string().replace("\r\n", "\n"),
            Value::Symbol(symbol) => {
                strokes.push(Stroke::Key(symbol.key().ok_or_else(|| unfit(item))?));
                continue;
            }
            _ => return Err(unfit(item)),
        };
        for piece in text.split_inclusive(char::is_control) {
            let run = piece.trim_end_matches(char::is_control);
            strokes.extend((!run.is_empty()).then(|| Stroke::Text(run.to_owned())));
            strokes.push(Stroke::Key(match piece[run.len()..].chars().next() {
                None => continue,
                Some('\n' | '\r') => Key::Enter,
                Some('\t') => Key::Tab,
                Some(other) => {
                    let code = u32::from(other);
                    return Err(Failure::error(format!("no key types the character U+{code:04X}")));
                }
            }));
        }
    }
    Ok(strokes)
}
