//! The list of lots for the shop floor.

use crate::factory::views::choose_periods;
use crate::production::loading::Loading;
use crate::production::{Instance, Lot, Plan};
use crate::report::format::amount;
use crate::report::{Choices, Figure, Listing, View};

pub(super) fn lot_list(
    instance: &Instance,
    plan: &Plan,
    loading: &Loading,
    choices: &Choices,
) -> View {
    let mut view =
        View::new("lots", "Lots to make", &format!("Times are in {}.", instance.time_unit));
    let shown = choose_periods(&mut view, instance, choices);
    let has_remarks = !plan.carried.is_empty() || !instance.families.is_empty();
    let row = |lot: &Lot| {
        let item = &instance.items[lot.item];
        let (operation, is_carried) =
            (item.operation_on(lot.resource)?, loading.setups.is_carried(lot));
        let names =
            [&instance.periods[lot.period], &instance.resources[lot.resource].name, &item.name];
        let order = match (
            is_carried,
            loading.setups.is_carried(&Lot { period: lot.period + 1, ..*lot }),
        ) {
            (true, true) => Some("Runs alone, still set up"),
            (true, false) => Some("Runs first, still set up"),
            (false, true) => Some("Runs last, stays set up"),
            (false, false) => None,
        };
        let family =
            operation.family.map(|family| format!("Family {}", instance.families[family].name));
        let remarks = [family, order.map(str::to_owned)];
        let remark =
            has_remarks.then(|| remarks.into_iter().flatten().collect::<Vec<_>>().join(". "));
        let figures = [
            lot.quantity,
            if is_carried { 0.0 } else { operation.setup_time },
            operation.unit_time * lot.quantity,
        ];
        Some((
            names.into_iter().cloned().chain(remark).chain(figures.map(amount)).collect(),
            lot.order().subject(instance),
        ))
    };
    let (rows, subjects) =
        plan.lots.iter().filter(|lot| shown.contains(&lot.period)).filter_map(row).unzip();
    let texts = &["Period", "Resource", "Item", "Setup"][..3 + usize::from(has_remarks)];
    let listing = Listing::new(texts, &["Quantity", "Setup time", "Run time"], rows);
    view.showing([Figure::Listing(listing.about(subjects).if_empty("Nothing to make."))])
        .printable()
}
