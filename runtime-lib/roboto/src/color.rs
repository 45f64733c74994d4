use std::fmt;

/// An exact RGB value. Colours order by `0xRRGGBB`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Color(pub(crate) u32);

macro_rules! named_colors {
    ($($name:ident = $rgb:literal,)*) => {
        impl Color {
            $(pub const $name: Self = Self($rgb);)*
        }

        const NAMES: &[(Color, &str)] = &[$((Color::$name, stringify!($name)),)*];
    };
}

// The values of `java.awt.Color`.
named_colors! {
    BLACK = 0x00_00_00,
    BLUE = 0x00_00_FF,
    DARK_GRAY = 0x40_40_40,
    GRAY = 0x80_80_80,
    GREEN = 0x00_FF_00,
    LIGHT_GRAY = 0xC0_C0_C0,
    MAGENTA = 0xFF_00_FF,
    ORANGE = 0xFF_C8_00,
    PINK = 0xFF_AF_AF,
    RED = 0xFF_00_00,
    WHITE = 0xFF_FF_FF,
    YELLOW = 0xFF_FF_00,
}

impl Color {
    pub fn rgb(self) -> u32 {
        self.0
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMES.iter().find(|(color, _)| color == self) {
            Some((_, name)) => f.write_str(name),
            None => write!(f, "#{:06X}", self.0),
        }
    }
}
