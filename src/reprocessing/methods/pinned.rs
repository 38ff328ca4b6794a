//! What pins and safety stocks leave for a method to decide, and quick proofs that it is nothing.
//!
//! Methods count protected stock from the safety stock upwards, and treat pinned orders and washes
//! as given. A [`Draft`](super::draft::Draft) adds them to the plan.

use super::draft::loads_for;
use crate::report::exceeds_in_whole_units;
use crate::report::format::amount;
use crate::reprocessing::Instance;
use crate::reprocessing::instance::{Device, Packing};

/// Negative where the safety stock has to be filled in the first period.
pub(super) fn spare_at_start(device: &Device) -> i64 {
    device.opening_protected - device.safety_stock
}

/// By period and packing, the volume that safety stocks leave in a store.
pub(super) fn store_room(instance: &Instance) -> Vec<[f64; 2]> {
    let reserved: f64 =
        instance.devices.iter().map(|device| device.volume * device.safety_stock as f64).sum();
    let [protected, unprotected] = instance.stores.each_ref().map(|store| &store.by_period);
    protected.iter().zip(unprotected).map(|(one, &other)| [one - reserved, other]).collect()
}

/// The sterile units that a period uses up or sets aside.
pub(super) fn required(device: &Device, period: usize) -> i64 {
    device.demand[period] + if period == 0 { (-spare_at_start(device)).max(0) } else { 0 }
}

/// Buying ahead only helps just before a period whose order is pinned.
pub(super) fn may_order(instance: &Instance, device: usize, period: usize) -> bool {
    let is_pinned = |period: usize| {
        period < instance.periods.len() && instance.pins.order(period, device).is_some()
    };
    !is_pinned(period) && (required(&instance.devices[device], period) > 0 || is_pinned(period + 1))
}

/// Of a device's pinned orders and washes.
pub(super) fn cost(instance: &Instance, at: usize) -> f64 {
    let device = &instance.devices[at];
    let of_period = |period: usize| {
        let (bought, washed) =
            (instance.pins.order(period, at).unwrap_or(0), instance.pins.washed(period, at));
        let packing: f64 = Packing::BOTH
            .into_iter()
            .zip(washed)
            .map(|(packing, units)| device.pack_cost(packing) * units as f64)
            .sum();
        packing + device.unit_price * bought as f64 + device.order_cost * bought.min(1) as f64
    };
    (0..instance.periods.len()).map(of_period).sum()
}

/// By period and programme, the volume of the pinned washes.
pub(super) fn volumes(instance: &Instance) -> Vec<Vec<f64>> {
    let mut volumes = vec![vec![0.0; instance.programmes.len()]; instance.periods.len()];
    for (&(period, device, programme, _), &units) in &instance.pins.washes {
        volumes[period][programme] += instance.devices[device].volume * units as f64;
    }
    volumes
}

/// The loads that are pinned, or else those that a pinned volume needs.
pub(super) fn least_loads(
    instance: &Instance,
    period: usize,
    programme: usize,
    volume: f64,
) -> f64 {
    instance
        .pins
        .load_count(period, programme)
        .map_or_else(|| loads_for(instance, volume), |count| count as f64)
}

/// Why no plan can keep the pins and safety stocks. Empty if nothing is proved.
pub(super) fn conflicts(instance: &Instance) -> Vec<String> {
    let mut reasons = Vec::new();
    let mut in_store: Vec<i64> =
        instance.devices.iter().map(|device| device.opening_protected).collect();
    for (period, volumes) in volumes(instance).into_iter().enumerate() {
        let mut compare = |what: &str, needed: f64, available: f64, remedy: &str| {
            if exceeds_in_whole_units(needed, available) {
                let (period, needed, available) =
                    (&instance.periods[period], amount(needed), amount(available));
                reasons.push(format!(
                    "In period {period}, {what}: {needed} needed, {available} available. {remedy}."
                ));
            }
        };
        let mut time = 0.0;
        for (at, (programme, volume)) in instance.programmes.iter().zip(volumes).enumerate() {
            let loads = least_loads(instance, period, at, volume);
            time += programme.time * loads;
            compare(
                &format!("the pinned washes on {} exceed the volume of its loads", programme.name),
                volume,
                loads * instance.load_volume,
                "Lower a pinned wash, or allow more loads",
            );
        }
        compare(
            "the pinned loads and washes exceed the washer time",
            time,
            instance.washer_time[period],
            "Remove or lower a pin",
        );
        let mut stored = 0.0;
        for (at, (device, least)) in instance.devices.iter().zip(&mut in_store).enumerate() {
            let pinned = instance.pins.order(period, at).unwrap_or(0)
                + instance.pins.washed(period, at)[Packing::Protected as usize];
            *least = (*least + pinned - device.demand[period]).max(device.safety_stock);
            stored += device.volume * *least as f64;
        }
        compare(
            "safety stocks and pinned units exceed the volume of the protected store",
            stored,
            instance.store_room(Packing::Protected, period),
            "Enlarge the store, or lower a pin or a safety stock",
        );
        if !reasons.is_empty() {
            break;
        }
    }
    reasons
}
