//! Functions of numbers.

use reenact_core::Result;

use super::{Options, take};
use crate::{Context, Value, number};

/// Applies `function` to a number, or to each number of a list.
fn map(cx: &Context, value: &Value, function: &dyn Fn(f64) -> f64) -> Result<Value> {
    match value {
        Value::Number(number) => Ok(function(*number).into()),
        _ if value.is_sequence() => cx.nested(|| {
            let items = cx.items(value.clone())?;
            items.iter().map(|it| map(cx, it, function)).collect::<Result<_>>().map(Value::List)
        }),
        _ => Ok(function(cx.number(value)?).into()),
    }
}

macro_rules! functions_of_one_number {
    ($($name:ident $function:ident)*) => {$(
        pub fn $name(cx: &Context, arguments: &[Value]) -> Result<Value> {
            let [number] = take(arguments);
            map(cx, number, &f64::$function)
        }
    )*};
}

functions_of_one_number! {
    abs abs  atan atan  cos cos  exp exp  exp1 exp_m1  exp2 exp2  frac fract
    ln ln  ln1 ln_1p  log2 log2  sin sin  sqrt sqrt  tan tan  trunc trunc
}

pub fn round(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value, places] = take(arguments);
    let places = cx.number(places)?.round() as i32;
    map(cx, value, &|value| number::round(value, places))
}

pub fn round_to_nearest(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value, unit] = take(arguments);
    let unit = cx.number(unit)?;
    map(cx, value, &|value| if unit == 0.0 { value } else { (value / unit).round() * unit })
}

pub fn add_percent(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value, fraction] = take(arguments);
    cx.add(value.clone(), cx.multiply(value.clone(), fraction.clone())?).map(Value::from)
}

pub fn subtract_percent(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value, fraction] = take(arguments);
    cx.subtract(value.clone(), cx.multiply(value.clone(), fraction.clone())?).map(Value::from)
}

pub fn annuity(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [rate, periods] = take(arguments);
    let (rate, periods) = (cx.number(rate)?, cx.number(periods)?);
    Ok(if rate == 0.0 { periods } else { (1.0 - (1.0 + rate).powf(-periods)) / rate }.into())
}

pub fn compound(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [rate, periods] = take(arguments);
    Ok((1.0 + cx.number(rate)?).powf(cx.number(periods)?).into())
}

/// Sums up all the numbers in `arguments`. With none, the answer is empty.
fn summarise(cx: &Context, arguments: &[Value], summary: fn(&mut [f64]) -> f64) -> Result<Value> {
    let mut numbers = Vec::new();
    arguments.iter().try_for_each(|argument| cx.gather_numbers(argument, &mut numbers))?;
    Ok(if numbers.is_empty() { Value::EMPTY } else { summary(&mut numbers).into() })
}

pub fn sum(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.number(&summarise(cx, arguments, |numbers| numbers.iter().sum())?).map(Value::Number)
}

pub fn average(cx: &Context, arguments: &[Value]) -> Result<Value> {
    summarise(cx, arguments, |numbers| numbers.iter().sum::<f64>() / numbers.len() as f64)
}

pub fn maximum(cx: &Context, arguments: &[Value]) -> Result<Value> {
    summarise(cx, arguments, |numbers| numbers.iter().copied().fold(f64::NEG_INFINITY, f64::max))
}

pub fn minimum(cx: &Context, arguments: &[Value]) -> Result<Value> {
    summarise(cx, arguments, |numbers| numbers.iter().copied().fold(f64::INFINITY, f64::min))
}

pub fn median(cx: &Context, arguments: &[Value]) -> Result<Value> {
    summarise(cx, arguments, |numbers| {
        numbers.sort_by(f64::total_cmp);
        numbers[(numbers.len() - 1) / 2].midpoint(numbers[numbers.len() / 2])
    })
}

pub fn random(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (one_end, other_end) = match take(arguments) {
        [limit, _] if arguments.len() < 2 => (1, cx.integer(limit)?),
        [one_end, other_end] => (cx.integer(one_end)?, cx.integer(other_end)?),
    };
    let (least, most) = (one_end.min(other_end) as i64, one_end.max(other_end) as i64);
    Ok((cx.state.random.borrow_mut().i64(least..=most) as f64).into())
}

pub fn reset_random(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [options] = take(arguments);
    cx.state.random.replace(match Options(options).get("seed") {
        Some(seed) => fastrand::Rng::with_seed(cx.number(seed)?.to_bits()),
        None => fastrand::Rng::new(),
    });
    Ok(Value::EMPTY)
}
