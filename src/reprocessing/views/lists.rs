//! The to-do lists.

use crate::report::format::{amount, counted, fixed};
use crate::report::{Choices, Figure, Listing, Subject, View};
use crate::reprocessing::ledger::Ledger;
use crate::reprocessing::schema::{ORDER, WASH};
use crate::reprocessing::{Instance, Plan};
use std::collections::BTreeMap;

/// Units by packing, for each programme and device.
type ShiftList = BTreeMap<(usize, usize), [f64; 2]>;

pub(super) fn wash_and_pack(
    instance: &Instance,
    plan: &Plan,
    ledger: &Ledger,
    choices: &Choices,
) -> View {
    let note = "Units to wash on each programme, and how to pack them.";
    let mut view = View::new("washes", "Wash and pack", note).printable();
    let mut shifts: BTreeMap<usize, ShiftList> = BTreeMap::new();
    for wash in plan.washes.iter().filter(|wash| wash.quantity > 0.0) {
        let units = shifts.entry(wash.period).or_default().entry((wash.programme, wash.device));
        units.or_default()[wash.packing as usize] += wash.quantity;
    }
    if shifts.is_empty() {
        return view.showing([Figure::Listing(
            Listing::new(&[], &[], Vec::new()).if_empty("Nothing to wash."),
        )]);
    }
    let names = shifts.keys().map(|&period| instance.periods[period].clone());
    let shown = view.choose_one_or_all("Shift", names.collect(), "All shifts", choices);
    let shown = shifts.iter().skip(shown.start).take(shown.len());
    view.showing(shown.map(|(&period, list)| shift_listing(instance, ledger, period, list)))
}

fn shift_listing(instance: &Instance, ledger: &Ledger, period: usize, list: &ShiftList) -> Figure {
    let row = |(&(programme, device), &[protected, unprotected]): (&(usize, usize), &[f64; 2])| {
        let loads = counted(ledger.loads[programme][period], "load");
        let programme = format!("{} ({loads})", instance.programmes[programme].name);
        let figures = [protected + unprotected, protected, unprotected];
        let figures = figures.map(|units| if units > 0.0 { amount(units) } else { "–".to_owned() });
        [programme, instance.devices[device].name.clone()].into_iter().chain(figures).collect()
    };
    let numbers = ["Wash", "Pack protected", "Pack unprotected"];
    let listing = Listing::new(&["Programme", "Device"], &numbers, list.iter().map(row).collect());
    let subject = |&(programme, device): &(usize, usize)| {
        let wash = Subject::new(WASH.word).with("device", &instance.devices[device].name);
        wash.with("period", &instance.periods[period])
            .with("programme", &instance.programmes[programme].name)
    };
    Figure::Listing(
        listing.about(list.keys().map(subject).collect()).titled(&instance.periods[period]),
    )
}

pub(super) fn purchases(instance: &Instance, ledger: &Ledger) -> View {
    let (mut rows, mut subjects) = (Vec::new(), Vec::new());
    for (period, name) in instance.periods.iter().enumerate() {
        for (device, shifts) in instance.devices.iter().zip(&ledger.shifts) {
            let units = shifts[period].bought;
            if units > 0.0 {
                let costs = [
                    device.unit_price,
                    device.order_cost,
                    device.order_cost + units * device.unit_price,
                ];
                let first = [name.clone(), device.name.clone(), amount(units)];
                rows.push(first.into_iter().chain(costs.map(|cost| fixed(cost, 2))).collect());
                subjects.push(
                    Subject::new(ORDER.word).with("device", &device.name).with("period", name),
                );
            }
        }
    }
    let listing = Listing::new(
        &["Needed for", "Device"],
        &["Units", "Unit price", "Order cost", "Total"],
        rows,
    );
    View::new("purchases", "Purchases", "New units, and the shift in which they must arrive.")
        .showing([Figure::Listing(listing.about(subjects).if_empty("Nothing to buy."))])
        .printable()
}
