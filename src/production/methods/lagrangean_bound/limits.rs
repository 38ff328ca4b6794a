//! The limits that have a price in place of a rule, and the steps that move those prices.

use crate::factory::model::Cost;
use crate::production::methods::plant::Plant;

/// The share of the last direction that stays in the next, against zigzags.
const SMOOTHING: f64 = 0.9;

#[derive(Clone, Copy)]
pub struct Limit {
    pub price: f64,
    /// How far the lots at these prices go beyond it.
    pub violation: f64,
    most_price: f64,
    /// The usual size of a violation.
    scale: f64,
    direction: f64,
}

pub struct Limits {
    /// By item and period: no shortage.
    pub stocks: Vec<Limit>,
    /// By resource and period: the capacity, and that one setup at most is carried in.
    pub capacities: Vec<Limit>,
    pub carried: Vec<Limit>,
    /// By slot: a lot fits into its setup's share of the capacity, or needs overtime.
    pub fits: Vec<Limit>,
}

impl Limits {
    pub fn new(plant: &Plant) -> Self {
        let instance = plant.instance;
        let limit = |most_price: f64, scale: f64| Limit {
            price: 0.0,
            violation: 0.0,
            most_price,
            scale,
            direction: 0.0,
        };
        let mut limits = Self {
            stocks: Vec::new(),
            capacities: Vec::new(),
            carried: Vec::new(),
            fits: vec![limit(0.0, 1.0); plant.slots.len()],
        };
        for (at, item) in instance.items.iter().enumerate() {
            limits.stocks.extend((0..plant.periods).map(|period| {
                let late =
                    plant.certain_holding(at, period) + instance.cost(Cost::Backlog(at), period);
                limit(
                    if instance.may_be_late(item, period) { late } else { f64::INFINITY },
                    plant.usual_need[at],
                )
            }));
        }
        for ((at, resource), load) in instance.resources.iter().enumerate().zip(plant.usual_loads())
        {
            let routes = &plant.routes_on[at];
            let scale = 0.6 * load / (routes.len().max(1) as f64).sqrt();
            for period in 0..plant.periods {
                let most_price = if resource.most_overtime.is_infinite() {
                    instance.cost(Cost::Overtime(at), period)
                } else {
                    f64::INFINITY
                };
                limits.capacities.push(limit(most_price, scale));
                limits
                    .carried
                    .push(limit(if resource.carries_setups { f64::INFINITY } else { 0.0 }, 1.0));
                for &route in routes.iter().filter(|_| !resource.carries_setups) {
                    limits.fits[plant.slot(route, period)] = limit(most_price, scale);
                }
            }
        }
        limits
    }

    fn all(&mut self) -> impl Iterator<Item = &mut Limit> {
        [&mut self.stocks, &mut self.capacities, &mut self.carried, &mut self.fits]
            .into_iter()
            .flatten()
    }

    /// A step that would add `gain` to the bound if that were linear. False if nothing is broken.
    pub fn move_multipliers(&mut self, gain: f64) -> bool {
        let (mut length, mut fresh_length) = (0.0, 0.0);
        self.all().for_each(|limit| {
            let is_stuck =
                limit.price == if limit.violation < 0.0 { 0.0 } else { limit.most_price };
            let fresh = if is_stuck { 0.0 } else { limit.violation / limit.scale };
            limit.direction = SMOOTHING * limit.direction + fresh;
            // What has died away must not turn into numbers that are slow to work with.
            limit.direction *= f64::from(limit.direction.abs() > 1e-12);
            (length, fresh_length) =
                (length + limit.direction.powi(2), fresh_length + fresh.powi(2));
        });
        let step = gain / f64::max(length, fresh_length).max(1e-12);
        self.all().for_each(|limit| {
            limit.price =
                (limit.price + step * limit.direction / limit.scale).max(0.0).min(limit.most_price)
        });
        fresh_length > 1e-12
    }
}
