//! Instances and plans as the bytes of one file.
#![allow(missing_docs, reason = "for the binaries; the names say what these are")]

use super::editing;
use super::read::Opened;
use crate::protocol::draft::Draft;
use crate::protocol::files::Format;
use crate::protocol::rules::Rules;
use crate::tables::{json, write};
use crate::{Error, InputFile, Instance, Plan};

pub fn instance(instance: &Instance, format: Format) -> Result<Vec<u8>, Error> {
    match format {
        Format::Workbook => instance.to_xlsx(),
        Format::ZippedCsv => write::zipped(&instance.to_csv()).map_err(Error::Usage),
        Format::Json => Ok(instance.to_json().into()),
    }
}

/// Why an instance's files could not be read again. Written out in full, its tables may be beyond
/// the limits that they were read within.
pub fn excess(files: &[InputFile]) -> Option<String> {
    match Opened::new(files, &Rules::default()).err()? {
        Error::Input(errors) => errors.into_iter().next().map(|error| error.cause),
        Error::Usage(cause) => Some(cause),
    }
}

pub fn plan(plan: &Plan, format: Format) -> Result<Vec<u8>, Error> {
    match format {
        Format::Workbook => plan.to_xlsx(),
        Format::ZippedCsv => write::zipped(&plan.to_csv()).map_err(Error::Usage),
        Format::Json => Ok(plan.to_json().into()),
    }
}

/// A draft with errors is written as it stands, so that no work is lost.
pub fn draft(draft: &Draft, format: Format) -> Result<Vec<u8>, Error> {
    if let Ok(valid) = editing::instance(draft) {
        return instance(&valid, format);
    }
    let (entry, book) = editing::book(draft)?;
    match format {
        Format::Workbook => write::instance_workbook(&book, entry.tables).map_err(Error::Usage),
        Format::ZippedCsv => write::zipped(&write::csv_files(&book)).map_err(Error::Usage),
        Format::Json => Ok(json::write(&book, &[]).into()),
    }
}
