//! The rules of making to stock: the plant's time, and the stock at every place.

use crate::delivery::ledger::{Ledger, family_setups, work};
use crate::delivery::{Instance, Plan};
use crate::report::Verdict;

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let operations =
        plan.lots.keys().filter_map(|lot| instance.operation_of(lot.item, lot.resource));
    let families = family_setups(instance, plan)
        .into_iter()
        .map(|(family, ..)| instance.families[family].cost);
    let setups = operations.map(|at| instance.operations[at].setup.cost).chain(families);
    verdict.costs.push(("Setups", setups.fold(0.0, |sum, cost| sum + cost)));
    for (resource, periods) in work(instance, plan).into_iter().enumerate() {
        for (period, work) in periods.into_iter().enumerate() {
            let (used, capacity) =
                (work.run + work.setup, instance.resources[resource].capacity[period]);
            if verdict.exceeds(used, capacity) {
                let place = format!(
                    "{}, {}",
                    instance.resource_words(resource),
                    instance.period_words(period)
                );
                verdict.reject(
                    "capacity",
                    place,
                    "{actual} is needed, and {limit} available",
                    (used, capacity),
                );
            }
        }
    }
    check_stocks(instance, &Ledger::new(instance, plan), verdict);
}

fn check_stocks(instance: &Instance, ledger: &Ledger, verdict: &mut Verdict) {
    let (mut holding, mut backlog) = ([0.0; 2], 0.0);
    for (place, stores) in instance.places.iter().map(|it| &it.stores).enumerate() {
        let is_plant = place == instance.plant;
        for (item, store) in stores.iter().enumerate() {
            let mut turnover = store.initial_stock.abs();
            for (period, (&stock, &received)) in
                ledger.stock(place, item).iter().zip(ledger.received(place, item)).enumerate()
            {
                let words = || {
                    format!(
                        "{} at {}, {}",
                        instance.item_words(item),
                        instance.place_words(place),
                        instance.period_words(period)
                    )
                };
                turnover += received;
                holding[usize::from(!is_plant)] += store.holding_cost * stock.max(0.0);
                match instance.backlog_cost(store, period) {
                    Some(cost) => backlog += cost * (-stock).max(0.0),
                    None if verdict.is_beyond(-stock, turnover) => verdict.reject(
                        "shortage",
                        words(),
                        "the stock is {actual}, and may not be below {limit}",
                        (stock, 0.0),
                    ),
                    None => {}
                }
                let highest =
                    stock + if store.is_limited_at_end { 0.0 } else { store.demand[period] };
                let room = if is_plant { instance.plant_room(item, period) } else { store.most };
                if (is_plant || received > 0.0) && verdict.exceeds(highest, room) {
                    verdict.reject(
                        "stock limit",
                        words(),
                        "the stock is {actual}, and there is room for {limit}",
                        (highest, room),
                    );
                }
            }
        }
    }
    verdict.costs.extend([
        ("Holding at the plant", holding[0]),
        ("Holding at customers", holding[1]),
        ("Backlog", backlog),
    ]);
}
