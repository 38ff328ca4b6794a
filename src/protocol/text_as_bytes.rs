//! Long texts travel as bytes, which are copied at once where a text is converted letter by letter.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serializer};
use serde_bytes::{ByteBuf, Bytes};

fn text_of<E: Error>(bytes: ByteBuf) -> Result<String, E> {
    String::from_utf8(bytes.into_vec()).map_err(|_| E::custom("a text is damaged"))
}

pub mod one {
    use super::*;

    pub fn serialize<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(text.as_bytes())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
        text_of(ByteBuf::deserialize(deserializer)?)
    }
}

pub mod each {
    use super::*;

    pub fn serialize<S: Serializer>(texts: &[String], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(texts.iter().map(|text| Bytes::new(text.as_bytes())))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
        Vec::<ByteBuf>::deserialize(from)?.into_iter().map(text_of).collect()
    }
}
