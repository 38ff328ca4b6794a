use super::read::Reading;
use crate::Error;
use crate::factory::goals::are_shortfalls_allowed;
use crate::kind::room::OVERFULL_START;
use crate::kind::{AnyInstance, Entry};
use crate::protocol::rules::Rules;
use crate::tables::import::{KEEP, Sheets};
use crate::tables::{Book, Findings, TableSchema, Tables, json, write};
use std::fmt;
use std::sync::Arc;

/// A valid planning problem of any kind. Cloning it is cheap.
#[derive(Clone)]
pub struct Instance {
    pub(super) entry: Entry,
    pub(super) name: Option<String>,
    pub(super) notes: Arc<[String]>,
    pub(super) assumptions: Arc<[String]>,
    pub(super) tables: Arc<Tables>,
    pub(super) typed: Arc<dyn AnyInstance>,
}

impl Instance {
    /// Such as `production`.
    pub fn kind(&self) -> &str {
        self.entry.about.name
    }

    /// The name given in the file, if any.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The names of the methods for this instance.
    pub fn methods(&self) -> Vec<&'static str> {
        (self.entry.methods)().iter().map(|method| method.name).collect()
    }

    /// How its files were read, with all [assumptions](Self::assumptions).
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What was assumed, derived or left out in reading. It stays with the instance in every
    /// format, and stands in its plans.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// The instance as JSON, which [`read`](crate::read) reads back unchanged.
    pub fn to_json(&self) -> String {
        let mut book = self.book();
        let is_kept = |name: &str| {
            self.entry.written_if_empty.contains(&name)
                || self.table(name).is_some_and(|table| table.is_expected)
        };
        book.sheets.retain(|sheet| !sheet.rows.is_empty() || is_kept(&sheet.name));
        json::write(&book, &[])
    }

    /// The instance as a workbook, with help on each column and drop-down lists.
    ///
    /// # Errors
    /// If the workbook cannot be made. A table that is too long for a sheet goes on in another.
    pub fn to_xlsx(&self) -> Result<Vec<u8>, Error> {
        write::instance_workbook(&self.book_for_spreadsheets(), self.entry.tables)
            .map_err(Error::Usage)
    }

    /// The name and text of a CSV file for each table.
    pub fn to_csv(&self) -> Vec<(String, String)> {
        write::csv_files(&self.book_for_spreadsheets())
    }

    pub(super) fn book(&self) -> Book {
        let book =
            super::versions::stamped(self.entry, Book::new(self.kind(), self.tables.sheets()));
        let book = Book { assumptions: self.assumptions.to_vec(), ..book };
        self.name().into_iter().fold(book, |book, name| book.with("name", name))
    }

    /// With an answer to each question that reading it back would raise.
    fn book_for_spreadsheets(&self) -> Book {
        let (mut sheets, mut findings) =
            (Sheets::new(self.tables.sheets(), self.entry.tables), Findings::default());
        (self.entry.import.doubt)(&mut sheets, &mut findings);
        drop(sheets);
        let answers =
            findings.questions.into_iter().map(|question| (question.topic, KEEP.to_owned()));
        Book { answers: answers.collect(), ..self.book() }
    }

    /// Whether due dates are rules, and could be goals.
    pub(super) fn may_allow_shortfalls(&self) -> bool {
        self.tables.has_setting(Rules::SHORTFALLS) && !are_shortfalls_allowed(&self.tables)
    }

    /// Whether the stock that exists overfills a store, and the settings do not allow for that.
    pub(super) fn starts_overfull(&self) -> bool {
        self.typed.is_overfull() && self.tables.setting(OVERFULL_START.name) != "allowed"
    }

    pub(super) fn table(&self, name: &str) -> Option<&'static TableSchema> {
        self.entry.tables.iter().copied().find(|schema| schema.name == name)
    }

    /// An instance of the same kind, from a changed copy of [`Self::book`]. Errors name `file`.
    pub(super) fn rebuilt(
        &self,
        book: Book,
        file: &str,
        notes: Vec<String>,
    ) -> Result<Self, Error> {
        let rebuilt = Reading::of(self.entry, book.with_file(file)).into_instance()?;
        Ok(Self { notes: notes.into(), ..rebuilt })
    }

    /// The instance as a mixed-integer model in free MPS format, for other solvers. For trays
    /// it is restricted to a pool unless all trays can be listed, and its first line then says so.
    ///
    /// # Errors
    /// If the model would have millions of variables, or if shortfalls are allowed.
    pub fn to_mps(&self) -> Result<String, Error> {
        if are_shortfalls_allowed(&self.tables) {
            let cause = "plans with shortfalls rank by several objectives, and a model has one. Give --shortfalls forbidden";
            return Err(Error::Usage(cause.to_owned()));
        }
        let too_large =
            || Error::Usage("this instance is too large to write as one model".to_owned());
        Ok(self.typed.model().ok_or_else(too_large)?.to_mps())
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Instance");
        fields.field("kind", &self.kind()).field("name", &self.name).finish_non_exhaustive()
    }
}
