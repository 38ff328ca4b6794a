//! Capacity as a soft limit: an augmented Lagrangean. Time has a price that rises with the load,
//! and that drifts until the load fits on average.

use crate::engine::{larger, smaller};
use crate::production::instance::Cost;
use crate::production::methods::plant::Plant;

/// One resource in one period.
#[derive(Clone, Copy, Default)]
pub struct Load {
    pub time: f64,
    /// What the price rises by for a further time unit.
    pub stiffness: f64,
    /// At the capacity, and at the cap on overtime.
    limits: [Limit; 2],
}

#[derive(Clone, Copy, Default)]
struct Limit {
    time: f64,
    price: f64,
    most_price: f64,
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
                    price: 0.0,
                    most_price: instance.cost(Cost::Overtime(at), period),
                };
                let hard = Limit {
                    time: time + resource.most_overtime,
                    price: 0.0,
                    most_price: f64::INFINITY,
                };
                let limits = if resource.most_overtime > 0.0 || buffer > 0.0 {
                    [overtime, hard]
                } else {
                    [hard, Limit { time: f64::INFINITY, ..hard }]
                };
                Self { time: 0.0, stiffness: 1.0, limits }
            })
        });
        of_resource.collect()
    }

    #[inline]
    fn wanted_price(&self, limit: &Limit, time: f64) -> f64 {
        larger(limit.price + self.stiffness * (time - limit.time), 0.0)
    }

    /// Of one more time unit.
    pub fn price(&self) -> f64 {
        let price = |limit: &Limit| smaller(self.wanted_price(limit, self.time), limit.most_price);
        price(&self.limits[0]) + price(&self.limits[1])
    }

    /// What the load has come to cost more since it was `before`.
    #[inline]
    pub fn cost_since(&self, before: f64) -> f64 {
        let area = |limit: &Limit, time: f64| {
            let wanted = self.wanted_price(limit, time);
            let price = smaller(wanted, limit.most_price);
            price * (wanted - 0.5 * price)
        };
        let rise = |limit: &Limit| area(limit, self.time) - area(limit, before);
        (rise(&self.limits[0]) + rise(&self.limits[1])) / self.stiffness
    }

    /// Without overtime.
    pub fn room(&self) -> f64 {
        self.limits[0].time - self.time
    }

    /// Aims this share below a hard limit, so that a load which hovers around its aim fits.
    pub fn keep_margin(&mut self, share: f64) {
        self.limits
            .iter_mut()
            .filter(|limit| limit.most_price.is_infinite())
            .for_each(|limit| limit.time *= 1.0 - share);
    }

    /// From now on, time beyond a hard limit has this price, and no price drifts.
    pub fn charge(&mut self, penalty: f64, usual_load: f64) {
        self.stiffness = 1e6 * penalty / usual_load;
        self.limits.iter_mut().for_each(|limit| limit.most_price = limit.most_price.min(penalty));
    }

    pub fn set_price(&mut self, price: f64, stiffness: f64) {
        self.stiffness = stiffness;
        self.limits[0].price = price.min(self.limits[0].most_price);
        self.limits[1].price = price - self.limits[0].price;
    }

    pub fn drift(&mut self, stiffness: f64, pace: f64) {
        self.stiffness = stiffness;
        for limit in &mut self.limits {
            limit.price = (limit.price + pace * self.stiffness * (self.time - limit.time))
                .max(0.0)
                .min(limit.most_price);
        }
    }
}
