//! A plan as the page and the files show it.

use super::check::check_tables;
use super::summary::Summary;
use crate::report::{Choices, View};
use crate::tables::Tables;
use crate::{Check, Error, InputFile, Instance, Mapping, Plan};

/// The views of a JSON plan, which is checked first.
pub fn views(instance: &Instance, plan: &str, choices: &Choices) -> Result<Vec<View>, Error> {
    let (check, tables) = passed(instance, plan)?;
    let mut views = instance.typed.view_tables(&tables, choices);
    let before_lists = views.iter().position(|view| view.printable).unwrap_or(views.len());
    views.insert(before_lists, View::cost_by_cause(&check.verdict));
    Ok(views)
}

/// Every view whole. There are none without a plan.
pub fn all_views(plan: &Plan) -> Result<Vec<View>, Error> {
    match plan.cost() {
        Some(_) => views(&plan.instance, &plan.to_json(), &Choices::EVERYTHING),
        None => Ok(Vec::new()),
    }
}

/// A plan that has travelled as JSON, which is checked first.
pub fn restore(instance: &Instance, plan: &str, summary: Summary) -> Result<Plan, Error> {
    Ok(Plan { instance: instance.clone(), summary, sheets: passed(instance, plan)?.1.sheets() })
}

fn passed(instance: &Instance, plan: &str) -> Result<(Check, Tables), Error> {
    let (check, tables) =
        check_tables(instance, &[InputFile::new("plan", plan)], &Mapping::default())?;
    match check.violations().first() {
        Some(violation) => Err(Error::Usage(format!("the plan fails its check: {violation}"))),
        None => Ok((check, tables)),
    }
}
