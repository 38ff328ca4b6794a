//! What a lot or a purchase serves, and what decides its size and its time.

use super::loading::Load;
use super::plan::Task;
use super::schema::PURCHASE;
use super::views::time_words;
use super::{Instance, Plan};
use crate::factory::model::Order;
use crate::factory::pegging::Pegging;
use crate::kind::{Explanation, Pick};
use crate::report::exceeds;
use crate::report::format::{amount, labelled, money};

/// How many uses an explanation lists.
const MOST_USES: usize = 12;

pub(super) fn explain(instance: &Instance, plan: &Plan, pick: &Pick) -> Option<Explanation> {
    let (operation, item, period) = match *pick.positions {
        [item, period] if pick.word == PURCHASE.word => {
            (None, instance.items[item].price().map(|_| item)?, period)
        }
        [item, resource, period] => {
            let at = instance.operation_of(item, resource)?;
            (Some(at), instance.operations[at].good, period)
        }
        _ => return None,
    };
    let (releases, resource) =
        (plan.releases(instance), operation.map(|at| instance.operations[at].resource));
    let order = releases
        .orders
        .iter()
        .find(|it| (it.item, it.resource, it.period) == (item, resource, period));
    let price = |order: &Order| format!("It costs {}.", money(instance.cost_of_purchase(order)));
    Some(Explanation {
        serves: order.map_or_else(Vec::new, |it| {
            Pegging::new(instance, &releases).final_uses(it, MOST_USES)
        }),
        reasons: operation.map_or_else(
            || order.map(price).into_iter().collect(),
            |at| of_lot(instance, plan, at, period),
        ),
    })
}

fn of_lot(instance: &Instance, plan: &Plan, at: usize, period: usize) -> Vec<String> {
    let operation = &instance.operations[at];
    let (shift, mut reasons, mut units) = (plan.shift(operation.resource, period), Vec::new(), 0.0);
    let mut has_changed = false;
    for activity in shift {
        match activity.task {
            Task::Changeover { from, to } if to == operation.item => {
                let changeover = instance.changeover(
                    from.and_then(|it| instance.operation_of(it, operation.resource)),
                    at,
                );
                let from = from
                    .map_or("no setup".to_owned(), |it| labelled("item", &instance.items[it].name));
                reasons.push(format!(
                    "The changeover from {from} takes {} and costs {}.",
                    amount(changeover.time),
                    money(changeover.cost)
                ));
                has_changed = true;
            }
            Task::Run { item, quantity } if item == operation.item => {
                let [start, end] =
                    [activity.start, activity.end].map(|time| time_words(instance, period, time));
                reasons.extend(
                    (!has_changed && units == 0.0)
                        .then(|| "The resource is already set up for it.".to_owned()),
                );
                reasons.push(format!("It runs from {start} to {end}."));
                units += quantity;
            }
            _ => {}
        }
    }
    if has_changed && units > 0.0 && !exceeds(units, operation.min_run) {
        reasons.push("It is the smallest lot that a changeover allows.".to_owned());
    }
    let free = instance.machines[operation.resource].capacity[period] - Load::of(shift).total();
    reasons.push(match exceeds(free, 0.0) {
        true => {
            format!("The resource has {} {} free in this period.", amount(free), instance.time_unit)
        }
        false => "The resource has no time free in this period.".to_owned(),
    });
    reasons.extend(instance.lot_pin(at, period).map(|_| "It is pinned.".to_owned()));
    reasons
}
