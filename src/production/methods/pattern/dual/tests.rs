use super::super::{Costing, Pattern};
use super::*;
use crate::engine::lanes::{Ascent, LANES};
use crate::engine::{Random, glide};
use crate::factory::draft::{cells, numbered};
use crate::kind::search_alone;
use crate::production::brute_force::instance_of;
use crate::production::schema::{
    EXTRA_RESOURCES, ITEMS, OPERATIONS, RECEIPTS, RESOURCES, SETTINGS, SETUP_FAMILIES,
};
use crate::production::{Draft, Instance, Plan};

const PERIODS: usize = 5;

/// With every rule that the dual knows. Making nothing is a plan, and each item is dearer
/// to hold than its components, so it never pays to make more than is needed.
fn random_plant(seed: u64) -> Instance {
    let (random, mut draft) = (&mut Random::new(seed), Draft::with_numbered_periods(PERIODS));
    let mut maybe =
        |chance: f64, most: i64| random.chance(chance).then(|| random.whole(1, most) as f64);
    draft.add(&SETTINGS, cells! { final_backlog: "allowed" });
    for resource in (0..3).map(numbered) {
        let cost = maybe(0.6, 9);
        draft.add(&RESOURCES, cells! { resource: &resource, overtime_cost: cost, max_overtime: cost.and(maybe(0.5, 9)) });
        draft.add_capacity(&resource, (0..PERIODS).map(|_| 20.0 + maybe(0.9, 30).unwrap_or(0.0)));
    }
    draft.add(&SETUP_FAMILIES, cells! { setup_family: "F", resource: numbered(0), setup_time: maybe(0.8, 4), setup_cost: maybe(0.8, 30) });
    for (at, holding_cost) in [16.0, 4.0, 1.0, 0.25].into_iter().enumerate() {
        let (item, price) = (numbered(at), maybe(0.3, 30));
        draft.add(&ITEMS, cells! {
            item: &item, holding_cost: holding_cost, backlog_cost: (at == 0).then_some(60.0), initial_stock: maybe(0.5, 12),
            safety_stock: maybe(f64::from(at == 0) * 0.5, 4), lead_time: maybe(0.2, 1), scrap: maybe(0.3, 2).map(|it| it / 10.0),
            purchase_price: price, order_cost: price.and(maybe(0.5, 20)),
        });
        draft.add(
            &RECEIPTS,
            cells! { item: &item, period: numbered(2), quantity: maybe(0.3, 9).unwrap_or(0.0) },
        );
        for parent in 0..at {
            if parent + 1 == at || maybe(0.3, 1).is_some() {
                draft.add_link(
                    &numbered(parent),
                    &item,
                    maybe(0.4, 2).unwrap_or(1.0),
                    maybe(0.2, 1),
                );
            }
        }
        for resource in 0..1 + usize::from(maybe(0.4, 1).is_some()) {
            let family = maybe(0.5, 1).filter(|_| resource == 0).map(|_| "F");
            draft.add(&OPERATIONS, cells! { item: &item, resource: numbered(resource), unit_time: maybe(0.9, 2).unwrap_or(0.5), setup_time: maybe(0.5, 3), setup_cost: maybe(0.5, 40), unit_cost: maybe(0.4, 3), setup_family: family });
        }
        draft.add(&EXTRA_RESOURCES, cells! { item: &item, also_holds: numbered(2), unit_time: maybe(0.4, 2), setup_time: maybe(0.3, 2) });
    }
    draft.add_demand(&numbered(0), (0..PERIODS).map(|_| maybe(0.9, 14).unwrap_or(0.0)));
    instance_of(&draft.into_book(), seed)
}

#[test]
fn the_highest_total_is_the_lps_optimum_in_every_lane() {
    for seed in 0..40 {
        let instance = random_plant(seed);
        let plant = Plant::new(&instance);
        assert!(applies(&plant));
        search_alone(&instance, 1_000_000, |search| {
            let mut costing = Costing::new(&plant, &Plan::default(), 1.0, search).unwrap();
            let mut dual = Dual::new(&plant, &costing.tracks);
            let optima: [f64; LANES] = std::array::from_fn(|lane| {
                let mut pattern: Pattern = costing.pattern.clone();
                for (at, track) in costing.tracks.all.iter().enumerate() {
                    for period in 0..PERIODS {
                        let slots = || track.routes.iter().map(|&route| plant.slot(route, period));
                        let is_open = search.random.chance(0.7)
                            && slots().any(|slot| plant.slots[slot].is_free());
                        slots().for_each(|slot| pattern.open[slot] = is_open);
                        dual.follow(
                            lane,
                            Setups { pattern: &pattern, ..costing.setups() },
                            at,
                            period,
                        );
                    }
                }
                assert!(costing.go_to(&pattern, search));
                costing.cost()
            });
            let mut ascent = Ascent::new(dual.ranges.clone());
            for stage in 0..12 {
                let smoothing = glide((100.0, 0.1), f64::from(stage) / 11.0) as f32;
                for _ in 0..200 {
                    let (total, gradient) = dual.at(ascent.trial(), smoothing);
                    ascent.advance(total, gradient, 0.15 * smoothing);
                }
                (0..LANES)
                    .for_each(|lane| ascent.restart(lane, &Vec::from_iter(ascent.point(lane))));
            }
            for (total, optimum) in ascent.values().into_iter().zip(optima) {
                let share = f64::from(total) / optimum;
                assert!((0.99..1.0001).contains(&share), "seed {seed}: {total} against {optimum}");
            }
        });
    }
}
