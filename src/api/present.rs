//! An instance and a plan as the page shows them.

use super::check::check_tables;
use crate::report::{Choices, Listing, View};
use crate::{Error, InputFile, Instance};

/// Each table of the instance, with its line of help.
pub fn tables(instance: &Instance) -> Vec<(Listing, String)> {
    let sheets = instance.tables.sheets().into_iter().zip(instance.entry.tables);
    let list = |sheet: crate::tables::Sheet| Listing::of_sheet(&sheet).titled(&sheet.name);
    sheets.map(|(sheet, schema)| (list(sheet), schema.help.to_owned())).collect()
}

/// The views of a JSON plan, which is checked first.
pub fn views(instance: &Instance, plan: &str, choices: &Choices) -> Result<Vec<View>, Error> {
    let (check, tables) = check_tables(instance, &InputFile::new("plan", plan))?;
    if let Some(violation) = check.violations().first() {
        return Err(Error::Usage(format!("the plan fails its check: {violation}")));
    }
    let mut views = instance.typed.view_tables(&tables, choices);
    let before_lists = views.iter().position(|view| view.printable).unwrap_or(views.len());
    views.insert(before_lists, View::cost_by_cause(&check.verdict));
    Ok(views)
}
