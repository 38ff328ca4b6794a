//! Capacity as a soft limit: an augmented Lagrangean. Time has a price that rises with the load,
//! and that drifts until the load fits on average.

use crate::engine::local_search::PenaltyUpdate;
use crate::engine::{larger, smaller};
use crate::factory::model::Cost;
use crate::production::methods::plant::Plant;

/// One resource in one period.
#[derive(Clone, Copy, Default)]
pub struct Load {
    pub time: f64,
    /// What the price rises by for a further time unit.
    pub weight: f64,
    /// At the capacity, and at the cap on overtime.
    limits: [Limit; 2],
}

#[derive(Clone, Copy, Default)]
struct Limit {
    time: f64,
    multiplier: f64,
    max_multiplier: f64,
}

impl Load {
    /// By resource, and within it by period.
    pub fn all(plant: &Plant) -> Vec<Self> {
        let instance = plant.instance;
        let of_resource = instance.resources.iter().enumerate().flat_map(|(at, resource)| {
            let buffer = plant.usual_buffer(at);
            resource.capacity.iter().enumerate().map(move |(period, &time)| {
                let overtime = Limit {
                    time: (time - buffer).max(0.0),
                    multiplier: 0.0,
                    max_multiplier: instance.cost(Cost::Overtime(at), period),
                };
                let hard = Limit {
                    time: time + resource.most_overtime,
                    multiplier: 0.0,
                    max_multiplier: f64::INFINITY,
                };
                let limits = if resource.most_overtime > 0.0 || buffer > 0.0 {
                    [overtime, hard]
                } else {
                    [hard, Limit { time: f64::INFINITY, ..hard }]
                };
                Self { time: 0.0, weight: 1.0, limits }
            })
        });
        of_resource.collect()
    }

    #[inline]
    fn unbounded_slope(&self, limit: &Limit, time: f64) -> f64 {
        larger(limit.multiplier + self.weight * (time - limit.time), 0.0)
    }

    /// Of one more time unit.
    pub fn marginal_cost(&self) -> f64 {
        let slope =
            |limit: &Limit| smaller(self.unbounded_slope(limit, self.time), limit.max_multiplier);
        slope(&self.limits[0]) + slope(&self.limits[1])
    }

    /// What the load has come to cost more since it was `before`.
    #[inline]
    pub fn cost_since(&self, before: f64) -> f64 {
        let area = |limit: &Limit, time: f64| {
            let wanted = self.unbounded_slope(limit, time);
            let slope = smaller(wanted, limit.max_multiplier);
            slope * (wanted - 0.5 * slope)
        };
        let rise = |limit: &Limit| area(limit, self.time) - area(limit, before);
        (rise(&self.limits[0]) + rise(&self.limits[1])) / self.weight
    }

    /// Without overtime.
    pub fn residual_capacity(&self) -> f64 {
        self.limits[0].time - self.time
    }

    /// Aims this share below a hard limit, so that a load which hovers around its aim fits.
    pub fn keep_margin(&mut self, share: f64) {
        self.limits
            .iter_mut()
            .filter(|limit| limit.max_multiplier.is_infinite())
            .for_each(|limit| limit.time *= 1.0 - share);
    }

    /// From now on, time beyond a hard limit has this price, and no price drifts.
    pub fn charge(&mut self, penalty: f64, usual_load: f64) {
        self.weight = 1e6 * penalty / usual_load;
        self.limits
            .iter_mut()
            .for_each(|limit| limit.max_multiplier = limit.max_multiplier.min(penalty));
    }

    pub fn set_multiplier(&mut self, multiplier: f64, weight: f64) {
        self.weight = weight;
        self.limits[0].multiplier = multiplier.min(self.limits[0].max_multiplier);
        self.limits[1].multiplier = multiplier - self.limits[0].multiplier;
    }

    pub fn update_multipliers(&mut self, weight: f64, update: &PenaltyUpdate) {
        self.weight = weight;
        for limit in &mut self.limits {
            let next = update.multiplier(limit.multiplier, weight, self.time - limit.time);
            limit.multiplier = next.min(limit.max_multiplier);
        }
    }
}
