//! Unpacks the worker. The site holds it compressed with LZMA, which is a quarter smaller than
//! the gzip of most static hosts, and which browsers cannot read by themselves.

use lzma_rust2::LzmaReader;
use std::io::Read;
use wasm_bindgen::prelude::*;

const MOST_KILOBYTES: u32 = 1 << 17;

fn main() {}

/// Called by `www/worker-loader.js`.
///
/// # Errors
/// If the bytes are no whole LZMA file.
#[wasm_bindgen]
pub fn unpack(packed: &[u8]) -> Result<Vec<u8>, JsError> {
    let mut bytes = Vec::with_capacity(4 * packed.len());
    LzmaReader::new_mem_limit(packed, MOST_KILOBYTES, None)?.read_to_end(&mut bytes)?;
    Ok(bytes)
}
