//! A desktop as its user sees it: windows, the controls and menus in them, and applications.
//!
//! What is read is plain data, true of the moment when it was read.

mod operate;

use std::time::Duration;

use crate::{Key, Result, Size};

/// Each reading first waits until the applications have dealt with the input so far.
pub trait Interface {
    /// How long an application may be silent before it counts as hung.
    fn set_patience(&mut self, limit: Duration);

    /// The windows that show, from the front to the back.
    fn windows(&mut self) -> Result<Vec<Window>>;
    /// The controls of the `wanted` roles that show in `window`, in the order of its tree. Gives
    /// `None` if the window has closed.
    fn controls(
        &mut self,
        window: &Window,
        wanted: &dyn Fn(Role) -> bool,
    ) -> Result<Option<Vec<Widget>>>;
    /// The menus in the menu bar of `window`, open or not. Gives `None` if the window has closed.
    fn menus(&mut self, window: &Window) -> Result<Option<Vec<Widget>>>;
    /// The names of the applications, the active one first.
    fn applications(&mut self) -> Result<Vec<String>>;
    /// The part of `widget` that is on the screen now, if any is.
    fn locate(&mut self, widget: &Widget) -> Result<Option<Bounds>>;

    fn arrange(&mut self, window: &Window, change: Arrangement) -> Result<()>;
    /// Does what a click on `widget` would, without the pointer.
    fn activate(&mut self, widget: &Widget) -> Result<()>;
    fn set_value(&mut self, widget: &Widget, value: f64) -> Result<()>;
}

/// A rectangle in screen pixels, which may leave the screen. The right and bottom edges are
/// outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Monitor {
    pub bounds: Bounds,
    pub is_primary: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    pub id: u32,
    pub title: String,
    pub style: Style,
    /// With its frame.
    pub bounds: Bounds,
    /// Whether it keeps input from the window that it belongs to.
    pub is_modal: bool,
    pub can_close: bool,
    pub can_maximize: bool,
    pub can_resize: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Normal,
    Dialog,
    /// A palette or a tool bar.
    Utility,
    /// A menu, a tooltip or a notification.
    Floating,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    /// Brings it to the front, and gives it the keyboard.
    Raise,
    /// The application may keep to a size of its own.
    Place(Bounds),
    /// Maximises it, or restores it if it is maximised.
    Zoom,
    /// The application may ask first, or refuse.
    Close,
}

/// A control, a menu or a menu's item.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Widget {
    pub id: WidgetId,
    pub role: Role,
    /// What a field or a label holds, and of any other its name.
    pub text: String,
    /// Empty for menus and their items, which have a place only while they are open.
    pub bounds: Bounds,
    pub is_enabled: bool,
    pub is_checked: bool,
    pub is_pressed: bool,
    pub range: Option<Range>,
    /// The keys to hold, and last the one to press.
    pub shortcut: Vec<Key>,
    /// Of a menu, a submenu or a combo box.
    pub items: Vec<Widget>,
    /// The index of the item that a combo box shows.
    pub chosen: Option<usize>,
}

/// What a back end knows a widget by.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct WidgetId {
    pub application: String,
    pub object: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    Button,
    CheckBox,
    RadioButton,
    ScrollBar,
    ComboBox,
    Slider,
    ProgressBar,
    Tab,
    Field,
    #[default]
    Label,
    Icon,
    Image,
    Canvas,
    /// Also a menu, whether in a menu bar or in another menu.
    MenuItem,
    Separator,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub least: f64,
    pub value: f64,
    pub most: f64,
}

impl Bounds {
    pub fn at(left: i32, top: i32, width: i32, height: i32) -> Self {
        Self { left, top, right: left.saturating_add(width), bottom: top.saturating_add(height) }
    }

    pub fn of_screen(size: Size) -> Self {
        Self::at(0, 0, size.width.cast_signed(), size.height.cast_signed())
    }

    pub fn width(self) -> i32 {
        self.right.saturating_sub(self.left)
    }

    pub fn height(self) -> i32 {
        self.bottom.saturating_sub(self.top)
    }

    /// The part that is also in `other`, if there is one.
    pub fn within(self, other: Self) -> Option<Self> {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        let (right, bottom) = (self.right.min(other.right), self.bottom.min(other.bottom));
        (left < right && top < bottom).then_some(Self { left, top, right, bottom })
    }

    /// Its middle pixel.
    pub fn centre(self) -> Self {
        Self::at(self.left.midpoint(self.right), self.top.midpoint(self.bottom), 1, 1)
    }
}

/// The interface of a screen with nothing on it.
pub(crate) struct Blank;

impl Blank {
    fn has_nothing<T>() -> Result<T> {
        Err(crate::Failure::error("this target has no windows"))
    }
}

impl Interface for Blank {
    fn set_patience(&mut self, _: Duration) {}

    fn windows(&mut self) -> Result<Vec<Window>> {
        Ok(Vec::new())
    }

    fn controls(&mut self, _: &Window, _: &dyn Fn(Role) -> bool) -> Result<Option<Vec<Widget>>> {
        Self::has_nothing()
    }

    fn menus(&mut self, _: &Window) -> Result<Option<Vec<Widget>>> {
        Self::has_nothing()
    }

    fn applications(&mut self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    fn locate(&mut self, _: &Widget) -> Result<Option<Bounds>> {
        Self::has_nothing()
    }

    fn arrange(&mut self, _: &Window, _: Arrangement) -> Result<()> {
        Self::has_nothing()
    }

    fn activate(&mut self, _: &Widget) -> Result<()> {
        Self::has_nothing()
    }

    fn set_value(&mut self, _: &Widget, _: f64) -> Result<()> {
        Self::has_nothing()
    }
}
