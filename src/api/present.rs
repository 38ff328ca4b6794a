//! A plan as the page and the files show it.

use super::planned::Planned;
use crate::report::{Choices, View};
use crate::{Error, Instance, Plan};

/// The views of a JSON plan, which is checked first.
pub fn views(instance: &Instance, plan: &str, choices: &Choices) -> Result<Vec<View>, Error> {
    let planned = Planned::from_json(instance, plan)?;
    let mut views = instance.typed.view_tables(&planned.tables, choices);
    let before_lists = views.iter().position(|view| view.printable).unwrap_or(views.len());
    views.insert(before_lists, View::cost_by_cause(&planned.verdict));
    Ok(views)
}

/// What helps to see why a run found no plan.
pub fn views_without_plan(instance: &Instance, choices: &Choices) -> Vec<View> {
    instance.typed.view_data(choices)
}

/// Every view whole.
pub fn all_views(plan: &Plan) -> Result<Vec<View>, Error> {
    match plan.cost() {
        Some(_) => views(&plan.instance, &plan.to_json(), &Choices::EVERYTHING),
        None => Ok(views_without_plan(&plan.instance, &Choices::EVERYTHING)),
    }
}
