//! The descriptors of windows, controls and menus, with every trait filled in.

use reenact_core::Key;
use reenact_core::interface::{Bounds, Monitor, Range, Role, Style, Widget, Window};

use crate::{Descriptor, Kind, Symbol, Value};

pub(super) fn kind(role: Role) -> Kind {
    match role {
        Role::Button => Kind::Button,
        Role::CheckBox => Kind::CheckBox,
        Role::RadioButton => Kind::RadioButton,
        Role::ScrollBar => Kind::ScrollBar,
        Role::ComboBox => Kind::Popup,
        Role::Slider | Role::ProgressBar | Role::Tab => Kind::Control,
        Role::Field => Kind::EditText,
        Role::Label => Kind::StaticText,
        Role::Icon => Kind::Icon,
        Role::Image => Kind::Picture,
        Role::Canvas => Kind::UserItem,
        Role::MenuItem | Role::Separator => Kind::MenuItem,
    }
}

pub(super) fn application(name: String) -> Descriptor {
    Descriptor::new(Kind::Application).with('t', Value::text(name))
}

pub(super) fn screen(monitor: Monitor) -> Descriptor {
    Descriptor::new(Kind::Screen).with('r', rectangle(monitor.bounds)).with('m', monitor.is_primary)
}

/// Without its contents, which take time to read.
pub(super) fn window(window: &Window, index: usize) -> Descriptor {
    let style = match window.style {
        Style::Normal => Symbol::Document,
        Style::Dialog => Symbol::Dialog,
        Style::Utility => Symbol::Da,
        Style::Floating => Symbol::Shadow,
        Style::Other => Symbol::Plain,
    };
    Descriptor::new(Kind::Window)
        .with('t', Value::text(&window.title))
        .with('s', style)
        .with('o', rank(index))
        .with('c', window.can_close)
        .with('z', window.can_maximize)
        .with('g', window.can_resize)
        .with('r', rectangle(window.bounds))
}

pub(super) fn contents(controls: &[Widget]) -> Value {
    controls.iter().map(|widget| control(widget).into()).collect()
}

/// Without its window.
pub(super) fn control(widget: &Widget) -> Descriptor {
    let kind = kind(widget.role);
    let text = if kind == Kind::ScrollBar { "" } else { &widget.text };
    let made =
        Descriptor::new(kind).with('t', Value::text(text)).with('r', rectangle(widget.bounds));
    if kind == Kind::Popup {
        let setting = [widget.chosen.map_or(Value::clamped(0), rank), count(widget.items.len())];
        let made = made.with('s', Value::from_iter(setting)).with('e', widget.is_enabled);
        return made.with('i', items(widget));
    }
    if !kind.is_a(Kind::Control) {
        return made.with('e', widget.is_enabled);
    }
    let setting = widget.range.map_or([widget.is_checked.into(), 1], setting);
    let highlight = if widget.is_enabled { widget.is_pressed.into() } else { u8::MAX };
    made.with('s', Value::numbers(setting))
        .with('e', widget.is_enabled)
        .with('h', Value::clamped(highlight))
}

pub(super) fn menu(menu: &Widget, index: usize) -> Descriptor {
    Descriptor::new(Kind::Menu)
        .with('t', Value::text(&menu.text))
        .with('o', rank(index))
        .with('e', menu.is_enabled)
        .with('i', items(menu))
}

pub(super) fn item(item: &Widget, index: usize, owner: Option<Value>) -> Descriptor {
    let text = if item.role == Role::Separator { "-" } else { &item.text };
    let mut made = Descriptor::new(Kind::MenuItem).with('t', Value::text(text));
    if let Some(owner) = owner {
        made = made.with('m', owner);
    }
    let key = item.shortcut.last().map(|key| match key {
        Key::Char(character) => character.to_string(),
        named => named.to_string(),
    });
    let made = made
        .with('o', rank(index))
        .with('k', Value::text(key.unwrap_or_default()))
        .with('c', Value::text(if item.is_checked { "✓" } else { "" }))
        .with('e', item.is_enabled);
    if item.items.is_empty() { made } else { made.with('h', items(item)) }
}

fn items(owner: &Widget) -> Value {
    owner.items.iter().enumerate().map(|(index, one)| item(one, index, None).into()).collect()
}

/// A setting is a fraction, so a range that 16-bit integers cannot tell is put on another scale.
fn setting(Range { least, value, most }: Range) -> [i64; 2] {
    let span = most - least;
    let scaled = if span > 0.0 && span <= 1.0 { 100.0 } else { span.min(i16::MAX.into()) };
    let position = if span > 0.0 { (value - least) / span * scaled } else { 0.0 };
    [position, scaled].map(|number| number.round() as i64)
}

fn rectangle(Bounds { left, top, right, bottom }: Bounds) -> Value {
    Value::numbers([left, top, right, bottom])
}

fn rank(index: usize) -> Value {
    count(index + 1)
}

fn count(number: usize) -> Value {
    Value::clamped(i64::try_from(number).unwrap_or(i64::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_setting_keeps_its_fraction_on_any_range() {
        let of = |least, value, most| setting(Range { least, value, most });
        assert_eq!(of(1.0, 50.0, 100.0), [49, 99]);
        assert_eq!(of(0.0, 0.25, 1.0), [25, 100]);
        assert_eq!(of(0.0, 250_000.0, 1_000_000.0), [8192, 32767]);
        assert_eq!(of(0.0, 0.0, 0.0), [0, 0]);
    }
}
