//! A production plan as a sequencing instance whose lots are pinned, so that solving it times them.

use super::ledger::Ledger;
use super::{Instance, Plan};
use crate::kind::{Answer, Arguments, Offer, Parameter, Step, StepPlace, Takes, pins};
use crate::tables::{Book, Cell, Sheet};

const TRANSFERS: &[&str] = &["batch", "streaming"];

pub(super) const STEP: Step = Step {
    name: "time",
    title: "Time this plan",
    about: "Puts these lots in order on their resources, so that each has its components when it \
        starts, or shows where they cannot be run. The schedule opens as a project of its own.",
    button: "Time it",
    place: StepPlace::Plan,
    parameters: &[Parameter::new(
        "transfer",
        Takes::OneOf(TRANSFERS),
        TRANSFERS[0],
        "Lots move on by",
    )],
};

pub(super) fn take(
    instance: &Instance,
    plan: &Plan,
    arguments: &Arguments,
) -> Result<Answer, String> {
    if let Some(rule) = untimed_rule(instance) {
        return Err(format!(
            "a plan with {rule} cannot be timed, since sequencing has no such rule"
        ));
    }
    let (item, resource) = (
        |at: usize| Cell::from(&instance.items[at].name),
        |at: usize| Cell::from(&instance.resources[at].name),
    );
    let period = |at: usize| Cell::from(&instance.periods[at]);
    let [mut items, mut operations, mut bom, mut demand, mut receipts, mut resources, mut capacity] =
        [const { Vec::new() }; 7];
    for (at, own) in instance.items.iter().enumerate() {
        let (backlog_cost, price) = (own.backlog_cost, own.supplier.as_ref().map(|it| it.price));
        items.push(vec![
            item(at),
            own.holding_cost.into(),
            own.initial_stock.into(),
            backlog_cost.into(),
            price.into(),
        ]);
        operations.extend(own.operations.iter().map(|it| {
            let figures = [it.unit_time.max(1e-9), it.setup_time, it.setup_cost, it.unit_cost];
            [item(at), resource(it.resource)].into_iter().chain(figures.map(Cell::from)).collect()
        }));
        bom.extend(
            own.components.iter().map(|it| vec![item(at), item(it.item), it.quantity.into()]),
        );
        for (rows, series) in [(&mut demand, &own.demand), (&mut receipts, &own.receipts)] {
            rows.extend(
                series
                    .iter()
                    .enumerate()
                    .filter(|it| *it.1 > 0.0)
                    .map(|(due, &units)| vec![item(at), period(due), units.into()]),
            );
        }
    }
    let mut has_overtime = false;
    for (at, (own, loads)) in
        instance.resources.iter().zip(Ledger::new(instance, plan).loads).enumerate()
    {
        resources.push(vec![
            resource(at),
            (if own.carries_setups { "yes" } else { "no" }).into(),
            own.initial_setup.map(item).into(),
        ]);
        for (when, (load, &time)) in loads.into_iter().zip(&own.capacity).enumerate() {
            has_overtime |= crate::report::exceeds(load.total(), time);
            capacity.push(vec![resource(at), period(when), time.max(load.total()).into()]);
        }
    }
    let frozen = (0..instance.periods.len())
        .map(|at| vec![pins::FREEZE.into(), Cell::Empty, Cell::Empty, period(at)]);
    let pinned = plan.orders().map(|it| {
        vec![
            it.subject(instance).sort.as_str().into(),
            item(it.item),
            it.resource.map(resource).into(),
            period(it.period),
            it.quantity.into(),
            pins::FREEZE.into(),
        ]
    });
    let settings = vec![
        instance.allows_final_backlog.then_some("allowed").into(),
        TRANSFERS[arguments.whole("transfer")].into(),
        "no".into(),
        instance.goals.are_allowed.then_some("allowed").into(),
        Some(instance.time_unit).filter(|unit| *unit != "time units").into(),
    ];
    let sheets = vec![
        Sheet::headed(
            "periods",
            "period",
            (0..instance.periods.len()).map(|at| vec![period(at)]).collect(),
        ),
        Sheet::headed(
            "items",
            "item holding_cost initial_stock backlog_cost purchase_price",
            items,
        ),
        Sheet::headed("resources", "resource setup_carry_over initial_setup", resources),
        Sheet::headed("capacity", "resource period time", capacity),
        Sheet::headed(
            "operations",
            "item resource unit_time setup_time setup_cost unit_cost",
            operations,
        ),
        Sheet::headed("bom", "parent component quantity", bom),
        Sheet::headed("demand", "item period quantity", demand),
        Sheet::headed("receipts", "item period quantity", receipts),
        Sheet::headed(
            "settings",
            "final_backlog lot_transfer repeat_lots shortfalls time_unit",
            vec![settings],
        ),
        Sheet::headed(
            "pins",
            "decision item resource period quantity set_by",
            frozen.chain(pinned).collect(),
        ),
    ];
    let mut notes = vec![
        "Every lot is pinned and every period frozen. Without the pins, sequencing would choose lots of its own, and would not know the lot sizes and safety stocks.".to_owned(),
        "Order costs, overtime costs and costs that differ by period are left out.".to_owned(),
    ];
    notes.extend(has_overtime.then(|| "The plan's overtime is added to the capacity.".to_owned()));
    Ok(Answer::offering(Offer::Instance {
        book: Book::new("sequencing", sheets),
        purpose: "Schedule",
        notes,
        is_solved_at_once: true,
    }))
}

/// One that changes what a lot takes or gives, or when.
fn untimed_rule(instance: &Instance) -> Option<&'static str> {
    let items = || instance.items.iter();
    let operations = || items().flat_map(|item| &item.operations);
    let rules = [
        (
            "lead times",
            items().any(|it| {
                it.lead_time > 0 || it.components.iter().any(|link| link.periods_ahead > 0)
            }),
        ),
        ("scrap", items().any(|it| it.good_share < 1.0)),
        ("shelf lives", instance.has_ageing()),
        ("setup families", operations().any(|it| it.family.is_some())),
        ("extra resources", operations().any(|it| !it.extra_holds.is_empty())),
        (
            "components that may be late",
            items().any(|it| it.backlog_cost.is_some() && !it.parents.is_empty()),
        ),
    ];
    rules.into_iter().find(|rule| rule.1).map(|rule| rule.0)
}
