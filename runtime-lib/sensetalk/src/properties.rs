//! The local and global properties: `the itemDelimiter`, `the listFormat` and the rest.

use std::rc::Rc;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use crate::chunk::Words;
use crate::eggplant::options;
use crate::exception::Fault;
use crate::number::NumberFormat;
use crate::print::Quoting;
use crate::value::{Props, Text};
use crate::{Context, Place, Value, library};

/// The properties that each handler has for itself, in the form that operations use.
#[derive(Clone)]
pub(crate) struct Options {
    pub(crate) case_sensitive: bool,
    pub(crate) century_cutoff: Value,
    pub(crate) evaluation_context: &'static str,
    pub(crate) item_delimiter: Text,
    pub(crate) line_ends: Rc<[Text]>,
    pub(crate) inserts_nested: bool,
    pub(crate) number_format: NumberFormat,
    pub(crate) words: Rc<Words>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            case_sensitive: false,
            century_cutoff: library::properties::initial(Property::CenturyCutoff),
            evaluation_context: "Local",
            item_delimiter: ",".into(),
            line_ends: ["\n".into()].into(),
            inserts_nested: false,
            number_format: NumberFormat::default(),
            words: Rc::new(Words::new(" \t\n".into(), Some(double_quotes()))),
        }
    }
}

fn double_quotes() -> (Text, Text) {
    ("\"".into(), "\"".into())
}

/// Where a property's value is kept.
enum Home {
    Handler(Local),
    /// Among the options that handlers start with.
    Defaults(Local),
    Run,
    /// Under a key of another property.
    Part(Property, &'static str),
}

#[derive(Clone, Copy)]
enum Local {
    CaseSensitive,
    CenturyCutoff,
    EvaluationContext,
    ItemDelimiter,
    LineDelimiter,
    ListInsertionMode,
    NumberFormat,
    WordDelimiter,
    WordQuotes,
}

fn home(property: Property) -> Home {
    use Property::*;
    match property {
        CaseSensitive => Home::Handler(Local::CaseSensitive),
        CenturyCutoff => Home::Handler(Local::CenturyCutoff),
        DefaultCenturyCutoff => Home::Defaults(Local::CenturyCutoff),
        EvaluationContext => Home::Handler(Local::EvaluationContext),
        ItemDelimiter => Home::Handler(Local::ItemDelimiter),
        LineDelimiter => Home::Handler(Local::LineDelimiter),
        ListInsertionMode => Home::Handler(Local::ListInsertionMode),
        NumberFormat => Home::Handler(Local::NumberFormat),
        WordDelimiter => Home::Handler(Local::WordDelimiter),
        WordQuotes => Home::Handler(Local::WordQuotes),
        DefaultItemDelimiter => Home::Defaults(Local::ItemDelimiter),
        DefaultLineDelimiter => Home::Defaults(Local::LineDelimiter),
        DefaultListInsertionMode => Home::Defaults(Local::ListInsertionMode),
        DefaultNumberFormat => Home::Defaults(Local::NumberFormat),
        DefaultWordDelimiter => Home::Defaults(Local::WordDelimiter),
        DefaultWordQuotes => Home::Defaults(Local::WordQuotes),
        ListPrefix => Home::Part(ListFormat, "prefix"),
        ListSeparator => Home::Part(ListFormat, "separator"),
        ListSuffix => Home::Part(ListFormat, "suffix"),
        EmptyPlistAsText => Home::Part(PropertyListFormat, "emptyRepresentation"),
        PlistEntrySeparator => Home::Part(PropertyListFormat, "entrySeparator"),
        PlistKeySeparator => Home::Part(PropertyListFormat, "keySeparator"),
        PlistPrefix => Home::Part(PropertyListFormat, "prefix"),
        PlistSuffix => Home::Part(PropertyListFormat, "suffix"),
        _ => Home::Run,
    }
}

/// What a property of the whole run starts as.
pub(crate) fn initial(property: Property, is_current_dialect: bool) -> Value {
    let format = |parts: &[(&str, &str)]| -> Value {
        parts.iter().map(|&(key, text)| (key, text.into())).collect::<Props>().into()
    };
    let props_format = |prefix, suffix, empty| {
        format(&[
            ("prefix", prefix),
            ("suffix", suffix),
            ("emptyRepresentation", empty),
            ("entrySeparator", ", "),
            ("keySeparator", ":"),
            ("quotes", "Standard"),
        ])
    };
    match property {
        Property::ListFormat if is_current_dialect => {
            format(&[("prefix", "["), ("separator", ","), ("suffix", "]"), ("quotes", "Standard")])
        }
        Property::ListFormat => format(&[("prefix", "("), ("separator", ","), ("suffix", ")")]),
        Property::PropertyListFormat if is_current_dialect => props_format("{", "}", "{:}"),
        Property::PropertyListFormat => props_format("(", ")", "(:)"),
        Property::CharacterFiller => ".".into(),
        Property::DefaultQuoteFormat => "None".into(),
        Property::DuplicatePropertyKeyMode => "error".into(),
        Property::EndValue => "ⓔ ⓝ ⓓ".into(),
        Property::LineFiller => "\n".into(),
        Property::ObjectContainsItemDefinition => "AsTextContains".into(),
        Property::BackScripts | Property::FrontScripts | Property::ResultHistory => Value::list([]),
        Property::ResultHistoryLimit => 10.into(),
        Property::StrictProperties
        | Property::StrictVariables
        | Property::WatchForScriptChanges => false.into(),
        Property::ThrowExceptionResults => true.into(),
        Property::WordFiller => "?".into(),
        _ => options::initial(property).unwrap_or_else(|| library::properties::initial(property)),
    }
}

impl Context<'_> {
    /// The value of `the PROPERTY`.
    pub fn the(&self, property: Property) -> Result<Value> {
        Ok(match home(property) {
            Home::Handler(local) => self.options().get(local),
            Home::Defaults(local) => self.default_options().get(local),
            Home::Run => match (property, self.global_property(property)) {
                (Property::BackScripts | Property::FrontScripts, Value::List(objects)) => {
                    self.identities(&objects)
                }
                (_, value) => library::properties::present(self, property, value)?,
            },
            Home::Part(format, key) => {
                let format = self.props(&self.global_property(format))?;
                format.get(key).cloned().unwrap_or(Value::EMPTY)
            }
        })
    }

    /// For a store into `the name`, where that is no property.
    pub fn unknown_setting(&self, name: &str) -> Result<Place<'static>> {
        let failure = self.bad_operand(format!("there is no property `the {name}` to set"));
        let known = Property::ALL.iter().map(|property| property.name());
        Err(match reenact_syntax::wording::did_you_mean(name, known) {
            Some(hint) => failure.hint(hint),
            None => failure,
        })
    }

    pub(crate) fn set_the(&self, property: Property, value: Value) -> Result<()> {
        let value = self.resolve(value)?;
        match home(property) {
            Home::Handler(local) => {
                self.extras().options.replace(Some(self.options().with(self, local, &value)?));
            }
            Home::Defaults(local) => {
                self.set_default_options(self.default_options().with(self, local, &value)?);
            }
            Home::Run => self.set_global_property(property, self.validated(property, value)?),
            Home::Part(format, key) => {
                let mut parts = self.props(&self.global_property(format))?;
                parts.set(key, value);
                self.set_global_property(format, parts.into());
            }
        }
        Ok(())
    }

    pub(crate) fn global_property(&self, property: Property) -> Value {
        self.state.properties.borrow()[property as usize].clone()
    }

    pub(crate) fn set_global_property(&self, property: Property, value: Value) {
        self.state.properties.borrow_mut()[property as usize] = value;
    }

    pub(crate) fn is_on(&self, property: Property) -> bool {
        matches!(self.global_property(property), Value::Logical(true))
    }

    fn validated(&self, property: Property, value: Value) -> Result<Value> {
        use Property::*;
        Ok(match property {
            StrictProperties | StrictVariables | ThrowExceptionResults => {
                self.condition(&value)?.into()
            }
            BackScripts | FrontScripts => {
                self.state.scripts.note_listeners(property == FrontScripts, true);
                Value::list(self.objects(value)?)
            }
            WatchForScriptChanges => {
                let watches = self.condition(&value)?;
                if watches {
                    self.frame
                        .warn("scripts are compiled, so a change to one is not seen during a run");
                }
                watches.into()
            }
            ListFormat | PropertyListFormat => self.props(&value)?.into(),
            ResultHistoryLimit => self.number(&value)?.into(),
            DuplicatePropertyKeyMode => {
                self.choice(&value, &["error", "first", "last", "list"])?.into()
            }
            ObjectContainsItemDefinition => {
                let choices = ["AsTextContains", "NestedValueContains", "KeyOrValueEquals"];
                self.choice(&value, &choices)?.into()
            }
            _ if property >= SearchRectangle => options::accept(self, property, value)?,
            _ => library::properties::accept(self, property, value)?,
        })
    }

    pub(crate) fn choice(&self, value: &Value, choices: &[&'static str]) -> Result<&'static str> {
        let text = self.text(value)?;
        let chosen = choices.iter().find(|choice| choice.eq_ignore_ascii_case(&text));
        chosen.copied().ok_or_else(|| {
            self.wrong_kind(Fault::Runtime, &reenact_syntax::wording::one_of(choices), value)
        })
    }

    /// One or more line ends. Empty stands for all the usual ones.
    pub(crate) fn line_ends(&self, setting: &Value) -> Result<Rc<[Text]>> {
        let listed = self.items(setting.clone())?;
        let mut ends = listed.iter().map(|end| self.text(end)).collect::<Result<Vec<_>>>()?;
        ends.retain(|end| !end.is_empty());
        if ends.is_empty() {
            ends.extend(["\r\n", "\n", "\r", "\u{2028}", "\u{2029}"].map(Text::from));
        }
        Ok(ends.into())
    }

    /// The characters that separate words, given as one text or as a list.
    pub(crate) fn word_delimiters(&self, setting: &Value) -> Result<Text> {
        let mut delimiters = Text::EMPTY;
        for part in self.items(setting.clone())?.iter() {
            delimiters.push(&self.text(part)?);
        }
        Ok(delimiters)
    }
}

impl Options {
    fn get(&self, property: Local) -> Value {
        match property {
            Local::CaseSensitive => self.case_sensitive.into(),
            Local::CenturyCutoff => self.century_cutoff.clone(),
            Local::EvaluationContext => self.evaluation_context.into(),
            Local::ItemDelimiter => self.item_delimiter.clone().into(),
            Local::LineDelimiter => match &*self.line_ends {
                [only] => only.clone().into(),
                ends => Value::list(ends.iter().cloned().map(Value::from)),
            },
            Local::ListInsertionMode if self.inserts_nested => "nested".into(),
            Local::ListInsertionMode => "item by item".into(),
            Local::NumberFormat => self.number_format.text.clone().into(),
            Local::WordDelimiter => self.words.delimiters.clone().into(),
            Local::WordQuotes => match self.words.quotes.clone() {
                None => "None".into(),
                Some((open, close)) if open == close => open.into(),
                Some((open, close)) => Value::list([open.into(), close.into()]),
            },
        }
    }

    fn with(&self, cx: &Context, property: Local, value: &Value) -> Result<Rc<Self>> {
        let mut new = self.clone();
        match property {
            Local::CaseSensitive => new.case_sensitive = cx.condition(value)?,
            Local::CenturyCutoff => {
                new.century_cutoff =
                    library::properties::accept(cx, Property::CenturyCutoff, value.clone())?;
            }
            Local::EvaluationContext => {
                new.evaluation_context = cx.choice(value, &["Local", "Global", "Universal"])?;
            }
            Local::ItemDelimiter => new.item_delimiter = cx.text(value)?,
            Local::LineDelimiter => new.line_ends = cx.line_ends(value)?,
            Local::ListInsertionMode => {
                new.inserts_nested = cx.choice(value, &["nested", "item by item"])? == "nested";
            }
            Local::NumberFormat => {
                new.number_format = NumberFormat::parse(cx.text(value)?).ok_or_else(|| {
                    cx.wrong_kind(Fault::Runtime, "a number format such as \"0.0##\"", value)
                })?;
            }
            Local::WordDelimiter => {
                new.words =
                    Words::new(cx.word_delimiters(value)?, self.words.quotes.clone()).into();
            }
            Local::WordQuotes => {
                Rc::make_mut(&mut new.words).quotes = match cx.quoting(value)? {
                    Quoting::Standard => Some(double_quotes()),
                    Quoting::Between(open, close) if !open.is_empty() && !close.is_empty() => {
                        Some((open, close))
                    }
                    _ => None,
                };
            }
        }
        Ok(Rc::new(new))
    }
}
