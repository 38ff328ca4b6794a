//! Numbers the limits that devices share: each programme's loads and each store, by period. Limits
//! that cannot bind get no number.

use super::draft::fitting;
use crate::engine::decomposition::Limit;
use crate::reprocessing::Instance;
use crate::reprocessing::instance::{Device, Packing};
use std::ops::Range;

pub(super) struct SharedLimits {
    pub limits: Vec<Limit>,
    /// By period and programme, for the loads that can run and could be of use.
    pub loads: Vec<Vec<Option<LoadLimit>>>,
    /// By packing and period: the number of the first store limit in that period or after it.
    first_store_limit: [Vec<usize>; 2],
}

/// Washes use this limit, and loads supply it.
#[derive(Clone, Copy)]
pub(super) struct LoadLimit {
    pub limit: usize,
    pub most_loads: i32,
}

/// By period and programme, the most loads that fit and that later demand could fill.
pub(super) fn most_loads(instance: &Instance) -> Vec<Vec<i32>> {
    let mut wanted = vec![0.0; instance.programmes.len()];
    let mut most = vec![Vec::new(); instance.periods.len()];
    for (period, most) in most.iter_mut().enumerate().rev() {
        for device in &instance.devices {
            let volume = device.volume * device.demand[period] as f64;
            device.programmes.iter().for_each(|&programme| wanted[programme] += volume);
        }
        most.extend(instance.programmes.iter().zip(&wanted).map(|(programme, &wanted)| {
            let useful = if instance.load_volume > 0.0 {
                (wanted / instance.load_volume).ceil()
            } else {
                0.0
            };
            useful.min(fitting(programme.time, instance.washer_time[period]) as f64) as i32
        }));
    }
    most
}

impl SharedLimits {
    pub fn new(instance: &Instance) -> Self {
        let periods = instance.periods.len();
        let devices = || instance.devices.iter();
        let due: Vec<f64> = (0..periods)
            .map(|at| devices().map(|d| d.volume * d.demand[at] as f64).sum())
            .collect();
        let scale =
            due.iter().copied().fold(devices().map(|d| d.volume).fold(0.0, f64::max), f64::max);
        let dearest =
            devices().map(|d| (d.order_cost + d.unit_price) / d.volume).fold(1e-6, f64::max);
        // Room for a unit is worth at most about a new unit, with its share of an order.
        let worth = |d: &Device| {
            (d.unit_price + d.order_cost / d.demand.iter().sum::<i64>().max(1) as f64) / d.volume
        };
        let usual_price =
            (devices().map(worth).sum::<f64>() / instance.devices.len() as f64).max(1e-3 * dearest);
        let mut limits = Vec::new();
        let mut add = |period: usize, capacity: f64| {
            limits.push(Limit {
                capacity,
                overflow_price: 10.0 * dearest,
                is_hard: true,
                usual_price,
                period,
                scale,
            });
            limits.len() - 1
        };

        let mut loads: Vec<Vec<Option<LoadLimit>>> = Vec::new();
        for (period, most) in most_loads(instance).into_iter().enumerate() {
            let limit = |most_loads: i32| {
                (most_loads > 0).then(|| LoadLimit { limit: add(period, 0.0), most_loads })
            };
            loads.push(most.into_iter().map(limit).collect());
        }
        let mut next = loads.iter().flatten().flatten().count();
        let first_store_limit = Packing::BOTH.map(|packing| {
            let mut first = vec![next];
            for period in 0..periods {
                // Without a wash or a purchase, a stock is no larger than a period before.
                let can_buy = packing == Packing::Protected && due[period] > 0.0;
                if period == 0 || can_buy || loads[period].iter().any(Option::is_some) {
                    next = add(period, instance.store_capacity(packing)) + 1;
                }
                first.push(next);
            }
            first
        });
        Self { limits, loads, first_store_limit }
    }

    /// The limits used by a unit that is in store at the end of these periods.
    pub fn store(&self, packing: Packing, periods: Range<usize>) -> Range<usize> {
        let first = &self.first_store_limit[packing as usize];
        first[periods.start]..first[periods.end]
    }
}
