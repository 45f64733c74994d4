//! Colours.

use reenact_core::Result;

use crate::exception::Fault;
use crate::value::{Foreign, Props, Text};
use crate::{Context, Property, Value, number};

pub(super) const FORMATS: &[&str] =
    &["Basic", "Alpha", "HTML", "W", "WA", "RGB", "RGBA", "HSB", "HSBA", "CMYK", "CMYKA"];

#[rustfmt::skip]
const NAMED: &[(&str, u32)] = &[
    ("Aqua", 0x00ffff), ("Black", 0x000000), ("Blue", 0x0000ff), ("Brown", 0xa52a2a),
    ("Cyan", 0x00ffff), ("DarkBlue", 0x00008b), ("DarkGray", 0xa9a9a9), ("DarkGreen", 0x006400),
    ("DarkGrey", 0xa9a9a9), ("DarkRed", 0x8b0000), ("Fuchsia", 0xff00ff), ("Gray", 0x808080),
    ("Green", 0x00ff00), ("Grey", 0x808080), ("LightGray", 0xd3d3d3), ("LightGreen", 0x90ee90),
    ("LightGrey", 0xd3d3d3), ("Lime", 0x00ff00), ("Magenta", 0xff00ff), ("Maroon", 0x800000),
    ("Navy", 0x000080), ("Olive", 0x808000), ("Orange", 0xffa500), ("Purple", 0x800080),
    ("Red", 0xff0000), ("Silver", 0xc0c0c0), ("Teal", 0x008080), ("White", 0xffffff),
    ("Yellow", 0xffff00),
];

/// Each component is from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct Color {
    rgb: [f64; 3],
    alpha: f64,
}

pub(super) fn named_colors() -> Props {
    let color = |&(name, code): &(&'static str, u32)| {
        let [_, rgb @ ..] = code.to_be_bytes();
        let rgb = Color::from_rgb(rgb).rgb.map(|it| if byte(it) == 128 { 0.5 } else { it });
        (name, Value::foreign(Color { rgb, alpha: 1.0 }))
    };
    let clear = ("Clear", Value::foreign(Color { rgb: [0.0; 3], alpha: 0.0 }));
    NAMED.iter().map(color).chain([clear]).collect()
}

fn byte(component: f64) -> u8 {
    (component * 255.0).round() as u8
}

impl Color {
    pub(crate) fn from_rgb(bytes: [u8; 3]) -> Self {
        Self { rgb: bytes.map(|byte| f64::from(byte) / 255.0), alpha: 1.0 }
    }

    pub(crate) fn to_rgb(self) -> [u8; 3] {
        self.rgb.map(byte)
    }

    fn parse(parts: &[&str]) -> Option<Self> {
        let numbers = |parts: &[&str], full: f64| -> Option<Vec<f64>> {
            let share = |part: &&str| Some(number::parse(part)? / full);
            parts.iter().map(|part| share(part).filter(|it| (0.0..=1.0).contains(it))).collect()
        };
        let (model, numbers) = match parts {
            [code] => {
                let digits = code
                    .trim()
                    .strip_prefix('#')
                    .filter(|it| it.len() == 6 && !it.contains('+'))?;
                let [_, rgb @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
                return Some(Self::from_rgb(rgb));
            }
            _ if let Some(numbers) = numbers(parts, 255.0) => {
                (if numbers.len() == 4 { "RGBA" } else { "RGB" }.to_owned(), numbers)
            }
            _ => (parts.first()?.trim().to_ascii_uppercase(), numbers(&parts[1..], 1.0)?),
        };
        let (model, (&alpha, numbers)) = match model.strip_suffix('A') {
            Some(model) => (model, numbers.split_last()?),
            None => (&*model, (&1.0, &*numbers)),
        };
        let rgb = match (model, numbers) {
            ("W", &[white]) => [white; 3],
            ("RGB", &[red, green, blue]) => [red, green, blue],
            ("HSB", &[hue, saturation, brightness]) => [5.0, 3.0, 1.0].map(|sector: f64| {
                let turn = (sector + hue * 6.0) % 6.0;
                brightness * (1.0 - saturation * turn.min(4.0 - turn).clamp(0.0, 1.0))
            }),
            ("CMYK", &[c, m, y, black]) => [c, m, y].map(|ink| (1.0 - ink) * (1.0 - black)),
            _ => return None,
        };
        Some(Self { rgb, alpha })
    }

    fn hsb(self) -> [f64; 3] {
        let [red, green, blue] = self.rgb;
        let most = red.max(green).max(blue);
        let spread = most - red.min(green).min(blue);
        let sector = match () {
            () if spread == 0.0 => return [0.0, 0.0, most],
            () if most == red => (green - blue) / spread,
            () if most == green => (blue - red) / spread + 2.0,
            () => (red - green) / spread + 4.0,
        };
        [(sector / 6.0).rem_euclid(1.0), spread / most, most]
    }

    fn cmyk(self) -> [f64; 4] {
        let most = self.hsb()[2];
        let [c, m, y] = self.rgb.map(|light| if most == 0.0 { 0.0 } else { 1.0 - light / most });
        [c, m, y, 1.0 - most]
    }

    fn white(self) -> f64 {
        0.299 * self.rgb[0] + 0.587 * self.rgb[1] + 0.114 * self.rgb[2]
    }
}

impl Foreign for Color {
    fn kind(&self) -> &'static str {
        "color"
    }

    fn text(&self, cx: &Context) -> Result<Text> {
        let (format, [r, g, b]) =
            (cx.text(&cx.global_property(Property::ColorFormat))?, self.to_rgb());
        let mut components = match format.trim_end_matches('A') {
            "Basic" => return Ok(format!("{r},{g},{b}").into()),
            "Alpha" => return Ok(format!("{r},{g},{b},{}", byte(self.alpha)).into()),
            "HTML" => return Ok(format!("#{r:02X}{g:02X}{b:02X}").into()),
            "W" => vec![self.white()],
            "HSB" => self.hsb().to_vec(),
            "CMYK" => self.cmyk().to_vec(),
            _ => self.rgb.to_vec(),
        };
        components.extend(format.ends_with('A').then_some(self.alpha));
        Ok(components.iter().fold(format.to_string(), |text, it| format!("{text}, {it:.3}")).into())
    }

    fn equals(&self, cx: &Context, other: &Value) -> Result<Option<bool>> {
        Ok(cx
            .as_color(other)?
            .map(|it| (it.to_rgb(), byte(it.alpha)) == (self.to_rgb(), byte(self.alpha))))
    }
}

impl Context<'_> {
    pub(crate) fn as_color(&self, value: &Value) -> Result<Option<Color>> {
        let value = self.resolved(value)?;
        let named = self.props(&self.global_property(Property::NamedColors))?;
        let exact = |part: &Value| match self.resolved(part)? {
            Value::Number(number) => Ok(number.to_string().into()),
            other => self.text(&other),
        };
        Ok(match &value {
            Value::Text(name)
                if let Some(color) = named.get(&name.replace(' ', "")).or(named.get(name)) =>
            {
                color.downcast().copied()
            }
            Value::Text(text) => Color::parse(&Vec::from_iter(text.splitn(7, ','))),
            Value::List(parts) if parts.len() <= 6 => {
                let parts = parts.iter().map(exact).collect::<Result<Vec<Text>>>()?;
                Color::parse(&Vec::from_iter(parts.iter().map(|part| &**part)))
            }
            other => other.downcast().copied(),
        })
    }

    pub(crate) fn color(&self, value: &Value) -> Result<Color> {
        self.as_color(value)?.ok_or_else(|| self.wrong_kind(Fault::Runtime, "a color", value))
    }
}

/// `color(255, 0, 0)` is that list's colour.
fn given(cx: &Context, arguments: &[Value]) -> Result<Color> {
    match arguments {
        [only] => cx.color(only),
        several => cx.color(&Value::list(several.iter().cloned())),
    }
}

pub fn color(cx: &Context, arguments: &[Value]) -> Result<Value> {
    given(cx, arguments).map(Value::foreign)
}

macro_rules! components {
    ($($function:ident |$it:ident| $component:expr;)*) => {$(
        pub fn $function(cx: &Context, arguments: &[Value]) -> Result<Value> {
            given(cx, arguments).map(|$it| $component.into())
        }
    )*};
}

components! {
    red |it| it.rgb[0];
    green |it| it.rgb[1];
    blue |it| it.rgb[2];
    hue |it| it.hsb()[0];
    saturation |it| it.hsb()[1];
    brightness |it| it.hsb()[2];
    cyan |it| it.cmyk()[0];
    magenta |it| it.cmyk()[1];
    yellow |it| it.cmyk()[2];
    black |it| it.cmyk()[3];
    white |it| it.white();
    alpha |it| it.alpha;
}
