//! A finished plan without the units that nothing needs.

use super::ledger::Ledger;
use super::methods::sequences::MachineSequences;
use super::methods::timetable::timetable;
use super::{Instance, Plan};
use crate::factory::surplus::trim;

/// `None` if it has none. The checker still has to judge it.
pub(super) fn without_surplus(instance: &Instance, plan: &Plan) -> Option<Plan> {
    let (mut spare, mut sequences) =
        (Ledger::new(instance, plan).stock, MachineSequences::of(instance, plan));
    let mut has_changed = false;
    for &at in &instance.parents_first {
        let good = &instance.goods[at];
        spare[at].iter_mut().zip(&good.safety_stock).for_each(|(spare, kept)| *spare -= kept);
        if spare[at].last().is_none_or(|&left| left <= 0.0) {
            continue;
        }

        for period in (0..instance.periods.len()).rev() {
            let bought =
                sequences.purchases.iter_mut().filter(|it| (it.item, it.period) == (at, period));
            for purchase in bought.filter(|_| instance.purchase_pin(at, period).is_none()) {
                has_changed |= trim(&mut purchase.quantity, &mut spare[at][period..], |need| {
                    good.purchase_for(need)
                }) > 0.0;
            }
            for &made in
                good.operations.iter().filter(|&&it| instance.lot_pin(it, period).is_none())
            {
                let operation = &instance.operations[made];
                let stops = sequences.shifts[operation.resource][period].iter_mut().rev();
                for stop in stops.filter(|stop| stop.operation == Some(made)) {
                    let sized = |units: f64| good.at_least(units.max(operation.min_lot));
                    let saved = trim(&mut stop.quantity, &mut spare[at][period..], sized);
                    for &(component, each) in good.components.iter().filter(|_| saved > 0.0) {
                        spare[component][period..].iter_mut().for_each(|it| *it += each * saved);
                    }
                    has_changed |= saved > 0.0;
                }
            }
        }
    }
    has_changed.then(|| timetable(instance, sequences))
}
