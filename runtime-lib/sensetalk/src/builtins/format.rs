//! The `format` function, which follows C's `printf`.

use std::iter::Peekable;
use std::str::Chars;

use reenact_core::Result;

use super::take;
use crate::{Context, Value};

type Template<'t> = Peekable<Chars<'t>>;

/// What stands between a `%` and its letter.
struct Field {
    flags: String,
    width: usize,
    precision: Option<usize>,
}

pub fn format(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let template = cx.text(take::<1>(arguments)[0])?;
    let mut template = template.chars().peekable();
    let mut values = arguments.iter().skip(1);
    let mut next_value = || values.next().unwrap_or(&Value::Unassigned);
    let mut out = String::new();
    while let Some(character) = template.next() {
        match character {
            '\\' => out.push(escape(&mut template)),
            '%' if template.next_if_eq(&'%').is_some() => out.push('%'),
            '%' => {
                let field = Field::read(&mut template, &mut || cx.integer(next_value()))?;
                cx.room_for(field.width.max(field.precision.unwrap_or(0)))?;
                out.push_str(&field.write(cx, template.next(), next_value())?);
            }
            _ => out.push(character),
        }
    }
    Ok(out.into())
}

/// The character that a backslash stands for, with what follows it.
fn escape(template: &mut Template) -> char {
    const NAMED: [(char, char); 10] = [
        ('a', '\u{7}'),
        ('b', '\u{8}'),
        ('e', '\u{1b}'),
        ('f', '\u{c}'),
        ('n', '\n'),
        ('r', '\r'),
        ('t', '\t'),
        ('v', '\u{b}'),
        ('\'', '\''),
        ('\\', '\\'),
    ];
    let octal = std::iter::from_fn(|| template.next_if(|c| c.is_digit(8))?.to_digit(8)).take(3);
    if let Some(code) = octal.reduce(|code, digit| code * 8 + digit) {
        return char::from_u32(code).unwrap_or_default();
    }
    let named = NAMED.iter().find(|(name, _)| template.next_if_eq(name).is_some());
    named.map_or('\\', |&(_, meaning)| meaning)
}

fn unescape(text: &str) -> String {
    let mut rest = text.chars().peekable();
    std::iter::from_fn(|| rest.next().map(|c| if c == '\\' { escape(&mut rest) } else { c }))
        .collect()
}

impl Field {
    fn read(template: &mut Template, starred: &mut dyn FnMut() -> Result<isize>) -> Result<Self> {
        let mut flags: String =
            std::iter::from_fn(|| template.next_if(|c| "-+ 0#".contains(*c))).collect();
        let mut number = |template: &mut Template| match template.next_if_eq(&'*') {
            Some(_) => starred(),
            None => {
                let digits =
                    std::iter::from_fn(|| template.next_if(char::is_ascii_digit)?.to_digit(10));
                Ok(digits
                    .fold(0_isize, |n, digit| n.saturating_mul(10).saturating_add(digit as isize)))
            }
        };
        let width = number(template)?;
        let precision = template.next_if_eq(&'.').map(|_| number(template)).transpose()?;
        flags.extend((width < 0).then_some('-'));
        let precision = precision.and_then(|precision| precision.try_into().ok());
        Ok(Self { flags, width: width.unsigned_abs(), precision })
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn write(&self, cx: &Context, code: Option<char>, value: &Value) -> Result<String> {
        let clipped = |text: &str, most: usize| text.chars().take(most).collect::<String>();
        let most = self.precision.unwrap_or(usize::MAX);
        let (prefix, body) = match code {
            Some('c') => return Ok(self.pad("", &clipped(&cx.text(value)?, 1), false)),
            Some('s' | '@') => return Ok(self.pad("", &clipped(&cx.text(value)?, most), false)),
            Some('b') => {
                return Ok(self.pad("", &clipped(&unescape(&cx.text(value)?), most), false));
            }
            Some(code @ ('d' | 'i' | 'u' | 'o' | 'x' | 'X')) => {
                self.integer(code, cx.number(value)? as i64)
            }
            Some(code @ ('f' | 'e' | 'E' | 'g' | 'G' | 'a' | 'A')) => {
                let number = cx.number(value)?;
                (self.sign(number < 0.0), self.fraction(code.to_ascii_lowercase(), number.abs()))
            }
            _ => {
                let code = code.map(String::from).unwrap_or_default();
                return Err(cx.bad_operand(format!("`%{code}` is not a format code")));
            }
        };
        let written = self.pad(prefix, &body, self.has('0'));
        Ok(if code.is_some_and(char::is_uppercase) { written.to_uppercase() } else { written })
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match (is_negative, self.has('+'), self.has(' ')) {
            (true, ..) => "-",
            (_, true, _) => "+",
            (.., true) => " ",
            _ => "",
        }
    }

    fn integer(&self, code: char, number: i64) -> (&'static str, String) {
        let marked = |mark| if self.has('#') && number != 0 { mark } else { "" };
        let (prefix, digits) = match code {
            'u' => ("", number.cast_unsigned().to_string()),
            'o' => (marked("0"), format!("{number:o}")),
            'x' | 'X' => (marked("0x"), format!("{number:x}")),
            _ => (self.sign(number < 0), number.unsigned_abs().to_string()),
        };
        (prefix, "0".repeat(self.precision.unwrap_or(0).saturating_sub(digits.len())) + &digits)
    }

    fn fraction(&self, code: char, number: f64) -> String {
        // No digit of a 64-bit float lies further out.
        const MOST_DECIMALS: usize = 1100;
        let precision = self.precision.unwrap_or(6).min(MOST_DECIMALS);
        let scientific = |decimals: usize| {
            let written = format!("{number:.decimals$e}");
            let (digits, exponent) = written.split_once('e').unwrap_or_default();
            (digits.to_owned(), exponent.parse::<i32>().ok())
        };
        let (mut digits, exponent) = match code {
            _ if !number.is_finite() => return number.to_string().to_lowercase(),
            'a' => return hexadecimal(number),
            'f' => (format!("{number:.precision$}"), None),
            'e' => scientific(precision),
            _ => match scientific(precision.max(1) - 1) {
                (_, Some(exponent)) if (-4..precision.max(1) as i32).contains(&exponent) => {
                    let decimals = (precision.max(1) as i32 - 1 - exponent) as usize;
                    (format!("{number:.decimals$}"), None)
                }
                written => written,
            },
        };
        match (self.has('#'), digits.contains('.')) {
            (true, false) => digits.push('.'),
            (false, true) if code == 'g' => {
                digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
            }
            _ => {}
        }
        exponent.map_or(digits.clone(), |exponent| format!("{digits}e{exponent:+03}"))
    }

    fn pad(&self, prefix: &str, body: &str, with_zeros: bool) -> String {
        let missing = self.width.saturating_sub(prefix.len() + body.chars().count());
        match (self.has('-'), with_zeros) {
            (true, _) => format!("{prefix}{body}{}", " ".repeat(missing)),
            (_, true) => format!("{prefix}{}{body}", "0".repeat(missing)),
            _ => format!("{}{prefix}{body}", " ".repeat(missing)),
        }
    }
}

fn hexadecimal(number: f64) -> String {
    let (exponent, fraction) = (number.to_bits() >> 52, number.to_bits() & ((1 << 52) - 1));
    let digits = format!("{}.{fraction:013x}", u8::from(exponent > 0));
    let power = if number == 0.0 { 0 } else { exponent.max(1) as i32 - 1023 };
    format!("0x{}p{power:+}", digits.trim_end_matches('0').trim_end_matches('.'))
}
