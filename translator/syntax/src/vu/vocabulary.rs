//! The words that the language reserves. All ignore case.

#[derive(Debug)]
pub struct DescriptorType {
    pub name: &'static str,
    /// The letter of each trait.
    pub traits: &'static str,
    /// It describes a part of an application, which takes the accessibility bus to see.
    pub is_interface: bool,
}

#[derive(Debug)]
pub struct SystemTask {
    pub name: &'static str,
    /// How many parameters have no default, and how many follow those.
    pub required: usize,
    pub optional: usize,
}

const fn part(name: &'static str, traits: &'static str) -> DescriptorType {
    DescriptorType { name, traits, is_interface: true }
}

const fn fact(name: &'static str, traits: &'static str) -> DescriptorType {
    DescriptorType { name, traits, is_interface: false }
}

#[rustfmt::skip]
pub const DESCRIPTOR_TYPES: &[DescriptorType] = &[
    part("window", "tsoczgrk"), part("application", "t"),
    part("menu", "toei"), part("menuItem", "tmokceh"), part("popup", "trseiw"),
    part("contentItem", "trew"), part("editText", "trew"), part("staticText", "trew"),
    part("icon", "trew"), part("picture", "trew"), part("userItem", "trew"),
    part("control", "trsehw"), part("button", "trsehw"), part("checkBox", "trsehw"),
    part("radioButton", "trsehw"), part("scrollBar", "trsehw"),
    fact("screen", "rm"), fact("mouse", "pb"), fact("keyboard", "ts"), fact("system", "vs"),
    fact("target", "tznrasmk"), fact("actor", "tu"), fact("time", "ymdhs"),
];

const fn task(name: &'static str, required: usize, optional: usize) -> SystemTask {
    SystemTask { name, required, optional }
}

#[rustfmt::skip]
pub const SYSTEM_TASKS: &[SystemTask] = &[
    task("acquireTarget", 1, 1), task("actorName", 0, 1), task("assoc", 2, 0),
    task("closeSession", 1, 0), task("descType", 1, 0), task("getIndString", 2, 1),
    task("getString", 1, 1), task("insert", 3, 0), task("isMember", 2, 0),
    task("isUndefined", 1, 0), task("mouseSpeed", 0, 1), task("openSession", 1, 0),
    task("patience", 0, 1), task("random", 0, 2), task("receive", 1, 0),
    task("releaseTarget", 0, 0), task("remove", 2, 0), task("replace", 3, 0), task("send", 2, 0),
    task("trace", 0, 1), task("typeOf", 1, 0), task("typeSpeed", 0, 1), task("wait", 0, 3),
];

#[rustfmt::skip]
pub const SYMBOLS: &[&str] = &[
    "true", "false", "undefined", "document", "dialog", "da", "shadow", "plain",
    "AExtendKbd", "ExtISOADBKbd", "MacAndPad", "MacPlusKbd", "PortADBKbd", "PortISOADBKbd",
    "StandADBKbd", "StdISOADBKbd", "UnknownKbd",
    "MachUnknown", "MacII", "MacIIci", "MacIIcx", "MacIIfx", "MacIIx", "MacPlus", "Portable", "SE",
    "SE30", "a512KE",
    "backspaceKey", "capslockKey", "clearKey", "commandKey", "controlKey", "delKey", "downarrowKey",
    "endKey", "enterKey", "escapeKey", "helpKey", "homeKey", "leftarrowKey", "optionKey",
    "pagedownKey", "pageupKey", "returnKey", "rightarrowKey", "shiftKey", "tabKey", "uparrowKey",
    "f1Key", "f2Key", "f3Key", "f4Key", "f5Key", "f6Key", "f7Key", "f8Key", "f9Key", "f10Key",
    "f11Key", "f12Key", "f13Key", "f14Key", "f15Key",
];

#[rustfmt::skip]
pub const STATEMENT_WORDS: &[&str] = &[
    "begin", "click", "close", "doubleClick", "drag", "else", "end", "exit", "for", "global", "if",
    "libraries", "match", "move", "pressKey", "pressMouse", "print", "println", "releaseKey",
    "releaseMouse", "return", "scroll", "select", "size", "task", "type", "while", "zoom",
];

#[rustfmt::skip]
const OTHER_WORDS: &[&str] = &[
    "and", "callpp", "card", "closeBox", "collect", "do", "each", "in", "mod", "not", "or",
    "pageDown", "pageUp", "sizeBox", "step", "to", "upArrow", "zoomBox",
];

#[rustfmt::skip]
const FOR_FUTURE_USE: &[&str] = &[
    "absolute", "acquire", "agent", "beep", "bitmap", "break", "case", "continue", "cursor",
    "director", "evaluate", "event", "execute", "extern", "external", "feature", "file",
    "finderItem", "font", "generic", "goto", "onFailure", "persist", "play", "playBack", "record",
    "recording", "relative", "release", "script", "static", "tearoff", "text", "universal", "view",
    "windoid",
];

fn among(words: &[&'static str], word: &str) -> Option<&'static str> {
    words.iter().copied().find(|known| known.eq_ignore_ascii_case(word))
}

pub(super) fn descriptor_type(word: &str) -> Option<&'static DescriptorType> {
    DESCRIPTOR_TYPES.iter().find(|known| known.name.eq_ignore_ascii_case(word))
}

pub(super) fn system_task(word: &str) -> Option<&'static SystemTask> {
    SYSTEM_TASKS.iter().find(|known| known.name.eq_ignore_ascii_case(word))
}

pub(super) fn symbol(word: &str) -> Option<&'static str> {
    among(SYMBOLS, word)
}

pub(super) fn is_for_future_use(word: &str) -> bool {
    among(FOR_FUTURE_USE, word).is_some()
}

/// What `word` is, if it cannot be a name.
pub(super) fn reserved_as(word: &str) -> Option<&'static str> {
    let keyword = || among(STATEMENT_WORDS, word).or(among(OTHER_WORDS, word));
    (symbol(word).map(|_| "a symbol"))
        .or(system_task(word).map(|_| "a system task"))
        .or(descriptor_type(word).map(|_| "a type of descriptor"))
        .or(keyword().map(|_| "a reserved word"))
}
