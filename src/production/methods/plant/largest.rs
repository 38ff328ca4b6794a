//! How large a lot can usefully be. What is still needed is not the whole answer: it can pay to
//! make more, in order to use up components that are dearer to keep than what they become.

use super::Plant;
use crate::factory::model::{Cost, Item};
use crate::production::Instance;
use crate::production::methods::residual_capacity::largest_fit;

/// Lot multiples whose common multiple is more than this many of them count as having none.
const LONGEST_CYCLE: u32 = 200;

/// By period, the sum from there to the end. It has one more entry, of 0.
fn sums_from(values: impl DoubleEndedIterator<Item = f64>) -> Vec<f64> {
    let mut sums = vec![0.0];
    values.rev().for_each(|value| sums.push(sums[sums.len() - 1] + value));
    sums.reverse();
    sums
}

/// `is_limited` says of an item whether there is a limit on its stock.
pub fn limit_lots(plant: &mut Plant, is_limited: &dyn Fn(usize) -> bool) {
    let (instance, periods) = (plant.instance, plant.periods);
    let has_by_products = instance.items.iter().any(|item| !item.by_products.is_empty());
    let excess =
        if has_by_products { all_that_fits(plant) } else { useful_excess(plant, is_limited) };
    plant.may_use_up_components = excess.iter().any(|&units| units > 0.0);
    // By item and period, the most that is started from then on.
    let mut most_from = vec![Vec::new(); instance.items.len()];
    plant.most_in_all = vec![0.0; instance.items.len()];
    for &at in &instance.parents_first {
        let item = &instance.items[at];
        let demand = sums_from(item.demand.iter().copied());
        let pinned = sums_from((0..periods).map(|period| {
            plant.slots_in(at, period).filter_map(|slot| plant.slots[slot].pin).sum()
        }));
        let need = |arrival: usize| {
            let used = item.parents.iter().map(|link| {
                let first =
                    if arrival == 0 { 0 } else { periods.min(arrival + link.periods_ahead) };
                let lots = (instance.items[link.item].operations.len() * periods) as f64;
                link.quantity * most_from[link.item][first] + link.fixed * lots
            });
            demand[if item.backlog_cost.is_some() { 0 } else { arrival }]
                + item.safety_stock[periods - 1]
                + used.sum::<f64>()
        };
        let to_start = |need: f64| match need.max(0.0) / item.good_share + excess[at] {
            0.0 => 0.0,
            units => units + item.sizes.rounded_up(0.0),
        };
        // A stock of 0.3 covers 0.1 and 0.2. A lot for the dust in their sum would seem to be needed.
        let lack = Some(need(0) - item.initial_stock).filter(|&it| it > 1e-12 * item.initial_stock);
        let (in_all, reach) = (
            to_start(lack.unwrap_or(0.0)),
            item.ageing.as_ref().map(|ageing| ageing.reach(periods)),
        );
        // The most in one lot, and in all lots from then on.
        let free_from = |period: usize| match (period + item.lead_time, reach) {
            (arrival, _) if arrival >= periods => (0.0, 0.0),
            (arrival, None) => {
                (to_start(need(arrival)).min(in_all), to_start(need(arrival)).min(in_all))
            }
            // Any stock may go to waste: the opening stock, the safety stock, and each lot's rest.
            (arrival, Some((ages, left))) => {
                let (later, routes) =
                    ((periods - arrival) as f64, plant.routes_of[at].len() as f64);
                let renewed = later * item.safety_stock[periods - 1];
                (
                    to_start((need(arrival) - demand[periods.min(arrival + ages + 1)]) / left),
                    to_start((need(arrival) + renewed) / left)
                        + later * routes * item.sizes.rounded_up(0.0),
                )
            }
        };
        let (in_one, free): (Vec<f64>, Vec<f64>) = (0..=periods).map(free_from).unzip();
        for slot in plant.slots_of(at) {
            let is_excluded =
                plant.excluded_by(slot).any(|other| plant.slots[other].pin > Some(0.0));
            let most = if is_excluded {
                0.0
            } else {
                item.sizes.rounded_down(in_one[slot % periods].min(item.sizes.most))
            };
            plant.slots[slot].most = plant.slots[slot].pin.unwrap_or(most);
        }
        most_from[at] = free.iter().zip(pinned).map(|(free, pinned)| free + pinned).collect();
        plant.most_in_all[at] = most_from[at][0];
    }
}

/// A lot may be made only for its by-products, so that nothing but the capacity limits it. False
/// where that does not either.
pub fn knows_largest_lots(instance: &Instance) -> bool {
    instance.items.iter().all(|item| item.by_products.is_empty())
        || instance.items.iter().all(|item| fitting_in_all(instance, item).is_finite())
}

fn fitting_in_all(instance: &Instance, item: &Item) -> f64 {
    let periods = || 0..instance.periods.len();
    let fits =
        item.operations.iter().flat_map(|it| periods().map(|at| largest_fit(instance, it, at)));
    fits.map(|fit| fit.min(item.sizes.most)).sum()
}

/// By item. Where there is no limit, it is a guess: enough to give all that its by-products need.
fn all_that_fits(plant: &Plant) -> Vec<f64> {
    let guess = |item: &Item| {
        let needs = item.by_products.iter().map(|link| plant.usual_need[link.item] / link.quantity);
        2.0 * plant.periods as f64 * needs.fold(0.0, f64::max)
    };
    let most = |item| Some(fitting_in_all(plant.instance, item)).filter(|it| it.is_finite());
    plant.instance.items.iter().map(|item| most(item).unwrap_or_else(|| guess(item))).collect()
}

/// By item, what a cheapest plan may make beyond any need. A unit can be dropped, with all that
/// went into it, unless some part of it could not be avoided.
fn useful_excess(plant: &mut Plant, is_limited: &dyn Fn(usize) -> bool) -> Vec<f64> {
    let (instance, count) = (plant.instance, plant.instance.items.len());
    if !instance.has_levels() {
        return vec![0.0; count];
    }
    // By item and period, the most that it costs to leave a unit unused.
    let holding: Vec<Vec<f64>> = (0..count)
        .map(|at| {
            let costs =
                |cost: Cost| (0..plant.periods).map(move |period| instance.cost(cost, period));
            let disposal = costs(Cost::Disposal(at)).fold(0.0, f64::max);
            sums_from(costs(Cost::Holding(at)))
                .into_iter()
                .map(|holding| holding + disposal)
                .collect()
        })
        .collect();
    let (mut unavoidable, mut excess) = (vec![0.0; count], vec![0.0; count]);
    // The least amount that can be dropped without a rest at any level below.
    let mut steps: Vec<Option<f64>> = vec![None; count];
    // Of an item or a part of it. What such a lot leaves over depends on when it is used.
    let mut shrinks = vec![false; count];
    for &at in instance.parents_first.iter().rev() {
        let item = &instance.items[at];
        let per_unit = || item.components.iter().filter(|link| link.quantity > 0.0);
        steps[at] = per_unit().try_fold(item.sizes.multiple, |step, link| {
            let other = steps[link.item]? * instance.items[link.item].good_share / link.quantity;
            (!shrinks[link.item] || step * other == 0.0).then(|| common_multiple(step, other))?
        });
        shrinks[at] = item.components.iter().any(|link| shrinks[link.item])
            || item.ageing.as_ref().is_some_and(|ageing| ageing.reach(plant.periods).1 < 1.0);
        let slots = &plant.slots[plant.slots_of(at)];
        // The smallest of lots uses up a fixed quantity, and that may pay.
        let speck = f64::from(item.takes_fixed_quantity()) * 1e-3 * plant.usual_need[at];
        let forced = slots.len() as f64
            * (item.sizes.least + speck + 2.0 * steps[at].unwrap_or(item.sizes.multiple));
        let convertible: f64 = per_unit().map(|link| unavoidable[link.item] / link.quantity).sum();
        let pinned: f64 = slots.iter().filter_map(|slot| slot.pin).sum();
        let renewed = item.ageing.as_ref().map_or(0.0, |ageing| {
            item.safety_stock.iter().sum::<f64>() / ageing.reach(plant.periods).1
        });
        unavoidable[at] = item.initial_stock
            + renewed
            + item.receipts.iter().sum::<f64>()
            + item.good_share * (pinned + forced + convertible);
        let makes_room = item.components.iter().any(|link| is_limited(link.item));
        if convertible > 0.0 && (makes_room || is_cheaper_than_its_parts(plant, at, item, &holding))
        {
            excess[at] = convertible + forced;
            plant.is_restricted |= steps[at].is_none();
        } else if speck > 0.0 {
            excess[at] = forced;
        }
    }
    excess
}

/// Whether, in some period, making a unit and keeping it costs less than keeping its components.
fn is_cheaper_than_its_parts(plant: &Plant, at: usize, item: &Item, holding: &[Vec<f64>]) -> bool {
    plant.slots_of(at).filter(|&slot| plant.route_at(slot).operation.is_some()).any(|slot| {
        let period = slot % plant.periods;
        let parts = item.components.iter().map(|link| {
            link.quantity * holding[link.item][period.saturating_sub(link.periods_ahead)]
        });
        let kept = if item.ageing.is_some() { 0.0 } else { item.good_share };
        period + item.lead_time < plant.periods
            && plant.slots[slot].unit_cost + kept * holding[at][period + item.lead_time]
                < parts.sum::<f64>() * (1.0 - 1e-12)
    })
}

/// 0 stands for any amount.
fn common_multiple(one: f64, other: f64) -> Option<f64> {
    let (small, large) = (one.min(other), one.max(other));
    let mut multiples = (1..=LONGEST_CYCLE).map(|count| f64::from(count) * large);
    multiples.find(|multiple| {
        small == 0.0 || (multiple / small - (multiple / small).round()).abs() < 1e-9
    })
}
