//! The commands that act on what a descriptor matches: their operands are checked here.

use reenact_core::Failure;

use crate::{Context, Kind, Result, Value, interface};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Select,
    /// `select` of a menu item by its keyboard equivalent.
    SelectByKey,
    DragTo([i16; 2]),
    DragBy([i16; 2]),
    SizeTo {
        width: Option<i16>,
        height: Option<i16>,
    },
    SizeBy([i16; 2]),
    Close,
    Zoom,
    /// A fraction, whose denominator is above 0.
    ScrollTo([i16; 2]),
    ScrollBy([i16; 2]),
}

/// A command's `a:` or `r:`.
#[derive(Clone, Copy)]
pub enum Way<'a> {
    Absolute(&'a Value),
    Relative(&'a Value),
}

impl Command {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Select | Self::SelectByKey => "select",
            Self::DragTo(_) | Self::DragBy(_) => "drag",
            Self::SizeTo { .. } | Self::SizeBy(_) => "size",
            Self::Close => "close",
            Self::Zoom => "zoom",
            Self::ScrollTo(_) | Self::ScrollBy(_) => "scroll",
        }
    }

    /// The types that it acts on, and how a message names them.
    fn acts_on(self) -> (&'static [Kind], &'static str) {
        match self {
            Self::Select => (
                &[Kind::Window, Kind::Menu, Kind::MenuItem, Kind::ContentItem],
                "a window, a menu, a menu item or a content item",
            ),
            Self::SelectByKey => (&[Kind::MenuItem], "a [menuItem] when it has `k:`"),
            Self::ScrollTo(_) | Self::ScrollBy(_) => (&[Kind::ScrollBar], "a [scrollBar]"),
            _ => (&[Kind::Window], "a [window]"),
        }
    }
}

pub(crate) fn needs(what: &str, expected: &str, found: &Value) -> Failure {
    Failure::error(format!("{what} needs {expected}, not {}", found.brief()))
}

impl Way<'_> {
    pub(crate) fn pair(self, command: &str) -> Result<[i16; 2], Failure> {
        let (letter, value) = match self {
            Self::Absolute(value) => ('a', value),
            Self::Relative(value) => ('r', value),
        };
        let fault =
            || needs(&format!("`{letter}:` of `{command}`"), "a list of two integers", value);
        value.as_numbers().ok_or_else(fault)
    }

    pub(crate) fn is_relative(self) -> bool {
        matches!(self, Self::Relative(_))
    }
}

impl Context<'_> {
    pub fn select(&self, object: &Value) -> Result<()> {
        self.command(object, Ok(Command::Select))
    }

    /// `select object k:by_key`
    pub fn select_item(&self, object: &Value, by_key: &Value) -> Result<()> {
        let is_item = object.as_descriptor().is_some_and(|it| it.kind == Kind::MenuItem);
        let by_mouse = is_item && !by_key.is_true();
        self.command(object, Ok(if by_mouse { Command::Select } else { Command::SelectByKey }))
    }

    pub fn drag(&self, window: &Value, way: Way<'_>) -> Result<()> {
        let command = if way.is_relative() { Command::DragBy } else { Command::DragTo };
        self.command(window, way.pair("drag").map(command))
    }

    pub fn size(
        &self,
        window: &Value,
        width: Option<&Value>,
        height: Option<&Value>,
    ) -> Result<()> {
        let side = |what, value: Option<&Value>| {
            let pixels = |value: &Value| value.as_integer().filter(|&pixels| pixels > 0);
            value
                .map(|it| pixels(it).ok_or_else(|| needs(what, "an integer above 0", it)))
                .transpose()
        };
        let command = side("`w:` of `size`", width).and_then(|width| {
            Ok(Command::SizeTo { width, height: side("`h:` of `size`", height)? })
        });
        self.command(window, command)
    }

    /// `size window r:change`
    pub fn size_by(&self, window: &Value, change: &Value) -> Result<()> {
        self.command(window, Way::Relative(change).pair("size").map(Command::SizeBy))
    }

    pub fn close(&self, window: &Value) -> Result<()> {
        self.command(window, Ok(Command::Close))
    }

    pub fn zoom(&self, window: &Value) -> Result<()> {
        self.command(window, Ok(Command::Zoom))
    }

    pub fn scroll(&self, bar: &Value, way: Way<'_>) -> Result<()> {
        let fraction = way.pair("scroll").and_then(|fraction| match fraction {
            [_, 0] => Err(Failure::error("the fraction of `scroll` divides by zero")),
            [_, 1..=i16::MAX] => Ok(fraction),
            _ => Ok(fraction.map(i16::saturating_neg)),
        });
        let command = if way.is_relative() { Command::ScrollBy } else { Command::ScrollTo };
        self.command(bar, fraction.map(command))
    }

    fn command(&self, object: &Value, command: Result<Command, Failure>) -> Result<()> {
        self.act(|| {
            let command = command?;
            let (kinds, expected) = command.acts_on();
            let wanted = object
                .as_descriptor()
                .filter(|wanted| kinds.iter().any(|&kind| wanted.kind.is_a(kind)))
                .ok_or_else(|| needs(&format!("`{}`", command.name()), expected, object))?;
            interface::perform(self, wanted, command)
        })
    }
}
