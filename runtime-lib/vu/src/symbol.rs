//! The identifiers that stand for themselves.

use reenact_core::Key;

macro_rules! symbols {
    ($($variant:ident $spelling:literal $(= $key:expr)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Symbol { $($variant,)* }

        impl Symbol {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $spelling,)* }
            }

            pub(crate) fn key(self) -> Option<Key> {
                match self {
                    $($(Self::$variant => Some($key),)?)*
                    _ => None,
                }
            }
        }
    };
}

#[rustfmt::skip]
symbols! {
    True "true", False "false",

    Document "document", Dialog "dialog", Da "da", Shadow "shadow", Plain "plain",

    AExtendKbd "AExtendKbd", ExtISOADBKbd "ExtISOADBKbd", MacAndPad "MacAndPad",
    MacPlusKbd "MacPlusKbd", PortADBKbd "PortADBKbd", PortISOADBKbd "PortISOADBKbd",
    StandADBKbd "StandADBKbd", StdISOADBKbd "StdISOADBKbd", UnknownKbd "UnknownKbd",

    MachUnknown "MachUnknown", MacII "MacII", MacIIci "MacIIci", MacIIcx "MacIIcx",
    MacIIfx "MacIIfx", MacIIx "MacIIx", MacPlus "MacPlus", Portable "Portable", SE "SE",
    SE30 "SE30", A512KE "a512KE",

    BackspaceKey "backspaceKey" = Key::Backspace, CapslockKey "capslockKey" = Key::CapsLock,
    ClearKey "clearKey" = Key::Clear, CommandKey "commandKey" = Key::Ctrl,
    ControlKey "controlKey" = Key::Ctrl, DelKey "delKey" = Key::Delete,
    DownarrowKey "downarrowKey" = Key::Down, EndKey "endKey" = Key::End,
    EnterKey "enterKey" = Key::Enter, EscapeKey "escapeKey" = Key::Escape,
    HelpKey "helpKey" = Key::Help, HomeKey "homeKey" = Key::Home,
    LeftarrowKey "leftarrowKey" = Key::Left, OptionKey "optionKey" = Key::Alt,
    PagedownKey "pagedownKey" = Key::PageDown, PageupKey "pageupKey" = Key::PageUp,
    ReturnKey "returnKey" = Key::Enter, RightarrowKey "rightarrowKey" = Key::Right,
    ShiftKey "shiftKey" = Key::Shift, TabKey "tabKey" = Key::Tab, UparrowKey "uparrowKey" = Key::Up,
    F1Key "f1Key" = Key::F(1), F2Key "f2Key" = Key::F(2), F3Key "f3Key" = Key::F(3),
    F4Key "f4Key" = Key::F(4), F5Key "f5Key" = Key::F(5), F6Key "f6Key" = Key::F(6),
    F7Key "f7Key" = Key::F(7), F8Key "f8Key" = Key::F(8), F9Key "f9Key" = Key::F(9),
    F10Key "f10Key" = Key::F(10), F11Key "f11Key" = Key::F(11), F12Key "f12Key" = Key::F(12),
    F13Key "f13Key" = Key::F(13), F14Key "f14Key" = Key::F(14), F15Key "f15Key" = Key::F(15),
}

impl Symbol {
    pub(crate) const STYLES: &[Self] =
        &[Self::Document, Self::Dialog, Self::Da, Self::Shadow, Self::Plain];

    #[rustfmt::skip]
    pub(crate) const KEYBOARDS: &[Self] = &[
        Self::AExtendKbd, Self::ExtISOADBKbd, Self::MacAndPad, Self::MacPlusKbd, Self::PortADBKbd,
        Self::PortISOADBKbd, Self::StandADBKbd, Self::StdISOADBKbd, Self::UnknownKbd,
    ];

    #[rustfmt::skip]
    pub(crate) const MACHINES: &[Self] = &[
        Self::MachUnknown, Self::MacII, Self::MacIIci, Self::MacIIcx, Self::MacIIfx, Self::MacIIx,
        Self::MacPlus, Self::Portable, Self::SE, Self::SE30, Self::A512KE,
    ];
}
