//! Functions of text.

use reenact_core::Result;

use super::take;
use crate::chunk::Splitter;
use crate::exception::Fault;
use crate::search::folded;
use crate::value::Text;
use crate::{Context, Value};

fn first_text(cx: &Context, arguments: &[Value]) -> Result<Text> {
    let [text] = take(arguments);
    cx.text(text)
}

pub fn length(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(match arguments {
        [Value::Text(text)] => Splitter::Characters.count(text),
        _ => Splitter::Characters.count(&first_text(cx, arguments)?),
    }
    .into())
}

pub fn lowercase(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(first_text(cx, arguments)?.to_lowercase().into())
}

pub fn uppercase(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(first_text(cx, arguments)?.to_uppercase().into())
}

pub fn capitalized(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let mut capitalized = String::new();
    for word in first_text(cx, arguments)?.split_inclusive(char::is_whitespace) {
        let first_letter = word.char_indices().find(|(_, c)| c.is_alphanumeric());
        let (head, tail) = word.split_at(first_letter.map_or(0, |(at, c)| at + c.len_utf8()));
        capitalized.extend([head.to_uppercase(), tail.to_lowercase()]);
    }
    Ok(capitalized.into())
}

pub fn char_to_num(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(f64::from(first_text(cx, arguments)?.chars().next().map_or(0, u32::from)).into())
}

pub fn num_to_char(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [code] = take(arguments);
    match u32::try_from(cx.integer(code)?).ok().and_then(char::from_u32) {
        Some(character) => Ok(Text::from(character).into()),
        None => Err(cx.wrong_kind(Fault::InvalidNumber, "the code of a character", code)),
    }
}

pub fn text_difference(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [one, other] = take(arguments);
    let (one, other) = (cx.text(one)?, cx.text(other)?);
    Ok(match cx.comparing().case_sensitive {
        true => strsim::levenshtein(&one, &other),
        false => strsim::levenshtein(&folded(&one), &folded(&other)),
    }
    .into())
}

/// Calls `strip` with the text, and a test for white space or the characters that the script gave.
fn trimmed(
    cx: &Context,
    arguments: &[Value],
    strip: fn(&str, &dyn Fn(char) -> bool) -> Value,
) -> Result<Value> {
    let text = first_text(cx, arguments)?;
    Ok(match arguments.get(1).map(|unwanted| cx.word_delimiters(unwanted)).transpose()? {
        Some(unwanted) => strip(&text, &|character| unwanted.contains(character)),
        None => strip(&text, &char::is_whitespace),
    })
}

pub fn trim(cx: &Context, arguments: &[Value]) -> Result<Value> {
    trimmed(cx, arguments, |text, is_unwanted| text.trim_matches(is_unwanted).into())
}

pub fn trim_start(cx: &Context, arguments: &[Value]) -> Result<Value> {
    trimmed(cx, arguments, |text, is_unwanted| text.trim_start_matches(is_unwanted).into())
}

pub fn trim_end(cx: &Context, arguments: &[Value]) -> Result<Value> {
    trimmed(cx, arguments, |text, is_unwanted| text.trim_end_matches(is_unwanted).into())
}

pub fn trim_all(cx: &Context, arguments: &[Value]) -> Result<Value> {
    trimmed(cx, arguments, |text, is_unwanted| text.replace(is_unwanted, "").into())
}
