//! The rules of the table that is being mapped.

use crate::protocol::editing::TableInfo;
use crate::protocol::reading::{Aim, Outline};
use crate::protocol::rules::Source;
use crate::session::Session;
use leptos::prelude::*;

/// A column of the table's own sheet, or of the joined sheet that is named.
pub type ColumnRef = (Option<String>, String);

#[derive(Clone, Copy)]
pub struct SourceForm {
    pub session: Session,
    pub table: usize,
    /// Which of the table's sheets: 0 for the first, then those whose rows are added.
    pub part: usize,
    pub source: Memo<Source>,
    pub sheets: Memo<Vec<Outline>>,
    info: StoredValue<TableInfo>,
}

impl SourceForm {
    pub fn new(session: Session, table: usize, part: usize, info: TableInfo) -> Self {
        let name = info.name.clone();
        let source = Memo::new(move |_| {
            let rules = session.reading.rules.read();
            rules.tables.get(&name).and_then(|it| it.parts().nth(part)).cloned().unwrap_or_default()
        });
        let sheets = Memo::new(move |_| {
            session.reading.mapping().map(|step| step.sheets.clone()).unwrap_or_default()
        });
        Self { session, table, part, source, sheets, info: StoredValue::new(info) }
    }

    pub fn info(self) -> TableInfo {
        self.info.get_value()
    }

    pub fn change(self, change: impl FnOnce(&mut Source)) {
        let mut rules = self.session.reading.rules.get_untracked();
        let first = rules.tables.entry(self.info().name).or_default();
        let source = match self.part {
            0 => Some(first),
            part => first.also.get_mut(part - 1),
        };
        let Some(source) = source else { return };
        change(source);
        self.session.read_batch(rules, Aim::Preview);
    }

    /// A mapping saved for last month's export still fits the one sheet of this month's.
    pub fn own_sheet(self) -> Option<Outline> {
        let (name, sheets) = (self.source.read().sheet.clone()?, self.sheets.read());
        sheets.iter().find(|sheet| sheet.name == name || sheets.len() == 1).cloned()
    }

    pub fn own_labels(self) -> Vec<String> {
        self.own_sheet().map(|sheet| sheet.labels).unwrap_or_default()
    }

    pub fn labels_of(self, name: &str) -> Vec<String> {
        self.sheets
            .read()
            .iter()
            .find(|sheet| sheet.name == name)
            .map(|sheet| sheet.labels.clone())
            .unwrap_or_default()
    }

    /// Every column that the table can read, and how it is offered.
    pub fn addresses(self) -> Vec<(ColumnRef, String)> {
        let mut all: Vec<_> =
            self.own_labels().into_iter().map(|label| ((None, label.clone()), label)).collect();
        for join in &self.source.read().joins {
            let offer = |label: String| {
                ((Some(join.sheet.clone()), label.clone()), format!("{}: {label}", join.sheet))
            };
            all.extend(self.labels_of(&join.sheet).into_iter().map(offer));
        }
        all
    }
}
