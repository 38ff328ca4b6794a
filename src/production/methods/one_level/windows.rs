//! For a plant with too many resources and periods for one master problem. A few periods of the
//! best plan are solved anew at a time, between the stocks that it has before and after them.

use crate::engine::Search;
use crate::kind::Kind;
use crate::production::{Instance, Lot, Plan};
use std::ops::Range;

/// Resources times periods, in one window.
const LIMITS: usize = 200;
const LEAST_PERIODS: usize = 6;
/// Each pass takes this share of what is left.
const PASS_SHARE: f64 = 0.6;
const LAST_SHARE: f64 = 0.98;

pub fn improve(instance: &Instance, search: &mut Search<Plan>) {
    let periods = instance.periods.len();
    let length = (LIMITS / instance.resources.len()).max(LEAST_PERIODS);
    for pass in 0.. {
        // Every other pass joins what the one before has cut.
        let offset = pass % 2 * length / 2;
        let (count, until) = ((periods + offset).div_ceil(length), search.partway(PASS_SHARE, 1.0));
        for at in 0..count {
            search.take_hint();
            let is_past = search.is_past(LAST_SHARE);
            let Some(plan) = search.best().filter(|_| !is_past).cloned() else { return };
            let window =
                (at * length).saturating_sub(offset)..periods.min((at + 1) * length - offset);
            solve(instance, plan, window, search.partway(1.0 / (count - at) as f64, until), search);
        }
    }
}

fn solve(
    instance: &Instance,
    plan: Plan,
    window: Range<usize>,
    until: f64,
    search: &mut Search<Plan>,
) {
    let (part, first) = (part_of(instance, &plan, window.clone()), window.start);
    let (inside, mut lots): (Vec<Lot>, Vec<Lot>) =
        plan.lots.into_iter().partition(|lot| window.contains(&lot.period));
    let inside = inside.into_iter().map(|lot| Lot { period: lot.period - first, ..lot }).collect();
    let incumbent = search.aside_until(until, &|plan| part.check(plan), |own| {
        own.leave_proofs_to_others();
        own.start_from(Plan { lots: inside, ..Plan::default() });
        super::solve(&part, 1.0, u64::MAX, own);
    });
    search.budget.spend(100 * (instance.items.len() * instance.periods.len()) as u64);
    if let Some((found, _)) = incumbent.best {
        lots.extend(found.lots.into_iter().map(|lot| Lot { period: lot.period + first, ..lot }));
        search.offer(Plan::tidy(instance, lots));
    }
}

/// Demand that the plan leaves open at the window's end is no part of it.
fn part_of(instance: &Instance, plan: &Plan, window: Range<usize>) -> Instance {
    let mut made = vec![[0.0; 2]; instance.items.len()];
    for lot in plan.lots.iter().filter(|lot| lot.period < window.end) {
        made[lot.item][usize::from(lot.period >= window.start)] += lot.quantity;
    }
    let mut part = instance.clone();
    part.periods = instance.periods[window.clone()].to_vec();
    part.frozen = instance.frozen[window.clone()].to_vec();
    part.resources.iter_mut().for_each(|it| it.capacity = it.capacity[window.clone()].to_vec());
    for (item, [before, within]) in part.items.iter_mut().zip(made) {
        let opening = item.initial_stock + before - item.demand[..window.start].iter().sum::<f64>();
        for list in [&mut item.demand, &mut item.receipts, &mut item.safety_stock] {
            *list = list[window.clone()].to_vec();
        }
        let pins = item.pins.iter().filter(|((period, _), _)| window.contains(period));
        item.pins = pins.map(|(&(period, on), &pin)| ((period - window.start, on), pin)).collect();
        let closing = opening + within - item.demand.iter().sum::<f64>();
        (item.initial_stock, item.initial_backlog) = (opening.max(0.0), 0.0);
        item.demand[0] -= opening.min(0.0);
        if window.end < instance.periods.len() {
            (item.safety_stock[window.len() - 1], item.closing_stock) =
                (closing.max(0.0), closing.max(0.0));
            let mut open = (-closing).max(0.0);
            for demand in item.demand.iter_mut().rev() {
                (*demand, open) = ((*demand - open).max(0.0), (open - *demand).max(0.0));
            }
        }
    }
    part
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Random;
    use crate::kind::{Arguments, search_alone};
    use crate::production::brute_force::instance_of;
    use crate::production::methods::one_level::{offer_plans, replan};
    use crate::tables::Book;

    #[test]
    fn windows_improve_on_replanning_single_items() {
        let generator = Instance::GENERATORS.iter().find(|it| it.name == "production").unwrap();
        let given = [("items", "30"), ("periods", "50"), ("resources", "8")];
        let sheets =
            (generator.build)(&Arguments::parse(generator, &given).unwrap(), &mut Random::new(1));
        let mut instance = instance_of(&Book::new("production", sheets), 0);
        instance
            .items
            .iter_mut()
            .step_by(2)
            .for_each(|it| it.backlog_cost = Some(0.5 * it.holding_cost));
        search_alone(&instance, 600, |search| {
            offer_plans(&instance, search);
            replan::improve(&instance, search);
            let before = search.incumbent().cost();
            improve(&instance, search);
            assert!(
                search.incumbent().cost() < 0.995 * before,
                "{} against {before}",
                search.incumbent().cost()
            );
        });
    }
}
