//! Why a lot is where it is: the demand that it serves, and the limits that it meets.

mod moves;

use super::loading::Loading;
use super::{Instance, Plan};
use crate::factory::model::Order;
use crate::factory::model::{Cost, Item};
use crate::factory::pegging::Pegging;
use crate::kind::{Explanation, Pick};
use crate::report::format::{amount, labelled, money};
use moves::Case;

const MOST_USES: usize = 40;

pub(super) fn explain(instance: &Instance, plan: &Plan, pick: &Pick) -> Option<Explanation> {
    let (at, resource, period) = match *pick.positions {
        [at, resource, period] => {
            (at, Some(instance.items[at].operation_on(resource)?.resource), period)
        }
        [at, period] if instance.items[at].supplier.is_some() => (at, None, period),
        _ => return None,
    };
    let own = plan
        .orders()
        .find(|order| (order.item, order.resource, order.period) == (at, resource, period));
    let (order, item) =
        (own.unwrap_or(Order { item: at, resource, period, quantity: 0.0 }), &instance.items[at]);
    let pegging = Pegging::new(instance, &plan.releases());
    let serves =
        if order.quantity > 0.0 { pegging.final_uses(&order, MOST_USES) } else { Vec::new() };
    if instance.order_pin(&order).is_some() {
        let reason =
            if instance.frozen[period] { "Its period is frozen." } else { "A pin decides it." };
        return Some(Explanation { serves, reasons: vec![reason.to_owned()] });
    }
    let mut reasons = match resource.and_then(|resource| item.operation_on(resource)) {
        Some(operation) => {
            let lots = plan.lots.iter().filter(|lot| lot.item == at).collect();
            let case = Case {
                instance,
                loading: Loading::of(instance, plan),
                at,
                item,
                lots,
                operation,
                period,
            };
            own.map_or_else(|| vec![case.why_absent()], |order| case.reasons(&order, &pegging))
        }
        None => vec![format!(
            "A purchase here costs {}, and {} for each unit. Keeping a unit costs {} a period.",
            money(instance.cost(Cost::Order(at), period)),
            money(instance.cost(Cost::Price(at), period)),
            money(instance.cost(Cost::Holding(at), period)),
        )],
    };
    reasons.extend(why_this_size(item, order.quantity));
    reasons.extend(further_limits(instance, item, period));
    Some(Explanation { serves, reasons })
}

fn why_this_size(item: &Item, quantity: f64) -> Option<String> {
    let sizes = item.sizes;
    match () {
        () if quantity == 0.0 => None,
        () if quantity - sizes.multiple < sizes.least * (1.0 + 1e-9) && sizes.least > 0.0 => {
            Some(format!("Limit: no lot may be below {}.", amount(sizes.least)))
        }
        () if quantity + sizes.multiple > sizes.most * (1.0 - 1e-9) => {
            Some(format!("Limit: no lot may be above {}.", amount(sizes.most)))
        }
        () => (sizes.multiple > 1.0)
            .then(|| format!("Limit: each lot is a multiple of {}.", amount(sizes.multiple))),
    }
}

fn further_limits(instance: &Instance, item: &Item, period: usize) -> impl Iterator<Item = String> {
    let last_use = item
        .ageing
        .as_ref()
        .filter(|ageing| ageing.expires)
        .map(|ageing| period + item.lead_time + ageing.oldest());
    let expiry = last_use
        .and_then(|last| instance.periods.get(last))
        .map(|last| format!("Limit: its units expire at the end of {}.", labelled("period", last)));
    let unsplit = item
        .is_unsplit
        .then(|| "Limit: the item runs on only one resource in a period.".to_owned());
    expiry.into_iter().chain(unsplit)
}
