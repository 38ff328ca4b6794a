//! The kinds of problem, as the library describes them.

use crate::protocol::kinds::{KINDS_JSON, KindInfo};
use std::sync::LazyLock;

/// The browser parses them, so that the page carries no parser of JSON.
pub static KINDS: LazyLock<Vec<KindInfo>> = LazyLock::new(|| {
    let parsed = js_sys::JSON::parse(KINDS_JSON).unwrap_or_default();
    serde_wasm_bindgen::from_value(parsed).unwrap_or_default()
});

pub fn named(name: &str) -> Option<&'static KindInfo> {
    KINDS.iter().find(|kind| kind.name == name)
}
