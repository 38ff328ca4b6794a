//! A finished plan without the units that nothing needs.

use super::methods::sequences::MachineSequences;
use super::methods::timetable::timetable;
use super::{Instance, Plan};
use crate::factory::ledger::Ledger;
use crate::factory::surplus::trim;

/// `None` if it has none. The checker still has to judge it.
pub(super) fn without_surplus(instance: &Instance, plan: &Plan) -> Option<Plan> {
    let mut spare = Ledger::new(instance, &plan.releases(instance)).stock;
    let (mut sequences, mut has_changed) = (MachineSequences::of(instance, plan), false);
    for &at in &instance.parents_first {
        let item = &instance.items[at];
        let started = spare[at]
            .iter()
            .zip(&item.safety_stock)
            .map(|(stock, kept)| (stock - kept) / item.good_share);
        let mut own: Vec<f64> = started.collect();
        // Withdrawals depend on the orders, and a lot may be there for its by-products.
        if own.last().is_none_or(|&left| left <= 0.0)
            || item.ageing.is_some()
            || !item.by_products.is_empty()
        {
            continue;
        }
        for period in (0..instance.periods.len() - item.lead_time).rev() {
            let own = &mut own[period + item.lead_time..];
            let bought =
                sequences.purchases.iter_mut().filter(|it| (it.item, it.period) == (at, period));
            for purchase in bought.filter(|_| instance.purchase_pin(at, period).is_none()) {
                has_changed |=
                    trim(&mut purchase.quantity, own, |need| item.sizes.covering(need)) > 0.0;
            }
            for &made in instance.operations_of[at]
                .iter()
                .filter(|&&it| instance.lot_pin(it, period).is_none())
            {
                let operation = &instance.operations[made];
                let stops = sequences.shifts[operation.resource][period].iter_mut().rev();
                for stop in stops.filter(|stop| stop.operation == Some(made)) {
                    let sized = |units: f64| item.sizes.covering(units.max(operation.min_run));
                    let saved = trim(&mut stop.quantity, own, sized);
                    for link in item.components.iter().filter(|_| saved > 0.0) {
                        let later =
                            &mut spare[link.item][period.saturating_sub(link.periods_ahead)..];
                        later.iter_mut().for_each(|it| *it += link.quantity * saved);
                    }
                    has_changed |= saved > 0.0;
                }
            }
        }
    }
    has_changed.then(|| timetable(instance, sequences))
}
