//! Timing the lots of a plan: as they are if they fit, and else moved as little as can be found.

use super::{put_in_order, refit};
use crate::engine::Search;
use crate::factory::goals::priced;
use crate::factory::model::Releases;
use crate::kind::Kind;
use crate::sequencing::methods::no_plan;
use crate::sequencing::methods::sequences::MachineSequences;
use crate::sequencing::{Instance, Plan};

/// The shares of the budget at which the first order is found, and at which the lots may move.
const FIRST_ORDER: f64 = 0.1;
const AS_THEY_ARE: f64 = 0.25;
const LAST_SHARE: f64 = 0.98;
/// Until there is a plan, a descent gets this share before the lots are put in order anew.
const DESCENT_WITHOUT_PLAN: f64 = 0.04;

pub fn time_planned(
    instance: &Instance,
    method: fn(&Instance, &mut Search<Plan>),
    search: &mut Search<Plan>,
) {
    let stand_in = if instance.goals.are_allowed { priced(instance) } else { instance.clone() };
    let pinned = pinned(&stand_in);
    let lots = MachineSequences::of_lots(
        instance,
        Releases { orders: pinned.pinned_orders().collect(), withdrawals: Vec::new() },
    );
    let (mut sequences, _) = put_in_order(instance, (lots.clone(), false), FIRST_ORDER, search);
    if !moves_nothing(search) {
        search.relay(AS_THEY_ARE, &|plan| pinned.check(plan), |part| {
            part.settle_for_any_plan();
            method(&pinned, part);
        });
    }
    while !moves_nothing(search) && !search.is_past(LAST_SHARE) {
        let until = if search.best().is_none() {
            search.after(DESCENT_WITHOUT_PLAN).min(LAST_SHARE)
        } else {
            LAST_SHARE
        };
        let ended = refit(&stand_in, sequences, until, search);
        if search.is_past(LAST_SHARE) {
            return no_plan::explain(instance, ended, search);
        }
        if search.best().is_some() && until < LAST_SHARE {
            sequences = ended;
            continue;
        }
        // Another order may lead to another descent: of the lots as they have become, or as planned.
        let goes_on = search.best().is_none();
        let mut lots = if goes_on { ended } else { lots.clone() };
        lots.shifts.iter_mut().flatten().for_each(|stops| search.random.shuffle(stops));
        sequences =
            put_in_order(instance, (lots, goes_on), search.partway(0.08, LAST_SHARE), search).0;
    }
    let Some(plan) = search.best().filter(|_| moves_nothing(search)).cloned() else { return };
    if instance.goals.are_allowed {
        search.relay(1.0, &|plan| pinned.check(plan), |part| {
            part.start_from(plan);
            method(&pinned, part);
        });
    } else {
        // From here on the checker refuses what moves anything, so bounds and proofs carry over.
        search.start_from(plan);
        method(&pinned, search);
    }
}

fn moves_nothing(search: &Search<Plan>) -> bool {
    search.best().is_some() && search.incumbent().misses.first() == Some(&0.0)
}

/// With every period frozen as it was planned. Pins that are there already go first.
fn pinned(instance: &Instance) -> Instance {
    let mut pinned = Instance { planned: Vec::new(), ..instance.clone() };
    for order in instance.planned.iter().filter(|order| instance.order_pin(order).is_none()) {
        let item = &mut pinned.factory.items[order.item];
        match (order.resource, &mut item.supplier) {
            (Some(resource), _) => {
                *item.pins.entry((order.period, resource)).or_default() += order.quantity
            }
            (None, supplier) => supplier
                .iter_mut()
                .for_each(|it| *it.pins.entry(order.period).or_default() += order.quantity),
        }
    }
    pinned.factory.frozen.fill(true);
    pinned.note_pins();
    pinned
}
