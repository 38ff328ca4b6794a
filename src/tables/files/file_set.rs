//! Benchmark formats in which several files make one instance.

use super::{InputFile, base_name};
use crate::tables::{Book, InputError};

#[derive(Clone, Copy)]
pub(crate) struct FileSet {
    /// `None` if the files are not in this format.
    pub read: fn(&[TextFile]) -> Option<Result<Book, InputError>>,
    /// A file's name, and the path from its folder to one that it shares with other instances.
    pub companions: &'static [(&'static str, &'static str)],
}

/// Its text is empty unless it is UTF-8.
pub(crate) struct TextFile<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl<'a> TextFile<'a> {
    pub(super) fn of(file: &'a InputFile) -> Self {
        Self {
            name: &file.name,
            text: str::from_utf8(&file.bytes).unwrap_or("").trim_start_matches('\u{FEFF}'),
        }
    }

    pub fn is_named(&self, name: &str) -> bool {
        base_name(self.name).eq_ignore_ascii_case(name)
    }
}
