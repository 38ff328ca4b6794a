//! The activities of a plan whose lots or positions were changed by hand.

use super::methods::sequences::{MachineSequences, Stop};
use super::methods::timetable::timetable;
use super::plan::Lot;
use super::{Instance, Plan};
use std::collections::BTreeSet;

/// Only the shifts that were edited get a new order. Other runs wait if they must.
pub(super) fn follow(instance: &Instance, plan: Plan) -> Plan {
    let before = Plan::new(plan.activities.clone(), Vec::new());
    let is_moved =
        |lot: &Lot| plan.positions.get(lot).is_some_and(|it| before.positions.get(lot) != Some(it));
    let edited = plan
        .lots
        .keys()
        .chain(before.lots.keys())
        .filter(|&lot| plan.lots.get(lot) != before.lots.get(lot) || is_moved(lot));
    let shifts: BTreeSet<(usize, usize)> = edited.map(|lot| (lot.resource, lot.period)).collect();
    if shifts.is_empty() {
        return plan;
    }
    let mut sequences = MachineSequences::of(instance, &plan);
    for (resource, period) in shifts {
        let span = Lot { period, resource, item: 0 }..=Lot { period, resource, item: usize::MAX };
        let mut lots: Vec<(&Lot, &f64)> =
            plan.lots.range(span).filter(|(_, quantity)| **quantity > 0.0).collect();
        let position = |lot: &Lot| plan.positions.get(lot).copied().unwrap_or(f64::INFINITY);
        lots.sort_by(|a, b| position(a.0).total_cmp(&position(b.0)));
        let shifts = &mut sequences.shifts[resource];
        let old = std::mem::take(&mut shifts[period]);
        for (lot, &quantity) in lots {
            let Some(at) = instance.operation_of(lot.item, resource) else { continue };
            let steps =
                old.iter().find(|stop| stop.operation == Some(at)).map_or(0.0, |stop| stop.steps);
            shifts[period].push(Stop { steps, ..Stop::run(at, quantity) });
        }
        shifts[period].extend(
            old.last()
                .filter(|stop| stop.quantity == 0.0)
                .map(|stop| Stop { not_before: 0.0, ..*stop }),
        );
        // A changeover that prepared for the first run now prepares for the new one.
        let first = shifts[period..].iter().flatten().find_map(|stop| stop.operation);
        if let Some(ahead) = shifts[..period]
            .iter_mut()
            .flatten()
            .last()
            .filter(|stop| stop.quantity == 0.0 && stop.operation.is_some())
        {
            ahead.operation = first.filter(|&at| instance.operations[at].min_run == 0.0);
        }
    }
    // They were for other lots. Without them, the oldest units are used first.
    sequences.withdrawals.clear();
    let mut followed = timetable(instance, sequences.with_maintenance(instance));
    // The checker names what no run can make.
    followed.lots.extend(plan.lots.iter().filter(|(lot, quantity)| {
        **quantity < 0.0 || instance.operation_of(lot.item, lot.resource).is_none()
    }));
    followed
}
