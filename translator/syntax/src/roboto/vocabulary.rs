//! The language's fixed words: types, built-in functions, colours, key codes, reserved names.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    String,
    Color,
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Int => "an int",
            Self::String => "a string",
            Self::Color => "a color",
        })
    }
}

#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    /// The method of the runtime's `Context` that implements it.
    pub method: &'static str,
    /// `None` takes any type.
    pub parameters: &'static [Option<Type>],
    pub result: Option<Type>,
    pub uses_desktop: bool,
    pub can_fail: bool,
}

impl Builtin {
    const fn new(
        name: &'static str,
        method: &'static str,
        parameters: &'static [Option<Type>],
    ) -> Self {
        Self { name, method, parameters, result: None, uses_desktop: false, can_fail: true }
    }

    const fn on_desktop(self) -> Self {
        Self { uses_desktop: true, ..self }
    }

    const fn gives(self, result: Option<Type>) -> Self {
        Self { result, ..self }
    }
}

const INT: Option<Type> = Some(Type::Int);
const STRING: Option<Type> = Some(Type::String);

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("moveMouse", "move_mouse", &[INT, INT]).on_desktop(),
    Builtin::new("mouseMove", "move_mouse", &[INT, INT]).on_desktop(),
    Builtin::new("click", "click", &[]).on_desktop(),
    Builtin::new("doubleClick", "double_click", &[]).on_desktop(),
    Builtin::new("rightClick", "right_click", &[]).on_desktop(),
    Builtin::new("getX", "screen_width", &[]).on_desktop().gives(INT),
    Builtin::new("getY", "screen_height", &[]).on_desktop().gives(INT),
    Builtin::new("getColor", "color_at_pointer", &[]).on_desktop().gives(Some(Type::Color)),
    Builtin::new("type", "type_text", &[STRING]).on_desktop(),
    Builtin::new("press", "press", &[STRING]).on_desktop(),
    Builtin::new("hold", "hold", &[STRING]).on_desktop(),
    Builtin::new("release", "release", &[STRING]).on_desktop(),
    Builtin::new("releaseAll", "release_all", &[]).on_desktop(),
    Builtin { can_fail: false, ..Builtin::new("length", "length", &[STRING]).gives(INT) },
    Builtin::new("substring", "substring", &[STRING, INT, INT]).gives(STRING),
    Builtin::new("wait", "wait", &[INT]),
    Builtin::new("print", "print", &[None]),
    Builtin::new("assert", "assert", &[INT]),
];

/// The names that stand between backslashes. The runtime has a constant for each.
pub const KEY_CODES: &[&str] = &[
    "F1",
    "F2",
    "F3",
    "F4",
    "F5",
    "F6",
    "F7",
    "F8",
    "F9",
    "F10",
    "F11",
    "F12",
    "ALT",
    "CTRL",
    "SHIFT",
    "CAPS_LOCK",
    "NUM_LOCK",
    "DELETE",
    "BACKSPACE",
    "INSERT",
    "TAB",
    "ENTER",
    "ESCAPE",
    "UP",
    "DOWN",
    "LEFT",
    "RIGHT",
    "HOME",
    "END",
    "PGUP",
    "PGDOWN",
    "PRINTSCREEN",
];

pub(super) const COLORS: &[&str] = &[
    "BLACK",
    "BLUE",
    "DARK_GRAY",
    "GRAY",
    "GREEN",
    "LIGHT_GRAY",
    "MAGENTA",
    "ORANGE",
    "PINK",
    "RED",
    "WHITE",
    "YELLOW",
];

pub(super) const KEYWORDS: &[&str] = &[
    "and", "color", "else", "end", "for", "function", "if", "int", "or", "return", "step",
    "string", "then", "to", "while",
];

/// The original compiled to Java, and so forbade these.
const JAVA_WORDS: &[&str] = &[
    "abstract",
    "assert",
    "boolean",
    "break",
    "byte",
    "case",
    "catch",
    "char",
    "class",
    "const",
    "continue",
    "default",
    "do",
    "double",
    "enum",
    "extends",
    "false",
    "final",
    "finally",
    "float",
    "goto",
    "implements",
    "import",
    "instanceof",
    "interface",
    "long",
    "native",
    "new",
    "null",
    "package",
    "private",
    "protected",
    "public",
    "short",
    "static",
    "strictfp",
    "super",
    "switch",
    "synchronized",
    "this",
    "throw",
    "throws",
    "transient",
    "true",
    "try",
    "void",
    "volatile",
];

/// What `name` already is, if that keeps a script from declaring it.
pub(super) fn reserved_as(name: &str) -> Option<&'static str> {
    if KEYWORDS.contains(&name) {
        Some("a keyword")
    } else if COLORS.contains(&name) {
        Some("a color")
    } else if name == "print" {
        // The original had no `print`, so old scripts may use the name.
        None
    } else if BUILTINS.iter().any(|builtin| builtin.name == name) {
        Some("a built-in function")
    } else {
        JAVA_WORDS.contains(&name).then_some("a reserved word of Java")
    }
}
