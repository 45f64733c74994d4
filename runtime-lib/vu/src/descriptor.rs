//! Descriptors: those that a script writes, and those that describe what exists.

use std::fmt;
use std::rc::Rc;

use reenact_core::Failure;

use crate::kind::Holds;
use crate::text::Case;
use crate::value::Extent;
use crate::variable::Binding;
use crate::{Context, Kind, Value, Var};

#[derive(Clone, Debug)]
pub struct Descriptor {
    pub(crate) kind: Kind,
    pub(crate) traits: Vec<(char, Value)>,
    pub(crate) unifications: Vec<Unification>,
    /// It was followed by `!`.
    pub(crate) is_perfect: bool,
    pub(crate) extent: Extent,
}

#[derive(Clone, Debug)]
pub(crate) struct Unification {
    pub(crate) letter: char,
    pub(crate) variable: Binding,
    /// `$name`, which takes the trait of every best match, and not `?name`.
    pub(crate) takes_all: bool,
}

/// A part of a descriptor as a script writes it, with its trait's letter.
pub enum Part<'a> {
    /// `t:value`
    Is(char, Value),
    /// `t:?name`
    Unify(char, &'a Var),
    /// `t:$name`
    UnifyAll(char, &'a Var),
}

impl Descriptor {
    pub fn new(kind: Kind) -> Self {
        let (traits, unifications, extent) = Default::default();
        Self { kind, traits, unifications, is_perfect: false, extent }
    }

    /// Adds a trait. They print in the order that they were added.
    pub fn with(mut self, letter: char, value: impl Into<Value>) -> Self {
        let value = value.into();
        self.extent = self.extent.holding(&value);
        self.traits.push((letter, value));
        self
    }

    pub fn get(&self, letter: char) -> Option<&Value> {
        self.traits.iter().find(|(own, _)| *own == letter).map(|(_, value)| value)
    }

    pub(crate) fn has_all_of(&self, other: &Self, case: Case) -> bool {
        let has =
            |(letter, value): &_| self.get(*letter).is_some_and(|own| own.equals(value, case));
        other.traits.iter().all(has)
    }

    /// A candidate as a script gets it: its owners come without their lists of items.
    pub(crate) fn completed(self: &Rc<Self>) -> Value {
        let is_owner = |(letter, _): &(char, _)| self.holds_owner(*letter);
        if self.traits.iter().any(is_owner) { self.trimmed(false) } else { self.clone().into() }
    }

    /// The trait that a script gets of a candidate.
    pub(crate) fn completed_trait(&self, letter: char) -> Value {
        match self.get(letter) {
            Some(Value::Descriptor(owner)) if self.holds_owner(letter) => owner.trimmed(true),
            other => other.cloned().unwrap_or_default(),
        }
    }

    fn holds_owner(&self, letter: char) -> bool {
        matches!(self.kind.trait_named(letter), Some((.., Holds::Owner(_))))
    }

    fn trimmed(&self, is_owner: bool) -> Value {
        let is_list = |letter| matches!(self.kind.trait_named(letter), Some((.., Holds::Many(_))));
        let kept = self.traits.iter().filter(|(letter, _)| !(is_owner && is_list(*letter)));
        kept.fold(Self::new(self.kind), |it, &(letter, _)| {
            it.with(letter, self.completed_trait(letter))
        })
        .into()
    }
}

impl fmt::Display for Descriptor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}", self.kind.name())?;
        self.traits.iter().try_for_each(|(letter, value)| write!(f, " {letter}:{value:#}"))?;
        f.write_str("]")
    }
}

impl Context<'_> {
    /// `[kind parts]`
    pub fn descriptor(&self, kind: Kind, parts: &[Part<'_>]) -> Value {
        let mut made = Descriptor::new(kind);
        for part in parts {
            match *part {
                Part::Is(letter, ref value) => match stored(kind, letter, value) {
                    Ok(value) => made = made.with(letter, value),
                    Err(failure) => return self.flag(failure),
                },
                Part::Unify(letter, variable) | Part::UnifyAll(letter, variable) => {
                    let takes_all = matches!(part, Part::UnifyAll(..));
                    let variable = variable.binding();
                    made.unifications.push(Unification { letter, variable, takes_all });
                }
            }
        }
        self.bounded(made.into())
    }

    /// `value!`
    pub fn perfect(&self, value: &Value) -> Value {
        match value {
            Value::Descriptor(plain) => Descriptor { is_perfect: true, ..(**plain).clone() }.into(),
            Value::Null => Value::Null,
            other => self.wrong("`!`", "a descriptor", other),
        }
    }

    /// `value.letter`
    pub fn trait_of(&self, value: &Value, letter: char) -> Value {
        match value {
            Value::Descriptor(descriptor) => descriptor.get(letter).cloned().unwrap_or_default(),
            Value::Null => Value::Undefined,
            other => self.wrong(&format!("`.{letter}`"), "a descriptor", other),
        }
    }
}

/// What a descriptor keeps when a script gives `value` for a trait.
fn stored(kind: Kind, letter: char, value: &Value) -> Result<Value, Failure> {
    let Some((.., holds)) = kind.trait_named(letter) else {
        return Err(Failure::error(format!("[{}] has no trait `{letter}`", kind.name())));
    };
    let is_a = |value: &Value, class| value.as_descriptor().is_some_and(|it| it.kind.is_a(class));
    let fits = match (holds, value) {
        (Holds::Boolean, _) => return Ok(value.is_true().into()),
        (Holds::Owner(kinds), Value::Text(_) | Value::Integer(_)) => {
            let letter = if value.as_text().is_some() { 't' } else { 'o' };
            return Ok(Descriptor::new(kinds[0]).with(letter, value.clone()).into());
        }
        (Holds::Text | Holds::Character, Value::Text(_)) | (Holds::Integer, Value::Integer(_)) => {
            true
        }
        (Holds::OneOf(symbols), Value::Symbol(symbol)) => symbols.contains(symbol),
        (Holds::Pair, _) => value.as_numbers::<2>().is_some(),
        (Holds::Rectangle, _) => value.as_numbers::<4>().is_some(),
        (Holds::One(class), _) => is_a(value, class),
        (Holds::Owner(classes), _) => classes.iter().any(|&class| is_a(value, class)),
        (Holds::Many(class), Value::List(items)) => items.iter().all(|item| is_a(item, class)),
        _ => false,
    };
    if fits {
        return Ok(value.clone());
    }
    let (kind, expected, found) = (kind.name(), expected(holds), value.brief());
    Err(Failure::error(format!("the trait `{letter}` of [{kind}] needs {expected}, not {found}")))
}

fn expected(holds: Holds) -> String {
    match holds {
        Holds::Text | Holds::Character => "a string or a regular expression".to_owned(),
        Holds::Integer => "an integer".to_owned(),
        Holds::Boolean => "true or false".to_owned(),
        Holds::OneOf(symbols) => {
            format!("one of {}", Vec::from_iter(symbols.iter().map(|it| it.name())).join(", "))
        }
        Holds::Pair => "a list of two integers".to_owned(),
        Holds::Rectangle => "a list of four integers".to_owned(),
        Holds::One(kind) => format!("a [{}]", kind.name()),
        Holds::Owner(kinds) => {
            let kinds = kinds.iter().map(|kind| format!("a [{}], ", kind.name()));
            String::from_iter(kinds) + "a title or a rank"
        }
        Holds::Many(kind) => format!("a list of [{}] descriptors", kind.name()),
    }
}
