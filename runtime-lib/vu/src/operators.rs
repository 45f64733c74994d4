//! The operators, and the values that loops run over. Each has a short way for integers.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::context::VALUE_BYTES;
use crate::text::{Delimiter, Text};
use crate::{Context, Result, Value, boolean, int};

/// A part of a text that embeds variables.
pub enum Piece<'a> {
    Text(&'a str),
    Variable(&'a str, &'a Value),
}

/// The limit and the step of a `for` loop.
#[derive(Clone, Copy)]
pub struct Count {
    limit: i16,
    step: i16,
}

/// The elements of a list, each as a value of its own.
pub struct Elements {
    list: Value,
    next: usize,
}

macro_rules! arithmetic {
    ($($method:ident $sign:literal $checked:expr;)*) => {$(
        #[inline]
        pub fn $method(&self, left: &Value, right: &Value) -> Value {
            if let (Value::Integer(left), Value::Integer(right)) = (left, right)
                && let Some(result) = $checked(*left, *right)
            {
                return int(result);
            }
            self.no_result(left, $sign, right)
        }
    )*};
}

macro_rules! comparisons {
    ($($method:ident $sign:literal $holds:ident;)*) => {$(
        #[inline]
        pub fn $method(&self, left: &Value, right: &Value) -> Value {
            match (left, right) {
                (Value::Integer(left), Value::Integer(right)) => boolean(left.cmp(right).$holds()),
                _ => self.compare(left, $sign, right, Ordering::$holds),
            }
        }
    )*};
}

impl Context<'_> {
    arithmetic! {
        subtract "-" i16::checked_sub;
        multiply "*" i16::checked_mul;
        divide "/" i16::checked_div;
        modulo "mod" |left: i16, right| (right != 0).then(|| left.wrapping_rem(right));
    }

    comparisons! {
        less "<" is_lt;
        greater ">" is_gt;
        at_most "<=" is_le;
        at_least ">=" is_ge;
    }

    #[inline]
    pub fn add(&self, left: &Value, right: &Value) -> Value {
        if let (Value::Integer(left), Value::Integer(right)) = (left, right)
            && let Some(sum) = left.checked_add(*right)
        {
            return int(sum);
        }
        let mut joined = left.clone();
        self.append(&mut joined, right);
        joined
    }

    /// `variable := variable + right`, which copies no text or list.
    #[inline]
    pub fn add_to(&self, variable: &mut Value, right: &Value) {
        if let (Value::Integer(left), Value::Integer(right)) = (&mut *variable, right)
            && let Some(sum) = left.checked_add(*right)
        {
            return *left = sum;
        }
        self.append(variable, right);
    }

    /// `variable := variable + { item }`, which makes no list of one.
    #[inline]
    pub fn push(&self, variable: &mut Value, item: Value) {
        match variable {
            Value::List(list) if list.extent().holding(&item).is_within_limits() => {
                Rc::make_mut(list).push(item);
            }
            _ => self.append(variable, &self.list(&[&item])),
        }
    }

    fn append(&self, left: &mut Value, right: &Value) {
        let fits = left.extent().bytes + right.extent().bytes <= VALUE_BYTES;
        match (&mut *left, right) {
            _ if !fits => *left = self.too_large(),
            (Value::Text(text), Value::Text(more)) => text.append(more),
            (Value::List(list), Value::List(more)) => Rc::make_mut(list).append(more),
            _ => *left = self.no_result(left, "+", right),
        }
    }

    #[inline]
    pub fn negate(&self, value: &Value) -> Value {
        match value {
            Value::Integer(i16::MIN) => self.out_of_range("-(-32768)"),
            Value::Integer(number) => int(-number),
            other => self.wrong("`-`", "an integer", other),
        }
    }

    /// `+value`
    pub fn plus(&self, value: &Value) -> Value {
        value.as_integer().map_or_else(|| self.wrong("`+`", "an integer", value), int)
    }

    /// Flags a number that no integer holds.
    #[cold]
    pub fn out_of_range(&self, number: &str) -> Value {
        self.error(format!("{number} is out of range: integers run from -32768 to 32767"))
    }

    #[cold]
    fn no_result(&self, left: &Value, sign: &str, right: &Value) -> Value {
        let expected = match (left, sign, right) {
            (Value::Integer(_), _, Value::Integer(0)) => {
                return self.error(format!("{left} {sign} 0 divides by zero"));
            }
            (Value::Integer(_), _, Value::Integer(_)) => {
                return self.out_of_range(&format!("{left} {sign} {right}"));
            }
            (_, "+", _) => "two integers, two strings or two lists",
            _ => "two integers",
        };
        self.wrong_pair(left, sign, right, expected)
    }

    fn wrong_pair(&self, left: &Value, sign: &str, right: &Value, expected: &str) -> Value {
        self.error(format!("`{sign}` needs {expected}, not {} and {}", left.brief(), right.brief()))
    }

    #[inline]
    pub fn equal(&self, left: &Value, right: &Value) -> Value {
        self.are_equal(left, right).map_or(Value::Undefined, boolean)
    }

    #[inline]
    pub fn unequal(&self, left: &Value, right: &Value) -> Value {
        self.are_equal(left, right).map_or(Value::Undefined, |equal| boolean(!equal))
    }

    #[inline]
    pub(crate) fn are_equal(&self, left: &Value, right: &Value) -> Option<bool> {
        match (left, right) {
            (Value::Integer(left), Value::Integer(right)) => Some(left == right),
            (Value::Undefined, _) | (_, Value::Undefined) => None,
            _ => Some(left.equals(right, self.case())),
        }
    }

    fn compare(
        &self,
        left: &Value,
        sign: &str,
        right: &Value,
        holds: fn(Ordering) -> bool,
    ) -> Value {
        match (left, right) {
            (Value::Undefined, _) | (_, Value::Undefined) => Value::Undefined,
            (Value::Text(left), Value::Text(right)) => {
                boolean(holds(self.case().order(&left.plain(), &right.plain())))
            }
            _ => self.wrong_pair(left, sign, right, "two integers or two strings"),
        }
    }

    /// `left ~= right`
    pub fn fits(&self, left: &Value, right: &Value) -> Value {
        boolean(match (left, right) {
            (Value::Undefined, _) | (_, Value::Undefined) => return Value::Undefined,
            (Value::Text(text), Value::Text(pattern)) if pattern.is_pattern() => {
                match self.actor.patterns.compile(pattern) {
                    Ok(regex) => regex.is_match(&text.plain()),
                    Err(message) => return self.error(message),
                }
            }
            (Value::Descriptor(left), Value::Descriptor(right)) => {
                left.kind.is_a(right.kind) && left.has_all_of(right, self.case())
            }
            (Value::Text(_), Value::Text(_))
            | (Value::Null | Value::Descriptor(_), Value::Null | Value::Descriptor(_)) => {
                left.equals(right, self.case())
            }
            _ => return self.wrong_pair(left, "~=", right, "two strings or two descriptors"),
        })
    }

    pub fn card(&self, value: &Value) -> Value {
        let count = match value {
            Value::List(items) => items.len(),
            Value::Text(text) => text.count(),
            other => return self.wrong("`card`", "a list or a string", other),
        };
        i16::try_from(count).map_or_else(|_| self.out_of_range(&format!("the count {count}")), int)
    }

    /// `whole[position]`
    #[inline]
    pub fn element(&self, whole: &Value, position: &Value) -> Value {
        let index =
            position.as_integer().map(|at| usize::try_from(at).unwrap_or(0).wrapping_sub(1));
        match (whole, index) {
            (Value::List(items), Some(index)) => items.get(index).cloned().unwrap_or_default(),
            (Value::Text(text), Some(index)) => {
                text.character(index).map(Value::Text).unwrap_or_default()
            }
            (Value::List(_) | Value::Text(_), None) => {
                self.wrong("a subscript", "an integer", position)
            }
            _ => self.wrong("a subscript", "a list or a string before it", whole),
        }
    }

    /// `{ items }`
    pub fn list(&self, items: &[&Value]) -> Value {
        self.bounded(items.iter().copied().cloned().collect())
    }

    /// A very long list, whose pieces are compiled apart.
    pub fn long_list(&self, pieces: &[&dyn Fn() -> Result<Value>]) -> Result<Value> {
        let mut items = Vec::new();
        pieces.iter().try_for_each(|piece| piece().map(|more| items.extend(more.elements())))?;
        Ok(self.bounded(items.into_iter().collect()))
    }

    /// A text with variables in it.
    pub fn embed(&self, delimiter: Delimiter, pieces: &[Piece<'_>]) -> Value {
        let mut made = String::new();
        for piece in pieces {
            match piece {
                Piece::Text(text) => made.push_str(text),
                Piece::Variable(_, Value::Text(text)) => made.push_str(&text.within(delimiter)),
                Piece::Variable(_, Value::Integer(number)) => made.push_str(&number.to_string()),
                Piece::Variable(name, other) => {
                    let found = other.brief();
                    self.frame.warn(&format!("{{{name}}} embeds nothing: it holds {found}"));
                }
            }
            if made.len() > VALUE_BYTES {
                return self.too_large();
            }
        }
        Value::Text(Text::new(delimiter, made))
    }

    /// The head of a `for` loop: gives the variable's first value and the count, unless it flags an
    /// error.
    pub fn count(&self, start: &Value, limit: &Value, step: &Value) -> Option<(Value, Count)> {
        if let [Some(start), Some(limit), Some(step)] = [start, limit, step].map(Value::as_integer)
        {
            return Some((int(start), Count { limit, step }));
        }
        let unfit = [start, limit, step].into_iter().find(|it| it.as_integer().is_none())?;
        self.wrong("`for`", "integers", unfit);
        None
    }

    /// Adds the step to a loop's variable. Gives false where the loop ends instead.
    #[inline]
    pub fn advance(&self, variable: &mut Value, count: Count) -> bool {
        let Value::Integer(number) = variable else {
            self.wrong("`for`", "an integer in its variable", variable);
            return false;
        };
        number.checked_add(count.step).map(|next| *number = next).is_some()
    }
}

impl Count {
    /// Whether the loop's body runs with this value.
    #[inline]
    pub fn includes(self, variable: &Value) -> bool {
        let within = |at| if self.step < 0 { at >= self.limit } else { at <= self.limit };
        variable.as_integer().is_some_and(within)
    }
}

impl Value {
    /// What `for each` runs over: nothing, unless this is a list.
    pub fn elements(&self) -> Elements {
        Elements { list: self.clone(), next: 0 }
    }
}

impl Iterator for Elements {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        self.next += 1;
        self.list.as_list()?.get(self.next - 1).cloned()
    }
}
