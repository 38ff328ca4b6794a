//! Numbers the limits that devices share: each programme's loads and each store, by period. Limits
//! that cannot bind get no number.

use super::draft::{fitting, loads_for};
use super::pinned;
use crate::engine::decomposition::{self, Limit};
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
    pub loads: decomposition::Range,
}

/// By period and programme: from the loads that pins need, to those that fit and that later demand
/// could fill.
pub(super) fn load_ranges(instance: &Instance) -> Vec<Vec<decomposition::Range>> {
    let mut wanted = vec![0.0; instance.programmes.len()];
    let mut ranges = vec![Vec::new(); instance.periods.len()];
    for (period, volumes) in pinned::volumes(instance).into_iter().enumerate().rev() {
        for device in &instance.devices {
            let volume = device.volume * pinned::required(device, period) as f64;
            device.programmes.iter().for_each(|&programme| wanted[programme] += volume);
        }
        for (at, (programme, volume)) in instance.programmes.iter().zip(volumes).enumerate() {
            let least = pinned::least_loads(instance, period, at, volume) as i32;
            let useful = loads_for(instance, wanted[at] + volume)
                .min(fitting(programme.time, instance.washer_time[period]) as f64);
            let is_pinned = instance.pins.load_count(period, at).is_some();
            ranges[period].push(decomposition::Range {
                least,
                most: if is_pinned { least } else { least.max(useful as i32) },
            });
        }
    }
    ranges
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
        for (period, (ranges, volumes)) in
            load_ranges(instance).into_iter().zip(pinned::volumes(instance)).enumerate()
        {
            let limit = |(loads, pinned): (decomposition::Range, f64)| {
                (loads.most > 0).then(|| LoadLimit { limit: add(period, 0.0 - pinned), loads })
            };
            loads.push(ranges.into_iter().zip(volumes).map(limit).collect());
        }
        let (store_room, has_pins) = (pinned::store_room(instance), !instance.pins.is_empty());
        let mut next = loads.iter().flatten().flatten().count();
        let first_store_limit = Packing::BOTH.map(|packing| {
            let mut first = vec![next];
            for period in 0..periods {
                // Without a wash or a purchase, a stock is no larger than a period before.
                let can_buy = packing == Packing::Protected && (due[period] > 0.0 || has_pins);
                if period == 0 || can_buy || loads[period].iter().any(Option::is_some) {
                    next = add(period, store_room[period][packing as usize]) + 1;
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
