//! Collects a method's decisions into a tidy plan, with the pinned ones and just the loads that
//! the washes need.

use crate::reprocessing::instance::Packing;
use crate::reprocessing::plan::{Issue, Loads, Order, Wash};
use crate::reprocessing::{Instance, Plan};
use std::collections::BTreeMap;

/// Keys start with the period, so that rows come out in order of time.
#[derive(Default)]
pub(super) struct Draft {
    orders: BTreeMap<(usize, usize), i64>,
    washes: BTreeMap<(usize, usize, usize, Packing), i64>,
    issues: BTreeMap<(usize, usize, Option<usize>), i64>,
}

fn add<K: Ord>(rows: &mut BTreeMap<K, i64>, key: K, units: i64) {
    if units != 0 {
        *rows.entry(key).or_default() += units;
    }
}

impl Draft {
    pub fn buy(&mut self, device: usize, period: usize, units: i64) {
        add(&mut self.orders, (period, device), units);
    }

    pub fn wash(
        &mut self,
        device: usize,
        period: usize,
        programme: usize,
        packing: Packing,
        units: i64,
    ) {
        add(&mut self.washes, (period, programme, device, packing), units);
    }

    /// `age` is `None` for protected units.
    pub fn issue(&mut self, device: usize, period: usize, age: Option<usize>, units: i64) {
        add(&mut self.issues, (period, device, age), units);
    }

    pub fn finish(mut self, instance: &Instance) -> Plan {
        let pins = &instance.pins;
        pins.orders.iter().for_each(|(&(period, device), &units)| self.buy(device, period, units));
        for (&(period, device, programme, packing), &units) in &pins.washes {
            self.wash(device, period, programme, packing, units);
        }
        let mut plan = Plan::default();
        let mut volumes: BTreeMap<(usize, usize), f64> = BTreeMap::new();
        for ((period, device), units) in self.orders {
            plan.orders.push(Order { device, period, quantity: units as f64 });
        }
        for ((period, programme, device, packing), units) in self.washes {
            *volumes.entry((period, programme)).or_default() +=
                units as f64 * instance.devices[device].volume;
            plan.washes.push(Wash { device, period, programme, packing, quantity: units as f64 });
        }
        let mut loads: BTreeMap<_, f64> =
            volumes.into_iter().map(|(key, volume)| (key, loads_for(instance, volume))).collect();
        loads.extend(pins.loads.iter().map(|(&key, &count)| (key, count as f64)));
        for ((period, programme), count) in loads.into_iter().filter(|(_, count)| *count > 0.0) {
            plan.loads.push(Loads { programme, period, count });
        }
        for ((period, device, age), units) in self.issues {
            let packing = if age.is_some() { Packing::Unprotected } else { Packing::Protected };
            let age = age.map(|age| age as f64);
            plan.issues.push(Issue { device, period, packing, age, quantity: units as f64 });
        }
        plan
    }
}

/// Decimal volumes and times add up to a hair more than they should. Methods overlook this much.
pub(super) const SLACK: f64 = 1e-7;

/// How many of `size` fit into `room`. A size of 0 fits without limit.
pub(super) fn fitting(size: f64, room: f64) -> i64 {
    ((room + SLACK) / size).floor().max(0.0) as i64
}

/// The loads that hold this volume. None do where loads hold nothing.
pub(super) fn loads_for(instance: &Instance, volume: f64) -> f64 {
    if volume > 0.0 && instance.load_volume > 0.0 {
        ((volume - SLACK) / instance.load_volume).ceil().max(1.0)
    } else {
        0.0
    }
}
