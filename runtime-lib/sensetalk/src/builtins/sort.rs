//! Putting chunks in another order.

use reenact_core::Result;

use super::{Options, take};
use crate::chunk::{Splitter, View};
use crate::search::folded;
use crate::value::Text;
use crate::{Context, Value};

/// What the chunks are sorted by, as bytes that are in the same order. No key starts with another.
struct Keys {
    bytes: Vec<u8>,
    /// Where each key starts, and then where the last ends.
    bounds: Vec<usize>,
}

impl Keys {
    const END: u8 = 0;
    const SINGLE: u8 = 1;
    const LIST: u8 = 2;

    fn write(
        &mut self,
        cx: &Context,
        value: &Value,
        order: &str,
        case_sensitive: bool,
    ) -> Result<()> {
        match (value, order) {
            (Value::Reference(_) | Value::Unassigned, _) => {
                self.write(cx, &cx.resolved(value)?, order, case_sensitive)?;
            }
            (Value::List(list), _) => {
                self.bytes.push(Self::LIST);
                cx.nested(|| {
                    list.iter().try_for_each(|it| self.write(cx, it, order, case_sensitive))
                })?;
                self.bytes.push(Self::END);
            }
            (_, "numeric") => self.write_number(cx.number(value)?),
            (_, "chronologic") => self.write_number(cx.date(value)?.seconds),
            _ if case_sensitive => self.write_text(cx.text(value)?.bytes()),
            (Value::Text(text), _) if text.is_ascii() => {
                self.write_text(text.bytes().map(|byte| byte.to_ascii_lowercase()));
            }
            _ => self.write_text(folded(&cx.text(value)?).bytes()),
        }
        Ok(())
    }

    fn write_number(&mut self, number: f64) {
        // Adding zero drops the sign of a negative zero.
        let bits = (number + 0.0).to_bits();
        self.bytes.push(Self::SINGLE);
        self.bytes.extend((if bits >> 63 == 1 { !bits } else { bits | 1 << 63 }).to_be_bytes());
    }

    fn write_text(&mut self, text: impl Iterator<Item = u8>) {
        self.bytes.push(Self::SINGLE);
        // UTF-8 has no byte 255, so this makes room for the end below every character.
        self.bytes.extend(text.map(|byte| byte + 1));
        self.bytes.push(Self::END);
    }

    fn get(&self, position: usize) -> &[u8] {
        &self.bytes[self.bounds[position]..self.bounds[position + 1]]
    }

    /// How many bytes at the start all the keys share.
    fn common_start(&self) -> usize {
        let mut keys = (0..self.bounds.len() - 1).map(|position| self.get(position));
        let first = keys.next().unwrap_or_default();
        keys.fold(first.len(), |len, key| match key.starts_with(&first[..len]) {
            true => len,
            false => first.iter().zip(key).take_while(|(a, b)| a == b).count(),
        })
    }

    /// Sorts by eight bytes at a time, which spares each comparison a trip to the keys' memory.
    /// Equal keys stay in their order.
    fn sorted_positions(&self, descends: bool) -> impl Iterator<Item = usize> {
        let mut entries: Vec<_> =
            (0..self.bounds.len() - 1).map(|position| (0, position)).collect();
        let mut unsorted = vec![(0..entries.len(), self.common_start())];
        while let Some((span, offset)) = unsorted.pop() {
            let (mut start, entries) = (span.start, &mut entries[span]);
            for (word, position) in entries.iter_mut() {
                let rest = &self.get(*position)[offset..];
                let padded = || std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0));
                let bytes = rest.first_chunk().copied().unwrap_or_else(padded);
                *word =
                    if descends { !u64::from_be_bytes(bytes) } else { u64::from_be_bytes(bytes) };
            }
            entries.sort_unstable_by_key(|&(word, position)| {
                u128::from(word) << 64 | position as u128
            });
            for tied in entries.chunk_by(|a, b| a.0 == b.0) {
                if tied.len() > 1 && self.get(tied[0].1).len() > offset + 8 {
                    unsorted.push((start..start + tied.len(), offset + 8));
                }
                start += tied.len();
            }
        }
        entries.into_iter().map(|(_, position)| position)
    }
}

type Arrange<'a> = dyn Fn(Vec<Value>, Options) -> Result<Vec<Value>> + 'a;

/// Rebuilds the first argument from its chunks, once `arrange` has reordered them.
fn rearrange(cx: &Context, arguments: &[Value], arrange: &Arrange) -> Result<Value> {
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
    rearrange(cx, arguments, &|mut chunks, options| {
        let order = options.get("order").map_or(Ok(Text::EMPTY), |order| cx.text(order))?;
        let case_sensitive = options.comparer(cx)?.case_sensitive;
        let given = options.get("keys").map(|keys| cx.items(keys.clone())).transpose()?;
        let mut keys = Keys { bytes: Vec::new(), bounds: vec![0] };
        for (index, chunk) in chunks.iter().enumerate() {
            let key = given.as_ref().and_then(|keys| keys.get(index)).unwrap_or(chunk);
            keys.write(cx, key, &order, case_sensitive)?;
            keys.bounds.push(keys.bytes.len());
        }
        let positions = keys.sorted_positions(options.is_on(cx, "descending")?);
        Ok(positions.map(|position| std::mem::take(&mut chunks[position])).collect())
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
