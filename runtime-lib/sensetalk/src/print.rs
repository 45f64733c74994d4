//! Lists and property lists as text, by the format properties.

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use crate::value::{Props, Text};
use crate::{Context, Value};

/// How the values inside a collection are quoted.
#[derive(Clone)]
pub(crate) enum Quoting {
    None,
    /// As a literal that reads back as the same text.
    Standard,
    /// As the current dialect does: numbers bare, and line ends escaped.
    ByType,
    Between(Text, Text),
}

#[derive(Clone)]
pub(crate) struct Layout {
    pub(crate) prefix: Text,
    pub(crate) separator: Text,
    pub(crate) suffix: Text,
    pub(crate) indent: Text,
    pub(crate) quoting: Quoting,
}

pub(crate) struct Printer<'c> {
    cx: &'c Context<'c>,
    pub(crate) list: Layout,
    pub(crate) props: Layout,
    /// Empty if keys are left out.
    pub(crate) key_separator: Text,
    empty_props: Text,
    /// How a key that is not an identifier is written.
    odd_keys: Quoting,
    objects_describe_themselves: bool,
}

impl Context<'_> {
    pub(crate) fn collection_text(&self, collection: &Value) -> Result<Text> {
        Printer::by_properties(self)?.print(collection)
    }

    /// A setting of `quotes`: empty, `None`, `Standard`, one quote, or an opening and a closing one.
    pub(crate) fn quoting(&self, setting: &Value) -> Result<Quoting> {
        if let Value::List(pair) = setting
            && let [open, close] = &**pair
        {
            return Ok(Quoting::Between(self.text(open)?, self.text(close)?));
        }
        Ok(match self.text(setting)? {
            text if setting.is_empty() || text.eq_ignore_ascii_case("none") => Quoting::None,
            text if text.eq_ignore_ascii_case("standard") => Quoting::Standard,
            quote => Quoting::Between(quote.clone(), quote),
        })
    }
}

impl<'c> Printer<'c> {
    pub(crate) fn by_properties(cx: &'c Context<'c>) -> Result<Self> {
        let list = cx.props(&cx.global_property(Property::ListFormat))?;
        let props = cx.props(&cx.global_property(Property::PropertyListFormat))?;
        let part = |format: &Props, key| format.get(key).map_or(Ok(Text::EMPTY), |it| cx.text(it));
        let layout = |format: &Props, separator, usual_quotes: Value| -> Result<Layout> {
            Ok(Layout {
                prefix: part(format, "prefix")?,
                separator: part(format, separator)?,
                suffix: part(format, "suffix")?,
                indent: part(format, "indent")?,
                quoting: match cx.quoting(format.get("quotes").unwrap_or(&usual_quotes))? {
                    Quoting::Standard if cx.is_current_dialect() => Quoting::ByType,
                    quoting => quoting,
                },
            })
        };
        // A format may itself hold a list, whose text needs the format.
        cx.nested(|| {
            Ok(Self {
                cx,
                list: layout(&list, "separator", cx.global_property(Property::DefaultQuoteFormat))?,
                props: layout(&props, "entrySeparator", "Standard".into())?,
                key_separator: part(&props, "keySeparator")?,
                empty_props: part(&props, "emptyRepresentation")?,
                odd_keys: if cx.is_current_dialect() { Quoting::ByType } else { Quoting::None },
                objects_describe_themselves: props
                    .get("asTextEnabled")
                    .map_or(Ok(true), |enabled| cx.condition(enabled))?,
            })
        })
    }

    /// Writes what `value()` reads back, whatever the format properties say.
    pub(crate) fn standard(cx: &'c Context<'c>) -> Self {
        let layout = |prefix: &str, suffix: &str| Layout {
            prefix: prefix.into(),
            separator: ", ".into(),
            suffix: suffix.into(),
            indent: Text::EMPTY,
            quoting: Quoting::Standard,
        };
        Self {
            cx,
            list: layout("[", "]"),
            props: layout("{", "}"),
            key_separator: ":".into(),
            empty_props: "{:}".into(),
            odd_keys: Quoting::Standard,
            objects_describe_themselves: false,
        }
    }

    /// Leaves out all that is not a key, a value or a separator.
    pub(crate) fn for_joining(self) -> Self {
        Self {
            empty_props: Text::EMPTY,
            odd_keys: Quoting::None,
            objects_describe_themselves: false,
            ..self
        }
    }

    pub(crate) fn print(&self, value: &Value) -> Result<Text> {
        self.print_quoted(value, &Quoting::None)
    }

    pub(crate) fn print_quoted(&self, value: &Value, quoting: &Quoting) -> Result<Text> {
        let mut out = String::new();
        self.write(&mut out, value, quoting, 0)?;
        Ok(out.into())
    }

    fn write(
        &self,
        out: &mut String,
        value: &Value,
        quoting: &Quoting,
        depth: usize,
    ) -> Result<()> {
        let cx = self.cx;
        match (value, quoting) {
            (Value::Reference(place), _) => {
                cx.nested(|| self.write(out, &cx.read(place)?, quoting, depth))?;
            }
            (Value::List(list), _) => {
                self.write_entries(out, &self.list, &mut list.iter().map(|it| (None, it)), depth)?;
            }
            (Value::Props(props), _) => {
                let own = self.objects_describe_themselves.then(|| cx.own_text(value));
                match own.transpose()?.flatten() {
                    Some(text) => out.push_str(&text),
                    None if props.is_empty() => out.push_str(&self.empty_props),
                    None => {
                        let mut entries = props.iter().map(|(key, value)| (Some(key), value));
                        self.write_entries(out, &self.props, &mut entries, depth)?;
                    }
                }
            }
            (_, Quoting::None) | (Value::Number(_) | Value::Seconds(_), Quoting::ByType) => {
                out.push_str(&cx.text(value)?);
            }
            _ => write_quoted(out, &cx.text(value)?, quoting),
        }
        Ok(())
    }

    fn write_entries(
        &self,
        out: &mut String,
        layout: &Layout,
        entries: &mut dyn Iterator<Item = (Option<&Text>, &Value)>,
        depth: usize,
    ) -> Result<()> {
        let new_line = |out: &mut String, depth: usize| {
            if !layout.indent.is_empty() {
                out.push('\n');
                out.push_str(&layout.indent.repeat(depth));
            }
        };
        out.push_str(&layout.prefix);
        let mut is_first = true;
        for (key, value) in entries {
            if !std::mem::take(&mut is_first) {
                let ends_line = !layout.indent.is_empty();
                out.push_str(if ends_line {
                    layout.separator.trim_end()
                } else {
                    &layout.separator
                });
            }
            new_line(out, depth + 1);
            if let Some(key) = key.filter(|_| !self.key_separator.is_empty()) {
                self.write_key(out, key);
            }
            self.cx.nested(|| self.write(out, value, &layout.quoting, depth + 1))?;
            self.cx.room_for_text(out.len())?;
        }
        if !is_first {
            new_line(out, depth);
        }
        out.push_str(&layout.suffix);
        Ok(())
    }

    fn write_key(&self, out: &mut String, key: &str) {
        let is_identifier = key.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && key.chars().all(|c| c.is_alphanumeric() || c == '_');
        match &self.odd_keys {
            _ if is_identifier => out.push_str(key),
            Quoting::ByType => write_escaped(out, key),
            quoting => write_quoted(out, key, quoting),
        }
        out.push_str(&self.key_separator);
    }
}

fn write_quoted(out: &mut String, text: &str, quoting: &Quoting) {
    let has_line_end = text.contains(['\n', '\r']);
    match quoting {
        Quoting::None => out.push_str(text),
        Quoting::ByType if has_line_end => write_escaped(out, text),
        Quoting::Between(open, close)
            if !has_line_end && (close.is_empty() || !text.contains(&**close)) =>
        {
            out.extend([open, text, close]);
        }
        _ => write_expression(out, text),
    }
}

/// An expression whose value is `text`.
fn write_expression(out: &mut String, text: &str) {
    let fits_angles = |line: &str| !line.contains(">>") && !line.ends_with('>');
    let mut parts = Vec::new();
    for line in text.split_inclusive(['\n', '\r']) {
        let (content, end) = line.split_at(line.trim_end_matches(['\n', '\r']).len());
        match content {
            "" => {}
            _ if !content.contains('"') => parts.push(format!("\"{content}\"")),
            _ if fits_angles(content) => parts.push(format!("<<{content}>>")),
            _ => parts.push(format!("\"{}\"", content.replace('"', "\" & quote & \""))),
        }
        parts.extend(end.chars().map(|end| if end == '\n' { "return" } else { "cr" }.to_owned()));
    }
    out.push_str(&if parts.is_empty() { "\"\"".to_owned() } else { parts.join(" & ") });
}

fn write_escaped(out: &mut String, text: &str) {
    out.push_str("@\"");
    for character in text.chars() {
        match character {
            '\n' | '\r' | '\t' | '"' | '\\' => out.extend(character.escape_default()),
            _ => out.push(character),
        }
    }
    out.push('"');
}
