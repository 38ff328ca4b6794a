//! What a plan does to the washers and to each device's stock, period by period. The checker
//! judges this, and the views draw it.

use super::instance::{Device, Packing};
use super::plan::Issue;
use super::{Instance, Plan};
use std::collections::BTreeMap;

pub(super) struct Ledger {
    /// By programme and period.
    pub loads: Vec<Vec<f64>>,
    /// The volume washed, by programme and period.
    pub washed: Vec<Vec<f64>>,
    /// By device and period.
    pub shifts: Vec<Vec<DevicePeriod>>,
}

/// One device in one period. Stocks are as at its end, and negative where the plan overdraws them.
#[derive(Clone, Debug, Default)]
pub(super) struct DevicePeriod {
    pub bought: f64,
    /// By packing.
    pub washed: [f64; 2],
    pub issued: [f64; 2],
    /// The unprotected units that passed their shelf life as the period began.
    pub expired: f64,
    pub used: f64,
    pub protected: f64,
    /// Age and units, for the ages that have any.
    pub unprotected: Vec<(usize, f64)>,
}

impl DevicePeriod {
    pub fn stock(&self, packing: Packing) -> f64 {
        match packing {
            Packing::Protected => self.protected,
            Packing::Unprotected => {
                self.unprotected.iter().fold(0.0, |sum, (_, units)| sum + units)
            }
        }
    }
}

impl Ledger {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let periods = instance.periods.len();
        let mut loads = vec![vec![0.0; periods]; instance.programmes.len()];
        let mut washed = loads.clone();
        let mut shifts = vec![vec![DevicePeriod::default(); periods]; instance.devices.len()];
        plan.loads.iter().for_each(|row| loads[row.programme][row.period] += row.count);
        plan.orders.iter().for_each(|row| shifts[row.device][row.period].bought += row.quantity);
        for row in &plan.washes {
            washed[row.programme][row.period] += row.quantity * instance.devices[row.device].volume;
            shifts[row.device][row.period].washed[row.packing as usize] += row.quantity;
        }
        for row in &plan.issues {
            let shift = &mut shifts[row.device][row.period];
            shift.issued[row.packing as usize] += row.quantity;
            // Noted here until `replay` replaces it with the stock.
            shift.unprotected.extend(valid_age(instance, row).map(|age| (age, row.quantity)));
        }
        for (device, shifts) in instance.devices.iter().zip(&mut shifts) {
            replay(device, instance.shelf_life as i64, shifts);
        }
        Self { loads, washed, shifts }
    }

    /// The volume in a store at the end of each period.
    pub fn stored(&self, instance: &Instance, packing: Packing) -> Vec<f64> {
        let mut volumes = vec![0.0; instance.periods.len()];
        for (device, shifts) in instance.devices.iter().zip(&self.shifts) {
            for (volume, shift) in volumes.iter_mut().zip(shifts) {
                *volume += device.volume * shift.stock(packing);
            }
        }
        volumes
    }

    pub fn washer_time(&self, instance: &Instance, period: usize) -> f64 {
        let times = instance.programmes.iter().zip(&self.loads);
        times.fold(0.0, |sum, (programme, loads)| sum + programme.time * loads[period])
    }
}

/// The age of an unprotected issue, if it is one that a sterile unit can have.
pub(super) fn valid_age(instance: &Instance, issue: &Issue) -> Option<usize> {
    let is_valid =
        |age: &f64| age.fract() == 0.0 && (0.0..=instance.shelf_life as f64).contains(age);
    issue
        .age
        .filter(|_| issue.packing == Packing::Unprotected)
        .filter(is_valid)
        .map(|age| age as usize)
}

fn replay(device: &Device, shelf_life: i64, shifts: &mut [DevicePeriod]) {
    let (mut used, mut protected) = (device.opening_used as f64, device.opening_protected as f64);
    let opening = device.opening_unprotected.iter();
    let mut by_wash_period: BTreeMap<i64, f64> =
        opening.map(|(&age, &units)| (-1 - age as i64, units as f64)).collect();
    for ((shift, &returns), period) in shifts.iter_mut().zip(&device.returns).zip(0_i64..) {
        let [washed_protected, washed_unprotected] = shift.washed;
        shift.expired = by_wash_period.remove(&(period - shelf_life - 1)).unwrap_or(0.0);
        used += returns as f64 + shift.expired - washed_protected - washed_unprotected;
        protected += shift.bought + washed_protected - shift.issued[Packing::Protected as usize];
        by_wash_period.insert(period, washed_unprotected);
        for (age, issued) in shift.unprotected.drain(..) {
            *by_wash_period.entry(period - age as i64).or_default() -= issued;
        }
        by_wash_period.retain(|_, units| *units != 0.0);
        let by_age =
            by_wash_period.iter().map(|(washed, &units)| ((period - washed) as usize, units));
        shift.unprotected.extend(by_age);
        (shift.used, shift.protected) = (used, protected);
        // An overdrawn batch is reported once, where it happens.
        by_wash_period.retain(|_, units| *units > 0.0);
        (used, protected) = (used.max(0.0), protected.max(0.0));
    }
}
