//! The sheets that Lotwise writes beside the tables: facts such as the kind, and help.

use super::{Contents, RawSheet};
use crate::tables::spelling::{heading::plain, name};
use crate::tables::{Book, Cell};

pub(crate) const ABOUT: &str = "about";
/// A plan's facts.
pub(crate) const SUMMARY: &str = "summary";
pub(crate) const ASSUMPTION: &str = "assumption";
pub(crate) const ANSWER: &str = "answer";
pub(crate) const HELP: &str = "help";
pub(crate) const HELP_HEADINGS: [&str; 5] = ["Table", "Column", "Takes", "If empty", "Meaning"];

pub(super) fn take_facts(contents: &mut Contents) {
    contents.sheets.retain(|sheet| {
        let is_named = |name: &str| sheet.form.is_spreadsheet() && plain(&sheet.name) == name;
        let facts = (is_named(ABOUT) || is_named(SUMMARY)).then(|| facts(sheet)).flatten();
        let has_help_headings =
            sheet.rows.iter().take(5).any(|row| row.cells == HELP_HEADINGS.map(Cell::from));
        let is_ours = facts.is_some() || (is_named(HELP) && has_help_headings);
        contents.facts.extend(facts);
        !is_ours
    });
}

/// `None` for a user's own sheet of that name.
fn facts(sheet: &RawSheet) -> Option<Book> {
    let mut book = Book::default().with_file(&sheet.frame.file);
    for row in &sheet.rows {
        let label = plain(&row.cell(0).text());
        let value = name::read(&row.cell(1).text()).into_owned();
        match (label.as_str(), value.rsplit_once('=')) {
            ("kind" | "version" | "name" | "status" | "cost", _) => {
                book = book.with(&label, &value)
            }
            (ASSUMPTION, _) => book.assumptions.push(value),
            (ANSWER, Some((topic, answer))) => book.answers.push((topic.into(), answer.into())),
            _ => {}
        }
    }
    (!book.fact("kind").is_empty() && !book.fact("version").is_empty()).then_some(book)
}
