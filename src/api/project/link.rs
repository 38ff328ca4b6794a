//! A project inside an address: JSON, compressed with zlib, in base64url. The checksum of zlib
//! shows a link that was cut off or altered.

use crate::Error;
use crate::protocol::project::Project;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::write::ZlibEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};
use std::io::Write;

/// In characters. Every current browser takes addresses of this length.
const LONGEST: usize = 64_000;
const MOST_UNPACKED_BYTES: usize = 64 << 20;

/// `None` if it would be too long.
pub fn encode(project: &Project) -> Option<String> {
    let json = serde_json::to_vec(project).ok().filter(|json| json.len() <= 100 * LONGEST)?;
    Some(URL_SAFE_NO_PAD.encode(compress(&json))).filter(|text| text.len() <= LONGEST)
}

/// The project as JSON.
pub fn decode(text: &str) -> Result<Vec<u8>, Error> {
    let json =
        URL_SAFE_NO_PAD.decode(text).ok().and_then(|bytes| expand(&bytes, MOST_UNPACKED_BYTES));
    let damaged = "This link was cut off or altered, so it cannot be opened. Ask the sender for it again, or for the project file. Your saved projects are untouched.";
    json.ok_or_else(|| Error::Usage(damaged.to_owned()))
}

pub(super) fn compress(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap_or_default()
}

/// `None` unless the bytes are one whole stream of at most this size.
pub(super) fn expand(bytes: &[u8], most: usize) -> Option<Vec<u8>> {
    let (mut stream, mut expanded) = (Decompress::new(true), Vec::new());
    while expanded.len() <= most {
        let before = (stream.total_in(), stream.total_out());
        expanded.reserve(1 << 20);
        match stream
            .decompress_vec(&bytes[before.0 as usize..], &mut expanded, FlushDecompress::None)
            .ok()?
        {
            Status::StreamEnd => {
                return (stream.total_in() == bytes.len() as u64).then_some(expanded);
            }
            _ if before == (stream.total_in(), stream.total_out()) => break,
            _ => {}
        }
    }
    None
}
