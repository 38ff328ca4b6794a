//! The two stores, and one device's stock.

use crate::report::format::counted;
use crate::report::{Bars, Choices, Figure, Series, Tone, View};
use crate::reprocessing::Instance;
use crate::reprocessing::instance::Packing;
use crate::reprocessing::ledger::{DevicePeriod, Ledger};

/// More shades than this cannot be told apart, so longer shelf lives are shown in bands.
const MOST_AGE_BANDS: usize = 6;

pub(super) fn stores(instance: &Instance, ledger: &Ledger) -> View {
    let store = |packing: Packing, title: &str, tone: Tone| {
        let stored = Series::new("Stored", tone, ledger.stored(instance, packing));
        let capacity = instance.stores[packing as usize].by_period.clone();
        Figure::Bars(
            Bars::new(title, "volume", &instance.periods, vec![stored])
                .against("Capacity", capacity),
        )
    };
    View::new(
        "stores",
        "Stores against their limits",
        "The volume in store at the end of each shift.",
    )
    .showing([
        store(Packing::Protected, "Protected store", Tone::Main),
        store(Packing::Unprotected, "Unprotected store", Tone::Age(0.5)),
    ])
}

pub(super) fn device(instance: &Instance, ledger: &Ledger, choices: &Choices) -> View {
    let mut view = View::new("stock", "A device's stock by state and age", "");
    let expired = |shifts: &[DevicePeriod]| shifts.iter().map(|shift| shift.expired).sum::<f64>();
    let devices = instance.devices.iter().zip(&ledger.shifts);
    let options = devices.map(|(device, shifts)| match expired(shifts) {
        0.0 => device.name.clone(),
        units => format!("{} ({} expiring)", device.name, counted(units, "unit")),
    });
    let shifts = &ledger.shifts[view.choose("Device", options.collect(), choices)];
    view.note = match expired(shifts) {
        0.0 => "At the end of each shift. No unit of this device expires.".to_owned(),
        units => format!(
            "At the end of each shift. Expiring units ({} in all) point down, and return to the used stock.",
            counted(units, "unit")
        ),
    };

    let series = |name: &str, tone: Tone, part: &dyn Fn(&DevicePeriod) -> f64| {
        Series::new(name, tone, shifts.iter().map(part))
    };
    let mut parts = vec![series("Protected", Tone::Main, &|shift| shift.protected)];
    let width = (instance.shelf_life + 1).div_ceil(MOST_AGE_BANDS);
    for youngest in (0..=instance.shelf_life).step_by(width) {
        let oldest = (youngest + width - 1).min(instance.shelf_life);
        let ages =
            if oldest == youngest { oldest.to_string() } else { format!("{youngest}–{oldest}") };
        let tone = Tone::Age(youngest as f32 / instance.shelf_life.max(1) as f32);
        parts.push(series(&format!("Unprotected, age {ages}"), tone, &|shift| {
            let band =
                shift.unprotected.iter().filter(|(age, _)| (youngest..=oldest).contains(age));
            band.map(|(_, units)| units).sum()
        }));
    }
    parts.push(series("Used", Tone::Muted, &|shift| shift.used));
    parts.push(series("Expires", Tone::Warning, &|shift| -shift.expired));
    view.showing([Figure::Bars(Bars::new("", "units", &instance.periods, parts))])
}
