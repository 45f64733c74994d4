//! AT-SPI's names and numbers.

use reenact_core::Key;
use reenact_core::interface::{Bounds, Role, WidgetId};
use zbus::OwnedObjectPath;

use super::link::{Answers, Batch, Ticket};

pub(super) const ACCESSIBLE: &str = "org.a11y.atspi.Accessible";
pub(super) const ACTION: &str = "org.a11y.atspi.Action";
pub(super) const SELECTION: &str = "org.a11y.atspi.Selection";
pub(super) const TEXT: &str = "org.a11y.atspi.Text";
pub(super) const VALUE: &str = "org.a11y.atspi.Value";
pub(super) const LABELLED_BY: u32 = 2;

pub(super) mod role {
    pub(crate) const CANVAS: u32 = 6;
    pub(crate) const CHECK_BOX: u32 = 7;
    pub(crate) const CHECK_MENU_ITEM: u32 = 8;
    pub(crate) const COMBO_BOX: u32 = 11;
    pub(crate) const DRAWING_AREA: u32 = 18;
    pub(crate) const ICON: u32 = 26;
    pub(crate) const IMAGE: u32 = 27;
    pub(crate) const LABEL: u32 = 29;
    pub(crate) const LIST: u32 = 31;
    pub(crate) const LIST_ITEM: u32 = 32;
    pub(crate) const MENU: u32 = 33;
    pub(crate) const MENU_BAR: u32 = 34;
    pub(crate) const MENU_ITEM: u32 = 35;
    pub(crate) const PAGE_TAB: u32 = 37;
    pub(crate) const PASSWORD_TEXT: u32 = 40;
    pub(crate) const POPUP_MENU: u32 = 41;
    pub(crate) const PROGRESS_BAR: u32 = 42;
    pub(crate) const PUSH_BUTTON: u32 = 43;
    pub(crate) const RADIO_BUTTON: u32 = 44;
    pub(crate) const RADIO_MENU_ITEM: u32 = 45;
    pub(crate) const SCROLL_BAR: u32 = 48;
    pub(crate) const SCROLL_PANE: u32 = 49;
    pub(crate) const SEPARATOR: u32 = 50;
    pub(crate) const SLIDER: u32 = 51;
    pub(crate) const SPIN_BUTTON: u32 = 52;
    pub(crate) const TABLE: u32 = 55;
    pub(crate) const TABLE_CELL: u32 = 56;
    pub(crate) const TABLE_COLUMN_HEADER: u32 = 57;
    pub(crate) const TERMINAL: u32 = 60;
    pub(crate) const TEXT: u32 = 61;
    pub(crate) const TOGGLE_BUTTON: u32 = 62;
    pub(crate) const TREE: u32 = 65;
    pub(crate) const TREE_TABLE: u32 = 66;
    pub(crate) const PARAGRAPH: u32 = 73;
    pub(crate) const ENTRY: u32 = 79;
    pub(crate) const HEADING: u32 = 83;
    pub(crate) const STATIC: u32 = 116;
    pub(crate) const PUSH_BUTTON_MENU: u32 = 129;
    pub(crate) const SWITCH: u32 = 130;
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Active = 1,
    Armed = 2,
    Checked = 4,
    Editable = 7,
    Pressed = 20,
    Selected = 23,
    Sensitive = 24,
    Showing = 25,
    Visible = 30,
    ManagesDescendants = 31,
}

/// An object as messages name it.
pub(super) type Reference = (String, OwnedObjectPath);

pub(super) fn id((application, object): Reference) -> WidgetId {
    WidgetId { application, object: object.as_str().to_owned() }
}

pub(super) fn address(id: &WidgetId) -> (&str, &str) {
    (&id.application, &id.object)
}

/// An object, with what is read of every one.
#[derive(Clone)]
pub(super) struct Node {
    pub(super) id: WidgetId,
    pub(super) role: u32,
    pub(super) states: u32,
}

impl Node {
    pub(super) fn is(&self, state: State) -> bool {
        self.states & (1 << state as u32) != 0
    }

    /// What it is as a control in a window.
    pub(super) fn control_role(&self) -> Option<Role> {
        use role::*;
        Some(match self.role {
            PUSH_BUTTON | TOGGLE_BUTTON | PUSH_BUTTON_MENU => Role::Button,
            CHECK_BOX | SWITCH => Role::CheckBox,
            RADIO_BUTTON => Role::RadioButton,
            SCROLL_BAR => Role::ScrollBar,
            COMBO_BOX => Role::ComboBox,
            SLIDER => Role::Slider,
            PROGRESS_BAR => Role::ProgressBar,
            PAGE_TAB => Role::Tab,
            TEXT | ENTRY | PASSWORD_TEXT | SPIN_BUTTON if self.is(State::Editable) => Role::Field,
            TEXT | ENTRY | LABEL | STATIC | HEADING | PARAGRAPH => Role::Label,
            TABLE_CELL | TABLE_COLUMN_HEADER => Role::Label,
            ICON => Role::Icon,
            IMAGE => Role::Image,
            CANVAS | DRAWING_AREA | TERMINAL => Role::Canvas,
            _ if self.is_table() => Role::Canvas,
            _ => return None,
        })
    }

    /// What it is as an item of a menu or a combo box.
    pub(super) fn item_role(&self) -> Option<Role> {
        use role::*;
        match self.role {
            MENU | MENU_ITEM | CHECK_MENU_ITEM | RADIO_MENU_ITEM | LIST_ITEM => {
                Some(Role::MenuItem)
            }
            SEPARATOR => Some(Role::Separator),
            _ => None,
        }
    }

    /// Whether controls of a window may be found below it.
    pub(super) fn may_hold_controls(&self) -> bool {
        use role::*;
        let is_leaf = matches!(
            self.role,
            CHECK_BOX | RADIO_BUTTON | LABEL | SEPARATOR | SLIDER | SCROLL_BAR | PROGRESS_BAR
        );
        let is_menu = matches!(self.role, MENU | MENU_BAR | POPUP_MENU);
        !is_leaf && !is_menu
    }

    pub(super) fn is_table(&self) -> bool {
        matches!(self.role, role::TABLE | role::TREE | role::TREE_TABLE)
    }
}

impl Batch {
    pub(super) fn accessible(&mut self, of: &WidgetId, method: &str) -> Ticket {
        self.call(address(of), ACCESSIBLE, method, &())
    }

    pub(super) fn name(&mut self, of: &WidgetId) -> Ticket {
        self.get(address(of), ACCESSIBLE, "Name")
    }

    pub(super) fn extents(&mut self, of: &WidgetId) -> Ticket {
        const ON_SCREEN: u32 = 0;
        self.call(address(of), "org.a11y.atspi.Component", "GetExtents", &ON_SCREEN)
    }
}

impl Answers {
    pub(super) fn objects(&self, ticket: Ticket) -> Vec<WidgetId> {
        self.read::<Vec<Reference>>(ticket).into_iter().flatten().map(id).collect()
    }

    /// Some applications pad their names with spaces.
    pub(super) fn name(&self, ticket: Ticket) -> String {
        self.property::<String>(ticket).unwrap_or_default().trim().to_owned()
    }

    /// `None` for an object that has no place.
    pub(super) fn extents(&self, ticket: Ticket) -> Option<Bounds> {
        let (left, top, width, height): (i32, i32, i32, i32) = self.read(ticket)?;
        (left != i32::MIN && width > 0 && height > 0).then(|| Bounds::at(left, top, width, height))
    }
}

/// The keys of the shortcut in a key binding. GTK writes `n;<Alt>f:n;<Primary>n`: the letter in
/// the open menu, the way through the menus, and the shortcut. Qt writes only `Ctrl+N`.
pub(super) fn shortcut(binding: &str) -> Option<Vec<Key>> {
    let binding = binding.splitn(3, ';').last()?;
    let names = binding.split(['<', '>', '+']).filter(|name| !name.is_empty());
    let plus = binding.ends_with('+').then_some("plus");
    names.chain(plus).map(key).collect()
}

fn key(name: &str) -> Option<Key> {
    let name = name.to_lowercase();
    let mut characters = name.chars();
    if let (Some(only), None) = (characters.next(), characters.next()) {
        return Some(Key::Char(only));
    }
    let is_named = |&character: &char| {
        let symbol = xkeysym::Keysym::from_char(character).name();
        symbol.and_then(|it| it.strip_prefix("XK_")) == Some(&name)
    };
    match name.as_str() {
        // The names may be in the user's language. These are German and French.
        "primary" | "control" | "strg" => Some(Key::Ctrl),
        "umschalt" | "maj" => Some(Key::Shift),
        "super" => Some(Key::Meta),
        "return" => Some(Key::Enter),
        "del" => Some(Key::Delete),
        "esc" => Some(Key::Escape),
        _ => Key::named(&name.replace('_', "-"))
            .or_else(|| ('!'..='ÿ').find(is_named).map(Key::Char)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortcut_is_read_as_each_toolkit_writes_it() {
        let read = |binding| {
            shortcut(binding).map(|keys| Vec::from_iter(keys.iter().map(Key::to_string)).join(" "))
        };
        for (binding, keys) in [
            ("w;<Alt>f:w;<Primary><Shift>n", "ctrl shift n"),
            ("c;<Alt>h:c;F1", "f1"),
            (";;<Control>Page_Up", "ctrl page-up"),
            (";;<Primary>semicolon", "ctrl ;"),
            ("Ctrl+S", "ctrl s"),
            ("N;Alt+D:N;Strg+Umschalt+N", "ctrl shift n"),
            ("Ctrl++", "ctrl +"),
            ("a;<Alt>h:a;", ""),
            ("", ""),
        ] {
            assert_eq!(read(binding).as_deref(), Some(keys), "{binding}");
        }
        assert_eq!(read(";;<Primary>AudioMute"), None);
    }
}
