//! Recognises what an earlier run has written, before it is replaced.

use super::facts;
use super::read::{Opened, plan_limits};
use crate::kind::{REPORT_COLUMNS, REPORTS};
use crate::protocol::rules::Rules;
use crate::tables::files::{ABOUT, RawSheet};
use crate::tables::{Book, Sheet, import, write};
use crate::{InputFile, Instance, KINDS, Status};

/// Also if the files cannot be read, since they may then be a plan for a larger instance.
pub fn may_be_a_plan(files: &[InputFile], instance: &Instance) -> bool {
    let Ok(opened) = Opened::within(files, &Rules::default(), plan_limits(instance)) else {
        return files.iter().any(|file| !file.bytes.is_empty());
    };
    let status = facts::merged(&opened.contents, "", &mut Vec::new()).fact("status").clone();
    let has_decisions = |sheet: &RawSheet| {
        sheet.rows.len() > 1
            && import::names_any(std::slice::from_ref(sheet), instance.entry.plan_tables)
    };
    [Status::Optimal, Status::Feasible].iter().any(|it| status.text() == it.to_string())
        || opened.contents.sheets.iter().any(has_decisions)
}

/// The name and first line of each CSV file that an instance of any kind is written to.
pub fn instance_files() -> Vec<(String, String)> {
    let schemas = KINDS.iter().flat_map(|kind| kind.tables);
    first_lines(schemas.map(|schema| Sheet::of(schema, [])))
}

/// The same for a plan.
pub fn plan_files() -> Vec<(String, String)> {
    let schemas = KINDS.iter().flat_map(|kind| kind.plan_tables);
    let reports = REPORTS.into_iter().zip(REPORT_COLUMNS);
    let reports = reports.map(|(name, columns)| Sheet::headed(name, columns, Vec::new()));
    first_lines(schemas.map(|schema| Sheet::of(schema, [])).chain(reports))
}

fn first_lines(sheets: impl Iterator<Item = Sheet>) -> Vec<(String, String)> {
    let sheets = sheets.chain([write::facts_sheet(ABOUT, &Book::default())]).collect();
    let files = write::csv_files(&Book { sheets, ..Book::default() }).into_iter();
    files.map(|(name, text)| (name, text.lines().take(1).collect())).collect()
}
