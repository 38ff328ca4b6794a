//! Parsed JSON that keeps what `serde_json::Value` would hide: repeated keys and non-finite
//! numbers. Both must be reported by table and row.

use crate::tables::Cell;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use std::borrow::Cow;
use std::fmt;

pub(super) enum Tree {
    Leaf(Cell),
    List(Vec<Tree>),
    Object(Vec<(String, Tree)>),
}

impl Tree {
    pub fn parse(text: &str) -> serde_json::Result<Self> {
        serde_json::from_str(text).or_else(|_| serde_json::from_str(&quote_non_finite(text)))
    }

    pub fn into_cell(self) -> Cell {
        match self {
            Self::Leaf(cell) => cell,
            Self::List(_) => Cell::other("a list"),
            Self::Object(_) => Cell::other("an object"),
        }
    }
}

/// Puts quotes around `NaN`, `Infinity` and `1e999`, which scripts write and JSON forbids.
fn quote_non_finite(text: &str) -> Cow<'_, str> {
    let mut quoted = String::new();
    let (mut copied, mut word_start, mut in_string, mut escaped) = (0, 0, false, false);
    for (at, byte) in text.bytes().enumerate() {
        if in_string {
            in_string = escaped || byte != b'"';
            escaped = !escaped && byte == b'\\';
        } else if byte.is_ascii_alphanumeric() || b"+-.".contains(&byte) {
            continue;
        } else {
            in_string = byte == b'"';
            let word = text.get(word_start..at).unwrap_or_default();
            if word.parse::<f64>().is_ok_and(|number| !number.is_finite()) {
                quoted.extend([&text[copied..word_start], "\"", word, "\""]);
                copied = at;
            }
        }
        word_start = at + 1;
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(quoted + &text[copied..]) }
}

impl<'de> Deserialize<'de> for Tree {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_any(TreeVisitor)
    }
}

struct TreeVisitor;

impl<'de> Visitor<'de> for TreeVisitor {
    type Value = Tree;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Tree, E> {
        Ok(Tree::Leaf(Cell::Empty))
    }

    fn visit_bool<E>(self, value: bool) -> Result<Tree, E> {
        Ok(Tree::Leaf(Cell::other(if value { "true" } else { "false" })))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Tree, E> {
        Ok(Tree::Leaf(Cell::Number(value as f64)))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Tree, E> {
        Ok(Tree::Leaf(Cell::Number(value as f64)))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Tree, E> {
        Ok(Tree::Leaf(Cell::Number(value)))
    }

    fn visit_str<E>(self, value: &str) -> Result<Tree, E> {
        Ok(Tree::Leaf(value.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Tree, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Tree::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Tree, A::Error> {
        std::iter::from_fn(|| object.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Tree::Object)
    }
}
