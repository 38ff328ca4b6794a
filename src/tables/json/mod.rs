//! The JSON form of instances and plans.

mod read;
mod tree;
mod write;

pub(crate) use read::{count_rows, looks_like_json, read};
pub(crate) use write::write;
