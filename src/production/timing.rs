//! A production plan as a sequencing instance, so that solving it times the plan's lots.

use super::schema::{OPERATIONS, PERIOD_COSTS, RESOURCES, SETTINGS, STAGES};
use super::{Instance, Plan};
use crate::factory::model::Order;
use crate::factory::schema::PLANNED;
use crate::kind::{Answer, Arguments, Offer, Parameter, Step, StepPlace, Takes};
use crate::tables::{Book, Sheet};

/// A run must have a length.
const SHORTEST_UNIT_TIME: f64 = 1e-9;
const TRANSFERS: &[&str] = &["batch", "streaming"];

pub(super) const STEP: Step = Step {
    name: "time",
    title: "Time this plan",
    about: "Puts these lots in order on their resources, so that each has its components when it \
        starts. What does not fit moves as little as it must. The schedule opens as a project of its own.",
    button: "Time it",
    place: StepPlace::Plan,
    parameters: &[Parameter::new(
        "transfer",
        Takes::OneOf(TRANSFERS),
        TRANSFERS[0],
        "Lots move on by",
    )],
};

/// `book` has the instance's own tables.
pub(super) fn take(
    instance: &Instance,
    plan: &Plan,
    arguments: &Arguments,
    mut book: Book,
) -> Answer {
    let mut notes = Vec::new();
    book.sheets.retain(|sheet| sheet.name != STAGES.name);
    let resources = book.sheet_mut(&RESOURCES);
    resources.remove_column("setup_spread");
    notes.extend(
        instance.has_setup_spread().then_some("Setup times that vary are taken at their means."),
    );
    for (row, resource) in instance.resources.iter().enumerate() {
        resources.set(
            row,
            "setup_carry_over",
            if resource.carries_setups { "yes" } else { "no" }.into(),
        );
    }
    let operations = book.sheet_mut(&OPERATIONS);
    for operation in instance.items.iter().flat_map(|item| &item.operations) {
        operations.set(
            operation.row,
            "unit_time",
            operation.unit_time.max(SHORTEST_UNIT_TIME).into(),
        );
    }
    let costs = book.sheet_mut(&PERIOD_COSTS);
    let is_kept: Vec<bool> =
        (0..costs.rows.len()).map(|row| costs.cell(row, "cost").text() != "setup_cost").collect();
    costs.retain_rows(&is_kept);
    notes.extend(
        is_kept.contains(&false).then_some("Setup costs that differ by period are left out."),
    );
    let settings = book.sheet_mut(&SETTINGS);
    if settings.rows.is_empty() {
        settings.push([]);
    }
    settings.put(0, "lot_transfer", TRANSFERS[arguments.whole("transfer")]);
    settings.put(0, "repeat_lots", "no");
    let row = |it: Order| {
        let resource = it.resource.map(|at| &instance.resources[at].name);
        let (item, period) = (&instance.items[it.item].name, &instance.periods[it.period]);
        vec![item.into(), resource.into(), period.into(), it.quantity.into()]
    };
    book.sheets.push(Sheet::of(&PLANNED, plan.orders().filter(|it| it.quantity > 0.0).map(row)));
    notes.push("The plan's lots and purchases are in the table planned. Empty it to have them chosen anew.");
    Answer::offering(Offer::Instance {
        book,
        purpose: "Schedule",
        notes: notes.into_iter().map(str::to_owned).collect(),
        is_solved_at_once: true,
    })
}
