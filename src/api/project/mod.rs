//! Opening a stored project, and making a file or a link of one.
#![allow(missing_docs, reason = "for the binaries; the names say what these are")]

mod freezes;
pub mod link;
mod opening;
mod results;
mod sharing;

pub use opening::{is_project_file, load, read_file};

/// A project's JSON as a file: compressed if it would be too large to open again.
pub fn file_of(json: Vec<u8>) -> Vec<u8> {
    if json.len() > crate::InputFile::MAX_BYTES { link::compress(&json) } else { json }
}
