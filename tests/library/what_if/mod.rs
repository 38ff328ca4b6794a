//! Pins, edits, explanations, scenarios, stress and rolling forward.

mod changes;
mod commands;
mod explanations;
mod freezing;
mod pins;
mod rolling;
mod stress;

use crate::support::*;
use lotwise::internal::what_if::Planned;
use lotwise::internal::{Figure, Subject, View};
use lotwise::{Instance, Plan};
use serde_json::Value;

const EXAMPLES: [&str; 3] = ["hospital-week", "three-lines", "peak-season"];

fn planned(instance: &Instance) -> (Plan, Planned) {
    let plan = solve(instance, "auto", 150);
    let planned = Planned::from_json(instance, &plan.to_json()).unwrap();
    (plan, planned)
}

/// Of the item A on the line of [`one_machine`].
fn lot(period: &str) -> Subject {
    Subject::new("lot").with("item", "A").with("resource", "line").with("period", period)
}

fn rows<'a>(tables: &'a Value, table: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
    tables[table].as_array().into_iter().flatten()
}

fn total<'a>(rows: impl Iterator<Item = &'a Value>) -> f64 {
    rows.map(|row| row["quantity"].as_f64().unwrap()).sum()
}

fn listed(view: &View) -> Vec<String> {
    let rows = view.figures.iter().flat_map(|figure| {
        if let Figure::Listing(listing) = figure { &listing.rows[..] } else { &[] }
    });
    rows.map(|row| row.join("|")).collect()
}
