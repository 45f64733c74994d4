//! The types of descriptor, with the traits of each.

use crate::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Actor,
    Application,
    Button,
    CheckBox,
    ContentItem,
    Control,
    EditText,
    Icon,
    Keyboard,
    Menu,
    MenuItem,
    Mouse,
    Picture,
    Popup,
    RadioButton,
    Screen,
    ScrollBar,
    StaticText,
    System,
    Target,
    Time,
    UserItem,
    Window,
}

/// What a trait's value has to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Text,
    /// Text of which only the first character is matched.
    Character,
    Integer,
    Boolean,
    OneOf(&'static [Symbol]),
    /// A point or a setting.
    Pair,
    Rectangle,
    One(Kind),
    /// A descriptor of one of these types. A title or a rank stands for one of the first.
    Owner(&'static [Kind]),
    Many(Kind),
}

/// A trait's letter, its weight in a match, and its type.
pub(crate) type Trait = (char, u32, Holds);

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Actor => "actor",
            Self::Application => "application",
            Self::Button => "button",
            Self::CheckBox => "checkBox",
            Self::ContentItem => "contentItem",
            Self::Control => "control",
            Self::EditText => "editText",
            Self::Icon => "icon",
            Self::Keyboard => "keyboard",
            Self::Menu => "menu",
            Self::MenuItem => "menuItem",
            Self::Mouse => "mouse",
            Self::Picture => "picture",
            Self::Popup => "popup",
            Self::RadioButton => "radioButton",
            Self::Screen => "screen",
            Self::ScrollBar => "scrollBar",
            Self::StaticText => "staticText",
            Self::System => "system",
            Self::Target => "target",
            Self::Time => "time",
            Self::UserItem => "userItem",
            Self::Window => "window",
        }
    }

    /// Whether it is `class` or one of its subtypes.
    pub fn is_a(self, class: Self) -> bool {
        use Kind::*;
        self == class
            || match self {
                Button | CheckBox | RadioButton | ScrollBar | Popup => {
                    matches!(class, Control | ContentItem)
                }
                Control | EditText | StaticText | Icon | Picture | UserItem => class == ContentItem,
                _ => false,
            }
    }

    pub(crate) fn trait_named(self, letter: char) -> Option<Trait> {
        self.traits().iter().copied().find(|(own, ..)| *own == letter)
    }

    /// In the order in which a match fills them in.
    #[rustfmt::skip]
    pub(crate) fn traits(self) -> &'static [Trait] {
        use Holds::*;
        use Kind::*;
        const WINDOW: Holds = Owner(&[Window]);
        match self {
            Window => &[
                ('t', 35, Text), ('s', 10, OneOf(Symbol::STYLES)), ('o', 25, Integer),
                ('c', 6, Boolean), ('z', 6, Boolean), ('g', 6, Boolean), ('r', 6, Rectangle),
                ('k', 6, Many(ContentItem)),
            ],
            ContentItem | EditText | StaticText | Icon | Picture | UserItem => &[
                ('t', 35, Text), ('r', 20, Rectangle), ('e', 25, Boolean), ('w', 20, WINDOW),
            ],
            Control | Button | CheckBox | RadioButton | ScrollBar => &[
                ('t', 35, Text), ('r', 10, Rectangle), ('s', 15, Pair), ('e', 15, Boolean),
                ('h', 15, Integer), ('w', 10, WINDOW),
            ],
            Popup => &[
                ('t', 30, Text), ('r', 10, Rectangle), ('s', 10, Pair), ('e', 10, Boolean),
                ('i', 10, Many(MenuItem)), ('w', 30, WINDOW),
            ],
            Menu => &[
                ('t', 50, Text), ('o', 30, Integer), ('e', 10, Boolean), ('i', 10, Many(MenuItem)),
            ],
            MenuItem => &[
                ('t', 35, Text), ('m', 12, Owner(&[Menu, MenuItem, Popup])), ('o', 25, Integer),
                ('k', 10, Character), ('c', 9, Character), ('e', 8, Boolean),
                ('h', 1, Many(MenuItem)),
            ],
            Application => &[('t', 100, Text)],
            Screen => &[('r', 30, Rectangle), ('m', 70, Boolean)],
            Mouse => &[('p', 50, Pair), ('b', 50, Boolean)],
            Keyboard => &[('t', 50, OneOf(Symbol::KEYBOARDS)), ('s', 50, Integer)],
            System => &[('v', 50, Text), ('s', 50, Integer)],
            Target => &[
                ('t', 40, Text), ('z', 5, Text), ('n', 10, OneOf(Symbol::MACHINES)),
                ('r', 5, Integer), ('a', 10, Many(Application)), ('s', 10, Many(Screen)),
                ('m', 10, One(Mouse)), ('k', 10, One(Keyboard)),
            ],
            Actor => &[('t', 80, Text), ('u', 20, One(Target))],
            Time => &[
                ('y', 20, Integer), ('m', 20, Integer), ('d', 20, Integer), ('h', 20, Integer),
                ('s', 20, Integer),
            ],
        }
    }
}
