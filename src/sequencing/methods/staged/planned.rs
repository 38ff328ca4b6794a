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
const OTHER_DESCENT: f64 = 0.06;
/// Shares of what is left of it.
const DESCENT_FROM_BEST: f64 = 0.6;
const OTHER_ORDER: f64 = 0.08;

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
    let (sequences, _) = put_in_order(instance, (lots.clone(), false), FIRST_ORDER, search);
    if !moves_nothing(search) {
        search.relay(AS_THEY_ARE, &|plan| pinned.check(plan), |part| {
            part.settle_for_any_plan();
            method(&pinned, part);
        });
    }
    if !moves_nothing(search) {
        move_least((instance, &stand_in), &lots, sequences, search);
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

/// Descents in turn from the best plan, and from the lots in another order.
fn move_least(
    (instance, stand_in): (&Instance, &Instance),
    planned: &MachineSequences,
    mut sequences: MachineSequences,
    search: &mut Search<Plan>,
) {
    while !moves_nothing(search) && !search.is_past(LAST_SHARE) {
        if let Some(best) = search.best().map(|plan| MachineSequences::of(instance, plan)) {
            refit(stand_in, best, search.partway(DESCENT_FROM_BEST, LAST_SHARE), search);
        }
        sequences = refit(stand_in, sequences, search.after(OTHER_DESCENT).min(LAST_SHARE), search);
        if search.is_past(LAST_SHARE) {
            break;
        }
        // Until there is a plan, it goes on with the lots as they have become.
        let goes_on = search.best().is_none();
        let mut lots = if goes_on { sequences } else { planned.clone() };
        lots.shifts.iter_mut().flatten().for_each(|stops| search.random.shuffle(stops));
        let until = search.partway(OTHER_ORDER, LAST_SHARE);
        sequences = put_in_order(instance, (lots, goes_on), until, search).0;
    }
    no_plan::explain(instance, sequences, search);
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
