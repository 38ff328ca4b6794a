//! The checker: every rule of a production plan, and its cost.

use super::ledger::Ledger;
use super::{Instance, Plan};
use crate::report::{Verdict, exceeds};
use std::collections::HashSet;

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let ledger = Ledger::new(instance, plan);
    let mut verdict = Verdict::default();
    check_lots(instance, plan, &mut verdict);
    check_stock(instance, &ledger, &mut verdict);
    check_capacity(instance, &ledger, &mut verdict);
    verdict
}

fn check_lots(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (mut setups, mut making) = (0.0, 0.0);
    let mut seen = HashSet::with_capacity(plan.lots.len());
    for lot in &plan.lots {
        let item = &instance.items[lot.item];
        let mut reject = |rule, wording, figures| {
            let (resource, period) =
                (&instance.resources[lot.resource], &instance.periods[lot.period]);
            let place = format!("{} on {} in period {period}", item.name, resource.name);
            verdict.reject(rule, place, wording, figures);
        };
        if lot.quantity < 0.0 || !lot.quantity.is_finite() {
            reject(
                "quantity",
                "the lot is {actual}, and must be {limit} or more",
                (lot.quantity, 0.0),
            );
        }
        if !seen.insert((lot.item, lot.resource, lot.period)) {
            reject("one lot", "{actual} or more rows, where {limit} is allowed", (2.0, 1.0));
        }
        match item.operation_on(lot.resource) {
            Some(operation) => {
                setups += operation.setup_cost;
                making += operation.unit_cost * lot.quantity;
            }
            None => reject(
                "operation",
                "{actual} made where the item has no operation",
                (lot.quantity, 0.0),
            ),
        }
    }
    verdict.costs.extend([("Setups", setups), ("Making", making)]);
}

fn check_stock(instance: &Instance, ledger: &Ledger, verdict: &mut Verdict) {
    let (mut holding, mut backlog) = (0.0, 0.0);
    for (item, stock) in instance.items.iter().zip(&ledger.stock) {
        let mut due = 0.0;
        for (period, &stock) in stock.iter().enumerate() {
            due += item.demand[period];
            holding += item.holding_cost * stock.max(0.0);
            backlog += item.backlog_cost.unwrap_or(0.0) * (-stock).max(0.0);
            let may_be_late = item.backlog_cost.is_some() && period + 1 < instance.periods.len();
            // Room for rounded lots, but never for a missing unit.
            let forgiven = 1e-9 + (1e-6 * due).min(1e-3);
            if !may_be_late && stock < -forgiven {
                let rule = if item.backlog_cost.is_some() { "final backlog" } else { "demand" };
                let place = format!("{} by period {}", item.name, instance.periods[period]);
                verdict.reject(rule, place, "{actual} supplied, {limit} due", (due + stock, due));
            }
        }
    }
    verdict.costs.extend([("Holding stock", holding), ("Backlog", backlog)]);
}

fn check_capacity(instance: &Instance, ledger: &Ledger, verdict: &mut Verdict) {
    let mut overtime = 0.0;
    for (resource, loads) in instance.resources.iter().zip(&ledger.loads) {
        for ((load, &capacity), period) in
            loads.iter().zip(&resource.capacity).zip(&instance.periods)
        {
            if let Some(cost) = resource.overtime_cost {
                overtime += cost * load.beyond(capacity);
            } else if exceeds(load.total(), capacity) {
                let place = format!("resource {} in period {period}", resource.name);
                let wording = "{actual} time units needed, {limit} available";
                verdict.reject("capacity", place, wording, (load.total(), capacity));
            }
        }
    }
    verdict.costs.push(("Overtime", overtime));
}
