//! Public benchmark formats.

pub(super) mod parallel_lines;
pub(super) mod pigments;

use crate::factory::numbers::Numbers;
use crate::tables::files::TextFile;
use crate::tables::{Book, InputError};

/// Reads a file whose first lines are whole numbers between spaces, so many in each.
fn read_if_begins_with(
    file: TextFile,
    counts: &[usize],
    read: fn(&mut Numbers) -> Result<Book, InputError>,
) -> Option<Result<Book, Vec<InputError>>> {
    let mut lines = file.text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    let is_head = |&count: &usize| {
        let words: Vec<&str> = lines.next().unwrap_or_default().split_whitespace().collect();
        (words.len() == count || (count == usize::MAX && words.len() > 1))
            && words.iter().all(|word| word.parse::<f64>().is_ok())
    };
    counts.iter().all(is_head).then(|| {
        read(&mut Numbers::of(&file))
            .map(|book| book.with_file(file.name))
            .map_err(|error| vec![error])
    })
}
