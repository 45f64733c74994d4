//! Putting chunks in another order.

use std::cmp::Ordering;

use reenact_core::Result;

use super::{Options, take};
use crate::chunk::{Splitter, View};
use crate::search::folded;
use crate::value::Text;
use crate::{Context, Value};

/// What a chunk is sorted by. The keys of one sort differ in kind only where some are lists.
enum Key {
    Number(f64),
    Text(Text),
    List(Vec<Key>),
}

impl Key {
    fn of(cx: &Context, value: &Value, order: &str, case_sensitive: bool) -> Result<Self> {
        Ok(match (cx.resolved(value)?, order) {
            (Value::List(list), _) => {
                let parts = list.iter().map(|part| Self::of(cx, part, order, case_sensitive));
                Self::List(cx.nested(|| parts.collect())?)
            }
            (value, "numeric") => Self::Number(cx.number(&value)? + 0.0),
            (value, "chronologic") => Self::Number(cx.date(&value)?.seconds),
            (value, _) if case_sensitive => Self::Text(cx.text(&value)?),
            (value, _) => Self::Text(folded(&cx.text(&value)?).into()),
        })
    }

    fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            (Self::Text(a), Self::Text(b)) => str::cmp(a, b),
            (Self::List(a), Self::List(b)) => {
                let first_difference =
                    a.iter().zip(b).map(|(a, b)| a.compare(b)).find(|it| it.is_ne());
                first_difference.unwrap_or(a.len().cmp(&b.len()))
            }
            (Self::List(_), _) => Ordering::Greater,
            _ => Ordering::Less,
        }
    }
}

/// Rebuilds the first argument from its chunks, once `arrange` has reordered them.
fn rearrange(
    cx: &Context,
    arguments: &[Value],
    arrange: &dyn Fn(Vec<Value>, Options) -> Result<Vec<Value>>,
) -> Result<Value> {
    let [source, options] = take(arguments);
    let view = cx.view(&Options(options).chunks(cx)?, source.clone())?;
    cx.room_for(view.count())?;
    let arranged = view.assemble(cx, arrange(view.iter().collect(), Options(options))?)?;
    match &view {
        // A final line end belongs to no line, and stays where it is.
        View::Text(text, lines @ Splitter::Lines(_)) => {
            let end = lines.run(text, 0..usize::MAX).map_or(0, |all| all.end);
            cx.concat(&[arranged, text[end..].into()])
        }
        _ => Ok(arranged),
    }
}

pub fn sort_chunks(cx: &Context, arguments: &[Value]) -> Result<Value> {
    rearrange(cx, arguments, &|chunks, options| {
        let order = options.get("order").map_or(Ok(Text::EMPTY), |order| cx.text(order))?;
        let case_sensitive = options.comparer(cx)?.case_sensitive;
        let given = options.get("keys").map(|keys| cx.items(keys.clone())).transpose()?;
        let keyed = chunks.into_iter().enumerate().map(|(index, chunk)| {
            let key = given.as_ref().and_then(|keys| keys.get(index)).unwrap_or(&chunk);
            Ok((Key::of(cx, key, &order, case_sensitive)?, chunk))
        });
        let mut keyed = keyed.collect::<Result<Vec<_>>>()?;
        let descends = options.is_on(cx, "descending")?;
        keyed.sort_by(|(a, _), (b, _)| if descends { b.compare(a) } else { a.compare(b) });
        Ok(keyed.into_iter().map(|(_, chunk)| chunk).collect())
    })
}

pub fn reverse_chunks(cx: &Context, arguments: &[Value]) -> Result<Value> {
    rearrange(cx, arguments, &|chunks, _| Ok(chunks.into_iter().rev().collect()))
}

pub fn shuffle_chunks(cx: &Context, arguments: &[Value]) -> Result<Value> {
    rearrange(cx, arguments, &|mut chunks, _| {
        cx.state.random.borrow_mut().shuffle(&mut chunks);
        Ok(chunks)
    })
}
