//! A plan as the page and the files show it.

use super::planned::Planned;
use crate::report::{Choices, Figure, Subject, View};
use crate::{Error, Instance, Plan};
use std::collections::HashMap;

/// The views of a JSON plan, which is checked first.
pub fn views(instance: &Instance, plan: &str, choices: &Choices) -> Result<Vec<View>, Error> {
    let planned = Planned::from_json(instance, plan)?;
    let mut views = instance.typed.view_tables(&planned.tables, choices);
    add_units(instance, &mut views);
    let before_lists = views.iter().position(|view| view.printable).unwrap_or(views.len());
    views.insert(before_lists, View::cost_by_cause(&planned.verdict));
    Ok(views)
}

/// To each list whose rows are about items.
fn add_units(instance: &Instance, views: &mut [View]) {
    let Some(items) = instance.table("items") else { return };
    let rows = instance.tables.rows(items).iter().filter(|row| row.given("unit").is_some());
    let units: HashMap<&str, &str> = rows.map(|row| (row.text("item"), row.text("unit"))).collect();
    for figure in views.iter_mut().flat_map(|view| &mut view.figures).filter(|_| !units.is_empty())
    {
        if let Figure::Listing(listing) = figure
            && listing.subjects.len() == listing.rows.len()
        {
            let unit =
                |subject: &Subject| subject.name("item").and_then(|item| units.get(item).copied());
            let own: Vec<&str> =
                listing.subjects.iter().map(|it| unit(it).unwrap_or_default()).collect();
            *listing = std::mem::take(listing).with_units(own.into_iter());
        }
    }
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
