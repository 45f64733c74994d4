//! Rust's values to and from the form that crosses to a script.

use reenact_core::Datum;
use serde::de::value::{Error, MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, IntoDeserializer, Visitor};
use serde::{Deserializer, Serialize};
use serde_json::Value as Json;

pub(super) fn read<T: DeserializeOwned>(datum: Datum) -> Result<T, Error> {
    T::deserialize(Reader(datum))
}

pub(super) fn datum(value: impl Serialize) -> Result<Datum, String> {
    fn convert(json: Json) -> Datum {
        const LARGEST_EXACT: f64 = 9_007_199_254_740_991.0;
        match json {
            Json::Null => Datum::Empty,
            Json::Bool(truth) => Datum::Logical(truth),
            // An integer that a float would round, such as an id, keeps its digits as text.
            Json::Number(number) => match number.as_f64() {
                Some(float) if number.is_f64() || float.abs() <= LARGEST_EXACT => {
                    Datum::Number(float)
                }
                _ => Datum::Text(number.to_string()),
            },
            Json::String(text) => Datum::Text(text),
            Json::Array(items) => Datum::List(items.into_iter().map(convert).collect()),
            Json::Object(entries) => {
                Datum::Record(entries.into_iter().map(|(key, it)| (key, convert(it))).collect())
            }
        }
    }
    serde_json::to_value(value).map(convert).map_err(|error| error.to_string())
}

/// Reads a datum as the type that is asked for, as loosely as the script itself would.
struct Reader(Datum);

impl IntoDeserializer<'_> for Reader {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! forward {
    ($target:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0 {
            Datum::Empty => visitor.visit_unit(),
            Datum::Logical(truth) => visitor.visit_bool(truth),
            Datum::Number(number) if number as i64 as f64 == number => {
                visitor.visit_i64(number as i64)
            }
            Datum::Number(number) => visitor.visit_f64(number),
            Datum::Text(text) => visitor.visit_string(text),
            Datum::List(items) => {
                SeqDeserializer::new(items.into_iter().map(Reader)).deserialize_any(visitor)
            }
            Datum::Record(entries) => record(entries).deserialize_any(visitor),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let text = if let Datum::Text(text) = &self.0 { text.trim() } else { "" };
        match (text.parse(), text.parse()) {
            (Ok(whole), _) => visitor.visit_u64(whole),
            (_, Ok(number)) => Self(Datum::Number(number)).deserialize_any(visitor),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let text =
            if let Datum::Text(text) = &self.0 { text.to_lowercase() } else { String::new() };
        match &*text {
            "true" | "yes" | "on" | "1" => visitor.visit_bool(true),
            "false" | "no" | "off" | "0" => visitor.visit_bool(false),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0 {
            Datum::Empty => visitor.visit_str(""),
            Datum::Logical(truth) => visitor.visit_string(truth.to_string()),
            Datum::Number(number) => visitor.visit_string(number.to_string()),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.0 == Datum::Empty { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.0 == Datum::Empty { Self(Datum::List(Vec::new())) } else { self }
            .deserialize_any(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    /// A script's keys ignore case.
    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if let Datum::Record(entries) = &mut self.0 {
            for (key, _) in entries {
                let field = fields.iter().find(|field| field.eq_ignore_ascii_case(key));
                field.inspect(|field| *key = (**field).to_owned());
            }
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.0 {
            Datum::Text(variant) => visitor.visit_enum(variant.into_deserializer()),
            Datum::Record(entries) => {
                visitor.visit_enum(MapAccessDeserializer::new(record(entries)))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    forward! {
        deserialize_f64: deserialize_f32 deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
        deserialize_i128 deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    forward! { deserialize_string: deserialize_str deserialize_char deserialize_identifier }

    serde::forward_to_deserialize_any! { bytes byte_buf unit unit_struct tuple tuple_struct map ignored_any }
}

fn record<'de>(
    entries: Vec<(String, Datum)>,
) -> MapDeserializer<'de, impl Iterator<Item = (Reader, Reader)>, Error> {
    MapDeserializer::new(
        entries.into_iter().map(|(key, value)| (Reader(Datum::Text(key)), Reader(value))),
    )
}
